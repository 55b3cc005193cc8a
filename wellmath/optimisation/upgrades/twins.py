"""One network that holds a well in each of its forms side by side, so that many plans are solved as one batch."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wellmath.batch import real
from wellmath.field.inputs import WellField
from wellmath.hydraulics.network.field import Field
from wellmath.hydraulics.pipes import Pipe
from wellmath.optimisation.dispatch.search import EvaluatedSettings, Search
from wellmath.optimisation.field_sets import Prepared, assembled
from wellmath.optimisation.pump_sets import ConstraintMargins, least_by

# The kinds of row in a table of margins: the first three have one for each well, and MAINS one for each main.
LEVEL, DUTY, VELOCITY, MAINS, PRESSURE = range(5)


def _velocities(pipes: Sequence[Pipe]) -> np.ndarray:
    """At a unit of flow."""
    return np.array([real(pipe.peak_velocity(1.0)) for pipe in pipes]).reshape(-1, 1)


class Twins:
    """`forms` lists those of each well. Outside this class a pump is known by its place in the field as given, and its
    speed is a share of the rated one, or 0."""

    def __init__(self, inputs: WellField, mains: Field, forms: Sequence[Sequence[Prepared]]) -> None:
        every = [one for own in forms for one in own]
        counts = [len(own) for own in forms]
        self._site, self.firsts = np.repeat(np.arange(len(forms)), counts), np.cumsum(counts) - counts
        if mains.coupling is not None:
            mains = replace(mains, coupling=mains.coupling[np.ix_(self._site, self._site)])
        self._sets = assembled(inputs, mains, every)
        pumps = self._sets.switchable
        self.pumps = replace(pumps, site=self._site[pumps.well], sites=len(forms))
        before = np.cumsum([0, *(len(own[0].units) for own in forms)])
        places = [
            before[site] + at for site, one in zip(self._site, every, strict=True) for at in range(len(one.units))
        ]
        self._places, self._count = np.array(places, dtype=int), before[-1]
        self._given_speed = np.array([unit.pump.speed for one in every for unit in one.units])
        limit = inputs.limits.max_velocity
        self._risers = _velocities([pump.riser for one in every for pump in one.solved.pumps]) / limit
        self._lines = _velocities([one.solved.line for one in every]) / limit
        self._mains = _velocities([link.pipe for link in self._sets.network.field.links]) / limit
        self.kinds = np.repeat(np.arange(5), [*[len(forms)] * 3, len(self._mains), 1])

    def setting(self, speeds: np.ndarray, wells: np.ndarray) -> np.ndarray:
        """`wells` has the twin that stands at each site."""
        return np.where(self.pumps.well == wells[self.pumps.site], speeds[self._places] / self._given_speed, 0.0)

    def within_range(self, setting: np.ndarray) -> np.ndarray:
        return np.clip(setting, self.pumps.slowest, self.pumps.fastest) * (setting > 0)

    def speeds(self, settings: np.ndarray) -> np.ndarray:
        found = np.zeros((self._count, settings.shape[1]))
        np.add.at(found, self._places, settings * self._given_speed[:, None])
        return found

    def judged(self, settings: np.ndarray) -> tuple[ConstraintMargins, np.ndarray]:
        """With the margins, which have a row for each of `kinds`."""
        judged, sites = self._sets.judge(settings), self.pumps.sites
        solution = judged.solution
        in_risers = least_by(self.pumps.site, 1 - self._risers * solution.pump_flow, sites)
        in_lines = least_by(self._site, 1 - self._lines * solution.well_flow, sites)
        margins = [least_by(self._site, table, sites) for table in (judged.levels, judged.duties)]
        margins += [np.minimum(in_risers, in_lines), 1 - self._mains * np.abs(solution.link_flow)]
        return judged, np.vstack([*margins, np.where(judged.runs_full, 1.0, -1.0)])

    def search(self, floors: np.ndarray, kept: np.ndarray | None) -> Search:
        """No margin may fall below its floor. `kept` marks the pumps that run, if there is no choice."""
        sites = self.pumps.sites

        def solve(settings: np.ndarray) -> EvaluatedSettings:
            judged, margins = self.judged(settings)
            below = margins < floors[:, None]
            of_wells = below[: 3 * sites].reshape(3, sites, -1).any(axis=0)
            return EvaluatedSettings(
                settings, judged.flow, judged.power, np.vstack([of_wells, below[3 * sites :].any(axis=0)])
            )

        return Search(
            self.pumps if kept is None else replace(self.pumps, available=kept[self._places], kept=True), solve
        )

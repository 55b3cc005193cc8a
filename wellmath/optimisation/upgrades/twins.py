"""One network that holds each well in several forms side by side, so that many plans are solved as one batch.

A *site* is the place of one of the field's wells, and its *twins* are the forms that the well may take: as it is, after
a repair, with another pump. All the twins stand in the network together, and a plan runs the pumps of only one twin at
each site. So a choice of equipment becomes a choice of running pumps, which the dispatch search can make.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wellmath.field.inputs import WellField
from wellmath.hydraulics.network.field import Field
from wellmath.limits.limit import Group
from wellmath.optimisation.dispatch.search import EvaluatedSettings, Search
from wellmath.optimisation.field_sets import Prepared, assembled
from wellmath.optimisation.pump_sets import ConstraintMargins, least_by

# The table of margins begins with these groups, each with a row for every site.
_BY_SITE = (Group.LEVEL, Group.DUTY, Group.VELOCITY)


class Twins:
    """The network of all the twins.

    A *setting* has a row for each pump of each twin, as in `PumpSets`. *Speeds* have a row for each pump of the field
    as given, with its share of the rated speed, or 0 if it is off.

    Parameters
    ----------
    inputs : WellField
        The field, for its nodes and limits.
    mains : Field
        The same field as the solver takes it. The twins take the place of its wells.
    forms : sequence of sequence of Prepared
        The twins at each site, which all have the same number of pumps.

    Attributes
    ----------
    firsts : ndarray
        The index of each site's first twin.
    pumps : Pumps
        The pumps of all the twins, as the dispatch search takes them.
    groups : ndarray
        The `Group` of each row of the margins that `judged` returns.
    """

    def __init__(self, inputs: WellField, mains: Field, forms: Sequence[Sequence[Prepared]]) -> None:
        twins: list[Prepared] = []
        places: list[int] = []
        given_speeds: list[float] = []
        self._field_pumps = 0
        for at_site in forms:
            for twin in at_site:
                twins.append(twin)
                places += range(self._field_pumps, self._field_pumps + len(twin.pumps))
                given_speeds += [switched.pump.speed for switched in twin.pumps]
            self._field_pumps += len(at_site[0].pumps)
        # For each pump of each twin, the pump of the field that it stands for.
        self._places = np.array(places, dtype=int)
        self._given_speed = np.array(given_speeds)

        sites = len(forms)
        counts = [len(at_site) for at_site in forms]
        self._site_of_twin = np.repeat(np.arange(sites), counts)
        self.firsts = np.cumsum(counts) - counts
        if mains.coupling is not None:
            mains = replace(mains, coupling=mains.coupling[np.ix_(self._site_of_twin, self._site_of_twin)])
        self._sets = assembled(inputs, mains, twins)
        pumps = self._sets.switchable
        self.pumps = replace(pumps, site=self._site_of_twin[pumps.well], sites=sites)

        of_mains = np.full(len(self._sets.network.field.links), Group.MAIN_VELOCITY)
        self.groups = np.concatenate([np.repeat(_BY_SITE, sites), of_mains, [Group.NETWORK]])

    def setting(self, speeds: np.ndarray, wells: np.ndarray) -> np.ndarray:
        """Return the setting that runs the field's pumps at these speeds. `wells` has the twin to use at each site."""
        in_use = self.pumps.well == wells[self.pumps.site]
        return np.where(in_use, speeds[self._places] / self._given_speed, 0.0)

    def within_range(self, setting: np.ndarray) -> np.ndarray:
        """Return the setting with each running pump brought within the range of its speeds."""
        return np.where(setting > 0, np.clip(setting, self.pumps.slowest, self.pumps.fastest), 0.0)

    def speeds(self, settings: np.ndarray) -> np.ndarray:
        """Return the speeds of the field's pumps in each setting, a column each."""
        speeds = np.zeros((self._field_pumps, settings.shape[1]))
        np.add.at(speeds, self._places, settings * self._given_speed[:, None])
        return speeds

    def judged(self, settings: np.ndarray) -> tuple[ConstraintMargins, np.ndarray]:
        """Solve settings, and return them with a table of their margins, whose rows `groups` describes."""
        judged = self._sets.judge(settings, with_velocities=True)
        assert judged.velocities is not None and judged.main_velocities is not None
        margins = []
        for by_twin in (judged.levels, judged.duties, judged.velocities):
            margins.append(least_by(self._site_of_twin, by_twin, self.pumps.sites))
        margins.append(judged.main_velocities)
        margins.append(np.where(judged.network_holds, 1.0, -1.0))
        return judged, np.vstack(margins)

    def search(self, floors: np.ndarray, kept: np.ndarray | None) -> Search:
        """Return a dispatch search in which no row of the margins may fall below its floor.

        `kept` marks the field's pumps that must run, and no others may; if it is None, the search chooses them.
        """
        sites = self.pumps.sites
        site_rows = len(_BY_SITE) * sites

        def solve(settings: np.ndarray) -> EvaluatedSettings:
            judged, margins = self.judged(settings)
            below = margins < floors[:, None]
            faulty_sites = below[:site_rows].reshape(len(_BY_SITE), sites, -1).any(axis=0)
            faulty_mains = below[site_rows:].any(axis=0)
            return EvaluatedSettings(settings, judged.flow, judged.power, np.vstack([faulty_sites, faulty_mains]))

        if kept is None:
            return Search(self.pumps, solve)
        return Search(replace(self.pumps, available=kept[self._places], kept=True), solve)

"""The states that each site can take: off, or some of one well's pumps running at certain speeds.

The range of a variable-speed drive is discretised twice: by a coarse grid across the whole range, and by a fine grid
around the speed that the search has reached. The package's docstring defines *setting*, *site* and *state*.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

# Stands in place of a well's index where nothing runs at a site.
OFF = -1
# The number of speeds in the coarse grid. With many drives, the others make up for a coarser step.
SPEED_LEVELS = 17
FEWER_SPEED_LEVELS = 9
MANY_DRIVES = 12
# The fine grid, in steps from the present speed.
FINE_GRID = (-3, -1, 0, 1, 3)


class _State(NamedTuple):
    """One state of a site. `speeds` maps the index of each running pump to its setting."""

    site: int
    well: int
    speeds: dict[int, float]


@dataclass(frozen=True)
class States:
    """The states of all the sites.

    Attributes
    ----------
    site, well
        For each state, its site and the well that runs there, or `OFF`.
    settings
        A column for each state, which is zero for the pumps of other sites.
    table
        A row for each site, with the indices of its states. A short row is padded by repeating its last state.
    """

    site: np.ndarray
    well: np.ndarray
    settings: np.ndarray
    table: np.ndarray

    @property
    def padding(self) -> np.ndarray:
        """True for the cells of `table` that only pad a row."""
        return np.diff(self.table, axis=1, prepend=-1) == 0

    @property
    def off(self) -> np.ndarray:
        """True for the cells of `table` in which nothing runs."""
        return self.well[self.table] == OFF

    def allowed(self, wells: np.ndarray) -> np.ndarray:
        """True for the cells of `table` that run no well but the one in `wells`, which may have a row for each task."""
        running = self.well[self.table]
        return (running == OFF) | (running == wells[..., None])


@dataclass(frozen=True)
class Pumps:
    """The pumps among which a search chooses.

    Attributes
    ----------
    site, well
        For each pump, the index of its site and of its well.
    available
        For each pump, whether it may run.
    slowest, fastest
        For each pump, the range of its setting. They are equal for a pump of fixed speed.
    sites
        The number of sites.
    kept
        If true, all the available pumps run, and only their speeds are chosen.
    """

    site: np.ndarray
    well: np.ndarray
    available: np.ndarray
    slowest: np.ndarray
    fastest: np.ndarray
    sites: int
    kept: bool = False

    @cached_property
    def driven(self) -> np.ndarray:
        """For each pump, whether it is available and has a variable-speed drive."""
        return self.available & (self.slowest < self.fastest)

    def _running_sets(self, pumps: Sequence[int]) -> Iterator[Sequence[int]]:
        """The sets of one well's pumps that may run together."""
        smallest = len(pumps) if self.kept else 1
        for size in range(smallest, len(pumps) + 1):
            yield from combinations(pumps, size)

    def _off_states(self) -> list[_State]:
        """The state in which nothing runs, for each site that may be switched off."""
        must_run = set()
        if self.kept:
            must_run = set(self.site[self.available].tolist())
        return [_State(site, OFF, {}) for site in range(self.sites) if site not in must_run]

    def _speed_levels(self) -> list[float]:
        """The coarse grid, as shares of a drive's range."""
        driven_sites = len(set(self.site[self.driven]))
        count = SPEED_LEVELS if driven_sites < MANY_DRIVES else FEWER_SPEED_LEVELS
        return np.linspace(0, 1, count).tolist()

    @cached_property
    def _coarse_states(self) -> list[_State]:
        """Every set of each well's pumps, on the coarse grid. The driven pumps of one well change speed together."""
        levels = self._speed_levels()
        slowest = self.slowest.tolist()
        span = (self.fastest - self.slowest).tolist()
        pumps_by_well: dict[int, list[int]] = {}
        for pump in np.flatnonzero(self.available).tolist():
            pumps_by_well.setdefault(int(self.well[pump]), []).append(pump)

        states = self._off_states()
        for well, pumps in pumps_by_well.items():
            site = int(self.site[pumps[0]])
            for running in self._running_sets(pumps):
                has_drive = any(span[pump] for pump in running)
                for level in levels if has_drive else [0.0]:
                    speeds = {pump: slowest[pump] + level * span[pump] for pump in running}
                    states.append(_State(site, well, speeds))
        return states

    def _fine_states(self, centre: np.ndarray, step: float) -> Iterator[_State]:
        """The fine grid, for each well that runs a driven pump in the setting `centre`."""
        running = centre > 0
        for well in np.unique(self.well[self.driven & running]).tolist():
            pumps = np.flatnonzero((self.well == well) & running)
            site = int(self.site[pumps[0]])
            for steps in FINE_GRID:
                speeds = np.clip(centre[pumps] + steps * step, self.slowest[pumps], self.fastest[pumps])
                yield _State(site, well, dict(zip(pumps.tolist(), speeds.tolist(), strict=True)))

    def states(self, centre: np.ndarray, step: float) -> States:
        """The states on the coarse grid, and on a fine grid of this `step` around the setting `centre`."""
        states = self._coarse_states + list(self._fine_states(centre, step))
        states.sort(key=lambda state: state.site)
        settings = np.zeros((len(self.site), len(states)))
        for column, state in enumerate(states):
            for pump, speed in state.speeds.items():
                settings[pump, column] = speed
        site = np.array([state.site for state in states])
        well = np.array([state.well for state in states])
        counts = np.bincount(site)
        first_state = np.cumsum(counts) - counts
        offsets = np.minimum(np.arange(counts.max()), counts[:, None] - 1)
        return States(site, well, settings, first_state[:, None] + offsets)

    def settings_of(self, states: States, choices: np.ndarray) -> np.ndarray:
        """A setting (a column) for each row of `choices`, which gives a column of `states.table` for each site."""
        state_of_site = states.table[np.arange(self.sites), choices]
        state_of_pump = state_of_site.T[self.site]
        pumps = np.arange(len(self.site))[:, None]
        return states.settings[pumps, state_of_pump]

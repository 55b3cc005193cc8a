"""What each well can be set to.

A *setting* has a row for each pump: 0 if it is off, and else its speed as a multiple of that in the network. A *site*
is a place for one well. The network may hold several wells there, such as one before and one after a repair, of which
only one runs.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

OFF = -1
# Speeds tried across a drive's range. With many drives the others make up for a coarser step.
LEVELS, FEWER_LEVELS, MANY_DRIVES = 17, 9, 12
_State = tuple[int, int, dict[int, float]]


@dataclass(frozen=True)
class States:
    """A column of `settings` for each state, with nothing outside its `site`. `table` lists each site's states in a
    row, which its last one fills up."""

    site: np.ndarray
    well: np.ndarray
    settings: np.ndarray
    table: np.ndarray


@dataclass(frozen=True)
class Pumps:
    """Each array has an item for each pump. If the set is `kept`, all that are available run."""

    site: np.ndarray
    well: np.ndarray
    available: np.ndarray
    slowest: np.ndarray
    fastest: np.ndarray
    sites: int
    kept: bool = False

    @cached_property
    def driven(self) -> np.ndarray:
        return self.available & (self.slowest < self.fastest)

    def _subsets(self, members: Sequence[int]) -> Iterator[Sequence[int]]:
        for size in [len(members)] if self.kept else range(1, len(members) + 1):
            yield from combinations(members, size)

    @cached_property
    def _coarse(self) -> list[_State]:
        """The driven pumps of one well move together."""
        levels = np.linspace(0, 1, LEVELS if len(set(self.site[self.driven])) < MANY_DRIVES else FEWER_LEVELS).tolist()
        busy = set(self.site[self.available].tolist()) if self.kept else set()
        found: list[_State] = [(site, OFF, {}) for site in range(self.sites) if site not in busy]
        low, span = self.slowest.tolist(), (self.fastest - self.slowest).tolist()
        members: dict[int, list[int]] = {}
        for at in np.flatnonzero(self.available).tolist():
            members.setdefault(int(self.well[at]), []).append(at)
        for well, own in members.items():
            for subset in self._subsets(own):
                for level in levels if any(span[at] for at in subset) else [0.0]:
                    found.append((int(self.site[own[0]]), well, {at: low[at] + level * span[at] for at in subset}))
        return found

    def _near(self, centre: np.ndarray, step: float) -> Iterator[_State]:
        for well in np.unique(self.well[self.driven & (centre > 0)]).tolist():
            own = np.flatnonzero((self.well == well) & (centre > 0))
            for steps in (-3, -1, 0, 1, 3):
                speeds = np.clip(centre[own] + steps * step, self.slowest[own], self.fastest[own])
                yield int(self.site[own[0]]), well, dict(zip(own.tolist(), speeds.tolist(), strict=True))

    def states(self, centre: np.ndarray, step: float) -> States:
        """Those across each range, and some within a few of these steps of the centre's speeds."""
        every = sorted([*self._coarse, *self._near(centre, step)], key=lambda state: state[0])
        settings = np.zeros((len(self.site), len(every)))
        for column, (_, _, speeds) in enumerate(every):
            for at, speed in speeds.items():
                settings[at, column] = speed
        site, well = (np.array([state[part] for state in every]) for part in (0, 1))
        counts = np.bincount(site)
        table = (np.cumsum(counts) - counts)[:, None] + np.minimum(np.arange(counts.max()), counts[:, None] - 1)
        return States(site, well, settings, table)

    def setting_of(self, states: States, choices: np.ndarray) -> np.ndarray:
        """`choices` has a row for each scenario, with a place in the table for each site."""
        picked = states.table[np.arange(self.sites), choices]
        return states.settings[np.arange(len(self.site))[:, None], picked.T[self.site]]

"""A field through its loads with any sets of changes, each at its own least-energy pumps and speeds."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Self

import numpy as np

from wellmath.equations import basics
from wellmath.field.inputs import WellField
from wellmath.field.state import field_of, solver_well
from wellmath.hydraulics.network.field import Field
from wellmath.optimisation.dispatch.search import EvaluatedSettings, Search
from wellmath.optimisation.field_sets import Prepared, prepared
from wellmath.optimisation.upgrades.changes import MAIN, Change, Load, applied, changed
from wellmath.optimisation.upgrades.twins import LEVEL, MAINS, VELOCITY, Twins
from wellmath.progress import tell
from wellmath.text import Text

Chosen = frozenset[int]
NONE: Chosen = frozenset()
# In one network, beyond the field's own wells.
MAX_TWINS, MAX_PLANS = 32, 128
# A level that is too low already may fall by this much more, in m.
LEVEL_SLACK = 0.1
# A set's own flow, solved again, may come out this share less.
ROUNDING = 1e-6
FEW_PUMPS = 10


@dataclass(frozen=True)
class Trial:
    """`speeds` has a row for each load, with each pump's share of its rated speed, or 0. `margins` has the tightest of
    each limit over the loads, as in `Twins.kinds`, and last that of the demand. The energy is None if it is unknown."""

    speeds: np.ndarray
    energy: float | None
    margins: np.ndarray
    flows: np.ndarray


class Trials:
    """`today` is the field as it is run, and `switched` the same with the least-energy pumps."""

    def __init__(self, field: WellField, loads: Sequence[Load]) -> None:
        self.field, self.loads = field, loads
        self.changes: Sequence[Change] = []
        self._opened, self._sites = field.opened, {well.name: at for at, well in enumerate(field.wells)}
        self._forms: dict[tuple[int, Chosen], Prepared] = {}
        self._mains: dict[Chosen, tuple[WellField, Field]] = {}
        twins, (wells,) = self._twins([NONE])
        self._kinds = np.append(twins.kinds, -1)
        given = np.array([pump.relative_speed for _, pump in field.pumps.values()])
        self._running = np.array([[name in load.today for name in field.pumps] for load in loads], dtype=bool)
        self.today = self._as_set(twins, wells, self._running * given)
        self.switched = self.thorough(NONE, self.today, afresh=True)
        needed = np.array([load.least * (not load.stated) for load in loads])
        if (unknown := self.today.flows < needed).any():
            speeds = np.where(unknown[:, None], self.switched.speeds, self.today.speeds)
            self.today = self._as_set(twins, wells, speeds)

    def of(self, changes: Sequence[Change]) -> Self:
        """A plan is a set of places in this list."""
        trials = copy(self)
        trials.changes = changes
        trials._forms = {key: form for key, form in self._forms.items() if not key[1]}
        trials._mains = {NONE: self._mains[NONE]}
        return trials

    def _is_shared(self, at: int) -> bool:
        """A main cannot be switched off, nor can a flowing well, so these cannot stand beside their twins."""
        one = self.changes[at]
        return one.slot == MAIN or not self.field.wells[self._sites[one.target]].pumps

    def _by_site(self, plan: Chosen) -> dict[int, Chosen]:
        found: dict[int, Chosen] = {}
        for at in plan:
            if self.changes[at].slot != MAIN:
                site = self._sites[self.changes[at].target]
                found[site] = found.get(site, NONE) | {at}
        return found

    def _form(self, site: int, own: Chosen) -> Prepared:
        if (site, own) not in self._forms:
            well = changed(self.field.wells[site], [self.changes[at] for at in sorted(own)])
            self._forms[site, own] = prepared(
                self.field, well, solver_well(self.field, well, self._opened), self._opened
            )
        return self._forms[site, own]

    def _twins(self, plans: Sequence[Chosen]) -> tuple[Twins, np.ndarray]:
        """For plans that differ in no shared change; with the twin that each has at each site."""
        mains = frozenset(at for at in plans[-1] if self.changes[at].slot == MAIN)
        if mains not in self._mains:
            field = applied(self.field, [self.changes[at] for at in mains])
            self._mains[mains] = field, field_of(field)
        places: list[dict[Chosen, int]] = [{} for _ in self.field.wells]
        wells = [
            [own.setdefault(by_site.get(site, NONE), len(own)) for site, own in enumerate(places)]
            for by_site in map(self._by_site, plans)
        ]
        twins = Twins(*self._mains[mains], [[self._form(site, one) for one in own] for site, own in enumerate(places)])
        return twins, twins.firsts + np.array(wells)

    def _trials(self, twins: Twins, settings: Sequence[np.ndarray]) -> list[Trial]:
        """`settings` has for each load a column a plan."""
        loads, every = len(self.loads), np.hstack(settings)
        judged, margins = twins.judged(every)
        flow, power = judged.flow.reshape(loads, -1), judged.power.reshape(loads, -1)
        volumes, least = (np.array([[getattr(load, key)] for load in self.loads]) for key in ("volume", "least"))
        lasts = basics.RUNNING_TIME(W=volumes, Q=np.maximum(flow, 1e-9))
        energies = basics.ENERGY(P_e=power, t=lasts).sum(axis=0).tolist()
        known = ((flow > 0) & ~judged.guessed.reshape(loads, -1)).all(axis=0)
        margins = np.vstack([margins, (flow / least - 1 + 2 * ROUNDING).ravel()])
        margins = margins.reshape(len(margins), loads, -1).min(axis=1)
        speeds = twins.speeds(every).reshape(-1, *flow.shape)
        return [
            Trial(speeds[:, :, at].T, energy if known[at] else None, margins[:, at], flow[:, at])
            for at, energy in enumerate(energies)
        ]

    def _as_set(self, twins: Twins, wells: np.ndarray, speeds: np.ndarray) -> Trial:
        return self._trials(twins, [twins.setting(one, wells)[:, None] for one in speeds])[0]

    def floors(self) -> np.ndarray:
        """What fails today may go on failing; but a level may not fall further, nor the flow."""
        today = self.today.margins
        tolerated = np.select([self._kinds == LEVEL, self._kinds < 0], [today - LEVEL_SLACK, today - ROUNDING], -np.inf)
        return np.where(today < 0, tolerated, 0.0)

    def to_cure(self, trial: Trial) -> np.ndarray:
        """The limits that it breaks. Our own default for the velocity is no reason to buy anything."""
        stated = "max_velocity" in self.field.limits.model_fields_set
        return (trial.margins < 0) & (stated | ~np.isin(self._kinds, (VELOCITY, MAINS)))

    def _searches(self, twins: Twins, at: int) -> Iterator[Search]:
        """Within all the limits that a choice of pumps can keep; and then, for want of that, as far as today."""
        lenient, kept = self.floors()[:-1], self._running[at] if self.loads[at].kept else None
        strict = np.where(np.isin(twins.kinds, (VELOCITY, MAINS)), lenient, 0.0)
        yield twins.search(strict, kept)
        if (strict != lenient).any():
            yield twins.search(lenient, kept)

    def _demands(self, search: Search, wells: np.ndarray, load: Load) -> np.ndarray:
        driven = np.isin(wells, search.pumps.well[search.pumps.driven]).any(axis=1)
        return np.where(driven, load.flow, load.least) * (1 - ROUNDING * (not load.name))

    def _or_as_today(self, twins: Twins, wells: np.ndarray, at: int, found: EvaluatedSettings) -> np.ndarray:
        """Where the limits leave less water than today, today's pumps show which limit that is."""
        short = np.flatnonzero(~found.meets(min(self.loads[at].least, self.today.flows[at]) * (1 - 2 * ROUNDING)))
        settings = found.settings.copy()
        for task in short.tolist():
            settings[:, task] = twins.within_range(twins.setting(self.today.speeds[at], wells[task]))
        return settings

    def _screened_at(self, twins: Twins, wells: np.ndarray, at: int, centre: np.ndarray) -> np.ndarray:
        settings, left = np.zeros((len(centre), len(wells))), np.arange(len(wells))
        for search in self._searches(twins, at):
            pumps = search.pumps
            if pumps.kept and not pumps.driven.any():
                return ((pumps.well == wells[:, pumps.site]) * pumps.available * pumps.fastest).T
            demands = self._demands(search, wells[left], self.loads[at])
            found = search.screened(centre, wells[left], demands)
            settings[:, left] = self._or_as_today(twins, wells[left], at, found)
            if not (left := left[~found.meets(demands)]).size:
                break
        return settings

    def _batches(self, plans: Sequence[Chosen], centre: Chosen) -> Iterator[list[Chosen]]:
        alike: dict[Chosen, list[Chosen]] = {}
        for plan in plans:
            alike.setdefault(frozenset(filter(self._is_shared, plan)), []).append(plan)
        usual = self._by_site(centre).items()
        for group in alike.values():
            batch: list[Chosen] = []
            forms = set[tuple[int, Chosen]]()
            for plan in group:
                batch.append(plan)
                forms |= self._by_site(plan).items() ^ usual
                if len(forms) >= MAX_TWINS or len(batch) == MAX_PLANS or plan is group[-1]:
                    yield batch
                    batch, forms = [], set()

    def screened(self, plans: Sequence[Chosen], centre: tuple[Chosen, Trial]) -> dict[Chosen, Trial]:
        """Plans that are near the centre, each after one round of the search."""
        found: dict[Chosen, Trial] = {}
        for batch in self._batches(plans, centre[0]):
            own = frozenset(at for at in centre[0] if not self._is_shared(at))
            twins, wells = self._twins([own | frozenset(filter(self._is_shared, batch[0])), *batch])
            starts = [twins.within_range(twins.setting(speeds, wells[0])) for speeds in centre[1].speeds]
            settings = [self._screened_at(twins, wells[1:], at, start) for at, start in enumerate(starts)]
            found |= zip(batch, self._trials(twins, settings), strict=True)
            tell(Text("Sets of measures tried"), len(found), len(plans))
        return found

    def _thorough_at(self, twins: Twins, wells: np.ndarray, at: int, start: np.ndarray, afresh: bool) -> np.ndarray:
        for search in self._searches(twins, at):
            pumps, (demand,) = search.pumps, self._demands(search, wells[None], self.loads[at])
            if not pumps.driven.any() and (pumps.kept or pumps.available.sum() <= FEW_PUMPS):
                found: EvaluatedSettings = search.enumerated(start, demand)
            else:
                found = search.from_scratch(wells, demand, start) if afresh else search.descended(start, wells, demand)
            if found.meets(demand)[0]:
                break
        return self._or_as_today(twins, wells[None], at, found)

    def thorough(self, plan: Chosen, near: Trial, afresh: bool = False) -> Trial:
        twins, (wells,) = self._twins([plan])
        starts = [twins.within_range(twins.setting(speeds, wells)) for speeds in near.speeds]
        return self._trials(twins, [self._thorough_at(twins, wells, *pair, afresh) for pair in enumerate(starts)])[0]

"""Trying plans on a field: the energy and margins of each, with its own least-energy pumps and speeds at every load.

A *plan* is a set of changes to wells and mains. Many plans near one that is already solved are *screened* together in a
network of `Twins`, with a single round of the dispatch search. A plan that promises is then solved *thoroughly*, alone
and until the search gains no more. A plan may go on breaking a limit that the field breaks today, so each margin is
compared with a *floor* and not with zero.
"""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Self

import numpy as np

from wellmath.equations import basics
from wellmath.field.inputs import WellField
from wellmath.field.state import field_of, solver_well
from wellmath.hydraulics.network.field import Field
from wellmath.limits.limit import Group
from wellmath.optimisation.dispatch.search import EvaluatedSettings, Search
from wellmath.optimisation.field_sets import Prepared, prepared
from wellmath.optimisation.upgrades.changes import MAIN, Change, Load, applied, changed
from wellmath.optimisation.upgrades.problem import NO_CHANGES, ChangeSet
from wellmath.optimisation.upgrades.twins import Twins
from wellmath.progress import tell
from wellmath.text import Text

# A plan, as the indices of its changes in `Trials.changes`.
# In one network: the twins beyond the field's own wells, and the plans.
MAX_TWINS = 32
MAX_PLANS = 128
# A level that is too low already may fall by this much more, in m.
LEVEL_SLACK = 0.1
# A set's own flow, solved again, may come out this share less.
ROUNDING = 1e-6
# Up to this many pumps of fixed speed, a thorough trial tries every set.
FEW_PUMPS = 10
# Stands for a `Group` in the last row of a trial's margins.
_DEMAND = -1
_VELOCITIES = (Group.VELOCITY, Group.MAIN_VELOCITY)


@dataclass(frozen=True)
class Trial:
    """A plan solved at every load.

    Attributes
    ----------
    speeds : ndarray
        A row for each load, with each pump's share of its rated speed, or 0 if it is off.
    energy : float or None
        Over all the loads, in J. None if a pump's power is unknown, or if nothing is delivered at some load.
    margins : ndarray
        The least over the loads of each margin in `Twins.groups`, and last that of the demand, as a share.
    flows : ndarray
        At each load, in m³/s.
    """

    speeds: np.ndarray
    energy: float | None
    margins: np.ndarray
    flows: np.ndarray


class Trials:
    """A field and its loads, on which plans are tried. Use `of` to give it the changes that plans are made of.

    Parameters
    ----------
    field : WellField
        The field before any change.
    loads : sequence of Load
        The demand cases.

    Attributes
    ----------
    today : Trial
        The field as it is run. Where today's pumps are only a guess and miss the demand, the best ones stand in.
    switched : Trial
        The same field with the least-energy pumps and speeds.
    """

    def __init__(self, field: WellField, loads: Sequence[Load]) -> None:
        self.field = field
        self.loads = loads
        self.changes: Sequence[Change] = []
        self._opened = field.open_nodes
        self._sites = {well.name: site for site, well in enumerate(field.wells)}
        # Caches: a well by its site and its changes, and the field by the changes to its mains.
        self._forms: dict[tuple[int, ChangeSet], Prepared] = {}
        self._mains: dict[ChangeSet, tuple[WellField, Field]] = {}

        twins, (wells,) = self._twins([NO_CHANGES])
        self._groups = np.append(twins.groups, _DEMAND)
        names = list(field.pumps)
        self._running = np.zeros((len(loads), len(names)), dtype=bool)
        for index, load in enumerate(loads):
            self._running[index] = [name in load.today for name in names]
        given_speeds = np.array([pump.relative_speed for _, pump in field.pumps.values()])
        self.today = self._at_speeds(twins, wells, np.where(self._running, given_speeds, 0.0))
        self.switched = self.thorough(NO_CHANGES, self.today, afresh=True)

        needed = np.array([0.0 if load.stated else load.least for load in loads])
        guessed_wrong = self.today.flows < needed
        if guessed_wrong.any():
            speeds = np.where(guessed_wrong[:, None], self.switched.speeds, self.today.speeds)
            self.today = self._at_speeds(twins, wells, speeds)

    def of(self, changes: Sequence[Change]) -> Self:
        """Return a copy whose plans are sets of indices into these changes."""
        trials = copy(self)
        trials.changes = changes
        trials._forms = {(site, plan): form for (site, plan), form in self._forms.items() if not plan}
        trials._mains = {NO_CHANGES: self._mains[NO_CHANGES]}
        return trials

    def floors(self) -> np.ndarray:
        """Return the least value that each of a trial's margins may take.

        It is zero for a limit that is kept today. One that is broken today may stay broken, but a level may not fall
        much further, nor may the flow.
        """
        today = self.today.margins
        is_level = self._groups == Group.LEVEL
        is_demand = self._groups == _DEMAND
        tolerated = np.select([is_level, is_demand], [today - LEVEL_SLACK, today - ROUNDING], -np.inf)
        return np.where(today < 0, tolerated, 0.0)

    def to_cure(self, trial: Trial) -> np.ndarray:
        """Mark the margins that a trial breaks. Our own default for the velocity is no reason to buy anything."""
        broken = trial.margins < 0
        if "max_velocity" in self.field.limits.model_fields_set:
            return broken
        return broken & ~np.isin(self._groups, _VELOCITIES)

    def screened(self, plans: Sequence[ChangeSet], centre: tuple[ChangeSet, Trial]) -> dict[ChangeSet, Trial]:
        """Try many plans, each with one round of the dispatch search.

        Parameters
        ----------
        plans : sequence of ChangeSet
            Plans that differ little from the centre.
        centre : (ChangeSet, Trial)
            A solved plan, from whose pumps and speeds the search starts.

        Returns
        -------
        dict
            The trial of each plan.
        """
        centre_plan, centre_trial = centre
        centre_of_wells = centre_plan - self._shared(centre_plan)
        trials: dict[ChangeSet, Trial] = {}
        for batch in self._batches(plans, centre_plan):
            twins, wells = self._twins([centre_of_wells | self._shared(batch[0]), *batch])
            settings = []
            for load_index, speeds in enumerate(centre_trial.speeds):
                start = twins.within_range(twins.setting(speeds, wells[0]))
                settings.append(self._screened_at(twins, wells[1:], load_index, start))
            trials.update(zip(batch, self._trials(twins, settings), strict=True))
            tell(Text("Sets of measures tried"), len(trials), len(plans))
        return trials

    def thorough(self, plan: ChangeSet, near: Trial, afresh: bool = False) -> Trial:
        """Try one plan with the full dispatch search.

        The search starts from the pumps and speeds of `near`; if `afresh`, it may also start with no pump running.
        """
        twins, (wells,) = self._twins([plan])
        settings = []
        for load_index, speeds in enumerate(near.speeds):
            start = twins.within_range(twins.setting(speeds, wells))
            settings.append(self._thorough_at(twins, wells, load_index, start, afresh))
        return self._trials(twins, settings)[0]

    def _shared(self, plan: ChangeSet) -> ChangeSet:
        """The changes to mains and to flowing wells. These cannot be switched off, and so can have no twins."""
        shared = set()
        for index in plan:
            change = self.changes[index]
            if change.slot == MAIN or not self.field.wells[self._sites[change.target]].pumps:
                shared.add(index)
        return frozenset(shared)

    def _by_site(self, plan: ChangeSet) -> dict[int, ChangeSet]:
        """The plan's changes to wells, by the site of the well."""
        by_site: dict[int, ChangeSet] = {}
        for index in plan:
            change = self.changes[index]
            if change.slot != MAIN:
                site = self._sites[change.target]
                by_site[site] = by_site.get(site, NO_CHANGES) | {index}
        return by_site

    def _form(self, site: int, plan: ChangeSet) -> Prepared:
        """The well at a site after these changes to it."""
        if (site, plan) not in self._forms:
            well = changed(self.field.wells[site], [self.changes[index] for index in sorted(plan)])
            solved = solver_well(self.field, well, self._opened)
            self._forms[site, plan] = prepared(self.field, well, solved, self._opened)
        return self._forms[site, plan]

    def _twins(self, plans: Sequence[ChangeSet]) -> tuple[Twins, np.ndarray]:
        """The network for plans that have the same shared changes, and a row for each plan with its twins."""
        to_mains = frozenset(index for index in plans[-1] if self.changes[index].slot == MAIN)
        if to_mains not in self._mains:
            field = applied(self.field, [self.changes[index] for index in to_mains])
            self._mains[to_mains] = field, field_of(field)
        field, mains = self._mains[to_mains]

        plans_by_site = [self._by_site(plan) for plan in plans]
        forms = []
        places = []
        for site in range(len(self.field.wells)):
            wanted = [by_site.get(site, NO_CHANGES) for by_site in plans_by_site]
            place_of = {changes: place for place, changes in enumerate(dict.fromkeys(wanted))}
            forms.append([self._form(site, changes) for changes in place_of])
            places.append([place_of[changes] for changes in wanted])
        twins = Twins(field, mains, forms)
        return twins, twins.firsts + np.column_stack(places)

    def _batches(self, plans: Sequence[ChangeSet], centre: ChangeSet) -> Iterator[list[ChangeSet]]:
        """Split the plans into those that one network can hold."""
        by_shared_changes: dict[ChangeSet, list[ChangeSet]] = {}
        for plan in plans:
            by_shared_changes.setdefault(self._shared(plan), []).append(plan)
        centre_forms = self._by_site(centre).items()
        for compatible in by_shared_changes.values():
            batch: list[ChangeSet] = []
            extra_forms = set[tuple[int, ChangeSet]]()
            for plan in compatible:
                batch.append(plan)
                extra_forms |= self._by_site(plan).items() ^ centre_forms
                if len(extra_forms) >= MAX_TWINS or len(batch) == MAX_PLANS or plan is compatible[-1]:
                    yield batch
                    batch = []
                    extra_forms = set()

    def _trials(self, twins: Twins, settings: Sequence[np.ndarray]) -> list[Trial]:
        """The trial of each plan. `settings` has a table for each load, with a column for each plan."""
        loads = len(self.loads)
        all_settings = np.hstack(settings)
        judged, margins = twins.judged(all_settings)
        flow = judged.flow.reshape(loads, -1)
        power = judged.power.reshape(loads, -1)
        volumes = np.array([[load.volume] for load in self.loads])
        least_flows = np.array([[load.least] for load in self.loads])

        running_time = basics.RUNNING_TIME(W=volumes, Q=np.maximum(flow, 1e-9))
        energies = basics.ENERGY(P_e=power, t=running_time).sum(axis=0).tolist()
        is_known = ((flow > 0) & ~judged.guessed.reshape(loads, -1)).all(axis=0)
        demand_margins = flow / least_flows - 1 + 2 * ROUNDING
        margins = np.vstack([margins, demand_margins.ravel()])
        tightest = margins.reshape(len(margins), loads, -1).min(axis=1)
        speeds = twins.speeds(all_settings).reshape(-1, *flow.shape)

        trials = []
        for plan, energy in enumerate(energies):
            known_energy = energy if is_known[plan] else None
            trials.append(Trial(speeds[:, :, plan].T, known_energy, tightest[:, plan], flow[:, plan]))
        return trials

    def _at_speeds(self, twins: Twins, wells: np.ndarray, speeds: np.ndarray) -> Trial:
        """The trial of one plan with its pumps as given, a row of speeds for each load."""
        return self._trials(twins, [twins.setting(at_load, wells)[:, None] for at_load in speeds])[0]

    def _searches(self, twins: Twins, load_index: int) -> Iterator[Search]:
        """A search within all the limits that a choice of pumps can keep; then one that tolerates today's failures."""
        kept = self._running[load_index] if self.loads[load_index].kept else None
        lenient = self.floors()[:-1]
        strict = np.where(np.isin(twins.groups, _VELOCITIES), lenient, 0.0)
        yield twins.search(strict, kept)
        if (strict != lenient).any():
            yield twins.search(lenient, kept)

    def _demands(self, search: Search, wells: np.ndarray, load: Load) -> np.ndarray:
        """The flow that each plan, a row of `wells`, must deliver. Only a plan with a drive is held to the full one."""
        has_drive = np.isin(wells, search.pumps.well[search.pumps.driven]).any(axis=1)
        demands = np.where(has_drive, load.flow, load.least)
        # A load with no name is today's own flow, which today's pumps must still be found to meet.
        return demands if load.name else demands * (1 - ROUNDING)

    def _or_as_today(self, twins: Twins, wells: np.ndarray, load_index: int, best: EvaluatedSettings) -> np.ndarray:
        """The best settings; but where the limits leave less water than today, today's, which show the limit."""
        needed = min(self.loads[load_index].least, self.today.flows[load_index]) * (1 - 2 * ROUNDING)
        settings = best.settings.copy()
        for plan in np.flatnonzero(~best.meets(needed)).tolist():
            settings[:, plan] = twins.within_range(twins.setting(self.today.speeds[load_index], wells[plan]))
        return settings

    def _screened_at(self, twins: Twins, wells: np.ndarray, load_index: int, centre: np.ndarray) -> np.ndarray:
        """The setting of each plan at one load, a column each, after one round of the search from `centre`."""
        settings = np.zeros((len(centre), len(wells)))
        unmet = np.arange(len(wells))
        for search in self._searches(twins, load_index):
            pumps = search.pumps
            if pumps.kept and not pumps.driven.any():
                runs = (pumps.well == wells[:, pumps.site]) & pumps.available
                return np.where(runs, pumps.fastest, 0.0).T
            demands = self._demands(search, wells[unmet], self.loads[load_index])
            best = search.screened(centre, wells[unmet], demands)
            settings[:, unmet] = self._or_as_today(twins, wells[unmet], load_index, best)
            unmet = unmet[~best.meets(demands)]
            if not unmet.size:
                break
        return settings

    def _thorough_at(
        self, twins: Twins, wells: np.ndarray, load_index: int, start: np.ndarray, afresh: bool
    ) -> np.ndarray:
        """The setting of one plan at one load, as a column."""
        for search in self._searches(twins, load_index):
            pumps = search.pumps
            (demand,) = self._demands(search, wells[None], self.loads[load_index])
            if not pumps.driven.any() and (pumps.kept or pumps.available.sum() <= FEW_PUMPS):
                best = search.enumerated(start, demand)
            elif afresh:
                best = search.from_scratch(wells, demand, start)
            else:
                best = search.local_search(start, wells, demand)
            if best.meets(demand)[0]:
                break
        return self._or_as_today(twins, wells[None], load_index, best)

"""Sets of running pumps: what each set delivers and costs, and whether it keeps the operating limits.

A *setting* has a number for each pump: 0 if the pump is off, and otherwise its speed as a multiple of the speed that it
has in the network. `PumpSets.judge` solves many settings at once, a column each, and applies the limits listed in
`wellmath.limits.operating` to them. The best setting is found by enumeration if the pumps are few and have fixed
speeds, and otherwise by the search in `dispatch`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wellmath.batch import Diverged, real, stacked
from wellmath.equations import basics
from wellmath.hydraulics import water
from wellmath.hydraulics.network import Network, Solution
from wellmath.limits.evaluation import LimitTable
from wellmath.limits.limit import Group
from wellmath.limits.parts import InstalledPump, MainData, NodeData, WellData, narrowest_bore
from wellmath.limits.points import MainPoint, NodePoint, PumpPoint, WellPoint, velocity_in
from wellmath.optimisation.dispatch import enumeration
from wellmath.optimisation.dispatch.search import EvaluatedSettings, Search
from wellmath.optimisation.dispatch.states import Pumps
from wellmath.progress import counted
from wellmath.schema.operation import Demand
from wellmath.study.outcome import Check
from wellmath.text import Text

YEAR = 366 * 86_400.0
# Up to this many pumps, every set is tried for the greatest flow;
FEW_PUMPS = 10
# and up to this many, for a flow that meets a demand in each scenario of a batch.
FEW_IN_A_BATCH = 6
# In J/m³, more than any pump takes: a set whose power is unknown is chosen only if no other will do.
UNKNOWN_ENERGY = 1e9


@dataclass(frozen=True)
class SwitchedPump:
    """A pump that a search may switch on, if it is `available`. `speeds` is the range of its drive, if it has one."""

    pump: InstalledPump
    available: bool = True
    speeds: tuple[float, float] | None = None


@dataclass(frozen=True)
class LimitedNode:
    """A node to which a limit applies. Its head is that of the solved node `anchor`, less `head_drop` in m.

    A node is its own anchor, unless it lies on a dead-end branch that was trimmed from the network.
    """

    node: NodeData
    anchor: str
    head_drop: float = 0.0


@dataclass(frozen=True)
class ConstraintMargins:
    """Solved settings, a column for each. A margin is negative where a limit is broken.

    Attributes
    ----------
    solution : Solution
        The flows and heads.
    flow, power : ndarray
        Of the whole field, in m³/s and W.
    guessed : ndarray
        Whether some pump's power is unknown. `power` then includes UNKNOWN_ENERGY for that pump's water.
    levels, duties : ndarray
        A row for each well, with the least margin of the well and its running pumps in `Group.LEVEL` and `Group.DUTY`.
    network_holds : ndarray
        Whether every draw-off is supplied and every limit of `Group.NETWORK` is kept.
    velocities, main_velocities : ndarray or None
        The least margins in `Group.VELOCITY`, a row for each well, and in `Group.MAIN_VELOCITY`, a row for each main.
        None unless they were asked for.
    """

    solution: Solution
    flow: np.ndarray
    power: np.ndarray
    guessed: np.ndarray
    levels: np.ndarray
    duties: np.ndarray
    network_holds: np.ndarray
    velocities: np.ndarray | None = None
    main_velocities: np.ndarray | None = None

    @property
    def faulty(self) -> np.ndarray:
        """Where a limit other than a velocity is broken: a row for each well, and a last one for the network."""
        levels, duties, network_holds = np.broadcast_arrays(self.levels, self.duties, self.network_holds)
        return np.vstack([(levels < 0) | (duties < 0), ~network_holds[0]])


def _efficiency_holds_from(pump: InstalledPump) -> float:
    return pump.efficiency_span[0] if pump.efficiency_span else 0.0


def _efficiency_holds_to(pump: InstalledPump) -> float:
    return pump.efficiency_span[1] if pump.efficiency_span else np.inf


@dataclass(frozen=True)
class PumpSets:
    """A network with the pumps that may be switched in it, and the parts to which the limits apply.

    Attributes
    ----------
    network : Network
        The solver.
    pumps : sequence of SwitchedPump
        In the network's order.
    wells : sequence of WellData
        In the network's order.
    nodes : sequence of LimitedNode
        The nodes to which some limit applies.
    max_velocity : float or None
        The greatest velocity allowed in the mains, in m/s.
    at_first : PumpSets or None
        For a field at the end of a forecast, the same field at its start, when the limits must be kept too.
    """

    network: Network
    pumps: Sequence[SwitchedPump]
    wells: Sequence[WellData]
    nodes: Sequence[LimitedNode] = ()
    max_velocity: float | None = None
    at_first: "PumpSets | None" = None

    @cached_property
    def switchable(self) -> Pumps:
        """The pumps as the dispatch search takes them, with each well a site of its own."""
        slowest = np.ones(len(self.pumps))
        fastest = np.ones(len(self.pumps))
        for index, switched in enumerate(self.pumps):
            if switched.speeds:
                slowest[index], fastest[index] = np.divide(switched.speeds, switched.pump.speed)
        return Pumps(self._well_of_pump, self._well_of_pump, self._available, slowest, fastest, len(self.wells))

    @property
    def has_drives(self) -> bool:
        """Whether the speed of any available pump can be chosen."""
        return any(switched.speeds and switched.available for switched in self.pumps)

    @property
    def exact(self) -> bool:
        """Whether `least_energy` tries every set, and so is sure to find the best."""
        return bool(self._available.sum() <= enumeration.MAX_ENUMERATED) and not self.has_drives

    @cached_property
    def _well_of_pump(self) -> np.ndarray:
        counts = [len(well.pumps) for well in self.network.field.wells]
        return np.repeat(np.arange(len(counts)), counts)

    @cached_property
    def _available(self) -> np.ndarray:
        return np.array([switched.available for switched in self.pumps], dtype=bool)

    @cached_property
    def _pump_table(self) -> LimitTable[InstalledPump]:
        return LimitTable([switched.pump for switched in self.pumps], PumpPoint)

    @cached_property
    def _well_table(self) -> LimitTable[WellData]:
        return LimitTable(self.wells, WellPoint)

    @cached_property
    def _main_table(self) -> LimitTable[MainData]:
        mains = [MainData(link.start, link.end, self.max_velocity) for link in self.network.field.links]
        return LimitTable(mains, MainPoint)

    @cached_property
    def _node_table(self) -> LimitTable[NodeData]:
        return LimitTable([limited.node for limited in self.nodes], NodePoint)

    @cached_property
    def _main_bores(self) -> np.ndarray:
        return stacked([narrowest_bore(link.pipe) for link in self.network.field.links])

    @cached_property
    def _head_drops(self) -> np.ndarray:
        return stacked([limited.head_drop for limited in self.nodes])

    @cached_property
    def _has_wellheads(self) -> bool:
        return any(well.wellhead is not None for well in self.wells)

    def _electric_power(self, flow: np.ndarray, head: np.ndarray, speed: np.ndarray) -> np.ndarray:
        """A row for each pump. A pump with no efficiency counts its hydraulic power."""
        efficiencies = []
        is_used = (flow.sum(axis=1) != 0).tolist()
        for row, pump in enumerate(self._pump_table.parts):
            if is_used[row] and pump.drive.has_efficiency:
                efficiencies.append(pump.drive.efficiency_at(flow[row], speed[row]))
            else:
                efficiencies.append(1.0)
        hydraulic = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=flow, H=head)
        supply = self._pump_table.given("drive.supply_efficiency")
        return basics.ELECTRIC_POWER(P_w=hydraulic, eta_p=stacked(efficiencies), eta_m=supply)

    def _well_point(self, solution: Solution) -> WellPoint:
        drawdown = solution.drawdown
        if self._has_wellheads:
            node_head = np.array([solution.node_head[well.node] for well in self.network.field.wells])
        else:
            node_head = np.full((len(self.wells), 1), np.nan)
        return WellPoint(self._well_table, solution.well_flow, drawdown, node_head)

    def _main_point(self, solution: Solution) -> MainPoint:
        flow = solution.link_flow
        return MainPoint(self._main_table, flow, velocity_in(self._main_bores, flow))

    def _node_point(self, solution: Solution) -> NodePoint:
        node_head = solution.node_head
        at_anchors = np.array([node_head[limited.anchor] for limited in self.nodes])
        return NodePoint(self._node_table, at_anchors - self._head_drops)

    def _tightest_by_well(self, group: Group, pumps: PumpPoint, wells: WellPoint, running: np.ndarray) -> np.ndarray:
        """The least margin of each well and its running pumps."""
        of_pumps = np.where(running, self._pump_table.tightest(group, pumps), np.inf)
        by_well = least_by(self._well_of_pump, of_pumps, len(self.wells))
        if not self._well_table.limits(group):
            return by_well
        return np.minimum(by_well, self._well_table.tightest(group, wells))

    def _network_holds(self, solution: Solution, pumps: PumpPoint, wells: WellPoint, running: np.ndarray) -> np.ndarray:
        group = Group.NETWORK
        margins = []
        if self._pump_table.limits(group):
            margins.append(np.where(running, self._pump_table.tightest(group, pumps), np.inf))
        if self._well_table.limits(group):
            margins.append(self._well_table.tightest(group, wells))
        if self._main_table.limits(group):
            margins.append(self._main_table.tightest(group, self._main_point(solution)))
        if self._node_table.limits(group):
            margins.append(self._node_table.tightest(group, self._node_point(solution)))
        holds = solution.supplied
        for table in margins:
            holds = holds & (table >= 0).all(axis=0)
        return holds

    def judge(self, settings: np.ndarray, with_velocities: bool = False) -> ConstraintMargins:
        """Solve settings, and apply the operating limits to them.

        Parameters
        ----------
        settings : ndarray
            A row for each pump and a column for each setting: 0 for a pump that is off, and otherwise the multiple of
            its speed.
        with_velocities : bool
            Whether to add the margins of the velocities, which only a choice of equipment heeds.

        Returns
        -------
        ConstraintMargins
            The flow, power and margins of each setting.
        """
        running = settings > 0
        speed_factor = np.where(running, settings, 1.0)
        solution = self.network.solve(running=running, speeds=speed_factor if (speed_factor != 1).any() else None)
        given = self._pump_table.given
        flow = solution.pump_flow
        head = solution.pump_head
        power = self._electric_power(flow, head, speed_factor * given("speed"))
        wells = self._well_point(solution)
        pumps = PumpPoint(
            self._pump_table,
            flow,
            head,
            submergence=given("static_submergence") - wells.drawdown[self._well_of_pump],
            speed_factor=speed_factor,
            stated_shaft_power=power * given("drive.supply_efficiency"),
        )
        similar_flow = pumps.similar_flow
        is_guess = (similar_flow < given(_efficiency_holds_from)) | (similar_flow > given(_efficiency_holds_to))
        guessed_flow = np.where(is_guess, flow, 0.0)
        judged = ConstraintMargins(
            solution=solution,
            flow=wells.flow.sum(axis=0),
            power=(power + UNKNOWN_ENERGY * guessed_flow).sum(axis=0),
            guessed=guessed_flow.sum(axis=0) > 0,
            levels=self._tightest_by_well(Group.LEVEL, pumps, wells, running),
            duties=self._tightest_by_well(Group.DUTY, pumps, wells, running),
            network_holds=self._network_holds(solution, pumps, wells, running),
        )
        if with_velocities:
            mains = self._main_point(solution)
            in_mains = self._main_table.tightest(Group.MAIN_VELOCITY, mains)
            judged = replace(
                judged,
                velocities=self._tightest_by_well(Group.VELOCITY, pumps, wells, running),
                main_velocities=np.broadcast_to(in_mains, mains.flow.shape),
            )
        if self.at_first:
            at_first = self.at_first.judge(settings)
            judged = replace(
                judged,
                levels=np.minimum(judged.levels, at_first.levels),
                duties=np.minimum(judged.duties, at_first.duties),
                network_holds=judged.network_holds & at_first.network_holds,
            )
        return judged

    def assess(self, settings: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the flow (m³/s) and the specific energy (J/m³) of each setting, which is a column of `settings`.

        The energy is infinite for a setting that is not admissible: one that delivers nothing, leaves a draw-off
        short, or breaks any operating limit but a velocity.
        """
        judged = self.judge(settings)
        energy = basics.SPECIFIC_POWER(P_e=judged.power, Q=np.where(judged.flow > 0, judged.flow, 1))
        return judged.flow, np.where(judged.faulty.any(axis=0) | (judged.flow <= 0), np.inf, energy)

    def _evaluated(self, settings: np.ndarray) -> EvaluatedSettings:
        judged = self.judge(settings)
        return EvaluatedSettings(settings, judged.flow, judged.power, judged.faulty)

    def _searched(self, demand: float) -> EvaluatedSettings:
        return Search(self.switchable, self._evaluated).from_scratch(np.arange(len(self.wells)), demand)

    def greatest_flow(self) -> float:
        """Return the greatest flow of any admissible setting, in m³/s, or 0 if none is found.

        It is exact for up to FEW_PUMPS pumps of fixed speed. With drives it is searched for, and with more pumps it is
        the flow that is left after stopping the pumps at fault.
        """
        pumps = self.switchable
        setting = np.where(pumps.available, pumps.fastest, 0.0)[:, None]
        while True:
            evaluated = self._evaluated(setting)
            if evaluated.meets(0.0)[0]:
                return float(evaluated.flow[0])
            if self.has_drives:
                out_of_reach = 2 * evaluated.flow[0] + 1e-3
                nearest = self._searched(out_of_reach)
                return float(nearest.flow[0]) if nearest.meets(0.0)[0] else 0.0
            if pumps.available.sum() <= FEW_PUMPS:
                flow, energy = self.assess(enumeration.every_subset(self._available))
                return float(flow.max(initial=0.0, where=np.isfinite(energy)))
            faulty = np.flatnonzero(evaluated.faulty[pumps.well] & (setting > 0))
            if not faulty.size:
                return 0.0
            # Stopping some relieves the rest.
            setting[faulty[: 1 + len(faulty) // 4]] = 0.0

    def enough(self, demand: float, likely: Sequence[bool]) -> Any:
        """Return, in each scenario, the flow of some admissible set that meets the demand, or NaN if there is none.

        This spares the search for the best. The `likely` set is tried first, then all the pumps, and then every set if
        they are few. A scenario that is still in doubt is handed back to be solved alone. Flows are in m³/s.
        """
        sets = [np.array(likely, dtype=bool), self._available]
        tries_every_set = self._available.sum() <= FEW_IN_A_BATCH and not self.has_drives
        if tries_every_set:
            sets += list(enumeration.every_subset(self._available).T)
        sufficient = np.array([np.nan])
        greatest = np.zeros(1)
        for running in sets:
            flow, energy = self.assess(running[:, None])
            meets = np.isfinite(energy) & (flow >= np.asarray(demand))
            sufficient = np.where(np.isnan(sufficient) & meets, flow, sufficient)
            greatest = np.maximum(greatest, flow)
            if not np.isnan(sufficient).any():
                break
        # No set gives more than all the pumps do, unless they can be sped up.
        in_doubt = np.isnan(sufficient) & ((greatest >= np.asarray(demand)) | self.has_drives)
        if tries_every_set or not real(in_doubt):
            return real(sufficient)
        if len(sufficient) > 1:
            raise Diverged(None)
        greatest_admissible = self.greatest_flow()
        if greatest_admissible >= demand:
            return greatest_admissible
        (chosen,) = self.least_energy([demand])
        if chosen is None:
            return np.nan
        return real(self.assess(chosen[:, None])[0])

    def best_among(self, sets: np.ndarray, demands: Sequence[float]) -> list[np.ndarray | None]:
        """Do as `least_energy` does, but among a few given sets (a column each), in any number of scenarios."""
        flows = []
        energies = []
        for running in sets.T:
            flow, energy = self.assess(running[:, None])
            flows.append(flow)
            energies.append(energy)
        return enumeration.best_of(sets, stacked(flows), stacked(energies), demands)

    def by_enumeration(self, demands: Sequence[float]) -> list[np.ndarray | None]:
        """Do as `least_energy` does, by trying every set of the pumps at their present speeds."""
        sets = enumeration.every_subset(self._available)
        flow, energy = self.assess(sets)
        return enumeration.best_of(sets, flow[:, None], energy[:, None], demands)

    def by_search(self, demands: Sequence[float]) -> list[np.ndarray | None]:
        """Do as `least_energy` does, by the dispatch search, which also chooses speeds but may miss the best."""
        settings: list[np.ndarray | None] = []
        for demand in counted(demands, Text("Loads searched")):
            best = self._searched(demand)
            settings.append(best.settings[:, 0] if best.meets(demand)[0] else None)
        return settings

    def least_energy(self, demands: Sequence[float]) -> list[np.ndarray | None]:
        """Choose the admissible setting with the least specific energy for each demand.

        Parameters
        ----------
        demands : sequence of float
            The flows to deliver at least, in m³/s.

        Returns
        -------
        list of ndarray or None
            A setting for each demand, or None where none was found that meets it.
        """
        return self.by_enumeration(demands) if self.exact else self.by_search(demands)


def least_by(groups: np.ndarray, table: np.ndarray, count: int) -> np.ndarray:
    """Return the least of each group's rows in a table; infinite for a group that has none.

    `groups` has the group of each row, in ascending order, and there are `count` groups.
    """
    least = np.full((count, table.shape[1]), np.inf)
    present, first_rows = np.unique(groups, return_index=True)
    if len(present) == len(groups):
        least[present] = table
    else:
        least[present] = np.minimum.reduceat(table, first_rows)
    return least


def meets_demand(flow: float | None, needed: float, subject: Text | str) -> Check:
    """Check a flow against the demand, both in m³/s. A flow of None fails."""
    advice = Text("Run more pumps at this load, fit larger ones, or add a well.")
    return Check("demand", Text("Flow against demand"), flow, "≥", needed, "m3/h", advice, subject)


def fits_in_a_year(running_time: float, subject: Text | str = "") -> Check:
    """Check that the pumps' running time, in s, fits in a year."""
    advice = Text("The schedule needs more hours than a year has: check its volumes, or pump faster.")
    label = Text("Running time in a year")
    return Check("hours", label, running_time, "≤", YEAR, "h", advice, subject)


def loads_fit_in_a_year(demand: Sequence[Demand]) -> Check:
    """Check that the demand cases together last no longer than a year."""
    advice = Text("The loads together last longer than a year: check their hours and volumes.")
    label = Text("Length of the demand schedule")
    return Check("schedule", label, sum(load.duration for load in demand), "≤", YEAR, "h", advice)

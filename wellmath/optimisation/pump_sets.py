"""Sets of running pumps: what each delivers and costs, and whether it is admissible."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from wellmath.batch import Diverged, largest, real, smallest, stacked
from wellmath.equations import basics
from wellmath.hydraulics import water
from wellmath.hydraulics.network import Network, Solution
from wellmath.hydraulics.pipes import Pipe
from wellmath.limits.protection import Installed
from wellmath.limits.pump_checks import known_flows
from wellmath.optimisation.dispatch import enumeration
from wellmath.optimisation.dispatch.search import EvaluatedSettings, Search
from wellmath.optimisation.dispatch.states import Pumps
from wellmath.progress import counted
from wellmath.schema.operation import Demand
from wellmath.study.outcome import Check
from wellmath.text import Text

YEAR = 366 * 86_400.0
FEW_PUMPS = 10
FEW_IN_A_BATCH = 6
# In J/m³, more than any pump takes: a set whose power is unknown is chosen only if no other will do.
UNKNOWN_ENERGY = 1e9


@dataclass(frozen=True)
class Unit:
    """A pump as the search sees it. `most_drawdown` is that of its well while it runs, and `speeds` a drive's range."""

    pump: Installed
    most_drawdown: float = np.inf
    available: bool = True
    speeds: tuple[float, float] | None = None

    @cached_property
    def limits(self) -> tuple[Any, ...]:
        """The flows between which it is sound, and those between which its power is known, which all go with the speed;
        then its least flow and its motor's power, which do not."""
        pump, drive = self.pump, self.pump.drive
        assert pump.curve
        lows, highs = zip(*filter(None, (known_flows(pump.curve), drive.efficiency_range(pump.speed))), strict=True)
        sound = largest(*lows, pump.least_similar_flow), smallest(*highs)
        motor = np.inf if drive.rated_power is None else drive.rated_power
        return *sound, *(pump.efficiency_span or (0.0, np.inf)), pump.least_flow, motor


@dataclass(frozen=True)
class ConstraintMargins:
    """A column for each setting. A margin is negative where a limit is broken: `levels` has each well's in metres, and
    `duties` the least of its running pumps', as a share. Where a power is `guessed`, UNKNOWN_ENERGY is in it."""

    solution: Solution
    flow: np.ndarray
    power: np.ndarray
    levels: np.ndarray
    duties: np.ndarray
    runs_full: np.ndarray
    guessed: np.ndarray

    @property
    def faulty(self) -> np.ndarray:
        """A row for each well, and a last one for the mains."""
        of_wells = (self.levels < 0) | (self.duties < 0) | np.zeros_like(self.runs_full)
        return np.vstack([of_wells, np.broadcast_to(~self.runs_full, of_wells.shape[1:])])


@dataclass(frozen=True)
class Wellhead:
    """While its well flows, the head at `node` and the loss in `line` must together reach `least_head`."""

    well: int
    node: str
    line: Pipe
    least_head: float


@dataclass(frozen=True)
class PumpSets:
    network: Network
    pumps: Sequence[Unit]
    most_drawdown: Sequence[float | None]
    least_heads: Mapping[str, float] = field(default_factory=dict)
    wellheads: Sequence[Wellhead] = ()
    # The same pumps at another time, when they must keep their limits too.
    also: "PumpSets | None" = None

    def _runs_full(self, solution: Solution) -> Any:
        full: Any = True
        if self.least_heads:
            nodes = np.array([solution.node_head[node] for node in self.least_heads])
            full = (nodes >= stacked([*self.least_heads.values()])).all(axis=0)
        for one in self.wellheads:
            if (solution.node_head[one.node] < one.least_head).any():
                flow = solution.well_flow[one.well]
                head = solution.node_head[one.node] + one.line.loss(flow)
                full = full & ((flow == 0) | np.asarray(head >= one.least_head))
        return full

    @cached_property
    def _limits(self) -> list[np.ndarray]:
        return [stacked([unit.limits[at] for unit in self.pumps]) for at in range(6)]

    @cached_property
    def switchable(self) -> Pumps:
        """With each well a site of its own."""
        wells = self._wells
        ranges = [np.divide(one.speeds, one.pump.speed) if one.speeds else (1.0, 1.0) for one in self.pumps]
        slowest, fastest = np.array(ranges, dtype=float).reshape(-1, 2).T
        return Pumps(wells, wells, self._available, slowest, fastest, len(self.most_drawdown))

    @cached_property
    def _wells(self) -> np.ndarray:
        return np.array([at for at, well in enumerate(self.network.field.wells) for _ in well.pumps], dtype=int)

    @cached_property
    def _available(self) -> np.ndarray:
        return np.array([unit.available for unit in self.pumps], dtype=bool)

    @property
    def has_drives(self) -> bool:
        return any(unit.speeds and unit.available for unit in self.pumps)

    def _of_pumps(self, solution: Solution, factor: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each one's power, its margin, and the flow for which that power is a guess."""
        low, high, known_from, known_to, least, motor = self._limits
        flow, drives = solution.pump_flow, [unit.pump.drive for unit in self.pumps]
        speed = factor * stacked([unit.pump.speed for unit in self.pumps])
        rows = zip(drives, flow, speed, flow.sum(axis=1).tolist(), strict=True)
        efficiency = stacked(
            [drive.efficiency_at(own, n) if used and drive.has_efficiency else 1.0 for drive, own, n, used in rows]
        )
        supply = stacked([drive.supply_efficiency for drive in drives])
        hydraulic = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=flow, H=solution.pump_head)
        power = basics.ELECTRIC_POWER(P_w=hydraulic, eta_p=efficiency, eta_m=supply)
        similar = flow / factor
        margin = np.minimum(np.minimum(similar - low, high - similar), flow - least) / high
        margin = np.minimum(margin, 1 - power * supply / (motor * np.minimum(speed, 1.0)))
        guessed = (similar < known_from) | (similar > known_to)
        return power, np.where(flow > 0, margin, -1.0), flow * guessed

    def judge(self, settings: np.ndarray) -> ConstraintMargins:
        """A setting has 0 for a pump that is off, and else the multiple of its speed."""
        running = settings > 0
        factor = np.where(running, settings, 1.0)
        solution = self.network.solve(running=running, speeds=factor if (factor != 1).any() else None)
        power, margin, guessed = self._of_pumps(solution, factor)
        drawdown, wells = solution.drawdown, self._wells
        levels = stacked([np.inf if limit is None else limit for limit in self.most_drawdown]) - drawdown
        cover = stacked([unit.most_drawdown for unit in self.pumps]) - drawdown[wells]
        levels = np.minimum(levels, least_by(wells, np.where(running, cover, np.inf), len(levels)))
        duties = least_by(wells, np.where(running, margin, np.inf), len(levels))
        runs_full = solution.supplied & self._runs_full(solution)
        if self.also:
            other = self.also.judge(settings)
            levels, duties = np.minimum(levels, other.levels), np.minimum(duties, other.duties)
            runs_full = runs_full & other.runs_full
        total = (power + UNKNOWN_ENERGY * guessed).sum(axis=0)
        return ConstraintMargins(
            solution, solution.well_flow.sum(axis=0), total, levels, duties, runs_full, guessed.sum(axis=0) > 0
        )

    def assess(self, settings: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Flow and energy per volume of each setting (a column). The energy is infinite if a running pump delivers
        nothing, leaves its known curves or its submergence or comes to harm, if any well is drawn down past its limit,
        if a pipe would not run full, or if a draw-off goes short."""
        judged = self.judge(settings)
        energy = basics.SPECIFIC_POWER(P_e=judged.power, Q=np.where(judged.flow > 0, judged.flow, 1))
        return judged.flow, np.where(judged.faulty.any(axis=0) | (judged.flow <= 0), np.inf, energy)

    def _tried(self, settings: np.ndarray) -> EvaluatedSettings:
        judged = self.judge(settings)
        return EvaluatedSettings(settings, judged.flow, judged.power, judged.faulty)

    def _searched(self, demand: float) -> EvaluatedSettings:
        return Search(self.switchable, self._tried).from_scratch(np.arange(len(self.most_drawdown)), demand)

    def greatest_flow(self) -> float:
        """Of any admissible set; beyond FEW_PUMPS, of one found by stopping the pumps at fault."""
        pumps = self.switchable
        setting = (pumps.available * pumps.fastest)[:, None]
        while True:
            tried = self._tried(setting)
            if tried.meets(0.0)[0]:
                return float(tried.flow[0])
            if self.has_drives:
                tried = self._searched(2 * tried.flow[0] + 1e-3)
                return float(tried.flow[0] * tried.meets(0.0)[0])
            if pumps.available.sum() <= FEW_PUMPS:
                flow, energy = self.assess(self._every_set())
                return float(flow.max(initial=0.0, where=np.isfinite(energy)))
            faulty = np.flatnonzero(tried.faulty[pumps.well] & (setting > 0))
            if not faulty.size:
                return 0.0
            # Stopping some relieves the rest.
            setting[faulty[: 1 + len(faulty) // 4]] = 0.0

    def enough(self, demand: float, likely: Sequence[bool]) -> Any:
        """In each scenario, the flow of some admissible set that meets the demand, or NaN if there is none.

        This spares the search for the best. The `likely` set is tried first, then all the pumps, and then every set if
        they are few. A scenario that is still in doubt is handed back to be solved alone.
        """
        sets = [np.array(likely, dtype=bool), self._available]
        if few := self._available.sum() <= FEW_IN_A_BATCH and not self.has_drives:
            sets += list(self._every_set().T)
        found = np.array([np.nan])
        most = np.zeros(1)
        for running in sets:
            flow, energy = self.assess(running[:, None])
            meets = np.isfinite(energy) & (flow >= np.asarray(demand))
            found = np.where(np.isnan(found) & meets, flow, found)
            most = np.maximum(most, flow)
            if not np.isnan(found).any():
                break
        # No set gives more than all the pumps do, unless they can be sped up.
        if few or not real(np.isnan(found) & ((most >= np.asarray(demand)) | self.has_drives)):
            return real(found)
        if len(found) > 1:
            raise Diverged(None)
        if (greatest := self.greatest_flow()) >= demand:
            return greatest
        (chosen,) = self.least_energy([demand])
        return np.nan if chosen is None else real(self.assess(chosen[:, None])[0])

    def _every_set(self) -> np.ndarray:
        """Of the available pumps."""
        sets = enumeration.every_set(int(self._available.sum()))
        running = np.zeros((len(self.pumps), sets.shape[1]), dtype=bool)
        running[self._available] = sets
        return running

    def best_among(self, sets: np.ndarray, demands: Sequence[float]) -> list[np.ndarray | None]:
        """For a few sets, in any number of scenarios."""
        flows, energies = zip(*(self.assess(one[:, None]) for one in sets.T), strict=True)
        return enumeration.best_of(sets, stacked(flows), stacked(energies), demands)

    def by_enumeration(self, demands: Sequence[float]) -> list[np.ndarray | None]:
        sets = self._every_set()
        flow, energy = self.assess(sets)
        return enumeration.best_of(sets, flow[:, None], energy[:, None], demands)

    def by_search(self, demands: Sequence[float]) -> list[np.ndarray | None]:
        found = [self._searched(demand) for demand in counted(demands, Text("Loads searched"))]
        return [one.settings[:, 0] if one.meets(flow)[0] else None for one, flow in zip(found, demands, strict=True)]

    def least_energy(self, demands: Sequence[float]) -> list[np.ndarray | None]:
        """For each demand a setting, or None if none was found that meets it."""
        return self.by_enumeration(demands) if self.exact else self.by_search(demands)

    @property
    def exact(self) -> bool:
        return bool(self._available.sum() <= enumeration.MAX_ENUMERATED) and not self.has_drives


def least_by(groups: np.ndarray, table: np.ndarray, count: int) -> np.ndarray:
    """The least of each group's rows, which stand together and in order; infinite for a group that has none."""
    found = np.full((count, table.shape[1]), np.inf)
    present, firsts = np.unique(groups, return_index=True)
    if len(present):
        found[present] = table if len(present) == len(groups) else np.minimum.reduceat(table, firsts)
    return found


def meets_demand(flow: float | None, needed: float, subject: Text | str) -> Check:
    advice = Text("Run more pumps at this load, fit larger ones, or add a well.")
    return Check("demand", Text("Flow against demand"), flow, "≥", needed, "m3/h", advice, subject)


def fits_in_a_year(running_time: float, subject: Text | str = "") -> Check:
    advice = Text("The schedule needs more hours than a year has: check its volumes, or pump faster.")
    label = Text("Running time in a year")
    return Check("hours", label, running_time, "≤", YEAR, "h", advice, subject)


def loads_fit_in_a_year(demand: Sequence[Demand]) -> Check:
    advice = Text("The loads together last longer than a year: check their hours and volumes.")
    label = Text("Length of the demand schedule")
    return Check("schedule", label, sum(load.duration for load in demand), "≤", YEAR, "h", advice)

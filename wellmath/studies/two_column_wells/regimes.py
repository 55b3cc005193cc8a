"""One scheme as a network, and its state with a given number of pumps running in each well."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

import numpy as np

from wellmath.batch import Diverged, real, rows
from wellmath.equations import two_column_wells as eq
from wellmath.errors import NoSolutionError
from wellmath.hydraulics import water
from wellmath.hydraulics.network import Network, Solution
from wellmath.hydraulics.network.field import Field, Link, Pump, Well
from wellmath.hydraulics.pipes import spread_resistance
from wellmath.limits import well_loss
from wellmath.limits.protection import Installed
from wellmath.limits.pump_checks import lacking
from wellmath.optimisation.pump_sets import PumpSets, Unit
from wellmath.schema.operation import Demand
from wellmath.studies.two_column_wells.inputs import Scheme, TwoColumnWells
from wellmath.text import Amount, Text


@dataclass(frozen=True)
class Regime:
    """Lists have an entry for each working well. `quadratic_flow` is the paper's closed form for one pump, which
    holds where those wells run equal numbers of pumps."""

    pumps: list[int]
    flow: float
    pump_flow: list[float]
    head: list[float]
    efficiency: list[float]
    drawdown: float
    quadratic_flow: float | None
    hydraulic_power: float
    electric_power: float
    volume: float
    hours: float
    energy: float
    specific_energy: float
    starts_from_rest: bool | None
    submergence: float
    well_efficiency: float | None = None


def system_values(site: TwoColumnWells, scheme: Scheme, pumps: list[int], pump_flow: float) -> dict[str, float]:
    """The symbols of equation (2), with each pipe's resistance at its flow and its fittings spread along it."""
    values = {"H_g": site.lift, "H_st": site.static_depth, "S_f": site.filter_resistance}
    values["q"] = site.capacity_at(pumps[0] * pump_flow)
    shares = ((scheme.riser, 1), (scheme.line, pumps[0]), (scheme.main, sum(pumps)))
    for index, (pipe, share) in enumerate(shares, start=1):
        values |= {f"A_{index}": spread_resistance(pipe.pipe(), share * pump_flow), f"l_{index}": pipe.length}
    return values | {"n": pumps[0], "N": sum(pumps)}


def quadratic_flow(site: TwoColumnWells, scheme: Scheme, pumps: list[int], pump_flow: float) -> float:
    """Equation (3), with the resistances and the curve taken at `pump_flow`."""
    values = system_values(site, scheme, pumps, pump_flow)
    curve = scheme.pump.curve.curve().near(pump_flow)
    system = {
        part.left.name: part(**values) for part in (eq.STATIC_HEAD, eq.LINEAR_RESISTANCE, eq.QUADRATIC_RESISTANCE)
    }
    return real(eq.PUMP_FLOW(a=curve.a, b=curve.b, c=curve.c, **system))


class Installation:
    def __init__(self, site: TwoColumnWells, scheme: Scheme, detailed: bool = True) -> None:
        self.site = site
        self.detailed = detailed
        self.scheme = scheme
        self.curve = scheme.pump.curve.curve()
        self.pump = Installed(scheme.pump, self.curve, casing_bore=scheme.casing_bore)
        self.water_over_pump = scheme.riser.length - site.static_depth
        self._solutions: dict[tuple[int, ...], Solution] = {}
        pumps = (Pump(self.curve, scheme.riser.pipe()),) * scheme.columns
        law = site.law
        well = Well("junction", -site.static_depth, law.capacity, scheme.line.pipe(), pumps)
        well = replace(well, well_loss=law.loss, loss_exponent=law.exponent, loss_flow=law.loss_flow)
        main = Link("junction", "filter", scheme.main.pipe())
        self.network = Network(Field((well,) * scheme.wells, (main,), "filter", site.lift, site.filter_resistance))

    def pump_sets(self) -> PumpSets:
        wells = range(self.scheme.wells)
        most = self.water_over_pump - self.site.min_submergence
        units = [Unit(self.pump, most) for _ in wells for _ in range(self.scheme.columns)]
        return PumpSets(self.network, units, [self.site.max_drawdown] * len(wells))

    def _running(self, pumps: Sequence[int]) -> np.ndarray:
        idle = [0] * (self.scheme.wells - len(pumps))
        counts = np.array([*pumps, *idle])
        return (np.arange(self.scheme.columns) < counts[:, None]).ravel()

    def least_energy(self) -> list[list[int] | None]:
        """For each load, the pumps to run in each well."""
        sets = self.pump_sets()
        demands = [demand.flow for demand in self.site.demand]
        if sets.exact:
            # The wells are alike, so only the numbers running matter.
            patterns = list(combinations_with_replacement(range(self.scheme.columns + 1), self.scheme.wells))[1:]
            found = sets.best_among(np.column_stack([self._running(one[::-1]) for one in patterns]), demands)
        elif self.detailed:
            found = sets.least_energy(demands)
        else:
            raise Diverged(None)
        return [None if one is None else one.reshape(self.scheme.wells, -1).sum(axis=1).tolist() for one in found]

    def regime(self, demand: Demand, counts: list[int], efficiency: float | None = None) -> Regime:
        scheme = self.scheme
        pumps = sorted(filter(None, counts), reverse=True)
        detailed = self.detailed
        solution = self._solutions[tuple(pumps)] = self._solutions.get(tuple(pumps)) or self.network.solve(
            running=self._running(pumps)
        )
        # The pumps of one well are alike, so its first stands for them all.
        each, heads = (
            rows(values[:: scheme.columns][: len(pumps)]) for values in (solution.pump_flow, solution.pump_head)
        )
        for well, flow in enumerate(each):
            if flow == 0:
                raise self._cannot_lift(demand, self.network.shortfall(solution, well * scheme.columns))

        drive = scheme.pump.but(efficiency=efficiency) if efficiency else scheme.pump
        points = list(zip(pumps, each, heads, strict=True))
        drawdown = real(solution.drawdown.max(axis=0))
        electric = real(sum(count * drive.electric_power(flow, head) for count, flow, head in points))
        flow = sum(count * one for count, one, _ in points)
        hours = eq.RUNNING_TIME(W=demand.yearly_volume, Q=flow)
        energy = eq.ENERGY(P_e=electric, t=hours)
        closed_form_holds = detailed and len(set(pumps)) == 1 and eq.STATIC_HEAD.holds and eq.PUMP_FLOW.holds
        return Regime(
            pumps=pumps,
            flow=flow,
            pump_flow=each,
            head=heads,
            efficiency=[real(drive.efficiency_at(one)) for one in each],
            drawdown=drawdown,
            quadratic_flow=quadratic_flow(self.site, scheme, pumps, each[0]) if closed_form_holds else None,
            hydraulic_power=sum(
                count * eq.HYDRAULIC_POWER(rho=water.DENSITY, Q=one, H=head) for count, one, head in points
            ),
            electric_power=electric,
            volume=demand.yearly_volume,
            hours=hours,
            energy=energy,
            specific_energy=eq.SPECIFIC_ENERGY(E=energy, W=demand.yearly_volume),
            starts_from_rest=not self.network.cannot_start(solution) if detailed else None,
            submergence=self.water_over_pump - drawdown,
            well_efficiency=well_loss.efficiency(self.site, pumps[0] * each[0], real(solution.drawdown[0])),
        )

    def _cannot_lift(self, demand: Demand, shortfall: float) -> NoSolutionError:
        why = lacking(self.curve, shortfall, "m3/h")
        if not self.curve.first_flow:
            why = Text(
                "it gives {head} at zero flow and needs more than {needed}",
                head=Amount(real(self.curve.head(0.0)), "m"),
                needed=Amount(real(self.curve.head(0.0)) + shortfall, "m"),
            )
        return NoSolutionError(
            Text(
                "in scheme '{scheme}' at load '{load}' a pump cannot lift the water: {lacking}",
                scheme=self.scheme.name,
                load=demand.name,
                lacking=why,
            )
        )

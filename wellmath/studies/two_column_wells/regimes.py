"""One scheme of wells as a network, and its regime: the state with a given number of pumps running in each well.

The wells of a scheme are equal, and their lines meet at one junction, from which a main leads to the filter. Heads are
measured from the wellheads.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from wellmath import optimisation
from wellmath.batch import Diverged, real, rows
from wellmath.equations import two_column_wells as eq
from wellmath.errors import NoSolutionError
from wellmath.hydraulics import water
from wellmath.hydraulics.network import Network, Solution
from wellmath.hydraulics.network.field import Field, Link, Pump, Well
from wellmath.hydraulics.pipes import spread_resistance
from wellmath.limits import well_loss
from wellmath.limits.evaluation import checks_at
from wellmath.limits.parts import InstalledPump, MainData, WellData
from wellmath.limits.points import MainPoint, WellPoint
from wellmath.limits.pump_checks import lacking
from wellmath.optimisation.pump_sets import PumpSets, SwitchedPump
from wellmath.schema.operation import Demand
from wellmath.studies.two_column_wells.inputs import Scheme, TwoColumnWells
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text


@dataclass(frozen=True)
class Regime:
    """A scheme meeting one demand case. All values are SI, and `hours` is in seconds too.

    The lists have an entry for each working well, those with most pumps first: the number of its running pumps, and
    the flow, head and efficiency of each of them. `drawdown` and `submergence` are those of the well that is drawn
    down most. `quadratic_flow` is the paper's closed form for one pump's flow, which holds where the working wells run
    equal numbers of pumps.
    """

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
    """Return the values of the symbols in the paper's equation (2), which gives the head that each pump must supply.

    Each pipe's specific resistance is taken at its own flow, with its fittings spread along its length.

    Parameters
    ----------
    site : TwoColumnWells
        The study's inputs.
    scheme : Scheme
        One of the site's schemes.
    pumps : list of int
        The number of pumps running in each working well. The values are for the first well.
    pump_flow : float
        The flow of one pump, in m³/s.

    Returns
    -------
    dict of str to float
        In SI, by the names that `equations.two_column_wells.SYSTEM_HEAD` takes: all of its symbols but the flow.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> site = wellmath.load(shipped.design("two-column-wells")).inputs
    >>> values = system_values(site, site.schemes[1], [2, 2], 20 / 3600)
    >>> values["n"], values["N"], values["l_1"]
    (2, 4, 36.0)
    """
    values = {"H_g": site.lift, "H_st": site.static_depth, "S_f": site.filter_resistance}
    values["q"] = site.capacity_at(pumps[0] * pump_flow)
    pumps_feeding = ((scheme.riser, 1), (scheme.line, pumps[0]), (scheme.main, sum(pumps)))
    for index, (pipe, count) in enumerate(pumps_feeding, start=1):
        values[f"A_{index}"] = spread_resistance(pipe.pipe(), count * pump_flow)
        values[f"l_{index}"] = pipe.length
    values["n"] = pumps[0]
    values["N"] = sum(pumps)
    return values


def quadratic_flow(site: TwoColumnWells, scheme: Scheme, pumps: list[int], pump_flow: float) -> float:
    """Return one pump's flow in m³/s by the paper's equation (3), with the resistances and curve at `pump_flow`."""
    values = system_values(site, scheme, pumps, pump_flow)
    curve = scheme.pump.curve.curve().near(pump_flow)
    terms = (eq.STATIC_HEAD, eq.LINEAR_RESISTANCE, eq.QUADRATIC_RESISTANCE)
    system = {term.left.name: term(**values) for term in terms}
    return real(eq.PUMP_FLOW(a=curve.a, b=curve.b, c=curve.c, **system))


class Installation:
    """A scheme at its site, ready to be solved for any numbers of running pumps.

    Unless it is `detailed`, the results that only a report shows are left out, and a batch can be solved. `pump` and
    `well` are each of its equal pumps and wells as the operating limits take them.
    """

    def __init__(self, site: TwoColumnWells, scheme: Scheme, detailed: bool = True) -> None:
        self.site = site
        self.detailed = detailed
        self.scheme = scheme
        self.curve = scheme.pump.curve.curve()
        self.water_over_pump = scheme.riser.length - site.static_depth
        riser = scheme.riser.pipe()
        line = scheme.line.pipe()
        self.pump = InstalledPump(
            scheme.pump,
            self.curve,
            casing_bore=scheme.casing_bore,
            static_submergence=self.water_over_pump,
            min_submergence=site.min_submergence,
            riser=riser,
        )
        self.well = WellData("", site.max_drawdown, line)
        law = site.law
        well = Well(
            node="junction",
            static_level=-site.static_depth,
            specific_capacity=law.capacity,
            line=line,
            pumps=(Pump(self.curve, riser),) * scheme.columns,
            well_loss=law.loss,
            loss_exponent=law.exponent,
            loss_flow=law.loss_flow,
        )
        self.main = Link("junction", "filter", scheme.main.pipe())
        self.network = Network(Field((well,) * scheme.wells, (self.main,), "filter", site.lift, site.filter_resistance))
        self._solutions: dict[tuple[int, ...], Solution] = {}

    def pump_sets(self) -> PumpSets:
        """Return the scheme as the search for the least-energy pumps takes it."""
        scheme = self.scheme
        pumps = [SwitchedPump(self.pump)] * (scheme.wells * scheme.columns)
        return PumpSets(self.network, pumps, [self.well] * scheme.wells)

    def _running(self, pumps: Sequence[int]) -> np.ndarray:
        """Mark the running pumps, given how many run in each of the first wells."""
        idle = [0] * (self.scheme.wells - len(pumps))
        counts = np.array([*pumps, *idle])
        return (np.arange(self.scheme.columns) < counts[:, None]).ravel()

    def _distinct_sets(self) -> np.ndarray:
        """The sets of pumps that differ, a column each. The wells are equal, so only the numbers running matter."""
        sets = []
        for counts in combinations_with_replacement(range(self.scheme.columns + 1), self.scheme.wells):
            if any(counts):
                sets.append(self._running(counts[::-1]))
        return np.column_stack(sets)

    def least_energy(self) -> list[list[int] | None]:
        """Return the number of pumps to run in each well for each demand case; None if no admissible set meets it."""
        sets = self.pump_sets()
        demands = [demand.flow for demand in self.site.demand]
        if sets.exact:
            settings = optimisation.least_energy(sets, demands, among=self._distinct_sets())
        elif self.detailed:
            settings = optimisation.least_energy(sets, demands)
        else:
            raise Diverged(None)
        counts: list[list[int] | None] = []
        for setting in settings:
            counts.append(None if setting is None else setting.reshape(self.scheme.wells, -1).sum(axis=1).tolist())
        return counts

    def _solved(self, pumps: list[int]) -> Solution:
        key = tuple(pumps)
        if key not in self._solutions:
            self._solutions[key] = self.network.solve(running=self._running(pumps))
        return self._solutions[key]

    def _closed_form_flow(self, pumps: list[int], pump_flow: float) -> float | None:
        if self.detailed and len(set(pumps)) == 1 and eq.STATIC_HEAD.holds and eq.PUMP_FLOW.holds:
            return quadratic_flow(self.site, self.scheme, pumps, pump_flow)
        return None

    def regime(self, demand: Demand, counts: list[int], efficiency: float | None = None) -> Regime:
        """Solve the scheme for one demand case.

        Parameters
        ----------
        demand : Demand
            The pumps run for as long as its yearly volume takes.
        counts : list of int
            The number of pumps running in each well.
        efficiency : float, optional
            The pumps' efficiency in this case, as a fraction, in place of their own.

        Raises
        ------
        NoSolutionError
            If a running pump cannot lift the water.
        """
        scheme = self.scheme
        pumps = sorted(filter(None, counts), reverse=True)
        solution = self._solved(pumps)
        # The pumps of one well are equal, so its first stands for them all.
        first_pumps = slice(0, len(pumps) * scheme.columns, scheme.columns)
        pump_flows = rows(solution.pump_flow[first_pumps])
        heads = rows(solution.pump_head[first_pumps])
        for well, pump_flow in enumerate(pump_flows):
            if pump_flow == 0:
                raise self._cannot_lift(demand, self.network.shortfall(solution, well * scheme.columns))

        drive = scheme.pump.but(efficiency=efficiency) if efficiency else scheme.pump
        well_flows = []
        hydraulic_powers = []
        electric_powers = []
        for count, pump_flow, head in zip(pumps, pump_flows, heads, strict=True):
            well_flows.append(count * pump_flow)
            hydraulic_powers.append(count * eq.HYDRAULIC_POWER(rho=water.DENSITY, Q=pump_flow, H=head))
            electric_powers.append(count * drive.electric_power(pump_flow, head))
        flow = sum(well_flows)
        electric_power = real(sum(electric_powers))
        drawdown = real(solution.drawdown.max(axis=0))
        hours = eq.RUNNING_TIME(W=demand.yearly_volume, Q=flow)
        energy = eq.ENERGY(P_e=electric_power, t=hours)
        return Regime(
            pumps=pumps,
            flow=flow,
            pump_flow=pump_flows,
            head=heads,
            efficiency=[real(drive.efficiency_at(pump_flow)) for pump_flow in pump_flows],
            drawdown=drawdown,
            quadratic_flow=self._closed_form_flow(pumps, pump_flows[0]),
            hydraulic_power=sum(hydraulic_powers),
            electric_power=electric_power,
            volume=demand.yearly_volume,
            hours=hours,
            energy=energy,
            specific_energy=eq.SPECIFIC_ENERGY(E=energy, W=demand.yearly_volume),
            starts_from_rest=not self.network.cannot_start(solution) if self.detailed else None,
            submergence=self.water_over_pump - drawdown,
            well_efficiency=well_loss.efficiency(self.site, well_flows[0], real(solution.drawdown[0])),
        )

    def well_checks(self, flow: float, drawdown: float, subject: Text | str = "") -> list[Check]:
        """Check one working well against the operating limits, at a flow in m³/s and a drawdown in m."""
        return checks_at(WellPoint(self.well, flow, drawdown), subject)

    def main_checks(self, flow: float, subject: Text | str = "") -> list[Check]:
        """Check the main against the operating limits, at a flow in m³/s."""
        main = self.main
        return checks_at(MainPoint(MainData(main.start, main.end), flow, main.pipe.peak_velocity(flow)), subject)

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

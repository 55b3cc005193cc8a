"""Speed control of the single-column scheme's pump, as an alternative to switching several small pumps.

For each demand case the large pump is tried at a range of speeds, and the speed that takes least energy within the
operating limits is kept. The comparison is only shown in the memorandum; none of the study's results depends on it.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from wellmath.equations import basics, speed_control
from wellmath.equations import two_column_wells as eq
from wellmath.hydraulics import water
from wellmath.hydraulics.pumps import operating_flow
from wellmath.hydraulics.roots import root
from wellmath.limits.evaluation import checks_at
from wellmath.limits.operating import MotorLoad
from wellmath.limits.points import PumpPoint
from wellmath.schema.operation import Demand
from wellmath.schema.pumps import Drive, SpeedControl
from wellmath.studies.two_column_wells.inputs import Scheme, TwoColumnWells
from wellmath.studies.two_column_wells.regimes import Installation, Regime, system_values
from wellmath.studies.two_column_wells.solution import Results
from wellmath.study.outcome import all_pass

DRIVE = SpeedControl()
MIN_SPEED, FULL_SPEED = DRIVE.speeds(50.0)
# These are tried beside the speed that just meets the demand: running faster for fewer hours may cost less.
SPEEDS = np.linspace(MIN_SPEED, FULL_SPEED, 41).tolist()


@dataclass(frozen=True)
class Point:
    """The operating point of this many wells at one share of the rated speed. The flow is that of one pump."""

    wells: int
    speed: float
    flow: float
    head: float
    drawdown: float


@dataclass(frozen=True)
class Slowed:
    """An operating point with the pump's efficiency there, and the energy that a demand case takes, in J."""

    point: Point
    efficiency: float
    energy: float


@dataclass(frozen=True)
class Option:
    """The best point for each demand case under one set of assumptions; None if no speed meets it within the limits.

    `every_well` lets the standby wells work too. `parabola` lets a single efficiency fall away from its flow.
    """

    every_well: bool
    parabola: bool
    loads: dict[str, Slowed | None]

    @property
    def energy(self) -> float | None:
        """The energy of the year, in J, or None if some demand case is not met."""
        met = [slowed.energy for slowed in self.loads.values() if slowed]
        return sum(met) if len(met) == len(self.loads) else None


@dataclass(frozen=True)
class Comparison:
    """The `large` pumps' scheme under speed control, against the scheme of `small` pumps.

    `static_share` is the static head as a share of the large pump's greatest head without a drive.
    """

    large: Scheme
    small: Scheme
    static_share: float
    options: list[Option]


class DrivenPumps:
    """A single-column scheme with all its pumps at one speed, so that the paper's equation (2) gives the head."""

    def __init__(self, site: TwoColumnWells, scheme: Scheme) -> None:
        self.site = site
        self.scheme = scheme
        self.installation = Installation(site, scheme)
        self.curve = self.installation.curve
        self._points: dict[tuple[int, float], Point | None] = {}

    def _head(self, wells: int, flow: float) -> float:
        return float(eq.SYSTEM_HEAD(Q=flow, **system_values(self.site, self.scheme, [1] * wells, flow)))

    def point(self, wells: int, speed: float) -> Point | None:
        """Return the operating point of this many wells at one speed, or None if the pumps cannot lift the water."""
        if (wells, speed) not in self._points:
            point = None
            flow = operating_flow(self.curve.at_speed(speed), lambda flow: self._head(wells, flow))
            if flow:
                drawdown = basics.DRAWDOWN(Q=flow, eta=1.0, q=self.site.capacity_at(flow))
                point = Point(wells, speed, flow, self._head(wells, flow), drawdown)
            self._points[wells, speed] = point
        return self._points[wells, speed]

    def _meeting(self, wells: int, demand: float) -> list[Point]:
        """The points at which this many wells meet the demand."""
        flow = demand / wells
        head = self._head(wells, flow)

        def surplus(speed: float) -> float:
            return float(self.curve.at_speed(speed).head(flow) - head)

        speeds = list(SPEEDS)
        if surplus(MIN_SPEED) < 0 < surplus(FULL_SPEED):
            speeds.append(root(surplus, MIN_SPEED, FULL_SPEED))
        points = (self.point(wells, speed) for speed in speeds)
        return [point for point in points if point and point.flow >= flow * (1 - 1e-7)]

    def _admissible_point(self, point: Point, pump: Drive) -> PumpPoint | None:
        """The pump's operating point, if its power is known there and all the operating limits are kept."""
        installation = self.installation
        installed = replace(installation.pump, drive=pump, curve=self.curve.at_speed(point.speed), speed=point.speed)
        if not installed.power_is_known(point.flow):
            return None
        pump_point = PumpPoint(installed, point.flow, point.head, installation.water_over_pump - point.drawdown)
        checks = checks_at(pump_point)
        checks += installation.well_checks(point.flow, point.drawdown)
        checks += installation.main_checks(point.wells * point.flow)
        return pump_point if all_pass(checks) else None

    def _slowed(self, point: Point, pump: Drive, volume: float, parabola: bool) -> Slowed | None:
        """The energy to pump a volume at this point; None if the point is not admissible."""
        pump_point = self._admissible_point(point, pump)
        if pump_point is None:
            return None
        rated = pump.efficiency_at(point.flow, point.speed)
        if parabola:
            similar = speed_control.SIMILAR_SHARE(phi=point.flow / pump.efficiency_flow, n=point.speed)  # type: ignore[operator]
            rated = speed_control.EFFICIENCY_OFF_BEST(eta_f=rated, chi=similar)
        efficiency = float(basics.SLOWED_EFFICIENCY(eta_r=rated, n=point.speed))
        if efficiency <= 0:
            return None
        hydraulic = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=point.flow, H=point.head)
        # The motor's check again, now with the efficiency that slowing has cost.
        motor = MotorLoad().check(replace(pump_point, stated_shaft_power=hydraulic / efficiency), "")
        if motor and not motor.passed:
            return None
        power = basics.ELECTRIC_POWER(P_w=hydraulic, eta_p=efficiency, eta_m=pump.motor_efficiency * DRIVE.efficiency)
        hours = basics.RUNNING_TIME(W=volume, Q=point.wells * point.flow)
        return Slowed(point, efficiency, basics.ENERGY(P_e=point.wells * power, t=hours))

    def least_energy(self, demand: Demand, today: Regime, every_well: bool, parabola: bool) -> Slowed | None:
        """Return the admissible point that meets a demand case with least energy, or None if there is none.

        `today` is the regime without a drive. `every_well` and `parabola` are as in `Option`.
        """
        pump = self.scheme.pump
        if not pump.efficiency_curve:
            pump = pump.but(efficiency=today.efficiency[0], efficiency_flow=pump.efficiency_flow or today.pump_flow[0])
        counts = range(1, self.scheme.wells + 1) if every_well else [len(today.pumps)]
        candidates = []
        for wells in counts:
            for point in self._meeting(wells, demand.flow):
                candidates.append(self._slowed(point, pump, demand.yearly_volume, parabola))
        return min(filter(None, candidates), key=lambda slowed: slowed.energy, default=None)


def _options(site: TwoColumnWells, large: Scheme, today: dict[str, Regime]) -> list[Option]:
    """Solve the scheme under each set of assumptions that can make a difference to it."""
    pumps = DrivenPumps(site, large)
    has_standby = any(len(regime.pumps) < large.wells for regime in today.values())
    well_choices = (False, True) if has_standby else (False,)
    efficiency_choices = (False,) if large.pump.efficiency_curve else (False, True)
    options = []
    for every_well, parabola in product(well_choices, efficiency_choices):
        loads = {}
        for demand in site.demand:
            loads[demand.name] = pumps.least_energy(demand, today[demand.name], every_well, parabola)
        options.append(Option(every_well, parabola, loads))
    return options


def compare(site: TwoColumnWells, results: Results) -> Comparison | None:
    """Compare speed control of a single-column scheme with the best scheme of several columns.

    The first single-column scheme is given a drive. It is compared with the scheme of several columns that passes its
    checks and takes least energy.

    Parameters
    ----------
    site : TwoColumnWells
        The study's inputs.
    results : Results
        The study's results for those inputs.

    Returns
    -------
    Comparison or None
        The two schemes, and the energy with a drive under each set of assumptions. None if either scheme is lacking.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> case = wellmath.load(shipped.design("two-column-wells"))
    >>> comparison = compare(case.inputs, case.solve().results)
    >>> print(comparison.large.name, "against", comparison.small.name)
    one large pump against four small pumps
    """
    years = results.schemes
    single_column = [scheme for scheme in site.schemes if scheme.columns == 1]
    multi_column = [scheme for scheme in site.schemes if scheme.columns > 1 and years[scheme.name].passes]
    if not single_column or not multi_column:
        return None
    large = single_column[0]
    small = min(multi_column, key=lambda scheme: years[scheme.name].energy)
    today = years[large.name].regimes
    # The load with most head gives a drive most to save.
    head = max(regime.head[0] for regime in today.values())
    return Comparison(large, small, (site.static_depth + site.lift) / head, _options(site, large, today))

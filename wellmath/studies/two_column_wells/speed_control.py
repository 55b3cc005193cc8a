"""The single-column scheme's own pump on a drive, against the small pumps switched. No result depends on it."""

from dataclasses import dataclass

import numpy as np

from wellmath.equations import basics, speed_control
from wellmath.equations import two_column_wells as eq
from wellmath.hydraulics import water
from wellmath.hydraulics.pumps import operating_flow
from wellmath.hydraulics.roots import root
from wellmath.limits import pump_checks
from wellmath.limits.protection import Installed
from wellmath.schema.operation import Demand
from wellmath.schema.pumps import Drive, SpeedControl
from wellmath.studies.two_column_wells.inputs import Scheme, TwoColumnWells
from wellmath.studies.two_column_wells.regimes import Regime, system_values
from wellmath.studies.two_column_wells.solution import Results
from wellmath.study.outcome import all_pass

DRIVE = SpeedControl()
MIN_SPEED, FULL_SPEED = DRIVE.speeds(50.0)
# EvaluatedSettings beside the speed that just meets the demand: running faster for fewer hours may cost less.
SPEEDS = np.linspace(MIN_SPEED, FULL_SPEED, 41).tolist()


@dataclass(frozen=True)
class Point:
    """So many wells at one speed; the flow is that of one pump."""

    wells: int
    speed: float
    flow: float
    head: float
    drawdown: float


@dataclass(frozen=True)
class Slowed:
    point: Point
    efficiency: float
    energy: float


@dataclass(frozen=True)
class Option:
    """`every_well` lets the standby wells work too. `parabola` lets a single efficiency fall away from its flow.
    A load has None if no speed meets it within the limits."""

    every_well: bool
    parabola: bool
    loads: dict[str, Slowed | None]

    @property
    def energy(self) -> float | None:
        met = [one.energy for one in self.loads.values() if one]
        return sum(met) if len(met) == len(self.loads) else None


@dataclass(frozen=True)
class Comparison:
    large: Scheme
    small: Scheme
    static_share: float
    options: list[Option]


class DrivenPumps:
    """One pump to a well, all at one speed, so that the paper's equation (2) gives the head."""

    def __init__(self, site: TwoColumnWells, scheme: Scheme) -> None:
        self.site = site
        self.scheme = scheme
        self.curve = scheme.pump.curve.curve()
        self._points: dict[tuple[int, float], Point | None] = {}

    def _head(self, wells: int, flow: float) -> float:
        return float(eq.SYSTEM_HEAD(Q=flow, **system_values(self.site, self.scheme, [1] * wells, flow)))

    def point(self, wells: int, speed: float) -> Point | None:
        """None if the pump cannot lift the water."""
        if (wells, speed) not in self._points:
            point = None
            if flow := operating_flow(self.curve.at_speed(speed), lambda flow: self._head(wells, flow)):
                drawdown = basics.DRAWDOWN(Q=flow, eta=1.0, q=self.site.capacity_at(flow))
                point = Point(wells, speed, flow, self._head(wells, flow), drawdown)
            self._points[wells, speed] = point
        return self._points[wells, speed]

    def _meeting(self, wells: int, demand: float) -> list[Point]:
        flow = demand / wells
        head = self._head(wells, flow)

        def surplus(speed: float) -> float:
            return float(self.curve.at_speed(speed).head(flow) - head)

        speeds = list(SPEEDS)
        if surplus(MIN_SPEED) < 0 < surplus(FULL_SPEED):
            speeds.append(root(surplus, MIN_SPEED, FULL_SPEED))
        points = (self.point(wells, speed) for speed in speeds)
        return [one for one in points if one and one.flow >= flow * (1 - 1e-7)]

    def _within_limits(self, point: Point, pump: Drive) -> bool:
        site = self.site
        deepest = self.scheme.riser.length - site.static_depth - site.min_submergence
        if point.drawdown > min(deepest, site.max_drawdown or np.inf):
            return False
        curve = self.curve.at_speed(point.speed)
        installed = Installed(pump, curve, point.speed, self.scheme.casing_bore)
        checks = (
            pump_checks.on_curve(curve, point.flow, "m3/h", ""),
            *pump_checks.on_efficiency_curve(pump, point.flow, "", point.speed),
            *installed.checks(point.flow, point.head),
        )
        return bool(installed.power_is_known(point.flow) and all_pass(checks))

    def _slowed(self, point: Point, pump: Drive, volume: float, parabola: bool) -> Slowed | None:
        rated = pump.efficiency_at(point.flow, point.speed)
        if parabola:
            similar = speed_control.SIMILAR_SHARE(phi=point.flow / pump.efficiency_flow, n=point.speed)  # type: ignore[operator]
            rated = speed_control.EFFICIENCY_OFF_BEST(eta_f=rated, chi=similar)
        efficiency = float(basics.SLOWED_EFFICIENCY(eta_r=rated, n=point.speed))
        if efficiency <= 0:
            return None
        hydraulic = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=point.flow, H=point.head)
        # The motor's check again, now with the efficiency that slowing has cost.
        if pump.rated_power and hydraulic / efficiency > pump.rated_power * point.speed:
            return None
        power = basics.ELECTRIC_POWER(P_w=hydraulic, eta_p=efficiency, eta_m=pump.motor_efficiency * DRIVE.efficiency)
        hours = basics.RUNNING_TIME(W=volume, Q=point.wells * point.flow)
        return Slowed(point, efficiency, basics.ENERGY(P_e=point.wells * power, t=hours))

    def least_energy(self, demand: Demand, today: Regime, every_well: bool, parabola: bool) -> Slowed | None:
        pump = self.scheme.pump
        if not pump.efficiency_curve:
            pump = pump.but(efficiency=today.efficiency[0], efficiency_flow=pump.efficiency_flow or today.pump_flow[0])
        counts = range(1, self.scheme.wells + 1) if every_well else [len(today.pumps)]
        points = (one for wells in counts for one in self._meeting(wells, demand.flow))
        found = (
            self._slowed(one, pump, demand.yearly_volume, parabola) for one in points if self._within_limits(one, pump)
        )
        return min(filter(None, found), key=lambda one: one.energy, default=None)


def compare(site: TwoColumnWells, results: Results) -> Comparison | None:
    """The first single-column scheme against the passing scheme of several columns that takes least energy.
    None if the file lacks either."""
    years = results.schemes
    large = next((one for one in site.schemes if one.columns == 1), None)
    rivals = [one for one in site.schemes if one.columns > 1 and years[one.name].passes]
    if large is None or not rivals:
        return None
    today = years[large.name].regimes
    pumps = DrivenPumps(site, large)
    has_standby = any(len(one.pumps) < large.wells for one in today.values())
    options = []
    for every_well in (False, True) if has_standby else (False,):
        for parabola in (False,) if large.pump.efficiency_curve else (False, True):
            loads = {one.name: pumps.least_energy(one, today[one.name], every_well, parabola) for one in site.demand}
            options.append(Option(every_well, parabola, loads))
    # The load with most head gives a drive most to save.
    head = max(one.head[0] for one in today.values())
    small = min(rivals, key=lambda one: years[one.name].energy)
    return Comparison(large, small, (site.static_depth + site.lift) / head, options)

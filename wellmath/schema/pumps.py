"""Pumps in parameter files."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import Annotated, Any, Self

import numpy as np
import pydantic

from wellmath import units
from wellmath.batch import largest, stacked
from wellmath.equations import basics
from wellmath.hydraulics import water
from wellmath.hydraulics.pumps import AnyCurve, PumpCurve, TabulatedCurve
from wellmath.language import sense, tr
from wellmath.schema.model import Model, Problem, entry
from wellmath.schema.values import (
    Bore,
    Count,
    Efficiency,
    Flag,
    FlowUnit,
    Head,
    Measure,
    Money,
    Name,
    PumpFlow,
    Velocity,
    amount,
)

PointFlow = Annotated[float, Measure("m3/h", 0, 20_000, usual=(0, 5000))]
Frequency = Annotated[float, Measure("Hz", 2, 600, usual=(10, 200))]
# From this many points a curve goes through each of them.
MIN_TABULATED = 4
NO_EFFICIENCY = 1e-9
MIN_SPEED = 0.6


def _distinct(flows: Iterable[float]) -> list[float]:
    return [flow for flow, _ in groupby(sorted(flows))]


class Pumped(Model):
    """Remembers whether `head` was written as a pressure, which is another head in another liquid."""

    _by_pressure: bool = False

    @pydantic.model_validator(mode="wrap")
    @classmethod
    def _remember(cls, data: Any, read: Any) -> Self:
        point: Self = read(data)
        if isinstance(data, dict):
            point._by_pressure = units.is_pressure(amount(data["head"], "m")[1])
        return point

    @property
    def by_pressure(self) -> bool:
        return self._by_pressure

    def head_of(self, density: float) -> float:
        head: float = self.head  # type: ignore[attr-defined]
        return head * (water.DENSITY / density) if self._by_pressure else head


class Point(Pumped):
    """A point of a pump's curve."""

    flow: PointFlow = entry("Flow")
    head: Head = entry("Head")


class Duty(Pumped):
    """The one known point of a pump."""

    flow: PumpFlow = entry("Flow")
    head: Annotated[float, Measure("m", 0.1, 3000, pressure_as_head=True)] = entry("Head")


class EfficiencyPoint(Model):
    """A point of a pump's efficiency curve."""

    flow: PointFlow = entry("Flow")
    efficiency: Annotated[float, Measure("%", 0, 100)] = entry("Efficiency")


class Curve(Model):
    """H = c + bQ − aQ² with H in m and Q in `flow_unit`; or catalogue `points`; or one `duty` point as a stand-in.
    The curve goes through every point, unless `fit` asks for a least-squares parabola through scattered readings,
    or `straight` for straight lines between them. With `stages`, the heads given are those of one stage."""

    a: Annotated[float, Measure("", 0, 1e12)] | None = entry("Coefficient a", None)
    b: Annotated[float, Measure("", -1e9, 1e9)] | None = entry("Coefficient b", None)
    c: Annotated[float, Measure("", 0.1, 3000)] | None = entry("Coefficient c", None)
    flow_unit: Annotated[str, FlowUnit()] | None = entry("Unit of Q", None)
    points: list[Point] = entry("Catalogue points", [], max_length=200)
    fit: Flag | None = entry("Fit a parabola to the points", None)
    straight: Flag | None = entry("Join the points by straight lines", None)
    duty: Duty | None = entry("Single known point", None)
    stages: Annotated[int, Count(1, 1000)] = entry("Stages", 1)

    def problems(self) -> Iterator[Problem]:
        by_coefficients = bool(self.given("a", "b", "c", "flow_unit"))
        flows = _distinct(point.flow for point in self.points)
        if by_coefficients + len(self.given("points", "duty")) != 1:
            yield (), tr("give either a, b, c and flow_unit, or points, or duty")
        elif by_coefficients and len(self.given("a", "b", "c", "flow_unit")) < 4:
            yield from self.needs("a", "b", "c", "flow_unit", because=tr("the curve is H = c + bQ − aQ²"))
        elif (self.fit or self.straight) and not self.points:
            yield ("fit" if self.fit else "straight",), tr("goes with points")
        elif self.fit and self.straight:
            yield ("straight",), tr("give fit or straight, not both")
        elif self.points and (len(flows) < 2 or (len(flows) < len(self.points) and not self.fit)):
            yield (
                ("points",),
                tr("needs two or more points, each at a different flow; or fit: yes, for repeated readings"),
            )
        elif (trend := self._parabola(water.DENSITY)).a == 0 and trend.b >= 0:
            yield (), tr("the head must fall as the flow grows")
        elif trend.peak_head > 3000 or trend.flow_at(0.0) > 10:
            yield (), tr("no well pump has such a head or flow; check the unit of flow")

    def _readings(self, density: float) -> tuple[list[float], list[float]]:
        return [point.flow for point in self.points], [self.stages * point.head_of(density) for point in self.points]

    def _parabola(self, density: float) -> PumpCurve:
        if self.points:
            return PumpCurve.through(*self._readings(density))
        if self.duty:
            return PumpCurve.from_duty(self.duty.flow, self.stages * self.duty.head_of(density))
        unit = units.to_si(1.0, self.flow_unit or "")
        a, b, c = (self.stages * (term or 0.0) for term in (self.a, self.b, self.c))
        return PumpCurve(a / unit**2, b / unit, c)

    @property
    def tabulated(self) -> bool:
        return bool(self.straight) or (len(self.points) >= MIN_TABULATED and not self.fit)

    def curve(self, density: float = water.DENSITY) -> AnyCurve:
        """In metres of a liquid of this density."""
        if self.tabulated:
            return TabulatedCurve.through(*self._readings(density), straight=bool(self.straight))
        return self._parabola(density)


class Drive(Model):
    """`rated_power` is the motor's, on its shaft. One `efficiency` holds near `efficiency_flow`, or else near the
    flow at which the pump gives the water most power."""

    efficiency: Efficiency | None = entry("Pump efficiency", None)
    efficiency_curve: list[EfficiencyPoint] = entry("Pump efficiency by flow", [], max_length=200)
    motor_efficiency: Efficiency = entry("Motor efficiency", 1.0)
    efficiency_flow: PumpFlow | None = entry("Flow at which that efficiency holds", None)
    min_flow: PointFlow | None = entry("Least flow allowed", None)
    rated_power: Annotated[float, Measure("kW", 0.01, 10_000)] | None = entry("Rated power of the motor", None)
    motor_diameter: Bore | None = entry("Diameter of the motor", None)
    min_cooling_velocity: Velocity | None = entry("Least velocity past the motor (0.15 m/s unless given)", None)

    def problems(self) -> Iterator[Problem]:
        flows = [point.flow for point in self.efficiency_curve]
        if flows and self.efficiency:
            yield (), tr("give efficiency or efficiency_curve, not both")
        if flows and (len(flows) < 2 or len(_distinct(flows)) < len(flows)):
            yield ("efficiency_curve",), tr("needs two or more points, each at a different flow")
        if flows and largest(*(point.efficiency for point in self.efficiency_curve)) < 0.05:
            yield ("efficiency_curve",), tr("never reaches 5 %; check the unit")
        if self.efficiency_flow is not None:
            yield from self.needs("efficiency", because=tr("efficiency_flow is the flow at which it holds"))

    def casing_problems(self, casing_bore: float | None) -> Iterator[Problem]:
        """For the block that has the `casing_bore`."""
        if casing_bore is not None and self.motor_diameter is not None and self.motor_diameter >= casing_bore:
            yield ("casing_bore",), tr("is no wider than the motor, which would not go in")

    @property
    def relative_speed(self) -> float:
        return 1.0

    @property
    def has_efficiency(self) -> bool:
        return bool(self.efficiency or self.efficiency_curve)

    def efficiency_range(self, speed: float = 1.0) -> tuple[float, float] | None:
        flows = [point.flow * speed for point in self.efficiency_curve]
        return (min(flows), max(flows)) if flows else None

    def efficiency_at(self, flow: Any, speed: float = 1.0) -> Any:
        """Linear between points; similar operating points keep their efficiency at another speed."""
        if not self.efficiency_curve:
            return self.efficiency
        points = sorted(self.efficiency_curve, key=lambda point: point.flow)
        table = stacked([value for point in points for value in (point.flow, point.efficiency)])
        if type(flow) is np.ndarray and table.shape[1] == 1:
            return np.maximum(np.interp(flow / speed, table[::2, 0], table[1::2, 0]), NO_EFFICIENCY)
        found = points[0].efficiency
        for before, after in pairwise(points):
            share = np.clip((flow / speed - before.flow) / (after.flow - before.flow), 0, 1)
            found = found + share * (after.efficiency - before.efficiency)
        # A catalogue's curve starts at 0 %, and an idle pump's power must come out as 0, not 0/0.
        return np.maximum(found, NO_EFFICIENCY)

    @property
    def supply_efficiency(self) -> Any:
        """From wire to shaft."""
        return self.motor_efficiency

    def overall_efficiency(self, flow: Any, speed: Any = 1.0) -> Any:
        """From wire to water."""
        return self.efficiency_at(flow, speed) * self.supply_efficiency

    def electric_power(self, flow: Any, head: Any, speed: float = 1.0) -> Any:
        hydraulic = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=flow, H=head)
        return basics.ELECTRIC_POWER(P_w=hydraulic, eta_p=self.efficiency_at(flow, speed), eta_m=self.supply_efficiency)


class SpeedControl(Model):
    """A frequency converter. The defaults are this workbook's own. `drive: yes` takes them all."""

    min_frequency: Frequency | None = entry("Least frequency (60 % of the curve's unless given)", None)
    max_frequency: Frequency | None = entry("Greatest frequency (the curve's unless given)", None)
    efficiency: Efficiency = entry("Efficiency of the drive", 0.97)

    def speeds(self, rated_frequency: float) -> tuple[float, float]:
        """The least and the greatest, as shares of the rated speed."""
        least = MIN_SPEED if self.min_frequency is None else self.min_frequency / rated_frequency
        return least, 1.0 if self.max_frequency is None else self.max_frequency / rated_frequency


class PumpType(Drive):
    """A pump of the user's own catalogue."""

    name: Name = entry("Pump")
    curve: Curve = entry(sense("in a well field", "Pump curve"))
    price: Money | None = entry("Price", None)

"""Pumps in parameter files."""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np

from wellmath import units
from wellmath.equations import basics
from wellmath.hydraulics import water
from wellmath.hydraulics.pumps import PumpCurve
from wellmath.schema.model import Model, Problem, entry
from wellmath.schema.values import Efficiency, FlowUnit, Head, Measure, PumpFlow

PointFlow = Annotated[float, Measure("m3/h", 0, 5000)]


class Point(Model):
    """A point of a pump's curve."""

    flow: PointFlow = entry("Flow", "Подача", columns="Q, расход")
    head: Head = entry("Head", "Напор", columns="H")


class Duty(Model):
    """The one known point of a pump."""

    flow: PumpFlow = entry("Flow", "Подача", columns="Q")
    head: Annotated[float, Measure("m", 0.1, 3000, pressure_as_head=True)] = entry("Head", "Напор", columns="H")


class EfficiencyPoint(Model):
    """A point of a pump's efficiency curve."""

    flow: PointFlow = entry("Flow", "Подача", columns="Q, расход")
    efficiency: Efficiency = entry("Efficiency", "КПД", columns="eta, η")


class Curve(Model):
    """H = c + bQ − aQ² with H in m and Q in `flow_unit`; or catalogue `points`; or one `duty` point as a stand-in."""

    a: Annotated[float, Measure("", 0, 1e12)] | None = entry("Coefficient a", "Коэффициент a", None)
    b: Annotated[float, Measure("", -1e9, 1e9)] | None = entry("Coefficient b", "Коэффициент b", None)
    c: Annotated[float, Measure("", 0.1, 3000)] | None = entry("Coefficient c", "Коэффициент c", None)
    flow_unit: Annotated[str, FlowUnit()] | None = entry("Unit of Q", "Единица расхода", None)
    points: list[Point] = entry("Catalogue points", "Точки по каталогу", [], max_length=200)
    duty: Duty | None = entry("Single known point", "Единственная известная точка", None)

    def problems(self) -> Iterator[Problem]:
        by_coefficients = bool(self.given("a", "b", "c", "flow_unit"))
        flows = [point.flow for point in self.points]
        if by_coefficients + len(self.given("points", "duty")) != 1:
            yield (), "give either a, b, c and flow_unit, or points, or duty"
        elif by_coefficients and len(self.given("a", "b", "c", "flow_unit")) < 4:
            yield from self.needs("a", "b", "c", "flow_unit", because="the curve is H = c + bQ − aQ²")
        elif self.points and (len(flows) < 2 or len(set(flows)) < len(flows)):
            yield ("points",), "needs two or more points, each at a different flow"
        elif (curve := self.curve()).a == 0 and curve.b >= 0:
            yield (), "the head must fall as the flow grows"
        elif curve.peak_head > 3000 or curve.flow_at(0.0) > 10:
            yield (), "no well pump has such a head or flow; check the unit of flow"

    def curve(self) -> PumpCurve:
        if self.points:
            return PumpCurve.through([point.flow for point in self.points], [point.head for point in self.points])
        if self.duty:
            return PumpCurve.from_duty(self.duty.flow, self.duty.head)
        unit = units.to_si(1.0, self.flow_unit or "")
        return PumpCurve((self.a or 0.0) / unit**2, (self.b or 0.0) / unit, self.c or 0.0)


class Drive(Model):
    efficiency: Efficiency | None = entry("Pump efficiency", "КПД насоса", None, columns="КПД")
    efficiency_curve: list[EfficiencyPoint] = entry(
        "Pump efficiency by flow", "КПД насоса по подаче", [], max_length=200
    )
    motor_efficiency: Efficiency = entry("Motor efficiency", "КПД двигателя", 1.0)

    def problems(self) -> Iterator[Problem]:
        flows = [point.flow for point in self.efficiency_curve]
        if flows and self.efficiency:
            yield (), "give efficiency or efficiency_curve, not both"
        if flows and (len(flows) < 2 or len(set(flows)) < len(flows)):
            yield ("efficiency_curve",), "needs two or more points, each at a different flow"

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
        flows, efficiencies = zip(
            *sorted((point.flow, point.efficiency) for point in self.efficiency_curve), strict=True
        )
        return np.interp(flow / speed, flows, efficiencies)

    def electric_power(self, flow: Any, head: Any, speed: float = 1.0) -> Any:
        hydraulic = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=flow, H=head)
        return basics.ELECTRIC_POWER(P_w=hydraulic, eta_p=self.efficiency_at(flow, speed), eta_m=self.motor_efficiency)

"""The input blocks that describe a pump: its head curve, its efficiency and motor, and a variable-speed drive.

A head curve is given in one of three ways: by the coefficients of the parabola H = c + bQ − aQ², by catalogue points,
or by a single duty point, from which EPANET's assumed curve is made. Two or three points give a parabola. Four or more
are interpolated, unless the file asks for a least-squares parabola. `Curve.curve` turns any of these into a curve of
`hydraulics.pumps`.

Once a block is read its values are in SI: flows in m³/s, heads in m, powers in W and efficiencies as fractions.
"""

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
# A catalogue's curve starts at 0 %, and an idle pump's power must come out as 0, not 0/0.
NO_EFFICIENCY = 1e-9
# The default lower limit of a variable-speed drive, as a fraction of the rated speed.
MIN_SPEED = 0.6
# A curve beyond these, in m and m³/s, was most likely given in the wrong unit.
MAX_PEAK_HEAD = 3000
MAX_RUNOUT_FLOW = 10
_COEFFICIENT_KEYS = ("a", "b", "c", "flow_unit")


def _distinct(flows: Iterable[float]) -> list[float]:
    """Return the flows in ascending order, without repeats."""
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
        """Whether the file gave the head as a pressure, such as "4 bar"."""
        return self._by_pressure

    def head_of(self, density: float) -> float:
        """Return the head in metres of a liquid of this density (kg/m³).

        A head that was given as a pressure is converted. A head that was given as a length holds for any liquid.
        """
        head: float = self.head  # type: ignore[attr-defined]
        if self._by_pressure:
            return head * (water.DENSITY / density)
        return head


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
    or `straight` for straight lines between them. With `stages`, the heads given are those of one stage.
    """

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
        """Yield the first fault in how the curve is given or, if there is none, in its shape."""
        coefficients = self.given(*_COEFFICIENT_KEYS)
        ways_given = len(self.given("points", "duty"))
        if coefficients:
            ways_given += 1
        flows = _distinct(point.flow for point in self.points)
        repeats_a_flow = len(flows) < len(self.points)

        if ways_given != 1:
            yield (), tr("give either a, b, c and flow_unit, or points, or duty")
        elif coefficients and len(coefficients) < len(_COEFFICIENT_KEYS):
            yield from self.needs(*_COEFFICIENT_KEYS, because=tr("the curve is H = c + bQ − aQ²"))
        elif (self.fit or self.straight) and not self.points:
            yield ("fit" if self.fit else "straight",), tr("goes with points")
        elif self.fit and self.straight:
            yield ("straight",), tr("give fit or straight, not both")
        elif self.points and (len(flows) < 2 or (repeats_a_flow and not self.fit)):
            yield (
                ("points",),
                tr("needs two or more points, each at a different flow; or fit: yes, for repeated readings"),
            )
        else:
            yield from self._shape_problems()

    def _shape_problems(self) -> Iterator[Problem]:
        """Check the curve's trend, for which a tabulated curve too is represented by its parabola."""
        trend = self._parabola(water.DENSITY)
        if trend.a == 0 and trend.b >= 0:
            yield (), tr("the head must fall as the flow grows")
        elif trend.peak_head > MAX_PEAK_HEAD or trend.flow_at(0.0) > MAX_RUNOUT_FLOW:
            yield (), tr("no well pump has such a head or flow; check the unit of flow")

    def _flows_and_heads(self, density: float) -> tuple[list[float], list[float]]:
        """Return the flows of the catalogue points, and the heads of all the stages together at those flows."""
        flows = [point.flow for point in self.points]
        heads = [self.stages * point.head_of(density) for point in self.points]
        return flows, heads

    def _parabola(self, density: float) -> PumpCurve:
        """Return H = c + bQ − aQ² for all the stages together, with Q in m³/s."""
        if self.points:
            flows, heads = self._flows_and_heads(density)
            return PumpCurve.through(flows, heads)
        if self.duty:
            return PumpCurve.from_duty(self.duty.flow, self.stages * self.duty.head_of(density))
        unit_flow = units.to_si(1.0, self.flow_unit or "")
        a = self.stages * (self.a or 0.0)
        b = self.stages * (self.b or 0.0)
        c = self.stages * (self.c or 0.0)
        return PumpCurve(a / unit_flow**2, b / unit_flow, c)

    @property
    def tabulated(self) -> bool:
        """Whether the curve is interpolated between its points, rather than being one parabola."""
        return bool(self.straight) or (len(self.points) >= MIN_TABULATED and not self.fit)

    def curve(self, density: float = water.DENSITY) -> AnyCurve:
        """Return the head curve of the whole pump at its rated speed.

        Parameters
        ----------
        density : float
            Density of the pumped liquid, kg/m³. It matters only for heads that were given as pressures.

        Returns
        -------
        PumpCurve or TabulatedCurve
            The head, in metres of that liquid, as a function of the flow in m³/s.

        Examples
        --------
        The curve that is assumed from one duty point has a shut-off head of 4/3 of the duty head.

        >>> block = Curve.model_validate({"duty": {"flow": "36 m3/h", "head": "60 m"}})
        >>> float(block.curve().head(0.0))
        80.0
        """
        if self.tabulated:
            flows, heads = self._flows_and_heads(density)
            return TabulatedCurve.through(flows, heads, straight=bool(self.straight))
        return self._parabola(density)


class Drive(Model):
    """`rated_power` is the motor's, on its shaft. One `efficiency` holds near `efficiency_flow`, or else near the
    flow at which the pump gives the water most power.
    """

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
        """Yield a problem if the motor does not fit into a casing of this bore (m), for the well to report."""
        if casing_bore is not None and self.motor_diameter is not None and self.motor_diameter >= casing_bore:
            yield ("casing_bore",), tr("is no wider than the motor, which would not go in")

    @property
    def relative_speed(self) -> float:
        """The speed as a fraction of the rated speed, which is 1 unless a subclass sets the speed."""
        return 1.0

    @property
    def has_efficiency(self) -> bool:
        """Whether the pump's efficiency is known, as one value or as a curve."""
        return bool(self.efficiency or self.efficiency_curve)

    def efficiency_range(self, speed: float = 1.0) -> tuple[float, float] | None:
        """Return the lowest and highest flow (m³/s) of the efficiency curve at a relative speed, if there is one."""
        if not self.efficiency_curve:
            return None
        flows = [point.flow * speed for point in self.efficiency_curve]
        return min(flows), max(flows)

    def efficiency_at(self, flow: Any, speed: float = 1.0) -> Any:
        """Return the efficiency of the pump alone, without its motor.

        The efficiency curve is interpolated linearly, and keeps its end values beyond its ends. By the affinity laws,
        the efficiency at another speed is that of the rated speed at the flow `flow / speed`.

        Parameters
        ----------
        flow : float or array
            Flow through the pump, m³/s.
        speed : float
            Speed as a fraction of the rated speed.

        Returns
        -------
        float, array or None
            The efficiency as a fraction. Without a curve it is the single `efficiency`, or None if that is not given.

        Examples
        --------
        >>> points = [{"flow": "10 L/s", "efficiency": "60 %"}, {"flow": "20 L/s", "efficiency": "70 %"}]
        >>> round(float(Drive.model_validate({"efficiency_curve": points}).efficiency_at(0.015)), 3)
        0.65
        """
        if not self.efficiency_curve:
            return self.efficiency
        points = sorted(self.efficiency_curve, key=lambda point: point.flow)
        values: list[float] = []
        for point in points:
            values += (point.flow, point.efficiency)
        table = stacked(values)  # flows and efficiencies in alternate rows, with a column for each scenario
        if type(flow) is np.ndarray and table.shape[1] == 1:
            return np.maximum(np.interp(flow / speed, table[::2, 0], table[1::2, 0]), NO_EFFICIENCY)

        # The points may differ between the scenarios of a batch, which np.interp does not allow.
        efficiency = points[0].efficiency
        for before, after in pairwise(points):
            share = np.clip((flow / speed - before.flow) / (after.flow - before.flow), 0, 1)
            efficiency = efficiency + share * (after.efficiency - before.efficiency)
        return np.maximum(efficiency, NO_EFFICIENCY)

    @property
    def supply_efficiency(self) -> Any:
        """The efficiency from the electric supply to the pump's shaft, as a fraction."""
        return self.motor_efficiency

    def overall_efficiency(self, flow: Any, speed: Any = 1.0) -> Any:
        """Return the wire-to-water efficiency, as a fraction, at a flow (m³/s) and a relative speed."""
        return self.efficiency_at(flow, speed) * self.supply_efficiency

    def electric_power(self, flow: Any, head: Any, speed: float = 1.0) -> Any:
        """Return the electric power that the pump draws while it pumps water.

        Parameters
        ----------
        flow : float or array
            Flow through the pump, m³/s.
        head : float or array
            Head that the pump develops at that flow, m.
        speed : float
            Speed as a fraction of the rated speed.

        Returns
        -------
        float or array
            The hydraulic power divided by the wire-to-water efficiency, W.
        """
        hydraulic = basics.HYDRAULIC_POWER(rho=water.DENSITY, Q=flow, H=head)
        return basics.ELECTRIC_POWER(P_w=hydraulic, eta_p=self.efficiency_at(flow, speed), eta_m=self.supply_efficiency)


class SpeedControl(Model):
    """A frequency converter. The defaults are this workbook's own. `drive: yes` takes them all."""

    min_frequency: Frequency | None = entry("Least frequency (60 % of the curve's unless given)", None)
    max_frequency: Frequency | None = entry("Greatest frequency (the curve's unless given)", None)
    efficiency: Efficiency = entry("Efficiency of the drive", 0.97)

    def speeds(self, rated_frequency: float) -> tuple[float, float]:
        """Return the minimum and the maximum speed, as fractions of the speed at `rated_frequency` (Hz)."""
        min_speed = MIN_SPEED
        if self.min_frequency is not None:
            min_speed = self.min_frequency / rated_frequency
        max_speed = 1.0
        if self.max_frequency is not None:
            max_speed = self.max_frequency / rated_frequency
        return min_speed, max_speed


class PumpType(Drive):
    """A pump of the user's own catalogue."""

    name: Name = entry("Pump")
    curve: Curve = entry(sense("in a well field", "Pump curve"))
    price: Money | None = entry("Price", None)

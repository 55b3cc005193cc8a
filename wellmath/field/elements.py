"""The parts of a well field in a parameter file: outlets, draw-offs, pumps, wells, mains, nodes and limits."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any

import numpy as np
import pydantic

from wellmath import units
from wellmath.equations import basics
from wellmath.language import sense, tr
from wellmath.schema import numerals
from wellmath.schema.catalogue import OfAType
from wellmath.schema.model import Model, Problem, ProblemsFound, entry
from wellmath.schema.pipes import Pipe
from wellmath.schema.productivity import Productivity
from wellmath.schema.pumps import NO_EFFICIENCY, Frequency, SpeedControl
from wellmath.schema.values import (
    Bore,
    Coordinate,
    Depth,
    Elevation,
    Flag,
    Height,
    Measure,
    Money,
    Name,
    PumpFlow,
    Resistance,
    Velocity,
    amount,
)

Interference = Annotated[float, Measure("", 0.01, 1, usual=(0.05, 1))]


class Outlet(Model):
    """A tank or a main that takes water at `head` + `resistance` × flow², and may feed it back.
    In place of `head`, give a gauge's `pressure` and its `elevation`.
    """

    node: Name = entry("Node")
    head: Elevation | None = entry("Head at zero flow", None)
    pressure: Annotated[float, Measure("m", 0, 3000, pressure_as_head=True)] | None = entry("Pressure", None)
    elevation: Elevation | None = entry("Elevation", None)
    resistance: Resistance = entry("Resistance", 0.0)

    @pydantic.model_validator(mode="before")
    @classmethod
    def _head_is_no_pressure(cls, data: Any) -> Any:
        """Refuse a `head` in a unit of pressure, which is a gauge's reading and not an elevation."""
        is_pressure = False
        with suppress(ValueError, AttributeError):  # the key's own reading reports it
            _, unit = amount(data.get("head"), "m")
            is_pressure = units.same_kind(unit, "Pa")
        if is_pressure:
            words = tr("is an elevation; for a gauge or a pressure tank, give the outlet's pressure and elevation")
            raise ProblemsFound([(("head",), words)])
        return data

    def problems(self) -> Iterator[Problem]:
        if self.head is None and not self.given("pressure", "elevation"):
            yield from self.needs("head", because=tr("give head, or pressure and elevation"))
        elif self.head is None:
            yield from self.needs("pressure", "elevation", because=tr("give head, or pressure and elevation"))
        elif self.given("pressure", "elevation"):
            yield ("head",), tr("give head, or pressure and elevation")

    @property
    def level(self) -> float:
        """The outlet's head at zero flow, as an elevation, m."""
        if self.head is not None:
            return self.head
        return self.elevation + self.pressure  # type: ignore[operator]


class DrawOff(Model):
    """A consumer on the mains, who takes this flow at any pressure. A negative flow comes in."""

    node: Name = entry("Node")
    flow: Annotated[float, Measure("m3/h", -1e5, 1e5)] = entry(sense("in a pipe", "Flow"))


class WellPump(OfAType):
    """A pump with its check valve. Without `depth`, it hangs on the full length of its riser.
    With a `type`, it takes the keys of that one of the `pump_types`, but for those that it gives itself.
    A `speed` in Hz is the `frequency`. With a `drive`, that is today's, and the best one is chosen at each load.
    """

    riser: Pipe | None = entry("Riser", None)
    depth: Height | None = entry("Depth of the pump", None)
    speed: Annotated[float, Measure("%", 5, 200, usual=(20, 150))] = entry("Speed", 1.0)
    frequency: Frequency | None = entry("Frequency", None)
    rated_frequency: Frequency | None = entry("Frequency of the curve (50 Hz unless given)", None)
    drive: SpeedControl | None = entry("Drive", None)
    running: Flag = entry("Running", True)
    available: Flag = entry("May be switched on", True)

    @pydantic.field_validator("drive", mode="before")
    @classmethod
    def _yes_or_no(cls, given: Any) -> Any:
        """Read `drive: yes` as a drive with the default keys, and `drive: no` as no drive."""
        if not isinstance(given, bool | str):
            return given
        has_drive = pydantic.TypeAdapter(Flag).validate_python(given)
        return {} if has_drive else None

    @pydantic.model_validator(mode="before")
    @classmethod
    def _speed_in_hertz(cls, data: Any) -> Any:
        """Read a `speed` that is given in Hz as the `frequency`."""
        if not isinstance(data, dict) or data.get("frequency") is not None:
            return data
        speed = data.get("speed")
        if not isinstance(speed, str):
            return data
        unit = numerals.split(speed)[1]
        if unit.lower() not in ("hz", units.label("Hz", "ru").lower()):
            return data
        other_keys = {key: value for key, value in data.items() if key != "speed"}
        return other_keys | {"frequency": speed}

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.running and not self.available:
            yield ("available",), tr("a pump that is not available needs running: false")
        if self.frequency is not None and "speed" in self.model_fields_set:
            yield ("frequency",), tr("give speed or frequency, not both")
        elif not 0.05 <= self.relative_speed <= 2:
            yield ("frequency",), tr("is not from 5 to 200 % of the curve's frequency")
        slowest, fastest = self.speed_range
        if self.drive and not 0.05 <= slowest <= fastest <= 2:
            cause = tr("needs min_frequency no higher than max_frequency, both from 5 to 200 % of the curve's")
            yield ("drive",), cause

    @property
    def curve_frequency(self) -> float:
        """The supply frequency at which the pump's curve holds, Hz."""
        return 50.0 if self.rated_frequency is None else self.rated_frequency

    @property
    def relative_speed(self) -> float:
        """The pump's speed as a fraction of the speed of its curve."""
        if self.frequency is None:
            return self.speed
        return self.frequency / self.curve_frequency

    @property
    def speed_range(self) -> tuple[float, float]:
        """The lowest and the highest relative speed. Without a drive, both are the given speed."""
        if self.drive:
            return self.drive.speeds(self.curve_frequency)
        return self.relative_speed, self.relative_speed

    @property
    def supply_efficiency(self) -> Any:
        """The efficiency from the electric supply to the shaft: the motor's, times the drive's if there is one."""
        if self.drive:
            return self.motor_efficiency * self.drive.efficiency
        return self.motor_efficiency

    def efficiency_at(self, flow: Any, speed: float = 1.0) -> Any:
        """Return the pump's efficiency at a flow (m³/s) and a relative speed, or None if the file gives none.

        With a drive, the efficiency is reduced below the rated speed.
        """
        efficiency = super().efficiency_at(flow, speed)
        if not self.drive or efficiency is None:
            return efficiency
        return np.maximum(basics.SLOWED_EFFICIENCY(eta_r=efficiency, n=np.minimum(speed, 1.0)), NO_EFFICIENCY)


class Placed(Model):
    x: Coordinate | None = entry("Coordinate x", None)
    y: Coordinate | None = entry("Coordinate y", None)

    def problems(self) -> Iterator[Problem]:
        if self.given("x", "y"):
            yield from self.needs("x", "y", because=tr("a position has two coordinates"))


class _Sited(Placed):
    name: Name = entry("Well")
    node: Name = entry("Node")
    wellhead: Elevation | None = entry("Wellhead elevation", None)
    static_depth: Depth | None = entry("Static depth", None)
    static_level: Elevation | None = entry("Static level", None)


class Well(Productivity, _Sited):
    """Drawdown is Q / (`interference` × `specific_capacity`) + `well_loss` × Q²; with `fixed_level`, only the second
    term. With `well_loss_exponent`, that term holds at `well_loss_flow` and goes as this power of the flow.
    `static_level` is an elevation, in place of `static_depth`. With `pumps: []` the well flows by itself.
    """

    fixed_level: Flag | None = entry("The level does not fall on pumping", None)
    test_flow: PumpFlow | None = entry("Flow at which the specific capacity was measured", None)
    tested_for: Annotated[float, Measure("h", 0.01, 1e6, usual=(0.1, 1e5))] | None = entry("Length of the test", None)
    radius: Annotated[float, Measure("m", 0.01, 20)] | None = entry("Radius of the well", None)
    interference: Interference = entry("Interference η", 1.0)
    max_drawdown: Height | None = entry("Drawdown allowed", None)
    max_flow: PumpFlow | None = entry("Throttled to", None)
    casing_bore: Bore | None = entry("Bore of the casing", None)
    line: Pipe | None = entry("Line to the node", None)
    pumps: list[WellPump] = entry("Pumps", max_length=8)

    def problems(self) -> Iterator[Problem]:
        yield from Placed.problems(self)
        for pump in self.pumps:
            yield from pump.casing_problems(self.casing_bore)
        if not self.fixed_level:
            yield from Productivity.problems(self)
        elif self.given("specific_capacity", "step_test") or not self.pumps:
            yield ("fixed_level",), tr("is for a pumped well with no specific_capacity or step_test")
        else:
            yield from self.exponent_problems()
        if self.static_level is None:
            yield from self.needs("wellhead", "static_depth", because=tr("give both, or static_level as an elevation"))
        elif self.static_depth is not None:
            yield ("static_level",), tr("give static_depth or static_level, not both")

    @property
    def level(self) -> float:
        """The elevation of the static level, m."""
        if self.static_level is not None:
            return self.static_level
        return self.wellhead - self.static_depth  # type: ignore[operator]

    @property
    def depth_to_water(self) -> float | None:
        """The depth of the static level below the wellhead, m, or None if the wellhead is not given."""
        if self.static_level is None or self.wellhead is None:
            return self.static_depth
        return self.wellhead - self.static_level

    @property
    def pump_names(self) -> list[str]:
        """The pumps' names in the results: the well's own name for a single pump, and otherwise "well/pump"."""
        if len(self.pumps) == 1:
            return [self.name]
        return [f"{self.name}/{pump.name or number}" for number, pump in enumerate(self.pumps, start=1)]

    @property
    def runs(self) -> bool:
        """Whether the well has a running pump, or has no pumps and so flows by itself."""
        return not self.pumps or any(pump.running for pump in self.pumps)


class Main(Pipe):
    """A pipe of the collecting network. Flow is positive from `from` to `to`, the way that a check valve opens."""

    name: Name = entry(sense("of a network", "Pipe"))
    start: Name = entry("From", alias="from")
    end: Name = entry("To", alias="to")
    closed: Flag = entry("Closed", False)
    check_valve: Flag | None = entry("Check valve", None)
    price: Money | None = entry("Price per metre", None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.start == self.end:
            yield ("to",), tr("the pipe starts and ends at '{end}'", end=self.end)


class Node(Placed):
    """Optional. If nodes are listed, a pipe may use no others; if all have x and y, the map is to scale."""

    name: Name = entry("Node")
    elevation: Elevation | None = entry("Elevation", None)


class Limits(Model):
    """The defaults are this workbook's own, not those of a standard."""

    max_velocity: Velocity = entry("Greatest velocity", 3.0)
    min_submergence: Height = entry("Least submergence of a pump", 1.0)

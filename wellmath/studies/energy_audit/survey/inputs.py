"""The keys of an audit that starts from an operator's readings."""

from collections.abc import Iterator
from typing import Annotated

from wellmath.language import sense, tr
from wellmath.schema.model import Model, Problem, entry
from wellmath.schema.pipes import Section
from wellmath.schema.pumps import Frequency, SpeedControl
from wellmath.schema.values import (
    Choice,
    Count,
    Date,
    Depth,
    Elevation,
    Flag,
    Flow,
    Hours,
    Measure,
    Money,
    Name,
    Note,
    PumpFlow,
    SpecificCapacity,
)
from wellmath.text import Text

Pressure = Annotated[float, Measure("m", -10, 3000, pressure_as_head=True)]
Share = Annotated[float, Measure("%", 0, 50)]
REPAIRS = Choice(
    {
        "regeneration": Text("regeneration"),
        "pump": Text("new pump"),
        "riser": Text("new riser"),
        "valve": Text("opening the valve"),
        "line": Text("cleaning the line"),
        "cleaning": Text("cleaning a main"),
        "replacement": Text("replacing a main"),
        "schedule": Text("running other pumps"),
        "resize": Text("pump of another size"),
        "drive": Text("frequency drive"),
    }
)
# The measures that apply to a main. The others apply to a well.
OF_MAINS = ("cleaning", "replacement")


class Reading(Model):
    """One well while it pumps; a flow of 0 says that it stood idle. Depths count from the wellhead, and `pressure` is
    read there, on the pump's side of the valve. Give the power as `power`, as `energy` over `hours`, or as `current`,
    `voltage` and `power_factor`. A `test` is a reading with the valve set otherwise than in service. Without a
    `flow`, that is estimated from the rest.
    """

    well: Name = entry("Well")
    pump: Note = entry("Pump", "")
    date: Date | None = entry("Date", None)
    flow: Annotated[float, Measure("m3/h", 0, 20_000, usual=(0, 5000))] | None = entry(sense("of a well", "Flow"), None)
    frequency: Frequency | None = entry("Frequency", None)
    static_depth: Depth | None = entry("Static depth", None)
    dynamic_depth: Depth | None = entry("Pumping depth", None)
    pressure: Pressure | None = entry("Pressure at the wellhead", None)
    line_pressure: Pressure | None = entry("Pressure after the valve", None)
    power: Annotated[float, Measure("kW", 0, 10_000)] | None = entry("Power", None)
    energy: Annotated[float, Measure("kWh", 0, 1e9)] | None = entry("Energy on the meter", None)
    hours: Hours | None = entry("Hours for that energy", None)
    current: Annotated[float, Measure("A", 0, 5000)] | None = entry("Current", None)
    voltage: Annotated[float, Measure("V", 50, 15_000)] | None = entry("Voltage", None)
    power_factor: Annotated[float, Measure("", 0.1, 1)] | None = entry("Power factor", None)
    phases: Annotated[int, Count(1, 3)] = entry("Phases", 3)
    test: Flag = entry("A test made outside normal running", False)

    FORM = ("well", "pump", "date")
    QUIET = ("phases", "test")

    @property
    def pumping(self) -> bool:
        """Whether the well pumped: its flow is positive or, with no flow given, more than a static level was read."""
        if self.flow is None:
            return bool(self.given("dynamic_depth", "pressure", "line_pressure", "power", "energy", "current"))
        return self.flow > 0

    def problems(self) -> Iterator[Problem]:
        if len(self.given("power", "energy", "current")) > 1:
            yield from self.one_of("power", "energy", "current")
        if self.given("energy"):
            yield from self.needs("hours", because=tr("the power is the energy over its hours"))
        if self.given("current"):
            yield from self.needs("voltage", "power_factor", because=tr("they turn a current into a power"))
        if self.phases == 2:
            yield ("phases",), tr("must be 1 or 3")


class NodeGauge(Model):
    """A gauge on the mains, read while the wells ran as in their readings. Without `elevation` it has its node's."""

    node: Name = entry("Node")
    date: Date | None = entry("Date", None)
    pressure: Pressure = entry("Pressure")
    elevation: Elevation | None = entry("Elevation", None)

    FORM = ("node", "date", "elevation")


class Meter(Model):
    """A station's meter: all that passes this node, read while the wells ran as in their readings of that day."""

    node: Name = entry("Node")
    date: Date | None = entry("Date", None)
    flow: Flow = entry(sense("in a pipe", "Flow"))

    FORM = ("node", "date")


class CapacityTest(Model):
    """An earlier test of a well: its `flow` over its drawdown. `regenerated` marks the first one after a
    regeneration.
    """

    well: Name = entry("Well")
    date: Date = entry("Date")
    specific_capacity: SpecificCapacity = entry("Specific capacity")
    flow: PumpFlow | None = entry(sense("of a well", "Flow"), None)
    regenerated: Flag = entry("First after a regeneration", False)

    QUIET = ("regenerated",)


class Accuracy(Model):
    """Each is two standard deviations. The defaults are this workbook's own, not those of a standard or a maker."""

    flow: Share = entry(sense("accuracy of", "Flow"), 0.03)
    level: Annotated[float, Measure("m", 0, 20)] = entry("Water level", 0.1)
    pressure: Annotated[float, Measure("m", 0, 50, pressure_as_head=True)] = entry("Pressure", 1.0)
    elevation: Annotated[float, Measure("m", 0, 20)] = entry("Elevation", 0.2)
    power: Share = entry("Power", 0.03)
    current: Share = entry("Power found from the current", 0.08)
    capacity: Share = entry("Specific capacity as built", 0.05)
    catalogue: Share = entry("A new pump against its curves", 0.03)
    friction: Share = entry("Calculated loss in a pipe", 0.1)


class Repair(Model):
    """The price of a measure: for the well or main that it names, or else for any. `capacity_after` is the flow over
    the drawdown that a regeneration is expected to give at the flow that was read, and `pipe` the bore and material
    that replace a main. The cost of a `resize` is added to the type's price, and is the whole if that has none.
    """

    measure: Annotated[str, REPAIRS] = entry("Measure")
    name: Note = entry("Well or main", "")
    cost: Money | None = entry("Cost", None)
    capacity_after: SpecificCapacity | None = entry("Specific capacity after", None)
    pipe: Section | None = entry("New pipe", None)
    drive: SpeedControl | None = entry("Drive", None)

    FORM = ("measure",)

    def problems(self) -> Iterator[Problem]:
        for key, measure in (("capacity_after", "regeneration"), ("pipe", "replacement")):
            if self.given(key) and not (self.name and self.measure == measure):
                yield (key,), tr("goes with a name and measure: {measure}", measure=measure)
        if self.drive and self.measure != "drive":
            yield ("drive",), tr("goes with measure: drive")
        if self.measure == "schedule" and self.cost:
            yield ("cost",), tr("running other pumps is taken to be free; to forbid it, say keep_running: yes")

"""The keys of a pumping test."""

from collections.abc import Iterator
from typing import Annotated

from wellmath.aquifer_tests import clock, readings
from wellmath.aquifer_tests.models import AQUIFER_MODELS
from wellmath.study import Choice, Date, Inputs, Measure, Model, Problem, Row, Time, entry, tr

YEAR = 365.25 * clock.DAY


def _model_choice() -> Choice:
    labels = {}
    synonyms = {}
    for name, model in AQUIFER_MODELS.items():
        labels[name] = model.label
        for synonym in model.synonyms:
            synonyms[synonym] = name
    return Choice(labels, synonyms)


ModelName = Annotated[str, _model_choice()]
Distance = Annotated[float, Measure("m", 0, 50_000)]
Change = Annotated[float, Measure("m", -100, 999)]
Level = Annotated[float, Measure("m", -500, 6000)]


class _Timed(Row):
    date: Date | None = entry("Date", None)
    time: Time = entry("Time")


class Rate(_Timed):
    """The flow from this time on; 0 when the pump stops."""

    flow: Annotated[float, Measure("m3/h", 0, 20_000)] = entry("Flow")


class Observation(_Timed):
    """One of `drawdown`, `level`, `head` and `rise`. With no `distance` it is read in the pumped well."""

    distance: Distance | None = entry("Distance from the pumped well", None)
    drawdown: Change | None = entry("Drawdown", None)
    level: Level | None = entry("Depth to water", None)
    static_depth: Level | None = entry("Static depth", None)
    head: Annotated[float, Measure("m", -500, 9000, pressure_as_head=True)] | None = entry(
        "Height of the water over the sensor", None
    )
    rise: Change | None = entry("Rise since the stop", None)


class Piezometer(Model):
    """An observation well with a table of its own, such as its logger's file."""

    distance: Distance = entry("Distance from the pumped well")
    static_depth: Level | None = entry("Static depth", None)
    observations: list[Observation] = entry("Readings of the level", min_length=1, max_length=200_000)


class PumpingTest(Inputs):
    """`start` is what the clock showed at time 0, where only some times are clock times."""

    rates: list[Rate] = entry("Pumping rates", min_length=1, max_length=200)
    observations: list[Observation] = entry("Readings of the level", [], max_length=200_000)
    piezometers: list[Piezometer] = entry("Piezometers", [], max_length=50)
    start: Time | None = entry("Clock time of the start", None)
    static_depth: Level | None = entry("Static depth", None)
    model: ModelName | None = entry("Model of the aquifer", None)
    storativity: Annotated[float, Measure("", 1e-8, 0.5)] | None = entry("Storativity, if known", None)
    skip_first: Annotated[float, Measure("min", 0, 1e5)] | None = entry("Time left out after each change of rate", None)
    radius: Annotated[float, Measure("m", 0.01, 10, usual=(0.02, 3))] | None = entry("Radius of the well", None)
    saturated_thickness: Annotated[float, Measure("m", 0.1, 3000)] | None = entry(
        "Saturated thickness of a water-table aquifer", None
    )
    design_life: Annotated[float, Measure("yr", 0.001, 200)] = entry("Design life", 25 * YEAR)
    max_drawdown: Annotated[float, Measure("m", 0.01, 999)] | None = entry("Drawdown allowed", None)
    flow: Annotated[float, Measure("m3/h", 0.001, 20_000)] | None = entry("Design flow", None)

    def problems(self) -> Iterator[Problem]:
        """Yield the path and the cause of each fault in the inputs, including rows that cannot be read as a test."""
        yield from super().problems()
        if not (self.observations or self.piezometers):
            yield ("observations",), tr("missing")
            return
        try:
            readings.record_of(self)
        except clock.UnreadableRecord as error:
            yield error.problem

"""The keys of a two-column-wells file."""

from collections.abc import Iterator
from typing import Annotated

from wellmath.language import sense, tr
from wellmath.schema.common import Inputs
from wellmath.schema.model import Model, Problem, entry, repeated
from wellmath.schema.operation import Demand, Economics
from wellmath.schema.pipes import Segment
from wellmath.schema.productivity import Productivity
from wellmath.schema.pumps import Curve, Drive
from wellmath.schema.searches import MAX_PUMPS
from wellmath.schema.spelling import suggestion
from wellmath.schema.values import Bore, Count, Depth, Efficiency, Height, Money, Name, Note, Resistance


class ColumnPump(Drive):
    """The pump in every column of a scheme."""

    name: Note = entry("Pump", "")
    curve: Curve = entry("Pump curve")


class Operation(Model):
    """How a scheme meets one load. `efficiency` is for a pump whose efficiency is known only load by load."""

    demand: Name = entry("Load")
    pumps: list[Annotated[int, Count(0, 8)]] = entry("Pumps running in each well", min_length=1)
    efficiency: Efficiency | None = entry("Pump efficiency", None)


class Scheme(Model):
    """Equal wells with equal pumps, each hung on the full length of its riser.

    Without `operation`, each load gets the pumps that need least energy.
    """

    name: Name = entry("Scheme")
    wells: Annotated[int, Count(1, 100)] = entry(sense("how many", "Wells"))
    columns: Annotated[int, Count(1, 8)] = entry("Columns in a well")
    pump: ColumnPump = entry("Pump")
    riser: Segment = entry("Riser")
    line: Segment = entry("Line to the main")
    main: Segment = entry("Main")
    casing_bore: Bore | None = entry("Bore of the casing", None)
    capital: Money | None = entry("Capital cost", None)
    operation: list[Operation] = entry("Operation", [])

    def problems(self) -> Iterator[Problem]:
        """Yield what is wrong with the scheme's size, its pump or its operation."""
        yield from repeated("operation", (step.demand for step in self.operation), by="demand")
        yield from self.pump.casing_problems(self.casing_bore)
        if self.wells * self.columns > MAX_PUMPS:
            yield ("wells",), tr("a scheme has at most {limit} pumps", limit=MAX_PUMPS)
        if not self.operation and not self.pump.has_efficiency:
            yield ("pump", "efficiency"), tr("missing; give efficiency or efficiency_curve")
        yield from self._operation_problems()

    def _operation_problems(self) -> Iterator[Problem]:
        for index, step in enumerate(self.operation):
            if len(step.pumps) > self.wells or max(step.pumps) > self.columns or not any(step.pumps):
                cause = tr(
                    "must run at least one pump, in at most {wells} wells of {columns} columns",
                    wells=self.wells,
                    columns=self.columns,
                )
                yield ("operation", index, "pumps"), cause
            if self.pump.has_efficiency == bool(step.efficiency):
                yield ("operation", index, "efficiency"), tr("give the efficiency either here or with the pump")


class TwoColumnWells(Productivity, Inputs):
    """One site and one year's demand, met by several schemes. The first scheme is the one compared against."""

    static_depth: Depth = entry("Depth of the static level")
    lift: Height = entry("Height of the filter above the wellhead")
    filter_resistance: Resistance = entry("Resistance of the filter")
    max_drawdown: Height | None = entry("Greatest drawdown allowed", None)
    min_submergence: Height = entry("Least submergence of a pump", 1.0)
    economics: Economics | None = entry("Prices", None)
    demand: list[Demand] = entry("Demand", min_length=1, max_length=100)
    schemes: list[Scheme] = entry("Schemes", min_length=1, max_length=20)

    @property
    def depth_to_water(self) -> float:
        """The depth of the static level below the wellhead, in m."""
        return self.static_depth

    def problems(self) -> Iterator[Problem]:
        """Yield what is wrong with the site, repeated names, and operations that do not match the demand cases."""
        yield from Inputs.problems(self)
        yield from Productivity.problems(self)
        loads = [demand.name for demand in self.demand]
        yield from repeated("demand", loads)
        yield from repeated("schemes", (scheme.name for scheme in self.schemes))
        for index, scheme in enumerate(self.schemes):
            covered = [step.demand for step in scheme.operation]
            for place, name in enumerate(covered):
                if name not in loads:
                    yield (
                        ("schemes", index, "operation", place, "demand"),
                        tr("unknown load '{name}'{hint}", name=name, hint=suggestion(name, loads)),
                    )
            left_out = [name for name in loads if name not in covered]
            if covered and left_out:
                yield ("schemes", index, "operation"), tr("says nothing of the load '{left_out}'", left_out=left_out[0])

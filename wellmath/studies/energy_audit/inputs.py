"""The keys of an energy-audit file."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

import pydantic

from wellmath import units
from wellmath.field import typed_pumps
from wellmath.field.inputs import WellField
from wellmath.language import sense, tr
from wellmath.schema.catalogue import Catalogued
from wellmath.schema.model import Model, Problem, entry, repeated, unknown
from wellmath.schema.operation import Tariff
from wellmath.schema.pipes import Segment
from wellmath.schema.pumps import Curve, Drive
from wellmath.schema.spelling import suggestion
from wellmath.schema.values import (
    Bore,
    Depth,
    Efficiency,
    Elevation,
    Flag,
    Head,
    Height,
    Hours,
    Measure,
    Money,
    Name,
    Names,
    PumpFlow,
    SpecificCapacity,
    Years,
)
from wellmath.studies.energy_audit.survey.consistency import OF_A_FIELD, survey_problems
from wellmath.studies.energy_audit.survey.inputs import (
    Accuracy,
    CapacityTest,
    Meter,
    NodeGauge,
    Pressure,
    Reading,
    Repair,
)


class AuditedWell(Drive):
    """A well as it works today. `capacity_after` asks for a regeneration, `curve` for the fixed-speed answer,
    and `pump_depth` for a check that the pump stays under water."""

    name: Name = entry("Well")
    flow: PumpFlow = entry(sense("of a well", "Flow"))
    hours: Hours = entry("Running time in the period")
    capacity_before: SpecificCapacity | None = entry("Specific capacity now", None)
    capacity_after: SpecificCapacity | None = entry("Specific capacity after", None)
    cost: Money | None = entry("Cost of regeneration", None)
    static_lift: Height | None = entry("Head needed at zero flow", None)
    curve: Curve | None = entry("Pump curve", None)
    static_depth: Depth | None = entry("Static depth", None)
    pump_depth: Height | None = entry("Depth of the pump", None)
    casing_bore: Bore | None = entry("Bore of the casing", None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.casing_problems(self.casing_bore)
        if not self.has_efficiency:
            yield ("efficiency",), tr("missing; give efficiency or efficiency_curve")
        if self.capacity_after:
            yield from self.needs("capacity_before", because=tr("a regeneration compares two specific capacities"))
        if self.cost is not None:
            yield from self.needs("capacity_after", because=tr("cost is that of a regeneration"))
        if self.pump_depth is not None:
            yield from self.needs("static_depth", "capacity_before", because=tr("they give the pumping level"))
        if self.curve:
            yield from self.needs(
                "static_lift", "capacity_before", because=tr("the fixed-speed answer needs the system curve")
            )


class Gauge(Model):
    """A pressure gauge on a pipe."""

    pressure: Pressure = entry("Reading")
    elevation: Elevation = entry("Elevation")


class AuditedPipe(Segment):
    """A clogged pipe with the size and material of its replacement. Give `measured_loss` or both gauges, read with
    all of its wells running. Without `hours_together`, they are taken to run together as much as they can."""

    name: Name = entry("Pipe")
    wells: Names = entry("Wells that pump through it", min_length=1)
    measured_loss: Head | None = entry("Measured loss", None)
    upstream: Gauge | None = entry("Upstream gauge", None)
    downstream: Gauge | None = entry("Downstream gauge", None)
    hours_together: Annotated[float, Measure("h", 0, 1e6)] | None = entry("Time that all its wells run at once", None)
    cost: Money | None = entry("Cost of replacement", None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.one_of("measured_loss", "upstream")
        if self.upstream or self.downstream:
            yield from self.needs("upstream", "downstream", because=tr("a loss is measured between two gauges"))
        if self.upstream and self.downstream:
            start, end = (gauge.pressure + gauge.elevation for gauge in (self.upstream, self.downstream))
            if start < end:
                yield ("downstream",), tr("shows more head than the upstream gauge; are the two swapped?")
        if self.pressure_rating is not None:
            yield ("pressure_rating",), tr("cannot be checked without the pipe's place; give it in a well field")
        if len(set(self.wells)) < len(self.wells):
            yield ("wells",), tr("names a well twice")


class EnergyAudit(Catalogued):
    """Give `wells` and `pipes` if their state is known. Or give `readings`: alone, with `pump_types` and `history`, or
    with the `field` as built, which is a well-field file; then `repairs` has the prices. `hours` is for wells with no
    `demand`. With a `field`, `samples` is 64 unless given."""

    period: Years = entry("Period of the running times", units.to_si(1.0, "yr"))
    economics: Tariff | None = entry("Prices", None)
    longest_payback: Years | None = entry("Longest acceptable payback", None)
    min_submergence: Height = entry("Least submergence of a pump", 1.0)
    wells: list[AuditedWell] = entry("Wells", [], max_length=10_000)
    pipes: list[AuditedPipe] = entry("Pipes", [], max_length=20_000)
    field: WellField | None = entry("The field as built", None)
    readings: list[Reading] = entry("Readings at the wells", [], max_length=5000)
    gauges: list[NodeGauge] = entry("Gauges on the mains", [], max_length=1000)
    meters: list[Meter] = entry("Meters at the station", [], max_length=1000)
    same_pumps: Flag | None = entry("The same pumps ran on every day of the survey", None)
    attainable_efficiency: Efficiency | None = entry("Attainable wire-to-water efficiency (60 % unless given)", None)
    accuracy: Accuracy = entry("Accuracy", Accuracy())
    history: list[CapacityTest] = entry("Earlier tests", [], max_length=50_000)
    repairs: list[Repair] = entry("Prices of repairs", [], max_length=5000)
    hours: Hours | None = entry("Running time in the period", None)
    keep_running: Flag | None = entry("Keep the pumps that run today", None)
    budget: Money | None = entry("Budget", None)
    horizon: Annotated[float, Measure("yr", 1, 50)] | None = entry("Years compared (10 unless given)", None)

    @pydantic.model_validator(mode="before")
    @classmethod
    def _few_samples(cls, data: Any) -> Any:
        """Each sample of a survey is fitted and planned on its own."""
        return {"samples": 64} | data if isinstance(data, dict) and data.get("field") else data

    @pydantic.field_validator("field", mode="wrap")
    @classmethod
    def _lend_types(cls, data: Any, read: Any, info: pydantic.ValidationInfo) -> Any:
        with typed_pumps.lending(info.data.get("pump_types")):
            return read(data)

    def varied(self, changes: dict[str, Any], changed: list[Model]) -> Self:
        audit = self.but(**changes)
        if audit.field and "pump_types" in changes:
            return audit.but(field=audit.field.following([*audit.pump_types, *audit.field.pump_types], changed))
        return audit

    def quiet_keys(self) -> tuple[str, ...]:
        return ("min_submergence",) if self.field or self.readings else ("accuracy",)

    @property
    def prices(self) -> Tariff | None:
        return self.economics or (self.field.economics if self.field else None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.longest_payback and not self.prices:
            yield from self.needs("economics", because=tr("a payback needs the price of electricity"))
        if self.field or (self.readings and not self.given("wells", "pipes")):
            yield from survey_problems(self)
        elif surveyed := self.given("readings", *OF_A_FIELD, "hours", "pump_types", "attainable_efficiency"):
            needed = "field" if self.wells or surveyed[0] in OF_A_FIELD else "readings"
            yield from self.needs(needed, because=tr("{key} belongs to a survey", key=surveyed[0]))
        elif not self.wells:
            yield from self.needs("wells", because=tr("give wells, or readings"))
        else:
            yield from unknown("history", "well", self.history, {well.name for well in self.wells})
            yield from self._listed_problems()

    def _listed_problems(self) -> Iterator[Problem]:
        names = {well.name for well in self.wells}
        yield from repeated("wells", (well.name for well in self.wells))
        yield from repeated("pipes", (pipe.name for pipe in self.pipes))
        for index, pipe in enumerate(self.pipes):
            for name in pipe.wells:
                if name not in names:
                    yield (
                        ("pipes", index, "wells"),
                        tr("unknown well '{name}'{hint}", name=name, hint=suggestion(name, names)),
                    )
        hours = {well.name: well.hours for well in self.wells}
        for index, pipe in enumerate(self.pipes):
            if pipe.hours_together is not None and names.issuperset(pipe.wells):
                own = [hours[name] for name in pipe.wells]
                least, most = max(0.0, sum(own) - (len(own) - 1) * max(self.period, *own)), min(own)
                if not least * (1 - 1e-9) <= pipe.hours_together <= most * (1 + 1e-9):
                    low, high = (units.from_si(end, "h") for end in (least, most))
                    yield (
                        ("pipes", index, "hours_together"),
                        tr(
                            "the wells' hours allow only {low} to {high} h",
                            low=format(low, ".0f"),
                            high=format(high, ".0f"),
                        ),
                    )
        for index, well in enumerate(self.wells):
            if well.hours > self.period * 1.02:  # a calendar month or year can be a little over its mean
                yield ("wells", index, "hours"), tr("is longer than the period")
        if not self.pipes and not any(well.capacity_after for well in self.wells):
            yield (), tr("nothing to audit: give a well's capacity_after, or a pipe")

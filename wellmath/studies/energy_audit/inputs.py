"""The keys of an energy-audit file, and the rules that relate them.

The blocks that only a survey has are in `survey.inputs`.
"""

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
    """A well as it works today.

    `capacity_after` asks for a regeneration, `curve` for the fixed-speed answer, and `pump_depth` for a check that the
    pump stays under water.
    """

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
        """Yield the path and the message of each key that is missing or does not suit the others."""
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
    """A clogged pipe with the size and material of its replacement.

    Give `measured_loss` or both gauges, read with all of its wells running. Without `hours_together`, the wells are
    taken to run together as much as they can.
    """

    name: Name = entry("Pipe")
    wells: Names = entry("Wells that pump through it", min_length=1)
    measured_loss: Head | None = entry("Measured loss", None)
    upstream: Gauge | None = entry("Upstream gauge", None)
    downstream: Gauge | None = entry("Downstream gauge", None)
    hours_together: Annotated[float, Measure("h", 0, 1e6)] | None = entry("Time that all its wells run at once", None)
    cost: Money | None = entry("Cost of replacement", None)

    def problems(self) -> Iterator[Problem]:
        """Yield the path and the message of each key that is missing or does not suit the others."""
        yield from super().problems()
        yield from self.one_of("measured_loss", "upstream")
        if self.upstream or self.downstream:
            yield from self.needs("upstream", "downstream", because=tr("a loss is measured between two gauges"))
        if self.upstream and self.downstream:
            upstream_head = self.upstream.pressure + self.upstream.elevation
            downstream_head = self.downstream.pressure + self.downstream.elevation
            if upstream_head < downstream_head:
                yield ("downstream",), tr("shows more head than the upstream gauge; are the two swapped?")
        if self.pressure_rating is not None:
            yield ("pressure_rating",), tr("cannot be checked without the pipe's place; give it in a well field")
        if len(set(self.wells)) < len(self.wells):
            yield ("wells",), tr("names a well twice")


class EnergyAudit(Catalogued):
    """An audit of listed measures, or a survey from an operator's readings.

    Give `wells` and `pipes` if their state is known. Or give `readings`: alone, with `pump_types` and `history`, or
    with the `field` as built, which is a well-field file; then `repairs` has the prices. `hours` is for wells with no
    `demand`. With a `field`, `samples` is 64 unless given.
    """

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
        """Default to few samples with a field, since each sample of a survey is fitted and planned separately."""
        if isinstance(data, dict) and data.get("field"):
            return {"samples": 64} | data
        return data

    @pydantic.field_validator("field", mode="wrap")
    @classmethod
    def _lend_types(cls, data: Any, read: Any, info: pydantic.ValidationInfo) -> Any:
        """Let the field's pumps name the audit's own `pump_types`."""
        with typed_pumps.lending(info.data.get("pump_types")):
            return read(data)

    def varied(self, changes: dict[str, Any], changed: list[Model]) -> Self:
        """Return a copy with some values changed, in which the field's pumps follow any changed pump type.

        Parameters
        ----------
        changes : dict
            The new value of each key that changes, in SI.
        changed : list of Model
            The blocks that the variation has changed.

        Returns
        -------
        EnergyAudit
            The varied audit.
        """
        audit = self.but(**changes)
        if audit.field and "pump_types" in changes:
            return audit.but(field=audit.field.following([*audit.pump_types, *audit.field.pump_types], changed))
        return audit

    def quiet_keys(self) -> tuple[str, ...]:
        """Return the keys whose defaults this kind of audit does not use, so that a report does not list them."""
        if self.field or self.readings:
            return ("min_submergence",)
        return ("accuracy",)

    @property
    def prices(self) -> Tariff | None:
        """The audit's own `economics`, or else the field's; None if neither is given."""
        if self.economics:
            return self.economics
        return self.field.economics if self.field else None

    def problems(self) -> Iterator[Problem]:
        """Yield the path and the message of each key that is missing or does not suit this kind of audit."""
        yield from super().problems()
        if self.longest_payback and not self.prices:
            yield from self.needs("economics", because=tr("a payback needs the price of electricity"))
        if self.field or (self.readings and not self.given("wells", "pipes")):
            yield from survey_problems(self)
            return
        survey_keys = self.given("readings", *OF_A_FIELD, "hours", "pump_types", "attainable_efficiency")
        if survey_keys:
            needed = "field" if self.wells or survey_keys[0] in OF_A_FIELD else "readings"
            yield from self.needs(needed, because=tr("{key} belongs to a survey", key=survey_keys[0]))
        elif not self.wells:
            yield from self.needs("wells", because=tr("give wells, or readings"))
        else:
            yield from self._naming_problems()
            yield from self._running_time_problems()
            if not self.pipes and not any(well.capacity_after for well in self.wells):
                yield (), tr("nothing to audit: give a well's capacity_after, or a pipe")

    def _naming_problems(self) -> Iterator[Problem]:
        """Find repeated names, and references to wells that are not listed."""
        names = {well.name for well in self.wells}
        yield from unknown("history", "well", self.history, names)
        yield from repeated("wells", (well.name for well in self.wells))
        yield from repeated("pipes", (pipe.name for pipe in self.pipes))
        for index, pipe in enumerate(self.pipes):
            for name in pipe.wells:
                if name not in names:
                    message = tr("unknown well '{name}'{hint}", name=name, hint=suggestion(name, names))
                    yield ("pipes", index, "wells"), message

    def _running_time_problems(self) -> Iterator[Problem]:
        """Find running times that do not fit into the period."""
        hours = {well.name: well.hours for well in self.wells}
        for index, pipe in enumerate(self.pipes):
            if pipe.hours_together is None or not all(name in hours for name in pipe.wells):
                continue
            least, most = _possible_overlap([hours[name] for name in pipe.wells], self.period)
            if not least * (1 - 1e-9) <= pipe.hours_together <= most * (1 + 1e-9):
                message = tr(
                    "the wells' hours allow only {low} to {high} h",
                    low=format(units.from_si(least, "h"), ".0f"),
                    high=format(units.from_si(most, "h"), ".0f"),
                )
                yield ("pipes", index, "hours_together"), message
        for index, well in enumerate(self.wells):
            if well.hours > self.period * 1.02:  # a calendar month or year can be a little over its mean
                yield ("wells", index, "hours"), tr("is longer than the period")


def _possible_overlap(running_times: list[float], period: float) -> tuple[float, float]:
    """Return the least and the greatest time, in s, for which wells with these running times can all run at once."""
    available = max(period, *running_times)
    least = max(0.0, sum(running_times) - (len(running_times) - 1) * available)
    return least, min(running_times)

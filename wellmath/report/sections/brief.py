"""Pipes and pump curves, each in the few words of one table cell."""

from typing import Any

from wellmath import units
from wellmath.equations import basics
from wellmath.hydraulics import water
from wellmath.language import phrase
from wellmath.schema.pumps import Curve, Duty, Point
from wellmath.schema.values import MATERIALS
from wellmath.text import Amount, Text, as_typed, joined

# A curve with more has a table of its own.
MAX_POINTS = 15


def size(given: Any) -> Text:
    length = getattr(given, "length", None)
    bore: object = as_typed(given.diameter, "mm")
    if given.size:
        bore = Text("{size}, bore {bore}", size=given.size, bore=bore)
        return joined([as_typed(length, "m"), bore] if length else [bore], "; ")
    return Text("{length} × {bore}" if length else "{bore}", length=as_typed(length or 0.0, "m"), bore=bore)


def _rated(segment: Any) -> Text:
    rating = segment.pressure_rating
    return pipe(segment) if rating is None else joined([pipe(segment), as_typed(rating, "MPa")], "; ")


def pipe(given: Any) -> Text:
    if segments := getattr(given, "segments", None):
        return joined([_rated(segment) for segment in segments], " + ")
    parts: list[object] = [size(given)]
    if given.material:
        parts.append(MATERIALS.options[given.material])
    for value, name, unit in (
        (given.specific_resistance, "A", "s2/m6"),
        (given.hazen_williams, "C", ""),
        (given.roughness, "k", "mm"),
        (given.local_loss or None, "Σζ", ""),
    ):
        if value is not None:
            parts.append(Text(f"{name}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{{value}}", value=as_typed(value, unit)))
    return joined(parts, "; ")


def is_long(given: Any) -> bool:
    return len(given.points if isinstance(given, Curve) else given) > MAX_POINTS


def span(flows: list[float], flow_unit: str) -> Text:
    low, high = (Amount(flow, flow_unit) for flow in (min(flows), max(flows)))
    return Text("{low} to {high} (points: {count})", low=low, high=high, count=len(flows))


def points(pairs: list[tuple[float, float]], flow_unit: str, unit: str) -> Text:
    at = phrase("{value} at {flow}")
    return joined(
        [Text(at, value=as_typed(value, unit), flow=as_typed(flow, flow_unit)) for flow, value in pairs], "; "
    )


def _unit_label(unit: str) -> Text:
    return Text(units.label(unit, "en"), units.label(unit, "ru"))


def _unit(point: Point | Duty) -> str:
    return "bar" if point.by_pressure else "m"


def _head(point: Point | Duty) -> float:
    return point.head / basics.PRESSURE_HEAD(p=1.0, rho=water.DENSITY) if point.by_pressure else point.head


def own_flow_unit(given: Curve) -> str:
    return next((unit for unit in ("L/s", "L/min") if units.parse(unit) == units.parse(given.flow_unit or "")), "m3/h")


def curve(given: Curve, flow_unit: str) -> Text:
    if given.stages > 1:
        return Text("{count} × ({stage})", count=given.stages, stage=curve(given.but(stages=1), flow_unit))
    if given.duty:
        known = points([(given.duty.flow, _head(given.duty))], flow_unit, _unit(given.duty))
        return Text("stand-in through {point}", point=known)
    if given.points:
        listed = joined([points([(point.flow, _head(point))], flow_unit, _unit(point)) for point in given.points], "; ")
        listed = span([point.flow for point in given.points], flow_unit) if is_long(given) else listed
        if given.straight:
            return Text("straight lines: {points}", points=listed)
        return Text("parabola fitted to {points}", points=listed) if given.fit else listed
    unit = own_flow_unit(given)
    per_unit = units.to_si(1.0, unit)
    fitted = given.curve().near(0.0)
    return Text(
        "{c} {sign} {b}·Q − {a}·Q² ({m}, {unit})",
        c=as_typed(fitted.c),
        sign=Text("−" if fitted.b < 0 else "+"),
        b=as_typed(abs(fitted.b) * per_unit),
        a=as_typed(fitted.a * per_unit**2),
        m=_unit_label("m"),
        unit=_unit_label(unit),
    )

"""Pipes and pump curves, each in the few words of one table cell."""

from typing import Any

from wellmath import units
from wellmath.equations import basics
from wellmath.hydraulics import water
from wellmath.schema.pumps import Curve, Duty, Point
from wellmath.schema.values import MATERIALS
from wellmath.text import Amount, Text, as_typed, joined

# A curve with more has a table of its own.
MAX_POINTS = 15


def size(given: Any) -> Text:
    """Describe a pipe's length, if it has one, and its standard size or its bore."""
    length = getattr(given, "length", None)
    bore = as_typed(given.diameter, "mm")
    if given.size:
        parts: list[object] = [Text("{size}, bore {bore}", size=given.size, bore=bore)]
        if length:
            parts.insert(0, as_typed(length, "m"))
        return joined(parts, "; ")
    if length:
        return Text("{length} × {bore}", length=as_typed(length, "m"), bore=bore)
    return Text("{bore}", bore=bore)


def _rated(segment: Any) -> Text:
    rating = segment.pressure_rating
    return pipe(segment) if rating is None else joined([pipe(segment), as_typed(rating, "MPa")], "; ")


def pipe(given: Any) -> Text:
    """Describe a pipe's size, material and coefficients of friction, segment by segment."""
    segments = getattr(given, "segments", None)
    if segments:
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
    """Return whether a curve, or a list of points, is too long for one cell."""
    return len(given.points if isinstance(given, Curve) else given) > MAX_POINTS


def span(flows: list[float], flow_unit: str) -> Text:
    """Describe the range and the number of a long curve's flows, which are in m³/s."""
    low, high = (Amount(flow, flow_unit) for flow in (min(flows), max(flows)))
    return Text("{low} to {high} (points: {count})", low=low, high=high, count=len(flows))


def points(pairs: list[tuple[float, float]], flow_unit: str, unit: str) -> Text:
    """List the (flow, value) points of a curve, which are in SI units."""
    parts: list[object] = []
    for flow, value in pairs:
        parts.append(Text("{value} at {flow}", value=as_typed(value, unit), flow=as_typed(flow, flow_unit)))
    return joined(parts, "; ")


def _unit_label(unit: str) -> Text:
    return Text(units.label(unit, "en"), units.label(unit, "ru"))


def _point(point: Point | Duty, flow_unit: str) -> Text:
    """Describe a point of a pump's curve by its head, or by its pressure if it was given so."""
    if point.by_pressure:
        pressure = point.head / basics.PRESSURE_HEAD(p=1.0, rho=water.DENSITY)
        return points([(point.flow, pressure)], flow_unit, "bar")
    return points([(point.flow, point.head)], flow_unit, "m")


def own_flow_unit(given: Curve) -> str:
    """Return the unit of flow in which to print a pump curve's coefficients.

    Parameters
    ----------
    given : Curve
        The curve as the parameter file gives it.

    Returns
    -------
    str
        "L/s" or "L/min" if the file states the curve in that unit, and otherwise "m3/h".
    """
    for unit in ("L/s", "L/min"):
        if units.parse(unit) == units.parse(given.flow_unit or ""):
            return unit
    return "m3/h"


def curve(given: Curve, flow_unit: str) -> Text:
    """Describe a pump's curve in the form in which it was given: a duty point, points, or coefficients."""
    if given.stages > 1:
        return Text("{count} × ({stage})", count=given.stages, stage=curve(given.but(stages=1), flow_unit))
    if given.duty:
        return Text("stand-in through {point}", point=_point(given.duty, flow_unit))
    if given.points:
        if is_long(given):
            listed = span([point.flow for point in given.points], flow_unit)
        else:
            listed = joined([_point(point, flow_unit) for point in given.points], "; ")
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

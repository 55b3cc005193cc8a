"""What would harm a pump or its pipes: too little flow, an overloaded or hot motor, the head against a shut valve."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wellmath.batch import largest, real, smallest, where
from wellmath.equations import basics
from wellmath.hydraulics import water
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.language import phrase
from wellmath.schema.pumps import Drive
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text, first_few, joined

# These limits are our own, and a maker's take their place. The shares are of the pump's duty flow.
MIN_SHARE = 0.25
ONE_EFFICIENCY_HOLDS = (0.4, 1.6)
MIN_COOLING_VELOCITY = 0.15
MAX_NAMED = 6
KINDS = ("min-flow", "motor-load", "cooling")


def least_flow(
    flow: float, given: float | None, duty: float | None, subject: Text | str, unit: str = "m3/h"
) -> list[Check]:
    """A pump that delivers nothing fails another check, and not this one too."""
    if (given is None and duty is None) or not np.any(flow > 0):
        return []
    if given is None:
        least, label = MIN_SHARE * duty, Text("Flow against our default least flow, a quarter of the duty")  # type: ignore[operator]
        advice = Text("Fit a smaller pump or open the valve; or give the maker's `min_flow`, if that allows less.")
    else:
        least = given
        label = Text("Flow against the pump's least flow")
        advice = Text("Fit a smaller pump, or open the valve.")
    return [Check("min-flow", label, where(flow > 0, flow, least), "≥", least, unit, advice, subject)]


@dataclass(frozen=True)
class Installed:
    """A pump in its well. `curve` is at the `speed` that it runs at."""

    drive: Drive
    curve: AnyCurve | None
    speed: float = 1.0
    casing_bore: float | None = None

    @cached_property
    def duty_flow(self) -> float | None:
        """That of the best efficiency, or else of the most power to the water."""
        points = self.drive.efficiency_curve
        if not points:
            return self.curve.duty_flow if self.curve else None
        best = largest(*(point.efficiency for point in points))
        return self.speed * smallest(*(where(point.efficiency == best, point.flow, np.inf) for point in points))

    @cached_property
    def efficiency_span(self) -> tuple[float, float] | None:
        """The flows over which one efficiency is taken to hold; None for a curve of them."""
        stated = self.drive.efficiency_flow
        middle = self.duty_flow if stated is None else stated * self.speed
        if self.drive.efficiency is None or middle is None:
            return None
        return ONE_EFFICIENCY_HOLDS[0] * middle, ONE_EFFICIENCY_HOLDS[1] * middle

    @property
    def least_similar_flow(self) -> float:
        """Our default, which goes with the speed."""
        return MIN_SHARE * self.duty_flow if self.drive.min_flow is None and self.duty_flow is not None else 0.0

    @property
    def least_flow(self) -> float:
        """The maker's, and that which cools the motor. Neither is taken to fall with the speed."""
        cooling = next(self._cooling(1.0, ""), None)
        given = 0.0 if self.drive.min_flow is None else self.drive.min_flow
        return largest(given, cooling.limit / cooling.value) if cooling else given  # type: ignore[operator]

    def power_is_known(self, flow: Any) -> Any:
        span = self.efficiency_span
        return span is None or (span[0] <= flow) & (flow <= span[1])

    def checks(self, flow: Any, head: Any, subject: Text | str = "") -> Iterator[Check]:
        drive = self.drive
        yield from least_flow(flow, drive.min_flow, self.duty_flow, subject)
        if drive.rated_power is not None and drive.has_efficiency and head is not None:
            yield from self._motor_load(flow, head, subject)
        yield from self._cooling(flow, subject)

    def _cooling(self, flow: Any, subject: Text | str) -> Iterator[Check]:
        drive = self.drive
        if drive.motor_diameter is not None and self.casing_bore is not None:
            gap = basics.AREA(d=self.casing_bore) - basics.AREA(d=drive.motor_diameter)
            least = drive.min_cooling_velocity
            label = Text("Velocity past the motor")
            if least is None:
                least = MIN_COOLING_VELOCITY
                label = Text("Velocity past the motor, against our default")
            advice = Text("Fit a cooling shroud round the motor, or a pump with more flow.")
            yield Check("cooling", label, flow / gap, "≥", least, "m/s", advice, subject)

    def _motor_load(self, flow: Any, head: Any, subject: Text | str) -> Iterator[Check]:
        """Below its rated speed a motor has its rated torque, and so less power."""
        shaft = self.drive.electric_power(flow, head, self.speed) * self.drive.supply_efficiency
        limit = self.drive.rated_power * smallest(self.speed, 1.0)
        # Far from its duty a pump takes more than one efficiency says: that may fail the motor, but never pass it.
        if np.any(self.power_is_known(flow) | (shaft > limit)):
            advice = Text("Fit a larger motor, or lower the pump's speed.")
            yield Check("motor-load", Text("Load on the motor"), real(shaft), "≤", limit, "kW", advice, subject)

    def efficiency_holds(self, flow: float, subject: Text | str) -> list[Check]:
        """For a study whose answer is the energy."""
        span = self.efficiency_span
        if not span:
            return []
        below = flow < (span[0] + span[1]) / 2
        label = Text("Flow near enough to the duty for one efficiency to hold")
        advice = Text("The power is unknown at this flow: give an `efficiency_curve`, or `efficiency_flow`.")
        return [
            Check("one-efficiency", label, flow, where(below, "≥", "≤"), where(below, *span), "m3/h", advice, subject)
        ]

    def unknown_power(self, flow: float, subject: Text | str) -> list[Text]:
        if not (flow > 0 and self.efficiency_span) or self.power_is_known(flow):
            return []
        words = phrase(
            "{subject}: the power is unknown. The pump works at {flow}, and its one efficiency is taken to hold only "
            "from {low} to {high}. Give an `efficiency_curve`."
        )
        low, high = (Amount(end, "m3/h", 3) for end in self.efficiency_span)
        return [Text(words, subject=subject, flow=Amount(flow, "m3/h", 3), low=low, high=high)]


def shut_off_head(curve: AnyCurve) -> float:
    """The most that the pump can put on a pipe whose valve is being shut. Extrapolated, unless `first_flow` is 0."""
    return largest(curve.peak_head, real(curve.head(0.0)))


def holds_pressure(
    ratings: Sequence[float | None], head: float, known: bool, subject: Text | str, density: float = water.DENSITY
) -> list[Check]:
    """An extrapolated head may fail the pipe, but never pass it."""
    given = [rating for rating in ratings if rating is not None]
    if not given:
        return []
    pressure = head / basics.PRESSURE_HEAD(p=1.0, rho=density)
    rating = smallest(*given)
    if not (known or np.any(pressure > rating)):
        return []
    label = Text("Pressure against a shut valve")
    advice = Text("Use pipe of a higher rating, or a pump with less head.")
    return [Check("pressure-rating", label, pressure, "≤", rating, "MPa", advice, subject)]


def not_checked(
    pumps: Mapping[str, Installed], ratings: Mapping[str, Sequence[float | None]], shut_off_known: bool = True
) -> list[Text]:
    """One line for them all, with names only where some were checked and others not."""
    unloaded = [
        name for name, one in pumps.items() if not (one.drive.rated_power and one.drive.has_efficiency and one.curve)
    ]
    uncooled = [name for name, one in pumps.items() if not (one.drive.motor_diameter and one.casing_bore)]
    unrated = [name for name, own in ratings.items() if None in own or not shut_off_known]
    pressure = phrase("the pipes against the shut-off head (`pressure_rating`, and curves known down to zero flow)")
    parts: list[object] = []
    for words, names, among in (
        (phrase("the load on the motors (`rated_power`, with an efficiency)"), unloaded, pumps),
        (phrase("the cooling of the motors (`motor_diameter` and `casing_bore`)"), uncooled, pumps),
        (pressure, unrated, ratings),
    ):
        if names and len(names) == len(among):
            parts.append(Text(words))
        elif names:
            parts.append(Text("{what}: {names}", what=Text(words), names=first_few(names, MAX_NAMED)))
    return [Text("Protection of the equipment: {parts}.", parts=joined(parts, "; "))] if parts else []

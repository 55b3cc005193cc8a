"""The pumps, wells, mains and nodes that operating limits apply to, apart from how they are run.

All values are SI. Whatever is None is not known, and the limits that need it do not apply.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wellmath.batch import largest, smallest, where
from wellmath.equations import basics
from wellmath.hydraulics.pipes import Pipe
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.language import phrase
from wellmath.schema.pumps import Drive
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text

# A single efficiency is taken to hold between these shares of the pump's duty flow. The range is our own.
ONE_EFFICIENCY_HOLDS = (0.4, 1.6)


def known_flows(curve: AnyCurve) -> tuple[float, float]:
    """Return the least and greatest flow at which a pump's curve is known, in m³/s.

    A curve without catalogue points is taken as known from zero flow to zero head.
    """
    return curve.flow_range or (0.0, curve.flow_at(0.0))


def narrowest_bore(pipe: Pipe | None) -> float | None:
    """Return the least diameter of a pipe's segments, in m, or None if there is no pipe."""
    if pipe is None or not pipe.segments:
        return None
    return smallest(*(segment.diameter for segment in pipe.segments))


@dataclass(frozen=True)
class InstalledPump:
    """A pump as it is installed in its well.

    Attributes
    ----------
    drive : Drive
        The pump's inputs: its efficiency, its motor and the maker's limits.
    curve : AnyCurve or None
        The pump's curve at `speed`.
    speed : float
        The speed, as a share of the rated speed.
    casing_bore : float or None
        The bore of the casing around the motor, in m.
    static_submergence : float or None
        The depth of water over the pump at the static level, in m.
    min_submergence : float or None
        The least submergence allowed, in m.
    riser : Pipe or None
        The pipe from the pump to the wellhead.
    max_velocity : float or None
        The greatest velocity allowed in the riser, in m/s.
    """

    drive: Drive
    curve: AnyCurve | None
    speed: float = 1.0
    casing_bore: float | None = None
    static_submergence: float | None = None
    min_submergence: float | None = None
    riser: Pipe | None = None
    max_velocity: float | None = None

    @cached_property
    def duty_flow(self) -> float | None:
        """The best-efficiency flow; without an efficiency curve, the flow of greatest hydraulic power."""
        points = self.drive.efficiency_curve
        if not points:
            return self.curve.duty_flow if self.curve else None
        best = largest(*(point.efficiency for point in points))
        flows_at_best = [where(point.efficiency == best, point.flow, np.inf) for point in points]
        return self.speed * smallest(*flows_at_best)

    @cached_property
    def curve_range(self) -> tuple[float, float] | None:
        """The least and greatest flow at which the head is known."""
        return known_flows(self.curve) if self.curve else None

    @cached_property
    def efficiency_curve_range(self) -> tuple[float, float] | None:
        """The least and greatest flow of the efficiency curve."""
        return self.drive.efficiency_range(self.speed)

    @cached_property
    def greatest_known_flow(self) -> float:
        """The greatest flow that is on both the head curve and, if there is one, the efficiency curve."""
        ranges = filter(None, (self.curve_range, self.efficiency_curve_range))
        return smallest(*(high for _, high in ranges))

    @cached_property
    def annulus_area(self) -> float | None:
        """The area between the motor and the casing, in m²."""
        if self.drive.motor_diameter is None or self.casing_bore is None:
            return None
        return basics.AREA(d=self.casing_bore) - basics.AREA(d=self.drive.motor_diameter)

    @cached_property
    def riser_bore(self) -> float | None:
        """The least diameter of the riser, in m."""
        return narrowest_bore(self.riser)

    @cached_property
    def efficiency_span(self) -> tuple[float, float] | None:
        """The flows between which a single efficiency is taken to hold; None if there is no single efficiency."""
        stated = self.drive.efficiency_flow
        middle = self.duty_flow if stated is None else stated * self.speed
        if self.drive.efficiency is None or middle is None:
            return None
        return ONE_EFFICIENCY_HOLDS[0] * middle, ONE_EFFICIENCY_HOLDS[1] * middle

    def power_is_known(self, flow: Any) -> Any:
        """Return whether the flow is within `efficiency_span`; always true of a pump that has no such span."""
        if self.efficiency_span is None:
            return True
        low, high = self.efficiency_span
        return (low <= flow) & (flow <= high)

    def efficiency_holds(self, flow: float, subject: Text | str) -> list[Check]:
        """Check that the flow is within `efficiency_span`, for a study whose answer is the energy."""
        if not self.efficiency_span:
            return []
        low, high = self.efficiency_span
        nearer_low = flow < (low + high) / 2
        relation = where(nearer_low, "≥", "≤")
        label = Text("Flow near enough to the duty for one efficiency to hold")
        advice = Text("The power is unknown at this flow: give an `efficiency_curve`, or `efficiency_flow`.")
        return [Check("one-efficiency", label, flow, relation, where(nearer_low, low, high), "m3/h", advice, subject)]

    def unknown_power(self, flow: float, subject: Text | str) -> list[Text]:
        """Return a warning if the pump delivers a flow outside `efficiency_span`."""
        if not (flow > 0 and self.efficiency_span) or self.power_is_known(flow):
            return []
        words = phrase(
            "{subject}: the power is unknown. The pump works at {flow}, and its one efficiency is taken to hold only "
            "from {low} to {high}. Give an `efficiency_curve`."
        )
        low, high = (Amount(end, "m3/h", 3) for end in self.efficiency_span)
        return [Text(words, subject=subject, flow=Amount(flow, "m3/h", 3), low=low, high=high)]


@dataclass(frozen=True)
class WellData:
    """A well with its line to the mains.

    `wellhead` is an elevation, `max_drawdown` is in m, and `max_velocity` is that allowed in the `line`, in m/s. The
    wells of a two-column scheme have no `name`.
    """

    name: str
    max_drawdown: float | None
    line: Pipe
    wellhead: float | None = None
    max_velocity: float | None = None

    @cached_property
    def line_bore(self) -> float | None:
        """The least diameter of the line, in m."""
        return narrowest_bore(self.line)


@dataclass(frozen=True)
class MainData:
    """A main between two nodes, and the greatest velocity allowed in it, in m/s.

    In a search, the links that join a field's several outlets count as mains too. Their `end` is "".
    """

    start: str
    end: str
    max_velocity: float | None = None


@dataclass(frozen=True)
class NodeData:
    """A node of the mains, with its ground elevation in m."""

    name: str
    elevation: float | None

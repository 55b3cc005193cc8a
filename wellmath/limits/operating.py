"""The operating limits, each defined once, and `LIMITS`, which lists them.

To add a limit, write a class here and put an instance of it in `LIMITS`. The checks and all the searches read that
list, so nothing else has to change::

    class MaxPumpFlow(PumpLimit):
        id = "max-flow"
        label = Text(...)
        advice = Text(...)
        relation = "<="
        unit = "m3/h"  # only for printing

        def value(self, point):
            return point.flow

        def bound(self, pump):
            return 55 / 3600  # in SI units

To take the bound from the parameter file instead, add a key to the pump's block in `schema.pumps.Drive`, and return
`pump.drive.<key>`. Where `bound` returns None, the limit does not apply.
"""

from abc import abstractmethod
from dataclasses import replace
from typing import Any

import numpy as np

from wellmath.batch import where
from wellmath.hydraulics import water
from wellmath.limits.limit import Group, Limit, MainLimit, NodeLimit, PumpLimit, WellLimit
from wellmath.limits.parts import InstalledPump, MainData, NodeData, WellData
from wellmath.limits.points import MainPoint, NodePoint, PumpPoint, WellPoint
from wellmath.study.outcome import Check
from wellmath.text import Text

# These two defaults are our own, and a maker's figures take their place.
MIN_SHARE_OF_DUTY_FLOW = 0.25
MIN_COOLING_VELOCITY = 0.15  # m/s

_WIDER = Text("Use a larger bore.")
_RAISE = Text("Raise the outlet head: with air in the main at this node, the flows above do not hold.")


class Delivers(PumpLimit):
    """A running pump must deliver water. In a search, a pump that does not has the margin −1, whatever else fails."""

    id = "delivers"
    label = Text("Pump delivers")
    advice = Text("Fit a pump with more head, or switch this one off.")
    relation = ">"
    unit = "m3/h"
    physical = True
    overrides_group = True

    def value(self, point: PumpPoint) -> Any:
        return point.flow

    def bound(self, pump: InstalledPump) -> float:
        return 0.0

    def margin(self, point: PumpPoint) -> Any:
        return np.where(self.value(point) > self.bound_at(point), np.inf, -1.0)

    def check(self, point: PumpPoint, subject: Text | str) -> Check | None:
        check = super().check(point, subject)
        if check and point.shut_in:
            advice = Text("The pump works against a shut valve: check which way each check valve in the mains opens.")
            return replace(check, advice=advice)
        return check


class Submergence(PumpLimit):
    """A running pump must stay far enough below the dynamic level."""

    id = "submergence"
    label = Text("Submergence of the pump")
    advice = Text("Hang the pump deeper, or take less from the well.")
    relation = "≥"
    unit = "m"
    group = Group.LEVEL
    physical = True

    def value(self, point: PumpPoint) -> Any:
        return point.submergence

    def bound(self, pump: InstalledPump) -> float | None:
        return pump.min_submergence


class RiserVelocity(PumpLimit):
    """The velocity in the narrowest segment of a pump's riser."""

    id = "riser-velocity"
    label = Text("Velocity in the riser")
    advice = _WIDER
    relation = "≤"
    unit = "m/s"
    group = Group.VELOCITY

    def value(self, point: PumpPoint) -> Any:
        return point.riser_velocity

    def bound(self, pump: InstalledPump) -> float | None:
        return pump.max_velocity


class _FlowLimit(PumpLimit):
    """A limit on a pump's flow. Its margin is a share of the pump's greatest known flow, so that all such compare."""

    unit = "m3/h"
    physical = True

    def scale(self, point: PumpPoint, bound: Any) -> Any:
        return point.given("greatest_known_flow")


class _FlowRange(_FlowLimit):
    """The flow must lie in a range that goes with the speed. `bound` is its upper end; the check takes the nearer."""

    advice = Text("Add catalogue points that cover this flow, or choose a pump that works within its range.")
    relation = "≤"

    @abstractmethod
    def flow_range(self, pump: InstalledPump) -> tuple[float, float] | None:
        """Return the least and greatest flow at the installed speed, or None if the limit does not apply."""

    def value(self, point: PumpPoint) -> Any:
        return point.similar_flow

    def lower_bound(self, pump: InstalledPump) -> float | None:
        ends = self.flow_range(pump)
        return ends[0] if ends else None

    def bound(self, pump: InstalledPump) -> float | None:
        ends = self.flow_range(pump)
        return ends[1] if ends else None

    def margin(self, point: PumpPoint) -> Any:
        flow = self.value(point)
        low = point.given(self.lower_bound)
        high = self.bound_at(point)
        return np.minimum(flow - low, high - flow) / self.scale(point, high)

    def check(self, point: PumpPoint, subject: Text | str) -> Check | None:
        ends = point.given(self.flow_range)
        return self.within(self.value(point), ends, subject) if ends else None

    def within(self, flow: Any, ends: tuple[float, float], subject: Text | str) -> Check:
        """Return the check of a flow against the nearer end of a range; a lower end of zero does not count."""
        low, high = ends
        nearer_low = low > 0 and flow - low < high - flow
        relation = where(nearer_low, "≥", "≤")
        return Check(self.id, self.label, flow, relation, where(nearer_low, low, high), self.unit, self.advice, subject)


class PumpRange(_FlowRange):
    """A pump must work on the known part of its head curve."""

    id = "pump-range"
    label = Text("Flow within the pump's curve")

    def flow_range(self, pump: InstalledPump) -> tuple[float, float] | None:
        return pump.curve_range


class EfficiencyRange(_FlowRange):
    """A pump must work within its efficiency curve, if it has one."""

    id = "efficiency-range"
    label = Text("Flow within the efficiency curve")

    def flow_range(self, pump: InstalledPump) -> tuple[float, float] | None:
        return pump.efficiency_curve_range


class MinFlow(_FlowLimit):
    """The maker's minimum flow, which is not taken to fall with the speed."""

    id = "min-flow"
    label = Text("Flow against the pump's least flow")
    advice = Text("Fit a smaller pump, or open the valve.")
    relation = "≥"

    def value(self, point: PumpPoint) -> Any:
        return point.flow

    def bound(self, pump: InstalledPump) -> float | None:
        return pump.drive.min_flow

    def check(self, point: PumpPoint, subject: Text | str) -> Check | None:
        return self.if_delivering(self.value(point), self.bound_at(point), subject)

    def if_delivering(self, flow: Any, min_flow: float | None, subject: Text | str) -> Check | None:
        """Return the check of a flow. A pump that delivers nothing fails `Delivers`, and not this check too."""
        if min_flow is None or not np.any(flow > 0):
            return None
        return self.compare(where(flow > 0, flow, min_flow), min_flow, subject)


class DefaultMinFlow(MinFlow):
    """Without a maker's minimum flow, a share of the duty flow, which goes with the speed."""

    label = Text("Flow against our default least flow, a quarter of the duty")
    advice = Text("Fit a smaller pump or open the valve; or give the maker's `min_flow`, if that allows less.")

    def value(self, point: PumpPoint) -> Any:
        return point.similar_flow

    def bound(self, pump: InstalledPump) -> float | None:
        if pump.drive.min_flow is not None or pump.duty_flow is None:
            return None
        return MIN_SHARE_OF_DUTY_FLOW * pump.duty_flow


class MotorLoad(PumpLimit):
    """The shaft power against the motor's rating.

    Far from its duty a pump takes more power than its single efficiency says. Such a figure may fail the check but
    never pass it, whereas a search takes it as it stands. For a pump with no efficiency there is no check, and a
    search holds the hydraulic power to the rating.
    """

    id = "motor-load"
    label = Text("Load on the motor")
    advice = Text("Fit a larger motor, or lower the pump's speed.")
    relation = "≤"
    unit = "kW"
    physical = True

    def value(self, point: PumpPoint) -> Any:
        return point.shaft_power

    def bound(self, pump: InstalledPump) -> float | None:
        return pump.drive.rated_power

    def bound_at(self, point: PumpPoint) -> Any:
        # Below its rated speed a motor has its rated torque, and so less power.
        return point.given(self.bound) * np.minimum(point.speed, 1.0)

    def check(self, point: PumpPoint, subject: Text | str) -> Check | None:
        check = super().check(point, subject)
        if check is None:
            return None
        assert isinstance(point.part, InstalledPump) and check.value is not None
        is_conclusive = point.part.power_is_known(point.flow) | (check.value > check.limit)
        return check if np.any(is_conclusive) else None


class Cooling(_FlowLimit):
    """The velocity between the motor and the casing, against the least that the maker allows."""

    id = "cooling"
    label = Text("Velocity past the motor")
    advice = Text("Fit a cooling shroud round the motor, or a pump with more flow.")
    relation = "≥"
    unit = "m/s"

    def value(self, point: PumpPoint) -> Any:
        return point.flow / point.given("annulus_area")

    def bound(self, pump: InstalledPump) -> float | None:
        return None if pump.annulus_area is None else pump.drive.min_cooling_velocity

    def scale(self, point: PumpPoint, bound: Any) -> Any:
        return super().scale(point, bound) / point.given("annulus_area")


class DefaultCooling(Cooling):
    """The same against a default velocity, where the maker's is not given."""

    label = Text("Velocity past the motor, against our default")

    def bound(self, pump: InstalledPump) -> float | None:
        if pump.annulus_area is None or pump.drive.min_cooling_velocity is not None:
            return None
        return MIN_COOLING_VELOCITY


class Vacuum(WellLimit):
    """The vacuum at a flowing wellhead must not let the water boil. It is checked only where there is a vacuum."""

    id = "vacuum"
    label = Text("Vacuum at the wellhead")
    advice = _RAISE
    relation = "≤"
    unit = "m"
    group = Group.NETWORK
    physical = True

    def value(self, point: WellPoint) -> Any:
        return -point.wellhead_pressure

    def bound(self, well: WellData) -> float | None:
        return None if well.wellhead is None else water.greatest_vacuum()

    def margin(self, point: WellPoint) -> Any:
        # The loss in a line is slow to compute and only raises the pressure at the wellhead. So it is left out of the
        # wells that pass without it, since only the margin's sign counts.
        bound = self.bound_at(point)
        margins = point.node_head - (point.given("wellhead") - bound)
        for row in np.flatnonzero((margins < 0).any(axis=1)).tolist():
            margins[row] = bound[row] - self.value(point.of_well(row))
        return margins

    def check(self, point: WellPoint, subject: Text | str) -> Check | None:
        return super().check(point, subject) if is_siphon(point) else None


def is_siphon(point: WellPoint) -> bool:
    """Return whether one well flows with its wellhead below atmospheric pressure, in any scenario."""
    wellhead = point.given("wellhead")
    if wellhead is None or not np.any(point.flow):
        return False
    return bool(np.any(point.node_head < wellhead) and np.any(point.wellhead_pressure < 0))


class Drawdown(WellLimit):
    """The drawdown allowed in a well. It holds for an idle well too, which its neighbours draw down."""

    id = "drawdown"
    label = Text("Drawdown")
    advice = Text("Take less from this well: a smaller pump, a lower speed, or the load spread over more wells.")
    relation = "≤"
    unit = "m"
    group = Group.LEVEL

    def value(self, point: WellPoint) -> Any:
        return point.drawdown

    def bound(self, well: WellData) -> float | None:
        return well.max_drawdown


class LineVelocity(WellLimit):
    """The velocity in the narrowest segment of a well's line."""

    id = "line-velocity"
    label = Text("Velocity in the line")
    advice = _WIDER
    relation = "≤"
    unit = "m/s"
    group = Group.VELOCITY

    def value(self, point: WellPoint) -> Any:
        return point.line_velocity

    def bound(self, well: WellData) -> float | None:
        return well.max_velocity


class MainVelocity(MainLimit):
    """The velocity in the narrowest segment of a main."""

    id = "velocity"
    label = Text("Velocity in the main")
    advice = _WIDER
    relation = "≤"
    unit = "m/s"
    group = Group.MAIN_VELOCITY

    def value(self, point: MainPoint) -> Any:
        return point.velocity

    def bound(self, main: MainData) -> float | None:
        return main.max_velocity


class NodePressure(NodeLimit):
    """The head at a node must reach the ground, or the main would not run full."""

    id = "pressure"
    label = Text("Pressure head at the node")
    advice = _RAISE
    relation = "≥"
    unit = "m"
    physical = True

    def value(self, point: NodePoint) -> Any:
        return point.pressure_head

    def bound(self, node: NodeData) -> float | None:
        return None if node.elevation is None else 0.0


LIMITS: list[Limit[Any, Any]] = [
    Delivers(),
    Submergence(),
    RiserVelocity(),
    PumpRange(),
    EfficiencyRange(),
    MinFlow(),
    DefaultMinFlow(),
    MotorLoad(),
    Cooling(),
    DefaultCooling(),
    Vacuum(),
    Drawdown(),
    LineVelocity(),
    MainVelocity(),
    NodePressure(),
]

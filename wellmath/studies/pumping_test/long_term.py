"""The well's sustainable yield, and its drawdown at the end of the design life.

The drawdown in the pumped well is s = B·Q + C·Q². The resistance B is that of the aquifer and the skin after pumping
for the whole design life, and C is the coefficient of well loss. The sustainable yield is the Q at which s is the
allowed drawdown. The test shows nothing beyond its radius of investigation, so both figures are also calculated with a
no-flow boundary at that distance.
"""

import math
from dataclasses import dataclass
from typing import Any

from wellmath.aquifer_tests.fitting import Fit
from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.aquifer_tests.models import AQUIFER_MODELS
from wellmath.aquifer_tests.readings import Record
from wellmath.equations import aquifer as eq
from wellmath.study import NoSolutionError, Text


@dataclass(frozen=True)
class LongTerm:
    """The pumped well at the end of the design life.

    Attributes
    ----------
    model : str
        The name of the conservative model, which these figures come from.
    well_function : float
        W in the pumped well, with any image well.
    resistance : float
        B, the drawdown in the aquifer and the skin per unit of flow, in s/m².
    reach : float
        The test's radius of investigation, in m.
    flow : float or None
        The sustainable yield in m³/s. It needs `max_drawdown` in the inputs.
    drawdown : float or None
        The drawdown in m at the design flow. It needs `flow` in the inputs.
    flow_with_barrier, drawdown_with_barrier : float or None
        The same, if a no-flow boundary lies at the radius of investigation. None beside a constant-head boundary.
    """

    model: str
    well_function: float
    resistance: float
    reach: float
    flow: float | None
    drawdown: float | None
    flow_with_barrier: float | None
    drawdown_with_barrier: float | None


def well_function(fit: Fit, radius: float, time: Any) -> Any:
    """Return W, with any image well, in a pumped well of this radius in m after pumping for `time` seconds."""
    response = fit.aquifer.response(radius, time, fit.image_distance)
    return response / eq.CONE(Q=1.0, W_u=1.0, T=fit.aquifer.transmissivity)


def _resistance(fit: Fit, function: float) -> float:
    """Return B in s/m², at this value of the well function."""
    resistance = float(eq.RESISTANCE(W_u=function, xi=fit.skin or 0.0, T=fit.aquifer.transmissivity))
    if resistance <= 0:
        raise NoSolutionError(Text("the fitted skin leaves the well no drawdown; check radius and design_life"))
    return resistance


def _sustainable_yield(test: PumpingTest, fit: Fit, resistance: float) -> float | None:
    if not test.max_drawdown:
        return None
    return float(eq.LASTING_FLOW(s=test.max_drawdown, B=resistance, C_w=fit.well_loss or 0.0))


def _design_drawdown(test: PumpingTest, fit: Fit, resistance: float) -> float | None:
    if not test.flow:
        return None
    return float(eq.IN_THE_WELL(Q=test.flow, B=resistance, C_w=fit.well_loss or 0.0))


def _unseen_boundary_function(fit: Fit, distance: float, time: float) -> float:
    """Return what a no-flow boundary at this distance from the well would add to W."""
    image_distances = [2 * distance]
    if fit.image_distance is not None:
        # At right angles to a boundary that was found, a second boundary mirrors the first one's image too.
        image_distances.append(math.hypot(2 * distance, fit.image_distance))
    return sum(float(fit.aquifer.well_function(image_distance, time)) for image_distance in image_distances)


def forecast_well(test: PumpingTest, record: Record, fit: Fit) -> LongTerm:
    """Return the state of the pumped well at the end of the test's `design_life`, by this fit to this record."""
    aquifer = fit.aquifer
    function = float(well_function(fit, record.radius, test.design_life))
    radius_of_investigation = float(eq.REACH(T=aquifer.transmissivity, t=record.span, S_a=aquifer.storativity))
    resistance = _resistance(fit, function)

    flow_with_barrier = None
    drawdown_with_barrier = None
    if not AQUIFER_MODELS[fit.model].holds_level:
        added = _unseen_boundary_function(fit, radius_of_investigation, test.design_life)
        resistance_with_barrier = _resistance(fit, function + added)
        flow_with_barrier = _sustainable_yield(test, fit, resistance_with_barrier)
        drawdown_with_barrier = _design_drawdown(test, fit, resistance_with_barrier)

    return LongTerm(
        model=fit.model,
        well_function=function,
        resistance=resistance,
        reach=radius_of_investigation,
        flow=_sustainable_yield(test, fit, resistance),
        drawdown=_design_drawdown(test, fit, resistance),
        flow_with_barrier=flow_with_barrier,
        drawdown_with_barrier=drawdown_with_barrier,
    )

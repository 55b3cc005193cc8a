"""The flow that the well can keep up for its design life."""

import math
from dataclasses import dataclass
from typing import Any

from wellmath.aquifer_tests.fitting import Fit
from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.aquifer_tests.readings import Record
from wellmath.equations import aquifer as eq
from wellmath.study import NoSolutionError, Text


@dataclass(frozen=True)
class Lasting:
    """At the end of the design life, by the cautious `model`. `flow` needs `max_drawdown`, and `drawdown` the design
    flow. The two `with_barrier` are what a barrier just beyond the test's `reach` would make of them."""

    model: str
    well_function: float
    resistance: float
    reach: float
    flow: float | None
    drawdown: float | None
    flow_with_barrier: float | None
    drawdown_with_barrier: float | None


def well_function(fit: Fit, radius: float, time: Any) -> Any:
    """In the pumped well, with its image."""
    return fit.aquifer.response(radius, time, fit.image_distance) / eq.CONE(
        Q=1.0, W_u=1.0, T=fit.aquifer.transmissivity
    )


def _at(test: PumpingTest, fit: Fit, function: float) -> tuple[float, float | None, float | None]:
    resistance = float(eq.RESISTANCE(W_u=function, xi=fit.skin or 0.0, T=fit.aquifer.transmissivity))
    if resistance <= 0:
        raise NoSolutionError(Text("the fitted skin leaves the well no drawdown; check radius and design_life"))
    well = {"B": resistance, "C_w": fit.well_loss or 0.0}
    flow = test.max_drawdown and float(eq.LASTING_FLOW(s=test.max_drawdown, **well))
    return resistance, flow, test.flow and float(eq.IN_THE_WELL(Q=test.flow, **well))


def lasting(test: PumpingTest, record: Record, fit: Fit) -> Lasting:
    aquifer = fit.aquifer
    function = float(well_function(fit, record.radius, test.design_life))
    reach = float(eq.REACH(T=aquifer.transmissivity, t=record.span, S_a=aquifer.storativity))
    resistance, flow, drawdown = _at(test, fit, function)
    if aquifer.boundary == "river":  # it holds the level, whatever lies farther away
        return Lasting(fit.model, function, resistance, reach, flow, drawdown, None, None)
    # At right angles to a barrier that was found, a second one mirrors the first one's image too.
    images = [2 * reach] if fit.image_distance is None else [2 * reach, math.hypot(2 * reach, fit.image_distance)]
    further = sum(float(aquifer.well_function(one, test.design_life)) for one in images)
    return Lasting(fit.model, function, resistance, reach, flow, drawdown, *_at(test, fit, function + further)[1:])

"""A well's efficiency, and what its step test does not cover."""

from collections.abc import Iterator

import numpy as np

from wellmath.batch import where
from wellmath.equations import basics
from wellmath.hydraulics.step_test import TAPE
from wellmath.schema.productivity import Productivity
from wellmath.text import Amount, Text

# The fit may miss a step by this share of that step's drawdown, and steps may differ in length by this factor. The
# limits are our own.
LARGEST_MISFIT = 0.05
UNEQUAL_STEPS = 1.5


def efficiency(well: Productivity, flow: float, drawdown: float) -> float | None:
    """None unless the well loss is known."""
    if not (well.step_test or np.any(well.well_loss)) or not well.given("specific_capacity", "step_test"):
        return None
    share = basics.WELL_EFFICIENCY(s_w=well.law.well_loss(flow), s=where(flow > 0, drawdown, 1.0))
    return where(flow > 0, share, None)


def warnings(well: Productivity, flow: float, subject: Text | str) -> Iterator[Text]:
    if not well.step_test:
        return
    low, high = well.tested_flows
    if flow > 0 and not low <= flow <= high:
        yield Text(
            "{subject}: the well gives {flow}, outside the flows of its step test, {low} to {high}; its drawdown is "
            "extrapolated.",
            subject=subject,
            **{name: Amount(one, "m3/h", 3) for name, one in (("flow", flow), ("low", low), ("high", high))},
        )
    misses = [(abs(well.own_drawdown(tested) - drawdown), tested, drawdown) for tested, drawdown in well.steps]
    miss, tested, drawdown = max(misses, key=lambda one: one[0] / max(LARGEST_MISFIT * one[2], TAPE))
    if miss > max(LARGEST_MISFIT * drawdown, TAPE):
        yield Text(
            "{subject}: the fit misses a step of the test by {miss}, or {share} of the drawdown at {flow}, so its "
            "specific capacity and efficiency are in doubt. Check the readings, and that each step had settled.",
            subject=subject,
            miss=Amount(miss, "m", 2),
            share=Amount(miss / drawdown, "%", 2),
            flow=Amount(tested, "m3/h", 3),
        )
    durations = [row.duration for row in well.step_test if row.flow and row.duration]
    if durations and max(durations) > UNEQUAL_STEPS * min(durations):
        yield Text(
            "{subject}: the steps of the test last from {least} to {most}. The level goes on falling with time, and "
            "the fit takes that for an effect of the flow.",
            subject=subject,
            least=Amount(min(durations), "min"),
            most=Amount(max(durations), "min"),
        )


def growth_not_checked() -> Text:
    return Text(
        "The growth of the drawdown with time, which a pumping test tells: the drawdown given is taken to hold."
    )

"""The efficiency of a well, and warnings about its step-drawdown test."""

from collections.abc import Iterator

import numpy as np

from wellmath.batch import where
from wellmath.equations import basics
from wellmath.hydraulics.step_test import LEVEL_RESOLUTION
from wellmath.schema.productivity import Productivity
from wellmath.text import Amount, Text

# These limits are our own. The fit may miss a step by this share of that step's drawdown,
MAX_MISFIT = 0.05
# and the longest step may last this many times as long as the shortest.
MAX_DURATION_RATIO = 1.5


def efficiency(well: Productivity, flow: float, drawdown: float) -> float | None:
    """Return the share of the drawdown (m) at this flow (m³/s) that is not well loss.

    It is None if the well loss is unknown, or if the well does not flow.
    """
    if not (well.step_test or np.any(well.well_loss)) or not well.given("specific_capacity", "step_test"):
        return None
    share = basics.WELL_EFFICIENCY(s_w=well.law.well_loss(flow), s=where(flow > 0, drawdown, 1.0))
    return where(flow > 0, share, None)


def warnings(well: Productivity, flow: float, subject: Text | str) -> Iterator[Text]:
    """Warn if a step test does not cover this flow (m³/s), is fitted badly, or has steps of unequal length."""
    if well.step_test:
        yield from _outside_the_test(well, flow, subject)
        yield from _poor_fit(well, subject)
        yield from _unequal_steps(well, subject)


def _outside_the_test(well: Productivity, flow: float, subject: Text | str) -> Iterator[Text]:
    low, high = well.tested_flows
    if flow > 0 and not low <= flow <= high:
        yield Text(
            "{subject}: the well gives {flow}, outside the flows of its step test, {low} to {high}; its drawdown is "
            "extrapolated.",
            subject=subject,
            flow=Amount(flow, "m3/h", 3),
            low=Amount(low, "m3/h", 3),
            high=Amount(high, "m3/h", 3),
        )


def _allowed_miss(drawdown: float) -> float:
    return max(MAX_MISFIT * drawdown, LEVEL_RESOLUTION)


def _poor_fit(well: Productivity, subject: Text | str) -> Iterator[Text]:
    def share_of_allowed_miss(step: tuple[float, float]) -> float:
        flow, drawdown = step
        return abs(well.own_drawdown(flow) - drawdown) / _allowed_miss(drawdown)

    flow, drawdown = max(well.steps, key=share_of_allowed_miss)
    miss = abs(well.own_drawdown(flow) - drawdown)
    if miss > _allowed_miss(drawdown):
        yield Text(
            "{subject}: the fit misses a step of the test by {miss}, or {share} of the drawdown at {flow}, so its "
            "specific capacity and efficiency are in doubt. Check the readings, and that each step had settled.",
            subject=subject,
            miss=Amount(miss, "m", 2),
            share=Amount(miss / drawdown, "%", 2),
            flow=Amount(flow, "m3/h", 3),
        )


def _unequal_steps(well: Productivity, subject: Text | str) -> Iterator[Text]:
    durations = [row.duration for row in well.step_test if row.flow and row.duration]
    if durations and max(durations) > MAX_DURATION_RATIO * min(durations):
        yield Text(
            "{subject}: the steps of the test last from {least} to {most}. The level goes on falling with time, and "
            "the fit takes that for an effect of the flow.",
            subject=subject,
            least=Amount(min(durations), "min"),
            most=Amount(max(durations), "min"),
        )


def growth_not_checked() -> Text:
    """Return the remark of a study that takes the drawdown as constant in time."""
    return Text(
        "The growth of the drawdown with time, which a pumping test tells: the drawdown given is taken to hold."
    )

"""Checks and warnings on a pump's curve: how well it is known, and how much a fitted parabola changes the result."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from wellmath.batch import largest, real
from wellmath.errors import NoSolutionError
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.language import phrase
from wellmath.limits.operating import Delivers, PumpRange
from wellmath.limits.parts import known_flows
from wellmath.schema import paths
from wellmath.schema.pumps import Curve, Drive
from wellmath.study.outcome import Check, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Amount, Text

Solve = TypeVar("Solve", bound=Callable[..., Outcome[Any]])

# These limits are our own. A fitted curve may miss a point by this share of the greatest head,
MAX_MISFIT = 0.03
# and may move the operating flow by this share.
MAX_FLOW_SHIFT = 0.05
# As shares of the best-efficiency flow.
NEAR_BEST_EFFICIENCY = (0.7, 1.2)


def on_curve(curve: AnyCurve, flow: float, unit: str, subject: Text | str) -> Check:
    """Check that a rig's pump works on the known part of its curve. The flow is in m³/s, and printed in `unit`."""
    return replace(PumpRange().within(flow, known_flows(curve), subject), unit=unit)


def delivers(flow: float, unit: str, advice: Text, subject: Text | str) -> Check:
    """Check that a rig's pump delivers. The flow is in m³/s, and printed in `unit`."""
    return replace(Delivers().compare(flow, 0.0, subject), unit=unit, advice=advice)


def fit(given: Curve, subject: Text | str) -> list[Check]:
    """Check how far a parabola fitted to three or more points misses them. Other curves have no such check."""
    if len(given.points) < 3 or given.tabulated:
        return []
    advice = Text("Check the points for a slip, or keep only those near the operating point.")
    label = Text("Fitted curve's largest miss")
    limit = MAX_MISFIT * given.stages * largest(*(point.head for point in given.points))
    return [Check("pump-fit", label, given.curve().misfit, "≤", limit, "m", advice, subject)]


def _is_fitted(block: Any) -> bool:
    """Whether the block is a curve that would go through its points but for `fit`."""
    return isinstance(block, Curve) and bool(block.fit) and block.but(fit=None).tabulated


def _without_fit(_path: Any, block: Any) -> Any:
    return block.but(fit=None) if _is_fitted(block) else block


def with_effect_of_fits(solve: Solve) -> Solve:
    """Decorate a study's `solve`, to check how much a fitted pump curve moves the operating flow.

    Where the inputs ask for a fitted curve, the study is solved again with a curve through the points. Each flow that
    differs adds a check and a warning.
    """

    @wraps(solve)
    def solved(inputs: Any, scope: Scope = FULL) -> Outcome[Any]:
        outcome = solve(inputs, scope)
        if not any(check.id == "pump-fit" for check in outcome.checks):
            return outcome
        bare_inputs = inputs.without_searches()
        if not any(_is_fitted(curve) for curve in paths.blocks(bare_inputs, Curve)):
            return outcome
        unfitted_inputs = paths.rewritten(bare_inputs, _without_fit)
        try:
            unfitted = solve(unfitted_inputs, replace(scope, searches=False))
            unfitted_values = {check.key: check.value for check in unfitted.checks}
        except NoSolutionError:
            unfitted_values = {check.key: 0.0 for check in outcome.checks}
        return _with_flow_shifts(outcome, unfitted_values)

    return solved  # type: ignore[return-value]


def _with_flow_shifts(outcome: Outcome[Any], unfitted_values: dict[str, float | None]) -> Outcome[Any]:
    """Compare the flows of the fitted pumps, which are the values of their range checks, with those without a fit."""
    fitted_pumps = [str(check.subject) for check in outcome.checks if check.id == "pump-fit"]
    checks = list(outcome.checks)
    warnings = list(outcome.warnings)
    for check in outcome.checks:
        if check.id != PumpRange.id:
            continue
        subject = str(check.subject)
        is_fitted = any(name in ("", subject) or subject.startswith(f"{name}, ") for name in fitted_pumps)
        through_points = unfitted_values.get(check.key)
        if is_fitted and through_points is not None and np.any(check.value != through_points):
            checks.append(_shift(check, through_points))
            warnings.append(_shift_in_words(check, through_points))
    return replace(outcome, checks=checks, warnings=warnings)


def _shift(flow: Check, through_points: float) -> Check:
    advice = Text("A parabola does not suit these points here: remove `fit`, or measure near the operating point.")
    shift = abs((flow.value or 0.0) / through_points - 1) if through_points else None
    label = Text("Effect of the fit on the flow")
    return Check("pump-fit-flow", label, shift, "≤", MAX_FLOW_SHIFT, "%", advice, flow.subject)


def _shift_in_words(flow: Check, through_points: float) -> Text:
    return Text(
        "{subject}: the fitted curve gives {fitted}; a curve through every point gives {other}.",
        subject=flow.subject or Text("Pump"),
        fitted=Amount(flow.value, flow.unit, 3),
        other=Amount(through_points, flow.unit, 3),
    )


def is_known(curve: AnyCurve, flow: float) -> bool:
    """Return whether a flow, in m³/s, is on the known part of a pump's curve."""
    low, high = known_flows(curve)
    return (low <= flow) & (flow <= high)


def extrapolated(curve: AnyCurve, flow: float, what: Text) -> list[Text]:
    """Return a warning if `what`, a result at some other flow than the design's, is off the known curve."""
    if is_known(curve, flow):
        return []
    return [Text("{what} is extrapolated: the flow there is outside the known part of the pump's curve.", what=what)]


def lacking(curve: AnyCurve, head: float, unit: str) -> Text:
    """Say that a pump lacks this head, in m, at the least flow on its known curve, which is printed in `unit`."""
    if not curve.first_flow:
        return Text("it lacks {head} of head", head=Amount(head, "m", 3))
    return Text(
        "it lacks {head} of head at its first point, {flow}, and its curve is unknown below that",
        head=Amount(head, "m", 2),
        flow=Amount(curve.first_flow, unit),
    )


def doubts(given: Curve, subject: Text | str) -> list[Text]:
    """Return a warning if a curve is assumed from one point, or if its head falls and then rises again."""
    if given.duty:
        words = phrase(
            "{subject}: the pump's curve is a stand-in drawn through one point. Give catalogue points before building."
        )
        return [Text(words, subject=subject)]
    if not given.tabulated:
        return []
    fallen = False
    for before, after in pairwise(sorted(given.points, key=lambda point: point.flow)):
        if fallen and after.head > before.head:
            words = phrase(
                "{subject}: the pump's head falls and then rises again, from {low} to {high}. If that is a slip, "
                "correct it; for scattered readings, set `fit: yes`."
            )
            return [Text(words, subject=subject, low=Amount(before.head, "m"), high=Amount(after.head, "m"))]
        fallen |= after.head < before.head
    return []


def far_from_best(drive: Drive, flow: float, subject: Text | str, speed: float = 1.0) -> list[Text]:
    """Return a warning if a pump works within its efficiency curve, but far from its best-efficiency flow."""
    span = drive.efficiency_range(speed)
    if not (span and flow > 0 and span[0] <= flow <= span[1]):
        return []
    best = max(point.efficiency for point in drive.efficiency_curve)
    flows = [point.flow * speed for point in drive.efficiency_curve if point.efficiency == best]
    nearest = min(max(flow, min(flows)), max(flows))
    if NEAR_BEST_EFFICIENCY[0] * nearest <= flow <= NEAR_BEST_EFFICIENCY[1] * nearest:
        return []
    return [
        Text(
            "{subject}: the pump works at {flow}, far from its best-efficiency flow of {nearest}, and reaches {now} "
            "in place of {best}.",
            subject=subject,
            flow=Amount(flow, "m3/h", 3),
            nearest=Amount(nearest, "m3/h", 3),
            now=Amount(real(drive.efficiency_at(flow, speed)), "%", 2),
            best=Amount(best, "%", 2),
        )
    ]

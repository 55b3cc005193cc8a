"""Checks that keep a pump under water, and on the part of its curves that is really known."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from wellmath.batch import largest, real, where
from wellmath.errors import NoSolutionError
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.language import phrase
from wellmath.schema import paths
from wellmath.schema.pumps import Curve, Drive
from wellmath.study.outcome import Check, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Amount, Text

Solve = TypeVar("Solve", bound=Callable[..., Outcome[Any]])

# These limits are our own. A fitted curve may miss a point by this share of the greatest head, and move the flow
# by this share of itself.
LARGEST_MISFIT = 0.03
LARGEST_SHIFT = 0.05
NEAR_BEST_EFFICIENCY = (0.7, 1.2)


def _within(id: str, label: Text, flow: float, span: tuple[float, float], unit: str, subject: Text | str) -> Check:
    advice = Text("Add catalogue points that cover this flow, or choose a pump that works within its range.")
    nearer_first = span[0] > 0 and flow - span[0] < span[1] - flow
    return Check(id, label, flow, where(nearer_first, "≥", "≤"), where(nearer_first, *span), unit, advice, subject)


def known_flows(curve: AnyCurve) -> tuple[float, float]:
    return curve.flow_range or (0.0, curve.flow_at(0.0))


def on_curve(curve: AnyCurve, flow: float, unit: str, subject: Text | str) -> Check:
    label = Text("Flow within the pump's curve")
    return _within("pump-range", label, flow, known_flows(curve), unit, subject)


def on_efficiency_curve(drive: Drive, flow: float, subject: Text | str, speed: float = 1.0) -> list[Check]:
    label = Text("Flow within the efficiency curve")
    span = drive.efficiency_range(speed)
    return [_within("efficiency-range", label, flow, span, "m3/h", subject)] if span else []


def delivers(flow: float, unit: str, advice: Text, subject: Text | str) -> Check:
    return Check("delivers", Text("Pump delivers"), flow, ">", 0.0, unit, advice, subject)


def submerged(submergence: float, least: float, subject: Text | str) -> Check:
    advice = Text("Hang the pump deeper, or take less from the well.")
    label = Text("Submergence of the pump")
    return Check("submergence", label, submergence, "≥", least, "m", advice, subject)


def fit(given: Curve, subject: Text | str) -> list[Check]:
    if len(given.points) < 3 or given.tabulated:
        return []
    advice = Text("Check the points for a slip, or keep only those near the operating point.")
    label = Text("Fitted curve's largest miss")
    limit = LARGEST_MISFIT * given.stages * largest(*(point.head for point in given.points))
    return [Check("pump-fit", label, given.curve().misfit, "≤", limit, "m", advice, subject)]


def _is_fitted(curve: Any) -> bool:
    return isinstance(curve, Curve) and bool(curve.fit) and curve.but(fit=None).tabulated


def with_effect_of_fits(solve: Solve) -> Solve:
    """Where the inputs ask for a fitted curve, solve again with a curve through the points and compare the flows."""

    @wraps(solve)
    def solved(inputs: Any, scope: Scope = FULL) -> Outcome[Any]:
        outcome = solve(inputs, scope)
        if not any(check.id == "pump-fit" for check in outcome.checks) or not any(
            map(_is_fitted, paths.blocks(inputs.without_searches(), Curve))
        ):
            return outcome
        unfitted = paths.rewritten(
            inputs.without_searches(), lambda _, one: one.but(fit=None) if _is_fitted(one) else one
        )
        try:
            others = {check.key: check.value for check in solve(unfitted, replace(scope, searches=False)).checks}
        except NoSolutionError:
            others = {check.key: 0.0 for check in outcome.checks}
        fitted = [str(check.subject) for check in outcome.checks if check.id == "pump-fit"]
        checks = list(outcome.checks)
        warnings = list(outcome.warnings)
        for check in outcome.checks:
            subject = str(check.subject)
            other = others.get(check.key)
            ours = any(name in ("", subject) or subject.startswith(f"{name}, ") for name in fitted)
            if check.id == "pump-range" and ours and other is not None and np.any(check.value != other):
                checks.append(_shift(check, other))
                warnings.append(_shift_in_words(check, other))
        return replace(outcome, checks=checks, warnings=warnings)

    return solved  # type: ignore[return-value]


def _shift(flow: Check, through_points: float) -> Check:
    advice = Text("A parabola does not suit these points here: remove `fit`, or measure near the operating point.")
    shift = abs((flow.value or 0.0) / through_points - 1) if through_points else None
    label = Text("Effect of the fit on the flow")
    return Check("pump-fit-flow", label, shift, "≤", LARGEST_SHIFT, "%", advice, flow.subject)


def _shift_in_words(flow: Check, through_points: float) -> Text:
    return Text(
        "{subject}: the fitted curve gives {fitted}; a curve through every point gives {other}.",
        subject=flow.subject or Text("Pump"),
        fitted=Amount(flow.value, flow.unit, 3),
        other=Amount(through_points, flow.unit, 3),
    )


def is_known(curve: AnyCurve, flow: float) -> bool:
    low, high = known_flows(curve)
    return (low <= flow) & (flow <= high)


def extrapolated(curve: AnyCurve, flow: float, what: Text) -> list[Text]:
    """For a result found at another operating point than the design's own."""
    if is_known(curve, flow):
        return []
    return [Text("{what} is extrapolated: the flow there is outside the known part of the pump's curve.", what=what)]


def lacking(curve: AnyCurve, head: float, unit: str) -> Text:
    """By how much a pump falls short, where its curve is known."""
    if not curve.first_flow:
        return Text("it lacks {head} of head", head=Amount(head, "m", 3))
    return Text(
        "it lacks {head} of head at its first point, {flow}, and its curve is unknown below that",
        head=Amount(head, "m", 2),
        flow=Amount(curve.first_flow, unit),
    )


def doubts(given: Curve, subject: Text | str) -> list[Text]:
    """Warnings about the curve itself."""
    if given.duty:
        words = phrase(
            "{subject}: the pump's curve is a stand-in drawn through one point. Give catalogue points before building."
        )
        return [Text(words, subject=subject)]
    fallen = False
    for before, after in pairwise(sorted(given.points, key=lambda point: point.flow) if given.tabulated else []):
        if fallen and after.head > before.head:
            words = phrase(
                "{subject}: the pump's head falls and then rises again, from {low} to {high}. If that is a slip, "
                "correct it; for scattered readings, set `fit: yes`."
            )
            return [Text(words, subject=subject, low=Amount(before.head, "m"), high=Amount(after.head, "m"))]
        fallen |= after.head < before.head
    return []


def far_from_best(drive: Drive, flow: float, subject: Text | str, speed: float = 1.0) -> list[Text]:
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


def within_drawdown(drawdown: float, limit: float | None, subject: Text | str) -> list[Check]:
    advice = Text("Take less from this well: a smaller pump, a lower speed, or the load spread over more wells.")
    label = Text("Drawdown")
    return [] if limit is None else [Check("drawdown", label, drawdown, "≤", limit, "m", advice, subject)]

"""Which failed checks rest on an assumed input, found by nudging each assumption in turn."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

from wellmath.errors import NoSolutionError
from wellmath.files.case import Case
from wellmath.schema import paths
from wellmath.schema.common import Assumption
from wellmath.schema.model import Path
from wellmath.study.outcome import Check
from wellmath.study.scope import CHECKS_ONLY

NUDGE = 0.99


def _margins_when_nudged(case: Case, assumption: Assumption, equations: dict[str, Any]) -> dict[str, float | None]:
    """Return the margin of each check, by its key, with every number that the assumption covers made 1 % smaller."""
    covered: set[Path] = set()
    for typed in assumption.input:
        covered.update(paths.expand(case.inputs, typed))
    if not covered:
        covered = {()}  # the whole file

    inputs = case.inputs.without_searches()
    nudged: dict[Path, float] = {}

    def note(path: Path, value: Any) -> Any:
        if isinstance(value, float) and any(path[:length] in covered for length in range(len(path) + 1)):
            nudged[path] = value * NUDGE
        return value

    paths.rewritten(inputs, note)
    try:
        outcome = replace(case, inputs=paths.with_values(inputs, nudged, [])).solve(scope=CHECKS_ONLY, **equations)
    except NoSolutionError:
        return {}
    return {check.key: check.margin for check in outcome.checks}


def assumptions_behind(case: Case, checks: list[Check], **equations: Any) -> dict[str, list[int]]:
    """Return, by the key of each check whose margin moves with an assumption, those assumptions' numbers from 1."""
    if not checks:
        return {}
    numbers = defaultdict(list)
    for number, assumption in enumerate(case.inputs.assumptions, start=1):
        margins = _margins_when_nudged(case, assumption, equations)
        for check in checks:
            if not math.isclose(margins.get(check.key) or 0.0, check.margin or 0.0, rel_tol=1e-5):
                numbers[check.key].append(number)
    return dict(numbers)

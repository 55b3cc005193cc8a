"""Ranking the combinations of candidate pumps and pipe sizes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from wellmath.errors import NoSolutionError
from wellmath.study.outcome import Check, Headline, total
from wellmath.text import Text


@dataclass(frozen=True)
class Option:
    """One combination. `rank` counts from 1 among those that pass; `reasons` say why the others fail."""

    pump: str | None
    bores: list[float | None]
    price: float | None
    merit: float | None
    reasons: list[Text]
    rank: int | None
    warnings: list[Text]
    numbers: list[Headline]


def rank(
    pumps: Sequence[Any],
    sizes: Sequence[tuple[Sequence[Any], float]],
    attempt: Callable[..., tuple[list[Headline], list[Check], list[Text]]],
    more_is_better: bool,
) -> list[Option]:
    """Try every pump with every size of every pipe; an empty list stands for the part as designed.

    `sizes` pairs each pipe's candidates with its length. `attempt(pump, *sizes)` gives the main numbers, the first of
    which is the merit, the checks and the warnings. Those that pass are ranked by price if all have one, and otherwise
    by merit.
    """
    tried = []
    for pump, *chosen in product(pumps or [None], *(candidates or [None] for candidates, _ in sizes)):
        try:
            numbers, checks, warnings = attempt(pump, *chosen)
            reasons = [check.statement for check in checks if not check.passed]
        except NoSolutionError as error:
            numbers = []
            reasons = [error.reason]
            warnings = []
        parts = [(pump, 1.0), *((size, length) for size, (_, length) in zip(chosen, sizes, strict=True))]
        price = total(None if part.price is None else part.price * count for part, count in parts if part)
        bores = [size.diameter if size else None for size in chosen]
        merit = numbers[0].value if numbers else None
        tried.append(Option(pump.name if pump else None, bores, price, merit, reasons, None, warnings, numbers))

    priced = all(one.price is not None for one in tried)
    sign = -1 if more_is_better else 1
    tried.sort(
        key=lambda one: (len(one.reasons), one.merit is None, one.price if priced else 0, sign * (one.merit or 0))
    )
    return [one if one.reasons else replace(one, rank=place) for place, one in enumerate(tried, start=1)]

"""How large a search a parameter file may ask for."""

from collections.abc import Iterator, Sequence
from math import prod

from wellmath.language import tr
from wellmath.schema.model import Problem

MAX_PUMPS = 200
MAX_COMBINATIONS = 2000


def too_many(*choices: Sequence[object]) -> Iterator[Problem]:
    """Yield a problem if the lists of candidates make too many combinations, or are all empty."""
    count = prod(len(choice) or 1 for choice in choices)
    if count > MAX_COMBINATIONS:
        yield (), tr("makes {count} combinations; the limit is {limit}", count=count, limit=MAX_COMBINATIONS)
    if not any(choices):
        yield (), tr("lists no pump and no pipe size")

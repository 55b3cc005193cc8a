"""The known word that a misspelt one is closest to."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from wellmath.language import tr

MAX_SEARCHES = 50
_searches_left: ContextVar[int | None] = ContextVar("searches_left", default=None)


@contextmanager
def few_searches() -> Iterator[None]:
    """Limit the searches for hints to `MAX_SEARCHES`, since each compares a word with every known word."""
    token = _searches_left.set(MAX_SEARCHES)
    try:
        yield
    finally:
        _searches_left.reset(token)


def closest(typed: str, known: Iterable[str]) -> str:
    """Return the known word most like `typed`, or "" if none is close or the searches are used up."""
    left = _searches_left.get()
    if left == 0 or len(typed) > 100:
        return ""
    if left:
        _searches_left.set(left - 1)
    return next(iter(difflib.get_close_matches(typed, list(known), n=1)), "")


def suggestion(typed: str, known: Iterable[str]) -> str:
    """Return "; did you mean …?" to append to an error message, or "" if no known word is close."""
    close = closest(typed, known)
    return tr("; did you mean '{close}'?", close=close) if close else ""

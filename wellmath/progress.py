"""How far a long calculation has come. Nothing is said unless someone listens, as the command line does."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

from wellmath.language import SPOKEN
from wellmath.text import Text

T = TypeVar("T")
Listener = Callable[[Text, int, int | None], None]

_LISTENER: ContextVar[Listener | None] = ContextVar("listener")
_everywhere: Listener | None = None


def tell(what: Text, done: int, total: int | None = None) -> None:
    """Report to the listener, if any, that `done` of the things named by `what` are finished, out of `total`."""
    listener = _LISTENER.get(_everywhere)
    if listener:
        listener(what, done, total)


def counted(items: Sequence[T], what: Text) -> Iterator[T]:
    """Iterate over the items, and report each to the listener that is in force at this call."""
    listener = _LISTENER.get(_everywhere)
    return _told(items, what, listener) if listener else iter(items)


def _told(items: Sequence[T], what: Text, listener: Listener) -> Iterator[T]:
    try:
        for done, item in enumerate(items):
            listener(what, done, len(items))
            yield item
    finally:  # a loop that is left early is over too
        listener(what, len(items), len(items))


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send progress to this listener inside a `with` block. None silences the inner loops of a counted job."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def listen_everywhere(listener: Listener) -> None:
    """Set the listener for all contexts, since the cells of a Jupyter kernel need not share one."""
    global _everywhere
    _everywhere = listener


class Step(NamedTuple):
    """The progress of an unfinished job, with the language in which to show it."""

    what: Text
    done: int
    total: int | None
    language: str


class Latest:
    """A listener that only keeps the unfinished step, for another thread to show at its own pace."""

    step: Step | None = None

    def __call__(self, what: Text, done: int, total: int | None) -> None:
        """Keep this step, or forget it if it is finished."""
        finished = total is not None and done >= total
        self.step = None if finished else Step(what, done, total, SPOKEN.get())

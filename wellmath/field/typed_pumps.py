"""Giving a field's pumps the keys of their types."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from wellmath.field.elements import Well, WellPump
from wellmath.language import tr
from wellmath.schema.model import Path, Problem
from wellmath.schema.pumps import PumpType
from wellmath.schema.spelling import suggestion

Types = Mapping[str, PumpType]
_LENT: ContextVar[Sequence[PumpType] | None] = ContextVar("lent", default=())


@contextmanager
def lending(types: Sequence[PumpType] | None) -> Iterator[None]:
    """A field that is validated meanwhile may use these too. None stands for a catalogue with an error in it."""
    token = _LENT.set(types)
    try:
        yield
    finally:
        _LENT.reset(token)


def by_name(types: Sequence[PumpType]) -> Types:
    return {one.name: one for one in types}


def on_offer(own: Sequence[PumpType] | None) -> Types | None:
    """None if a catalogue has an error, which is reported in its own place and not for each well."""
    lent = _LENT.get()
    return None if own is None or lent is None else by_name([*lent, *own])


def looked_up(well: Well, types: Types) -> Well:
    if not any(pump.type in types for pump in well.pumps):
        return well
    return well.but(pumps=[pump.looked_up(types) for pump in well.pumps])


def problems(pump: WellPump, types: Types, path: Path) -> Iterator[Problem]:
    """Of a pump that has been looked up."""
    if pump.awaits_type:
        hint = suggestion(pump.type or "", types)
        yield (*path, "type"), tr("'{name}' is not among the pump_types{hint}", name=pump.type, hint=hint)
    elif pump.type:
        yield from (((*path, *inner), cause) for inner, cause in pump.problems())

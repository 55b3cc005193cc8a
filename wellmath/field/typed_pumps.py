"""Giving a field's pumps the keys of their types.

A field inside a survey may also use the survey's pump types. pydantic cannot pass them down to the field's validators,
so the survey lends them through a context variable.
"""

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
    """Offer these pump types to any field that is validated inside the `with` block.

    None stands for a catalogue with an error in it.
    """
    token = _LENT.set(types)
    try:
        yield
    finally:
        _LENT.reset(token)


def by_name(types: Sequence[PumpType]) -> Types:
    """Return the pump types by their names. Of two with the same name, the later counts."""
    return {pump_type.name: pump_type for pump_type in types}


def available_types(field_types: Sequence[PumpType] | None) -> Types | None:
    """Return the field's pump types together with those lent to it.

    The result is None if either catalogue has an error, which is reported there and not again for each well.
    """
    lent_types = _LENT.get()
    if field_types is None or lent_types is None:
        return None
    return by_name([*lent_types, *field_types])


def looked_up(well: Well, types: Types) -> Well:
    """Return the well with the keys of its pumps' types filled in, or the same object if it uses none of `types`."""
    if not any(pump.type in types for pump in well.pumps):
        return well
    return well.but(pumps=[pump.looked_up(types) for pump in well.pumps])


def problems(pump: WellPump, types: Types, path: Path) -> Iterator[Problem]:
    """Yield what is wrong with the pump at `path` after its type has been looked up, or that the type is unknown."""
    if pump.awaits_type:
        hint = suggestion(pump.type or "", types)
        yield (*path, "type"), tr("'{name}' is not among the pump_types{hint}", name=pump.type, hint=hint)
    elif pump.type:
        for inner_path, cause in pump.problems():
            yield (*path, *inner_path), cause

"""A change to one well or one main, and the loads at which it is tried."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any

from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.schema.pumps import Drive, PumpType

MAIN = "main"
Step = Callable[[Any], Any]


@dataclass(frozen=True)
class Load:
    """A volume to deliver at no less than `flow`; or than `least`, if no drive can hold it to that. `today` has the
    pumps that run, which is a guess unless `stated`. If they are `kept`, no others are tried. One with no name is
    today's flow, and no demand."""

    name: str
    flow: float
    least: float
    volume: float
    today: list[str]
    stated: bool = True
    kept: bool = False


def marked(field: WellField) -> list[str]:
    return [name for name, (_, pump) in field.pumps.items() if pump.running]


def loads_of_the_demand(field: WellField, years: float = 1.0) -> list[Load]:
    loads = []
    for one in field.demand:
        named = [name for name, (well, _) in field.pumps.items() if {name, well.name} & set(one.running)]
        today = named if one.running else marked(field)
        loads.append(Load(one.name, one.flow, one.flow, one.yearly_volume * years, today, stated=bool(one.running)))
    return loads


@dataclass(frozen=True, eq=False)
class Change:
    """Each step takes the well or the main named `target`, and gives it changed; one that two changes share is taken
    once. Two changes in one `slot` of a target exclude each other, and a main has only the slot MAIN."""

    target: str
    slot: str
    steps: tuple[Step, ...]
    cost: float | None

    @property
    def place(self) -> tuple[bool, str]:
        return self.slot == MAIN, self.target

    def excludes(self, other: "Change") -> bool:
        return (self.target, self.slot) == (other.target, other.slot)


def changed(part: Any, changes: Iterable[Change]) -> Any:
    steps = dict.fromkeys(step for one in changes for step in one.steps)
    return reduce(lambda part, step: step(part), steps, part)


def applied(field: WellField, changes: Iterable[Change]) -> WellField:
    own: dict[tuple[bool, str], list[Change]] = {}
    for one in changes:
        own.setdefault(one.place, []).append(one)
    wells = [changed(well, own.get((False, well.name), [])) for well in field.wells]
    return field.but(wells=wells, pipes=[changed(pipe, own.get((True, pipe.name), [])) for pipe in field.pipes])


def with_pump(place: int, values: dict[str, Any], well: Well) -> Well:
    return well.but(pumps=[one.but(**values) if at == place else one for at, one in enumerate(well.pumps)])


def keys_of(pump: PumpType) -> dict[str, Any]:
    """What a pump of this type brings to a well, where it runs at its rated speed."""
    return {key: getattr(pump, key) for key in ("curve", *Drive.model_fields)} | {"speed": 1.0, "frequency": None}

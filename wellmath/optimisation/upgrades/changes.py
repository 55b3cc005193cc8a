"""Changes to the equipment, how they are applied to a field, and the demand cases at which they are tried."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from wellmath.schema.pumps import Drive, PumpType

if TYPE_CHECKING:
    from wellmath.field.elements import Well
    from wellmath.field.inputs import WellField

# The only slot that a main has.
MAIN = "main"
# Takes a part, such as a well or a main, and returns a changed copy.
Step = Callable[[Any], Any]
# Whether a part is a main, and its name: a well and a main may have the same name.
Place = tuple[bool, str]


@dataclass(frozen=True)
class Load:
    """A demand case: a volume to deliver at no less than a certain flow.

    Attributes
    ----------
    name : str
        It is empty for a field with no stated demand, where the load stands for the flow that is delivered today.
    flow : float
        The flow to deliver, m³/s.
    least : float
        The flow that is accepted if there is no drive to match `flow`, m³/s.
    volume : float
        The volume to deliver, m³.
    today : list of str
        The names of the pumps that run at this load today.
    stated : bool
        Whether the parameter file states `today`. If not, it is a guess.
    kept : bool
        If true, today's pumps go on running, and no others are tried.
    """

    name: str
    flow: float
    least: float
    volume: float
    today: list[str]
    stated: bool = True
    kept: bool = False


def running_pumps(field: "WellField") -> list[str]:
    """Return the names of the pumps that the field marks as running."""
    return [name for name, (_, pump) in field.pumps.items() if pump.running]


def loads_of_the_demand(field: "WellField", years: float = 1.0) -> list[Load]:
    """Return a load for each of the field's demand cases, with the volume of so many years."""
    loads = []
    for demand in field.demand:
        if demand.running:
            named = set(demand.running)
            today = [name for name, (well, _) in field.pumps.items() if name in named or well.name in named]
        else:
            today = running_pumps(field)
        volume = demand.yearly_volume * years
        loads.append(Load(demand.name, demand.flow, demand.flow, volume, today, stated=bool(demand.running)))
    return loads


@dataclass(frozen=True, eq=False)
class Change:
    """One possible change to one part of the equipment, such as a new pump in a well or the cleaning of a main.

    Attributes
    ----------
    target : str
        The name of the part that changes. In a field, it is a well or a main.
    slot : str
        What changes in that part, such as ``"riser"``. Two changes with the same target and slot exclude each other.
        A change to a main has the slot `MAIN`.
    steps : tuple of callable
        Each takes the part and returns it changed. A step that two chosen changes share is taken only once.
    cost : float or None
        What the change costs, or None if that is unknown.
    """

    target: str
    slot: str
    steps: tuple[Step, ...]
    cost: float | None

    @property
    def place(self) -> Place:
        """The part that changes: whether it is a main, and its name."""
        return self.slot == MAIN, self.target

    def excludes(self, other: "Change") -> bool:
        """Tell whether two changes cannot both be made.

        Parameters
        ----------
        other : Change
            The second change.

        Returns
        -------
        bool
            True if the two have the same target and the same slot.
        """
        return self.target == other.target and self.slot == other.slot


def changed(part: Any, changes: Iterable[Change]) -> Any:
    """Return the part after the steps of these changes, in order. A step that they share is taken once."""
    steps: list[Step] = []
    for change in changes:
        steps.extend(change.steps)
    for step in dict.fromkeys(steps):
        part = step(part)
    return part


def applied(field: "WellField", changes: Iterable[Change]) -> "WellField":
    """Return the field with these changes made to its wells and mains."""
    to_wells: dict[str, list[Change]] = {}
    to_mains: dict[str, list[Change]] = {}
    for change in changes:
        by_target = to_mains if change.slot == MAIN else to_wells
        by_target.setdefault(change.target, []).append(change)
    wells = [changed(well, to_wells.get(well.name, [])) for well in field.wells]
    pipes = [changed(pipe, to_mains.get(pipe.name, [])) for pipe in field.pipes]
    return field.but(wells=wells, pipes=pipes)


def with_pump(index: int, values: dict[str, Any], well: "Well") -> "Well":
    """Return the well with these values given to the keys of its pump at `index`."""
    pumps = list(well.pumps)
    pumps[index] = pumps[index].but(**values)
    return well.but(pumps=pumps)


def keys_of(pump: PumpType) -> dict[str, Any]:
    """Return the keys that a pump of this type brings to a well, where it runs at its rated speed."""
    values = {key: getattr(pump, key) for key in ("curve", *Drive.model_fields)}
    return values | {"speed": 1.0, "frequency": None}

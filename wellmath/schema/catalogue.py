"""The user's own catalogue of pumps, and the pumps that take their keys from it.

A file lists its `pump_types` once, and a pump names one as its `type`. `OfAType.looked_up` then copies the type's keys
into the pump, except those that the pump gives for itself. The pump remembers which keys it borrowed, so that it can
be written back to a file, or looked up again, without them.
"""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

from wellmath.language import sense, tr
from wellmath.schema.common import Inputs
from wellmath.schema.model import Model, Problem, entry
from wellmath.schema.pumps import Curve, Drive, PointFlow, PumpType
from wellmath.schema.values import Head, Measure, Name, Note

# The keys that a pump can borrow from its type.
OF_A_TYPE = frozenset({"curve", *Drive.model_fields})
# A key given on the pump also sets aside these of its type.
_DISPLACES = {"efficiency": {"efficiency_curve"}, "efficiency_curve": {"efficiency", "efficiency_flow"}}


class TypePoint(Model):
    """A row of one table for the curves of all the `pump_types`, with a head, an efficiency or both.
    Without `type`, it is of the type above.
    """

    type: Name | None = entry(sense("of a pump", "Type"), None)
    flow: PointFlow = entry("Flow")
    head: Head | None = entry("Head", None)
    efficiency: Annotated[float, Measure("%", 0, 100)] | None = entry("Efficiency", None)


class Catalogued(Inputs):
    pump_types: list[PumpType] = entry("Pump types", [], max_length=500)
    # Reading a file moves these points into their types, so the list is empty afterwards.
    pump_curves: list[TypePoint] = entry("Pump curves", [], max_length=100_000)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.pump_curves:
            yield ("pump_curves",), tr("is for parameter files; here, give each type its own points")


class OfAType(Drive):
    """A pump that is described in place, or by its `type`, or by both."""

    name: Note = entry("Pump", "")
    type: Name | None = entry(sense("of a pump", "Type"), None)
    # None only until the type is looked up.
    curve: Curve = entry(sense("in a well field", "Pump curve"), None)

    # The keys that came from the type; None until it is looked up.
    _taken: frozenset[str] | None = None

    @property
    def awaits_type(self) -> bool:
        """Whether the pump names a type that has not been looked up yet."""
        return self.type is not None and self._taken is None

    @property
    def own_keys(self) -> frozenset[str]:
        """The keys that a type could supply, but that this pump gives for itself."""
        return (OF_A_TYPE & self.model_fields_set) - (self._taken or frozenset())

    def borrowed_keys(self) -> frozenset[str]:
        """Return the keys that are left to the pump's type; there are none if it names no type."""
        return OF_A_TYPE - self.own_keys if self.type else frozenset()

    def problems(self) -> Iterator[Problem]:
        if self.type is None:
            yield from self.needs("curve", because=tr("give curve, or a type from pump_types"))
        if not self.awaits_type:
            yield from super().problems()

    def but(self, **changes: Any) -> Self:
        """Return a copy with these keys changed. A changed key no longer counts as borrowed from the type."""
        copy = super().but(**changes)
        if self.type and self._taken and not self._taken.isdisjoint(changes):
            copy._taken = self._taken.difference(changes)
        return copy

    def without_borrowed(self) -> Self:
        """Return a copy without the keys that came from its type, as a parameter file would give it."""
        taken = self._taken or frozenset()
        copy = self.but(**{key: type(self).model_fields[key].default for key in taken})
        copy.model_fields_set.difference_update(taken)
        copy._taken = None
        return copy

    def looked_up(self, types: Mapping[str, PumpType]) -> Self:
        """Return a copy completed with the keys of its type, or the pump itself if its type is not among `types`."""
        if self.type is None or self.type not in types:
            return self
        pump_type = types[self.type]
        overridden = set(self.own_keys)
        for key in self.own_keys:
            overridden.update(_DISPLACES.get(key, ()))
        taken = (OF_A_TYPE & pump_type.model_fields_set) - overridden
        copy = self.without_borrowed().but(**{key: getattr(pump_type, key) for key in taken})
        copy._taken = taken
        return copy

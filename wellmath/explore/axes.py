"""The axes of a sweep: which input each varies, and the values that it takes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wellmath import units
from wellmath.equations.replacing import Replacing, constants_of
from wellmath.errors import InputError
from wellmath.explore.scaled import Scaled
from wellmath.files.case import Case, envelope
from wellmath.language import tr
from wellmath.schema import numerals, paths
from wellmath.schema.model import Path
from wellmath.schema.values import Count, Measure, amount
from wellmath.text import Text, capitalised

MAX_POINTS = 100_000
DEFAULT_STEPS = 9


@dataclass(frozen=True)
class Axis:
    """One varied input of a sweep.

    Attributes
    ----------
    name : str
        The input's path as it was given, or the name of a constant.
    label : Text
        The input in words.
    paths : list of tuple
        The places in the parameter file that take each value. A name with `*` stands for several.
    values : list
        The values as they were typed.
    numbers : list of float or None
        The values in `unit`, or None if they are not numbers. Each carries its unit, so a chart converts it. For a
        calculation, use `numbers_in_si`.
    unit : str
        The unit of `numbers`.
    in_si : list of float or None
        The values in SI units if they can all be solved in one batch, and otherwise None.
    constant : str
        The constant of a replacement equation that this axis varies in place of an input, or "".
    """

    name: str
    label: Text
    paths: list[Path]
    values: list[Any]
    numbers: list[float] | None
    unit: str
    in_si: list[float] | None = None
    constant: str = ""

    @property
    def numbers_in_si(self) -> np.ndarray | None:
        """The values as an array in SI units, or None if they are not numbers."""
        if self.numbers is None:
            return None
        return np.asarray(units.to_si(np.array(self.numbers, dtype=float), self.unit))


def steps(typed: str) -> list[str]:
    """Return the values that `A;B;C` or `FROM..TO:COUNT` stands for.

    >>> steps("10 m..0,02 km:3")
    ['10.0 m', '15.0 m', '20.0 m']
    """
    if ".." not in typed:
        return [value.strip() for value in typed.split(";")]
    span, _, count = typed.partition(":")
    start, _, stop = span.partition("..")
    first, first_unit = numerals.split(start)
    last, last_unit = numerals.split(stop)
    first_unit = first_unit or last_unit
    last_unit = last_unit or first_unit
    if not (first and last and units.same_kind(last_unit, first_unit)):
        raise ValueError(tr("a range is written FROM..TO:COUNT, with both ends in one kind of unit"))
    end = units.from_si(units.to_si(numerals.read(last), last_unit), first_unit)
    numbers = np.linspace(numerals.read(first), end, Count(2, MAX_POINTS).read(count or DEFAULT_STEPS))
    return [f"{float(f'{number:.12g}')} {first_unit}".strip() for number in numbers]


def read_axes(case: Case, vary: Mapping[Any, Sequence[Any] | str], replacing: Replacing | None) -> list[Axis]:
    """Return an axis for each entry of a sweep's `vary`, or raise InputError."""
    constants = constants_of(replacing or {})
    axes = []
    for key, values in vary.items():
        name = getattr(key, "name", key)
        try:
            symbol = constants.get(name.removeprefix("replacing."))
            if symbol is None:
                axes.append(_axis_of_an_input(case, name, values))
            else:
                axes.append(_axis_of_a_constant(symbol, values))
        except ValueError as error:
            hint = tr("; the replacements' constants are {names}", names=", ".join(constants)) if constants else ""
            raise InputError(f"{case.origin}: {name}: {error}{hint}") from None
    return axes


def _listed(values: Sequence[Any] | str) -> list[Any]:
    listed = steps(values) if isinstance(values, str) else list(values)
    if not listed:
        raise ValueError(tr("has no values"))
    return listed


def _in_unit(in_si: list[float], unit: str) -> list[float]:
    return [Scaled(float(f"{units.from_si(value, unit):.12g}"), unit) for value in in_si]


def _axis_of_a_constant(symbol: Any, values: Sequence[Any] | str) -> Axis:
    """Return the axis of a replacement's constant. A bare number is in SI units, as it is for `Equation.where`."""
    kind = Measure(symbol.unit, -math.inf, math.inf)
    in_si = [kind.read(value) if isinstance(value, str) else float(value) for value in _listed(values)]
    numbers = _in_unit(in_si, symbol.unit)
    return Axis(symbol.name, capitalised(symbol.meaning), [], in_si, numbers, symbol.unit, constant=symbol.name)


def _axis_of_an_input(case: Case, name: str, typed: Sequence[Any] | str) -> Axis:
    places = paths.expand(case.data, name)
    first_place = places[0]
    key = paths.key_at(envelope(case.declared), first_place)
    if key is None or first_place[0] != "inputs" or len(first_place) < 2:
        if name.startswith("inputs."):
            paths.expand(case.inputs, name.removeprefix("inputs."))  # its error has the suggestion
        raise ValueError(tr("is not an input; paths start with 'inputs.'"))
    values = _listed(typed)
    kind = key.kind
    if isinstance(kind, Count):
        return Axis(name, key.label, places, values, [amount(value, "")[0] for value in values], "")
    if not isinstance(kind, Measure):
        return Axis(name, key.label, places, values, None, "")

    amounts = _amounts(values, kind.unit, is_range=isinstance(typed, str) and ".." in typed)
    in_si = [kind.convert(number, unit) for number, unit in amounts]
    numbers = _in_unit(in_si, kind.unit)
    # A pump's head remembers whether it was written as a pressure, so heads and pressures cannot share a batch.
    typed_units = {unit for _, unit in amounts}
    mixes_heads_and_pressures = len(set(map(units.is_pressure, typed_units))) > 1
    replaces_a_list = key.is_list and not isinstance(first_place[-1], int)
    if mixes_heads_and_pressures or replaces_a_list:
        return Axis(name, key.label, places, values, numbers, kind.unit)
    return Axis(name, key.label, places, values, numbers, kind.unit, in_si)


def _amounts(values: list[Any], expected_unit: str, is_range: bool) -> list[tuple[float, str]]:
    """Return the number and the unit of each value."""
    if not is_range:
        return [amount(value, expected_unit) for value in values]
    # `steps` wrote these numerals, all with one unit, so only the first needs the slow reading of a user's text.
    _, unit = amount(values[0], expected_unit)
    return [(float(value.partition(" ")[0]), unit) for value in values]

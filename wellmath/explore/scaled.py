"""Numbers that are not in SI and say so, so that a chart or a table can convert them."""

from typing import Any

import numpy as np

from wellmath import units
from wellmath.errors import InputError
from wellmath.language import tr


class Scaled(float):
    """A number in `unit`. Arithmetic on it gives a plain float, which has no unit."""

    __slots__ = ("unit",)
    unit: str

    def __new__(cls, number: float, unit: str = "") -> "Scaled":
        """Make the number, and attach its unit."""
        scaled = super().__new__(cls, number)
        scaled.unit = unit
        return scaled

    def __reduce__(self) -> tuple[Any, ...]:
        return Scaled, (float(self), self.unit)


def as_si(values: Any, shown_in: str | None) -> Any:
    """Return the values for a column or a chart's axis, with every `Scaled` number converted to SI.

    Parameters
    ----------
    values : float, list, tuple or numpy.ndarray
        Plain numbers are taken to be in SI already, and are returned as they are.
    shown_in : str or None
        The unit of the column. A column without a unit converts nothing, so its numbers stay in their own unit.

    Returns
    -------
    float, list or numpy.ndarray
        The values, in SI if the column has a unit.

    Raises
    ------
    InputError
        If a number's unit is of another kind than the column's unit.
    """
    if not shown_in or isinstance(values, np.ndarray):
        return values
    if isinstance(values, list | tuple):
        return [as_si(value, shown_in) for value in values]
    if not isinstance(values, Scaled):
        return values
    if not units.same_kind(values.unit, shown_in):
        raise InputError(
            tr(
                "The values of the sweep are in '{unit}', so they cannot be shown in '{other}'.",
                unit=values.unit,
                other=shown_in,
            )
        )
    return units.to_si(float(values), values.unit)

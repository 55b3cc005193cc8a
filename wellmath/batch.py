"""One number in many scenarios, so that a calculation written for one case computes them all at once.

Arithmetic on a `Batch` is numpy's. Where the code branches and the scenarios disagree, `Diverged` is raised, and the
caller splits the batch and runs each part again. So every scenario takes the very path that it would take alone.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np

_PLAIN = {float, int, bool, np.float64}


class Diverged(BaseException):
    """Scenarios with equal `labels` can go on together; with None, each must be solved alone, in full.

    No `except Exception` may swallow this.
    """

    def __init__(self, labels: np.ndarray | None) -> None:
        self.labels = labels


class Batch(np.ndarray):
    def _common(self) -> Any:
        values = np.asarray(self)
        if (values != values[0]).any():
            raise Diverged(values if np.isfinite(values).all() else None)
        return values[0].item()

    def __bool__(self) -> bool:
        return bool(np.asarray(self, dtype=bool).view(Batch)._common())

    def __float__(self) -> float:
        return float(self._common())

    def __index__(self) -> int:
        return int(self._common())

    __int__ = __index__

    def __format__(self, spec: str) -> str:
        return format(self._common(), spec)

    def __round__(self, digits: int = 0) -> Any:
        return np.round(self, digits)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array.view(Batch) if array.ndim else array[()]

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        found = super().__array_function__(function, types, args, kwargs)
        return found.view(Batch) if isinstance(found, np.ndarray) and found.shape == self.shape else found

    # Like a float, it is never changed in place.
    __iadd__, __isub__, __imul__ = np.ndarray.__add__, np.ndarray.__sub__, np.ndarray.__mul__  # type: ignore[assignment]
    __itruediv__, __iand__, __ior__ = np.ndarray.__truediv__, np.ndarray.__and__, np.ndarray.__or__  # type: ignore[assignment]


def real(value: Any) -> Any:
    """A float for one scenario, and a `Batch` for several."""
    if not isinstance(value, np.ndarray):
        return float(value)
    return float(value.item()) if value.size == 1 else value.view(Batch)


def rows(table: np.ndarray) -> list[Any]:
    """Of a table with a column for each scenario."""
    return table[:, 0].tolist() if table.shape[1] == 1 else [row.view(Batch) for row in table]


def stacked(values: Sequence[Any], dtype: type = float) -> np.ndarray:
    """A row for each value, and a column for each scenario; one column if none of them varies."""
    if set(map(type, values)) <= _PLAIN:
        return np.array(values, dtype)[:, None]
    count = max((len(value) for value in values if isinstance(value, np.ndarray) and value.ndim), default=1)
    if count == 1:
        return np.array([one.item() if isinstance(one, np.ndarray) else one for one in values], dtype)[:, None]
    table: np.ndarray = np.empty((len(values), count), dtype)
    for row, value in zip(table, values, strict=True):
        row[:] = value
    return table


def columns(table: Any, chosen: Any) -> Any:
    """Of a table whose last axis is of scenarios, or has length 1 if it is the same in all."""
    return table if table.shape[-1] == 1 else table[..., chosen]


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    """A choice that does not split the batch. In a batch, NaN stands for None."""
    if not isinstance(condition, np.ndarray) or not condition.ndim:
        return then if condition else otherwise
    return np.where(condition, np.nan if then is None else then, np.nan if otherwise is None else otherwise).view(Batch)


def largest(*values: Any) -> Any:
    return real(reduce(np.maximum, values))


def smallest(*values: Any) -> Any:
    return real(reduce(np.minimum, values))


def each(function: Callable[..., float], *arguments: Any) -> Any:
    """For a function that takes only plain numbers."""
    return real(np.array([function(*one) for one in stacked(arguments).T.tolist()]))

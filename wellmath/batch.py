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
    """The scenarios of a batch disagree at a branch of the code.

    Scenarios with equal `labels` can go on together. If `labels` is None, each must be solved alone, in full. This is a
    BaseException so that no `except Exception` swallows it.
    """

    def __init__(self, labels: np.ndarray | None) -> None:
        self.labels = labels


class Batch(np.ndarray):
    """One number with a value for each scenario: a one-dimensional array that can stand in for a float.

    `bool`, `float`, `int` and formatting give the value that all the scenarios share, or raise `Diverged`.
    """

    def _common(self) -> Any:
        """The value that all the scenarios share. Raises `Diverged` if they differ."""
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
        result = super().__array_function__(function, types, args, kwargs)
        if isinstance(result, np.ndarray) and result.shape == self.shape:
            return result.view(Batch)
        return result

    # Like a float, it is never changed in place.
    __iadd__, __isub__, __imul__ = np.ndarray.__add__, np.ndarray.__sub__, np.ndarray.__mul__  # type: ignore[assignment]
    __itruediv__, __iand__, __ior__ = np.ndarray.__truediv__, np.ndarray.__and__, np.ndarray.__or__  # type: ignore[assignment]


def real(value: Any) -> Any:
    """The value as a float if it is for one scenario, and as a `Batch` if it is for several."""
    if not isinstance(value, np.ndarray):
        return float(value)
    return float(value.item()) if value.size == 1 else value.view(Batch)


def rows(table: np.ndarray) -> list[Any]:
    """The rows of a table with a column for each scenario, each as a float or a `Batch`. It undoes `stacked`."""
    if table.shape[1] == 1:
        return table[:, 0].tolist()
    return [row.view(Batch) for row in table]


def stacked(values: Sequence[Any], dtype: type = float) -> np.ndarray:
    """A table with a row for each value and a column for each scenario; one column if none of the values varies."""
    if set(map(type, values)) <= _PLAIN:
        return np.array(values, dtype)[:, None]
    count = max((len(value) for value in values if isinstance(value, np.ndarray) and value.ndim), default=1)
    if count == 1:
        numbers = [value.item() if isinstance(value, np.ndarray) else value for value in values]
        return np.array(numbers, dtype)[:, None]
    table: np.ndarray = np.empty((len(values), count), dtype)
    for row, value in zip(table, values, strict=True):
        row[:] = value
    return table


def columns(table: Any, chosen: Any) -> Any:
    """The chosen scenarios of a table, along its last axis. A table with one column serves all, and is unchanged."""
    return table if table.shape[-1] == 1 else table[..., chosen]


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    """`then` in the scenarios where the condition holds, and `otherwise` in the rest. In a batch, None is NaN."""
    if not isinstance(condition, np.ndarray) or not condition.ndim:
        return then if condition else otherwise
    if then is None:
        then = np.nan
    if otherwise is None:
        otherwise = np.nan
    return np.where(condition, then, otherwise).view(Batch)


def largest(*values: Any) -> Any:
    """The largest of the values in each scenario. Unlike `max`, it does not split a batch."""
    return real(reduce(np.maximum, values))


def smallest(*values: Any) -> Any:
    """The smallest of the values in each scenario. Unlike `min`, it does not split a batch."""
    return real(reduce(np.minimum, values))


def each(function: Callable[..., float], *arguments: Any) -> Any:
    """The result of a function that takes only plain numbers, called once for each scenario."""
    return real(np.array([function(*scenario) for scenario in stacked(arguments).T.tolist()]))

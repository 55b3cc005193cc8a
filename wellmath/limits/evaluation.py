"""Applying all the listed limits: as checks on one part, or as margins on a table of parts."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from wellmath.limits.limit import Group, Limit
from wellmath.limits.operating import LIMITS
from wellmath.limits.points import Part, Point, Table
from wellmath.study.outcome import Check
from wellmath.text import Text


def limits_on(point_type: type[Point[Any]]) -> list[Limit[Any, Any]]:
    """Return the listed limits that take this kind of operating point."""
    return [limit for limit in LIMITS if limit.point_type is point_type]


def checks_at(point: Point[Any], subject: Text | str = "") -> list[Check]:
    """Return the checks of one part at its operating point, in the order of `LIMITS`.

    Examples
    --------
    >>> from wellmath.limits.parts import NodeData
    >>> from wellmath.limits.points import NodePoint
    >>> (check,) = checks_at(NodePoint(NodeData("K1", elevation=120.0), head=118.5), "K1")
    >>> check.key, check.margin, check.passed
    ('pressure[K1]', -1.5, False)
    """
    checks = []
    for limit in limits_on(type(point)):
        check = limit.check(point, subject)
        if check is not None:
            checks.append(check)
    return checks


def in_order(checks: Iterable[Check], first_ids: Sequence[str]) -> list[Check]:
    """Return the checks with these ids first, in this order, and then the others as they came."""
    places = {id: place for place, id in enumerate(first_ids)}
    return sorted(checks, key=lambda check: places.get(check.id, len(places)))


class LimitTable(Table[Part]):
    """Parts of one kind, with the limits that apply to at least one of them."""

    def __init__(self, parts: Sequence[Part], point_type: type[Point[Part]]) -> None:
        super().__init__(parts)
        self._listed = limits_on(point_type)
        self._by_group: dict[Group, list[Limit[Any, Any]]] = {}

    def limits(self, group: Group) -> list[Limit[Any, Any]]:
        """Return the limits of a group that apply, with those that override the group last."""
        if group not in self._by_group:
            applying = [limit for limit in self._listed if limit.group == group and self._applies(limit)]
            self._by_group[group] = sorted(applying, key=lambda limit: limit.overrides_group)
        return self._by_group[group]

    def _applies(self, limit: Limit[Any, Any]) -> bool:
        return not np.isnan(self.given(limit.bound)).all()

    def tightest(self, group: Group, point: Point[Part]) -> np.ndarray:
        """Return each part's least margin in a group, a row for each part; infinite where no limit applies."""
        tightest = np.full((len(self.parts), 1), np.inf)
        for limit in self.limits(group):
            margin = np.asarray(limit.margin(point))
            if limit.overrides_group:
                tightest = np.where(margin < 0, margin, tightest)
                continue
            # Unlike minimum, fmin passes over the NaN of a part to which the limit does not apply.
            tightest = np.fmin(tightest, margin)
        return tightest

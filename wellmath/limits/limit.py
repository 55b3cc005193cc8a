"""What an operating limit is: a value and a bound, from which follow both a check and a search's margin."""

from abc import ABC, abstractmethod
from enum import IntEnum
from typing import Any, Generic, Literal, TypeVar

import numpy as np

from wellmath.batch import real
from wellmath.limits.parts import InstalledPump, MainData, NodeData, WellData
from wellmath.limits.points import MainPoint, NodePoint, Part, Point, PumpPoint, WellPoint
from wellmath.study.outcome import Check
from wellmath.text import Text

PartPoint = TypeVar("PartPoint", bound=Point[Any])


class Group(IntEnum):
    """How the searches treat a limit. They keep only the tightest margin of each group.

    Attributes
    ----------
    LEVEL
        For pumps and wells: a margin for each well, in m. A level that is too low today may not fall much further.
    DUTY
        For pumps and wells: a margin for each well, as a share.
    VELOCITY
        For pumps and wells: a margin for each well, as a share. The choice of running pumps ignores it, and a choice
        of equipment may break it only where it is broken today.
    MAIN_VELOCITY
        For mains: the same as VELOCITY, with a margin for each main.
    NETWORK
        For any part: a single verdict on the whole network, for which only the margin's sign counts.
    """

    LEVEL = 0
    DUTY = 1
    VELOCITY = 2
    MAIN_VELOCITY = 3
    NETWORK = 4


class Limit(ABC, Generic[Part, PartPoint]):
    """An operating limit. Subclass `PumpLimit`, `WellLimit`, `MainLimit` or `NodeLimit`.

    A subclass sets the attributes and defines `value` and `bound`. It overrides another method only where its check
    and its margin have to differ.

    Attributes
    ----------
    id : str
        The id of the check.
    label, advice : Text
        What is checked, and what to do if it fails.
    relation : {">=", "<=", ">", "≥", "≤"}
        How the value must stand to the bound.
    unit : str
        The unit in which the value and the bound are printed. It converts nothing: `value` and `bound` return SI
        units, so a bound of 55 m³/h is `55 / 3600`.
    group : Group
        How the searches treat the limit.
    physical : bool
        Whether breaking it harms the equipment or makes the computed flows impossible, as against a designer's rule.
    overrides_group : bool
        Whether its margin, where negative, takes the place of all others of the same part and group.
    """

    id: str
    label: Text
    advice: Text
    relation: Literal["≥", "≤", ">", ">=", "<="]
    unit: str
    group: Group
    point_type: type[PartPoint]
    physical = False
    overrides_group = False
    possible_groups: tuple[Group, ...]

    def __init__(self) -> None:
        if self.relation not in ("≥", "≤", ">", ">=", "<="):
            raise TypeError(f"{type(self).__name__} has the relation '{self.relation}'; use >=, <= or >")
        # The searches would pass over a limit in a group that they do not look at for its kind of part.
        if self.group not in self.possible_groups:
            raise TypeError(f"{type(self).__name__} cannot be in the group {self.group.name}")

    @abstractmethod
    def value(self, point: PartPoint) -> Any:
        """Return the limited quantity in SI units, or None if it is unknown. This must work on arrays too."""

    @abstractmethod
    def bound(self, part: Part) -> Any:
        """Return the bound for one part in SI units, or None if the limit does not apply to that part."""

    def bound_at(self, point: PartPoint) -> Any:
        """Return the bound at an operating point. Override this if the bound depends on the point."""
        return point.given(self.bound)

    def scale(self, point: PartPoint, bound: Any) -> Any:
        """Return what a margin is a share of: by default the bound, or 1 if that is zero."""
        return np.where(bound == 0, 1.0, np.abs(bound))

    def margin(self, point: PartPoint) -> Any:
        """Return the margin for a search: negative where the limit is broken, and NaN where it does not apply."""
        value = self.value(point)
        bound = self.bound_at(point)
        spare = bound - value if self.relation in ("≤", "<=") else value - bound
        if self.group in (Group.LEVEL, Group.NETWORK):
            return spare
        return spare / self.scale(point, bound)

    def check(self, point: PartPoint, subject: Text | str) -> Check | None:
        """Return the check of one part, or None if the limit does not apply to it or its value is unknown."""
        if point.given(self.bound) is None:
            return None
        value = self.value(point)
        if value is None:
            return None
        return self.compare(real(value), real(self.bound_at(point)), subject)

    def compare(self, value: Any, bound: Any, subject: Text | str) -> Check:
        """Return this limit's check of a value against a bound."""
        return Check(self.id, self.label, value, self.relation, bound, self.unit, self.advice, subject)


class PumpLimit(Limit[InstalledPump, PumpPoint]):
    """A limit on each running pump."""

    point_type = PumpPoint
    group = Group.DUTY
    possible_groups = (Group.LEVEL, Group.DUTY, Group.VELOCITY, Group.NETWORK)


class WellLimit(Limit[WellData, WellPoint]):
    """A limit on each well, whether it flows or not."""

    point_type = WellPoint
    group = Group.DUTY
    possible_groups = (Group.LEVEL, Group.DUTY, Group.VELOCITY, Group.NETWORK)


class MainLimit(Limit[MainData, MainPoint]):
    """A limit on each main."""

    point_type = MainPoint
    group = Group.NETWORK
    possible_groups = (Group.MAIN_VELOCITY, Group.NETWORK)


class NodeLimit(Limit[NodeData, NodePoint]):
    """A limit on each node of a well field that closed pipes do not cut off."""

    point_type = NodePoint
    group = Group.NETWORK
    possible_groups = (Group.NETWORK,)

"""Operating points: the flows, heads and levels from which a limit takes its value.

A point is either that of one part, for a check, or that of a whole `Table` of parts, for a search. In the first case
its quantities are numbers (or a `Batch`), and an unknown one is None. In the second they are arrays with a row for
each part and a column for each setting of the pumps, and an unknown one is NaN. Arithmetic on them reads the same
either way, which is why a limit is written only once.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any, Generic, TypeVar

import numpy as np

from wellmath.batch import stacked, where
from wellmath.equations import basics
from wellmath.limits.parts import InstalledPump, MainData, NodeData, WellData

Part = TypeVar("Part")


class Table(Generic[Part]):
    """Parts of one kind, whose data a search reads once and keeps as columns."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = parts
        self._columns: dict[Any, np.ndarray] = {}

    def given(self, read: str | Callable[[Part], Any]) -> np.ndarray:
        """Return an attribute or a function of each part, a row for each, with NaN for None.

        The column is cached under `read`, so pass a name, a function or a method, and not a fresh lambda.
        """
        if read not in self._columns:
            reader = attrgetter(read) if isinstance(read, str) else read
            values = [reader(part) for part in self.parts]
            self._columns[read] = stacked([np.nan if value is None else value for value in values])
        return self._columns[read]


@dataclass(frozen=True)
class Point(Generic[Part]):
    """The operating point of one part, or of every part in a table."""

    part: Part | Table[Part]

    def given(self, read: str | Callable[[Part], Any]) -> Any:
        """Return an attribute or a function of the part; for a table, a column of them."""
        if isinstance(self.part, Table):
            return self.part.given(read)
        return attrgetter(read)(self.part) if isinstance(read, str) else read(self.part)


def velocity_in(bore: Any, flow: Any) -> Any:
    """Return the velocity of a flow in either direction, in m/s, or None if the bore is None."""
    if bore is None:
        return None
    return basics.VELOCITY(Q=abs(flow), d=bore)


@dataclass(frozen=True)
class PumpPoint(Point[InstalledPump]):
    """The operating point of a running pump.

    Attributes
    ----------
    flow
        In m³/s.
    head
        The head on the pump's curve, in m.
    submergence
        The depth of water over the pump, in m.
    speed_factor
        The speed as a multiple of the installed pump's speed. Only a search makes it other than 1.
    stated_shaft_power
        The power on the shaft in W, if the caller has it already or works it out in another way.
    shut_in
        Whether a shut valve in the mains stops the pump's water.
    """

    flow: Any
    head: Any
    submergence: Any = None
    speed_factor: Any = 1.0
    stated_shaft_power: Any = None
    shut_in: bool = False

    @cached_property
    def speed(self) -> Any:
        """The speed, as a share of the rated speed."""
        return self.speed_factor * self.given("speed")

    @cached_property
    def similar_flow(self) -> Any:
        """The flow scaled back to the installed pump's speed by the affinity laws."""
        return self.flow / self.speed_factor

    @property
    def shaft_power(self) -> Any:
        """The power that the pump takes from its motor, in W."""
        pump = self.part
        if self.stated_shaft_power is not None or isinstance(pump, Table):
            return self.stated_shaft_power
        if self.head is None or not pump.drive.has_efficiency:
            return None
        return pump.drive.electric_power(self.flow, self.head, pump.speed) * pump.drive.supply_efficiency

    @property
    def riser_velocity(self) -> Any:
        """The greatest velocity in the riser, in m/s."""
        return velocity_in(self.given("riser_bore"), self.flow)


@dataclass(frozen=True)
class WellPoint(Point[WellData]):
    """The operating point of a well, whether it flows or not.

    `flow` is in m³/s and `drawdown` in m. `node_head` is the head where the line joins the mains, as an elevation; it
    need be known only for a well whose wellhead elevation is.
    """

    flow: Any
    drawdown: Any
    node_head: Any = None

    def of_well(self, row: int) -> "WellPoint":
        """Return the point of one well of a table."""
        assert isinstance(self.part, Table)
        return WellPoint(self.part.parts[row], self.flow[row], self.drawdown[row], self.node_head[row])

    @property
    def line_velocity(self) -> Any:
        """The greatest velocity in the line, in m/s."""
        return velocity_in(self.given("line_bore"), self.flow)

    @property
    def wellhead_pressure(self) -> Any:
        """The pressure head at the wellhead, in m above atmospheric; 0 while the well does not flow."""
        well = self.part
        if isinstance(well, Table):
            return stacked([self.of_well(row).wellhead_pressure for row in range(len(well.parts))])
        if well.wellhead is None or self.node_head is None:
            return None
        return where(self.flow > 0, self.node_head + well.line.loss(self.flow) - well.wellhead, 0.0)


@dataclass(frozen=True)
class MainPoint(Point[MainData]):
    """The flow in a main, in m³/s and positive from its start to its end, and its greatest velocity, in m/s."""

    flow: Any
    velocity: Any


@dataclass(frozen=True)
class NodePoint(Point[NodeData]):
    """The head at a node, as an elevation in m."""

    head: Any

    @property
    def pressure_head(self) -> Any:
        """The head above the ground, in m."""
        elevation = self.given("elevation")
        return None if elevation is None else self.head - elevation

"""The parts of a field in a parameter file."""

from collections.abc import Iterator
from typing import Annotated

from wellmath.schema.model import Model, Problem, entry
from wellmath.schema.pipes import Pipe
from wellmath.schema.pumps import Curve, Drive
from wellmath.schema.values import (
    Coordinate,
    Depth,
    Elevation,
    Flag,
    Height,
    Measure,
    Money,
    Name,
    Note,
    Resistance,
    SpecificCapacity,
    Velocity,
)

Interference = Annotated[float, Measure("", 0.05, 1)]


class Outlet(Model):
    """Where the water leaves the field. Its head is `head` + `resistance` × (total flow)²."""

    node: Name = entry("Node", "Узел")
    head: Elevation = entry("Head at zero flow", "Пьезометрическая отметка")
    resistance: Resistance = entry("Resistance", "Сопротивление", 0.0)


class WellPump(Drive):
    """A pump with its check valve. Without `depth`, it hangs on the full length of its riser."""

    name: Note = entry("Pump", "Насос", "")
    curve: Curve = entry("Pump curve", "Характеристика")
    riser: Pipe = entry("Riser", "Водоподъёмная труба")
    depth: Height | None = entry("Depth of the pump", "Глубина установки", None)
    speed: Annotated[float, Measure("%", 20, 150)] = entry("Speed", "Частота вращения", 1.0)
    running: Flag = entry("Running", "Работает", True)
    available: Flag = entry("May be switched on", "Можно включать", True)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.running and not self.available:
            yield ("available",), "a pump that is not available needs running: false"


class Placed(Model):
    x: Coordinate | None = entry("Coordinate x", "Координата x", None)
    y: Coordinate | None = entry("Coordinate y", "Координата y", None)

    def problems(self) -> Iterator[Problem]:
        if self.given("x", "y"):
            yield from self.needs("x", "y", because="a position has two coordinates")


class Well(Placed):
    """Drawdown is the well's flow / (`interference` × `specific_capacity`)."""

    name: Name = entry("Well", "Скважина", columns="имя, название, наименование")
    node: Name = entry("Node", "Узел")
    wellhead: Elevation = entry("Wellhead elevation", "Отметка устья")
    static_depth: Depth = entry("Static depth", "Статический уровень", columns="Hст")
    specific_capacity: SpecificCapacity = entry("Specific capacity", "Удельный дебит", columns="q")
    interference: Interference = entry("Interference η", "Взаимовлияние η", 1.0, columns="η, eta")
    max_drawdown: Height | None = entry("Drawdown allowed", "Допустимое понижение", None)
    line: Pipe = entry("Line to the node", "Линия подключения", columns="линия")
    pumps: list[WellPump] = entry("Pumps", "Насосы", min_length=1, max_length=8, columns="pump, насос")

    @property
    def pump_names(self) -> list[str]:
        if len(self.pumps) == 1:
            return [self.name]
        return [f"{self.name}/{pump.name or place}" for place, pump in enumerate(self.pumps, start=1)]

    @property
    def runs(self) -> bool:
        return any(pump.running for pump in self.pumps)


class Main(Pipe):
    """A pipe of the collecting network. Flow is positive from `from` to `to`."""

    name: Name = entry("Pipe", "Участок", columns="имя, название, наименование, труба")
    start: Name = entry("From", "Начало", alias="from", columns="от, из")
    end: Name = entry("To", "Конец", alias="to", columns="до, в")
    closed: Flag = entry("Closed", "Перекрыт", False)
    price: Money | None = entry("Price per metre", "Цена за метр", None, columns="цена")

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.start == self.end:
            yield ("to",), f"the pipe starts and ends at '{self.end}'"


class Node(Placed):
    """Optional. If nodes are listed, a pipe may use no others; if all have x and y, the map is to scale."""

    name: Name = entry("Node", "Узел", columns="имя, название, наименование")
    elevation: Elevation | None = entry("Elevation", "Отметка", None, columns="z")


class Aquifer(Model):
    """Interference by Thiem superposition, from the wells' x and y, in place of η."""

    transmissivity: Annotated[float, Measure("m2/d", 0.1, 1e6)] = entry("Transmissivity", "Водопроводимость")
    radius_of_influence: Annotated[float, Measure("m", 1, 1e5)] = entry("Radius of influence", "Радиус влияния")


class Limits(Model):
    """The defaults are this workbook's own, not those of a standard."""

    max_velocity: Velocity = entry("Greatest velocity", "Наибольшая скорость", 3.0)
    min_submergence: Height = entry("Least submergence of a pump", "Наименьшее заглубление насоса", 1.0)

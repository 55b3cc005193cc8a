"""Equal wells on a circle, collected three ways. The collecting unit of the linear and the ring layout stands on
the circle, midway between the first well and the last."""

import math
from dataclasses import dataclass

import numpy as np

from wellmath.equations import basics
from wellmath.equations import well_field as eq
from wellmath.errors import NoSolutionError
from wellmath.field.checks import PHYSICAL, of_pump
from wellmath.field.elements import Limits
from wellmath.field.inputs import Circle
from wellmath.field.state import installed, pump_depth, solver_pump
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.network.field import Field, Link, Well
from wellmath.hydraulics.pipes import Pipe
from wellmath.studies.well_field.ring import SYSTEM
from wellmath.study.outcome import Check
from wellmath.text import Text


@dataclass(frozen=True)
class ClosedForm:
    """The paper's quadratic for a group of equal wells: the values of its symbols, and its root."""

    values: dict[str, float]
    flow: float


@dataclass(frozen=True)
class CircleLayout:
    well_flows: list[float]
    total_flow: float
    pipe_length: float
    specific_energy: float
    closed_forms: dict[str, ClosedForm]


def _closed_form(circle: Circle, line: Pipe, main: Pipe, sharing: int, start: float) -> ClosedForm:
    pump = solver_pump(circle.pump)
    fixed = {"m": sharing, "H_g": circle.lift}
    fixed |= {"H_st": circle.static_depth, "eta": circle.interference, "q": circle.specific_capacity}

    def values_at(flow: float) -> dict[str, float]:
        resistances = {"S_r": pump.riser.resistance(flow), "S_l": line.resistance(flow)}
        curve = pump.curve.near(flow)
        values = (
            {"a": curve.a, "b": curve.b, "c": curve.c} | fixed | resistances | {"S_m": main.resistance(sharing * flow)}
        )
        return values | {part.left.name: part(**values) for part in SYSTEM}

    # The resistances depend a little on the velocity, so the quadratic is solved again until they settle.
    flow = start
    last = 0.0
    for _ in range(500):
        flow, last = float(eq.WELL_FLOW(**values_at(flow))), flow
        if abs(flow - last) <= 1e-12 * last:
            break
    return ClosedForm(values_at(flow), flow)


def compare(circle: Circle) -> dict[str, CircleLayout]:
    count = circle.wells
    radius = circle.radius
    pump = solver_pump(circle.pump)
    spoke = Pipe((circle.line.of_length(radius),))
    trunk = Pipe((circle.main.of_length(radius),))
    chord = Pipe((circle.line.of_length(2 * radius * math.sin(math.pi / (2 * count))),))
    arc, half_arc = (Pipe((circle.main.of_length(share * math.pi * radius / count),)) for share in (2, 1))

    def layout(wells: list[tuple[str, Pipe]], links: list[Link], **groups: tuple[Pipe, Pipe, int]) -> CircleLayout:
        made = [
            Well(node, -circle.static_depth, circle.specific_capacity, line, (pump,), circle.interference)
            for node, line in wells
        ]
        solution = Network(Field(tuple(made), tuple(links), "unit", circle.lift)).solve(
            running=np.ones(count, dtype=bool)
        )
        flows = solution.well_flow[:, 0]
        if not flows.all():
            raise NoSolutionError(Text("a pump of the circle cannot lift the water"))
        power = circle.pump.electric_power(flows, solution.pump_head[:, 0], circle.pump.relative_speed).sum()
        length = sum(line.length for _, line in wells) + sum(link.pipe.length for link in links)
        closed = {
            name: _closed_form(circle, *group, flows[int(name == "shared")])
            for name, group in groups.items()
            if eq.STATIC_HEAD.holds
        }
        return CircleLayout(
            flows.tolist(), float(flows.sum()), length, float(basics.SPECIFIC_POWER(P_e=power, Q=flows.sum())), closed
        )

    stops = ["unit", *map(str, range(count)), "unit"]
    ring = [Link(stops[i], stops[i + 1], half_arc if i in (0, count) else arc) for i in range(count + 1)]
    linear_wells = [("unit", chord), *[("centre", spoke)] * (count - 2), ("unit", chord)]
    return {
        "linear": layout(
            linear_wells, [Link("centre", "unit", trunk)], shared=(spoke, trunk, count - 2), direct=(chord, Pipe(), 1)
        ),
        "radial": layout([("unit", spoke)] * count, [], direct=(spoke, Pipe(), 1)),
        "ring": layout([(node, Pipe()) for node in stops[1:-1]], ring),
    }


def checks(circle: Circle, layouts: dict[str, CircleLayout], limits: Limits) -> list[Check]:
    """Of each kind, the tightest over all the wells of all the layouts."""
    flows = [flow for layout in layouts.values() for flow in layout.well_flows]
    alike = []
    for flow in (min(flows), max(flows)):
        level = circle.static_depth + basics.DRAWDOWN(Q=flow, eta=circle.interference, q=circle.specific_capacity)
        subject = Text("wells on the circle")
        own = of_pump(circle.pump, flow, (pump_depth(circle.pump) or 0.0) - level, limits, subject)
        alike += [check for check in own if check.id in PHYSICAL]
        alike += installed(circle.pump).efficiency_holds(flow, subject)
    kinds = dict.fromkeys(check.id for check in alike)
    return [min((one for one in alike if one.id == kind), key=lambda check: check.margin or 0.0) for kind in kinds]

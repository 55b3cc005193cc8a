"""Equal wells on a circle, collected in three ways.

In the radial layout each well has its own line to a collecting unit at the centre. In the other two the unit stands on
the circle, midway between the first well and the last. In the linear layout those two wells deliver straight to it, and
the rest share one main from the centre. In the ring layout all the wells stand on a main along the circle.

Each layout is solved by the network solver. For the first two, the paper's closed form is calculated as well.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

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

MAX_ITERATIONS = 500
_UNIT = "unit"
_CENTRE = "centre"


@dataclass(frozen=True)
class ClosedForm:
    """The paper's quadratic for a group of equal wells: the values of its symbols, and the flow of one well (m³/s)."""

    values: dict[str, float]
    flow: float


@dataclass(frozen=True)
class CircleLayout:
    """The solution of one layout.

    Attributes
    ----------
    well_flows : list of float
        The flow of each well, m³/s.
    total_flow : float
        Their sum, m³/s.
    pipe_length : float
        The length of the lines and the mains, m.
    specific_energy : float
        The electric energy per volume of water, J/m³.
    closed_forms : dict of str to ClosedForm
        The paper's solution for the wells on the shared main ("shared") and for those with their own line ("direct").
        It is empty for the ring, and if a replaced equation has made the paper's formula invalid.
    """

    well_flows: list[float]
    total_flow: float
    pipe_length: float
    specific_energy: float
    closed_forms: dict[str, ClosedForm]


@dataclass(frozen=True)
class _Group:
    """Equal wells that have one closed form: `sharing` wells, each with this line, deliver into this main."""

    line: Pipe
    main: Pipe
    sharing: int
    first_well: int


def _closed_form(circle: Circle, group: _Group, first_guess: float) -> ClosedForm:
    pump = solver_pump(circle.pump)

    def values_at(flow: float) -> dict[str, float]:
        curve = pump.curve.near(flow)
        values = {
            "a": curve.a,
            "b": curve.b,
            "c": curve.c,
            "m": group.sharing,
            "H_g": circle.lift,
            "H_st": circle.static_depth,
            "eta": circle.interference,
            "q": circle.specific_capacity,
            "S_r": pump.riser.resistance(flow),
            "S_l": group.line.resistance(flow),
            "S_m": group.main.resistance(group.sharing * flow),
        }
        return values | {equation.left.name: equation(**values) for equation in SYSTEM}

    # The resistances depend a little on the velocity, so the quadratic is solved again until they settle.
    flow = first_guess
    for _ in range(MAX_ITERATIONS):
        previous = flow
        flow = float(eq.WELL_FLOW(**values_at(previous)))
        if abs(flow - previous) <= 1e-12 * previous:
            break
    return ClosedForm(values_at(flow), flow)


def _well(circle: Circle, node: str, line: Pipe) -> Well:
    """Return one of the wells, with the heights counted from its wellhead."""
    pumps = (solver_pump(circle.pump),)
    return Well(node, -circle.static_depth, circle.specific_capacity, line, pumps, circle.interference)


def _solve_layout(circle: Circle, wells: list[Well], mains: list[Link], groups: dict[str, _Group]) -> CircleLayout:
    network = Network(Field(tuple(wells), tuple(mains), _UNIT, circle.lift))
    solution = network.solve(running=np.ones(circle.wells, dtype=bool))
    flows = solution.well_flow[:, 0]
    if not flows.all():
        raise NoSolutionError(Text("a pump of the circle cannot lift the water"))
    power = circle.pump.electric_power(flows, solution.pump_head[:, 0], circle.pump.relative_speed).sum()
    closed_forms = {}
    if eq.STATIC_HEAD.holds:
        closed_forms = {name: _closed_form(circle, group, flows[group.first_well]) for name, group in groups.items()}
    return CircleLayout(
        well_flows=flows.tolist(),
        total_flow=float(flows.sum()),
        pipe_length=sum(well.line.length for well in wells) + sum(main.pipe.length for main in mains),
        specific_energy=float(basics.SPECIFIC_POWER(P_e=power, Q=flows.sum())),
        closed_forms=closed_forms,
    )


def _linear(circle: Circle) -> CircleLayout:
    spoke = Pipe((circle.line.of_length(circle.radius),))
    chord = Pipe((circle.line.of_length(2 * circle.radius * math.sin(math.pi / (2 * circle.wells))),))
    main = Pipe((circle.main.of_length(circle.radius),))
    sharing = circle.wells - 2
    beside_unit = [_well(circle, _UNIT, chord)]
    wells = beside_unit + [_well(circle, _CENTRE, spoke)] * sharing + beside_unit
    groups = {"shared": _Group(spoke, main, sharing, first_well=1), "direct": _Group(chord, Pipe(), 1, first_well=0)}
    return _solve_layout(circle, wells, [Link(_CENTRE, _UNIT, main)], groups)


def _radial(circle: Circle) -> CircleLayout:
    spoke = Pipe((circle.line.of_length(circle.radius),))
    wells = [_well(circle, _UNIT, spoke)] * circle.wells
    return _solve_layout(circle, wells, [], {"direct": _Group(spoke, Pipe(), 1, first_well=0)})


def _ring(circle: Circle) -> CircleLayout:
    arc = Pipe((circle.main.of_length(2 * math.pi * circle.radius / circle.wells),))
    half_arc = Pipe((circle.main.of_length(math.pi * circle.radius / circle.wells),))
    nodes = [str(index) for index in range(circle.wells)]
    mains = [Link(_UNIT, nodes[0], half_arc)]
    mains += [Link(start, end, arc) for start, end in pairwise(nodes)]
    mains.append(Link(nodes[-1], _UNIT, half_arc))
    wells = [_well(circle, node, Pipe()) for node in nodes]
    return _solve_layout(circle, wells, mains, {})


def compare(circle: Circle) -> dict[str, CircleLayout]:
    """Solve the linear, the radial and the ring layout, and return them by these names."""
    return {"linear": _linear(circle), "radial": _radial(circle), "ring": _ring(circle)}


def _pump_checks(circle: Circle, flow: float, limits: Limits) -> list[Check]:
    subject = Text("wells on the circle")
    dynamic_depth = circle.static_depth + basics.DRAWDOWN(Q=flow, eta=circle.interference, q=circle.specific_capacity)
    submergence = (pump_depth(circle.pump) or 0.0) - dynamic_depth
    physical = [check for check in of_pump(circle.pump, flow, submergence, limits, subject) if check.id in PHYSICAL]
    return physical + list(installed(circle.pump).efficiency_holds(flow, subject))


def checks(circle: Circle, layouts: dict[str, CircleLayout], limits: Limits) -> list[Check]:
    """Check the pump at the least and the greatest flow of any layout, and return the tighter check of each kind."""
    flows = []
    for layout in layouts.values():
        flows += layout.well_flows
    tightest: dict[str, Check] = {}
    for flow in (min(flows), max(flows)):
        for check in _pump_checks(circle, flow, limits):
            if check.id not in tightest or (check.margin or 0.0) < (tightest[check.id].margin or 0.0):
                tightest[check.id] = check
    return list(tightest.values())

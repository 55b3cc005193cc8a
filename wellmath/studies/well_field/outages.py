"""The firm capacity of a field: what it can still give with one well or one main out of service.

Each well and each main is taken out in turn, and the remaining pumps give the most that they can within their limits.
In a large network only the busiest stretches of main are tried. Storage is not counted.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from wellmath.field import topology
from wellmath.field.elements import Main, Well
from wellmath.field.inputs import WellField
from wellmath.field.model import as_model
from wellmath.field.state import field_of, live_pipes
from wellmath.hydraulics.network import Network
from wellmath.optimisation.field_sets import pump_sets
from wellmath.progress import counted, listening
from wellmath.text import Text

MAX_MAINS = 40
# Neighbouring pipes whose flows differ by less than this share are one stretch of main.
SAME_STRETCH = 0.1


@dataclass(frozen=True)
class Outage:
    """The field with one well or main out of service.

    Attributes
    ----------
    kind : {"well", "main"}
        What is out of service.
    name : str
        Its name.
    flow : float
        The most that the remaining wells give within their limits, m³/s.
    cut_off : float
        The flow of the draw-offs that no well reaches any more, m³/s.
    dry_outlets : tuple of str
        The outlets that no well reaches any more.
    """

    kind: Literal["well", "main"]
    name: str
    flow: float
    cut_off: float
    dry_outlets: tuple[str, ...] = ()


@dataclass(frozen=True)
class Outages:
    """All the outages that were tried.

    Attributes
    ----------
    demand : float
        The greatest of the field's demands, m³/s.
    intact : float
        The most that the whole field gives within its limits, m³/s.
    cases : list of Outage
        The outages, beginning with the least flow.
    untried : int
        The number of open mains that were not tried.
    """

    demand: float
    intact: float
    cases: list[Outage]
    untried: int

    def met(self, outage: Outage) -> bool:
        """Return whether the demand is still met in this outage, with no consumer cut off."""
        return outage.flow >= self.demand and not outage.cut_off

    @property
    def unmet(self) -> list[Outage]:
        """The outages in which the demand is not met."""
        return [outage for outage in self.cases if not self.met(outage)]


def _usable_wells(field: WellField) -> list[Well]:
    return [well for well in field.wells if well.runs or any(pump.available for pump in well.pumps)]


def _source_nodes(field: WellField) -> list[str]:
    return [well.node for well in _usable_wells(field)]


def _supplied_nodes(field: WellField) -> set[str]:
    """Return the nodes that a well can supply. A tank is no source, since it feeds nobody for long."""
    return topology.joined_to(_source_nodes(field), live_pipes(field)) & field.open_nodes


def _without(field: WellField, kind: Literal["well", "main"], name: str) -> WellField:
    """Return the field without this well or main, and without the wells and draw-offs that are then cut off."""
    pipes = field.pipes
    wells = field.wells
    if kind == "main":
        pipes = [pipe.but(closed=True) if pipe.name == name else pipe for pipe in pipes]
    else:
        wells = [well for well in wells if well.name != name]
    open_nodes = topology.open_to_outlet(field.all_outlets, pipes)
    return field.but(
        pipes=pipes,
        wells=[well for well in wells if well.node in open_nodes],
        draw_offs=[draw_off for draw_off in field.draw_offs if draw_off.node in open_nodes],
    )


def _outage(field: WellField, supplied_nodes: set[str], kind: Literal["well", "main"], name: str) -> Outage:
    remaining = _without(field, kind, name)
    lost_nodes = supplied_nodes - _supplied_nodes(remaining)
    lost_flows = [draw_off.flow for draw_off in field.draw_offs if draw_off.node in lost_nodes and draw_off.flow > 0]
    dry_outlets = tuple(outlet.node for outlet in field.all_outlets if outlet.node in lost_nodes)
    flow = pump_sets(remaining).greatest_flow() if remaining.wells else 0.0
    return Outage(kind, name, flow, sum(lost_flows, 0.0), dry_outlets)


def _busiest_mains(field: WellField, pipes: list[Main]) -> list[Main]:
    """Return one pipe for each of the stretches that carry most when every available pump runs."""
    open_nodes = field.open_nodes
    running = [pump.available and well.node in open_nodes for well, pump in field.pumps.values()]
    solution = Network(field_of(field)).solve(running=running)
    flows = abs(solution.link_flow[: len(pipes), 0])
    pipes_at_node = defaultdict(list)
    for index, pipe in enumerate(pipes):
        pipes_at_node[pipe.start].append(index)
        pipes_at_node[pipe.end].append(index)

    # Rounding keeps round-off from deciding between equal flows.
    by_falling_flow = (-flows.round(9)).argsort(kind="stable").tolist()
    chosen: list[Main] = []
    covered = set[int]()
    for first in by_falling_flow:
        if len(chosen) == MAX_MAINS:
            break
        if first in covered:
            continue
        chosen.append(pipes[first])
        to_visit = [first]
        while to_visit:
            pipe = pipes[to_visit.pop()]
            for neighbour in pipes_at_node[pipe.start] + pipes_at_node[pipe.end]:
                if neighbour not in covered and abs(flows[neighbour] - flows[first]) <= SAME_STRETCH * flows[first]:
                    covered.add(neighbour)
                    to_visit.append(neighbour)
    return chosen


def _mains_to_try(field: WellField, pipes: list[Main]) -> list[str]:
    if len(pipes) <= MAX_MAINS:
        return [pipe.name for pipe in pipes]
    names = [pipe.name for pipe in _busiest_mains(field, pipes)]
    # A quiet spur may be all that a village has.
    sole_supplies = topology.sole_supplies(pipes, _source_nodes(field), field.draw_offs)
    if sole_supplies and sole_supplies.keys().isdisjoint(names):
        names.append(max(sole_supplies, key=lambda name: sole_supplies[name]))
    return names


def outages(inputs: WellField) -> Outages:
    """Take each well and main out of service in turn, and compare what is left with the greatest demand.

    Parameters
    ----------
    inputs : WellField
        A field with a `demand`, as plain inputs or as the model of any time.

    Returns
    -------
    Outages
        The flow that is left in each case.
    """
    model = as_model(inputs)
    pipes = live_pipes(model)
    mains = _mains_to_try(model, pipes)
    supplied_nodes = _supplied_nodes(model)
    to_try: list[tuple[Literal["well", "main"], str]] = [("well", well.name) for well in _usable_wells(model)]
    to_try += [("main", name) for name in mains]
    with_progress = counted(to_try, Text("Outages tried"))
    with listening(None):  # the searches inside would report their own progress
        cases = [_outage(model, supplied_nodes, kind, name) for kind, name in with_progress]
    cases.sort(key=lambda outage: round(outage.flow, 7))
    greatest_demand = max(demand.flow for demand in model.demand)
    return Outages(greatest_demand, pump_sets(model).greatest_flow(), cases, len(pipes) - len(mains))

"""What the field can still give with one well or one main out of service."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from wellmath.field import topology
from wellmath.field.elements import Main
from wellmath.field.inputs import WellField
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
    """`flow` is the most that the other wells give within their limits. `cut_off` is what the draw-offs take that no
    well reaches any more, and `dry_outlets` names the outlets that none does."""

    kind: Literal["well", "main"]
    name: str
    flow: float
    cut_off: float
    dry_outlets: tuple[str, ...] = ()


@dataclass(frozen=True)
class Outages:
    """`cases` begins with the worst. `untried` counts the pipes that were not."""

    demand: float
    intact: float
    cases: list[Outage]
    untried: int

    def met(self, outage: Outage) -> bool:
        return outage.flow >= self.demand and not outage.cut_off

    @property
    def unmet(self) -> list[Outage]:
        return [one for one in self.cases if not self.met(one)]


def _sources(inputs: WellField) -> list[str]:
    return [well.node for well in inputs.wells if well.runs or any(pump.available for pump in well.pumps)]


def _fed(inputs: WellField) -> set[str]:
    """Storage is not counted, so a tank feeds nobody for long."""
    return topology.joined_to(_sources(inputs), live_pipes(inputs)) & inputs.opened


def _remaining(inputs: WellField, fed: set[str], kind: Literal["well", "main"], name: str) -> Outage:
    pipes = [pipe.but(closed=True) if (kind, name) == ("main", pipe.name) else pipe for pipe in inputs.pipes]
    opened = inputs.but(pipes=pipes).opened
    wells = [well for well in inputs.wells if well.node in opened and (kind, name) != ("well", well.name)]
    rest = inputs.but(pipes=pipes, wells=wells, draw_offs=[one for one in inputs.draw_offs if one.node in opened])
    lost = fed - _fed(rest)
    cut_off = sum((one.flow for one in inputs.draw_offs if one.node in lost and one.flow > 0), 0.0)
    dry = tuple(one.node for one in inputs.exits if one.node in lost)
    return Outage(kind, name, pump_sets(rest).greatest_flow() if wells else 0.0, cut_off, dry)


def _busiest(inputs: WellField, pipes: list[Main]) -> list[Main]:
    """Of a large network: one pipe for each of the stretches that carry most when every pump runs."""
    running = [pump.available and well.node in inputs.opened for well, pump in inputs.pumps.values()]
    flows = abs(Network(field_of(inputs)).solve(running=running).link_flow[: len(pipes), 0])
    touching = defaultdict(list)
    for index, pipe in enumerate(pipes):
        touching[pipe.start].append(index)
        touching[pipe.end].append(index)
    chosen: list[Main] = []
    covered = set[int]()
    for first in (-flows.round(9)).argsort(kind="stable").tolist():
        if first in covered or len(chosen) == MAX_MAINS:
            continue
        chosen.append(pipes[first])
        stretch = [first]
        for index in stretch:
            for other in (*touching[pipes[index].start], *touching[pipes[index].end]):
                if other not in covered and abs(flows[other] - flows[first]) <= SAME_STRETCH * flows[first]:
                    covered.add(other)
                    stretch.append(other)
    return chosen


def outages(inputs: WellField) -> Outages:
    """Against the greatest of the field's demands."""
    pipes = live_pipes(inputs)
    tried = pipes if len(pipes) <= MAX_MAINS else _busiest(inputs, pipes)
    # A quiet spur may be all that a village has.
    sole = topology.sole_supplies(pipes, _sources(inputs), inputs.draw_offs)
    if sole and not sole.keys() & {pipe.name for pipe in tried}:
        tried.append(next(pipe for pipe in pipes if pipe.name == max(sole, key=sole.__getitem__)))
    fed = _fed(inputs)
    lost: list[tuple[Literal["well", "main"], str]] = [
        ("well", well.name) for well in inputs.wells if well.runs or any(pump.available for pump in well.pumps)
    ]
    lost += [("main", pipe.name) for pipe in tried]
    in_turn = counted(lost, Text("Outages tried"))
    with listening(None):
        cases = [_remaining(inputs, fed, kind, name) for kind, name in in_turn]
    cases.sort(key=lambda one: round(one.flow, 7))
    demand = max(load.flow for load in inputs.demand)
    return Outages(demand, pump_sets(inputs).greatest_flow(), cases, len(pipes) - len(tried))

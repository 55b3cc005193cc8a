"""From a well field's inputs to the `PumpSets` that the searches work on, and from a chosen setting back to inputs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from wellmath.batch import rows, stacked
from wellmath.field.checks import node_data, pump_data, well_data
from wellmath.field.elements import Well, WellPump
from wellmath.field.inputs import WellField
from wellmath.field.model import initial_model
from wellmath.field.state import field_of, static_submergence
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.network import field as solver
from wellmath.hydraulics.network.trimming import without_dead_ends
from wellmath.hydraulics.pipes import LossTable, Pipe
from wellmath.limits.evaluation import limits_on
from wellmath.limits.parts import WellData
from wellmath.limits.points import NodePoint
from wellmath.optimisation.pump_sets import LimitedNode, PumpSets, SwitchedPump


@dataclass(frozen=True)
class Prepared:
    """A well that is ready for a search: as the limits take it, as the solver takes it, and its pumps."""

    data: WellData
    solved: solver.Well
    pumps: list[SwitchedPump]


def prepared(inputs: WellField, well: Well, solved: solver.Well, opened: set[str]) -> Prepared:
    """Prepare a well for a search. Its pumps are not available unless its node is among those `opened` to an outlet."""
    pumps = []
    for pump, solved_pump in zip(well.pumps, solved.pumps, strict=True):
        installed = pump_data(pump, solved_pump, inputs.limits, well.casing_bore, static_submergence(pump, well))
        speeds = pump.speed_range if pump.drive else None
        pumps.append(SwitchedPump(installed, pump.available and well.node in opened, speeds))
    return Prepared(well_data(inputs, well), solved, pumps)


@dataclass(frozen=True)
class _Branch:
    """A pipe of a dead-end branch, from the node nearer the rest of the network to the node farther out."""

    near: str
    far: str
    pipe: Pipe


def _trimmed_branches(whole: solver.Field, core: solver.Field) -> list[_Branch]:
    """The pipes of `whole` that `core` lacks, each listed after the pipe that feeds it."""
    kept = {id(link) for link in core.links}
    neighbours = defaultdict(list)
    for link in whole.links:
        if id(link) not in kept:
            neighbours[link.start].append(_Branch(link.start, link.end, link.pipe))
            neighbours[link.end].append(_Branch(link.end, link.start, link.pipe))
    reached = {core.outlet} | {link.start for link in core.links} | {link.end for link in core.links}
    waiting = sorted(reached & neighbours.keys())
    branches = []
    while waiting:
        for branch in neighbours[waiting.pop()]:
            if branch.far not in reached:
                reached.add(branch.far)
                waiting.append(branch.far)
                branches.append(branch)
    return branches


def _limited_nodes(inputs: WellField, whole: solver.Field, core: solver.Field) -> list[LimitedNode]:
    """The nodes to which a limit applies. A trimmed branch carries only its draw-offs, so its losses are constant."""
    limits = limits_on(NodePoint)
    nodes = []
    for node in node_data(inputs, sorted(inputs.open_nodes)):
        if any(limit.bound(node) is not None for limit in limits):
            nodes.append(node)
    if not nodes:
        return []

    branches = _trimmed_branches(whole, core)
    drawn_beyond = defaultdict[str, float](float)
    for name, flow in whole.draw_offs:
        drawn_beyond[name] += flow
    for branch in reversed(branches):
        drawn_beyond[branch.near] += drawn_beyond[branch.far]
    flows = stacked([drawn_beyond[branch.far] for branch in branches])
    losses, _ = LossTable([branch.pipe for branch in branches]).evaluate(flows)

    anchors: dict[str, str] = {}
    head_drops = defaultdict[str, float](float)
    for branch, loss in zip(branches, rows(losses), strict=True):
        anchors[branch.far] = anchors.get(branch.near, branch.near)
        head_drops[branch.far] = head_drops[branch.near] + loss
    return [LimitedNode(node, anchors.get(node.name, node.name), head_drops[node.name]) for node in nodes]


def assembled(inputs: WellField, field: solver.Field, wells: Sequence[Prepared]) -> PumpSets:
    """Return the pump sets of these wells on the mains of `field`, whose dead-end branches are trimmed for speed."""
    whole = replace(field, wells=tuple(well.solved for well in wells))
    core = without_dead_ends(whole)
    pumps = []
    for well in wells:
        pumps += well.pumps
    return PumpSets(
        network=Network(core, rough=True),
        pumps=pumps,
        wells=[well.data for well in wells],
        nodes=_limited_nodes(inputs, whole, core),
        max_velocity=inputs.limits.max_velocity,
    )


def pump_sets(inputs: WellField) -> PumpSets:
    """Return the pump sets of a field. At the end of a forecast, a set must keep its limits at the start too."""
    field = field_of(inputs)
    opened = inputs.open_nodes
    wells = [prepared(inputs, well, solved, opened) for well, solved in zip(inputs.wells, field.wells, strict=True)]
    sets = assembled(inputs, field, wells)
    first = initial_model(inputs)
    return replace(sets, at_first=pump_sets(first)) if first else sets


def _set_to(pump: WellPump, setting: float) -> WellPump:
    if not setting or setting == 1:
        return pump.but(running=bool(setting))
    return pump.but(running=True, speed=setting * pump.relative_speed, frequency=None)


def switched(inputs: WellField, setting: Sequence[float]) -> WellField:
    """Return the field with its pumps set: `setting` has 0 for a pump that is off, else the multiple of its speed."""
    remaining = iter(setting)
    wells = []
    for well in inputs.wells:
        wells.append(well.but(pumps=[_set_to(pump, next(remaining)) for pump in well.pumps]))
    return inputs.but(wells=wells)

"""A field as the searches see it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from wellmath.field.elements import Well, WellPump
from wellmath.field.inputs import WellField
from wellmath.field.state import field_of, water_over
from wellmath.hydraulics import water
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.network import field as solver
from wellmath.hydraulics.network.trimming import trimmed
from wellmath.limits.protection import Installed
from wellmath.optimisation.pump_sets import PumpSets, Unit, Wellhead


@dataclass(frozen=True)
class Prepared:
    given: Well
    solved: solver.Well
    units: list[Unit]


def prepared(inputs: WellField, well: Well, solved: solver.Well, opened: set[str]) -> Prepared:
    units = []
    for pump, fitted in zip(well.pumps, solved.pumps, strict=True):
        over = water_over(pump, well)
        most_drawdown = math.inf if over is None else over - inputs.limits.min_submergence
        hung = Installed(pump, fitted.curve, pump.relative_speed, well.casing_bore)
        speeds = pump.speed_range if pump.drive else None
        units.append(Unit(hung, most_drawdown, pump.available and well.node in opened, speeds))
    return Prepared(well, solved, units)


def assembled(inputs: WellField, field: solver.Field, wells: Sequence[Prepared]) -> PumpSets:
    """These wells on the mains of `field`."""
    wellheads = [
        Wellhead(at, one.solved.node, one.solved.line, one.given.wellhead - water.greatest_vacuum())
        for at, one in enumerate(wells)
        if one.given.wellhead is not None
    ]
    opened = inputs.opened
    ground = {node.name: node.elevation for node in inputs.nodes if node.elevation is not None and node.name in opened}
    field, ground = trimmed(replace(field, wells=tuple(one.solved for one in wells)), ground)
    units = [unit for one in wells for unit in one.units]
    return PumpSets(Network(field, rough=True), units, [one.given.max_drawdown for one in wells], ground, wellheads)


def pump_sets(inputs: WellField) -> PumpSets:
    field, opened = field_of(inputs), inputs.opened
    pairs = zip(inputs.wells, field.wells, strict=True)
    sets = assembled(inputs, field, [prepared(inputs, well, solved, opened) for well, solved in pairs])
    first = inputs.at_first()
    return replace(sets, also=pump_sets(first)) if first else sets


def _set_to(pump: WellPump, setting: float) -> WellPump:
    if not setting or setting == 1:
        return pump.but(running=bool(setting))
    return pump.but(running=True, speed=setting * pump.relative_speed, frequency=None)


def switched(inputs: WellField, setting: Sequence[float]) -> WellField:
    """`setting` has 0 for each pump that is off, and else the multiple of its speed."""
    remaining = iter(setting)
    wells = [well.but(pumps=[_set_to(pump, next(remaining)) for pump in well.pumps]) for well in inputs.wells]
    return inputs.but(wells=wells)

"""The checks between the blocks of a well-field file, each of which is valid by itself.

Every function yields problems, as the path of a key and a message. None of them fits a pumping test or solves the
network.
"""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from wellmath.field import topology
from wellmath.field.aquifer import Aquifer, Boundary
from wellmath.field.response import interference_is_plausible, stated_properties
from wellmath.language import tr
from wellmath.schema.model import Path, Problem, alone_if_it_varies, repeated
from wellmath.schema.searches import MAX_PUMPS, too_many
from wellmath.schema.spelling import suggestion

if TYPE_CHECKING:
    from wellmath.field.inputs import Candidates, WellField

MAX_LOOPS = 5000
MAX_COUPLED_WELLS = 1000
MAX_FORECAST_WELLS = 300
# In m. A well that is nearer to a boundary stands on it.
MIN_BOUNDARY_DISTANCE = 0.5


def problems(field: "WellField") -> Iterator[Problem]:
    """Yield all that is wrong between the blocks of a field."""
    if len(field.given("outlet", "outlets")) != 1:
        yield from field.one_of("outlet", "outlets")
        return
    yield from _repeated_names(field)
    yield from _topology_problems(field)
    if len(field.pipes) - len(topology.nodes_of(field.pipes)) >= MAX_LOOPS:
        yield ("pipes",), tr("the network has more than {limit} loops", limit=MAX_LOOPS)
    yield from _unlisted_nodes(field)
    if field.aquifer:
        yield from _aquifer_problems(field, field.aquifer)
    if field.demand:
        yield from _demand_problems(field)
    if field.candidates and field.candidates.well is None:
        yield from _candidates_for_all_wells(field, field.candidates)
    elif field.candidates:
        yield from _candidates_for_one_well(field, field.candidates)
    yield from _layout_problems(field)


def _repeated_names(field: "WellField") -> Iterator[Problem]:
    yield from repeated("outlets", (outlet.node for outlet in field.outlets), by="node")
    for key in ("wells", "nodes", "demand", "layouts", "pump_types"):
        yield from repeated(key, (block.name for block in getattr(field, key)))
    # A repeated well has been reported above, so its pumps count once.
    distinct_wells = {well.name: well for well in field.wells}
    pump_names = Counter[str]()
    for well in distinct_wells.values():
        for name in well.pump_names:
            pump_names[name] += 1
    for name, count in pump_names.items():
        if count > 1:
            yield ("wells",), tr("two pumps are called '{name}'", name=name)


def _topology_problems(field: "WellField") -> Iterator[Problem]:
    paths: list[Path] = [("outlet",)]
    if not field.outlet:
        paths = [("outlets", index) for index in range(len(field.outlets))]
    outlets = dict(zip(paths, field.all_outlets, strict=True))
    return topology.problems(outlets, field.wells, field.draw_offs, field.pipes)


def _unlisted_nodes(field: "WellField") -> Iterator[Problem]:
    """If the file lists its nodes, a pipe may use no others."""
    listed = {node.name for node in field.nodes}
    if not listed:
        return
    for index, pipe in enumerate(field.pipes):
        for key, node in (("from", pipe.start), ("to", pipe.end)):
            if node not in listed:
                cause = tr("unknown node '{node}': not among nodes{hint}", node=node, hint=suggestion(node, listed))
                yield ("pipes", index, key), cause


def _aquifer_problems(field: "WellField", aquifer: Aquifer) -> Iterator[Problem]:
    if aquifer.has_forecast:
        alone_if_it_varies(field)
    # The forecast for a single well far from any boundary does not depend on where the well stands.
    needs_positions = len(field.wells) > 1 or aquifer.boundary or not aquifer.has_forecast
    unplaced = [index for index, well in enumerate(field.wells) if well.x is None and needs_positions]
    for index in unplaced:
        yield ("wells", index, "x"), tr("missing; aquifer needs each well's x and y")
    for index, well in enumerate(field.wells):
        if well.interference != 1:
            yield ("wells", index, "interference"), tr("would count interference twice; use it or aquifer")
    if not unplaced:
        yield from _position_problems(field, aquifer)


def _all_on_one_side(boundary: Boundary, positions: list[tuple[float, float]]) -> bool:
    offsets = boundary.offsets(np.array(positions))
    return offsets.min() >= MIN_BOUNDARY_DISTANCE or offsets.max() <= -MIN_BOUNDARY_DISTANCE


def _position_problems(field: "WellField", aquifer: Aquifer) -> Iterator[Problem]:
    positions = [(float(well.x or 0), float(well.y or 0)) for well in field.wells]
    max_wells = MAX_FORECAST_WELLS if aquifer.has_forecast else MAX_COUPLED_WELLS
    if len(field.wells) > max_wells:
        yield ("aquifer",), tr("handles at most {limit} wells; use interference", limit=max_wells)
    elif len(set(positions)) < len(field.wells):
        yield ("wells",), tr("two wells have the same x and y")
    elif aquifer.boundary and not _all_on_one_side(aquifer.boundary, positions):
        yield ("aquifer", "boundary"), tr("must have all the wells on one side, and none on the line")
    # The transmissivity from a test is known only after the fit, so the forecast makes this check for it.
    elif aquifer.test is None and not interference_is_plausible(aquifer, stated_properties(aquifer), field.wells):
        yield ("aquifer",), tr("wells would draw their neighbours down more than themselves; check the transmissivity")


def _missing_efficiency(field: "WellField", key: str) -> Iterator[Problem]:
    """Name the first pump that a search could switch on but could not compare by energy."""
    for name, (_, pump) in field.pumps.items():
        if pump.available and not pump.has_efficiency:
            yield (key,), tr("choosing pumps needs their efficiency, and '{lacking}' has none", lacking=name)
            return


def _demand_problems(field: "WellField") -> Iterator[Problem]:
    yield from _missing_efficiency(field, "demand")
    pumps = field.pumps
    if len(pumps) > MAX_PUMPS:
        yield ("demand",), tr("pumps are chosen among at most {limit}", limit=MAX_PUMPS)
    well_names = [well.name for well in field.wells]
    open_nodes = field.open_nodes
    for index, demand in enumerate(field.demand):
        path = ("demand", index, "running")
        for name in demand.running:
            named = [(well, pump) for pump_name, (well, pump) in pumps.items() if name in (pump_name, well.name)]
            if not named and name not in well_names:
                hint = suggestion(name, [*well_names, *pumps])
                yield path, tr("unknown well or pump '{name}'{hint}", name=name, hint=hint)
            elif not all(pump.available and well.node in open_nodes for well, pump in named):
                yield path, tr("'{name}' is not available, or is cut off by closed pipes", name=name)


def _candidates_for_all_wells(field: "WellField", candidates: "Candidates") -> Iterator[Problem]:
    if not field.candidate_pumps:
        yield ("candidates", "pumps"), tr("missing; give pumps, or pump_types with their efficiencies")
    if not field.demand and candidates.least_flow is None:
        yield ("candidates", "least_flow"), tr("missing; give it for the whole field, or give a demand")
    yield from _missing_efficiency(field, "candidates")


def _candidates_for_one_well(field: "WellField", candidates: "Candidates") -> Iterator[Problem]:
    for _, cause in too_many(field.candidate_pumps, candidates.risers):
        yield ("candidates",), cause
    name = candidates.well or ""
    path = ("candidates", "well")
    well = next((well for well in field.wells if well.name == name), None)
    if well is None:
        hint = suggestion(name, [well.name for well in field.wells])
        yield path, tr("unknown well '{well}'{hint}", well=name, hint=hint)
    elif well.node not in field.open_nodes:
        yield path, tr("'{well}' is cut off by closed pipes", well=name)
    elif not well.pumps or (candidates.risers and not well.pumps[0].riser):
        yield path, tr("'{well}' has no pump or riser to replace", well=name)
    elif not field.candidate_pumps and not well.pumps[0].has_efficiency:
        yield ("candidates",), tr("ranking risers needs the efficiency of the well's pump")


def _layout_problems(field: "WellField") -> Iterator[Problem]:
    if not field.layouts:
        return
    yield from field.needs("demand", because=tr("layouts are compared over a year's demand"))
    well_names = {well.name for well in field.wells}
    for index, layout in enumerate(field.layouts):
        for connection_index, connection in enumerate(layout.connections):
            if connection.well not in well_names:
                path = ("layouts", index, "connections", connection_index, "well")
                yield path, tr("unknown well '{well}'", well=connection.well)
        for _, cause in _topology_problems(field.laid_out(layout)):
            yield ("layouts", index), cause

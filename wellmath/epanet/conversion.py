"""An EPANET model as a well-field file, checked against EPANET's own solution."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wellmath.epanet import curves, parts
from wellmath.epanet.agreement import FlowPair, largest_gap
from wellmath.epanet.export import ASSUMED, EPANET_VISCOSITY
from wellmath.epanet.listing import Listing, refusal
from wellmath.epanet.mains import Mains, first_few
from wellmath.epanet.network import Link, Network
from wellmath.epanet.wells import ImportedWell, WellFinder
from wellmath.errors import InputError, NoSolutionError
from wellmath.field.inputs import MAX_WELLS
from wellmath.field.state import solve_state
from wellmath.files.case import Case, validated
from wellmath.files.source import Source
from wellmath.language import SPOKEN, tr

MAX_NOTES = 200
MAX_CURVE_POINTS = 250_000
# In m.
ABSURD_HEAD = 10_000.0


@dataclass(frozen=True)
class _Entry:
    """A block in one of the file's lists, and the line of the model that it came from."""

    place: str
    block: dict[str, Any]


@dataclass(frozen=True)
class Imported:
    """An imported model.

    Attributes
    ----------
    data : dict
        The well-field file, as plain values.
    notes : list of str
        What was approximated, and the result of the check against EPANET.
    gap : float
        The largest difference from EPANET's flows, as a share of the largest flow.
    """

    data: dict[str, Any]
    notes: list[str]
    gap: float


def _pipe(network: Network, link: Link) -> dict[str, Any]:
    if not link.closed and network.nodes[link.start].fixed and network.nodes[link.end].fixed:
        words = tr(
            "Pipe {name} joins two fixed heads. Its flow counts in theirs, though they would soon level out.",
            name=link.name,
        )
        network.note(words)
    pipe = {"name": link.name, "from": link.start, "to": link.end} | parts.segment(network, link)
    if link.closed:
        pipe["closed"] = "yes"
    if link.one_way:
        pipe["check_valve"] = "yes"
    return pipe


def _entries(network: Network, wells: list[ImportedWell], mains: Mains) -> dict[str, list[_Entry]]:
    """Return the file's lists by their keys, in the order in which it writes them."""
    pipes = [_Entry(link.place, _pipe(network, link)) for link in mains.pipes.values()]
    outlets = []
    draw_offs = []
    nodes = []
    for name, node in network.nodes.items():
        if name not in mains.nodes:
            continue
        if mains.draw_offs[name] and not node.fixed:
            draw_offs.append(_Entry(node.place, {"node": name, "flow": parts.with_unit(mains.draw_offs[name], "m3/h")}))
        if name in mains.outlets:
            outlets.append(_Entry(node.place, {"node": name, "head": parts.with_unit(round(node.head, 9), "m", 9)}))
        row = {"name": name}
        # The first release exported a node of unknown elevation far below this, and with no tag.
        if not node.fixed and node.elevation > -1000 and node.tag != ASSUMED:
            row["elevation"] = parts.with_unit(node.elevation, "m")
        nodes.append(_Entry(node.place, row | parts.position(node)))
    well_entries = [_Entry(well.place, well.block) for well in wells]
    return {"outlets": outlets, "wells": well_entries, "pipes": pipes, "draw_offs": draw_offs, "nodes": nodes}


def _note_omissions(network: Network) -> None:
    raw = network.raw
    listing = network.listing
    network.note(tr("This is the state at time zero: tanks are fixed heads, and patterns have their first values."))
    for remark in listing.remarks:
        network.note(f"{network.path.name}: {remark}")
    if listing.under("CONTROLS") or listing.under("RULES"):
        network.note(tr("Controls and rules are left out: each link is as EPANET has it at time zero."))
    leaking = [node["name"] for node in raw["nodes"] if node["emitter"] or node["leak"]]
    if leaking:
        network.note_frozen(tr("Emitters and leaks are frozen at their flows: {names}.", names=first_few(leaking)))
    if raw["pressure_driven"]:
        network.note_frozen(tr("Demands that depend on the pressure are frozen at their flows."))
    if abs(raw["gravity"] - 1) > 0.005:
        network.note(tr("The model's specific gravity is left out: powers and pressures are those of water."))
    if network.law == "D-W":
        network.note(tr("The friction factor is Churchill's, which differs most from EPANET's below Re = 4000."))
    if listing.under("VERTICES"):
        network.note(tr("The map draws each pipe straight between its nodes."))


def _require_within_limits(model: Path, pumps: int = 0, points: int = 0) -> None:
    if pumps > MAX_WELLS or points > MAX_CURVE_POINTS:
        words = tr(
            "{path}: has more than {pumps} pumps, or more than {points} points on their curves",
            path=model,
            pumps=MAX_WELLS,
            points=MAX_CURVE_POINTS,
        )
        raise InputError(words)


def _require_supplied(network: Network) -> None:
    """Refuse a model in which EPANET forces a demand through closed links, at an absurd head."""
    for node in network.nodes.values():
        if node.demand and abs(node.head) > ABSURD_HEAD:
            cause = tr(
                "closed links or valves cut off this demand, and EPANET's head here is {head}; mend the model",
                head=parts.with_unit(node.head, "m", 3),
            )
            raise refusal(node.place, cause) from None


def _flow_pairs(case: Case, wells: list[ImportedWell], mains: Mains) -> list[FlowPair]:
    """Solve the imported field, and pair each well's, pump's and pipe's flow with EPANET's."""
    try:
        state = solve_state(case.inputs, even_if_dry=True)
    except NoSolutionError as error:
        raise NoSolutionError(error.reason, case.origin) from None
    pairs = []
    for imported_well, well in zip(wells, case.inputs.wells, strict=True):
        pairs.append(FlowPair(imported_well.place, well.name, state.wells[well.name].flow, imported_well.flow))
        for link, name in zip(imported_well.pumps, well.pump_names, strict=True):
            pairs.append(FlowPair(link.place, link.name, state.pumps[name].flow, link.flow))
    for link, pipe in zip(mains.pipes.values(), case.inputs.pipes, strict=True):
        pairs.append(FlowPair(link.place, link.name, state.pipes[pipe.name].flow, link.flow))
    return pairs


def _assumptions(network: Network) -> list[dict[str, str]]:
    """Return the notes as the file's `assumptions`. The last one holds all that the file has no room for."""
    notes = list(network.notes)
    listed = [*notes[: MAX_NOTES - 2], " ".join(notes[MAX_NOTES - 2 :])]
    return [{"note": note} for note in listed if note]


def _solved_network(model: Path) -> Network:
    """Read a model and solve it with EPANET, unless it is too large to import."""
    listing = Listing.of(model)
    _require_within_limits(model, pumps=len(listing.under("PUMPS")))
    network = Network(listing)
    points = 0
    for link in network.links.values():
        points += min(len(link.curve), curves.MAX_POINTS) + min(len(link.efficiencies), curves.MAX_POINTS)
    _require_within_limits(model, points=points)
    return network


def _inputs(network: Network, entries: dict[str, list[_Entry]]) -> dict[str, Any]:
    """Return the file's `inputs`, without its assumptions."""
    inputs: dict[str, Any] = {}
    if network.frozen:
        words = tr(
            "Parts of the EPANET model are frozen as they stand at time zero; the assumptions list them. Other choices "
            "of pumps hold only near that state."
        )
        inputs["warnings"] = [words]
    if network.law == "D-W":
        inputs["viscosity"] = parts.with_unit(network.raw["viscosity"] * EPANET_VISCOSITY, "mm2/s")
    for key, listed in entries.items():
        if listed:
            inputs[key] = [entry.block for entry in listed]
    return inputs


def _places(model: Path, entries: dict[str, list[_Entry]]) -> dict[Any, str]:
    """Return the model's line for each path in the file, so that an error in the inputs points into the model."""
    places: dict[Any, str] = {(): str(model)}
    for key, listed in entries.items():
        for index, entry in enumerate(listed):
            places["inputs", key, index] = entry.place
    return places


def _title(listing: Listing) -> str:
    lines = listing.under("TITLE")
    title = " ".join(lines[0]) if lines else listing.path.stem
    return title[:200]


def imported(model: Path) -> Imported:
    """Convert an EPANET model at time zero into a well-field file, and check its flows against EPANET's.

    Parameters
    ----------
    model : pathlib.Path
        The .inp file, in any of EPANET's units.

    Returns
    -------
    Imported
        The validated file, the notes on what was approximated, and the largest difference of flows.

    Raises
    ------
    InputError
        If EPANET or our validation refuses the model, if it has no well, or if the flows differ by over 1 %.
    NoSolutionError
        If the imported field cannot be solved.
    """
    network = _solved_network(model)
    _note_omissions(network)
    network.shut_full_and_empty_tanks()
    finder = WellFinder(network)
    wells = finder.find()
    if not wells:
        raise InputError(tr("{path}: has no well: no reservoir feeds a pump or a GPV", path=model))
    mains = Mains(network, finder, wells)

    entries = _entries(network, wells, mains)
    inputs = _inputs(network, entries)
    title = _title(network.listing)
    data: dict[str, Any] = {"study": "well-field", "title": title, "language": SPOKEN.get(), "inputs": inputs}
    try:
        case = validated(Source(data, _places(model, entries)), model.parent)
        gap, agreement = largest_gap(_flow_pairs(case, wells, mains))
    except (InputError, NoSolutionError):
        _require_supplied(network)  # the likelier cause, if it applies
        raise
    data["inputs"] = {"assumptions": [*_assumptions(network), {"note": agreement}]} | inputs
    return Imported(data, [*network.notes, *inputs.get("warnings", []), agreement], gap)


def read(model: Path) -> tuple[dict[str, Any], list[str]]:
    """Import an .inp file as `imported` does, and return only the well-field file's values and the notes."""
    result = imported(model)
    return result.data, result.notes

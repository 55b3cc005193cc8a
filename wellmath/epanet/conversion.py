"""An EPANET model as a well-field file, checked against EPANET's own solution."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wellmath.epanet import curves, parts
from wellmath.epanet.agreement import Pair, largest_gap
from wellmath.epanet.export import ASSUMED, EPANET_VISCOSITY
from wellmath.epanet.listing import Listing, refusal
from wellmath.epanet.mains import Mains, first_few
from wellmath.epanet.network import Link, Network
from wellmath.epanet.wells import Found, Wells
from wellmath.errors import InputError, NoSolutionError
from wellmath.field.inputs import MAX_WELLS
from wellmath.field.state import solve_state
from wellmath.files.case import Case, validated
from wellmath.files.source import Source
from wellmath.language import SPOKEN, tr

MAX_NOTES, MAX_CURVE_POINTS = 200, 250_000
ABSURD_HEAD = 10_000.0

# Each item with the line that it came from.
Lists = dict[str, list[tuple[str, dict[str, Any]]]]


@dataclass(frozen=True)
class Imported:
    """The parameter file as plain values, what was approximated, and the largest gap as a share of the largest flow."""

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
    return pipe | {key: "yes" for key, on in (("closed", link.closed), ("check_valve", link.one_way)) if on}


def _lists(network: Network, wells: list[Found], mains: Mains) -> Lists:
    found: Lists = {"outlets": [], "wells": [(well.place, well.block) for well in wells]}
    found["pipes"] = [(link.place, _pipe(network, link)) for link in mains.pipes.values()]
    found |= {"draw_offs": [], "nodes": []}
    for name, node in network.nodes.items():
        if name not in mains.nodes:
            continue
        if mains.drawn[name] and not node.fixed:
            found["draw_offs"].append((node.place, {"node": name, "flow": parts.typed(mains.drawn[name], "m3/h")}))
        if name in mains.outlets:
            found["outlets"].append((node.place, {"node": name, "head": parts.typed(round(node.head, 9), "m", 9)}))
        row = {"name": name}
        # The first release put a device far deeper.
        if not node.fixed and node.elevation > -1000 and node.tag != ASSUMED:
            row["elevation"] = parts.typed(node.elevation, "m")
        found["nodes"].append((node.place, row | parts.position(node)))
    return found


def _note_what_is_left(network: Network) -> None:
    found, listing = network.found, network.listing
    network.note(tr("This is the state at time zero: tanks are fixed heads, and patterns have their first values."))
    for remark in listing.remarks:
        network.note(f"{network.path.name}: {remark}")
    if listing.under("CONTROLS") or listing.under("RULES"):
        network.note(tr("Controls and rules are left out: each link is as EPANET has it at time zero."))
    if leaking := [node["name"] for node in found["nodes"] if node["emitter"] or node["leak"]]:
        network.freeze(tr("Emitters and leaks are frozen at their flows: {names}.", names=first_few(leaking)))
    if found["pressure_driven"]:
        network.freeze(tr("Demands that depend on the pressure are frozen at their flows."))
    if abs(found["gravity"] - 1) > 0.005:
        network.note(tr("The model's specific gravity is left out: powers and pressures are those of water."))
    if network.law == "D-W":
        network.note(tr("The friction factor is Churchill's, which differs most from EPANET's below Re = 4000."))
    if listing.under("VERTICES"):
        network.note(tr("The map draws each pipe straight between its nodes."))


def _require_modest(model: Path, pumps: int = 0, points: int = 0) -> None:
    if pumps > MAX_WELLS or points > MAX_CURVE_POINTS:
        words = tr(
            "{path}: has more than {pumps} pumps, or more than {points} points on their curves",
            path=model,
            pumps=MAX_WELLS,
            points=MAX_CURVE_POINTS,
        )
        raise InputError(words)


def _require_supplied(network: Network) -> None:
    """EPANET forces a demand through closed links, at an absurd head. No real network agrees with that."""
    for node in network.nodes.values():
        if node.demand and abs(node.head) > ABSURD_HEAD:
            cause = tr(
                "closed links or valves cut off this demand, and EPANET's head here is {head}; mend the model",
                head=parts.typed(node.head, "m", 3),
            )
            raise refusal(node.place, cause) from None


def _pairs(case: Case, wells: list[Found], mains: Mains) -> list[Pair]:
    try:
        state = solve_state(case.inputs, even_if_dry=True)
    except NoSolutionError as error:
        raise NoSolutionError(error.reason, case.origin) from None
    pairs = []
    for found, well in zip(wells, case.inputs.wells, strict=True):
        pairs.append(Pair(found.place, well.name, state.wells[well.name].flow, found.flow))
        for link, name in zip(found.pumps, well.pump_names, strict=True):
            pairs.append(Pair(link.place, link.name, state.pumps[name].flow, link.flow))
    for link, pipe in zip(mains.pipes.values(), case.inputs.pipes, strict=True):
        pairs.append(Pair(link.place, link.name, state.pipes[pipe.name].flow, link.flow))
    return pairs


def _assumptions(network: Network) -> list[dict[str, str]]:
    """The last one holds all that the file has no room for."""
    notes = list(network.notes)
    listed = [*notes[: MAX_NOTES - 2], " ".join(notes[MAX_NOTES - 2 :])]
    return [{"note": note} for note in listed if note]


def imported(model: Path) -> Imported:
    listing = Listing.of(model)
    _require_modest(model, pumps=len(listing.under("PUMPS")))
    network = Network(listing)
    used = [curve for link in network.links.values() for curve in (link.curve, link.efficiencies)]
    _require_modest(model, points=sum(min(len(curve), curves.MAX_POINTS) for curve in used))
    _note_what_is_left(network)
    network.shut_full_and_empty_tanks()
    finder = Wells(network)
    if not (wells := finder.find()):
        raise InputError(tr("{path}: has no well: no reservoir feeds a pump or a GPV", path=model))
    mains = Mains(network, finder, wells)
    lists, inputs = _lists(network, wells, mains), dict[str, Any]()
    if network.frozen:
        words = tr(
            "Parts of the EPANET model are frozen as they stand at time zero; the assumptions list them. Other choices "
            "of pumps hold only near that state."
        )
        inputs["warnings"] = [words]
    if network.law == "D-W":
        inputs["viscosity"] = parts.typed(network.found["viscosity"] * EPANET_VISCOSITY, "mm2/s")
    inputs |= {key: [item for _, item in items] for key, items in lists.items() if items}
    title = " ".join(next(iter(network.listing.under("TITLE")), [model.stem]))[:200]
    data: dict[str, Any] = {"study": "well-field", "title": title, "language": SPOKEN.get(), "inputs": inputs}
    places: dict[Any, str] = {
        ("inputs", key, at): place for key, items in lists.items() for at, (place, _) in enumerate(items)
    }
    try:
        case = validated(Source(data, {(): str(model), **places}), model.parent)
        gap, checked = largest_gap(_pairs(case, wells, mains))
    except (InputError, NoSolutionError):
        _require_supplied(network)
        raise
    data["inputs"] = {"assumptions": [*_assumptions(network), {"note": checked}]} | inputs
    return Imported(data, [*network.notes, *inputs.get("warnings", []), checked], gap)


def read(model: Path) -> tuple[dict[str, Any], list[str]]:
    """The parameter file as plain values, validated, and what was approximated."""
    found = imported(model)
    return found.data, found.notes

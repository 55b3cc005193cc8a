"""A model's pipes and valves as the blocks of a parameter file."""

import math
from typing import Any

import numpy as np

from wellmath import units
from wellmath.epanet.network import FOOT, TRACE_FLOW, Link, Network, Node, State
from wellmath.equations import basics, friction
from wellmath.language import tr

# What a parameter file accepts. Lengths are in m, and C is Hazen and Williams's.
MIN_LENGTH = 0.01
MIN_BORE = 0.0005
MAX_BORE = 3.0
MIN_C = 5.0
MAX_C = 1000.0
MAX_LOCAL_LOSS = 1e9
MAX_COORDINATE = 1e8


def with_unit(value: float, unit: str, digits: int = 7) -> str:
    """Return an SI value as a parameter file writes it in this unit, such as "12.5 m3/h"."""
    number = np.format_float_positional(units.from_si(value, unit), digits, unique=False, fractional=False, trim="-")
    return f"{number} {unit}".strip()


def position(node: Node) -> dict[str, str]:
    """Return a node's keys `x` and `y`, or no keys if it has no usable coordinates."""
    if not node.position or max(map(abs, node.position)) > MAX_COORDINATE:
        return {}
    return {axis: with_unit(round(value, 9), "m", 10) for axis, value in zip("xy", node.position, strict=True)}


def _loss_coefficient(loss: float, flow: float, bore: float) -> float:
    """Return the ζ that loses this head at this flow."""
    return float(abs(loss) / (basics.PIPE_RESISTANCE(A=0, l=0, zeta=1, d=bore) * flow**2))


def _valve_loss(network: Network, link: Link) -> float:
    """Return a valve's loss coefficient ζ. A valve whose opening can change is frozen as it stands at time zero."""
    if link.kind == "TCV" and (link.setting or link.state == State.ACTIVE):
        return link.setting
    if link.kind == "TCV" or not (link.setting or link.kind == "GPV"):
        return link.minor
    if abs(link.flow) > TRACE_FLOW and (link.regulates or link.kind in ("PBV", "GPV", "PCV")):
        loss = with_unit(abs(network.loss(link)), "m", 4)
        flow = with_unit(abs(link.flow), "m3/h", 4)
        words = tr(
            "Valve {name} is frozen at its opening, where it loses {loss} at {flow}.",
            name=link.name,
            loss=loss,
            flow=flow,
        )
        network.note_frozen(words)
        return _loss_coefficient(network.loss(link), link.flow, link.bore)
    if link.closed:
        network.note_frozen(tr("Valve {name} is frozen shut.", name=link.name))
    else:
        network.note_frozen(tr("Valve {name} is frozen wide open.", name=link.name))
    return link.minor


def _friction(network: Network, link: Link, bore: float) -> dict[str, str]:
    """Return a segment's keys `length` and `diameter`, and the key of its friction law."""
    length = link.length
    if length < MIN_LENGTH:
        length = MIN_LENGTH
        law = {"specific_resistance": "0 s2/m6"}
    elif network.law == "D-W":
        roughness = link.roughness * network.length_unit / 1000
        if roughness > 0.199 * bore:
            network.note(tr("A roughness over a fifth of the bore is cut to that."))
        law = {"roughness": with_unit(min(roughness, 0.199 * bore, 0.3), "mm")}
    elif network.law == "C-M":
        bore_in_feet = link.bore / FOOT  # Manning's formula with EPANET's own constants
        resistance_in_feet = (4 * link.roughness / (1.49 * math.pi * bore_in_feet**2)) ** 2 * (
            bore_in_feet / 4
        ) ** -1.333
        law = {"specific_resistance": with_unit(min(resistance_in_feet / FOOT**6, 1e13), "s2/m6")}
    else:
        coefficient = min(max(link.roughness, MIN_C), MAX_C)
        if coefficient != link.roughness:
            network.note(tr("A pipe with a Hazen-Williams C outside 5 to 1000 has the length that loses as much."))
            length = min(max(length * (coefficient / link.roughness) ** friction.HAZEN_WILLIAMS_POWER, 1e-4), 2e6)
        law = {"hazen_williams": with_unit(coefficient, "")}
    return {"length": with_unit(length, "m"), "diameter": with_unit(bore, "mm")} | law


def segment(network: Network, link: Link) -> dict[str, Any]:
    """Return the block of a pipe segment for a pipe or a valve. A valve is a very short pipe with a local loss."""
    bore = min(max(link.bore, MIN_BORE), MAX_BORE)
    if abs(bore - link.bore) > 1e-9:
        network.note(tr("Bores outside 0.5 mm to 3 m are cut to that range."))
    local_loss = link.minor if link.kind == "PIPE" else _valve_loss(network, link)
    local_loss = min(local_loss * (bore / link.bore) ** 4, MAX_LOCAL_LOSS)
    block = _friction(network, link, bore)
    if local_loss:
        block["local_loss"] = with_unit(local_loss, "")
    return block


def suction_segment(network: Network, link: Link, pump: Link) -> dict[str, Any]:
    """Return the block of a pipe on a pump's suction side.

    If the pipe also feeds other pumps, it becomes a local loss that loses as much at this pump's flow alone.
    """
    if pump.flow < TRACE_FLOW or abs(link.flow) < 1.0001 * pump.flow:
        return segment(network, link)
    network.note_frozen(
        tr("The pumps that share the suction pipe {name} keep their shares of its flow.", name=link.name)
    )
    bore = min(link.bore, MAX_BORE)
    local_loss = _loss_coefficient(network.loss(link), pump.flow, bore)
    return {
        "length": with_unit(max(link.length, MIN_LENGTH), "m"),
        "diameter": with_unit(bore, "mm"),
        "specific_resistance": "0 s2/m6",
        "local_loss": with_unit(min(local_loss, MAX_LOCAL_LOSS), ""),
    }


def _has_loss(block: dict[str, Any]) -> bool:
    return "local_loss" in block or block.get("specific_resistance") != "0 s2/m6"


def in_series(segments: list[dict[str, Any]]) -> dict[str, Any] | None:
    """Return one pipe's block for segments in series, without those that lose nothing; None if none is left."""
    kept = [block for block in segments if _has_loss(block)]
    if not kept:
        return None
    if len(kept) == 1:
        return kept[0]
    return {"segments": kept}

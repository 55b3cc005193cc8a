"""A model's pipes and valves as the blocks of a parameter file."""

import math
from typing import Any

import numpy as np

from wellmath import units
from wellmath.epanet.network import FOOT, TRACE, Link, Network, Node, State
from wellmath.equations import basics, friction
from wellmath.language import tr

SHORTEST_PIPE, NARROWEST_BORE, WIDEST_BORE = 0.01, 0.0005, 3.0
MIN_C, GREATEST_C, GREATEST_LOCAL_LOSS, FARTHEST = 5.0, 1000.0, 1e9, 1e8


def typed(value: float, unit: str, digits: int = 7) -> str:
    number = np.format_float_positional(units.from_si(value, unit), digits, unique=False, fractional=False, trim="-")
    return f"{number} {unit}".strip()


def position(node: Node) -> dict[str, str]:
    if not node.position or max(map(abs, node.position)) > FARTHEST:
        return {}
    return {axis: typed(round(value, 9), "m", 10) for axis, value in zip("xy", node.position, strict=True)}


def _coefficient(loss: float, flow: float, bore: float) -> float:
    """The ζ that loses this head at this flow."""
    return float(abs(loss) / (basics.PIPE_RESISTANCE(A=0, l=0, zeta=1, d=bore) * flow**2))


def _valve_loss(network: Network, link: Link) -> float:
    if link.kind == "TCV" and (link.setting or link.state == State.ACTIVE):
        return link.setting
    if link.kind == "TCV" or not (link.setting or link.kind == "GPV"):
        return link.minor
    if abs(link.flow) > TRACE and (link.regulates or link.kind in ("PBV", "GPV", "PCV")):
        loss, flow = typed(abs(network.loss(link)), "m", 4), typed(abs(link.flow), "m3/h", 4)
        words = tr(
            "Valve {name} is frozen at its opening, where it loses {loss} at {flow}.",
            name=link.name,
            loss=loss,
            flow=flow,
        )
        network.freeze(words)
        return _coefficient(network.loss(link), link.flow, link.bore)
    if link.closed:
        network.freeze(tr("Valve {name} is frozen shut.", name=link.name))
    else:
        network.freeze(tr("Valve {name} is frozen wide open.", name=link.name))
    return link.minor


def _friction(network: Network, link: Link, bore: float) -> dict[str, str]:
    """With the length."""
    length = link.length
    if length < SHORTEST_PIPE:
        length, law = SHORTEST_PIPE, {"specific_resistance": "0 s2/m6"}
    elif network.law == "D-W":
        roughness = link.roughness * network.length / 1000
        if roughness > 0.199 * bore:
            network.note(tr("A roughness over a fifth of the bore is cut to that."))
        law = {"roughness": typed(min(roughness, 0.199 * bore, 0.3), "mm")}
    elif network.law == "C-M":
        feet = link.bore / FOOT  # Manning's formula with EPANET's own constants
        in_feet = (4 * link.roughness / (1.49 * math.pi * feet**2)) ** 2 * (feet / 4) ** -1.333
        law = {"specific_resistance": typed(min(in_feet / FOOT**6, 1e13), "s2/m6")}
    else:
        kept = min(max(link.roughness, MIN_C), GREATEST_C)
        if kept != link.roughness:
            network.note(tr("A pipe with a Hazen-Williams C outside 5 to 1000 has the length that loses as much."))
            length = min(max(length * (kept / link.roughness) ** friction.HAZEN_WILLIAMS_POWER, 1e-4), 2e6)
        law = {"hazen_williams": typed(kept, "")}
    return {"length": typed(length, "m"), "diameter": typed(bore, "mm")} | law


def segment(network: Network, link: Link) -> dict[str, Any]:
    """A valve is a very short pipe with its minor loss."""
    bore = min(max(link.bore, NARROWEST_BORE), WIDEST_BORE)
    if abs(bore - link.bore) > 1e-9:
        network.note(tr("Bores outside 0.5 mm to 3 m are cut to that range."))
    minor = link.minor if link.kind == "PIPE" else _valve_loss(network, link)
    minor = min(minor * (bore / link.bore) ** 4, GREATEST_LOCAL_LOSS)
    return _friction(network, link, bore) | ({"local_loss": typed(minor, "")} if minor else {})


def shared(network: Network, link: Link, pump: Link) -> dict[str, Any]:
    """A suction pipe that also feeds other pumps, as this pump feels it."""
    if pump.flow < TRACE or abs(link.flow) < 1.0001 * pump.flow:
        return segment(network, link)
    network.freeze(tr("The pumps that share the suction pipe {name} keep their shares of its flow.", name=link.name))
    bore = min(link.bore, WIDEST_BORE)
    found = {"length": typed(max(link.length, SHORTEST_PIPE), "m"), "diameter": typed(bore, "mm")}
    loss = _coefficient(network.loss(link), pump.flow, bore)
    return found | {"specific_resistance": "0 s2/m6", "local_loss": typed(min(loss, GREATEST_LOCAL_LOSS), "")}


def in_series(segments: list[dict[str, Any]]) -> dict[str, Any] | None:
    """Valves that lose nothing are left out."""
    parts = [part for part in segments if "local_loss" in part or part.get("specific_resistance") != "0 s2/m6"]
    return {"segments": parts} if len(parts) > 1 else next(iter(parts), None)

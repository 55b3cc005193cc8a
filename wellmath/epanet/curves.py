"""A model's pumps and drawdown curves as the blocks of a parameter file."""

import math
from typing import Any

import numpy as np

from wellmath import units
from wellmath.epanet.network import FOOT, TRACE, Curve, Link, Network, State
from wellmath.epanet.parts import typed
from wellmath.language import tr

POWER_POINTS, MAX_POINTS = 41, 200
GREATEST_HEAD, GREATEST_FLOW, GREATEST_CAPACITY = 3000.0, 20_000 / 3600, 3500 / 3600
# A drawdown that is missed by more at the working flow, in m, is scaled to pass through that point.
WORKING_MISS = 0.03
# One that is missed by more than this share of its greatest value holds only near that point.
LARGEST_MISFIT = 0.05


def _points(points: Any, key: str, unit: str) -> list[dict[str, str]]:
    return [{"flow": typed(flow, "m3/h"), key: typed(value, unit)} for flow, value in points]


def _on_lines(curve: Curve, flow: Any) -> Any:
    """As EPANET reads a curve: straight lines, which run on past the ends."""
    flows, heads = np.transpose(curve)
    at = np.clip(np.searchsorted(flows, flow), 1, len(flows) - 1)
    return heads[at] + (flow - flows[at]) * (heads[at] - heads[at - 1]) / (flows[at] - flows[at - 1])


def _thinned(network: Network, points: Curve, working: float) -> Curve:
    if len(points) <= MAX_POINTS:
        return points
    network.note(tr("A curve of over {limit} points is thinned.", limit=MAX_POINTS))
    near = np.argsort([abs(flow - working) for flow, _ in points])[:4]
    return [points[at] for at in np.union1d(np.linspace(0, len(points) - 1, MAX_POINTS - 4).astype(int), near)]


def _constant_power(network: Network, link: Link, speed: float) -> Curve:
    """Q·H is constant, from a quarter of the working flow to four times it."""
    lift = -network.loss(link) / speed**2
    if link.flow > TRACE and lift > 0:
        flow = link.flow / speed
    else:
        horsepower = link.power if network.length == FOOT else link.power / 0.7457
        lift = min(max(lift, 10.0), 300.0)
        flow = 8.814 * FOOT**4 * horsepower / lift
    words = tr(
        "Pump {name} has a constant power in the model. Its curve is a stand-in with that power, and no maker's.",
        name=link.name,
    )
    network.note(words)
    points = [(flow * factor, lift / factor) for factor in np.geomspace(0.25, 4, POWER_POINTS)]
    return [(flow, head) for flow, head in points if flow <= GREATEST_FLOW and head <= GREATEST_HEAD / 2]


def _curve(network: Network, link: Link, speed: float) -> dict[str, Any]:
    """As EPANET reads it: H = A − B·Q^C for one point or for three from zero flow, and otherwise straight lines."""
    points = link.curve or _constant_power(network, link, speed)
    if len(points) == 1:
        points = [(0.0, 4 * points[0][1] / 3), points[0], (2 * points[0][0], 0.0)]
        network.note(tr("Pump {name} has one point; its curve is EPANET's stand-in through it.", name=link.name))
    if len(points) == 3 and not points[0][0]:
        flows, heads = np.transpose(points)
        power = math.log((heads[0] - heads[2]) / (heads[0] - heads[1])) / math.log(flows[2] / flows[1])
        if abs(power - 2) < 1e-6:
            a = (heads[0] - heads[1]) / units.from_si(flows[1], "m3/h") ** 2
            return {"a": typed(a, ""), "b": "0", "c": typed(heads[0], ""), "flow_unit": "m3/h"}
        network.note(tr("A three-point pump curve is EPANET's power law, given as many straight pieces."))
        run_out = flows[1] * (heads[0] / (heads[0] - heads[1])) ** (1 / power)
        shares = np.linspace(0, min(1.0, GREATEST_FLOW / run_out, 10 * flows[2] / run_out), POWER_POINTS)
        working = link.flow / speed / run_out
        if np.abs(shares - working).min() > 1e-4 and 0 < working < shares[-1]:
            shares = np.union1d(shares, [working])
        points = list(zip(run_out * shares, heads[0] * (1 - shares**power), strict=True))
    return {"straight": "yes", "points": _points(_thinned(network, points, link.flow / speed), "head", "m")}


def _efficiency(network: Network, link: Link) -> dict[str, Any]:
    if link.efficiencies:
        points = [(flow, min(max(share, 0.0), 1.0)) for flow, share in link.efficiencies]
        if points != link.efficiencies:
            network.note(tr("Efficiencies outside 0 to 100 % are cut to that range."))
        if len(points) > 1:
            return {"efficiency_curve": _points(_thinned(network, points, link.flow), "efficiency", "%")}
        return {"efficiency": typed(points[0][1], "%")}
    if network.states_efficiency:
        network.note(
            tr("Pumps with no efficiency curve have the model's global efficiency, which may be only a default.")
        )
        return {"efficiency": typed(network.found["efficiency"] / 100, "%")}
    return {}


def _is_shut_early(network: Network, link: Link, speed: float, starved: bool) -> bool:
    """EPANET shuts a pump at the head of its first point. Our curve runs on to zero flow, and would deliver."""
    if link.closed or link.state > State.SHUT_FOR_NOW:
        return False
    if starved or not link.curve:
        return True
    tabulated = len(link.curve) > 1 and link.curve[0][0] > 0
    return tabulated and bool(_on_lines(link.curve, 0.0) * speed**2 > -network.loss(link))


def pump(network: Network, link: Link, has_a_way: bool = True, starved: bool = False) -> dict[str, Any]:
    speed = link.setting or 1.0
    found = {"name": link.name, "curve": _curve(network, link, speed)} | _efficiency(network, link)
    if speed != 1:
        found["speed"] = typed(speed, "%")
        network.note(
            tr("At another speed a pump keeps the efficiency of the similar point; EPANET lowers it a little.")
        )
    if shut := _is_shut_early(network, link, speed, starved):
        network.freeze(tr("EPANET shuts pump {name}, which cannot work on its curve; it is stopped.", name=link.name))
    return found | ({"running": "no"} if shut or link.closed or not has_a_way else {})


def law(linear: float, square: float) -> dict[str, Any]:
    """s = linear·Q + square·Q²."""
    found = {"specific_capacity": typed(1 / linear, "m2/h")} if linear > 0 else {"fixed_level": "yes"}
    return found | ({"well_loss": typed(square, "s2/m5")} if square > 0 else {})


def _fitted(terms: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """With no negative term."""
    fitted = np.linalg.lstsq(terms, wanted)[0]
    if fitted.min() < 1e-6 * abs(fitted.max()):
        kept = np.arange(2) == fitted.argmax()
        fitted = np.where(kept, np.linalg.lstsq(terms[:, kept], wanted)[0], 0.0)
    return np.maximum(fitted, 0.0)


def drawdown(network: Network, valve: Link, level: float, flowing: bool) -> dict[str, Any]:
    """The static level, and s = BQ + CQ² fitted to the valve's curve as far as the working flow."""
    working = abs(valve.flow)
    curve = valve.curve if valve.curve[1:] else [(0.0, 0.0), (max(valve.curve[0][0], TRACE), valve.curve[0][1])]
    at_rest = curve[0][1] if not curve[0][0] else 0.0
    if at_rest:
        network.note(tr("What {name} loses at no flow is taken off the static level.", name=valve.name))
    last = max(curve[-1][0], working)
    along = np.linspace(curve[0][0], last, 401)
    wanted, terms = _on_lines(curve, along) - at_rest, (along[:, None] / last) ** [1, 2]
    fitted = _fitted(terms, wanted)
    ours, theirs = (working / last) ** np.array([1, 2]) @ fitted, _on_lines(curve, working) - at_rest
    if working > TRACE and min(ours, theirs) > 0 and abs(ours - theirs) > WORKING_MISS:
        fitted *= theirs / ours
    if (miss := np.abs(terms @ fitted - wanted).max()) > 1e-3:
        words = tr(
            "The drawdown of {name} is fitted as BQ + CQ², to within {miss}.", name=valve.name, miss=typed(miss, "m", 2)
        )
        (network.freeze if miss > LARGEST_MISFIT * wanted.max() else network.note)(words)
    linear, square = fitted / last ** np.array([1, 2])
    if linear < 1 / GREATEST_CAPACITY:
        linear = 1.0001 / GREATEST_CAPACITY if flowing else 0.0
    return {"static_level": typed(level - at_rest, "m")} | law(linear, square)

"""A model's pumps and drawdown curves as the blocks of a parameter file."""

import math
from typing import Any

import numpy as np

from wellmath import units
from wellmath.epanet.network import FOOT, TRACE_FLOW, Curve, Link, Network, State
from wellmath.epanet.parts import with_unit
from wellmath.language import tr

# How many points stand for a curve that EPANET has as a formula.
POWER_POINTS = 41
# What a parameter file accepts: points on a curve, head in m, flow in m³/s and specific capacity in m²/s.
MAX_POINTS = 200
MAX_HEAD = 3000.0
MAX_FLOW = 20_000 / 3600
MAX_CAPACITY = 3500 / 3600
# A drawdown that is missed by more at the working flow, in m, is scaled to pass through that point.
MAX_WORKING_ERROR = 0.03
# One that is missed by more than this share of its greatest value holds only near that point.
MAX_MISFIT = 0.05


def _points(points: Any, key: str, unit: str) -> list[dict[str, str]]:
    return [{"flow": with_unit(flow, "m3/h"), key: with_unit(value, unit)} for flow, value in points]


def _interpolated(curve: Curve, flow: Any) -> Any:
    """Read a curve as EPANET does: by straight lines, which run on past its ends."""
    flows, heads = np.transpose(curve)
    end = np.clip(np.searchsorted(flows, flow), 1, len(flows) - 1)
    return heads[end] + (flow - flows[end]) * (heads[end] - heads[end - 1]) / (flows[end] - flows[end - 1])


def _thinned(network: Network, points: Curve, working: float) -> Curve:
    """Return at most `MAX_POINTS` of a curve, always with the four that are nearest to the working flow."""
    if len(points) <= MAX_POINTS:
        return points
    network.note(tr("A curve of over {limit} points is thinned.", limit=MAX_POINTS))
    near = np.argsort([abs(flow - working) for flow, _ in points])[:4]
    evenly_spread = np.linspace(0, len(points) - 1, MAX_POINTS - 4).astype(int)
    return [points[index] for index in np.union1d(evenly_spread, near)]


def _constant_power(network: Network, link: Link, speed: float) -> Curve:
    """Return a curve with constant Q·H, from a quarter of the working flow to four times it."""
    lift = -network.loss(link) / speed**2
    if link.flow > TRACE_FLOW and lift > 0:
        flow = link.flow / speed
    else:
        horsepower = link.power if network.length_unit == FOOT else link.power / 0.7457
        lift = min(max(lift, 10.0), 300.0)
        flow = 8.814 * FOOT**4 * horsepower / lift
    words = tr(
        "Pump {name} has a constant power in the model. Its curve is a stand-in with that power, and no maker's.",
        name=link.name,
    )
    network.note(words)
    points = [(flow * factor, lift / factor) for factor in np.geomspace(0.25, 4, POWER_POINTS)]
    return [(flow, head) for flow, head in points if flow <= MAX_FLOW and head <= MAX_HEAD / 2]


def _curve(network: Network, link: Link, speed: float) -> dict[str, Any]:
    """Return the block of a pump's curve.

    EPANET fits H = A − B·Q^C to one point, or to three that start at zero flow. It joins any others by straight lines.
    """
    points = link.curve or _constant_power(network, link, speed)
    if len(points) == 1:
        duty_flow, duty_head = points[0]
        points = [(0.0, 4 * duty_head / 3), (duty_flow, duty_head), (2 * duty_flow, 0.0)]
        network.note(tr("Pump {name} has one point; its curve is EPANET's stand-in through it.", name=link.name))
    if len(points) == 3 and not points[0][0]:
        flows, heads = np.transpose(points)
        exponent = math.log((heads[0] - heads[2]) / (heads[0] - heads[1])) / math.log(flows[2] / flows[1])
        if abs(exponent - 2) < 1e-6:
            a = (heads[0] - heads[1]) / units.from_si(flows[1], "m3/h") ** 2
            return {"a": with_unit(a, ""), "b": "0", "c": with_unit(heads[0], ""), "flow_unit": "m3/h"}
        network.note(tr("A three-point pump curve is EPANET's power law, given as many straight pieces."))
        run_out = flows[1] * (heads[0] / (heads[0] - heads[1])) ** (1 / exponent)
        shares = np.linspace(0, min(1.0, MAX_FLOW / run_out, 10 * flows[2] / run_out), POWER_POINTS)
        working = link.flow / speed / run_out
        if np.abs(shares - working).min() > 1e-4 and 0 < working < shares[-1]:
            shares = np.union1d(shares, [working])
        points = list(zip(run_out * shares, heads[0] * (1 - shares**exponent), strict=True))
    return {"straight": "yes", "points": _points(_thinned(network, points, link.flow / speed), "head", "m")}


def _efficiency(network: Network, link: Link) -> dict[str, Any]:
    """Return a pump's key `efficiency_curve` or `efficiency`, or no key if the model states neither."""
    if link.efficiencies:
        points = [(flow, min(max(share, 0.0), 1.0)) for flow, share in link.efficiencies]
        if points != link.efficiencies:
            network.note(tr("Efficiencies outside 0 to 100 % are cut to that range."))
        if len(points) > 1:
            return {"efficiency_curve": _points(_thinned(network, points, link.flow), "efficiency", "%")}
        return {"efficiency": with_unit(points[0][1], "%")}
    if network.states_efficiency:
        network.note(
            tr("Pumps with no efficiency curve have the model's global efficiency, which may be only a default.")
        )
        return {"efficiency": with_unit(network.raw["efficiency"] / 100, "%")}
    return {}


def _is_shut_early(network: Network, link: Link, speed: float, may_be_starved: bool) -> bool:
    """Return whether EPANET has shut a pump that our model would let deliver.

    EPANET shuts a pump at the head of its curve's first point, whereas our curve runs on to zero flow.
    """
    if link.closed or link.state > State.SHUT_FOR_NOW:
        return False
    if may_be_starved or not link.curve:
        return True
    tabulated = len(link.curve) > 1 and link.curve[0][0] > 0
    return tabulated and bool(_interpolated(link.curve, 0.0) * speed**2 > -network.loss(link))


def pump(network: Network, link: Link, can_deliver: bool = True, may_be_starved: bool = False) -> dict[str, Any]:
    """Return a pump's block, without its riser.

    `can_deliver` says that no closed link or check valve blocks its way, and `may_be_starved` that water flows in a
    suction pipe which it may share with other pumps.
    """
    speed = link.setting or 1.0
    block = {"name": link.name, "curve": _curve(network, link, speed)} | _efficiency(network, link)
    if speed != 1:
        block["speed"] = with_unit(speed, "%")
        network.note(
            tr("At another speed a pump keeps the efficiency of the similar point; EPANET lowers it a little.")
        )
    is_shut = _is_shut_early(network, link, speed, may_be_starved)
    if is_shut:
        network.note_frozen(
            tr("EPANET shuts pump {name}, which cannot work on its curve; it is stopped.", name=link.name)
        )
    if is_shut or link.closed or not can_deliver:
        block["running"] = "no"
    return block


def drawdown_law(linear: float, square: float) -> dict[str, Any]:
    """Return a well's keys for the drawdown s = linear·Q + square·Q², with coefficients in s/m² and s²/m⁵."""
    keys = {"specific_capacity": with_unit(1 / linear, "m2/h")} if linear > 0 else {"fixed_level": "yes"}
    if square > 0:
        keys["well_loss"] = with_unit(square, "s2/m5")
    return keys


def _non_negative_fit(terms: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Fit two terms by least squares. If one comes out negative or negligible, fit the other alone."""
    fitted = np.linalg.lstsq(terms, wanted)[0]
    if fitted.min() < 1e-6 * abs(fitted.max()):
        kept = np.arange(2) == fitted.argmax()
        fitted = np.where(kept, np.linalg.lstsq(terms[:, kept], wanted)[0], 0.0)
    return np.maximum(fitted, 0.0)


def drawdown(network: Network, valve: Link, level: float, flowing: bool) -> dict[str, Any]:
    """Return a well's static level and drawdown law, from the curve of its GPV and its reservoir's `level` in m.

    The law s = BQ + CQ² is fitted over the whole curve, which is extended to the working flow if it ends before that.
    A `flowing` well is always given some B, and so a specific capacity.
    """
    working_flow = abs(valve.flow)
    curve = valve.curve
    first_flow, first_loss = curve[0]
    if len(curve) == 1:
        curve = [(0.0, 0.0), (max(first_flow, TRACE_FLOW), first_loss)]
        first_flow, first_loss = curve[0]
    loss_at_no_flow = 0.0 if first_flow else first_loss
    if loss_at_no_flow:
        network.note(tr("What {name} loses at no flow is taken off the static level.", name=valve.name))

    # The flows are scaled by the largest, so that both coefficients are in metres.
    exponents = np.array([1, 2])
    largest_flow = max(curve[-1][0], working_flow)
    flows = np.linspace(first_flow, largest_flow, 401)
    drawdowns = _interpolated(curve, flows) - loss_at_no_flow
    terms = (flows[:, None] / largest_flow) ** exponents
    coefficients = _non_negative_fit(terms, drawdowns)

    fitted = (working_flow / largest_flow) ** exponents @ coefficients
    in_model = _interpolated(curve, working_flow) - loss_at_no_flow
    if working_flow > TRACE_FLOW and min(fitted, in_model) > 0 and abs(fitted - in_model) > MAX_WORKING_ERROR:
        coefficients *= in_model / fitted

    misfit = np.abs(terms @ coefficients - drawdowns).max()
    if misfit > 1e-3:
        miss = with_unit(misfit, "m", 2)
        words = tr("The drawdown of {name} is fitted as BQ + CQ², to within {miss}.", name=valve.name, miss=miss)
        if misfit > MAX_MISFIT * drawdowns.max():
            network.note_frozen(words)
        else:
            network.note(words)

    linear, square = coefficients / largest_flow**exponents
    if linear < 1 / MAX_CAPACITY:
        linear = 1.0001 / MAX_CAPACITY if flowing else 0.0
    return {"static_level": with_unit(level - loss_at_no_flow, "m")} | drawdown_law(linear, square)

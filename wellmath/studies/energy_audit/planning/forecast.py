"""The field as its wells go on clogging: when each well passes its limit, and when the demand is no longer met.

The network is solved with every well's specific capacity reduced to its forecast at each of `TIMES`. This is done for
the low end, the middle and the high end of the forecast's 80 % band, and all these scenarios are solved as one batch.
The time at which a margin becomes negative is then found by linear interpolation.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.field.elements import Well, WellPump
from wellmath.field.inputs import WellField
from wellmath.field.state import field_of, static_submergence
from wellmath.hydraulics.network import Network, Solution
from wellmath.hydraulics.network.trimming import without_dead_ends
from wellmath.studies.energy_audit.ageing import YEAR, Outlook

YEARS = 30
# The times of the forecast, in s. They are closest at the start, where a regeneration's gain fades.
TIMES = YEAR * np.array(
    [0, 0.02, 0.05, 0.1, 0.17, 0.25, 0.35, 0.5, 0.75, 1, 1.5, *range(2, 16), *range(16, YEARS + 1, 2)]
)
# Each time at the low end of the band, then each at its middle, then each at its high end.
_SCENARIOS = 3 * len(TIMES)


def forecast(
    field: WellField, left: Mapping[str, Callable[[np.ndarray], Any]], sets: Iterable[Mapping[str, float]]
) -> tuple[dict[str, Outlook], Outlook | None]:
    """Forecast when each well passes its limit of drawdown, and when the field falls short of its demand.

    All the wells age together: all at the low end of their bands, all at the middle, or all at the high end.

    Parameters
    ----------
    field : WellField
        The field at the start of the forecast.
    left : mapping of str to callable
        For each well that ages, a function from times in s to the `decay.Band` of its specific capacity.
    sets : iterable of mapping of str to float
        The sets of pumps that are run, each with its pumps' relative speeds. A well's drawdown is the greatest in any
        of these sets.

    Returns
    -------
    wells : dict of str to Outlook
        When the limit is passed, for each well that runs and has a limit.
    demand : Outlook or None
        When the largest demand can no longer be met by all the available pumps, with each well held to its limit.
        None if the field has no demand.
    """
    aged_field = field.but(wells=[_aged(well, left) for well in field.wells])
    network = Network(without_dead_ends(field_of(aged_field)))
    pumps = {name: pump for name, (_, pump) in field.pumps.items()}
    limits = [_allowed_drawdown(field, well) for well in field.wells]

    greatest_drawdowns = np.zeros((len(field.wells), _SCENARIOS))
    distinct_sets = {tuple(speeds.items()): speeds for speeds in sets}
    for speeds in distinct_sets.values():
        solution = _solve(network, pumps, speeds)
        greatest_drawdowns = np.maximum(greatest_drawdowns, np.where(solution.well_flow > 0, solution.drawdown, 0.0))
    outlooks = {}
    for well, limit, drawdown in zip(field.wells, limits, greatest_drawdowns, strict=True):
        if limit is not None and drawdown.any():
            outlooks[well.name] = _outlook(limit - drawdown)
    if not field.demand:
        return outlooks, None

    at_full_speed = _solve(network, pumps, _full_speeds(field))
    largest_demand = max(load.flow for load in field.demand)
    return outlooks, _outlook(_supply_within_limits(at_full_speed, limits) - largest_demand)


def _aged(well: Well, left: Mapping[str, Callable[[np.ndarray], Any]]) -> Well:
    """Return the well with a law of drawdown for each scenario, or unchanged if it has no forecast."""
    if well.name not in left or not math.isfinite(well.capacity):
        return well
    band = left[well.name](TIMES)
    share = real(np.maximum(np.concatenate(band), 1e-3))
    law = well.law
    return well.following(replace(law, capacity=law.capacity * share, loss=law.loss / share))


def _allowed_drawdown(field: WellField, well: Well) -> float | None:
    """Return the greatest drawdown, in m, that keeps to the well's own limit and keeps its pumps submerged."""
    limits = []
    if well.max_drawdown is not None:
        limits.append(well.max_drawdown)
    for pump in well.pumps:
        submergence = static_submergence(pump, well)
        if pump.available and submergence is not None:
            limits.append(submergence - field.limits.min_submergence)
    return min(limits, default=None)


def _solve(network: Network, pumps: Mapping[str, WellPump], speeds: Mapping[str, float]) -> Solution:
    """Solve the network with only the pumps named in `speeds` running, at those relative speeds."""
    running = [name in speeds for name in pumps]
    # The network's curves are already at the speeds that the file gives.
    factors = [speeds.get(name, pump.relative_speed) / pump.relative_speed for name, pump in pumps.items()]
    if all(factor == 1 for factor in factors):
        return network.solve(running=running)
    return network.solve(running=running, speeds=factors)


def _full_speeds(field: WellField) -> dict[str, float]:
    """Return the highest relative speed of each available pump that has an open path to an outlet."""
    open_nodes = field.open_nodes
    speeds = {}
    for name, (well, pump) in field.pumps.items():
        if pump.available and well.node in open_nodes:
            speeds[name] = pump.speed_range[1]
    return speeds


def _supply_within_limits(solution: Solution, limits: list[float | None]) -> np.ndarray:
    """Return the total flow in each scenario, with each well that exceeds its limit cut back in proportion."""
    allowed = np.full((len(limits), 1), np.inf)
    for index, limit in enumerate(limits):
        if limit is not None:
            allowed[index] = max(limit, 0.0)
    share_allowed = np.minimum(allowed / np.maximum(solution.drawdown, 1e-9), 1.0)
    return np.broadcast_to(solution.well_flow * share_allowed, (len(limits), _SCENARIOS)).sum(axis=0)


def _outlook(margins: np.ndarray) -> Outlook:
    """Return when a margin, given for each scenario, first becomes negative in each part of the band."""
    low, middle, high = margins.reshape(3, -1)
    return Outlook(earliest=_first_shortfall(low), expected=_first_shortfall(middle), latest=_first_shortfall(high))


def _first_shortfall(margin: np.ndarray) -> float | None:
    """Return the time in s at which a margin given at `TIMES` first becomes negative, or None if it never does."""
    negative = margin < 0
    if not negative.any():
        return None
    first = int(negative.argmax())
    if first == 0:
        return 0.0
    bracket = [first, first - 1]  # np.interp needs the margins in increasing order
    return float(np.interp(0.0, margin[bracket], TIMES[bracket]))

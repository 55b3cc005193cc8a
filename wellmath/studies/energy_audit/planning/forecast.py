"""The field as its wells go on clogging: when each breaks its limit, and when the demand is no longer met."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.field.state import field_of, water_over
from wellmath.hydraulics.network import Network, Solution
from wellmath.hydraulics.network.trimming import trimmed
from wellmath.studies.energy_audit.ageing import YEAR, Outlook

YEARS = 30
TIMES = YEAR * np.array(
    [0, 0.02, 0.05, 0.1, 0.17, 0.25, 0.35, 0.5, 0.75, 1, 1.5, *range(2, 16), *range(16, YEARS + 1, 2)]
)


def allowed_drawdown(field: WellField, well: Well) -> float | None:
    covers = [water_over(pump, well) for pump in well.pumps if pump.available]
    limits = [well.max_drawdown, *(cover - field.limits.min_submergence for cover in covers if cover is not None)]
    return min((limit for limit in limits if limit is not None), default=None)


def _outlook(margins: np.ndarray) -> Outlook:
    def first(margin: np.ndarray) -> float | None:
        if not (margin < 0).any():
            return None
        at = int((margin < 0).argmax())
        return float(np.interp(0.0, margin[[at, at - 1]], TIMES[[at, at - 1]])) if at else 0.0

    return Outlook(*map(first, margins.reshape(3, -1)))


def forecast(
    field: WellField, left: Mapping[str, Callable[[np.ndarray], Any]], sets: Iterable[Mapping[str, float]]
) -> tuple[dict[str, Outlook], Outlook | None]:
    """All wells age together, on each end of the band in turn: `left` gives a well's three shares of its specific
    capacity. A drawdown is the greatest in any of these sets of pumps and speeds. For the demand every available pump
    runs, each well held to its limit."""

    def aged(well: Well) -> Well:
        if well.name not in left or not math.isfinite(well.capacity):
            return well
        share, law = real(np.maximum(np.concatenate(left[well.name](TIMES)), 1e-3)), well.law
        return well.following(replace(law, capacity=law.capacity * share, loss=law.loss / share))

    network, opened = Network(trimmed(field_of(field.but(wells=list(map(aged, field.wells)))), {})[0]), field.opened
    limits, shape = [allowed_drawdown(field, well) for well in field.wells], (len(field.wells), 3 * len(TIMES))
    deepest = np.zeros(shape)
    pumps = {name: pump for name, (_, pump) in field.pumps.items()}

    def solved(speeds: Mapping[str, float]) -> Solution:
        factors = [speeds.get(name, pump.relative_speed) / pump.relative_speed for name, pump in pumps.items()]
        slowed = any(factor != 1 for factor in factors)
        return network.solve(running=[name in speeds for name in pumps], speeds=factors if slowed else None)

    for speeds in {tuple(one.items()): one for one in sets}.values():
        solution = solved(speeds)
        deepest = np.maximum(deepest, solution.drawdown * (solution.well_flow > 0))
    wells = {
        well.name: _outlook(limit - drawdown)
        for well, limit, drawdown in zip(field.wells, limits, deepest, strict=True)
        if limit is not None and drawdown.any()
    }
    if not field.demand:
        return wells, None
    usable = [name for name, (well, pump) in field.pumps.items() if pump.available and well.node in opened]
    solution = solved({name: pumps[name].speed_range[1] for name in usable})
    held = np.array([[np.inf if limit is None else max(limit, 0.0)] for limit in limits]) / np.maximum(
        solution.drawdown, 1e-9
    )
    supply = np.broadcast_to(solution.well_flow * np.minimum(held, 1.0), shape).sum(axis=0)
    return wells, _outlook(supply - max(load.flow for load in field.demand))

"""The problem that the network solver takes: wells, pumps and pipes, in SI numbers.

Heads and levels are elevations above one datum. Any number may be an array with a value for each scenario.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wellmath.equations import Equation, basics, well_field
from wellmath.equations.derivation import name_of
from wellmath.errors import ReplacementError
from wellmath.hydraulics.pipes import Pipe
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.language import phrase, tr

__all__ = ["Field", "Link", "Pump", "Well", "thiem_coupling"]

# So near a well, in m, any law of its cone must lower the level.
AT_THE_WELL = 1e-3


@dataclass(frozen=True)
class Pump:
    """A pump in a well, behind a check valve.

    Parameters
    ----------
    curve : PumpCurve or TabulatedCurve
        The pump curve at the speed that the pump runs at.
    riser : Pipe
        The pipe from the pump to the wellhead.
    running : bool, optional
        Whether the pump is switched on.
    """

    curve: AnyCurve
    riser: Pipe
    running: bool = True


@dataclass(frozen=True)
class Well:
    """A well with its pumps and the line that joins it to the network.

    Its own drawdown is s = Q/(η q) + C Q_t² (Q/Q_t)^P, as in `WellLaw`.

    Parameters
    ----------
    node : str
        The node that the well's line delivers to.
    static_level : float
        The elevation of the static water level, in m.
    specific_capacity : float
        The specific capacity q without the well loss, in m²/s.
    line : Pipe
        The pipe from the wellhead to the node.
    pumps : tuple of Pump
        The pumps, which work in parallel. A well with none flows by itself, and takes no water back.
    interference : float, optional
        The interference factor η; 1 for a lone well.
    well_loss : float, optional
        The coefficient of well loss C, in s²/m⁵.
    max_flow : float, optional
        The flow, in m³/s, that a throttle in the line does not let the well exceed. By default there is no
        throttle.
    loss_exponent : float, optional
        The exponent P of the well loss.
    loss_flow : float, optional
        The flow Q_t at which C is stated, in m³/s.
    lowered : float, optional
        A further drawdown that earlier pumping has left, in m.
    """

    node: str
    static_level: float
    specific_capacity: float
    line: Pipe
    pumps: tuple[Pump, ...]
    interference: float = 1.0
    well_loss: float = 0.0
    max_flow: float | None = None
    loss_exponent: float = 2.0
    loss_flow: float = 1.0
    lowered: float = 0.0


@dataclass(frozen=True)
class Link:
    """An open pipe between two nodes.

    Parameters
    ----------
    start, end : str
        The nodes. The flow is positive from `start` to `end`.
    pipe : Pipe
        The pipe.
    check_valve : bool, optional
        Whether a check valve stops any flow from `end` to `start`.
    step : float, optional
        The fall of head from `start` to `end` at zero flow, in m.
    """

    start: str
    end: str
    pipe: Pipe
    check_valve: bool = False
    step: float = 0.0


@dataclass(frozen=True)
class Field:
    """A well field: wells that deliver through a network of pipes to an outlet.

    Parameters
    ----------
    wells : tuple of Well
        The wells.
    links : tuple of Link
        The pipes between nodes. They must connect every node to the outlet. A further outlet is a link to
        `outlet` with a `step`.
    outlet : str
        The node at which the water leaves the network.
    outlet_head : float
        The head at the outlet at zero flow, in m.
    outlet_resistance : float, optional
        The resistance S beyond the outlet node, in s²/m⁵, which raises the head there by S Q².
    coupling : ndarray, optional
        The response matrix, in s/m²: `coupling[i, j]` is the drawdown in well i per unit of flow from well j. A
        third axis may hold scenarios. See `thiem_coupling`.
    drawdown : Equation, optional
        A well's own drawdown without the well loss, from its flow Q, specific capacity q and interference factor
        eta.
    draw_offs : tuple of (str, float), optional
        Nodes, each with the fixed flow that leaves the network there, in m³/s.
    """

    wells: tuple[Well, ...]
    links: tuple[Link, ...]
    outlet: str
    outlet_head: float
    outlet_resistance: float = 0.0
    coupling: np.ndarray | None = None
    drawdown: Equation = basics.DRAWDOWN
    draw_offs: tuple[tuple[str, float], ...] = ()


def _per_flow(drawdown: Any) -> Any:
    """The drawdown per unit of flow, which must not depend on the flow."""
    response = drawdown / basics.Q
    if drawdown.is_Add:
        response = response.simplify()
    if response.has(basics.Q):
        raise ValueError("cones add up only if each is proportional to its flow")
    return response


_THIEM_PER_FLOW = well_field.THIEM.rearranged(_per_flow)


def _cones(distance: np.ndarray, transmissivity: np.ndarray, reach: np.ndarray) -> np.ndarray:
    """The drawdown per unit of flow at these distances (rows), by whatever law stands for Thiem's.

    A cone ends where it has fallen to zero: at R if the law vanishes there, and wherever the law turns negative.
    """

    def law(radius: Any) -> Any:
        return _THIEM_PER_FLOW(T=transmissivity, R=reach, r=radius)

    if well_field.THIEM.now is well_field.THIEM:
        return law(np.minimum(distance, reach))
    with np.errstate(all="ignore"):
        uses_reach = any(symbol.name == "R" for symbol in _THIEM_PER_FLOW.now.symbols)
        vanishes_at_reach = uses_reach & (np.abs(law(reach)) <= 1e-12 * np.abs(law(reach / 2)))
        cones = np.where(vanishes_at_reach & (distance >= reach), 0.0, law(distance))
        rises = np.any(law(np.float64(AT_THE_WELL)) < 0)
    if rises or not np.isfinite(cones).all():
        why = phrase("it raises the level at a pumped well") if rises else phrase("it has no value between some wells")
        raise ReplacementError(tr("cannot replace {name}: {why}", name=name_of(well_field.THIEM), why=tr(why)))
    return np.maximum(cones, 0.0)


def thiem_coupling(positions: np.ndarray, transmissivity: float, radius_of_influence: float) -> np.ndarray:
    """Compute the response matrix of interfering wells by Thiem's equation.

    A well at a distance r lowers the level by ln(R/r)/(2 π T) for each unit of its flow, and by nothing beyond R.

    Parameters
    ----------
    positions : ndarray
        The coordinates of the wells, in m, with a row for each well. A third axis may hold scenarios.
    transmissivity : float
        The transmissivity T, in m²/s.
    radius_of_influence : float
        The radius of influence R, in m.

    Returns
    -------
    ndarray
        The drawdown in each well (row) per unit of flow from each well (column), in s/m², with a third axis if
        any argument differs by scenario. The diagonal is zero, since a well's own drawdown is in its specific
        capacity.

    Examples
    --------
    For two wells 100 m apart, ln(1000/100)/(2 π · 0.01) = 36.65 s/m²:

    >>> positions = np.array([[0.0, 0.0], [100.0, 0.0]])
    >>> thiem_coupling(positions, transmissivity=0.01, radius_of_influence=1000.0).round(2).tolist()
    [[0.0, 36.65], [36.65, 0.0]]
    """
    by_scenario = positions.ndim == 3 or np.ndim(transmissivity) or np.ndim(radius_of_influence)
    places, reach = np.atleast_3d(positions), np.asarray(radius_of_influence)
    others = ~np.eye(len(places), dtype=bool)
    distance = np.linalg.norm(places[:, None] - places[None], axis=2)[others]
    scenarios = max(places.shape[2], np.size(transmissivity), reach.size)
    coupling = np.zeros((*others.shape, scenarios))
    coupling[others] = _cones(distance, np.asarray(transmissivity), reach)
    return coupling if by_scenario else coupling[..., 0]

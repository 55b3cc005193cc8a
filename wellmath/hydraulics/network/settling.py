"""Which valves act, and the head that each then holds.

An acting valve is a stiff spring, so that Newton's method meets nothing but smooth laws. The head that the spring
took is then held outright, and the field solved again, until no flow is left past a limit (the method of multipliers).
"""

from collections.abc import Callable

import numpy as np

from wellmath.errors import NotConvergedError
from wellmath.hydraulics.network.balance import Balance
from wellmath.text import Text

STIFFNESS = 1e7  # s/m²
LEAK = 1e-12  # m³/s
# A valve that must hold more than this, in m, stands between a draw-off and all the water that it could have.
MAX_HEAD = 5000.0
MAX_ROUNDS = 1000
# Switching all the wrong valves at once can go round in a circle. After so many rounds only the first is switched,
# and only when no valve leaks.
HASTY_ROUNDS = 6

# From the field in some scenarios, their flows and their numbers: the flows that balance it.
Converge = Callable[[Balance, np.ndarray, np.ndarray], np.ndarray]


def settle(balance: Balance, flow: np.ndarray, converge: Converge) -> np.ndarray:
    """Corrects `flow`, which was found with every valve open, and gives the head that each valve holds."""
    excess = balance.excess(flow)
    held, acting = np.zeros_like(excess), np.zeros(excess.shape, dtype=bool)
    for rounds in range(MAX_ROUNDS):
        wrong = np.where(acting, held < -1e-7, excess > LEAK)
        leaking = (acting & (np.abs(excess) > LEAK)).any(axis=0) & (np.abs(held) < MAX_HEAD).all(axis=0)
        if not (left := np.flatnonzero(wrong.any(axis=0) | leaking)).size:
            return held
        if rounds >= HASTY_ROUNDS:
            wrong &= (wrong.cumsum(axis=0) == 1) & ~leaking
        acting ^= wrong
        # A head held against another set of valves could strand a shut-in part at any pressure.
        held *= ~wrong.any(axis=0)
        stiffness = STIFFNESS * acting[:, left]
        part = balance.columns(left).holding(held[:, left], stiffness)
        flow[:, left] = converge(part, flow[:, left], left)
        excess[:, left] = part.excess(flow[:, left])
        held[:, left] += stiffness * excess[:, left]
    raise NotConvergedError(Text("the check valves and throttles did not settle"))

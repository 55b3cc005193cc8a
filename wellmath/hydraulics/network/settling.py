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
MAX_LEAK = 1e-12  # m³/s
# A valve opens again if it would have to hold less than this, in m.
MIN_HEAD = -1e-7
# A valve that must hold more than this, in m, stands between a draw-off and all the water that it could have.
MAX_HEAD = 5000.0
MAX_ROUNDS = 1000
# Switching all the wrong valves at once can go round in a circle. After so many rounds only the first is switched,
# and only when no valve leaks.
HASTY_ROUNDS = 6

# Takes the field in some scenarios, their starting flows and their indices, and returns the flows that balance it.
Converge = Callable[[Balance, np.ndarray, np.ndarray], np.ndarray]


def settle(balance: Balance, flow: np.ndarray, converge: Converge) -> np.ndarray:
    """Correct in place the `flow` that was found with every valve open, and return the head that each valve holds."""
    excess = balance.excess(flow)
    held = np.zeros_like(excess)
    acting = np.zeros(excess.shape, dtype=bool)
    for rounds in range(MAX_ROUNDS):
        must_switch = np.where(acting, held < MIN_HEAD, excess > MAX_LEAK)
        leaking = (acting & (np.abs(excess) > MAX_LEAK)).any(axis=0) & (np.abs(held) < MAX_HEAD).all(axis=0)
        unsettled = np.flatnonzero(must_switch.any(axis=0) | leaking)
        if not unsettled.size:
            return held
        if rounds >= HASTY_ROUNDS:
            must_switch &= (must_switch.cumsum(axis=0) == 1) & ~leaking
        acting ^= must_switch
        # A head held against another set of valves could strand a shut-in part at any pressure, so it is dropped.
        held *= ~must_switch.any(axis=0)
        stiffness = np.where(acting[:, unsettled], STIFFNESS, 0.0)
        part = balance.columns(unsettled).holding(held[:, unsettled], stiffness)
        flow[:, unsettled] = converge(part, flow[:, unsettled], unsettled)
        excess[:, unsettled] = part.excess(flow[:, unsettled])
        held[:, unsettled] += stiffness * excess[:, unsettled]
    raise NotConvergedError(Text("the check valves and throttles did not settle"))

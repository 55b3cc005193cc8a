"""Newton's method with check valves.

The residuals are the gradient of one energy function, and its minima over non-negative pump flows are the stable
states of the field. So every step is made to go downhill, and valves open and close without a loop of their own.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wellmath.errors import NotConvergedError
from wellmath.hydraulics.network.balance import Balance, State
from wellmath.language import plural
from wellmath.text import Text

Step = Callable[[Balance, State, np.ndarray], tuple[np.ndarray, np.ndarray]]

PUMP_TOLERANCE = 1e-6  # m
LOOP_TOLERANCE = 1e-9  # m; tighter, since a short wide pipe carries much flow on little head
STIFF_LOOP_TOLERANCE = 1e-7  # m; an acting valve magnifies the rounding of its flow
MAX_ITERATIONS = 200
MAX_HALVINGS = 40
# The trapezoid rule can miss a hump between a step's ends and so let the steps go round in a circle. After this
# many iterations, tabulated curves are integrated along each step.
HASTY_ITERATIONS = 12
# A pump short of head closes at once if its flow is under this many m³/s for each metre that it lacks.
CLOSING_FLOW = 1e-6


def converge(
    balance: Balance,
    step_from: Step,
    flow: np.ndarray,
    lift: np.ndarray,
    running: np.ndarray,
    cold: bool,
    held: np.ndarray | None = None,
) -> np.ndarray:
    """The flows of a stable state near `flow`, in every scenario.

    A `cold` start has nothing yet in its chords. The pumps that are `held` keep the flows they start with.
    """
    answer, unsolved = np.empty_like(flow), np.arange(flow.shape[1])
    state, pumps = balance.evaluate(flow, lift), slice(balance.pumps)
    running = running if held is None else running & ~held
    if cold:
        np.maximum(state.link_slope[1:], balance.typical_slope, out=state.link_slope[1:])
    for iteration in range(MAX_ITERATIONS):
        free = running & (state.flow[pumps] > CLOSING_FLOW * state.residual[pumps])
        if balance.stiff:
            free |= running & (state.flow[pumps] > 0)
        rest = 0.0 if held is None else state.flow[pumps] * held
        done = _converged(state, free, balance, rest)
        if done.all():
            answer[:, unsolved] = state.flow
            return answer
        if done.any():
            answer[:, unsolved[done]] = state.flow[:, done]
            left = np.flatnonzero(~done)
            unsolved, state = unsolved[left], state.columns(left)
            balance, lift, running, free = balance.columns(left), lift[:, left], running[:, left], free[:, left]
        step = (_bounded_step if balance.stiff else _downhill_step)(balance, step_from, state, free)
        if not free.all():
            np.copyto(step[pumps], -state.flow[pumps] * (1 if held is None else ~held), where=~free)
        state = _advance(balance, state, step, lift, balance.curves.tabulated and iteration >= HASTY_ITERATIONS)
    raise NotConvergedError(
        Text(
            plural(
                "the network solver did not converge in {count} iteration",
                "the network solver did not converge in {count} iterations",
            ),
            count=MAX_ITERATIONS,
        )
    )


def _converged(state: State, free: np.ndarray, balance: Balance, rest: np.ndarray | float) -> np.ndarray:
    miss, pumps = np.abs(state.residual), balance.pumps
    settled = miss[:pumps] < max(PUMP_TOLERANCE, balance.slack / 100)
    if not free.all():
        settled = np.where(free, settled, state.flow[:pumps] == rest)
    tolerance = max(balance.slack, STIFF_LOOP_TOLERANCE if balance.stiff else LOOP_TOLERANCE)
    return settled.all(axis=0) & (miss[pumps:] < tolerance).all(axis=0)


def _downhill_step(balance: Balance, step_from: Step, state: State, free: np.ndarray) -> np.ndarray:
    """Newton's step, unless it heads for an unstable state: then that for pumps whose curves all fall."""
    step, stable = step_from(balance, state, free)
    if not stable.all():
        unstable = state.columns(~stable)
        # Nearly flat rather than mirrored, for long steps away from the unstable point.
        flattened = np.maximum(unstable.pump_slope, -0.01 * unstable.pump_slope)
        step[:, ~stable] = step_from(
            balance.columns(~stable), replace(unstable, pump_slope=flattened), free[:, ~stable]
        )[0]
    return step


def _bounded_step(balance: Balance, step_from: Step, state: State, free: np.ndarray) -> np.ndarray:
    """Ends where the first pump shuts: cutting off only that pump's part would stretch an acting valve's spring.

    Takes out of `free` the shut pumps that it would drive backwards.
    """
    flow = state.flow[: balance.pumps]
    while True:
        step = _downhill_step(balance, step_from, state, free)
        falling = free & (step[: balance.pumps] < 0)
        if not (blocked := falling & (flow == 0)).any():
            break
        free &= ~blocked
    room = np.divide(flow, -step[: balance.pumps], out=np.ones_like(flow), where=falling).min(axis=0)
    return step * np.minimum(room * (1 + 1e-12), 1.0)


def _advance(balance: Balance, state: State, step: np.ndarray, lift: np.ndarray, careful: bool) -> State:
    """Take the step, halved in each scenario until the energy falls (by the trapezoid rule)."""

    def attempt(balance: Balance, start: State, step: np.ndarray, lift: np.ndarray) -> tuple[State, np.ndarray]:
        flow = start.flow + step
        np.maximum(flow[: balance.pumps], 0.0, out=flow[: balance.pumps])
        trial, moved = balance.evaluate(flow, lift), flow - start.flow
        before, after = (np.einsum("ij,ij->j", side.residual, moved) for side in (start, trial))
        if careful:
            after -= 2 * balance.curves.area_over_chord(start.flow[: balance.pumps], flow[: balance.pumps]).sum(axis=0)
        return trial, ~(after + 0.9 * before <= 1e-20)

    new, uphill = attempt(balance, state, step, lift)
    retry = np.flatnonzero(uphill)
    for halvings in range(1, MAX_HALVINGS):
        if not retry.size:
            break
        trial, uphill = attempt(
            balance.columns(retry), state.columns(retry), step[:, retry] / 2**halvings, lift[:, retry]
        )
        new.overwrite(retry, trial)
        retry = retry[uphill]
    return new

"""A field prepared once and solved for any number of scenarios."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from wellmath.batch import real
from wellmath.equations.replacing import resumed
from wellmath.hydraulics.network.balance import Balance
from wellmath.hydraulics.network.field import Field
from wellmath.hydraulics.network.newton import Step, converge
from wellmath.hydraulics.network.settling import MAX_HEAD, settle
from wellmath.hydraulics.network.steps import DenseStep, SparseStep

# Scenarios go through in chunks of about this many numbers an array, which stay in the processor's cache.
CHUNK_NUMBERS = 12_000
MIN_CHUNK = 64
# With more loops the start shares the flow among them, or the tree alone would force it through the narrowest pipes.
MANY_LOOPS = 100
# Less than this, in m³/s, is what rounding lets past a shut valve.
NO_FLOW = 1e-10

Method = TypeVar("Method", bound=Callable[..., Any])


def _as_prepared(method: Method) -> Method:
    """A network keeps the replacements that it was prepared with: part of each law is already in its tables."""

    @wraps(method)
    def run(self: Any, *arguments: Any, **keywords: Any) -> Any:
        with resumed(self._balance.replacements):
            return method(self, *arguments, **keywords)

    return cast(Method, run)


@dataclass(frozen=True)
class Solution:
    """Converged flows and heads: a row for each element, in the field's order, and a column for each scenario."""

    _balance: Balance
    _flow: np.ndarray
    _lift: np.ndarray
    _switches: np.ndarray

    @property
    def running(self) -> np.ndarray:
        return self._switches[: self._balance.fitted]

    @property
    def pump_flow(self) -> np.ndarray:
        return self._flow[: self._balance.fitted]

    @property
    @_as_prepared
    def pump_head(self) -> np.ndarray:
        return self._balance.curves.evaluate(self._flow[: self._balance.pumps])[0][: self._balance.fitted]

    @property
    def well_flow(self) -> np.ndarray:
        return self._balance.to_wells(self._flow[: self._balance.pumps])

    @property
    def valve_head(self) -> np.ndarray:
        """What each well's throttle takes."""
        heads, throttles = np.zeros_like(self.well_flow), self._balance.throttles
        heads[throttles.rows] = np.maximum(throttles.held, 0.0)
        return heads

    @property
    def holds_a_valve(self) -> bool:
        """Whether the check valve of any pipe is shut, in any scenario."""
        return bool((self._balance.check_valves.held > 0).any())

    @property
    def supplied(self) -> np.ndarray:
        """False in a scenario where valves keep from a draw-off the water that it needs; its numbers mean nothing."""
        held = np.vstack([self._balance.check_valves.held, self._balance.throttles.held])
        return np.broadcast_to((held < MAX_HEAD).all(axis=0), self._flow.shape[1:])

    @property
    @_as_prepared
    def drawdown(self) -> np.ndarray:
        return self._balance.drawdown(self.well_flow)

    @property
    def link_flow(self) -> np.ndarray:
        tree, valves, flows = self._balance.tree, self._balance.check_valves, self._balance.link_flows(self._flow)
        flows[valves.rows] *= valves.held <= 0
        return flows[tree.row] * tree.direction + 0.0

    @cached_property
    @_as_prepared
    def node_head(self) -> dict[str, np.ndarray]:
        balance = self._balance
        *_, (losses, _) = balance.losses(self._flow, self.well_flow)
        heads = balance.outlet_head + balance.tree.heads(losses[: balance.nodes])
        return dict(zip(balance.tree.nodes, heads, strict=True))

    @cached_property
    @_as_prepared
    def _residual(self) -> np.ndarray:
        return self._balance.evaluate(self._flow, self._lift).residual

    @property
    def head_shortfall(self) -> np.ndarray:
        """Head needed less head supplied: zero for a pump that delivers, positive behind a closed check valve."""
        return self._residual[: self._balance.fitted]

    @property
    def head_residual(self) -> np.ndarray:
        """The largest misclosure of head, over the delivering pumps and the loops."""
        miss = np.abs(self._residual)
        miss[: self._balance.pumps] *= self._flow[: self._balance.pumps] > 0
        return miss.max(axis=0)

    @property
    def mass_residual(self) -> np.ndarray:
        """The largest imbalance of flow at a node, recounted from the field's own list of pipes."""
        field, number = self._balance.field, self._balance.tree.number
        net, flows = self._balance.wells_into_nodes @ self.well_flow, self.link_flow
        np.add.at(net, [number[link.end] for link in field.links], flows)
        np.subtract.at(net, [number[link.start] for link in field.links], flows)
        drawn = np.zeros((1, 1)) if self._balance.drawn is None else self._balance.drawn
        net -= drawn
        net[0] -= self.well_flow.sum(axis=0) - drawn.sum(axis=0)
        return np.abs(net).max(axis=0)


def _scenarios(given: ArrayLike | None, default: np.ndarray, name: str) -> np.ndarray:
    values = default if given is None else np.asarray(given, dtype=default.dtype)
    values = values[:, None] if values.ndim == 1 else values
    if values.ndim != 2 or len(values) != len(default) or not np.isfinite(values).all():
        raise ValueError(f"{name} needs {len(default)} rows of finite values, and a column for each scenario")
    return values


class Network:
    """The solver for one connected field. Any of its numbers may be an array, with a value for each scenario.

    With `rough`, a network of many loops closes them only to a decimetre, and its pumps to a millimetre.
    """

    def __init__(self, field: Field, *, rough: bool = False) -> None:
        self.field = field
        self._balance = balance = Balance(field)
        if rough and len(balance.tree.chords) > MANY_LOOPS and not balance.valves:
            balance.slack = 0.1
        self._step: Step = SparseStep(balance) if field.coupling is None else DenseStep(balance)
        self._chunk = max(MIN_CHUNK, CHUNK_NUMBERS // balance.unknowns)
        if field.coupling is not None:
            self._chunk = max(1, 200 * CHUNK_NUMBERS // (balance.unknowns * (balance.unknowns + balance.nodes)))
        # A curve that rises faster than the drawdown can have two stable states; so can two rising curves in a well.
        shared = balance.to_pumps(balance.to_wells(np.ones((balance.pumps, 1)))) > 1
        steadying = 0.0 if field.coupling is not None else np.where(shared, 0.0, balance.drawdown_slope_at_rest)
        self._humped = np.flatnonzero((balance.curves.steepest_rise > steadying).any(axis=1))

    @_as_prepared
    def solve(
        self,
        *,
        static_levels: ArrayLike | None = None,
        running: ArrayLike | None = None,
        speeds: ArrayLike | None = None,
    ) -> Solution:
        """Solve the field as it is, or with these static levels (a row a well), these pumps on (a row a pump), and
        these multiples of their speeds."""
        balance = self._balance
        if speeds is not None:
            balance = balance.at_speeds(_scenarios(speeds, np.ones((balance.fitted, 1)), "speeds"))
        lift = balance.outlet_head - _scenarios(static_levels, balance.static_levels, "static_levels")
        switches = _scenarios(running, balance.running, "running")
        switches = np.vstack([switches, np.ones((balance.pumps - balance.fitted, switches.shape[1]), dtype=bool)])
        (count,) = np.broadcast_shapes(lift.shape[1:], switches.shape[1:], (balance.scenarios,))
        # With one stable state the start cannot change the answer, so the mean scenario can start them all.
        start = None
        if count > 8 and switches.shape[1] == 1 and not self._humped.size:
            start = self._from_above(balance.columns([count // 2]), lift.mean(axis=1, keepdims=True), switches)
        lift = np.broadcast_to(lift, (balance.wells, count))
        switches = np.broadcast_to(switches, (balance.pumps, count))

        flow, held = np.empty((balance.unknowns, count)), np.empty((balance.valves, count))
        for first in range(0, count, self._chunk):
            chunk = slice(first, first + self._chunk)
            part = np.ascontiguousarray(lift[:, chunk]), np.ascontiguousarray(switches[:, chunk])
            if start is None:
                flow[:, chunk] = self._from_above(balance.columns(chunk), *part)
            else:
                flow[:, chunk] = converge(
                    balance.columns(chunk), self._step, start.repeat(part[0].shape[1], 1), *part, cold=False
                )
            if balance.valves:
                held[:, chunk] = self._settle(balance.columns(chunk), flow[:, chunk], *part)
        pumps = flow[: balance.pumps]
        pumps[pumps < NO_FLOW] = 0.0
        return Solution(balance.holding(held, 0 * held) if balance.valves else balance, flow, lift, switches)

    def _settle(
        self, balance: Balance, flow: np.ndarray, lift: np.ndarray, running: np.ndarray, held: np.ndarray | None = None
    ) -> np.ndarray:
        def again(part: Balance, flow: np.ndarray, chosen: np.ndarray) -> np.ndarray:
            return converge(part, self._step, flow, lift[:, chosen], running[:, chosen], cold=False, held=held)

        return settle(balance, flow, again)

    def _from_above(self, balance: Balance, lift: np.ndarray, running: np.ndarray) -> np.ndarray:
        """Start every pump at more than it can deliver, so that it comes down onto its stable point."""
        flow = np.zeros((balance.unknowns, lift.shape[1]))
        flow[: balance.pumps] = balance.free_flows(balance.to_pumps(lift)) * running
        if meshed := len(balance.tree.chords) > MANY_LOOPS:
            flow += self._shared_out(balance, flow)
        flow = converge(balance, self._step, flow, lift, running, cold=not meshed)
        if self._humped.size:
            self._revive(balance, flow, lift, running)
        return flow

    def _shared_out(self, balance: Balance, flow: np.ndarray) -> np.ndarray:
        """The chords' flows if every loss were linear. Then each pump's share can be found alone, and added."""
        if balance.scenarios > 1 or flow.shape[1] <= balance.pumps:
            return self._step(balance, balance.linearised(flow), np.zeros_like(flow[: balance.pumps], dtype=bool))[0]
        alone = np.eye(balance.unknowns, balance.pumps + 1)
        alone[:, -1] = 0.0
        shares = self._step(balance, balance.linearised(alone), np.zeros_like(alone[: balance.pumps], dtype=bool))[0]
        return shares[:, -1:] + (shares[:, :-1] - shares[:, -1:]) @ flow[: balance.pumps]

    def _revive(self, balance: Balance, flow: np.ndarray, lift: np.ndarray, running: np.ndarray) -> None:
        """A humped pump that shut on the way down may still have a running point; take it if it stops no other."""
        pumps = slice(balance.pumps)
        shut = running & (flow[pumps] == 0)
        if not shut[self._humped].any():
            return
        could_give = balance.free_flows(balance.evaluate(flow, lift).residual[pumps] + balance.curves.at_rest)
        for pump in self._humped:
            tried = np.flatnonzero(shut[pump] & (flow[pump] == 0) & (could_give[pump] > 0))
            if tried.size:
                trial = flow[:, tried]
                trial[pump] = could_give[pump, tried]
                trial = converge(
                    balance.columns(tried), self._step, trial, lift[:, tried], running[:, tried], cold=False
                )
                better = (trial[pumps] > 0).sum(axis=0) > (flow[pumps, tried] > 0).sum(axis=0)
                flow[:, tried[better]] = trial[:, better]

    def cannot_start(self, solution: Solution, scenario: int = 0) -> list[int]:
        """The delivering pumps that, once stopped, could not open their check valves; only those whose curves are
        known down to zero flow."""
        balance = self._balance
        shutoff = np.where(balance.curves.first_flow == 0, balance.curves.at_rest, np.inf)[: balance.fitted, 0]
        suspects = np.flatnonzero((solution.pump_head[:, scenario] > shutoff) & (solution.pump_flow[:, scenario] > 0))
        if not suspects.size:
            return []
        trials = np.arange(suspects.size)
        running = solution.running[:, [scenario] * suspects.size]
        running[suspects, trials] = False
        stopped = self.solve(static_levels=balance.outlet_head - solution._lift[:, [scenario]], running=running)
        return suspects[stopped.head_shortfall[suspects, trials] >= 0].tolist()

    @_as_prepared
    def shortfall(self, solution: Solution, pump: int) -> Any:
        """The head that a pump which delivers nothing lacks at the least flow on its known curve."""
        balance, flow, lift = self._balance, solution._flow.copy(), solution._lift
        flow[pump] = balance.curves.first_flow[pump]
        held = np.arange(balance.pumps)[:, None] == pump
        flow = converge(balance, self._step, flow, lift, solution._switches, cold=True, held=held)
        if balance.valves:
            heads = self._settle(balance, flow, lift, solution._switches, held)
            balance = balance.holding(heads, 0 * heads)
        return real(balance.evaluate(flow, lift).residual[pump])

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

__all__ = ["Network", "Solution"]

# Scenarios go through in chunks of about this many numbers an array, which stay in the processor's cache.
CHUNK_NUMBERS = 12_000
MIN_CHUNK = 64
# With more loops the start shares the flow among them, or the tree alone would force it through the narrowest pipes.
MANY_LOOPS = 100
# Less than this, in m³/s, is what rounding lets past a shut valve.
NO_FLOW = 1e-10

Method = TypeVar("Method", bound=Callable[..., Any])


def _with_prepared_replacements(method: Method) -> Method:
    """Run a method with the replacements that its network was prepared with, which are already in its tables."""

    @wraps(method)
    def run(self: Any, *arguments: Any, **keywords: Any) -> Any:
        with resumed(self._balance.replacements):
            return method(self, *arguments, **keywords)

    return cast(Method, run)


@dataclass(frozen=True)
class Solution:
    """The steady flows and heads of a field, as `Network.solve` returns them.

    Each array has a row for each element, in the field's order, and a column for each scenario. Pumps are counted
    well by well. A result for the whole field has one value for each scenario.
    """

    _balance: Balance
    _flow: np.ndarray
    _lift: np.ndarray
    _switches: np.ndarray

    @property
    def running(self) -> np.ndarray:
        """Whether each pump is switched on. A running pump delivers nothing if it cannot open its check valve."""
        return self._switches[: self._balance.real_pumps]

    @property
    def pump_flow(self) -> np.ndarray:
        """The flow of each pump, in m³/s."""
        return self._flow[: self._balance.real_pumps]

    @property
    @_with_prepared_replacements
    def pump_head(self) -> np.ndarray:
        """The head on each pump's curve at its flow, in m."""
        heads, _ = self._balance.curves.evaluate(self._flow[: self._balance.pumps])
        return heads[: self._balance.real_pumps]

    @property
    def well_flow(self) -> np.ndarray:
        """The flow of each well, in m³/s."""
        return self._balance.to_wells(self._flow[: self._balance.pumps])

    @property
    def valve_head(self) -> np.ndarray:
        """The head lost in each well's throttle, in m; zero if the well is not throttled."""
        throttles = self._balance.throttles
        heads = np.zeros_like(self.well_flow)
        heads[throttles.rows] = np.maximum(throttles.held, 0.0)
        return heads

    @property
    def holds_a_valve(self) -> bool:
        """Whether the check valve of any pipe is shut, in any scenario."""
        return bool((self._balance.check_valves.held > 0).any())

    @property
    def supplied(self) -> np.ndarray:
        """Whether all the draw-offs get their water. Where valves prevent that, the scenario's numbers mean nothing."""
        held = np.vstack([self._balance.check_valves.held, self._balance.throttles.held])
        return np.broadcast_to((held < MAX_HEAD).all(axis=0), self._flow.shape[1:])

    @property
    @_with_prepared_replacements
    def drawdown(self) -> np.ndarray:
        """The drawdown in each well, in m, with the well loss, the interference and any earlier lowering."""
        return self._balance.drawdown(self.well_flow)

    @property
    def link_flow(self) -> np.ndarray:
        """The flow in each link, in m³/s, positive from its start to its end."""
        tree, valves = self._balance.tree, self._balance.check_valves
        flows = self._balance.link_flows(self._flow)
        flows[valves.rows] *= valves.held <= 0  # a shut valve passes nothing
        return flows[tree.row] * tree.direction + 0.0  # adding zero turns −0.0 into 0.0

    @cached_property
    @_with_prepared_replacements
    def node_head(self) -> dict[str, np.ndarray]:
        """The head at each node, in m, by the node's name, with a value for each scenario."""
        balance = self._balance
        _, _, (losses, _) = balance.losses(self._flow, self.well_flow)
        heads = balance.outlet_head + balance.tree.heads(losses[: balance.nodes])
        return dict(zip(balance.tree.nodes, heads, strict=True))

    @cached_property
    @_with_prepared_replacements
    def _residual(self) -> np.ndarray:
        return self._balance.evaluate(self._flow, self._lift).residual

    @property
    def head_shortfall(self) -> np.ndarray:
        """The head needed less the head supplied, in m: zero for a pump that delivers, positive if it cannot."""
        return self._residual[: self._balance.real_pumps]

    @property
    def head_residual(self) -> np.ndarray:
        """The largest misclosure of head, in m, over the delivering pumps and the loops."""
        misclosure = np.abs(self._residual)
        misclosure[: self._balance.pumps] *= self._flow[: self._balance.pumps] > 0
        return misclosure.max(axis=0)

    @property
    def mass_residual(self) -> np.ndarray:
        """The largest imbalance of flow at a node, in m³/s, recounted from the field's own list of pipes."""
        field, number = self._balance.field, self._balance.tree.number
        flows = self.link_flow
        net = self._balance.wells_into_nodes @ self.well_flow
        np.add.at(net, [number[link.end] for link in field.links], flows)
        np.subtract.at(net, [number[link.start] for link in field.links], flows)
        drawn = np.zeros((1, 1)) if self._balance.drawn is None else self._balance.drawn
        net -= drawn
        net[0] -= self.well_flow.sum(axis=0) - drawn.sum(axis=0)
        return np.abs(net).max(axis=0)


def _scenarios(given: ArrayLike | None, default: np.ndarray, name: str) -> np.ndarray:
    """An argument of `solve`, or its default, as a checked table with a column for each scenario."""
    values = default if given is None else np.asarray(given, dtype=default.dtype)
    if values.ndim == 1:
        values = values[:, None]
    if values.ndim != 2 or len(values) != len(default) or not np.isfinite(values).all():
        raise ValueError(f"{name} needs {len(default)} rows of finite values, and a column for each scenario")
    return values


def _humped_pumps(balance: Balance) -> np.ndarray:
    """The pumps that may have two stable states.

    Such a pump's curve rises faster than its well's drawdown. If the pump shares its well, or the wells are coupled,
    any rise counts.
    """
    steadying_slope: Any = 0.0
    if balance.coupling is None:
        shares_well = balance.to_pumps(balance.to_wells(np.ones((balance.pumps, 1)))) > 1
        steadying_slope = np.where(shares_well, 0.0, balance.drawdown_slope_at_rest)
    return np.flatnonzero((balance.curves.steepest_rise > steadying_slope).any(axis=1))


class Network:
    """The solver for one well field, prepared once for any number of solutions.

    Parameters
    ----------
    field : Field
        The wells, pumps and pipes. Any of its numbers may be an array with a value for each scenario.
    rough : bool, optional
        Whether to trade accuracy for speed. A network with over 100 loops and no throttles or check valves in its
        pipes then closes its loops only to 0.1 m, and its pumps' heads to 1 mm.

    Raises
    ------
    ValueError
        If a node is not connected to the outlet.

    Notes
    -----
    The network keeps the replacements of equations that are in force when it is made.
    """

    def __init__(self, field: Field, *, rough: bool = False) -> None:
        self.field = field
        balance = Balance(field)
        if rough and len(balance.tree.chords) > MANY_LOOPS and not balance.valves:
            balance.slack = 0.1
        self._balance = balance
        self._step: Step
        if field.coupling is None:
            self._step = SparseStep(balance)
            self._chunk = max(MIN_CHUNK, CHUNK_NUMBERS // balance.unknowns)
        else:
            self._step = DenseStep(balance)
            self._chunk = max(1, 200 * CHUNK_NUMBERS // (balance.unknowns * (balance.unknowns + balance.nodes)))
        self._humped = _humped_pumps(balance)

    @_with_prepared_replacements
    def solve(
        self,
        *,
        static_levels: ArrayLike | None = None,
        running: ArrayLike | None = None,
        speeds: ArrayLike | None = None,
    ) -> Solution:
        """Find the steady flows and heads, for the field as it is or for many scenarios of it.

        Each delivering pump's head equals its lift from the pumping level to its node's head, plus the losses in its
        riser and line. Flow is conserved at every node, and the losses round every loop add up to zero.

        Each argument has a row for each well or pump, and may have a column for each scenario.

        Parameters
        ----------
        static_levels : array_like, optional
            The elevation of each well's static level, in m. By default, the field's own.
        running : array_like of bool, optional
            Whether each pump is switched on. By default, as in the field.
        speeds : array_like, optional
            Each pump's speed, as a multiple of the speed that its curve is for. By default, 1.

        Returns
        -------
        Solution
            The flows and heads in every scenario.

        Raises
        ------
        ValueError
            If an argument has the wrong number of rows, or a value that is not finite.
        NotConvergedError
            If no solution is found.

        Examples
        --------
        A pump with H = 80 − 20000 Q² lifts water by 47 m from the static level. The drawdown is Q/0.005 and the main
        loses 10000 Q². So 30000 Q² + 200 Q − 33 = 0, and Q = 0.03 m³/s. With the level 17 m lower, the constant is
        −16, and Q = 0.02 m³/s:

        >>> from wellmath.hydraulics.network.field import Link, Pump, Well
        >>> from wellmath.hydraulics.pipes import Pipe, fixed_resistance
        >>> from wellmath.hydraulics.pumps import PumpCurve
        >>> pump = Pump(PumpCurve(a=20_000.0, b=0.0, c=80.0), riser=Pipe())
        >>> well = Well("A", static_level=100.0, specific_capacity=0.005, line=Pipe(), pumps=(pump,))
        >>> main = Link("A", "tank", fixed_resistance(10_000.0))
        >>> network = Network(Field((well,), (main,), outlet="tank", outlet_head=147.0))
        >>> network.solve().well_flow.round(6).tolist()
        [[0.03]]
        >>> network.solve(static_levels=[[100.0, 83.0]]).well_flow.round(6).tolist()
        [[0.03, 0.02]]
        """
        balance = self._balance
        if speeds is not None:
            balance = balance.at_speeds(_scenarios(speeds, np.ones((balance.real_pumps, 1)), "speeds"))
        lift = balance.outlet_head - _scenarios(static_levels, balance.static_levels, "static_levels")
        switches = _scenarios(running, balance.running, "running")
        flowing_wells = np.ones((balance.pumps - balance.real_pumps, switches.shape[1]), dtype=bool)
        switches = np.vstack([switches, flowing_wells])
        (count,) = np.broadcast_shapes(lift.shape[1:], switches.shape[1:], (balance.scenarios,))
        # With one stable state the start cannot change the answer, so the mean scenario can start them all.
        start = None
        if count > 8 and switches.shape[1] == 1 and not self._humped.size:
            start = self._from_above(balance.columns([count // 2]), lift.mean(axis=1, keepdims=True), switches)
        lift = np.broadcast_to(lift, (balance.wells, count))
        switches = np.broadcast_to(switches, (balance.pumps, count))

        flow = np.empty((balance.unknowns, count))
        valve_heads = np.empty((balance.valves, count))
        for first in range(0, count, self._chunk):
            chunk = slice(first, first + self._chunk)
            part = balance.columns(chunk)
            part_lift = np.ascontiguousarray(lift[:, chunk])
            part_switches = np.ascontiguousarray(switches[:, chunk])
            if start is None:
                flow[:, chunk] = self._from_above(part, part_lift, part_switches)
            else:
                part_start = start.repeat(part_lift.shape[1], axis=1)
                flow[:, chunk] = converge(part, self._step, part_start, part_lift, part_switches, cold=False)
            if balance.valves:
                valve_heads[:, chunk] = self._settle(part, flow[:, chunk], part_lift, part_switches)
        pump_flow = flow[: balance.pumps]
        pump_flow[pump_flow < NO_FLOW] = 0.0
        if balance.valves:
            balance = balance.holding(valve_heads, stiffness=0 * valve_heads)
        return Solution(balance, flow, lift, switches)

    def _settle(
        self, balance: Balance, flow: np.ndarray, lift: np.ndarray, running: np.ndarray, held: np.ndarray | None = None
    ) -> np.ndarray:
        """Correct `flow` in place for the valves that act, and return the head that each valve holds."""

        def solve_again(part: Balance, flow: np.ndarray, chosen: np.ndarray) -> np.ndarray:
            return converge(part, self._step, flow, lift[:, chosen], running[:, chosen], cold=False, held=held)

        return settle(balance, flow, solve_again)

    def _from_above(self, balance: Balance, lift: np.ndarray, running: np.ndarray) -> np.ndarray:
        """The flows, from a start at more than each pump can deliver, so that it comes down onto its stable point."""
        flow = np.zeros((balance.unknowns, lift.shape[1]))
        flow[: balance.pumps] = balance.free_flows(balance.to_pumps(lift)) * running
        meshed = len(balance.tree.chords) > MANY_LOOPS
        if meshed:
            flow += self._linear_chord_flows(balance, flow)
        flow = converge(balance, self._step, flow, lift, running, cold=not meshed)
        if self._humped.size:
            self._restart_humped(balance, flow, lift, running)
        return flow

    def _linear_chord_flows(self, balance: Balance, flow: np.ndarray) -> np.ndarray:
        """The chords' flows for these pump flows if every loss were linear, with zeros in the pumps' rows."""

        def linear_step(flow: np.ndarray) -> np.ndarray:
            no_pump_free = np.zeros_like(flow[: balance.pumps], dtype=bool)
            step, _ = self._step(balance, balance.linearised(flow), no_pump_free)
            return step

        if balance.scenarios > 1 or flow.shape[1] <= balance.pumps:
            return linear_step(flow)
        # With more scenarios than pumps, superposition is faster: solve for a unit flow of each pump, and for none.
        unit_flows = np.eye(balance.unknowns, balance.pumps + 1)
        unit_flows[:, -1] = 0.0
        responses = linear_step(unit_flows)
        by_pump, with_no_pump = responses[:, :-1], responses[:, -1:]
        return with_no_pump + (by_pump - with_no_pump) @ flow[: balance.pumps]

    def _restart_humped(self, balance: Balance, flow: np.ndarray, lift: np.ndarray, running: np.ndarray) -> None:
        """Try again each humped pump that shut on the way down, since it may still have an operating point.

        `flow` is changed in place wherever more pumps then deliver.
        """
        pumps = slice(balance.pumps)
        shut = running & (flow[pumps] == 0)
        if not shut[self._humped].any():
            return
        could_give = balance.free_flows(balance.evaluate(flow, lift).residual[pumps] + balance.curves.shutoff_head)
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
        """Find the delivering pumps that could not open their check valves again once they had stopped.

        That can happen to a pump that works at more than its shut-off head. Only pumps whose curves are known down to
        zero flow are tested.

        Parameters
        ----------
        solution : Solution
            A solution of this network.
        scenario : int, optional
            The column of the solution to test.

        Returns
        -------
        list of int
            The rows of those pumps.
        """
        balance = self._balance
        shutoff = np.where(balance.curves.first_flow == 0, balance.curves.shutoff_head, np.inf)[: balance.real_pumps, 0]
        suspects = np.flatnonzero((solution.pump_head[:, scenario] > shutoff) & (solution.pump_flow[:, scenario] > 0))
        if not suspects.size:
            return []
        trials = np.arange(suspects.size)
        running = solution.running[:, [scenario] * suspects.size]
        running[suspects, trials] = False
        stopped = self.solve(static_levels=balance.outlet_head - solution._lift[:, [scenario]], running=running)
        return suspects[stopped.head_shortfall[suspects, trials] >= 0].tolist()

    @_with_prepared_replacements
    def shortfall(self, solution: Solution, pump: int) -> Any:
        """Compute the head that a pump which delivers nothing lacks, at the lowest flow on its known curve.

        Parameters
        ----------
        solution : Solution
            A solution of this network.
        pump : int
            The row of the pump.

        Returns
        -------
        float or Batch
            The head needed less the head supplied, in m, with the rest of the field solved again for that flow.
        """
        balance, lift = self._balance, solution._lift
        flow = solution._flow.copy()
        flow[pump] = balance.curves.first_flow[pump]
        held = np.arange(balance.pumps)[:, None] == pump
        flow = converge(balance, self._step, flow, lift, solution._switches, cold=True, held=held)
        if balance.valves:
            heads = self._settle(balance, flow, lift, solution._switches, held)
            balance = balance.holding(heads, 0 * heads)
        return real(balance.evaluate(flow, lift).residual[pump])

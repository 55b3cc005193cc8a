"""Which pipes lose more than they should, from the heads measured while the wells' flows are known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wellmath.equations import basics
from wellmath.hydraulics.network.field import Field, Pump
from wellmath.hydraulics.network.solver import Network
from wellmath.hydraulics.pipes import LossTable, Pipe, fixed_resistance, resistance_of
from wellmath.hydraulics.pumps import no_pump

# In χ²: two standard deviations, which is how an accuracy is stated.
SIGNIFICANT = 4.0
# A pipe slower than this, in m/s, cannot be what loses a measurable head.
SLUGGISH = 0.1
# The loss coefficient of a valve that is all but closed.
SHUT = 1e5
MAX_STEPS = 30
MAX_TOGETHER = 3
FEW_NODES = 200


@dataclass(frozen=True)
class Gauged:
    """A head measured at a node. `accuracy` is two standard deviations."""

    node: str
    head: float
    accuracy: float


@dataclass(frozen=True)
class Measured:
    """One state of the field, with the same links as the others. `inflows` has the accuracy of the flow that comes in
    at each of some nodes."""

    field: Field
    gauges: Sequence[Gauged]
    inflows: Mapping[str, float]


@dataclass(frozen=True)
class Solved:
    """One state with the added resistances. `misses` is measured less computed for each gauge, and `allowed` what the
    accuracies can explain of that."""

    heads: dict[str, float]
    flows: np.ndarray
    misses: np.ndarray
    allowed: np.ndarray


@dataclass(frozen=True)
class Excess:
    """The loss added to one link. With `rivals`, the gauges cannot tell it from a loss in those links."""

    resistance: float
    head: float
    accuracy: float
    rivals: list[int]


@dataclass(frozen=True)
class Calibration:
    """`flows` has each link's greatest, at which its excess is stated."""

    excess: dict[int, Excess]
    flows: np.ndarray
    days: list[Solved]


def injecting(field: Field, flows: Mapping[int, tuple[str, float]]) -> Field:
    """These wells are shut, and their measured flows come in at these nodes instead."""
    shut, lowered = (Pump(no_pump(), Pipe(), running=False),), np.zeros(len(field.wells))
    if field.coupling is not None:
        lowered = field.coupling.reshape(len(lowered), -1)[:, list(flows)] @ [flow for _, flow in flows.values()]
    wells = tuple(
        replace(well, pumps=shut, max_flow=None) if at in flows else replace(well, static_level=well.static_level - by)
        for at, (well, by) in enumerate(zip(field.wells, lowered.tolist(), strict=True))
    )
    return replace(field, wells=wells, draw_offs=(*field.draw_offs, *((node, -flow) for node, flow in flows.values())))


def _solved(places: tuple[np.ndarray, np.ndarray], entries: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """A small system is solved in less time than scipy takes to load."""
    if len(sides) <= FEW_NODES:
        np.add.at(matrix := np.zeros((len(sides), len(sides))), places, entries)
        return np.linalg.solve(matrix, sides)
    from scipy import sparse
    from scipy.sparse.linalg import splu

    return splu(sparse.csc_array((entries, places))).solve(sides)


class _OneDay:
    """The field with some resistances added, and how its gauges answer to one more metre lost in any link."""

    def __init__(self, field: Field, gauges: Sequence[Gauged], added: Mapping[int, float]) -> None:
        links = list(field.links)
        for at, resistance in added.items():
            pipe = Pipe(links[at].pipe.segments + fixed_resistance(resistance).segments)
            links[at] = replace(links[at], pipe=pipe)
        solution = Network(replace(field, links=tuple(links))).solve()
        self.flows = solution.link_flow[:, 0]
        self.heads = {node: float(head[0]) for node, head in solution.node_head.items()}
        self.misses = np.array([gauge.head - self.heads[gauge.node] for gauge in gauges])
        slopes = LossTable([link.pipe for link in links]).evaluate(solution.link_flow)[1][:, 0]
        shut = np.array([link.check_valve for link in links], dtype=bool) & (self.flows == 0)
        conductance = np.where(shut, 1e-12, 1 / np.maximum(slopes, 1e-3))
        number = {node: at for at, node in enumerate(self.heads)}
        start, end = np.array([(number[link.start], number[link.end]) for link in links]).T
        outlet = number[field.outlet]
        places = np.hstack([start, end, start, end, outlet]), np.hstack([start, end, end, start, outlet])
        read = np.zeros((len(number), len(gauges)))
        read[[number[gauge.node] for gauge in gauges], np.arange(len(gauges))] = 1.0
        by_inflow = _solved(places, np.hstack([conductance, conductance, -conductance, -conductance, 1e6]), read)
        self.by_inflow = dict(zip(number, by_inflow, strict=True))
        self.by_loss = (by_inflow[start] - by_inflow[end]).T * conductance * np.sign(self.flows)


class _State:
    """All the days with the same resistances added. A link's loss is counted at its greatest flow."""

    def __init__(self, days: Sequence[Measured], added: Mapping[int, float]) -> None:
        self.added, self.days = dict(added), [_OneDay(day.field, day.gauges, added) for day in days]
        self.flows = np.abs([day.flows for day in self.days]).max(axis=0)
        self.misses = np.concatenate([day.misses for day in self.days])
        shares = [
            np.divide(day.flows, self.flows, out=np.zeros_like(self.flows), where=self.flows > 0) for day in self.days
        ]
        self.by_loss = np.vstack([day.by_loss * share**2 for day, share in zip(self.days, shares, strict=True)])

    def excess(self, links: Sequence[int]) -> np.ndarray:
        return np.array([basics.QUADRATIC_LOSS(S=self.added.get(at, 0.0), Q=abs(self.flows[at])) for at in links])


class _Fit:
    def __init__(self, days: Sequence[Measured], start: _State, covariance: np.ndarray) -> None:
        field = days[0].field
        self.days, self.field = days, field
        self.whiten = np.linalg.inv(np.linalg.cholesky(covariance))
        speeds = (link.pipe.peak_velocity(flow) for link, flow in zip(field.links, start.flows.tolist(), strict=True))
        self.suspects = [
            at
            for at, (link, speed) in enumerate(zip(field.links, speeds, strict=True))
            if link.end and (speed > SLUGGISH or (not link.pipe.segments and start.flows[at]))
        ]

    def misfit(self, state: _State) -> float:
        return float(np.sum((self.whiten @ state.misses) ** 2))

    def linear(self, state: _State, links: Sequence[int]) -> tuple[np.ndarray, float]:
        """The excess heads in just these links that fit best near this state, and their χ²."""
        from scipy.optimize import nnls

        had = list(state.added)
        target = self.whiten @ (state.misses + state.by_loss[:, had] @ state.excess(had))
        if not len(links):
            return np.zeros(0), float(target @ target)
        heads, norm = nnls(self.whiten @ state.by_loss[:, list(links)], target, maxiter=50 * len(links) + 200)
        return heads, float(norm**2)

    def _shut(self, link: int) -> float:
        return float(basics.LOCAL_LOSS(zeta=SHUT, v=self.field.links[link].pipe.peak_velocity(1.0) or 100.0))

    def refitted(self, state: _State, links: Sequence[int]) -> _State:
        for _ in range(MAX_STEPS):
            heads, before = self.linear(state, links)[0], state.excess(links)
            if set(state.added) <= set(links) and np.abs(heads - before).max(initial=0.0) < 1e-5:
                break
            # In a loop the added loss turns flow away, and more than shutting the pipe it cannot do.
            flows = np.maximum(np.abs(state.flows[list(links)]), 1e-5)
            added = {
                at: min(resistance_of(head, flow), self._shut(at))
                for at, head, flow in zip(links, heads, flows, strict=True)
                if head > 0
            }
            if added == state.added:
                break
            state = _State(self.days, added)
        return state

    def cost(self, state: _State) -> float:
        return self.misfit(state) + SIGNIFICANT * len(state.added)

    def selected(self, state: _State) -> _State:
        """Links are added, dropped and exchanged while each more than pays for itself in χ²."""
        for _ in range(4 * len(state.misses)):
            had = list(state.added)
            kept = [had, *([at for at in had if at != out] for out in had)]
            options = [*kept[1:], *([*some, at] for some in kept for at in self.promising(state, some))]
            options.sort(key=lambda links: round(self.linear(state, links)[1] + SIGNIFICANT * len(links), 6))
            trials = (self.refitted(state, links) for links in options[:3] if set(links) != set(had))
            if (best := min(trials, key=self.cost, default=state)) is state or self.cost(best) > self.cost(
                state
            ) - 1e-3:
                break
            state = best
        return state

    def _gains(self, state: _State, kept: Sequence[int]) -> np.ndarray:
        """How far χ² falls when each suspect joins these links."""
        had, columns = list(state.added), self.whiten @ state.by_loss
        target = self.whiten @ state.misses + columns[:, had] @ state.excess(had)
        basis = np.linalg.qr(columns[:, list(kept)])[0]
        rest = columns[:, self.suspects] - basis @ (basis.T @ columns[:, self.suspects])
        return np.maximum(target @ rest, 0.0) ** 2 / np.maximum((rest**2).sum(axis=0), 1e-4)

    def promising(self, state: _State, kept: Sequence[int]) -> list[int]:
        gains = self._gains(state, kept).round(6)
        return [self.suspects[at] for at in np.argsort(-gains, kind="stable")[:2] if gains[at] > 1]

    def _as_well(self, state: _State, links: Sequence[int]) -> _State | None:
        """With just these links, if that fits as well. In a loop the linear fit is only a first sieve."""
        most = self.cost(state) + SIGNIFICANT
        if self.linear(state, links)[1] + SIGNIFICANT * len(links) >= most:
            return None
        other = self.refitted(state, links)
        return other if self.cost(other) < most else None

    def rivals(self, state: _State, link: int) -> list[int]:
        """The links that would explain the gauges as well in its place, each alone or a few together."""
        kept = [at for at in state.added if at != link]
        gains = dict(zip(self.suspects, self._gains(state, kept).tolist(), strict=True))
        least = max(gains.get(link, 0.0) - SIGNIFICANT, 1)
        alone = [at for at, gain in gains.items() if at != link and gain > least]
        if any(self._as_well(state, [*kept, at]) for at in alone):
            return alone
        links = list(kept)
        for _ in range(MAX_TOGETHER + 1):
            if other := self._as_well(state, links):
                grown = other.excess(links) - state.excess(links)
                return [at for at, more in zip(links, grown, strict=True) if more > 0.2 * state.excess([link])[0]]
            links += [at for at in self.promising(state, links) if at != link][:1]
        return []


def _errors(day: Measured, solved: _OneDay, friction: float, level: float) -> tuple[np.ndarray, np.ndarray]:
    """What each source of error does to the day's gauges: those that last from day to day, and the day's own."""
    links = day.field.links
    losses = LossTable([link.pipe for link in links]).evaluate(np.abs(solved.flows)[:, None])[0][:, 0]
    outlets = [at for at, link in enumerate(links) if not link.end]
    own = [np.diag([max(gauge.accuracy, 1e-3) for gauge in day.gauges]), solved.by_loss[:, outlets] * level]
    own += [solved.by_inflow[node][:, None] * accuracy for node, accuracy in day.inflows.items()]
    return solved.by_loss * losses * friction, np.hstack(own)


def calibrate(days: Sequence[Measured], friction: float, level: float) -> Calibration:
    """The fewest added resistances that explain the gauges on all the days.

    The rest are accuracies: of each pipe's loss as a share of it, and of an outlet's level.
    """
    state = _State(days, {})
    lasting, own = zip(*(_errors(*pair, friction, level) for pair in zip(days, state.days, strict=True)), strict=True)
    allowed = [np.linalg.norm(np.hstack(pair), axis=1) for pair in zip(lasting, own, strict=True)]
    excess = {}
    if len(state.misses):
        covariance, first = np.vstack(lasting) @ np.vstack(lasting).T, 0
        for errors in own:
            covariance[first : first + len(errors), first : first + len(errors)] += errors @ errors.T
            first += len(errors)
        fit = _Fit(days, state, covariance / 4)
        state = fit.selected(state)
        links = list(state.added)
        columns = fit.whiten @ state.by_loss[:, links]
        spreads = 2 * np.sqrt(np.linalg.pinv(columns.T @ columns).diagonal())
        for at, head, spread in zip(links, state.excess(links).tolist(), spreads.tolist(), strict=True):
            excess[at] = Excess(state.added[at], head, spread, fit.rivals(state, at))
    solved = [Solved(day.heads, day.flows, day.misses, most) for day, most in zip(state.days, allowed, strict=True)]
    return Calibration(excess, state.flows, solved)

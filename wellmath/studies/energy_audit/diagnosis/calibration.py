"""Which pipes lose more than they should, from the heads measured while the wells' flows are known.

The measured flows are fed into the network as built, and the computed heads are compared with the gauges. The unknowns
are quadratic resistances added to some of the links, the same on all days. They are chosen by stepwise regression:

1. The errors of the gauges, the flows, the outlets' levels and the pipes' friction are propagated to the gauges'
   residuals. Whitening with the Cholesky factor of their covariance makes the sum of squares χ².
2. For a given set of links, non-negative least squares on the linearised network gives the excess losses. The network
   is solved again with them, and this is repeated until they settle, since in a loop a loss diverts the flow.
3. Links are added, dropped and exchanged for as long as that lowers the score, which is χ² plus `LINK_PENALTY` for each
   link.
4. For each chosen link, other links are tried in its place. If they score about as well, the loss is not located.

The sensitivities of all the gauges come from one solution of the linearised network's conductance matrix. That matrix
is symmetric, so the head at a gauge due to an inflow at a node equals the head at that node due to an inflow at the
gauge.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wellmath.equations import basics
from wellmath.hydraulics.network.field import Field, Pump
from wellmath.hydraulics.network.solver import Network
from wellmath.hydraulics.pipes import LossTable, Pipe, fixed_resistance, resistance_of
from wellmath.hydraulics.pumps import no_pump

# In χ²: a link is blamed if its loss is at least two standard deviations, which is how an accuracy is stated.
LINK_PENALTY = 4.0
# A pipe slower than this, in m/s, cannot be what loses a measurable head.
MIN_VELOCITY = 0.1
# The loss coefficient of a valve that is all but closed.
MAX_LOSS_COEFFICIENT = 1e5
MAX_STEPS = 30
# So many links together may stand in for one chosen link.
MAX_TOGETHER = 3
# Up to so many nodes, a dense matrix is solved in less time than scipy takes to load.
MAX_DENSE_NODES = 200


@dataclass(frozen=True)
class GaugedHead:
    """A head measured at a node, and two standard deviations of it, both in m."""

    node: str
    head: float
    accuracy: float


@dataclass(frozen=True)
class MeasuredDay:
    """The network on one day of the survey, and what was measured on it.

    Attributes
    ----------
    field : Field
        The network with that day's flows fed in. It has the same links on all days.
    gauges : sequence of GaugedHead
        The heads to be explained.
    inflow_accuracies : mapping of str to float
        The accuracy of each flow that is fed in, m³/s, by node.
    """

    field: Field
    gauges: Sequence[GaugedHead]
    inflow_accuracies: Mapping[str, float]


@dataclass(frozen=True)
class SolvedDay:
    """The calibrated network on one day.

    Attributes
    ----------
    heads : dict of str to float
        The head at each node, m.
    flows : ndarray
        The flow in each link, m³/s.
    residuals : ndarray
        The measured less the computed head at each gauge, m.
    accuracies : ndarray
        Two standard deviations of each residual, from all the sources of error, m.
    """

    heads: dict[str, float]
    flows: np.ndarray
    residuals: np.ndarray
    accuracies: np.ndarray


@dataclass(frozen=True)
class Excess:
    """The loss that the calibration adds to one link.

    Attributes
    ----------
    resistance : float
        The added resistance, s²/m⁵.
    head, accuracy : float
        Its loss at the link's greatest flow, and two standard deviations of that loss, m.
    alternatives : list of int
        The indices of other links in which a loss would explain the gauges as well.
    """

    resistance: float
    head: float
    accuracy: float
    alternatives: list[int]


@dataclass(frozen=True)
class Calibration:
    """The result of `calibrate`.

    Attributes
    ----------
    excess : dict of int to Excess
        The added losses, by the index of the link.
    flows : ndarray
        Each link's greatest flow over the days, m³/s, at which its excess loss is stated.
    days : list of SolvedDay
        The network on each day, with the added losses.
    """

    excess: dict[int, Excess]
    flows: np.ndarray
    days: list[SolvedDay]


def with_inflows(field: Field, flows: Mapping[int, float]) -> Field:
    """Shut some wells, and feed their measured flows into their nodes instead.

    `flows` is in m³/s, by the index of the well. The drawdown that these flows cause in the other wells is taken off
    those wells' static levels.
    """
    well_count = len(field.wells)
    drawdowns = np.zeros(well_count)
    if field.coupling is not None:
        drawdowns = field.coupling.reshape(well_count, -1)[:, list(flows)] @ list(flows.values())
    stopped = (Pump(no_pump(), Pipe(), running=False),)
    wells = []
    for index, (well, drawdown) in enumerate(zip(field.wells, drawdowns.tolist(), strict=True)):
        if index in flows:
            wells.append(replace(well, pumps=stopped, max_flow=None))
        else:
            wells.append(replace(well, static_level=well.static_level - drawdown))
    inflows = [(field.wells[index].node, -flow) for index, flow in flows.items()]
    return replace(field, wells=tuple(wells), draw_offs=(*field.draw_offs, *inflows))


def _solve_linear(rows: np.ndarray, columns: np.ndarray, entries: np.ndarray, right_sides: np.ndarray) -> np.ndarray:
    """Solve a linear system whose matrix is given as coordinates and entries. Entries in the same place add up."""
    size = len(right_sides)
    if size <= MAX_DENSE_NODES:
        matrix = np.zeros((size, size))
        np.add.at(matrix, (rows, columns), entries)
        return np.linalg.solve(matrix, right_sides)
    from scipy import sparse
    from scipy.sparse.linalg import splu

    return splu(sparse.csc_array((entries, (rows, columns)))).solve(right_sides)


class _LinearisedDay:
    """One day's network, solved with some resistances added, and the sensitivities of its gauges.

    Attributes
    ----------
    heads, flows, residuals
        As in `SolvedDay`.
    inflow_sensitivity : dict of str to ndarray
        For each node, the rise of every gauge per unit of flow fed in there, s/m².
    loss_sensitivity : ndarray
        The rise of each gauge (row) per further metre lost in each link (column).
    """

    def __init__(self, day: MeasuredDay, resistances: Mapping[int, float]) -> None:
        links = list(day.field.links)
        for index, resistance in resistances.items():
            pipe = Pipe(links[index].pipe.segments + fixed_resistance(resistance).segments)
            links[index] = replace(links[index], pipe=pipe)
        solution = Network(replace(day.field, links=tuple(links))).solve()
        self.flows = solution.link_flow[:, 0]
        self.heads = {node: float(head[0]) for node, head in solution.node_head.items()}
        self.residuals = np.array([gauge.head - self.heads[gauge.node] for gauge in day.gauges])

        _, slopes = LossTable([link.pipe for link in links]).evaluate(solution.link_flow)
        shut = np.array([link.check_valve for link in links], dtype=bool) & (self.flows == 0)
        conductance = np.where(shut, 1e-12, 1 / np.maximum(slopes[:, 0], 1e-3))

        # The conductance matrix has four entries for each link, and a large one that holds the outlet's head fixed.
        node_index = {node: index for index, node in enumerate(self.heads)}
        start = np.array([node_index[link.start] for link in links])
        end = np.array([node_index[link.end] for link in links])
        outlet = node_index[day.field.outlet]
        rows = np.hstack([start, end, start, end, outlet])
        columns = np.hstack([start, end, end, start, outlet])
        entries = np.hstack([conductance, conductance, -conductance, -conductance, 1e6])

        unit_inflows = np.zeros((len(node_index), len(day.gauges)))
        for column, gauge in enumerate(day.gauges):
            unit_inflows[node_index[gauge.node], column] = 1.0
        responses = _solve_linear(rows, columns, entries, unit_inflows)
        self.inflow_sensitivity = dict(zip(node_index, responses, strict=True))
        self.loss_sensitivity = (responses[start] - responses[end]).T * conductance * np.sign(self.flows)


class _Trial:
    """All the days, solved with the same resistances added. A link's excess loss is counted at its greatest flow.

    `residuals` and `loss_sensitivity` have a row for each gauge of each day.
    """

    def __init__(self, days: Sequence[MeasuredDay], resistances: Mapping[int, float]) -> None:
        self.resistances = dict(resistances)
        self.days = [_LinearisedDay(day, resistances) for day in days]
        self.flows = np.abs([day.flows for day in self.days]).max(axis=0)
        self.residuals = np.concatenate([day.residuals for day in self.days])
        sensitivities = []
        for day in self.days:
            flow_share = np.divide(day.flows, self.flows, out=np.zeros_like(self.flows), where=self.flows > 0)
            sensitivities.append(day.loss_sensitivity * flow_share**2)
        self.loss_sensitivity = np.vstack(sensitivities)

    @property
    def links(self) -> list[int]:
        """The links that have a resistance added."""
        return list(self.resistances)

    def excess_heads(self, links: Sequence[int]) -> np.ndarray:
        """Return the added loss in each of these links, m."""
        return np.array(
            [basics.QUADRATIC_LOSS(S=self.resistances.get(link, 0.0), Q=abs(self.flows[link])) for link in links]
        )


def _suspects(field: Field, flows: np.ndarray) -> list[int]:
    """Return the links that carry enough water to lose a measurable head. An outlet's own link is not among them."""
    suspects = []
    for index, (link, flow) in enumerate(zip(field.links, flows.tolist(), strict=True)):
        flows_through_unknown_pipe = not link.pipe.segments and flow
        if link.end and (link.pipe.peak_velocity(flow) > MIN_VELOCITY or flows_through_unknown_pipe):
            suspects.append(index)
    return suspects


class _StepwiseRegression:
    """The search for the set of links whose added resistances explain the gauges best."""

    def __init__(self, days: Sequence[MeasuredDay], as_built: _Trial, covariance: np.ndarray) -> None:
        self.days = days
        self.whitening = np.linalg.inv(np.linalg.cholesky(covariance))
        self.suspects = _suspects(days[0].field, as_built.flows)

    def _score(self, trial: _Trial) -> float:
        misfit = float(np.sum((self.whitening @ trial.residuals) ** 2))
        return misfit + LINK_PENALTY * len(trial.resistances)

    def _linear_fit(self, trial: _Trial, links: Sequence[int]) -> tuple[np.ndarray, float]:
        """Return the best excess heads in just these links, and their χ², with the network linearised at `trial`."""
        from scipy.optimize import nnls

        explained = trial.loss_sensitivity[:, trial.links] @ trial.excess_heads(trial.links)
        target = self.whitening @ (trial.residuals + explained)
        if not links:
            return np.zeros(0), float(target @ target)
        design_matrix = self.whitening @ trial.loss_sensitivity[:, list(links)]
        heads, norm = nnls(design_matrix, target, maxiter=50 * len(links) + 200)
        return heads, float(norm**2)

    def _linear_score(self, trial: _Trial, links: Sequence[int]) -> float:
        """Estimate the score of these links without solving the network again."""
        _, misfit = self._linear_fit(trial, links)
        return misfit + LINK_PENALTY * len(links)

    def _max_resistance(self, link: int) -> float:
        """Return the resistance of a valve in this link that is all but closed, s²/m⁵."""
        velocity_at_unit_flow = self.days[0].field.links[link].pipe.peak_velocity(1.0) or 100.0
        return float(basics.LOCAL_LOSS(zeta=MAX_LOSS_COEFFICIENT, v=velocity_at_unit_flow))

    def _refitted(self, trial: _Trial, links: Sequence[int]) -> _Trial:
        """Fit resistances in just these links, by successive linearisation from `trial`."""
        for _ in range(MAX_STEPS):
            heads, _misfit = self._linear_fit(trial, links)
            largest_change = np.abs(heads - trial.excess_heads(links)).max(initial=0.0)
            if set(trial.links) <= set(links) and largest_change < 1e-5:
                break
            flows = np.maximum(np.abs(trial.flows[list(links)]), 1e-5)
            resistances = {}
            for link, head, flow in zip(links, heads, flows, strict=True):
                if head > 0:
                    # In a loop the added loss turns flow away, and more than shutting the pipe it cannot do.
                    resistances[link] = min(resistance_of(head, flow), self._max_resistance(link))
            if resistances == trial.resistances:
                break
            trial = _Trial(self.days, resistances)
        return trial

    def _gains(self, trial: _Trial, kept: Sequence[int]) -> np.ndarray:
        """Return how far χ² falls when each suspect joins the kept links, by orthogonal projection."""
        columns = self.whitening @ trial.loss_sensitivity
        target = self.whitening @ trial.residuals + columns[:, trial.links] @ trial.excess_heads(trial.links)
        basis, _ = np.linalg.qr(columns[:, list(kept)])
        orthogonal = columns[:, self.suspects] - basis @ (basis.T @ columns[:, self.suspects])
        return np.maximum(target @ orthogonal, 0.0) ** 2 / np.maximum((orthogonal**2).sum(axis=0), 1e-4)

    def _promising(self, trial: _Trial, kept: Sequence[int]) -> list[int]:
        """Return the two suspects, at most, that would lower χ² most on joining the kept links."""
        gains = self._gains(trial, kept).round(6)
        best_first = np.argsort(-gains, kind="stable")
        return [self.suspects[index] for index in best_first[:2] if gains[index] > 1]

    def _moves(self, trial: _Trial) -> list[list[int]]:
        """Return the sets of links that dropping, adding or exchanging one link gives, the most promising first."""
        with_one_dropped = [_without(trial.links, link) for link in trial.links]
        moves = list(with_one_dropped)
        for kept in [trial.links, *with_one_dropped]:
            for link in self._promising(trial, kept):
                moves.append([*kept, link])
        return sorted(moves, key=lambda links: round(self._linear_score(trial, links), 6))

    def select(self, trial: _Trial) -> _Trial:
        """Make the best move for as long as it lowers the score. Only the three most promising are fitted in full."""
        for _ in range(4 * len(trial.residuals)):
            moves = [links for links in self._moves(trial)[:3] if set(links) != set(trial.links)]
            best = min((self._refitted(trial, links) for links in moves), key=self._score, default=trial)
            if best is trial or self._score(best) > self._score(trial) - 1e-3:
                break
            trial = best
        return trial

    def _equally_good(self, trial: _Trial, links: Sequence[int]) -> _Trial | None:
        """Return the fit with just these links, if it scores less than `LINK_PENALTY` worse than `trial`."""
        max_score = self._score(trial) + LINK_PENALTY
        # In a loop the linear fit is only a first sieve.
        if self._linear_score(trial, links) >= max_score:
            return None
        other = self._refitted(trial, links)
        return other if self._score(other) < max_score else None

    def alternatives(self, trial: _Trial, link: int) -> list[int]:
        """Return the links that would explain the gauges as well in place of this one, each alone or a few together."""
        kept = _without(trial.links, link)
        gains = dict(zip(self.suspects, self._gains(trial, kept).tolist(), strict=True))
        min_gain = max(gains.get(link, 0.0) - LINK_PENALTY, 1)
        singles = [other for other, gain in gains.items() if other != link and gain > min_gain]
        if any(self._equally_good(trial, [*kept, other]) for other in singles):
            return singles

        links = list(kept)
        for _ in range(MAX_TOGETHER + 1):
            replacement = self._equally_good(trial, links)
            if replacement:
                # Name the links that take over more than a fifth of this link's loss.
                min_growth = 0.2 * trial.excess_heads([link])[0]
                growths = replacement.excess_heads(links) - trial.excess_heads(links)
                return [other for other, growth in zip(links, growths, strict=True) if growth > min_growth]
            links += _without(self._promising(trial, links), link)[:1]
        return []

    def excess_losses(self, trial: _Trial) -> dict[int, Excess]:
        """Describe the loss in each chosen link, with its accuracy from the covariance of the linearised fit."""
        design_matrix = self.whitening @ trial.loss_sensitivity[:, trial.links]
        accuracies = 2 * np.sqrt(np.linalg.pinv(design_matrix.T @ design_matrix).diagonal())
        heads = trial.excess_heads(trial.links)
        losses = {}
        for link, head, accuracy in zip(trial.links, heads.tolist(), accuracies.tolist(), strict=True):
            losses[link] = Excess(trial.resistances[link], head, accuracy, self.alternatives(trial, link))
        return losses


def _without(links: Sequence[int], dropped: int) -> list[int]:
    return [link for link in links if link != dropped]


@dataclass(frozen=True)
class _GaugeErrors:
    """What two standard deviations of each source of error (column) do to each of a day's gauges (row), in m.

    The errors in the pipes' friction are `shared` by all the days. The others are `independent` from day to day.
    """

    shared: np.ndarray
    independent: np.ndarray

    @property
    def accuracies(self) -> np.ndarray:
        """Two standard deviations of each gauge's residual."""
        return np.linalg.norm(np.hstack([self.shared, self.independent]), axis=1)


def _gauge_errors(
    day: MeasuredDay, solved: _LinearisedDay, friction_accuracy: float, level_accuracy: float
) -> _GaugeErrors:
    links = day.field.links
    losses, _ = LossTable([link.pipe for link in links]).evaluate(np.abs(solved.flows)[:, None])
    of_friction = solved.loss_sensitivity * losses[:, 0] * friction_accuracy

    of_gauges = np.diag([max(gauge.accuracy, 1e-3) for gauge in day.gauges])
    outlet_links = [index for index, link in enumerate(links) if not link.end]
    of_levels = solved.loss_sensitivity[:, outlet_links] * level_accuracy
    of_inflows = [
        solved.inflow_sensitivity[node][:, None] * accuracy for node, accuracy in day.inflow_accuracies.items()
    ]
    return _GaugeErrors(of_friction, np.hstack([of_gauges, of_levels, *of_inflows]))


def _covariance(errors: Sequence[_GaugeErrors]) -> np.ndarray:
    """Return the covariance of the residuals of all the days' gauges, m²."""
    shared = [day.shared for day in errors]
    covariance = np.vstack(shared) @ np.vstack(shared).T
    start = 0
    for day in errors:
        end = start + len(day.independent)
        covariance[start:end, start:end] += day.independent @ day.independent.T
        start = end
    return covariance / 4  # the errors are two standard deviations


def calibrate(days: Sequence[MeasuredDay], friction_accuracy: float, level_accuracy: float) -> Calibration:
    """Find the fewest added resistances that explain the gauges on all the days.

    Parameters
    ----------
    days : sequence of MeasuredDay
        The network and the gauges on each day.
    friction_accuracy : float
        Two standard deviations of each pipe's calculated loss, as a share of it.
    level_accuracy : float
        Two standard deviations of an outlet's level, m.

    Returns
    -------
    Calibration
        The added losses, of which there are none without gauges, and the network solved with them.
    """
    trial = _Trial(days, {})
    errors = []
    for day, solved in zip(days, trial.days, strict=True):
        errors.append(_gauge_errors(day, solved, friction_accuracy, level_accuracy))

    excess = {}
    if len(trial.residuals):
        regression = _StepwiseRegression(days, trial, _covariance(errors))
        trial = regression.select(trial)
        excess = regression.excess_losses(trial)

    solved_days = []
    for solved, day_errors in zip(trial.days, errors, strict=True):
        solved_days.append(SolvedDay(solved.heads, solved.flows, solved.residuals, day_errors.accuracies))
    return Calibration(excess, trial.flows, solved_days)

"""The competing explanations of one pump's readings, by penalised best-subset selection.

An explanation is a set of causes. Every compatible set of up to `MAX_CAUSES` causes is fitted to the readings by
bounded, generalised least squares:

1. The accuracies of the instruments and of the data as built are propagated to the residuals of `well_model`,
   linearised about the sound well. The residuals are correlated, since one flow enters the drawdown, the head and the
   efficiency. They are whitened with the Cholesky factor of their covariance, so that their sum of squares is χ².
2. For each set, a projected Gauss-Newton method minimises χ² over the unmeasured quantities that its causes let vary,
   within their bounds. Pump wear, for example, lets the pump's head and efficiency fall. All the sets are iterated
   together as one array.
3. The score of an explanation is its χ² plus a penalty for each cause, as in Akaike's criterion but with a penalty that
   depends on how rare the cause is. A cause that should show in the whole field, and does not, also gets a prior
   penalty.

The explanations that score within `SCORE_MARGIN` of the best are plausible, except those that only add causes to
another plausible explanation. A fault is confirmed if every plausible explanation has it, and only possible if some do
without it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from wellmath.studies.energy_audit.diagnosis.causes import CAUSES, Cause, Defect, Ranges
from wellmath.studies.energy_audit.diagnosis.readings import STEPS_PER_ACCURACY, perturbed
from wellmath.studies.energy_audit.diagnosis.well_model import SOUND, Evidence, residuals, uncertain_inputs
from wellmath.studies.energy_audit.survey.inputs import Accuracy

# An explanation is plausible if its χ² score is less than this above the best: odds of 1 to 12.
# The value is our choice.
SCORE_MARGIN = 5.0
# What is added to the penalty of a cause that should show in the whole field and does not.
PRIOR_PENALTY = 10.0
MAX_CAUSES = 4
MAX_STEPS = 10
# The fit has converged when no χ² below _HOPELESS_MISFIT falls by _MISFIT_TOLERANCE in a step.
_HOPELESS_MISFIT = 50
_MISFIT_TOLERANCE = 1e-4
# The step in a hidden quantity for the Jacobian's forward differences.
_DIFFERENCE_STEP = 1e-6
# A flow that was not read is free in every explanation, within these factors on its estimate.
_UNMETERED_FLOW = (0.1, 3.0)


@dataclass(frozen=True)
class Explanation:
    """A set of causes, fitted to one pump's readings.

    Attributes
    ----------
    causes : frozenset of Cause
        The causes. The empty set says that the well and the pump are sound.
    hidden : dict of str to float
        The value that fits best for each hidden quantity of `well_model.SOUND`.
    misfit : float
        The χ² that remains.
    """

    causes: frozenset[Cause]
    hidden: dict[str, float]
    misfit: float

    @property
    def parts(self) -> set[str]:
        """The parts that this explanation blames."""
        return {cause.part for cause in self.causes if isinstance(cause, Defect)}

    @property
    def distrusts_instrument(self) -> bool:
        """Whether this explanation needs a flow or a speed other than the file states."""
        return _distrust_instrument(self.causes)

    def has(self, kind: type[Cause]) -> bool:
        """Tell whether one of the causes is of this class."""
        return any(isinstance(cause, kind) for cause in self.causes)


def _distrust_instrument(causes: Iterable[Cause]) -> bool:
    return any(cause.distrusts_instrument for cause in causes)


@dataclass(frozen=True)
class CompetingExplanations:
    """All the explanations of one pump's readings, and what they agree on.

    Attributes
    ----------
    explanations : list of Explanation
        Every set of causes that was fitted.
    applicable : mapping of Cause to Ranges
        The causes that can apply to this pump, in the order of `CAUSES`, with the bounds of what each lets vary.
    unsupported : frozenset of Cause
        The field-wide causes that the other wells speak against. Each gets the prior penalty.
    """

    explanations: list[Explanation]
    applicable: Mapping[Cause, Ranges]
    unsupported: frozenset[Cause] = frozenset()

    def score(self, explanation: Explanation) -> float:
        """Return an explanation's χ² plus its penalties. The lowest score is the best."""
        penalty = sum(cause.penalty for cause in explanation.causes)
        prior_penalty = PRIOR_PENALTY * len(explanation.causes & self.unsupported)
        return explanation.misfit + penalty + prior_penalty

    def _plausible_among(self, candidates: Sequence[Explanation]) -> list[Explanation]:
        # Rounding keeps numerical noise from breaking a tie, which the order of the causes decides.
        scores = [round(self.score(candidate), 3) for candidate in candidates]
        max_score = min(scores) + SCORE_MARGIN
        indices = [index for index, score in enumerate(scores) if score < max_score]
        close = [candidates[index] for index in sorted(indices, key=scores.__getitem__)]
        minimal = []
        for explanation in close:
            has_a_spare_cause = any(other.causes < explanation.causes for other in close)
            if not has_a_spare_cause:
                minimal.append(explanation)
        return minimal

    @cached_property
    def plausible(self) -> list[Explanation]:
        """The explanations within `SCORE_MARGIN` of the best, best first, except supersets of another of them."""
        return self._plausible_among(self.explanations)

    @property
    def adopted(self) -> Explanation:
        """The best plausible explanation, from which the well as found is made."""
        return self.plausible[0]

    @cached_property
    def at_face_value(self) -> Explanation:
        """The explanation that would be adopted if the meter and the speed were known to be as the file states."""
        trusting = [explanation for explanation in self.explanations if not explanation.distrusts_instrument]
        return self._plausible_among(trusting)[0]

    @property
    def confirmed_parts(self) -> set[str]:
        """The parts that every plausible explanation blames."""
        return set.intersection(*(explanation.parts for explanation in self.plausible))

    def size_of(self, cause: Cause) -> float:
        """Return how far a cause moves its hidden quantity from sound, in the best explanation that has the cause."""
        with_cause = [explanation for explanation in self.explanations if cause in explanation.causes]
        best = min(with_cause, key=self.score, default=self.adopted)
        return max(abs(best.hidden[name] - SOUND[name]) for name in self.applicable[cause])


class _BoundedLeastSquares:
    """The generalised least-squares problem of one pump's readings, to be solved within many sets of bounds at once.

    Attributes
    ----------
    residual_count : int
        How many measured values can be compared with the model.
    sound_misfit : float
        The χ² of the sound well.
    """

    def __init__(self, evidence: Evidence, accuracy: Accuracy) -> None:
        inputs = uncertain_inputs(evidence, accuracy)
        self._evidence = evidence
        self._inputs = {key: uncertain.value for key, uncertain in inputs.items()}

        trial_count = len(inputs) + 1
        sound = {name: np.full(trial_count, value) for name, value in SOUND.items()}
        table = self._residual_table(perturbed(inputs), sound, trial_count)
        self.residual_count = len(table)
        # What one standard deviation, which is half the accuracy, of each input does to each residual.
        deviations = STEPS_PER_ACCURACY / 2 * (table[:, 1:] - table[:, :1])
        covariance = deviations @ deviations.T + 1e-10 * np.eye(self.residual_count)
        self._whitening = np.linalg.inv(np.linalg.cholesky(covariance))
        self.sound_misfit = float(np.sum((self._whitening @ table[:, 0]) ** 2))

    def _residual_table(self, inputs: Mapping[Any, Any], hidden: Mapping[str, Any], trial_count: int) -> np.ndarray:
        """Evaluate the model, with a row for each residual and a column for each trial."""
        rows = [np.broadcast_to(row, trial_count) for row in residuals(self._evidence, inputs, hidden)]
        return np.array(rows).reshape(-1, trial_count)

    def _linearised(self, hidden: np.ndarray, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the whitened residuals (set, residual) and their Jacobian (set, residual, freed quantity).

        The first row of `offsets` is zero, and each further row steps one freed quantity.
        """
        trials = (hidden + offsets[:, None]).reshape(-1, len(SOUND))
        trial_values = dict(zip(SOUND, trials.T, strict=True))
        table = self._whitening @ self._residual_table(self._inputs, trial_values, len(trials))
        # A trial that the model cannot evaluate counts as a very bad fit.
        table = np.nan_to_num(table, nan=1e6)
        table = table.reshape(-1, len(offsets), len(hidden)).transpose(2, 0, 1)
        jacobian = (table[:, :, 1:] - table[:, :, :1]) / _DIFFERENCE_STEP
        return table[:, :, 0], jacobian

    def solve(self, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the best hidden quantities for each set of causes, and their χ².

        The bounds and the first result have a row for each set and a column for each quantity of `SOUND`.
        """
        freed = np.flatnonzero((low < high).any(axis=0))
        offsets = np.vstack([np.zeros(len(SOUND)), _DIFFERENCE_STEP * np.eye(len(SOUND))[freed]])
        sound = np.array(list(SOUND.values()))
        hidden = np.where((low <= sound) & (sound <= high), sound, (low + high) / 2)

        # There is no line search, so a step may make things worse, and the best point so far is kept.
        best_hidden = hidden.copy()
        best_misfit = np.full(len(low), np.inf)
        for _ in range(MAX_STEPS):
            whitened, jacobian = self._linearised(hidden, offsets)
            misfit = (whitened**2).sum(axis=1)
            gains = (best_misfit - misfit)[misfit < _HOPELESS_MISFIT]
            improved = misfit < best_misfit
            best_hidden[improved] = hidden[improved]
            best_misfit[improved] = misfit[improved]
            if gains.size and gains.max() < _MISFIT_TOLERANCE:
                break
            hidden[:, freed] = _gauss_newton_step(hidden[:, freed], low[:, freed], high[:, freed], whitened, jacobian)
        return best_hidden, best_misfit


def _gauss_newton_step(
    values: np.ndarray, low: np.ndarray, high: np.ndarray, whitened: np.ndarray, jacobian: np.ndarray
) -> np.ndarray:
    """Take one projected Gauss-Newton step for every set. A quantity that presses against its bound stays there."""
    gradient = np.einsum("sm,smq->sq", whitened, jacobian)
    held_at_low = ~((values > low) | (gradient < 0))
    held_at_high = ~((values < high) | (gradient > 0))
    free = (low < high) & ~held_at_low & ~held_at_high
    jacobian = jacobian * free[:, None]
    normal_matrix = jacobian.transpose(0, 2, 1) @ jacobian
    # Slight damping keeps the matrix regular where a quantity is held, or two have the same effect.
    normal_matrix += (1e-9 * normal_matrix + 1e-6) * np.eye(values.shape[1])
    step = np.linalg.solve(normal_matrix, (gradient * free)[..., None])[..., 0]
    return np.clip(values - step, low, high)


def _joint_ranges(causes: Sequence[Cause], applicable: Mapping[Cause, Ranges]) -> Ranges | None:
    """Return the bounds of all that these causes let vary, or None if two of them cannot be told apart."""
    ranges: Ranges = {}
    freed_by: dict[str, Cause] = {}
    for cause in causes:
        for name, (low, high) in applicable[cause].items():
            if name not in ranges:
                ranges[name] = (low, high)
            elif cause.compounds and freed_by[name].compounds:
                ranges[name] = (low * ranges[name][0], high * ranges[name][1])
            else:
                return None
            freed_by[name] = cause
    return ranges


def _compatible_sets(applicable: Mapping[Cause, Ranges], max_causes: int) -> dict[frozenset[Cause], Ranges]:
    """Return every set of causes that can be fitted together, smallest first, with the ranges that it frees."""
    sets = {}
    for size in range(max_causes + 1):
        for causes in combinations(applicable, size):
            ranges = _joint_ranges(causes, applicable)
            if ranges is not None:
                sets[frozenset(causes)] = ranges
    return sets


def _bounds(ranges_of_sets: Iterable[Ranges], metered: bool) -> tuple[np.ndarray, np.ndarray]:
    """Return the lower and upper bounds (set, hidden quantity). A quantity that a set does not free stays sound."""
    defaults = {name: (value, value) for name, value in SOUND.items()}
    if not metered:
        defaults["flow"] = _UNMETERED_FLOW
    rows = []
    for ranges in ranges_of_sets:
        rows.append([ranges.get(name, default) for name, default in defaults.items()])
    bounds = np.array(rows)
    return bounds[..., 0], bounds[..., 1]


def _without_credit_for_poor_fits(
    sets: Iterable[frozenset[Cause]], misfits: np.ndarray, residual_count: int
) -> np.ndarray:
    """Blame an instrument only if that gives a good fit.

    Otherwise the set's χ² is raised to at least the best χ² of the sets that trust the instruments. Our model of wear
    is simple, and its own error must not be mistaken for the error of a meter.
    """
    distrusting = np.array([_distrust_instrument(causes) for causes in sets])
    fits_poorly = misfits > max(SCORE_MARGIN, residual_count / 2)
    best_trusting = misfits[~distrusting].min()
    return np.where(distrusting & fits_poorly, np.maximum(misfits, best_trusting), misfits)


def explain(evidence: Evidence, accuracy: Accuracy) -> CompetingExplanations:
    """Fit every compatible set of causes to one pump's readings.

    Parameters
    ----------
    evidence : Evidence
        The pump's measurements.
    accuracy : Accuracy
        The accuracies of the instruments and of the data as built.

    Returns
    -------
    CompetingExplanations
        The fitted sets, as yet without prior penalties; `with_prior_penalties` adds those.
    """
    applicable = {}
    for cause in CAUSES:
        ranges = cause.ranges(evidence)
        if ranges:
            applicable[cause] = ranges
    problem = _BoundedLeastSquares(evidence, accuracy)
    if problem.residual_count == 0:
        return CompetingExplanations([Explanation(frozenset(), dict(SOUND), problem.sound_misfit)], applicable)

    # If the sound well is plausible, every other set only adds causes to it. Single causes are fitted for `size_of`.
    looks_sound = evidence.last.metered and problem.sound_misfit < SCORE_MARGIN
    sets = _compatible_sets(applicable, 1 if looks_sound else MAX_CAUSES)
    low, high = _bounds(sets.values(), evidence.last.metered)
    with np.errstate(all="ignore"):
        hidden, misfits = problem.solve(low, high)
    misfits = _without_credit_for_poor_fits(sets, misfits, problem.residual_count)

    explanations = []
    for causes, values, misfit in zip(sets, hidden.tolist(), misfits.tolist(), strict=True):
        explanations.append(Explanation(causes, dict(zip(SOUND, values, strict=True)), misfit))
    return CompetingExplanations(explanations, applicable)


def _field_wide_causes(competing: CompetingExplanations) -> set[Cause]:
    """Return the field-wide causes that some plausible explanation has."""
    causes: set[Cause] = set()
    for explanation in competing.plausible:
        causes.update(cause for cause in explanation.causes if cause.field_wide)
    return causes


def with_prior_penalties(
    well_names: Sequence[str], pumps: Sequence[CompetingExplanations]
) -> list[CompetingExplanations]:
    """Penalise a field-wide cause in a well if the other wells speak against it.

    The pumps of the other wells vote, if the cause can apply to them. A pump votes against the cause if none of its
    plausible explanations has it, and its fitted size is under a third of that in the pump in question. Half of the
    votes are enough.

    Parameters
    ----------
    well_names : sequence of str
        The name of each pump's well.
    pumps : sequence of CompetingExplanations
        The explanations of each pump, from `explain`.

    Returns
    -------
    list of CompetingExplanations
        The same, with `unsupported` filled in.
    """
    needed = [_field_wide_causes(competing) for competing in pumps]
    unsupported: list[set[Cause]] = [set() for _ in pumps]
    for cause in set[Cause]().union(*needed):
        sizes = {index: pump.size_of(cause) for index, pump in enumerate(pumps) if cause in pump.applicable}
        for index, size in sizes.items():
            if cause not in needed[index]:
                continue
            voters = [other for other in sizes if well_names[other] != well_names[index]]
            against = [other for other in voters if cause not in needed[other] and sizes[other] < size / 3]
            if voters and 2 * len(against) >= len(voters):
                unsupported[index].add(cause)
    return [replace(pump, unsupported=frozenset(causes)) for pump, causes in zip(pumps, unsupported, strict=True)]

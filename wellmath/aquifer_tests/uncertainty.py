"""How far a fit can be trusted: its score against other models, and the confidence intervals of its parameters.

The errors of successive readings are correlated, so the readings are worth fewer than their number. Both calculations
therefore take the residuals in each well for a first-order autoregressive process, AR(1). The score comes from that
process's likelihood. The intervals come from the model linearised at the fit, with the AR(1) covariance of the errors
and Student's t for the effective number of readings.
"""

import numpy as np

from wellmath.aquifer_tests.fitting import Fit
from wellmath.aquifer_tests.models import AQUIFER_MODELS, STORATIVITY
from wellmath.aquifer_tests.superposition import Superposition

CONFIDENCE = 0.95
# No level is read more finely than this share of the largest drawdown, so a closer fit proves nothing more.
RESOLUTION = 5e-4
MAX_AUTOCORRELATION = 0.97
MIN_DEGREES_OF_FREEDOM = 3.0
# The step of the finite differences: in the logarithm of an aquifer's parameter, and in the skin factor itself.
DIFFERENCE_STEP = 1e-5

# The lower and the upper end.
Interval = tuple[float, float]


def _min_variance(readings: Superposition) -> float:
    return (RESOLUTION * readings.largest_value) ** 2


def lag1_autocorrelation(readings: Superposition, residuals: np.ndarray) -> float:
    """Return the correlation between successive residuals in the same well, from 0 to `MAX_AUTOCORRELATION`."""
    products = sum(part[1:] @ part[:-1] for part in readings.by_series(residuals))
    estimate = products / max(residuals @ residuals, 1e-60)
    # A fitted curve hides some of the correlation, the more so in a short series.
    bias = (3 + 4 * estimate) / len(residuals)
    return float(np.clip(estimate + bias, 0.0, MAX_AUTOCORRELATION))


def effective_sample_size(count: int, autocorrelation: float) -> float:
    """Return how many independent readings `count` readings with this lag-1 autocorrelation are worth."""
    return count * (1 - autocorrelation) / (1 + autocorrelation)


def score(readings: Superposition, fit: Fit) -> float:
    """Return −2 ln L of the fit's residuals as an AR(1) process, up to a constant. Lower is better.

    The likelihood L is maximised over the variance, and over a grid of lag-1 autocorrelations.
    """
    autocorrelations = np.linspace(0, 0.99, 34)
    residuals_by_series = readings.by_series(fit.residuals)
    sum_of_squares = np.zeros(len(autocorrelations))
    for residuals in residuals_by_series:
        innovations = residuals[1:] - autocorrelations[:, None] * residuals[:-1]
        first_square = (1 - autocorrelations**2) * residuals[0] ** 2
        sum_of_squares += np.sum(innovations**2, axis=1) + first_square

    count = len(fit.residuals)
    variance = sum_of_squares / count + _min_variance(readings)
    scores = count * np.log(variance) - len(residuals_by_series) * np.log(1 - autocorrelations**2)
    return float(np.min(scores))


def _sensitivities(readings: Superposition, fit: Fit, storativity_fixed: bool) -> dict[str, np.ndarray]:
    """Return the columns of the Jacobian, by name.

    They are the derivatives of the fitted values by the logarithm of each parameter of the aquifer, and by each
    coefficient of the well.
    """
    fitted = fit.at(readings.record)

    def difference(name: str, changed_value: float) -> np.ndarray:
        return (fit.with_value(name, changed_value).at(readings.record) - fitted) / DIFFERENCE_STEP

    columns = {}
    for parameter in AQUIFER_MODELS[fit.model].parameters:
        if parameter is STORATIVITY and storativity_fixed:
            continue
        columns[parameter.name] = difference(parameter.name, fit.value_of(parameter.name) * np.exp(DIFFERENCE_STEP))
    if fit.skin is not None:
        columns["skin"] = difference("skin", fit.skin + DIFFERENCE_STEP)
    if fit.wellbore_storage is not None and readings.storage_decay is not None:
        columns["wellbore_storage"] = readings.storage_decay
    if fit.well_loss is not None:
        columns["well_loss"] = readings.squared_flows
    return columns


def _half_widths(readings: Superposition, residuals: np.ndarray, jacobian: np.ndarray) -> np.ndarray:
    """Return the half-width of the interval for each column of the Jacobian. Each well has a variance of its own."""
    from scipy.linalg import toeplitz
    from scipy.special import stdtrit

    count, unknowns = jacobian.shape
    autocorrelation = lag1_autocorrelation(readings, residuals)
    # How far each reading moves each parameter. The columns are scaled first, since their units differ.
    column_norms = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-60)
    influence = np.linalg.pinv(jacobian / column_norms, rtol=1e-14).T / column_norms

    variances = np.zeros(unknowns)
    for well_residuals, rows in zip(readings.by_series(residuals), readings.by_series(influence), strict=True):
        sample = well_residuals if len(well_residuals) > 5 else residuals
        error_variance = max(np.mean(sample**2), _min_variance(readings))
        correlations = toeplitz(autocorrelation ** np.arange(len(well_residuals)))
        variances += error_variance * np.sum(rows * (correlations @ rows), axis=0)

    freedom = max(effective_sample_size(count, autocorrelation) - unknowns, MIN_DEGREES_OF_FREEDOM)
    student_t = stdtrit(freedom, (1 + CONFIDENCE) / 2)
    return np.asarray(student_t * np.sqrt(variances * (freedom + unknowns) / freedom))


def confidence_intervals(readings: Superposition, fit: Fit, storativity_fixed: bool) -> dict[str, Interval]:
    """Return the 95 % interval of each fitted parameter, by name and in SI.

    The intervals hold only if the model is right and the flows were measured correctly. Those of the aquifer's
    parameters are symmetric in the logarithm. A fixed storativity has no interval.
    """
    sensitivities = _sensitivities(readings, fit, storativity_fixed)
    half_widths = _half_widths(readings, fit.residuals, np.column_stack(list(sensitivities.values())))
    intervals = {}
    for name, half_width in zip(sensitivities, half_widths.tolist(), strict=True):
        value = fit.value_of(name)
        if name == "skin":
            intervals[name] = (value - half_width, value + half_width)
        elif name == "well_loss":
            intervals[name] = (max(value - half_width, 0.0), value + half_width)
        elif name != "wellbore_storage":
            factor = float(np.exp(min(half_width, 30)))
            intervals[name] = (value / factor, value * factor)
    return intervals

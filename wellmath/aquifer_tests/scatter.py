"""How far a fit can be trusted. Neighbouring readings err alike, so they are worth fewer than their number."""

from dataclasses import replace
from typing import Any

import numpy as np

from wellmath.aquifer_tests.fitting import Fit
from wellmath.aquifer_tests.superposition import Superposition

CONFIDENCE = 0.95
# No level is read more finely than this share of the largest drawdown, so a closer fit proves nothing more.
FINEST = 5e-4
Interval = tuple[float, float]


def _finest(terms: Superposition) -> float:
    return float(FINEST * np.abs(terms.value).max())


def correlation(terms: Superposition, residuals: np.ndarray) -> float:
    """Between neighbours in a series. A fitted curve hides some of it, the more so in a short series."""
    parts = terms.by_series(residuals)
    found = sum(part[1:] @ part[:-1] for part in parts) / max(residuals @ residuals, 1e-60)
    return float(np.clip(found + (3 + 4 * found) / len(residuals), 0.0, 0.97))


def independent(count: int, alike: float) -> float:
    return count * (1 - alike) / (1 + alike)


def score(terms: Superposition, fit: Fit) -> float:
    """Twice the negative log-likelihood, if each error is a share of the last and a new part. Lower is better."""
    parts = terms.by_series(fit.residuals)
    floor = _finest(terms) ** 2
    alike = np.linspace(0, 0.99, 34)[:, None]
    new = sum(
        np.sum((part[1:] - alike * part[:-1]) ** 2, axis=1) + (1 - alike[:, 0] ** 2) * part[0] ** 2 for part in parts
    )
    count = len(fit.residuals)
    return float(np.min(count * np.log(new / count + floor) - len(parts) * np.log(1 - alike[:, 0] ** 2)))


def _slopes(terms: Superposition, fit: Fit, storativity_held: bool) -> dict[str, np.ndarray]:
    """Of the fitted values, by the logarithm of each of the aquifer's numbers and by each loss."""
    step, base = 1e-5, fit.at(terms.record)
    names = ["transmissivity", "storativity", "leakage_resistance"]
    moved = {
        name: replace(fit, aquifer=replace(fit.aquifer, **{name: getattr(fit.aquifer, name) * np.exp(step)}))
        for name in names
        if getattr(fit.aquifer, name) and not (storativity_held and name == "storativity")
    }
    if fit.image_distance:
        moved["image_distance"] = replace(fit, image_distance=fit.image_distance * np.exp(step))
    if fit.skin is not None:
        moved["skin"] = replace(fit, skin=fit.skin + step)
    slopes: dict[str, Any] = {name: (one.at(terms.record) - base) / step for name, one in moved.items()}
    if fit.casing is not None:
        slopes["casing"] = terms.fading
    return slopes | ({"well_loss": terms.squares} if fit.well_loss is not None else {})


def _half_widths(terms: Superposition, residuals: np.ndarray, slopes: np.ndarray) -> np.ndarray:
    """Each well has a scatter of its own."""
    from scipy.linalg import toeplitz
    from scipy.special import stdtrit

    count, unknowns = slopes.shape
    alike = correlation(terms, residuals)
    lengths = np.maximum(np.linalg.norm(slopes, axis=0), 1e-60)
    influence = np.linalg.pinv(slopes / lengths, rtol=1e-14).T / lengths
    variances = np.zeros(unknowns)
    for part, rows in zip(terms.by_series(residuals), terms.by_series(influence), strict=True):
        scatter = max(np.mean((part if len(part) > 5 else residuals) ** 2), _finest(terms) ** 2)
        variances += scatter * np.sum(rows * (toeplitz(alike ** np.arange(len(part))) @ rows), axis=0)
    freedom = max(independent(count, alike) - unknowns, 3.0)
    return np.asarray(stdtrit(freedom, (1 + CONFIDENCE) / 2) * np.sqrt(variances * (freedom + unknowns) / freedom))


def intervals(terms: Superposition, fit: Fit, storativity_held: bool) -> dict[str, Interval]:
    """They hold if the model does, and if the flows were measured rightly."""
    slopes = _slopes(terms, fit, storativity_held)
    widths = _half_widths(terms, fit.residuals, np.column_stack(list(slopes.values())))
    values = vars(fit.aquifer) | vars(fit)
    found = {}
    for name, width in zip(slopes, widths.tolist(), strict=True):
        value, factor = values[name], float(np.exp(min(width, 30)))
        if name == "skin":
            found[name] = (value - width, value + width)
        elif name == "well_loss":
            found[name] = (max(value - width, 0.0), value + width)
        elif name != "casing":
            found[name] = (value / factor, value * factor)
    return found

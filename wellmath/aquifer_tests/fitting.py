"""One model fitted by least squares, with no starting guess.

Drawdown is proportional to 1/T, to the skin and to the well loss, so those follow from linear algebra. That leaves the
diffusivity T/S, and the time at which leakage or a boundary shows: they are looked for on a grid, and then refined.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wellmath.aquifer_tests.readings import Record
from wellmath.aquifer_tests.superposition import Superposition
from wellmath.hydraulics.aquifer import IMAGES, Aquifer

# In m²/s. The grid's, and the bounds of the refinement.
DIFFUSIVITIES = np.geomspace(1e-4, 1e4, 9)
LEAST, MOST = 1e-7, 1e9
# The well loss is told from the skin only by flows that differ this much.
STEP = 1.15
_LOSSES = ("skin", "well_loss", "casing")


@dataclass(frozen=True, eq=False)
class Fit:
    """`onset` is when leakage or the boundary shows. `skin` and `well_loss` are None where the test cannot tell."""

    model: str
    aquifer: Aquifer
    image_distance: float | None
    onset: float | None
    skin: float | None
    well_loss: float | None
    casing: float | None
    residuals: np.ndarray

    @property
    def error(self) -> float:
        return float(np.sqrt(np.mean(self.residuals**2)))

    def at(self, record: Record) -> np.ndarray:
        """Its values at this record's distances and times."""
        terms = Superposition(record, self.casing is not None)
        skin = (self.skin or 0.0) / (2 * np.pi * self.aquifer.transmissivity)
        losses = skin * terms.flows + (self.well_loss or 0.0) * terms.squares
        if terms.fading is not None:
            losses = losses + (self.casing or 0.0) * terms.fading
        return np.asarray(terms.of(self.aquifer, self.image_distance) + losses)


class _Search:
    def __init__(
        self, terms: Superposition, model: str, storativity: float | None, losses: dict[str, np.ndarray]
    ) -> None:
        self.terms, self.model, self.storativity = terms, model, storativity
        self.names = list(losses)
        self.losses = np.column_stack(list(losses.values())) if losses else np.zeros((len(terms.value), 0))
        self._basis = np.linalg.qr(self.losses)[0]
        self.target = self._beyond_losses(terms.value)
        self.scale = float(np.abs(terms.value).max()) or 1.0

    def _beyond_losses(self, values: np.ndarray) -> np.ndarray:
        return np.asarray(values - values @ self._basis @ self._basis.T)

    def aquifer(self, transmissivity: float, diffusivity: Any, onset: Any = None) -> tuple[Aquifer, Any]:
        """And the distance to the image, which is no nearer than the farthest piezometer."""
        storativity = transmissivity / diffusivity
        if self.model in IMAGES:
            image = self.terms.farthest + np.sqrt(4 * diffusivity * onset)
            return Aquifer(transmissivity, storativity, boundary=self.model), image
        return Aquifer(transmissivity, storativity, onset / storativity if self.model == "leaky" else None), None

    def shape(self, *point: Any) -> np.ndarray:
        """The drawdown at a transmissivity of 1."""
        return self._beyond_losses(self.terms.of(*self.aquifer(1.0, *point)))

    def best_factor(self, shape: np.ndarray) -> np.ndarray:
        """1/T."""
        return np.asarray(np.maximum(shape @ self.target, 0) / np.maximum(np.sum(shape**2, axis=-1), 1e-60))

    def factor(self, shape: np.ndarray, diffusivity: float) -> float:
        return 1 / (diffusivity * self.storativity) if self.storativity else float(self.best_factor(shape))

    def residuals(self, logarithms: np.ndarray) -> np.ndarray:
        point = np.exp(logarithms)
        shape = self.shape(*point)
        return np.asarray((self.target - self.factor(shape, point[0]) * shape) / self.scale)

    def start(self, diffusivities: np.ndarray) -> list[float]:
        span = self.terms.record.span
        onsets = np.geomspace(max(self.terms.shortest, span / 1e4), 2 * span, 9)
        tried = []
        for rest in [[]] if self.model == "confined" else [[onset] for onset in onsets]:
            shapes = self.shape(diffusivities[:, None], *rest)
            factors = self.best_factor(shapes)
            misfits = np.sum((self.target - factors[:, None] * shapes) ** 2, axis=1)
            best = np.argmin(misfits)
            tied = self.storativity and factors[best] and 1 / (factors[best] * self.storativity)
            tried.append((misfits[best], [tied or diffusivities[best], *rest]))
        return min(tried)[1]

    def best(self, diffusivities: np.ndarray) -> Fit:
        from scipy.optimize import least_squares

        start = np.log(self.start(diffusivities))
        low = np.log([LEAST, self.terms.shortest / 30])[: len(start)]
        high = np.log([MOST, 100 * self.terms.record.span])[: len(start)]
        found = least_squares(self.residuals, np.clip(start, low, high), bounds=(low, high), gtol=1e-12, max_nfev=60)
        point = np.exp(found.x).tolist()
        factor = self.factor(self.shape(*point), point[0])
        aquifer, image = self.aquifer(1 / max(factor, 1e-6), *point)
        coefficients = np.linalg.lstsq(self.losses, self.terms.value - self.terms.of(aquifer, image))[0].tolist()
        skin, well_loss, casing = map(dict(zip(self.names, coefficients, strict=True)).get, _LOSSES)
        if skin is not None:
            skin *= 2 * np.pi * aquifer.transmissivity
        onset = point[1] if point[1:] else None
        return Fit(self.model, aquifer, image and float(image), onset, skin, well_loss, casing, found.fun * self.scale)


def fit(terms: Superposition, model: str, storativity: float | None = None, near: Fit | None = None) -> Fit:
    """`storativity` is held, if it is given. `near` is another model's fit, around which the grid is made finer."""
    grid = DIFFUSIVITIES if not storativity else np.geomspace(1e-5, 1e-1, 5) / storativity
    if near:
        grid = np.append(grid, near.aquifer.transmissivity / near.aquifer.storativity * np.array([0.3, 0.6, 1, 2, 4]))
    flows = terms.flows[terms.flows > 0]
    losses = {"skin": terms.flows} if len(flows) else {}
    if terms.fading is not None and terms.fading.any():
        losses["casing"] = terms.fading
    if len(flows) and flows.max() > STEP * flows.min():
        stepped = _Search(terms, model, storativity, losses | {"well_loss": terms.squares}).best(grid)
        if stepped.well_loss and stepped.well_loss > 0:
            return stepped
        return replace(_Search(terms, model, storativity, losses).best(grid), well_loss=0.0)
    return _Search(terms, model, storativity, losses).best(grid)

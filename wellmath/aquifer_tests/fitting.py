"""One aquifer model fitted by least squares, with no starting guess.

The method is variable projection (separable least squares). Drawdown is linear in 1/T, in the skin, in the well loss
and in the late effect of wellbore storage, so those follow from linear algebra. That leaves the diffusivity T/S and the
model's shape parameters. They are first looked for on a grid, and the best point is then refined in their logarithms.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wellmath.aquifer_tests.models import AquiferModel
from wellmath.aquifer_tests.readings import Record
from wellmath.aquifer_tests.superposition import Superposition
from wellmath.hydraulics.aquifer import Aquifer

# In m²/s: the starting grid, and the bounds of the refinement.
DIFFUSIVITY_GRID = np.geomspace(1e-4, 1e4, 9)
MIN_DIFFUSIVITY = 1e-7
MAX_DIFFUSIVITY = 1e9
# In m²/s: the starting grid if the storativity is fixed.
TRANSMISSIVITY_GRID = np.geomspace(1e-5, 1e-1, 5)
# The grid gains these multiples of the diffusivity that another model's fit found.
NEARBY_FACTORS = np.array([0.3, 0.6, 1, 2, 4])
# The well loss is told from the skin only by flows that differ by this ratio.
MIN_FLOW_RATIO = 1.15


@dataclass(frozen=True, eq=False)
class Fit:
    """An aquifer model at its best fit to the readings.

    Attributes
    ----------
    model : str
        The model's name, a key of `AQUIFER_MODELS`.
    aquifer : Aquifer
        The fitted aquifer, in SI.
    image_distance : float or None
        The distance to the image well in m, if the model has a boundary.
    shape : tuple of float
        The model's shape parameters, such as the onset time of leakage in s.
    skin : float or None
        The skin factor. None unless the readings in the pumped well show its losses.
    well_loss : float or None
        The coefficient C of the well loss C·Q², in s²/m⁵. None unless the pumped well was read at different flows.
    wellbore_storage : float or None
        The coefficient of `Superposition.storage_decay`, if that was fitted.
    residuals : numpy.ndarray
        Each reading less its fitted value, in m.
    """

    model: str
    aquifer: Aquifer
    image_distance: float | None
    shape: tuple[float, ...]
    skin: float | None
    well_loss: float | None
    wellbore_storage: float | None
    residuals: np.ndarray

    @property
    def error(self) -> float:
        """The root mean square of the residuals, in m."""
        return float(np.sqrt(np.mean(self.residuals**2)))

    @property
    def skin_resistance(self) -> float:
        """The drawdown across the skin per unit of flow, in s/m²."""
        return (self.skin or 0.0) / (2 * np.pi * self.aquifer.transmissivity)

    def value_of(self, name: str) -> Any:
        """Return the parameter of this name in SI, whether it is the aquifer's or the well's."""
        if hasattr(self.aquifer, name):
            return getattr(self.aquifer, name)
        return getattr(self, name)

    def with_value(self, name: str, value: Any) -> "Fit":
        """Return a copy with one parameter changed. The residuals and the shape parameters are not updated."""
        if hasattr(self.aquifer, name):
            return replace(self, aquifer=replace(self.aquifer, **{name: value}))
        return replace(self, **{name: value})

    def at(self, record: Record) -> np.ndarray:
        """Return the fitted drawdowns or rises, in m, at a record's distances and times, series after series."""
        readings = Superposition(record, with_wellbore_storage=self.wellbore_storage is not None)
        losses = self.skin_resistance * readings.flows + (self.well_loss or 0.0) * readings.squared_flows
        if readings.storage_decay is not None:
            losses = losses + (self.wellbore_storage or 0.0) * readings.storage_decay
        return np.asarray(readings.drawdowns(self.aquifer, self.image_distance) + losses)


class _VariableProjection:
    """The least-squares problem of one model, reduced to the diffusivity and the shape parameters.

    `well_terms` has, by name, what each linear coefficient of the pumped well multiplies at each reading. Those terms
    are projected out of both the readings and the model's curve. `storativity` is fixed, unless it is None.
    """

    def __init__(
        self, readings: Superposition, model: AquiferModel, storativity: float | None, well_terms: dict[str, np.ndarray]
    ) -> None:
        self.readings = readings
        self.model = model
        self.storativity = storativity
        self.search_ranges = model.search_ranges(readings)
        self.term_names = list(well_terms)
        if well_terms:
            self.term_matrix = np.column_stack(list(well_terms.values()))
        else:
            self.term_matrix = np.zeros((len(readings.value), 0))
        self._term_basis = np.linalg.qr(self.term_matrix)[0]
        self.target = self._projected(readings.value)
        self.scale = readings.largest_value or 1.0

    def _projected(self, values: np.ndarray) -> np.ndarray:
        """Return the part of `values` that the well's terms cannot explain."""
        return np.asarray(values - values @ self._term_basis @ self._term_basis.T)

    def _unit_curve(self, diffusivity: Any, shape: Sequence[float]) -> np.ndarray:
        """Return the projected drawdowns at a transmissivity of 1 m²/s; a row for each diffusivity in a column."""
        aquifer = self.model.aquifer(1.0, diffusivity, shape)
        image_distance = self.model.image_distance(self.readings, diffusivity, shape)
        return self._projected(self.readings.drawdowns(aquifer, image_distance))

    def _best_multiplier(self, unit_curve: np.ndarray) -> np.ndarray:
        """Return the 1/T, not below 0, that brings each unit curve closest to the readings."""
        return np.asarray(np.maximum(unit_curve @ self.target, 0) / np.maximum(np.sum(unit_curve**2, axis=-1), 1e-60))

    def _inverse_transmissivity(self, unit_curve: np.ndarray, diffusivity: float) -> float:
        if self.storativity:
            return 1 / (diffusivity * self.storativity)
        return float(self._best_multiplier(unit_curve))

    def _scaled_residuals(self, logarithms: np.ndarray) -> np.ndarray:
        """Return the residuals over the largest reading, at the logarithms of the diffusivity and shape parameters."""
        diffusivity, *shape = np.exp(logarithms)
        unit_curve = self._unit_curve(diffusivity, shape)
        fitted = self._inverse_transmissivity(unit_curve, diffusivity) * unit_curve
        return np.asarray((self.target - fitted) / self.scale)

    def _grid_search(self, diffusivities: np.ndarray) -> list[float]:
        """Return the diffusivity and the shape parameters from which to start the refinement."""
        grids = [search_range.grid for search_range in self.search_ranges]
        candidates = []
        for shape in itertools.product(*grids):
            unit_curves = self._unit_curve(diffusivities[:, None], shape)
            multipliers = self._best_multiplier(unit_curves)
            misfits = np.sum((self.target - multipliers[:, None] * unit_curves) ** 2, axis=1)
            best = np.argmin(misfits)
            diffusivity = diffusivities[best]
            if self.storativity and multipliers[best]:
                # A fixed storativity ties the diffusivity to the transmissivity that was just found.
                diffusivity = 1 / (multipliers[best] * self.storativity)
            candidates.append((misfits[best], [diffusivity, *shape]))
        _, start = min(candidates)
        return start

    def solve(self, diffusivities: np.ndarray) -> Fit:
        """Return the best fit, starting from a grid with these diffusivities in m²/s."""
        from scipy.optimize import least_squares

        low = np.log([MIN_DIFFUSIVITY] + [search_range.low for search_range in self.search_ranges])
        high = np.log([MAX_DIFFUSIVITY] + [search_range.high for search_range in self.search_ranges])
        start = np.clip(np.log(self._grid_search(diffusivities)), low, high)
        optimum = least_squares(self._scaled_residuals, start, bounds=(low, high), gtol=1e-12, max_nfev=60)
        diffusivity, *shape = np.exp(optimum.x).tolist()
        return self._fit_at(diffusivity, tuple(shape), residuals=optimum.fun * self.scale)

    def _fit_at(self, diffusivity: float, shape: tuple[float, ...], residuals: np.ndarray) -> Fit:
        """Recover the linear parameters that go with the optimum of the nonlinear ones."""
        inverse_transmissivity = self._inverse_transmissivity(self._unit_curve(diffusivity, shape), diffusivity)
        aquifer = self.model.aquifer(1 / max(inverse_transmissivity, 1e-6), diffusivity, shape)
        image_distance = self.model.image_distance(self.readings, diffusivity, shape)
        if image_distance is not None:
            image_distance = float(image_distance)

        in_the_well = self.readings.value - self.readings.drawdowns(aquifer, image_distance)
        solution = np.linalg.lstsq(self.term_matrix, in_the_well)[0].tolist()
        coefficients = dict(zip(self.term_names, solution, strict=True))
        skin = coefficients.get("skin")
        if skin is not None:
            skin *= 2 * np.pi * aquifer.transmissivity
        return Fit(
            model=self.model.name,
            aquifer=aquifer,
            image_distance=image_distance,
            shape=shape,
            skin=skin,
            well_loss=coefficients.get("well_loss"),
            wellbore_storage=coefficients.get("wellbore_storage"),
            residuals=residuals,
        )


def _diffusivity_grid(storativity: float | None, near: Fit | None) -> np.ndarray:
    grid = TRANSMISSIVITY_GRID / storativity if storativity else DIFFUSIVITY_GRID
    if near is None:
        return grid
    return np.append(grid, near.aquifer.transmissivity / near.aquifer.storativity * NEARBY_FACTORS)


def fit_model(
    readings: Superposition, model: AquiferModel, storativity: float | None = None, near: Fit | None = None
) -> Fit:
    """Fit one aquifer model to the readings, with those losses of the pumped well that the readings can show.

    Parameters
    ----------
    readings : Superposition
        The readings to fit, all with the same weight.
    model : AquiferModel
        The model to fit.
    storativity : float, optional
        A storativity to keep fixed.
    near : Fit, optional
        Another model's fit, around whose diffusivity the starting grid is made finer.

    Returns
    -------
    Fit
        The best fit. If its well loss would be negative, it is the best fit with a well loss of 0.
    """
    grid = _diffusivity_grid(storativity, near)

    def fit_with(terms: dict[str, np.ndarray]) -> Fit:
        return _VariableProjection(readings, model, storativity, terms).solve(grid)

    well_terms = {}
    flows = readings.flows[readings.flows > 0]
    if len(flows):
        well_terms["skin"] = readings.flows
    if readings.storage_decay is not None and readings.storage_decay.any():
        well_terms["wellbore_storage"] = readings.storage_decay

    is_step_test = len(flows) > 0 and flows.max() > MIN_FLOW_RATIO * flows.min()
    if not is_step_test:
        return fit_with(well_terms)
    fit = fit_with(well_terms | {"well_loss": readings.squared_flows})
    if fit.well_loss and fit.well_loss > 0:
        return fit
    return replace(fit_with(well_terms), well_loss=0.0)

"""The aquifer models that a pumping test is fitted with.

Every model has a transmissivity T and a storativity S. At a given diffusivity T/S its drawdown is proportional to 1/T.
Whatever else shapes its drawdown curve is a *shape parameter*, which the fit searches for. Leakage and a boundary each
have one: the onset time, at which the curve leaves Theis's. A time is searched for, in place of a resistance or a
distance, because the test's own length then gives its bounds.

To add a model, subclass `AquiferModel` and list an instance in `AQUIFER_MODELS`. The key `model`, the fit, the
confidence intervals, the selection, the forecast and the memorandum's tables all read that list. A parameter that no
other model has also needs a field in the study's results, `FittedAquifer`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from wellmath.hydraulics.aquifer import Aquifer
from wellmath.study import Text

if TYPE_CHECKING:
    from wellmath.aquifer_tests.superposition import Superposition

# Leakage or a boundary is visible once it has changed the drawdown derivative by this share.
VISIBLE_CHANGE = 0.25


@dataclass(frozen=True)
class Parameter:
    """A fitted quantity, as it is reported.

    Attributes
    ----------
    name : str
        Its key in the results, and the attribute of the `Aquifer` or of the `Fit` that holds its value in SI.
    label : Text
        Its name in a report.
    unit : str
        The unit in which a report shows it.
    """

    name: str
    label: Text
    unit: str


TRANSMISSIVITY = Parameter("transmissivity", Text("Transmissivity"), "m2/d")
STORATIVITY = Parameter("storativity", Text("Storativity"), "")
LEAKAGE_RESISTANCE = Parameter("leakage_resistance", Text("Resistance of the leaky layer"), "d")
IMAGE_DISTANCE = Parameter("image_distance", Text("Distance to the image well"), "m")


@dataclass(frozen=True)
class SearchRange:
    """Where the fit looks for one shape parameter, which must be positive.

    Attributes
    ----------
    grid : numpy.ndarray
        The values that are tried as starting points.
    low, high : float
        The bounds within which the best starting point is refined.
    """

    grid: np.ndarray
    low: float
    high: float


class AquiferModel(ABC):
    """A conceptual model of the aquifer: what is fitted, within which bounds, and how the aquifer then responds.

    Attributes
    ----------
    name : str
        The value of the key `model`, in the parameter file and in the results.
    label : Text
        Its name in a report.
    synonyms : tuple of str
        Other words that a parameter file may use for it.
    parameters : tuple of Parameter
        The quantities that are reported with confidence intervals. All are positive.
    recharged : bool
        Whether water enters the aquifer, so that the drawdown levels off. A forecast relies on such a model only if the
        readings select it and the test was long enough, or if the file states it.
    restricted : bool
        Whether no-flow boundaries make the drawdown grow faster than Theis's. A forecast allows for such a model on
        weaker evidence than it takes to select it.
    holds_level : bool
        Whether a constant-head boundary holds the level, so that a farther no-flow boundary would not matter.
    """

    name: str
    label: Text
    synonyms: tuple[str, ...] = ()
    parameters: tuple[Parameter, ...] = (TRANSMISSIVITY, STORATIVITY)
    recharged = False
    restricted = False
    holds_level = False

    @abstractmethod
    def search_ranges(self, readings: Superposition) -> list[SearchRange]:
        """Return the starting grid and the bounds of each shape parameter, for these readings."""

    @abstractmethod
    def aquifer(self, transmissivity: float, diffusivity: Any, shape: Sequence[float]) -> Aquifer:
        """Return the aquifer, whose `response` is the model's drawdown per unit of flow.

        Parameters
        ----------
        transmissivity : float
            In m²/s. The response must be inversely proportional to it while the other arguments are fixed.
        diffusivity : float or numpy.ndarray
            T/S, in m²/s. The grid search passes a column of values, which the response must broadcast.
        shape : sequence of float
            The shape parameters, in the order of `search_ranges`.

        Returns
        -------
        Aquifer
            A model with a well function of its own returns a subclass that overrides `well_function`.
        """

    def image_distance(self, readings: Superposition, diffusivity: Any, shape: Sequence[float]) -> Any:
        """Return the distance to the image well in m, or None if the model has no image well."""
        return None

    @abstractmethod
    def is_visible(self, readings: Superposition, shape: Sequence[float]) -> bool:
        """Return whether what sets this model apart from Theis's shows within the time of the readings."""


def _onset_range(readings: Superposition) -> SearchRange:
    """Return the range of an onset time in s: from well before the first reading to long after the last."""
    first, last = readings.shortest_lag, readings.record.span
    grid = np.geomspace(max(first, last / 1e4), 2 * last, 9)
    return SearchRange(grid, low=first / 30, high=100 * last)


class Confined(AquiferModel):
    """An infinite confined aquifer, by Theis. It has no shape parameter, and the other models are compared with it."""

    name = "confined"
    label = Text("confined aquifer")
    synonyms = ("theis",)

    def search_ranges(self, readings: Superposition) -> list[SearchRange]:
        """Return no range: only the diffusivity is searched for."""
        return []

    def aquifer(self, transmissivity: float, diffusivity: Any, shape: Sequence[float]) -> Aquifer:
        """Return an aquifer with no leakage and no boundary."""
        return Aquifer(transmissivity, transmissivity / diffusivity)

    def is_visible(self, readings: Superposition, shape: Sequence[float]) -> bool:
        """Return True, since this is Theis's model itself."""
        return True


class Leaky(AquiferModel):
    """An aquifer under a leaky layer of resistance c, by Hantush and Jacob.

    Its shape parameter is the onset time S·c. Leakage multiplies the drawdown derivative by exp(−t/onset).
    """

    name = "leaky"
    label = Text("leaky aquifer")
    synonyms = ("hantush",)
    parameters = (TRANSMISSIVITY, STORATIVITY, LEAKAGE_RESISTANCE)
    recharged = True

    def search_ranges(self, readings: Superposition) -> list[SearchRange]:
        """Return the range of the onset time."""
        return [_onset_range(readings)]

    def aquifer(self, transmissivity: float, diffusivity: Any, shape: Sequence[float]) -> Aquifer:
        """Return the aquifer whose leakage resistance gives this onset time."""
        (onset,) = shape
        storativity = transmissivity / diffusivity
        return Aquifer(transmissivity, storativity, leakage_resistance=onset / storativity)

    def is_visible(self, readings: Superposition, shape: Sequence[float]) -> bool:
        """Return whether leakage has lowered the drawdown derivative enough by the last reading."""
        (onset,) = shape
        return bool(-np.expm1(-readings.record.span / onset) > VISIBLE_CHANGE)


class _StraightBoundary(AquiferModel):
    """A confined aquifer with one straight boundary, by the method of images.

    Its shape parameter is the onset time, at which the argument u of the image well has fallen to about 1. The image
    changes the drawdown derivative by the share exp(−onset/t). `boundary` is the kind of boundary in an `Aquifer`.
    """

    parameters = (TRANSMISSIVITY, STORATIVITY, IMAGE_DISTANCE)
    boundary: str

    def search_ranges(self, readings: Superposition) -> list[SearchRange]:
        return [_onset_range(readings)]

    def aquifer(self, transmissivity: float, diffusivity: Any, shape: Sequence[float]) -> Aquifer:
        return Aquifer(transmissivity, transmissivity / diffusivity, boundary=self.boundary)

    def image_distance(self, readings: Superposition, diffusivity: Any, shape: Sequence[float]) -> Any:
        (onset,) = shape
        # The image well is no nearer than the farthest piezometer.
        return readings.max_distance + np.sqrt(4 * diffusivity * onset)


class ConstantHeadBoundary(_StraightBoundary):
    """A confined aquifer beside a river that holds its level. The image well injects."""

    name = "river"
    label = Text("aquifer beside a river")
    boundary = "river"
    recharged = True
    holds_level = True

    def is_visible(self, readings: Superposition, shape: Sequence[float]) -> bool:
        """Return whether the image has lowered the drawdown derivative enough by the last reading."""
        (onset,) = shape
        return bool(np.exp(-onset / readings.record.span) > VISIBLE_CHANGE)


class NoFlowBoundary(_StraightBoundary):
    """A confined aquifer with an impermeable boundary. The image well pumps."""

    name = "barrier"
    label = Text("aquifer with a barrier")
    boundary = "barrier"
    restricted = True

    def is_visible(self, readings: Superposition, shape: Sequence[float]) -> bool:
        """Return whether the image raises the drawdown derivative enough between the first reading and the last."""
        (onset,) = shape
        # A boundary that acts from the first reading on only halves the apparent transmissivity.
        change_at_first = np.exp(-onset / readings.shortest_lag)
        change_at_last = np.exp(-onset / readings.record.span)
        return bool(change_at_last - change_at_first > VISIBLE_CHANGE)


CONFINED = Confined()
# By name, in the order of a report's table.
AQUIFER_MODELS: dict[str, AquiferModel] = {
    model.name: model for model in (CONFINED, Leaky(), ConstantHeadBoundary(), NoFlowBoundary())
}

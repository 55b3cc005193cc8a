"""The aquifer in a well-field file."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from wellmath import units
from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.language import tr
from wellmath.schema.model import Model, Problem, entry
from wellmath.schema.values import Choice, Coordinate, Date, Measure
from wellmath.text import Text

DEFAULT_DESIGN_LIFE = units.to_si(25.0, "yr")
DEFAULT_PEAK_DURATION = units.to_si(1.0, "d")
# These keys have a meaning only in a forecast.
_FORECAST_KEYS = ("leakage_resistance", "boundary", "design_life", "start", "peak_lasts", "saturated_thickness")


class Boundary(Model):
    """A straight river that holds its level, or a barrier that passes no water: the line through two points."""

    kind: Annotated[str, Choice({"river": Text("river"), "barrier": Text("barrier")})] = entry("Kind of boundary")
    x1: Coordinate = entry("First point, x")
    y1: Coordinate = entry("First point, y")
    x2: Coordinate = entry("Second point, x")
    y2: Coordinate = entry("Second point, y")

    def problems(self) -> Iterator[Problem]:
        if (self.x1, self.y1) == (self.x2, self.y2):
            yield (), tr("needs two different points")

    @property
    def normal(self) -> np.ndarray:
        """The unit vector at right angles to the line."""
        across = np.array([self.y1 - self.y2, self.x2 - self.x1], dtype=float)
        return across / np.linalg.norm(across)

    def offsets(self, positions: np.ndarray) -> np.ndarray:
        """Return the distance from the line to each position (a row of x and y), m. The sign tells the side."""
        return (positions - [self.x1, self.y1]) @ self.normal


class Aquifer(Model):
    """Interference from the wells' x and y, in place of η. With `radius_of_influence` alone it is steady, by Thiem
    superposition. With `storativity`, or with the pumping-test file that `test` names, the levels are forecast up to
    the `design_life`; each load of a `demand` then lasts for `peak_lasts` on top of the mean abstraction.
    """

    transmissivity: Annotated[float, Measure("m2/d", 0.001, 1e7, usual=(0.1, 1e6))] | None = entry(
        "Transmissivity", None
    )
    radius_of_influence: Annotated[float, Measure("m", 0.1, 1e6, usual=(1, 1e5))] | None = entry(
        "Radius of influence", None
    )
    storativity: Annotated[float, Measure("", 1e-9, 0.6, usual=(1e-7, 0.4))] | None = entry("Storativity", None)
    leakage_resistance: Annotated[float, Measure("d", 0.01, 1e9)] | None = entry("Resistance of the leaky layer", None)
    test: PumpingTest | None = entry("Pumping test", None)
    boundary: Boundary | None = entry("Boundary", None)
    saturated_thickness: Annotated[float, Measure("m", 0.1, 5000)] | None = entry(
        "Saturated thickness, under a water table", None
    )
    design_life: Annotated[float, Measure("yr", 0.002, 200)] | None = entry("Design life (25 years unless given)", None)
    start: Date | None = entry("Start of pumping", None)
    peak_lasts: Annotated[float, Measure("d", 0.01, 366)] | None = entry("A load lasts (1 day unless given)", None)

    def problems(self) -> Iterator[Problem]:
        if self.test is not None:
            for key in self.given("transmissivity", "storativity", "leakage_resistance"):
                yield (key,), tr("comes from the test; give one or the other")
            return
        yield from self.needs("transmissivity", because=tr("give it, or a test"))
        if self.storativity is not None:
            return
        forecast_keys = self.given(*_FORECAST_KEYS)
        if forecast_keys:
            yield from self.needs("storativity", because=tr("{key} is for a forecast in time", key=forecast_keys[0]))
        else:
            yield from self.needs("radius_of_influence", because=tr("give it, or storativity"))

    @property
    def has_forecast(self) -> bool:
        """Whether the levels can be forecast, which takes a storativity or a pumping test."""
        return self.storativity is not None or self.test is not None

    @property
    def life(self) -> float:
        """The design life, s."""
        return DEFAULT_DESIGN_LIFE if self.design_life is None else self.design_life

    @property
    def peak(self) -> float:
        """How long a demand case lasts, s. It is no longer than the design life."""
        duration = DEFAULT_PEAK_DURATION if self.peak_lasts is None else self.peak_lasts
        return min(duration, self.life)

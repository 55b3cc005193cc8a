"""The drawdown in each well per unit of flow from each, as it grows with time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from wellmath import units
from wellmath.field.aquifer import Aquifer
from wellmath.field.elements import Well
from wellmath.hydraulics import aquifer as hydraulic
from wellmath.language import phrase
from wellmath.text import Text

# Our own. A short test is the cautious guess, since it leaves more of the drawdown still to come.
TESTED_FOR, RADIUS = units.to_si(1.0, "h"), 0.15


def length_of_test(well: Well) -> float | None:
    """Of a step test, that of its shortest step."""
    steps = [row.duration for row in well.step_test if row.flow and row.duration]
    return well.tested_for or min(steps, default=None)


class Cones:
    """A well's own cone counts from the end of its test, since its specific capacity holds all before that."""

    def __init__(self, given: Aquifer, wells: Sequence[Well]) -> None:
        self.wells, self.boundary = wells, given.boundary
        self.remarks: list[Text] = []
        self._image: float | None = None
        self.aquifer = hydraulic.Aquifer(
            given.transmissivity or 0.0, given.storativity or 0.0, given.leakage_resistance
        )
        if given.test is not None:
            from wellmath.aquifer_tests.forecast import for_a_forecast

            tested = for_a_forecast(given.test, given.life)
            self.aquifer, self._image, self.remarks = tested.aquifer, tested.image_distance, list(tested.remarks)
        if self.boundary:
            self.aquifer = replace(self.aquifer, boundary=self.boundary.kind)
        elif self.aquifer.boundary and wells[1:]:
            words = phrase(
                "The test shows how far the boundary is, but not where. It is taken to be as far from every well; "
                "give `boundary`."
            )
            self.remarks.append(Text(words))
        self._pairs = np.triu_indices(len(wells))

    @cached_property
    def _distances(self) -> tuple[np.ndarray, np.ndarray]:
        """For each pair of wells: between them, and from one to the other's image."""
        places = np.array([(well.x or 0.0, well.y or 0.0) for well in self.wells], dtype=float)
        radii = np.array([well.radius or RADIUS for well in self.wells])
        one, other = self._pairs
        apart = np.maximum(np.linalg.norm(places[one] - places[other], axis=1), radii[one])
        offsets = self.boundary.offsets(places) if self.boundary else np.full(len(places), (self._image or 0.0) / 2)
        return apart, np.sqrt(apart**2 + 4 * offsets[one] * offsets[other])

    def _own(self, times: np.ndarray) -> np.ndarray:
        own = self._pairs[0] == self._pairs[1]
        apart, to_images = self._distances
        return self.aquifer.response(apart[own], times, to_images[own])

    def in_the_aquifer(self, times: Sequence[float] | np.ndarray) -> np.ndarray:
        """A row and a column for each well, and the times last. This has each well's whole cone, and no skin."""
        apart, to_images = self._distances
        found = np.empty((len(self.wells), len(self.wells), len(times)))
        found[self._pairs] = found[self._pairs[::-1]] = self.aquifer.response(
            apart[:, None], np.asarray(times), to_images[:, None]
        )
        return found

    def beyond_the_tests(self, times: Sequence[float] | np.ndarray) -> np.ndarray:
        """The same, less what each well's own law already holds."""
        found, every = self.in_the_aquifer(times), np.arange(len(self.wells))
        tested = self._own(np.array([length_of_test(well) or TESTED_FOR for well in self.wells]))
        falls = np.array([not well.fixed_level for well in self.wells])
        # Before its test's end a well draws down less, but we never take that for under half.
        least = np.array([-0.5 / well.capacity for well in self.wells])
        found[every, every] = np.maximum(found[every, every] - tested[:, None], least[:, None]) * falls[:, None]
        return found

    def of_the_neighbours(self, time: float) -> np.ndarray:
        return self.in_the_aquifer([time])[..., 0] * (1 - np.eye(len(self.wells)))

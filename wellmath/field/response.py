"""The response matrix of a well field: the drawdown in each well per unit of flow from each well.

Drawdowns add up, so the aquifer enters the network's equations as one matrix. In steady flow its entries follow
Thiem's equation. In transient flow they follow Theis's well function, or Hantush's in a leaky aquifer, and a straight
boundary adds an image of each well. A well's specific capacity already includes its own drawdown up to the end of its
test, so the diagonal holds only the growth of that drawdown since then.

Nothing here fits a pumping test. The aquifer's properties are always an argument.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wellmath import units
from wellmath.batch import real, stacked
from wellmath.field.aquifer import DEFAULT_PEAK_DURATION, Aquifer, Boundary
from wellmath.field.elements import Well
from wellmath.hydraulics import aquifer as hydraulic
from wellmath.hydraulics.network.field import thiem_coupling
from wellmath.text import Text

# A short test is the conservative assumption, since it leaves more of the drawdown still to come.
DEFAULT_TEST_DURATION = units.to_si(1.0, "h")
DEFAULT_WELL_RADIUS = 0.15


@dataclass(frozen=True)
class AquiferProperties:
    """The aquifer that a field is calculated with, as the file states it or as fitted to a pumping test.

    Attributes
    ----------
    aquifer : wellmath.hydraulics.aquifer.Aquifer
        The transmissivity, the storativity, the leakage and the kind of boundary.
    image_distance : float or None
        The distance from the tested well to its image, m, if the test shows a boundary.
    remarks : tuple of Text
        What a report should say about these properties. With a test, the first remark names the model used.
    """

    aquifer: hydraulic.Aquifer
    image_distance: float | None = None
    remarks: tuple[Text, ...] = ()


def stated_properties(aquifer: Aquifer) -> AquiferProperties:
    """Return the properties of an aquifer that names no pumping test. A steady aquifer gets a storativity of zero."""
    boundary_kind = aquifer.boundary.kind if aquifer.boundary else None
    transmissivity = aquifer.transmissivity or 0.0
    storativity = aquifer.storativity or 0.0
    return AquiferProperties(hydraulic.Aquifer(transmissivity, storativity, aquifer.leakage_resistance, boundary_kind))


def length_of_test(well: Well) -> float | None:
    """Return the duration of the well's test in s, or None if it is unknown. A step test counts its shortest step."""
    step_durations = [step.duration for step in well.step_test if step.flow and step.duration]
    return well.tested_for or min(step_durations, default=None)


class TransientResponse:
    """The response matrix of a group of wells as a function of the pumping time.

    Parameters
    ----------
    properties : AquiferProperties
        The aquifer.
    boundary : Boundary or None
        The position of the boundary. Without it, a boundary that the pumping test shows is taken to be equally far
        from every well.
    wells : sequence of Well
        The wells, in the order of the matrix's rows and columns.
    """

    def __init__(self, properties: AquiferProperties, boundary: Boundary | None, wells: Sequence[Well]) -> None:
        self._aquifer = properties.aquifer
        self._wells = wells
        positions = np.array([(well.x or 0.0, well.y or 0.0) for well in wells], dtype=float)
        radii = np.array([well.radius or DEFAULT_WELL_RADIUS for well in wells])
        if boundary:
            to_boundary = boundary.offsets(positions)
        else:
            to_boundary = np.full(len(wells), (properties.image_distance or 0.0) / 2)

        # The matrix is symmetric, so each pair of wells is calculated once.
        rows, columns = np.triu_indices(len(wells))
        self._rows = rows
        self._columns = columns
        self._distances = np.maximum(np.linalg.norm(positions[rows] - positions[columns], axis=1), radii[rows])
        self._image_distances = np.sqrt(self._distances**2 + 4 * to_boundary[rows] * to_boundary[columns])

    def _total(self, times: Sequence[float] | np.ndarray) -> np.ndarray:
        """Return [well, pumped well, time], with each well's whole drawdown in the aquifer on the diagonal."""
        by_pair = self._aquifer.response(self._distances[:, None], np.asarray(times), self._image_distances[:, None])
        matrices = np.empty((len(self._wells), len(self._wells), len(times)))
        matrices[self._rows, self._columns] = by_pair
        matrices[self._columns, self._rows] = by_pair
        return matrices

    def _at_end_of_tests(self) -> np.ndarray:
        """Return each well's own drawdown per unit of flow at the end of its test."""
        durations = np.array([length_of_test(well) or DEFAULT_TEST_DURATION for well in self._wells])
        diagonal = self._rows == self._columns
        return self._aquifer.response(self._distances[diagonal], durations, self._image_distances[diagonal])

    def matrices(self, times: Sequence[float] | np.ndarray) -> np.ndarray:
        """Return the response matrix after each of these pumping times (s), as [well, pumped well, time] in s/m²."""
        matrices = self._total(times)
        diagonal = np.arange(len(self._wells))
        growth = matrices[diagonal, diagonal] - self._at_end_of_tests()[:, None]
        # Before the end of its test a well draws down less than it did in the test, but by half at most.
        min_growth = np.array([-0.5 / well.capacity for well in self._wells])
        level_falls = np.array([not well.fixed_level for well in self._wells])
        matrices[diagonal, diagonal] = np.maximum(growth, min_growth[:, None]) * level_falls[:, None]
        return matrices

    def interference(self, time: float) -> np.ndarray:
        """Return the response matrix after this pumping time (s) with a zero diagonal, in s/m²."""
        return self._total([time])[..., 0] * (1 - np.eye(len(self._wells)))


def _thiem_matrix(wells: Sequence[Well], transmissivity: float, radius_of_influence: float) -> np.ndarray:
    coordinates = []
    for well in wells:
        coordinates.append(0.0 if well.x is None else well.x)
        coordinates.append(0.0 if well.y is None else well.y)
    positions = stacked(coordinates).reshape(len(wells), 2, -1)
    return thiem_coupling(positions, transmissivity, radius_of_influence)


def response_matrix(
    aquifer: Aquifer, properties: AquiferProperties, wells: Sequence[Well], pumping_time: float | None
) -> np.ndarray:
    """Return the drawdown in each well per unit of flow from each well, beyond what the specific capacities give.

    Parameters
    ----------
    aquifer : Aquifer
        The aquifer's block of the file, which gives the boundary and the radius of influence.
    properties : AquiferProperties
        The aquifer's properties.
    wells : sequence of Well
        The wells.
    pumping_time : float or None
        How long the present flows have lasted, s. None stands for the start of operation. Each well then has the
        drawdown of its own test, and the interference is Thiem's if there is a radius of influence, or else that of
        one day's pumping.

    Returns
    -------
    numpy.ndarray
        [well, pumped well] in s/m². Thiem's matrix has a third axis, for the scenarios of a batch.
    """
    if pumping_time is None and aquifer.radius_of_influence is not None:
        return _thiem_matrix(wells, properties.aquifer.transmissivity, aquifer.radius_of_influence)
    transient = TransientResponse(properties, aquifer.boundary, wells)
    if pumping_time is None:
        return transient.interference(DEFAULT_PEAK_DURATION)
    return transient.matrices([pumping_time])[..., 0]


def _smallest_eigenvalue(wells: Sequence[Well], matrix: np.ndarray) -> float:
    """Return the smallest eigenvalue of the matrix with each well's 1/q added to its diagonal, for each scenario."""
    own_drawdown = stacked([1 / well.capacity for well in wells]).T[..., None] * np.eye(len(wells))
    by_scenario = np.moveaxis(np.atleast_3d(np.asarray(matrix)), 2, 0)
    return real(np.linalg.eigvalsh(own_drawdown + by_scenario)[:, 0])


def interference_is_plausible(aquifer: Aquifer, properties: AquiferProperties, wells: Sequence[Well]) -> bool:
    """Return whether the transmissivity is consistent with the wells' specific capacities.

    If it is too low, wells would draw their neighbours down more than themselves, and the matrix of the total
    drawdowns is not positive definite. That is tested at the start of operation and at the end of the design life.
    """
    pumping_times: list[float | None] = [None]
    if aquifer.has_forecast:
        if len(wells) == 1:
            return True
        pumping_times.append(aquifer.life)
    for pumping_time in pumping_times:
        matrix = response_matrix(aquifer, properties, wells, pumping_time)
        if not _smallest_eigenvalue(wells, matrix) > 0:
            return False
    return True

"""The least-energy pumps and speeds for given equipment. The methods are in the package `dispatch`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from wellmath.optimisation.pump_sets import PumpSets

if TYPE_CHECKING:
    from wellmath.field.inputs import WellField


def least_energy(
    equipment: "WellField | PumpSets", demands: Sequence[float], among: np.ndarray | None = None
) -> list[np.ndarray | None]:
    """Find, for each demand, the pumps and speeds that meet it with the least energy per cubic metre.

    Only settings within the operating limits count. Up to 16 available pumps of fixed speed, every set is solved, and
    the answer is the optimum. With more pumps, or with variable-speed drives, a local search guided by Lagrangian
    relaxation gives an answer that has been solved, but may not be the best.

    Parameters
    ----------
    equipment : WellField or PumpSets
        A well field, or any network of pumps with its operating limits.
    demands : sequence of float
        The flows to deliver, m³/s.
    among : numpy.ndarray, optional
        The only sets to try, with a row for each pump and a column for each set, true where the pump runs.

    Returns
    -------
    list of numpy.ndarray or None
        For each demand a setting, with an item for each pump: 0 (or false) if the pump is off, and otherwise its speed
        as a multiple of the speed given. None stands where no setting was found that meets the demand.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> field = wellmath.load(shipped.design("well-field")).inputs
    >>> night, too_much = least_energy(field, [100 / 3600, 1000 / 3600])
    >>> [name for name, runs in zip(field.pumps, night) if runs]
    ['W3', 'W5']
    >>> too_much is None
    True
    """
    if not isinstance(equipment, PumpSets):
        # Imported here, because a study with a network of its own does not need the model of a field.
        from wellmath.optimisation.field_sets import pump_sets

        equipment = pump_sets(equipment)
    if among is not None:
        return equipment.best_among(among, demands)
    return equipment.least_energy(demands)

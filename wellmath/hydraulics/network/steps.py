"""Newton's step, and whether the Jacobian behind it is that of a stable state (positive definite)."""

import numpy as np

from wellmath.hydraulics.network.balance import Balance, State
from wellmath.hydraulics.network.nodal import NodalSystem
from wellmath.hydraulics.network.tree import matrix

# A pipe at rest and a pump at the top of its curve have no slope to divide by. In s/m².
MIN_LINK_SLOPE = 1e-5
MIN_PUMP_SLOPE = 1e-2


class SparseStep:
    """Newton's step for wells that affect one another only through the pipes.

    In the linearised field every element is a conductance, the inverse of its slope. A well's pumps are in parallel,
    and in series with its drawdown and line, so each well reduces to one conductance at its node. That leaves a system
    in the nodes' heads that is as sparse as the pipes, and the changes of flow follow from its solution.
    """

    def __init__(self, balance: Balance) -> None:
        tree = balance.tree
        starts = np.concatenate([np.arange(1, balance.nodes), tree.chord_start])
        self.system = NodalSystem(balance.nodes, starts, np.concatenate([tree.parent[1:], tree.chord_end]))

    def __call__(self, balance: Balance, state: State, free: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The step in the unknowns, and whether each scenario is stable. Only the `free` pumps change their flows."""
        tree = balance.tree
        pump_residual, chord_residual = state.residual[: balance.pumps], state.residual[balance.pumps :]
        pump_slope = state.pump_slope
        may_rise = bool(pump_slope.min() < MIN_PUMP_SLOPE)
        if may_rise:
            pump_slope = np.where(np.abs(pump_slope) < MIN_PUMP_SLOPE, MIN_PUMP_SLOPE, pump_slope)
        pump_conductance = free / pump_slope
        in_parallel = balance.to_wells(pump_conductance)
        series_factor = 1 / (1 + in_parallel * state.well_slope)
        well_conductance = in_parallel * series_factor
        # The flow that each well would lose if the head at its node stayed as it is.
        well_excess = balance.to_wells(pump_conductance * pump_residual) * series_factor

        link_conductance = 1 / np.maximum(state.link_slope, MIN_LINK_SLOPE)
        chord_conductance = link_conductance[balance.nodes :]
        to_datum = balance.wells_into_nodes @ well_conductance
        to_datum[0] += link_conductance[0]
        inflow = balance.wells_into_nodes @ well_excess + tree.chord_inflow @ (chord_conductance * chord_residual)
        head_fall, negative = self.system.solve(link_conductance[1:], to_datum, inflow, count_negative=may_rise)

        fall_at_wells = head_fall[balance.node_of_well]
        fall_at_pumps = fall_at_wells - state.well_slope * (well_conductance * fall_at_wells - well_excess)
        step = np.empty_like(state.flow)
        np.multiply(pump_conductance, balance.to_pumps(fall_at_pumps) - pump_residual, out=step[: balance.pumps])
        fall_along_chords = head_fall[tree.chord_end] - head_fall[tree.chord_start]
        step[balance.pumps :] = chord_conductance * (fall_along_chords - chord_residual)
        if may_rise:
            # Haynsworth's inertia formula: each stage of the reduction can cancel a rising pump's negative slope.
            negative = (pump_conductance < 0).sum(axis=0) - (series_factor < 0).sum(axis=0) - negative
        return step, negative == 0


class DenseStep:
    """Newton's step from the full Jacobian, for wells coupled through the aquifer, where every flow affects all."""

    def __init__(self, balance: Balance) -> None:
        # The incidence matrices: the flow in each link, and in each well, for a unit of each unknown.
        first_scenario = balance.columns([0])
        with_unit_flows = first_scenario.link_flows(np.eye(balance.unknowns))
        with_no_flows = first_scenario.link_flows(np.zeros((balance.unknowns, 1)))
        self.links = (with_unit_flows - with_no_flows).round()
        shape = (balance.wells, balance.unknowns)
        self.wells = matrix(balance.well_of_pump, range(balance.pumps), shape) @ np.eye(balance.unknowns)

    def __call__(self, balance: Balance, state: State, free: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The step in the unknowns, and whether each scenario is stable. Only the `free` pumps change their flows."""
        pumps, diagonal = np.arange(balance.pumps), np.arange(balance.unknowns)
        link_slope = np.maximum(state.link_slope, MIN_LINK_SLOPE)
        aquifer = self.wells.T @ np.moveaxis(np.asarray(balance.coupling), 2, 0) @ self.wells
        jacobian = aquifer + (self.links.T * link_slope.T[:, None]) @ self.links
        jacobian += (self.wells.T * state.well_slope.T[:, None]) @ self.wells
        jacobian[:, pumps, pumps] += state.pump_slope.T + MIN_PUMP_SLOPE
        # A pump that is not free gets a row and a column of the identity matrix, and so a step of zero.
        moving = np.ones(state.flow.T.shape, dtype=bool)
        moving[:, pumps] = free.T
        jacobian *= moving[:, :, None] & moving[:, None, :]
        jacobian[:, diagonal, diagonal] += ~moving
        step = np.linalg.solve(jacobian, -(state.residual.T * moving)[..., None])[..., 0].T
        stable = np.ones(len(jacobian), dtype=bool)
        doubtful = ((state.pump_slope < 0) & free).any(axis=0)
        stable[doubtful] = np.linalg.eigvalsh(jacobian[doubtful])[:, 0] > 0
        return np.ascontiguousarray(step), stable

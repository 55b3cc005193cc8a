"""Newton's step, and whether the Jacobian behind it is that of a stable state (positive definite)."""

import numpy as np

from wellmath.hydraulics.network.balance import Balance, State
from wellmath.hydraulics.network.nodal import NodalSystem
from wellmath.hydraulics.network.tree import matrix

# A pipe at rest and a pump at the top of its curve have no slope to divide by. In s/m².
MIN_LINK_SLOPE = 1e-5
MIN_PUMP_SLOPE = 1e-2


class SparseStep:
    """Each well reduces to one conductance at its node, which leaves a system as sparse as the pipes."""

    def __init__(self, balance: Balance) -> None:
        tree = balance.tree
        starts = np.concatenate([np.arange(1, balance.nodes), tree.chord_start])
        self.system = NodalSystem(balance.nodes, starts, np.concatenate([tree.parent[1:], tree.chord_end]))

    def __call__(self, balance: Balance, state: State, free: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        tree = balance.tree
        pump_residual, chord_residual = state.residual[: balance.pumps], state.residual[balance.pumps :]
        pump_slope, rising = state.pump_slope, bool(state.pump_slope.min() < MIN_PUMP_SLOPE)
        if rising:
            pump_slope = np.where(np.abs(pump_slope) < MIN_PUMP_SLOPE, MIN_PUMP_SLOPE, pump_slope)
        pumps = free / pump_slope
        together = balance.to_wells(pumps)
        series = 1 / (1 + together * state.well_slope)
        wells, excess = together * series, balance.to_wells(pumps * pump_residual) * series

        links = 1 / np.maximum(state.link_slope, MIN_LINK_SLOPE)
        chords = links[balance.nodes :]
        to_datum = balance.wells_into_nodes @ wells
        to_datum[0] += links[0]
        inflow = balance.wells_into_nodes @ excess + tree.chord_inflow @ (chords * chord_residual)
        fall, negative = self.system.solve(links[1:], to_datum, inflow, rising)

        fall_at_wells = fall[balance.node_of_well]
        relief = fall_at_wells - state.well_slope * (wells * fall_at_wells - excess)
        step = np.empty_like(state.flow)
        np.multiply(pumps, balance.to_pumps(relief) - pump_residual, out=step[: balance.pumps])
        step[balance.pumps :] = chords * (fall[tree.chord_end] - fall[tree.chord_start] - chord_residual)
        if rising:
            # Haynsworth's inertia formula: each stage of the reduction can cancel a rising pump's negative slope.
            negative = (pumps < 0).sum(axis=0) - (series < 0).sum(axis=0) - negative
        return step, negative == 0


class DenseStep:
    """For wells coupled through the aquifer, where every flow acts on every other."""

    def __init__(self, balance: Balance) -> None:
        one = balance.columns([0])
        self.links = one.link_flows(np.eye(one.unknowns)) - one.link_flows(np.zeros((one.unknowns, 1)))
        self.links = self.links.round()
        shape = (balance.wells, balance.unknowns)
        self.wells = matrix(balance.well_of_pump, range(balance.pumps), shape) @ np.eye(balance.unknowns)

    def __call__(self, balance: Balance, state: State, free: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        pumps, diagonal = np.arange(balance.pumps), np.arange(balance.unknowns)
        link_slope = np.maximum(state.link_slope, MIN_LINK_SLOPE)
        aquifer = self.wells.T @ np.moveaxis(np.asarray(balance.coupling), 2, 0) @ self.wells
        jacobian = aquifer + (self.links.T * link_slope.T[:, None]) @ self.links
        jacobian += (self.wells.T * state.well_slope.T[:, None]) @ self.wells
        jacobian[:, pumps, pumps] += state.pump_slope.T + MIN_PUMP_SLOPE
        moving = np.ones(state.flow.T.shape, dtype=bool)
        moving[:, pumps] = free.T
        jacobian *= moving[:, :, None] & moving[:, None, :]
        jacobian[:, diagonal, diagonal] += ~moving
        step = np.linalg.solve(jacobian, -(state.residual.T * moving)[..., None])[..., 0].T
        stable = np.ones(len(jacobian), dtype=bool)
        doubtful = ((state.pump_slope < 0) & free).any(axis=0)
        stable[doubtful] = np.linalg.eigvalsh(jacobian[doubtful])[:, 0] > 0
        return np.ascontiguousarray(step), stable

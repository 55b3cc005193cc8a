"""The curves of all of a field's pumps (rows), evaluated together in many scenarios (columns)."""

from collections.abc import Sequence
from copy import copy
from typing import Any, Self

import numpy as np

from wellmath.batch import columns, stacked
from wellmath.equations import basics
from wellmath.equations.replacing import require_unchanged
from wellmath.hydraulics.pumps import (
    PARABOLA_SLOPE,
    PIECE_SLOPE,
    PIECE_SYMBOLS,
    AnyCurve,
    PumpCurve,
    TabulatedCurve,
    free_flow,
)


class _Parabolas:
    """The pumps whose curves are parabolas. Its methods are those of `CurveTable`."""

    def __init__(self, curves: Sequence[PumpCurve]) -> None:
        self.values = {name: stacked([getattr(curve, name) for curve in curves]) for name in "abc"}
        self.scenarios = max(value.shape[1] for value in self.values.values())

    def columns(self, chosen: Any) -> Self:
        part = copy(self)
        part.values = {name: columns(value, chosen) for name, value in self.values.items()}
        return part

    def evaluate(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return basics.PUMP_CURVE(Q=flow, **self.values), PARABOLA_SLOPE(Q=flow, **self.values)

    def free_flows(self, lift: np.ndarray, resistance: np.ndarray) -> np.ndarray:
        return free_flow(**self.values, lift=lift, linear_resistance=resistance)


class _Tables:
    """The pumps whose curves are tabulated. `pieces` is indexed by symbol, piece, pump and scenario."""

    def __init__(self, curves: Sequence[TabulatedCurve]) -> None:
        piece_count = max(curve.pieces.shape[1] for curve in curves)
        self.scenarios = max(curve.pieces.shape[2] for curve in curves)
        self.pieces = np.empty((len(PIECE_SYMBOLS), piece_count, len(curves), self.scenarios))
        for row, curve in enumerate(curves):
            # Shorter tables repeat their last point, and their run-out with it.
            self.pieces[:, :, row] = curve.pieces[:, np.minimum(np.arange(piece_count), len(curve.flows))]

    def columns(self, chosen: Any) -> Self:
        part = copy(self)
        part.pieces = np.ascontiguousarray(columns(self.pieces, chosen))
        return part

    def evaluate(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        places = np.arange(self.pieces[0, 0].size).reshape(self.pieces.shape[2:])
        piece = (flow >= self.pieces[0, 1:]).sum(axis=0, dtype=np.uint8)
        index = piece * np.intp(places.size) + places  # into a flattened table, which is the fastest way to pick
        values = {name: table.take(index) for name, table in zip(PIECE_SYMBOLS, self.pieces, strict=True)}
        return basics.PUMP_PIECE(Q=flow, **values), PIECE_SLOPE(Q=flow, **values)

    def free_flows(self, lift: np.ndarray, resistance: np.ndarray) -> np.ndarray:
        """The end of the last piece that can reach the system's line; a piece has its greatest head at an end."""
        flow = np.zeros_like(lift)
        start = 0.0
        start_head, _ = self.evaluate(np.zeros_like(lift))
        for end, end_head in zip(self.pieces[0, 1:], self.pieces[1, 1:], strict=True):
            flow = np.where(np.maximum(start_head, end_head) > lift + resistance * start, end, flow)
            start, start_head = end, end_head
        # Beyond its last point a curve is a straight line.
        surplus = start_head - lift - resistance * start
        last_slope = self.pieces[2, -1]
        return np.where(surplus > 0, start + surplus / (resistance - last_slope), flow)


class CurveTable:
    """The curves of a field's pumps, with a row for each pump and a column for each scenario.

    `shutoff_head` is each pump's head at zero flow; `steepest_rise` and `first_flow` are those of its curve.
    """

    def __init__(self, curves: Sequence[AnyCurve]) -> None:
        self.steepest_rise = stacked([curve.steepest_rise for curve in curves])
        self.first_flow = stacked([curve.first_flow for curve in curves])
        parabolas = {row: curve for row, curve in enumerate(curves) if isinstance(curve, PumpCurve)}
        tables = {row: curve for row, curve in enumerate(curves) if isinstance(curve, TabulatedCurve)}
        self.tabulated = bool(tables)
        self._groups: list[tuple[list[int], _Parabolas | _Tables]] = []
        if parabolas:
            self._groups.append((list(parabolas), _Parabolas(list(parabolas.values()))))
        if tables:
            self._groups.append((list(tables), _Tables(list(tables.values()))))
        self.scenarios = max(group.scenarios for _, group in self._groups)
        self._speeds: np.ndarray | None = None
        self.shutoff_head = self.evaluate(np.zeros((len(curves), self.scenarios)))[0]

    def at_speeds(self, speeds: np.ndarray) -> Self:
        """Each curve at these multiples of its speed, by the affinity laws."""
        require_unchanged(basics.SIMILAR_FLOW)
        require_unchanged(basics.SIMILAR_HEAD)
        part = copy(self)
        part._speeds = speeds
        part.scenarios = max(self.scenarios, speeds.shape[1])
        part.shutoff_head = self.shutoff_head * speeds**2
        part.first_flow = self.first_flow * speeds
        return part

    def columns(self, chosen: Any) -> Self:
        """The same curves in some of their scenarios."""
        if self.scenarios == 1:
            return self
        part = copy(self)
        if self._speeds is not None:
            part._speeds = columns(self._speeds, chosen)
        part._groups = [(rows, group.columns(chosen)) for rows, group in self._groups]
        part.shutoff_head = self.shutoff_head[:, chosen]
        part.first_flow = columns(self.first_flow, chosen)
        return part

    def evaluate(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each pump's head, in m, and d(head)/d(flow), in s/m², at these flows."""
        if self._speeds is None:
            return self._at_own_speed(flow)
        head, slope = self._at_own_speed(flow / self._speeds)
        return head * self._speeds**2, slope * self._speeds

    def _at_own_speed(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if len(self._groups) == 1:
            return self._groups[0][1].evaluate(flow)
        head, slope = np.empty_like(flow), np.empty_like(flow)
        for rows, group in self._groups:
            head[rows], slope[rows] = group.evaluate(flow[rows])
        return head, slope

    def area_over_chord(self, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """What the trapezoid rule misses of the area under each curve between two flows, by Gauss's quadrature."""
        nodes, weights = np.polynomial.legendre.leggauss(24)
        shares = [0.0, 1.0, *(nodes + 1) / 2]
        heads = [self.evaluate(start + share * (end - start))[0] for share in shares]
        return np.tensordot([-1.0, -1.0, *weights], heads, 1) * (end - start) / 2

    def free_flows(self, lift: np.ndarray, resistance: np.ndarray) -> np.ndarray:
        """An upper bound on each pump's flow against a lift and a linear resistance alone."""
        speeds = 1.0 if self._speeds is None else self._speeds
        lift, resistance = lift / speeds**2, resistance / speeds
        flow = np.empty_like(lift)
        for rows, group in self._groups:
            flow[rows] = group.free_flows(lift[rows], resistance[rows])
        return flow * speeds

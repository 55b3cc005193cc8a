"""Heads in a network of linear conductances, each node also joined to the datum: the core of a Newton step."""

import heapq
from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np

from wellmath.hydraulics.network.tree import matrix

# Beyond this many nodes, those that do not touch are removed together.
MAX_IN_TURN = 150

# One node's removal: the node, its (neighbour, edge) pairs, and each new edge with the two old ones that make it.
Removal = tuple[int, list[tuple[int, int]], list[tuple[int, int, int]]]


class _Round:
    """The removal of nodes that do not touch, as operations on whole tables."""

    def __init__(self, removals: list[Removal]) -> None:
        self.nodes = np.array([node for node, _, _ in removals])
        stars = [(at, other, edge) for at, (_, star, _) in enumerate(removals) for other, edge in star]
        self.owner, self.other, self.edge = np.array(stars, dtype=int).reshape(-1, 3).T
        place = {edge: at for at, (_, _, edge) in enumerate(stars)}
        meshes = [(edge, place[first], place[second]) for _, _, mesh in removals for edge, first, second in mesh]
        made, self.first, self.second = np.array(meshes, dtype=int).reshape(-1, 3).T
        self.by_node = matrix(self.owner, range(len(stars)), (len(removals), len(stars)))
        (self.neighbours, to_neighbour), (self.made, to_made) = (
            np.unique(targets, return_inverse=True) for targets in (self.other, made)
        )
        self.by_neighbour = matrix(to_neighbour, range(len(stars)), (len(self.neighbours), len(stars)))
        self.by_made = matrix(to_made, range(len(made)), (len(self.made), len(made)))


class NodalSystem:
    """Solves (to_datum + Laplacian) · head = inflow, and counts the matrix's negative eigenvalues."""

    def __init__(self, nodes: int, starts: np.ndarray, ends: np.ndarray) -> None:
        self.nodes, self.starts, self.ends = nodes, starts, ends

    def solve(
        self, conductance: np.ndarray, to_datum: np.ndarray, inflow: np.ndarray, count_negative: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """Overwrites its arguments."""
        scenarios = inflow.shape[1]
        few = self.nodes > 24 and scenarios * (self.nodes + 500) < (3 if self.nodes > MAX_IN_TURN else 12) * self.nodes
        # Many loops fill the matrix in, which only compiled code keeps up with.
        if few or len(self.starts) - self.nodes > 400 + 10 * scenarios:
            return self._one_by_one(conductance, to_datum, inflow, count_negative)
        if self.nodes > MAX_IN_TURN:
            return self._in_rounds(conductance, to_datum, inflow)
        return self._all_at_once(conductance, to_datum, inflow, count_negative)

    def _one_by_one(
        self, conductance: np.ndarray, to_datum: np.ndarray, inflow: np.ndarray, count_negative: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        from scipy import sparse
        from scipy.sparse.linalg import splu

        every = np.arange(self.nodes)
        rows = np.concatenate([self.starts, self.ends, self.starts, self.ends, every])
        columns = np.concatenate([self.starts, self.ends, self.ends, self.starts, every])
        negative = np.zeros(inflow.shape[1], dtype=int)
        for scenario, edges in enumerate(conductance.T):
            entries = np.concatenate([edges, edges, -edges, -edges, to_datum[:, scenario]])
            # Pivots stay on the diagonal, where their signs are those of the eigenvalues.
            factors = splu(
                sparse.csc_array((entries, (rows, columns))),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0.0,
                relax=1,
                panel_size=1,
                options={"SymmetricMode": True},
            )
            inflow[:, scenario] = factors.solve(inflow[:, scenario])
            if count_negative:
                negative[scenario] = (factors.U.diagonal() < 0).sum()
        return inflow, negative

    def _all_at_once(
        self, conductance: np.ndarray, to_datum: np.ndarray, inflow: np.ndarray, count_negative: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """Remove the nodes one by one by the star-mesh transform, in every scenario together."""
        edge_of_link, removals = self._plan
        negative = np.zeros(inflow.shape[1], dtype=int)
        if alone := inflow.shape[1] == 1:  # numbers are much quicker than arrays of one
            conductance, to_datum, inflow = conductance[:, 0], to_datum[:, 0], inflow[:, 0]
        edges: dict[int, np.ndarray] = {}
        for edge, value in zip(edge_of_link, conductance, strict=True):
            edges[edge] = edges[edge] + value if edge in edges else value
        grounds, heads, shares = list(to_datum), list(inflow), {}
        for node, star, mesh in removals:
            pivot = sum((edges[edge] for _, edge in star), grounds[node])
            if count_negative:
                negative += pivot < 0
            for other, edge in star:
                shares[edge] = edges[edge] / pivot
                grounds[other] += shares[edge] * grounds[node]
                heads[other] += shares[edge] * heads[node]
            for edge, first, second in mesh:
                added = shares[first] * edges[second]
                edges[edge] = edges[edge] + added if edge in edges else added
            heads[node] /= pivot
        for node, star, _ in reversed(removals):
            for other, edge in star:
                heads[node] += shares[edge] * heads[other]
        return np.array(heads)[:, None] if alone else inflow, negative

    def _in_rounds(
        self, conductance: np.ndarray, grounds: np.ndarray, heads: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        gather, rounds = self._rounds
        edges, pivots, shares = gather @ conductance, np.empty_like(heads), []
        for one in rounds:
            star, ground, head = edges.take(one.edge, 0), grounds.take(one.nodes, 0), heads.take(one.nodes, 0)
            pivots[one.nodes] = pivot = ground + one.by_node @ star
            shares.append(share := star / pivot.take(one.owner, 0))
            grounds[one.neighbours] += one.by_neighbour @ (share * ground.take(one.owner, 0))
            heads[one.neighbours] += one.by_neighbour @ (share * head.take(one.owner, 0))
            made = share.take(one.first, 0)
            made *= star.take(one.second, 0)
            edges[one.made] += one.by_made @ made
        heads /= pivots
        for one, share in zip(rounds[::-1], shares[::-1], strict=True):
            heads[one.nodes] += one.by_node @ (share * heads.take(one.other, 0))
        return heads, (pivots < 0).sum(axis=0)

    @cached_property
    def _rounds(self) -> tuple[Any, list[_Round]]:
        (edge_of_link, removals), level, rounds = self._plan, [0] * self.nodes, defaultdict(list)
        for node, star, mesh in removals:
            rounds[level[node]].append((node, star, mesh))
            for other, _ in star:
                level[other] = max(level[other], level[node] + 1)
        shape = sum(len(star) for _, star, _ in removals), len(edge_of_link)
        return matrix(edge_of_link, range(shape[1]), shape), [_Round(rounds[at]) for at in sorted(rounds)]

    @cached_property
    def _plan(self) -> tuple[list[int], list[Removal]]:
        """The node with the fewest neighbours goes first, which keeps the new edges few. In a large network a chain
        loses every other node first, which keeps the rounds few."""
        neighbours: list[dict[int, int]] = [{} for _ in range(self.nodes)]
        numbers: dict[frozenset[int], int] = {}

        def edge(first: int, second: int) -> int:
            number = numbers.setdefault(frozenset((first, second)), len(numbers))
            neighbours[first][second] = neighbours[second][first] = number
            return number

        edge_of_link = [edge(*pair) for pair in zip(self.starts.tolist(), self.ends.tolist(), strict=True)]
        level, large = [0] * self.nodes, self.nodes > MAX_IN_TURN

        def turn(node: int) -> tuple[int, int, int]:
            if large:
                return max(len(neighbours[node]), 2), level[node], node
            return len(neighbours[node]), 0, node

        waiting = sorted(map(turn, range(self.nodes)))
        removals: dict[int, Removal] = {}
        while waiting:
            node = (first := heapq.heappop(waiting))[2]
            if node in removals or first != turn(node):
                continue
            star = list(neighbours[node].items())
            mesh = [(edge(a, b), to_a, to_b) for i, (a, to_a) in enumerate(star) for b, to_b in star[:i]]
            for other, _ in star:
                del neighbours[other][node]
                level[other] = max(level[other], level[node] + 1)
                heapq.heappush(waiting, turn(other))
            removals[node] = (node, star, mesh)
        return edge_of_link, list(removals.values())

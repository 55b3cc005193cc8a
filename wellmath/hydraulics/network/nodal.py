"""Heads in a network of linear conductances, each node also joined to the datum: the core of a Newton step.

The system is solved by Gaussian elimination in minimum-degree order. Eliminating a node is the star-mesh transform:
its edges, the star, give way to an edge between each pair of its neighbours, the mesh. The order is planned once,
and then carried out in numpy for all the scenarios together. A few scenarios of a large network go to SuperLU
instead. By Sylvester's law of inertia, the negative pivots count the negative eigenvalues.
"""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wellmath.hydraulics.network.tree import matrix

# Beyond this many nodes, those that do not touch are removed together.
MAX_IN_TURN = 150


@dataclass(slots=True)
class _Removal:
    """The elimination of one node.

    `star` has its (neighbour, edge) pairs. `mesh` has each edge that it adds to, with the two edges of the star that
    make the addition.
    """

    node: int
    star: list[tuple[int, int]]
    mesh: list[tuple[int, int, int]]


class _Round:
    """The removal of nodes that do not touch, as operations on whole tables.

    The edges of all their stars are listed together. For each, `owner` is its removed node's place among `nodes`,
    `other` is its other node, and `edge` is its number. `first` and `second` are the places in that list of the pairs
    that make the meshes. The matrices `by_…` add up values by removed node, by neighbour and by edge made.
    """

    def __init__(self, removals: list[_Removal]) -> None:
        self.nodes = np.array([removal.node for removal in removals])
        stars: list[tuple[int, int, int]] = []
        meshes = []
        place = {}
        for owner, removal in enumerate(removals):
            for other, edge in removal.star:
                place[edge] = len(stars)
                stars.append((owner, other, edge))
            for edge, first, second in removal.mesh:
                meshes.append((edge, place[first], place[second]))
        self.owner, self.other, self.edge = np.array(stars, dtype=int).reshape(-1, 3).T
        made, self.first, self.second = np.array(meshes, dtype=int).reshape(-1, 3).T
        self.neighbours, to_neighbour = np.unique(self.other, return_inverse=True)
        self.made, to_made = np.unique(made, return_inverse=True)
        self.by_node = matrix(self.owner, range(len(stars)), (len(removals), len(stars)))
        self.by_neighbour = matrix(to_neighbour, range(len(stars)), (len(self.neighbours), len(stars)))
        self.by_made = matrix(to_made, range(len(made)), (len(self.made), len(made)))


class NodalSystem:
    """Solves (to_datum + Laplacian) · head = inflow, and counts the matrix's negative eigenvalues.

    The network has so many `nodes`, and link i joins the nodes `starts[i]` and `ends[i]`.
    """

    def __init__(self, nodes: int, starts: np.ndarray, ends: np.ndarray) -> None:
        self.nodes, self.starts, self.ends = nodes, starts, ends

    def solve(
        self, conductance: np.ndarray, to_datum: np.ndarray, inflow: np.ndarray, count_negative: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """The head at each node and, if `count_negative`, the number of negative eigenvalues, in each scenario.

        `conductance` has a row for each link; `to_datum` and `inflow` have one for each node. All may be overwritten.
        """
        scenarios = inflow.shape[1]
        # SuperLU's time grows with the scenarios, while elimination in numpy costs about this much a node for them all.
        cost_per_node = 3 if self.nodes > MAX_IN_TURN else 12
        few_scenarios = self.nodes > 24 and scenarios * (self.nodes + 500) < cost_per_node * self.nodes
        # Many loops fill the matrix in, which only compiled code keeps up with.
        many_loops = len(self.starts) - self.nodes > 400 + 10 * scenarios
        if few_scenarios or many_loops:
            return self._by_superlu(conductance, to_datum, inflow, count_negative)
        if self.nodes > MAX_IN_TURN:
            return self._in_rounds(conductance, to_datum, inflow)
        return self._node_by_node(conductance, to_datum, inflow, count_negative)

    def _by_superlu(
        self, conductance: np.ndarray, to_datum: np.ndarray, inflow: np.ndarray, count_negative: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """Factorise each scenario's matrix in turn."""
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

    def _node_by_node(
        self, conductance: np.ndarray, to_datum: np.ndarray, inflow: np.ndarray, count_negative: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """Remove the nodes one by one by the star-mesh transform, in every scenario together."""
        edge_of_link, removals = self._plan
        negative = np.zeros(inflow.shape[1], dtype=int)
        one_scenario = inflow.shape[1] == 1
        if one_scenario:  # numbers are much quicker than arrays of one
            conductance, to_datum, inflow = conductance[:, 0], to_datum[:, 0], inflow[:, 0]
        edges: dict[int, np.ndarray] = {}
        for edge, value in zip(edge_of_link, conductance, strict=True):
            edges[edge] = edges[edge] + value if edge in edges else value
        # In a batch these are views of the rows, so `inflow` turns into the heads in place.
        grounds, heads = list(to_datum), list(inflow)
        shares = {}
        for removal in removals:
            node, star = removal.node, removal.star
            pivot = sum((edges[edge] for _, edge in star), grounds[node])
            if count_negative:
                negative += pivot < 0
            for other, edge in star:
                shares[edge] = edges[edge] / pivot
                grounds[other] += shares[edge] * grounds[node]
                heads[other] += shares[edge] * heads[node]
            for edge, first, second in removal.mesh:
                added = shares[first] * edges[second]
                edges[edge] = edges[edge] + added if edge in edges else added
            heads[node] /= pivot
        for removal in reversed(removals):  # back substitution
            for other, edge in removal.star:
                heads[removal.node] += shares[edge] * heads[other]
        return np.array(heads)[:, None] if one_scenario else inflow, negative

    def _in_rounds(
        self, conductance: np.ndarray, grounds: np.ndarray, heads: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Remove many nodes at a time by the star-mesh transform. `heads` holds the inflows at first."""
        links_into_edges, rounds = self._rounds
        edges = links_into_edges @ conductance
        pivots = np.empty_like(heads)
        shares = []
        for removed in rounds:
            star = edges.take(removed.edge, 0)
            ground = grounds.take(removed.nodes, 0)
            head = heads.take(removed.nodes, 0)
            pivot = ground + removed.by_node @ star
            pivots[removed.nodes] = pivot
            share = star / pivot.take(removed.owner, 0)
            shares.append(share)
            grounds[removed.neighbours] += removed.by_neighbour @ (share * ground.take(removed.owner, 0))
            heads[removed.neighbours] += removed.by_neighbour @ (share * head.take(removed.owner, 0))
            made = share.take(removed.first, 0)
            made *= star.take(removed.second, 0)
            edges[removed.made] += removed.by_made @ made
        heads /= pivots
        for removed, share in zip(rounds[::-1], shares[::-1], strict=True):  # back substitution
            heads[removed.nodes] += removed.by_node @ (share * heads.take(removed.other, 0))
        return heads, (pivots < 0).sum(axis=0)

    @cached_property
    def _rounds(self) -> tuple[Any, list[_Round]]:
        """The matrix that adds parallel links into edges, and the removals grouped into their earliest rounds."""
        edge_of_link, removals = self._plan
        level = [0] * self.nodes
        by_level = defaultdict(list)
        for removal in removals:
            by_level[level[removal.node]].append(removal)
            for other, _ in removal.star:
                level[other] = max(level[other], level[removal.node] + 1)
        edge_count = sum(len(removal.star) for removal in removals)
        links_into_edges = matrix(edge_of_link, range(len(edge_of_link)), (edge_count, len(edge_of_link)))
        return links_into_edges, [_Round(by_level[number]) for number in sorted(by_level)]

    @cached_property
    def _plan(self) -> tuple[list[int], list[_Removal]]:
        """The edge that each link belongs to, and the removals in minimum-degree order.

        The node with the fewest neighbours goes first, which keeps the new edges few. In a large network a chain loses
        every other node first, which keeps the rounds few.
        """
        neighbours: list[dict[int, int]] = [{} for _ in range(self.nodes)]
        numbers: dict[frozenset[int], int] = {}

        def edge(first: int, second: int) -> int:
            number = numbers.setdefault(frozenset((first, second)), len(numbers))
            neighbours[first][second] = neighbours[second][first] = number
            return number

        edge_of_link = [edge(*pair) for pair in zip(self.starts.tolist(), self.ends.tolist(), strict=True)]
        level = [0] * self.nodes

        def priority(node: int) -> tuple[int, int, int]:
            if self.nodes > MAX_IN_TURN:
                return max(len(neighbours[node]), 2), level[node], node
            return len(neighbours[node]), 0, node

        waiting = sorted(map(priority, range(self.nodes)))
        removals: dict[int, _Removal] = {}
        while waiting:
            entry = heapq.heappop(waiting)
            node = entry[2]
            if node in removals or entry != priority(node):  # the entry is out of date
                continue
            star = list(neighbours[node].items())
            mesh = []
            for index, (first, to_first) in enumerate(star):
                for second, to_second in star[:index]:
                    mesh.append((edge(first, second), to_first, to_second))
            for other, _ in star:
                del neighbours[other][node]
                level[other] = max(level[other], level[node] + 1)
                heapq.heappush(waiting, priority(other))
            removals[node] = _Removal(node, star, mesh)
        return edge_of_link, list(removals.values())

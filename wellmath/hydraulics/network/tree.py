"""A spanning tree of the pipes, on which continuity and heads are sums.

A breadth-first search from the outlet picks the branches of the tree. Every other link is a chord, and closes one
loop. Once the flows of the wells and the chords are given, a branch carries all that enters its subtree, and a
node's head is the sum of the losses on its path to the outlet.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from typing import Any

import numpy as np

# Up to this many entries a dense product is faster than a sparse one.
MAX_DENSE_ENTRIES = 600
# Up to this many nodes a product with the matrix of subtrees is faster than cumulative sums.
MAX_DENSE_NODES = 64


def matrix(rows: Any, columns: Any, shape: tuple[int, int], values: Any = 1.0) -> Any:
    """A matrix to multiply by, dense if it is small and otherwise sparse. Entries at the same place are added."""
    rows, columns = np.asarray(rows, dtype=int), np.asarray(columns, dtype=int)
    if shape[0] * shape[1] <= MAX_DENSE_ENTRIES:
        dense = np.zeros(shape)
        np.add.at(dense, (rows, columns), values)
        return dense
    from scipy import sparse

    return sparse.csr_array((np.broadcast_to(values, len(rows)), (rows, columns)), shape=shape)


def reach(root: str, ends: Sequence[tuple[str, str]]) -> dict[str, tuple[str, int]]:
    """The nodes connected to the root, each with the next node towards the root and the index of the link to it.

    The search is breadth first. `ends` has the two nodes of each link. The root itself comes first, with the link −1.
    """
    neighbours = defaultdict(list)
    for index, (start, end) in enumerate(ends):
        neighbours[start].append((end, index))
        neighbours[end].append((start, index))
    reached, waiting = {root: (root, -1)}, deque([root])
    while waiting:
        node = waiting.popleft()
        for other, index in neighbours[node]:
            if other not in reached:
                reached[other] = (node, index)
                waiting.append(other)
    return reached


def _depth_first(root: str, reached: dict[str, tuple[str, int]]) -> list[str]:
    """The nodes that `reach` found, in depth-first order."""
    children = defaultdict(list)
    for node, (parent, _) in reached.items():
        if node != root:
            children[parent].append(node)
    nodes = []
    waiting = [root]
    while waiting:
        node = waiting.pop()
        nodes.append(node)
        waiting += children[node]
    return nodes


class Tree:
    """The spanning tree of a network, rooted at its outlet.

    Nodes are numbered depth first from the outlet, so that every subtree is a run of consecutive numbers. Branch i
    leads from node i towards the outlet; branch 0 is the outlet's own resistance. The links left over are chords, one
    to each loop. The solver's tables of links list the branches and then the chords.

    Attributes
    ----------
    nodes, number : list, dict
        The nodes' names in order, and each node's number by its name.
    parent, last : ndarray
        For each node, the next node towards the outlet, and the last node of its subtree.
    branches, chords : list
        The index among the field's links of each branch from 1 on, and of each chord.
    chord_start, chord_end : ndarray
        The nodes of each chord.
    chord_inflow : matrix
        Turns the chords' flows into the flows that they bring to the nodes.
    row, direction : ndarray
        For each of the field's links, its row in the solver's tables, and 1 if it points the same way or else −1.
    """

    def __init__(self, outlet: str, ends: Sequence[tuple[str, str]]) -> None:
        reached = reach(outlet, ends)
        self.nodes = _depth_first(outlet, reached)
        self.number = {node: index for index, node in enumerate(self.nodes)}
        count = len(self.nodes)
        self.parent = np.array([self.number[reached[node][0]] for node in self.nodes])

        self.branches = [reached[node][1] for node in self.nodes[1:]]
        self.chords = sorted(set(range(len(ends))) - set(self.branches))
        self.chord_start = np.array([self.number[ends[index][0]] for index in self.chords], dtype=int)
        self.chord_end = np.array([self.number[ends[index][1]] for index in self.chords], dtype=int)
        loops = np.arange(len(self.chords))
        self.chord_inflow = matrix(
            [*self.chord_end, *self.chord_start],
            [*loops, *loops],
            (count, len(loops)),
            np.repeat([1.0, -1.0], len(loops)),
        )

        self.row = np.argsort(np.array(self.branches + self.chords, dtype=int)) + 1
        self.direction = np.ones((len(ends), 1))
        for node, index in zip(self.nodes[1:], self.branches, strict=True):
            if ends[index][0] != node:
                self.direction[index] = -1.0

        self.last = np.arange(count)
        for index in range(count - 1, 0, -1):
            self.last[self.parent[index]] = max(self.last[self.parent[index]], self.last[index])
        self._subtrees = None
        if count <= MAX_DENSE_NODES:
            order = np.arange(count)
            in_subtree = (order[:, None] <= order) & (order <= self.last[:, None])
            self._subtrees = in_subtree.astype(float)
        else:
            # A running sum over the nodes must drop a branch's loss where it leaves that branch's subtree.
            inner = np.flatnonzero(self.last + 1 < count)
            self._leaving = matrix(self.last[inner] + 1, inner, (count, count))

    def branch_flows(self, inflow: np.ndarray) -> np.ndarray:
        """The flow in each branch, by continuity, from the flow that enters each node."""
        if self._subtrees is not None:
            return self._subtrees @ inflow
        passed = np.cumsum(inflow, axis=0)
        flows = passed[self.last]
        flows[1:] -= passed[:-1]
        return flows

    def heads(self, branch_losses: np.ndarray) -> np.ndarray:
        """The head at each node above the outlet's head at zero flow: the sum of the losses on the way out."""
        if self._subtrees is not None:
            return self._subtrees.T @ branch_losses
        return np.cumsum(branch_losses - self._leaving @ branch_losses, axis=0)

"""Where to draw the nodes of a network that has no coordinates.

The distances in the drawing should follow the distances along the network. Pivot MDS (multidimensional scaling, after
Brandes and Pich) gives first positions in a time proportional to the number of nodes. Unless the network is large,
stress majorisation then refines them.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

PIVOTS = 30
MAX_REFINED = 1200


def arrange(count: int, edges: Sequence[tuple[int, int]], lengths: Sequence[float]) -> np.ndarray:
    """Return x and y for each of `count` nodes, in a drawing that is wider than it is tall.

    `edges` are pairs of node numbers, and `lengths` their wanted lengths in the drawing.
    """
    if count < 3:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[:count]
    # Parallel edges count once.
    edge_lengths = {tuple(sorted(edge)): length for edge, length in zip(edges, lengths, strict=True)}
    ends = np.array(list(edge_lengths), dtype=np.int32).T
    graph = sparse.csr_array((list(edge_lengths.values()), ends), shape=(count, count))
    positions = _pivot_mds(graph, count)
    if count <= MAX_REFINED:
        # Nodes that start at the same point would never move apart.
        jitter = np.random.default_rng(0).normal(0, 0.05, positions.shape)
        positions = _stress_majorisation(positions + jitter, shortest_path(graph, directed=False))
    return _along_principal_axes(positions).round(4)


def _pivot_mds(graph: sparse.csr_array, count: int) -> np.ndarray:
    pivots = np.linspace(0, count - 1, min(count, PIVOTS)).astype(np.int32)
    squared = shortest_path(graph, directed=False, indices=pivots).T ** 2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1, keepdims=True) + squared.mean()
    vectors, singular_values, _ = np.linalg.svd(centred, full_matrices=False)
    # The sign of a singular vector is arbitrary, so the first node decides it.
    signs = np.where(vectors[0, :2] < 0, -1, 1)
    return vectors[:, :2] * np.sqrt(singular_values[:2]) * signs


def _stress_majorisation(positions: np.ndarray, wanted_distances: np.ndarray) -> np.ndarray:
    weights = np.divide(1, wanted_distances**2, out=np.zeros_like(wanted_distances), where=wanted_distances > 0)
    laplacian = np.diag(weights.sum(axis=1)) - weights
    inverse = np.linalg.pinv(laplacian, hermitian=True, rtol=1e-10)
    for _ in range(min(300, 80_000 // len(positions))):
        distances = cdist(positions, positions)
        pull = weights * wanted_distances / np.maximum(distances, 1e-9)
        positions = inverse @ (pull.sum(axis=1, keepdims=True) * positions - pull @ positions)
    return positions


def _along_principal_axes(positions: np.ndarray) -> np.ndarray:
    """Centre the drawing, turn its long axis to x, and mirror it so that the first node has no negative coordinate."""
    centred = positions - positions.mean(axis=0)
    _, _, principal_axes = np.linalg.svd(centred, full_matrices=False)
    turned = centred @ principal_axes.T
    return turned * np.where(turned[0] < 0, -1, 1)

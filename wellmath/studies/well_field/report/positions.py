"""Where to draw the nodes of a network that has no coordinates."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

PIVOTS = 30
MAX_REFINED = 1200


def arrange(count: int, edges: Sequence[tuple[int, int]], lengths: Sequence[float]) -> np.ndarray:
    """Positions whose distances follow the distances along the edges, wider than they are tall."""
    if count < 3:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[:count]
    shortest = {tuple(sorted(edge)): length for edge, length in zip(edges, lengths, strict=True)}
    graph = sparse.csr_array(
        (list(shortest.values()), np.array(list(shortest), dtype=np.int32).T), shape=(count, count)
    )
    # Pivot MDS (Brandes and Pich) costs time in proportion to the nodes.
    pivots = np.linspace(0, count - 1, min(count, PIVOTS)).astype(np.int32)
    squared = shortest_path(graph, directed=False, indices=pivots).T ** 2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1, keepdims=True) + squared.mean()
    vectors, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    places = vectors[:, :2] * np.sqrt(sizes[:2]) * np.where(vectors[0, :2] < 0, -1, 1)
    if count <= MAX_REFINED:
        jitter = np.random.default_rng(0).normal(0, 0.05, places.shape)
        places = _majorised(places + jitter, shortest_path(graph, directed=False))
    places = places - places.mean(axis=0)
    places = places @ np.linalg.svd(places, full_matrices=False)[2].T
    return (places * np.where(places[0] < 0, -1, 1)).round(4)


def _majorised(places: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Stress majorisation."""
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True, rtol=1e-10)
    for _ in range(min(300, 80_000 // len(places))):
        apart = cdist(places, places)
        pull = weights * wanted / np.maximum(apart, 1e-9)
        places = inverse @ (pull.sum(axis=1, keepdims=True) * places - pull @ places)
    return places

"""Bipartite graphs: those in which no edge lies within a breadth-first layer (König, 1936)."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.jit import kernel


def bipartition(graph: Graph) -> Array | None:
    """Whether each vertex is on the left, as the first of each component is."""
    bipartite, level, _ = layers(*graph, False)
    return (level & 1).astype(np.bool_) if bipartite else None


@kernel
def layers(indptr: Array, indices: Array, whole: bool) -> tuple[bool, Array, Array]:
    """Whether the graph is bipartite, each vertex's layer from 1, and the vertices as they were reached.

    Unless `whole`, the search stops at the first edge within a layer.
    """
    n = len(indptr) - 1
    level, queue = np.zeros(n, np.int64), np.zeros(n, np.int64)
    bipartite, head, tail = True, 0, 0
    for root in range(n):
        if level[root] == 0:
            level[root], queue[tail] = 1, root
            tail += 1
        while head < tail and (bipartite or (whole and tail < n)):
            v = queue[head]
            head += 1
            for u in indices[indptr[v] : indptr[v + 1]]:
                if level[u] == 0:
                    level[u], queue[tail] = level[v] + 1, u
                    tail += 1
                elif level[u] == level[v]:
                    bipartite = False
    return bipartite, level, queue

"""The cliques that the models are made of."""

from __future__ import annotations

import networkx as nx
import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.jit import kernel
from ..core.run import Run
from ..core.view import View

_SLICE = 10**8  # work between looks at the clock


def maximal_cliques(view: View, most: float, run: Run) -> list[list[int]] | None:
    """All of them, or None if their sizes add up to over `most`, or time runs out."""
    if view.m > most:
        return None
    G, cliques = nx.empty_graph(view.n), []
    G.add_edges_from(zip(*(ends.tolist() for ends in view.graph.edges()), strict=True))
    for clique in nx.find_cliques(G):
        cliques.append(clique)
        if (most := most - len(clique)) < 0 or run.expired():
            return None
    return cliques


def edge_cover(graph: Graph, run: Run) -> list[list[int]]:
    """Maximal cliques that hold every edge, unless time runs out (Kellerman, 1973)."""
    covered, cliques, v = np.zeros(len(graph.indices), np.bool_), [], 0
    while v < graph.n and not run.expired():
        listed, v = _cover_from(*graph, covered, v)
        members, start = listed.tolist(), 0
        for end in np.flatnonzero(listed < 0).tolist():
            cliques.append(members[start:end])
            start = end + 1
    return cliques


@kernel
def _cover_from(indptr: Array, indices: Array, covered: Array, root: int) -> tuple[Array, int]:
    """Cliques, each ended by −1, and the next root. A clique grows by the vertex that covers most new edges."""
    n = len(indptr) - 1
    listed, used, work = np.empty(len(indices) + 2 * n + 2, np.int32), 0, 0
    seen, gain = np.zeros(n, np.int64), np.zeros(n, np.int64)  # members that see it; by uncovered edges
    while root < n and work < _SLICE and used + n < len(listed):
        if covered[indptr[root] : indptr[root + 1]].all():
            root += 1
            continue
        start, v = used, root
        while v >= 0:
            listed[used] = v
            used += 1
            last, v = v, -1
            for e in range(indptr[last], indptr[last + 1]):
                u = indices[e]
                seen[u] += 1
                gain[u] += not covered[e]
                if seen[u] == used - start and (v < 0 or gain[u] > gain[v]):
                    v = u
        for u in listed[start:used]:
            seen[u] = -1
        for u in listed[start:used]:
            for e in range(indptr[u], indptr[u + 1]):
                covered[e] |= seen[indices[e]] < 0
        for u in listed[start:used]:
            work += 3 * (indptr[u + 1] - indptr[u])
            for x in indices[indptr[u] : indptr[u + 1]]:
                seen[x] = gain[x] = 0
        listed[used] = -1
        used += 1
    return listed[:used], root

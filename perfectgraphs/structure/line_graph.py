"""Line graphs of bipartite multigraphs, in linear time.

The edges at one end are a clique, here called a line. Each vertex lies on a left and a right line, and
the lines cover the graph (Krausz, 1943; Harary and Holzmann, "Line graphs of bipartite graphs", 1974).
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.jit import kernel


def root_graph(graph: Graph) -> Array | None:
    """int64[n, 2]: each vertex as an edge from a left end 0..p-1 to a right end 0..q-1.

    Two vertices are adjacent just when they share an end. Edges are parallel only where they must be.
    """
    ends = np.full((graph.n, 2), -1, np.int64)
    return ends if _find_lines(*graph, ends) else None


@kernel
def _find_lines(indptr: Array, indices: Array, ends: Array) -> bool:
    """Search breadth first. Two adjacent vertices that are not twins span a line: all that both see."""
    n = len(ends)
    size, lines = np.zeros((n, 2), np.int64), np.zeros(2, np.int64)
    seen_by, queue = np.zeros(n, np.int64), np.zeros(n, np.int64)
    head = tail = 0
    for root in range(n):
        if ends[root, 0] < 0 and ends[root, 1] < 0:
            queue[tail] = root
            tail += 1
        while head < tail:
            v = queue[head]
            head += 1
            around = indices[indptr[v] : indptr[v + 1]]
            seen_by[v] = v + 1
            for u in around:
                seen_by[u] = v + 1
            for u in around:
                if 0 <= ends[v, 0] == ends[u, 0] or 0 <= ends[v, 1] == ends[u, 1]:
                    continue
                side = 1 if ends[v, 0] >= 0 else 0
                beyond = indices[indptr[u] : indptr[u + 1]]
                # Once v has a line its twins are on it. If it has only twins, they are its line.
                if ends[v, 1 - side] < 0 and u != around[-1] and len(beyond) == len(around):
                    shared = 0
                    for w in beyond:
                        shared += seen_by[w] == v + 1
                    if shared == len(around):
                        continue
                for i in range(len(beyond) + 1):
                    w = beyond[i] if i < len(beyond) else u
                    if seen_by[w] == v + 1:
                        if ends[w, side] >= 0:
                            return False
                        if ends[w, 1 - side] < 0 and w != v:
                            queue[tail] = w
                            tail += 1
                        ends[w, side] = lines[side]
                        size[lines[side], side] += 1
                lines[side] += 1
            for side in range(2):
                line, seen = ends[v, side], 1
                if line < 0:  # an end of its own
                    ends[v, side] = lines[side]
                    lines[side] += 1
                    continue
                for u in around:
                    seen += ends[u, side] == line
                if seen != size[line, side]:  # v must see the whole line
                    return False
    return True

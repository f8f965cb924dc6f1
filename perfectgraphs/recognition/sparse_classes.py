"""Classes of perfect graphs that adjacency lists reveal in linear time."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel


@kernel
def is_chordal(indptr: Array, indices: Array) -> bool:
    """Whether maximum cardinality search gives a perfect elimination order (Tarjan and Yannakakis)."""
    n = len(indptr) - 1
    weight = np.zeros(n, np.int64)
    visited = np.zeros(n, np.int64)  # the step, from 1
    parent = np.zeros(n, np.int64)  # the neighbour that was visited last before this vertex
    # One stack for each weight. A vertex is pushed whenever its weight grows; entry 0 ends a stack.
    top = np.zeros(n + 1, np.int64)
    below = np.zeros(len(indices) // 2 + 1, np.int64)
    entry = np.zeros(len(indices) // 2 + 1, np.int64)
    heaviest, entries, untouched = 0, 0, 0
    for step in range(1, n + 1):
        v = -1
        while v < 0 or visited[v] > 0:
            if heaviest == 0:
                v = untouched
                untouched += 1
            elif top[heaviest] == 0:
                heaviest -= 1
            else:
                v = entry[top[heaviest]]
                top[heaviest] = below[top[heaviest]]
        visited[v] = step
        heaviest += 1
        for i in range(indptr[v], indptr[v + 1]):
            u = indices[i]
            if visited[u] == 0:
                weight[u] += 1
                parent[u] = v
                entries += 1
                entry[entries], below[entries] = u, top[weight[u]]
                top[weight[u]] = entries

    # Each vertex v must be adjacent to the parent of every later neighbour, or be that parent.
    seen_by = np.zeros(n, np.int64)
    for v in range(n):
        seen_by[v] = v + 1
        for i in range(indptr[v], indptr[v + 1]):
            seen_by[indices[i]] = v + 1
        for i in range(indptr[v], indptr[v + 1]):
            if visited[indices[i]] > visited[v] and seen_by[parent[indices[i]]] != v + 1:
                return False
    return True


@kernel
def is_line_of_bipartite(indptr: Array, indices: Array) -> bool:
    """Whether the vertices fit in distinct cells of a board, adjacent just when they share a row or column.

    Parallel edges of a bipartite multigraph are twins here, and the split into modules merges them.
    """
    n = len(indptr) - 1
    line = np.zeros(2 * n, np.int64)  # the row of v at 2v, its column at 2v + 1; 0 for none yet
    size = np.zeros(2 * n + 1, np.int64)
    seen_by = np.zeros(n, np.int64)
    queue = np.zeros(n, np.int64)
    lines, head, tail = 0, 0, 0
    for root in range(n):
        if line[2 * root] == 0 and line[2 * root + 1] == 0:
            queue[tail] = root
            tail += 1
        while head < tail:
            v = queue[head]
            head += 1
            for i in range(indptr[v], indptr[v + 1]):
                seen_by[indices[i]] = v + 1
            for i in range(indptr[v], indptr[v + 1]):
                u = indices[i]
                if 0 < line[2 * v] == line[2 * u] or 0 < line[2 * v + 1] == line[2 * u + 1]:
                    continue
                # The line through v and u holds their common neighbours too.
                axis = 1 if line[2 * v] > 0 else 0
                if line[2 * v + axis] > 0:
                    return False
                lines += 1
                line[2 * v + axis], size[lines] = lines, 1
                for j in range(indptr[u], indptr[u + 1]):
                    w = u if indices[j] == v else indices[j]
                    if seen_by[w] == v + 1:
                        if line[2 * w + axis] > 0:
                            return False
                        if line[2 * w + 1 - axis] == 0:
                            queue[tail] = w
                            tail += 1
                        line[2 * w + axis] = lines
                        size[lines] += 1
            if max(size[line[2 * v]] - 1, 0) + max(size[line[2 * v + 1]] - 1, 0) != indptr[v + 1] - indptr[v]:
                return False
    return True

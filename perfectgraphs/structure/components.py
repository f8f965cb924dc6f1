"""Connected components, by breadth-first search of a graph or of its unbuilt complement."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel
from ..core.view import View


def components(view: View) -> list[Array]:
    """The vertices of each component, ascending, in time linear in the side that is built."""
    graph, flipped = view.built()
    return groups(_complement_components(*graph) if flipped else _components(*graph))


def groups(part: Array) -> list[Array]:
    """For each part number 0..k-1, its vertices in ascending order."""
    order = np.argsort(part, kind="stable")
    ends = np.cumsum(np.bincount(part)).tolist()
    return [order[start:end] for start, end in zip([0, *ends], ends, strict=False)]


@kernel
def _components(indptr: Array, indices: Array) -> Array:
    n = len(indptr) - 1
    part = np.full(n, -1, np.int64)
    queue = np.empty(n, np.int64)
    head = tail = count = 0
    for root in range(n):
        if part[root] >= 0:
            continue
        part[root] = count
        queue[tail] = root
        tail += 1
        while head < tail < n:
            v = queue[head]
            head += 1
            for u in indices[indptr[v] : indptr[v + 1]]:
                if part[u] < 0:
                    part[u] = count
                    queue[tail] = u
                    tail += 1
        count += 1
    return part


@kernel
def _complement_components(indptr: Array, indices: Array) -> Array:
    n = len(indptr) - 1
    part = np.full(n, -1, np.int64)
    seen_by = np.full(n, -1, np.int64)
    queue = np.empty(n, np.int64)  # reached vertices come first, the rest after `tail`
    for v in range(n):
        queue[v] = v
    tail, count = 0, -1
    for head in range(n):
        if head == tail:
            tail += 1
            count += 1
        v = queue[head]
        part[v] = count
        if tail < n:
            for u in indices[indptr[v] : indptr[v + 1]]:
                seen_by[u] = v
            for i in range(tail, n):
                if seen_by[queue[i]] != v:
                    queue[i], queue[tail] = queue[tail], queue[i]
                    tail += 1
    return part

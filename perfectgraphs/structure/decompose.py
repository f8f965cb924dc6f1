"""Splitting a graph into components, components of the complement, and modules."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.jit import kernel


def components(graph: Graph, complement: bool = False) -> list[Array]:
    """Vertex sets of the components of the graph, or of its complement, in time O(n + m)."""
    return groups(_complement_components(*graph) if complement else _components(*graph))


def modules(graph: Graph, pivot: int) -> Array:
    """Number the vertices by the maximal modules that avoid `pivot`, which is a part by itself.

    A module is a set that every outside vertex sees wholly or not at all. The numbers are 0..k-1, so
    k = n means that there is none. A refinement that needs too many passes gives up and reports none.
    """
    return _modules(*graph, pivot)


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


@kernel
def _modules(indptr: Array, indices: Array, pivot: int) -> Array:
    """Partition refinement: each vertex splits every part but its own into neighbours and the rest."""
    n = len(indptr) - 1
    part = np.zeros(n, np.int64)
    size = np.zeros(n + 1, np.int64)
    hits = np.zeros(n + 1, np.int64)
    target = np.zeros(n + 1, np.int64)
    touched = np.empty(n + 1, np.int64)
    size_when_used = np.zeros(n, np.int64)  # a vertex can split more only once its own part has shrunk
    if n < 2:
        return part
    part[pivot], size[0], size[1], count = 1, n - 1, 1, 2
    for sweep in range(64):
        before = count
        for step in range(n):
            v = (pivot + step) % n if sweep % 2 == 0 else (pivot + n - step) % n
            if size_when_used[v] == size[part[v]]:
                continue
            size_when_used[v] = size[part[v]]
            neighbours = indices[indptr[v] : indptr[v + 1]]
            found = 0
            for u in neighbours:
                if hits[part[u]] == 0:
                    touched[found] = part[u]
                    found += 1
                hits[part[u]] += 1
            for p in touched[:found]:
                target[p] = p
                if p != part[v] and hits[p] < size[p]:
                    target[p] = count
                    size[count] = hits[p]
                    size[p] -= hits[p]
                    count += 1
                hits[p] = 0
            for u in neighbours:
                part[u] = target[part[u]]
            if count == n:
                return part
        if count == before:
            return part
    for v in range(n):
        part[v] = v
    return part

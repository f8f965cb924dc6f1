"""Orders of the vertices, each found in linear time.

Tarjan and Yannakakis, "Simple linear-time algorithms to test chordality of graphs, ..." (1984).
Matula and Beck, "Smallest-last ordering and clustering and graph coloring algorithms" (1983).
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.jit import kernel


def cardinality_order(graph: Graph) -> Array:
    """Maximum cardinality search: each vertex in turn has the most neighbours among those before it."""
    return _cardinality_order(*graph)


def perfect_elimination_order(graph: Graph) -> Array | None:
    """An order in which the later neighbours of each vertex are a clique. Just chordal graphs have one."""
    order = cardinality_order(graph)[::-1].copy()
    return order if _has_no_fill(*graph, order) else None


def complement_elimination_order(graph: Graph) -> Array | None:
    """A perfect elimination order of the complement, which is not built."""
    order = _least_seen_order(*graph)
    return order[::-1].copy() if _complement_has_no_fill(*renumbered(graph, order)) else None


def renumbered(graph: Graph, order: Array) -> Graph:
    """The graph whose vertex i is order[i]."""
    return Graph(*_renumbered(*graph, order))


def degeneracy_order(graph: Graph) -> Array:
    """Smallest last: each vertex has the least degree in the graph on itself and those before it."""
    return _degeneracy_order(*graph)


@kernel
def _cardinality_order(indptr: Array, indices: Array) -> Array:
    """One stack for each count of visited neighbours. A vertex is pushed whenever its count grows."""
    n = len(indptr) - 1
    order, seen, top = np.empty(n, np.int64), np.zeros(n, np.int64), np.full(n + 1, -1, np.int64)
    entry, below = np.empty(n + len(indices) // 2, np.int32), np.empty(n + len(indices) // 2, np.int64)
    for v in range(n):
        entry[v], below[v] = n - 1 - v, v - 1
    top[0], used, level, count = n - 1, n, 0, 0
    while count < n:
        if top[level] < 0:
            level -= 1
            continue
        v, top[level] = entry[top[level]], below[top[level]]
        if seen[v] != level:
            continue
        order[count], seen[v] = v, -1
        count += 1
        for u in indices[indptr[v] : indptr[v + 1]]:
            if seen[u] >= 0:
                seen[u] += 1
                entry[used], below[used], top[seen[u]] = u, top[seen[u]], used
                used += 1
                level = max(level, seen[u])
    return order


@kernel
def _has_no_fill(indptr: Array, indices: Array, order: Array) -> bool:
    """Each vertex v must see the first later neighbour of every earlier neighbour, or be it."""
    follower, seen_by = np.full(len(order), -1, np.int64), np.full(len(order), -1, np.int64)
    for v in order:
        seen_by[v] = v
        for u in indices[indptr[v] : indptr[v + 1]]:
            if seen_by[u] >= 0:  # u is earlier
                seen_by[u] = v
                if follower[u] < 0:
                    follower[u] = v
        for u in indices[indptr[v] : indptr[v + 1]]:
            if seen_by[u] >= 0 and seen_by[follower[u]] != v:
                return False
    return True


@kernel
def _renumbered(indptr: Array, indices: Array, order: Array) -> tuple[Array, Array]:
    starts, heads = np.zeros(len(order) + 1, np.int64), np.empty(len(indices), np.int32)
    filled = np.empty(len(order), np.int64)
    for i, v in enumerate(order):
        filled[v], starts[i + 1] = starts[i], starts[i] + indptr[v + 1] - indptr[v]
    for i, v in enumerate(order):
        for u in indices[indptr[v] : indptr[v + 1]]:
            heads[filled[u]] = i
            filled[u] += 1
    return starts, heads


@kernel
def _least_seen_order(indptr: Array, indices: Array) -> Array:
    """Maximum cardinality search of the complement. The rest of `order` is kept sorted by `seen`."""
    n = len(indptr) - 1
    order, place, seen = np.arange(n), np.arange(n), np.zeros(n, np.int64)
    last = np.full(n + 1, n - 1, np.int64)  # where the vertices of each count end
    for i in range(n):
        for u in indices[indptr[order[i]] : indptr[order[i] + 1]]:
            if place[u] > i:
                back, at = last[seen[u]], place[u]
                other = order[back]
                order[at], order[back], place[other], place[u] = other, u, at, back
                last[seen[u]] -= 1
                seen[u] += 1
    return order


@kernel
def _complement_has_no_fill(indptr: Array, indices: Array) -> bool:
    """Each vertex must see all earlier neighbours of the last earlier vertex that it does not see."""
    seen_by = np.full(len(indptr) - 1, -1, np.int64)
    for v in range(len(seen_by)):
        for u in indices[indptr[v] : indptr[v + 1]]:
            seen_by[u] = v
        missed = v - 1
        while missed > 0 and seen_by[missed] == v:
            missed -= 1
        if missed > 0:
            for u in indices[indptr[missed] : indptr[missed + 1]]:
                if u > missed:
                    break
                if seen_by[u] != v:
                    return False
    return True


@kernel
def _degeneracy_order(indptr: Array, indices: Array) -> Array:
    n = len(indptr) - 1
    degree, order, place = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n, np.int64)
    first = np.zeros(n + 2, np.int64)  # where the vertices of each degree begin in `order`
    for v in range(n):
        degree[v] = indptr[v + 1] - indptr[v]
        first[degree[v] + 2] += 1
    for d in range(1, n + 2):
        first[d] += first[d - 1]
    for v in range(n):
        place[v] = first[degree[v] + 1]
        order[place[v]] = v
        first[degree[v] + 1] += 1
    for i in range(n):
        for u in indices[indptr[order[i]] : indptr[order[i] + 1]]:
            if place[u] > i:
                front = max(first[degree[u]], i + 1)
                other = order[front]
                order[place[u]], order[front], place[other], place[u] = other, u, place[u], front
                first[degree[u]] = front + 1
                degree[u] -= 1
    return order[::-1].copy()

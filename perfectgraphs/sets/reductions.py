"""Removing simplicial and dominated vertices, in a way that both sets and covers can undo.

A simplicial v, whose neighbours form a clique, pays its weight towards each of them and leaves. A
neighbour u that sees all that v sees, and weighs no more, is dominated: v can stand in for it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.bits import bit, bit_rows
from ..core.graph import Graph
from ..core.jit import kernel

SIMPLICIAL, PAID = -1, -2
_MOST_BIT_ROWS = 8192


class Reduction(NamedTuple):
    removed: Array  # in the order of removal
    reasons: Array  # for each: SIMPLICIAL, PAID (by the last simplicial vertex), or the vertex standing in
    residual: Array  # for every vertex, the weight that it had left when it went, or has now
    core: Array  # the vertices that stay

    @property
    def simplicial(self) -> Array:
        return self.removed[self.reasons == SIMPLICIAL]

    @property
    def gain(self) -> int:
        """How much heavier the best set is than that of the core."""
        return int(self.residual[self.simplicial].sum())


def reduce(graph: Graph, weights: Array) -> Reduction:
    small = graph.n <= _MOST_BIT_ROWS
    rows = bit_rows(*graph) if small else np.zeros((0, 0), np.uint64)
    residual, alive = weights.copy(), np.ones(graph.n, np.bool_)
    removed, reasons = _reduce(*graph, rows, residual, alive)
    return Reduction(removed, reasons, residual, np.flatnonzero(alive))


@kernel
def adjacent(indptr: Array, indices: Array, u: int, v: int) -> bool:
    low, high = indptr[u], indptr[u + 1]
    while low < high:
        middle = (low + high) >> 1
        if indices[middle] < v:
            low = middle + 1
        else:
            high = middle
    return low < indptr[u + 1] and indices[low] == v


@kernel
def _reduce(indptr: Array, indices: Array, rows: Array, residual: Array, alive: Array) -> tuple[Array, Array]:
    n, words = len(residual), rows.shape[1]
    removed, reasons, count = np.empty(n, np.int64), np.empty(n, np.int64), 0
    degree, queue, queued = np.empty(n, np.int64), np.empty(n, np.int64), np.ones(n, np.bool_)
    for v in range(n):
        degree[v], queue[v] = indptr[v + 1] - indptr[v], v
    head, tail, budget = 0, n, 100 * (n + len(indices)) + 10**7
    while head < tail and budget > 0:
        v = queue[head % n]
        head += 1
        queued[v] = False
        if not alive[v]:
            continue
        neighbours, simplicial, first = indices[indptr[v] : indptr[v + 1]], True, count
        budget -= len(neighbours)
        for u in neighbours:
            if not alive[u] or not (simplicial or residual[u] <= residual[v]):
                continue
            sees_all = degree[u] >= degree[v]
            if sees_all and words:
                for k in range(words):
                    if rows[v, k] & ~rows[u, k] != (bit(u) if k == u >> 6 else np.uint64(0)):
                        sees_all = False
                        break
            elif sees_all:
                for x in neighbours:
                    budget -= 1
                    if alive[x] and x != u and not adjacent(indptr, indices, u, x):
                        sees_all = False
                        break
            simplicial = simplicial and sees_all
            if sees_all and residual[u] <= residual[v]:
                removed[count], reasons[count] = u, v
                count += 1
        if simplicial:
            removed[first], reasons[first], count = v, SIMPLICIAL, first + 1
            for u in neighbours:
                if alive[u] and residual[u] <= residual[v]:
                    removed[count], reasons[count] = u, PAID
                    count += 1
                elif alive[u]:
                    residual[u] -= residual[v]
        for u in removed[first:count]:
            alive[u] = False
            for x in indices[indptr[u] : indptr[u + 1]]:
                degree[x] -= 1
                if words:
                    rows[x, u >> 6] &= ~bit(u)
                if not queued[x] and alive[x]:
                    queued[x], queue[tail % n] = True, x
                    tail += 1
    return removed[:count], reasons[:count]

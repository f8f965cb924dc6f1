"""Finding the heavy cliques of a sparse graph by branch and bound.

Every clique lies among the later neighbours of its first vertex, and in a degeneracy order those are few
(Eppstein, Löffler and Strash, 2010). A greedy colouring bounds each branch (Kumlander, 2004).
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.bits import bit, lowest_bit
from ..core.budget import Budget
from ..core.graph import Graph
from ..core.jit import kernel
from .family import Cliques

_SLICE = 10**8  # work between looks at the clock
_EFFORT = 200  # nodes of one search, for each vertex in it. Then it returns the best that it has


def heavy_cliques(graph: Graph, weights: Array, above: int, order: Array, budget: Budget) -> Cliques:
    """For each vertex, the heaviest clique in which it comes first in `order`, if that weighs over `above`.

    Vertices of weight 0 are left out. A search may be cut short, so an empty answer proves nothing.
    """
    later = _later_neighbours(*graph, weights, np.argsort(order), np.argsort(-weights, kind="stable"))
    lengths, members = np.zeros(graph.n + 1, np.int64), np.empty(graph.n + graph.m, np.int32)
    root = used = 0
    while root < graph.n and not budget.expired():
        root, used = _search_from(*later, weights, above, lengths, members, root, used)
    return Cliques(np.unique(lengths.cumsum()), members[:used].copy())


@kernel
def _later_neighbours(
    indptr: Array, indices: Array, weights: Array, rank: Array, heaviest_first: Array
) -> tuple[Array, Array]:
    n = len(rank)
    starts, later = np.zeros(n + 2, np.int64), np.empty(len(indices) // 2, np.int32)
    for v in range(n):
        starts[v + 2] = starts[v + 1]
        for u in indices[indptr[v] : indptr[v + 1]]:
            starts[v + 2] += rank[u] > rank[v] and weights[u] > 0
    for u in heaviest_first:
        for v in indices[indptr[u] : indptr[u + 1]]:
            if rank[u] > rank[v] and weights[u] > 0:
                later[starts[v + 1]] = u
                starts[v + 1] += 1
    return starts[: n + 1], later


@kernel
def _search_from(
    starts: Array,
    later: Array,
    weights: Array,
    above: int,
    lengths: Array,
    members: Array,
    root: int,
    used: int,
) -> tuple[int, int]:
    """Append each root's clique to `members`. Returns the next root, and how many members there are."""
    place, work = np.full(len(weights), -1, np.int32), 0
    while root < len(weights) and work < _SLICE:
        names, reach = later[starts[root] : starts[root + 1]], weights[root]
        root += 1
        for u in names:
            reach += weights[u]
        if weights[root - 1] == 0 or reach <= above:
            continue
        rows, own = np.zeros((len(names), (len(names) + 63) >> 6), np.uint64), np.empty(len(names), np.int64)
        for i, u in enumerate(names):
            place[u], own[i] = i, weights[u]
        for i, u in enumerate(names):
            work += starts[u + 1] - starts[u]
            for x in later[starts[u] : starts[u + 1]]:
                if place[x] >= 0:
                    rows[i, place[x] >> 6] |= bit(place[x])
                    rows[place[x], i >> 6] |= bit(i)
        for u in names:
            place[u] = -1
        size, spent = _heaviest(rows, own, above - weights[root - 1], members[used + 1 :])
        work += spent
        if size >= 0:
            members[used], lengths[root] = root - 1, size + 1
            for i in range(used + 1, used + 1 + size):
                members[i] = names[members[i]]
            used += size + 1
    return root, used


@kernel
def _heaviest(rows: Array, weights: Array, above: int, best: Array) -> tuple[int, int]:
    """Put the heaviest clique over `above` in `best`. Returns its size, or −1 for none, and the work.

    The weights descend. `free` holds, at each depth, the vertices that may still join the clique.
    """
    n, words = rows.shape
    free, scratch = np.zeros((n + 1, words), np.uint64), np.empty((2, words), np.uint64)
    clique, weight = np.empty(n + 1, np.int64), np.zeros(n + 1, np.int64)
    for v in range(n):
        free[0, v >> 6] |= bit(v)
    depth, size, nodes = 0, -1, 0
    while depth >= 0 and nodes < _EFFORT * (n + 1):
        j = 0
        while j < words and not free[depth, j]:
            j += 1
        if j == words and weight[depth] > above:
            above, size = weight[depth], depth
            for i in range(depth):
                best[i] = clique[i]
        nodes += 1
        if j == words or not _may_exceed(rows, weights, free[depth], above - weight[depth], scratch):
            depth -= 1
            continue
        v = 64 * j + lowest_bit(free[depth, j])
        free[depth, j] &= ~bit(v)
        for j in range(words):
            free[depth + 1, j] = free[depth, j] & rows[v, j]
        clique[depth], weight[depth + 1], depth = v, weight[depth] + weights[v], depth + 1
    return size, nodes * (8 + n * words)


@kernel
def _may_exceed(rows: Array, weights: Array, free: Array, room: int, scratch: Array) -> bool:
    """Colour `free` greedily. A clique has one vertex of a colour at most, no heavier than its first."""
    words = len(free)
    for j in range(words):
        scratch[0, j] = free[j]
    for first in range(words):
        while scratch[0, first] and room >= 0:
            room -= weights[64 * first + lowest_bit(scratch[0, first])]
            for j in range(first, words):
                scratch[1, j] = scratch[0, j]
            for j in range(first, words):
                while scratch[1, j]:
                    v = 64 * j + lowest_bit(scratch[1, j])
                    scratch[0, j] &= ~bit(v)
                    scratch[1, j] &= ~bit(v)
                    for k in range(j, words):
                        scratch[1, k] &= ~rows[v, k]
    return room < 0

"""Splitting a connected graph at cut vertices and clique cutsets, which no hole or antihole crosses."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.bits import bit, lowest_bit
from ..core.budget import PAUSED
from ..core.graph import Graph
from ..core.jit import kernel
from ..structure.decompose import groups
from .pieces import SMALLEST_HOLE, Side, all_vertices, members


def blocks(graph: Graph) -> list[Array] | None:
    """The blocks that could hold a hole, or None if there is no cut vertex."""
    block, attachment = _blocks(*graph)
    if len(attachment) == 2:
        return None
    return [
        np.sort(np.append(vertices, attachment[number]))
        for number, vertices in enumerate(groups(block))
        if len(vertices) + 1 >= SMALLEST_HOLE
    ]


@kernel
def _blocks(indptr: Array, indices: Array) -> tuple[Array, Array]:
    """Number each vertex by its block nearest to vertex 0, and give the vertex that each block hangs from.

    Vertex 0 alone has number 0.
    """
    n = len(indptr) - 1
    found = np.zeros(n, np.int64)
    low = np.zeros(n, np.int64)
    parent = np.zeros(n, np.int64)
    scanned = np.zeros(n, np.int64)
    unplaced = np.zeros(n, np.int64)
    block = np.zeros(n, np.int64)
    attachment = np.zeros(n + 1, np.int64)
    found[0] = low[0] = 1
    v, clock, height, count = 0, 1, 0, 1
    while True:
        if indptr[v] + scanned[v] < indptr[v + 1]:
            u = indices[indptr[v] + scanned[v]]
            scanned[v] += 1
            if found[u]:
                low[v] = min(low[v], found[u])
            else:
                clock += 1
                found[u], low[u], parent[u], unplaced[height] = clock, clock, v, u
                height += 1
                v = u
            continue
        if v == 0:
            return block, attachment[:count]
        if low[v] >= found[parent[v]]:
            while block[v] == 0:
                height -= 1
                block[unplaced[height]] = count
            attachment[count] = parent[v]
            count += 1
        low[parent[v]] = min(low[parent[v]], low[v])
        v = parent[v]


def atoms(side: Side) -> list[Array] | None:
    """The parts that clique cutsets leave, or None if there is no such cutset.

    Every minimal clique cutset is the set of earlier neighbours of some vertex in a minimal triangulation
    (Tarjan; Berry, Pogorelcnik and Simonet).
    """
    n, budget = side.n, side.budget
    budget.reserve_bit_matrices(n, 4)
    earlier, parts = np.zeros((2, *side.rows.shape), np.uint64)
    order, weight = np.zeros((2, n), np.int64)
    budget.finish(_triangulate, side.rows, all_vertices(n), earlier, order, weight, np.zeros(1, np.int64))
    # Only where the weight fails to rise do the earlier neighbours form a minimal cutset.
    candidates = order[1:][weight[order[1:]] <= weight[order[:-1]]][::-1].copy()
    left = all_vertices(n)
    count = budget.finish(_cut, side.rows, left, earlier, candidates, parts, np.zeros(2, np.int64))
    return [*map(members, parts[:count]), members(left)] if count else None


@kernel
def _triangulate(
    rows: Array, unvisited: Array, earlier: Array, order: Array, weight: Array, state: Array, allowance: int
) -> tuple[int, int]:
    """MCS-M: visit the heaviest vertex, and join it to each that it reaches through lighter ones only."""
    n, words = rows.shape
    unreached = np.zeros(words, np.uint64)
    top = np.zeros(n + 1, np.int64)  # one stack for each weight, of vertices plus 1
    below = np.zeros(n, np.int64)
    work = 0
    while state[0] < n and work < allowance:
        v = -1
        for u in range(n):
            if unvisited[u >> 6] & bit(u) and (v < 0 or weight[u] > weight[v]):
                v = u
        order[state[0]] = v
        state[0] += 1
        unvisited[v >> 6] ^= bit(v)
        for k in range(words):
            unreached[k] = unvisited[k]
        left = n - state[0]
        work += 12 * n
        u, level = v, -1
        while left and level <= weight[v]:
            work += words
            for k in range(words):
                reached = rows[u, k] & unreached[k]
                unreached[k] ^= reached
                while reached:
                    w = 64 * k + lowest_bit(reached)
                    reached ^= bit(w)
                    left -= 1
                    stack = max(level, weight[w])
                    below[w], top[stack] = top[stack], w + 1
                    if weight[w] > level:
                        weight[w] += 1
                        earlier[w, v >> 6] |= bit(v)
            while level <= weight[v] and (level < 0 or top[level] == 0):
                level += 1
            if level <= weight[v]:
                u = top[level] - 1
                top[level] = below[u]
        for level in range(weight[v] + 1):
            top[level] = 0
    return (PAUSED if state[0] < n else 0), work


@kernel
def _cut(
    rows: Array, left: Array, earlier: Array, candidates: Array, parts: Array, state: Array, allowance: int
) -> tuple[int, int]:
    """Where a candidate's earlier neighbours are a clique, move its component out of `left` into a part."""
    n, words = rows.shape
    queue = np.zeros(n, np.int64)
    work = 0
    while state[0] < len(candidates):
        if work >= allowance:
            return PAUSED, work
        v = candidates[state[0]]
        state[0] += 1
        clique = True
        for k in range(words):
            cutset = earlier[v, k]
            while cutset and clique:
                u = 64 * k + lowest_bit(cutset)
                cutset ^= bit(u)
                work += words
                for j in range(k, words):
                    if (cutset if j == k else earlier[v, j]) & ~rows[u, j]:
                        clique = False
        if not clique:
            continue
        part = state[1]
        state[1] += 1
        for k in range(words):
            parts[part, k] = earlier[v, k]
        parts[part, v >> 6] |= bit(v)
        queue[0], head, tail = v, 0, 1
        while head < tail:
            u = queue[head]
            head += 1
            left[u >> 6] ^= bit(u)
            work += 2 * words
            for k in range(words):
                reached = rows[u, k] & left[k] & ~parts[part, k]
                parts[part, k] |= reached
                while reached:
                    queue[tail] = 64 * k + lowest_bit(reached)
                    reached ^= bit(queue[tail])
                    tail += 1
    return state[1], work

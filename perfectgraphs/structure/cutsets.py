"""Cut vertices and clique cutsets.

Hopcroft and Tarjan, "Efficient algorithms for graph manipulation" (1973).
Tarjan, "Decomposition by clique separators" (1985).
Berry, Pogorelcnik and Simonet, "An introduction to clique minimal separator decomposition" (2010).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.bits import all_vertices, bit, lowest_bit, members
from ..core.budget import PAUSED, Budget
from ..core.graph import Graph
from ..core.jit import kernel
from ..core.view import View
from .components import components, groups

_MOST_VERTICES = 5000  # finding atoms takes cubic time


class Atom(NamedTuple):
    """A part with no clique cutset. Both arrays ascend."""

    vertices: Array
    cutset: Array  # the clique that it shares with later atoms, and that separates it from them


def decomposition(view: View, budget: Budget) -> list[Atom] | None:
    """Blocks, or else atoms if the graph is small enough, in an order that ends with the largest."""
    found, seen = [], np.zeros(view.n, np.bool_)
    for block in reversed((len(components(view)) == 1 and blocks(view.graph)) or []):
        found.append(Atom(block, block[seen[block]]))
        seen[block] = True
    parts = found[::-1] or (atoms(view, budget) if view.n <= _MOST_VERTICES else None)
    return parts and _largest_last(parts, view.n)


def _largest_last(parts: list[Atom], n: int) -> list[Atom]:
    """The parts form a tree, rooted at the last. Turn round the path from the largest to that root."""
    last = np.empty(n, np.int64)
    for k, part in enumerate(parts):
        last[part.vertices] = k
    k, cutset = max(range(len(parts)), key=lambda k: len(parts[k].vertices)), parts[-1].cutset
    turned = {}
    while k not in turned:
        turned[k], cutset = Atom(parts[k].vertices, cutset), parts[k].cutset
        k = last[cutset].min(initial=len(parts) - 1)
    return [part for k, part in enumerate(parts) if k not in turned] + [*reversed(turned.values())]


def blocks(graph: Graph, smallest: int = 2) -> list[Array] | None:
    """The blocks of a connected graph that have at least `smallest` vertices, or None if it is one block.

    Each block shares at most one vertex with all the later ones.
    """
    if graph.n < 3:
        return None
    block, attachment = _blocks(*graph)
    if len(attachment) == 2:
        return None
    return [
        np.sort(np.append(vertices, top))
        for vertices, top in zip(groups(block)[1:], attachment[1:], strict=True)
        if len(vertices) + 1 >= smallest
    ]


def atoms(view: View, budget: Budget) -> list[Atom] | None:
    """The atoms in the order in which they are cut off, or None if there is no clique cutset.

    Every minimal clique cutset is the set of earlier neighbours of some vertex in a minimal triangulation.
    """
    if (n := view.n) < 2:
        return None
    budget.reserve_bit_matrices(n, 4)
    earlier, parts = np.zeros((2, *view.rows.shape), np.uint64)
    order, weight = np.zeros((2, n), np.int64)
    budget.finish(_triangulate, view.rows, all_vertices(n), earlier, order, weight, np.zeros(1, np.int64))
    # Only where the weight fails to rise do the earlier neighbours form a minimal cutset.
    candidates = order[1:][weight[order[1:]] <= weight[order[:-1]]][::-1].copy()
    left = all_vertices(n)
    count = budget.finish(_cut, view.rows, left, earlier, candidates, parts, np.zeros(2, np.int64))
    cut_off = [Atom(members(parts[i]), members(earlier[candidates[i]])) for i in range(count)]
    return [*cut_off, Atom(members(left), np.zeros(0, np.int64))] if count else None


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
        candidates[part] = v  # those that succeed gather at the front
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

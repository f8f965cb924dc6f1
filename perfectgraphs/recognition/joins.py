"""Splitting at a 1-join: two halves, the edges between which form a complete bipartite graph.

An obstruction has a copy in one half together with a single vertex of the other (Bixby). Every module of a
connected and co-connected graph is such a half, so this also finds the modules that a pivot hides.
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.bits import bit, lowest_bit
from ..core.budget import PAUSED
from ..core.jit import kernel
from .pieces import Side, all_vertices, members


def halves(side: Side) -> list[Array] | None:
    """Both halves of a 1-join of a connected graph, each with its one vertex of the other, or None."""
    n = side.n
    near = np.zeros(side.rows.shape[1], np.uint64)
    edges = _spanning_tree(side.rows, all_vertices(n))  # one of these crosses any join
    state = np.zeros(3, np.int64)
    if not side.budget.finish(_find_join, side.rows, edges, near, state):
        return None
    return [np.union1d(members(near), state[2:]), np.union1d(members(near ^ all_vertices(n)), state[1:2])]


@kernel
def _spanning_tree(rows: Array, unreached: Array) -> Array:
    """Each vertex and its parent, from vertex 0, which comes first."""
    n, words = rows.shape
    edges = np.zeros((n, 2), np.int64)
    unreached[0] ^= np.uint64(1)
    count = 1
    for head in range(n):
        for k in range(words):
            reached = rows[edges[head, 0], k] & unreached[k]
            unreached[k] ^= reached
            while reached:
                edges[count, 0], edges[count, 1] = 64 * k + lowest_bit(reached), edges[head, 0]
                reached ^= bit(edges[count, 0])
                count += 1
    return edges


@kernel
def _find_join(rows: Array, edges: Array, near: Array, state: Array, allowance: int) -> tuple[int, int]:
    """For each edge xy, grow the least half `near` that holds x and a third vertex but not y.

    On success state[1:] is x, y.
    """
    n, words = rows.shape
    queue = np.zeros(n, np.int64)
    work = 0
    while state[0] < 2 * (n - 1):
        if work >= allowance:
            return PAUSED, work
        edge, end = 1 + (state[0] >> 1), state[0] & 1
        state[0] += 1
        x, y = edges[edge, end], edges[edge, 1 - end]
        third = 0
        while third in (x, y):
            third += 1
        for k in range(words):
            near[k] = 0
        near[x >> 6] |= bit(x)
        near[third >> 6] |= bit(third)
        queue[0], head, tail = third, 0, 1
        while head < tail < n - 2:
            v = queue[head]
            head += 1
            # Across the join, v sees what x sees if it sees y, and otherwise nothing.
            like_x = ~np.uint64(0) if rows[v, y >> 6] & bit(y) else np.uint64(0)
            for k in range(words):
                forced = (rows[v, k] ^ (rows[x, k] & like_x)) & ~near[k]
                near[k] |= forced
                while forced:
                    queue[tail] = 64 * k + lowest_bit(forced)
                    forced ^= bit(queue[tail])
                    tail += 1
        work += 2 * words * head + 3 * tail
        if tail < n - 2:
            state[1], state[2] = x, y
            return 1, work
    return 0, work

"""1-joins: two sides of two or more vertices, the edges between which form a complete bipartite graph.

Cunningham, "Decomposition of directed graphs" (1982), where they are called splits.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.bits import all_vertices, bit, lowest_bit, members
from ..core.budget import PAUSED, Budget
from ..core.jit import kernel
from ..core.view import View


class Join(NamedTuple):
    """The edges between the sides are all those from `near_joined` to `far_joined`. All ascend."""

    near: Array
    far: Array
    near_joined: Array
    far_joined: Array


def one_join(view: View, budget: Budget) -> Join | None:
    """A 1-join, if the graph is connected and has one."""
    if (n := view.n) < 4:
        return None
    rows = view.rows
    edges = _spanning_tree(rows, all_vertices(n))  # one of these crosses any join
    near, state = np.zeros(rows.shape[1], np.uint64), np.zeros(3, np.int64)
    if len(edges) < n or not budget.finish(_find_join, rows, edges, near, state):
        return None
    far, (_, x, y) = near ^ all_vertices(n), state
    return Join(members(near), members(far), members(near & rows[y]), members(far & rows[x]))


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
    return edges[:count]


@kernel
def _find_join(rows: Array, edges: Array, near: Array, state: Array, allowance: int) -> tuple[int, int]:
    """For each edge xy, grow the least side `near` that holds x and a third vertex but not y.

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

"""Weakly chordal graphs: those with no hole and no antihole on five or more vertices.

Berry, Bordat and Heggernes, "Recognizing weakly triangulated graphs by edge separability" (2000): for every
edge bc and every component C of G − N[b] − N[c], b or c sees the whole of each co-component of N(C).
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.bits import all_vertices, bit, lowest_bit
from ..core.budget import PAUSED, Budget
from ..core.graph import adjacent
from ..core.jit import kernel
from ..core.view import View

_SPARSE = 64  # with under n² / _SPARSE edges, a search is quicker on lists than on bitsets


def is_weakly_chordal(view: View, budget: Budget) -> bool:
    """The class holds its complements, so the sparser side is tested, with a search for each edge."""
    if view.n < 5:
        return True
    view, state = view.complement if view.is_dense else view, np.zeros(3, np.int64)
    if _SPARSE * view.m < view.n**2:
        return bool(
            budget.finish(_all_listed_edges_pass, *view.graph, np.zeros((5, view.n), np.int64), state)
        )
    budget.reserve_bit_matrices(view.n, 2)
    return bool(budget.finish(_all_edges_pass, view.rows, all_vertices(view.n), state))


@kernel
def _all_listed_edges_pass(
    indptr: Array, indices: Array, scratch: Array, state: Array, allowance: int
) -> tuple[int, int]:
    """Each edge is taken from its end b of lower degree. `state` is b, the arc, and a count of searches."""
    near_b, near_c, reached, queue, border = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    b, arc, searches, work = state[0], state[1], state[2], 0
    while arc < len(indices) and work < allowance:
        while indptr[b + 1] <= arc:
            b += 1
        c, arc, work = np.int64(indices[arc]), arc + 1, work + 1
        of_b, of_c = indices[indptr[b] : indptr[b + 1]], indices[indptr[c] : indptr[c + 1]]
        if len(of_b) > len(of_c) or (len(of_b) == len(of_c) and b > c):
            continue
        for u in of_b:
            near_b[u] = b + 1
        for u in of_c:
            near_c[u] = c + 1
        before, work = searches, work + 2 * len(of_c)
        for a in of_b:  # only a component next to a vertex that c misses can fail
            if a == c or near_c[a] == c + 1:
                continue
            work += indptr[a + 1] - indptr[a]
            for first in indices[indptr[a] : indptr[a + 1]]:
                if near_b[first] == b + 1 or near_c[first] == c + 1 or reached[first] > before:
                    continue
                searches += 1
                queue[0], reached[first], head, tail, size = first, searches, 0, 1, 0
                while head < tail:
                    v, head = queue[head], head + 1
                    work += 4 * (indptr[v + 1] - indptr[v])
                    for e in range(indptr[v], indptr[v + 1]):
                        u = indices[e]
                        if reached[u] != searches:
                            reached[u] = searches
                            if near_b[u] == b + 1 or near_c[u] == c + 1:
                                border[size], size = u, size + 1
                            else:
                                queue[tail], tail = u, tail + 1
                head = tail = 0
                for i in range(size):
                    if near_c[border[i]] != c + 1:
                        border[i], border[tail], tail = border[tail], border[i], tail + 1
                while head < tail:
                    v, head, work = border[head], head + 1, work + 10 * (size - tail)
                    for i in range(tail, size):
                        if not adjacent(indptr, indices, v, border[i]):
                            if near_b[border[i]] != b + 1:
                                return 0, work
                            border[i], border[tail], tail = border[tail], border[i], tail + 1
    state[0], state[1], state[2] = b, arc, searches
    return (PAUSED if arc < len(indices) else 1), work


@kernel
def _all_edges_pass(rows: Array, everyone: Array, state: Array, allowance: int) -> tuple[int, int]:
    """`state` is the next pair b < c to try."""
    n, words = rows.shape
    scratch, queue = np.zeros((2, words), np.uint64), np.zeros(n, np.int64)
    b, c, work = state[0], state[1], 0
    while b < n and work < allowance:
        while c < n and not rows[b, c >> 6] >> np.uint64(c & 63):
            c = (c | 63) + 1
        if c >= n:
            b, c = b + 1, b + 2
            work += words
            continue
        c += lowest_bit(rows[b, c >> 6] >> np.uint64(c & 63))
        passes, scanned = _edge_passes(rows, everyone, b, c, scratch[0], scratch[1], queue)
        work += scanned * (2 * words + 4)
        if not passes:
            return 0, work
        c += 1
    state[0], state[1] = b, c
    return (PAUSED if b < n else 1), work


@kernel
def _edge_passes(
    rows: Array, everyone: Array, b: int, c: int, unseen: Array, border: Array, queue: Array
) -> tuple[bool, int]:
    """Whether the edge meets the condition, and how many rows were read."""
    words = len(everyone)
    only_b = only_c = np.uint64(0)
    for k in range(words):
        unseen[k] = everyone[k] & ~rows[b, k] & ~rows[c, k]
        only_b |= rows[b, k] & ~rows[c, k] & ~(bit(c) if k == c >> 6 else np.uint64(0))
        only_c |= rows[c, k] & ~rows[b, k] & ~(bit(b) if k == b >> 6 else np.uint64(0))
    scanned = 2
    for first in range(words if only_b and only_c else 0):
        while unseen[first]:
            queue[0], head, tail = 64 * first + lowest_bit(unseen[first]), 0, 1
            unseen[first] ^= bit(queue[0])
            for k in range(words):
                border[k] = 0
            while head < tail:
                v = queue[head]
                head += 1
                for k in range(words):
                    border[k] |= rows[v, k]
                for k in range(first, words):
                    if rows[v, k] & unseen[k]:
                        tail = _enqueue(queue, tail, k, rows[v, k] & unseen[k])
                        unseen[k] &= ~rows[v, k]
            scanned += tail + 2
            # Within N(C), no path of non-edges may lead from a vertex that c misses to one that b misses.
            head = tail = 0
            for k in range(words):
                tail = _enqueue(queue, tail, k, border[k] & rows[b, k] & ~rows[c, k])
                border[k] &= rows[c, k]
            while head < tail:
                v = queue[head]
                head += 1
                for k in range(words):
                    if border[k] & ~rows[v, k] & ~rows[b, k]:
                        return False, scanned
                    tail = _enqueue(queue, tail, k, border[k] & ~rows[v, k])
                    border[k] &= rows[v, k]
            scanned += tail
    return True, scanned


@kernel
def _enqueue(queue: Array, tail: int, k: int, word: np.uint64) -> int:
    while word:
        queue[tail] = 64 * k + lowest_bit(word)
        word ^= bit(queue[tail])
        tail += 1
    return tail

"""Classes of perfect graphs that are tested on bitsets."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..bits import bit, lowest_bit
from ..jit import kernel
from .budget import PAUSED
from .pieces import Side, all_vertices


def is_comparability(side: Side) -> bool:
    """Whether the edges have a transitive orientation: no edge may force its own reverse (Golumbic)."""
    side.budget.reserve_bit_matrices(side.n, 4)
    leaving, entering = np.zeros((2, *side.rows.shape), np.uint64)
    side.budget.run.reserve(8 * side.m + side.n**2 / 2, f"orienting a piece of {side.n} vertices")
    arcs = np.empty((side.m + 1, 2), np.int32)
    return bool(side.budget.finish(_orient, side.rows, leaving, entering, arcs, np.zeros(2, np.int64)))


@kernel
def _orient(
    rows: Array, leaving: Array, entering: Array, arcs: Array, state: Array, allowance: int
) -> tuple[int, int]:
    """`arcs` is the stack of arcs whose consequences are still to be drawn."""
    n, words = rows.shape
    v, height, work = state[0], state[1], 0
    while work < allowance:
        work += 6 * words + 20
        if height == 0:
            if v == n:
                return 1, work
            for k in range(words):
                unoriented = rows[v, k] & ~leaving[v, k] & ~entering[v, k]
                if unoriented:
                    u = 64 * k + lowest_bit(unoriented)
                    leaving[v, k] |= bit(u)
                    entering[u, v >> 6] |= bit(v)
                    arcs[0, 0], arcs[0, 1], height = v, u, 1
                    break
            if height == 0:
                v += 1
            continue
        height -= 1
        tail, head = np.int64(arcs[height, 0]), np.int64(arcs[height, 1])
        for end in range(2):
            # Edges from one end to non-neighbours of the other must point the same way at that end.
            here, there = (tail, head) if end == 0 else (head, tail)
            along, against = (leaving, entering) if end == 0 else (entering, leaving)
            for k in range(words):
                forced = rows[here, k] & ~rows[there, k] & ~along[here, k]
                if forced & against[here, k]:
                    return 0, work
                along[here, k] |= forced
                while forced:
                    u = 64 * k + lowest_bit(forced)
                    forced ^= bit(u)
                    against[u, here >> 6] |= bit(here)
                    arcs[height, end], arcs[height, 1 - end] = here, u
                    height += 1
    state[0], state[1] = v, height
    return PAUSED, work


def is_unipolar(side: Side) -> bool:
    """Whether a central clique is found whose removal leaves disjoint cliques.

    The outer cliques are guessed from the vertices of least degree. A unipolar graph that defeats the
    guess still falls apart, at clique cutsets, into complements of bipartite graphs.
    """
    side.budget.reserve_bit_matrices(side.n, 3)
    unipolar, work = _find_centre(side.rows, side.by_degree(), all_vertices(side.n))
    side.budget.spend(work)
    return unipolar


@kernel
def _find_centre(rows: Array, order: Array, ungrouped: Array) -> tuple[bool, int]:
    """2-SAT by propagation. Literal 2v puts v in the outer clique of its group, and 2v + 1 in the centre."""
    n, words = rows.shape
    everyone = np.zeros(words, np.uint64)
    group = np.zeros((n, words), np.uint64)
    leader = np.zeros(n, np.int64)
    for k in range(words):
        everyone[k] = ungrouped[k]
    for v in order:
        if ungrouped[v >> 6] & bit(v):
            for k in range(words):
                joining = group[v, k] = (rows[v, k] | (bit(v) if k == v >> 6 else np.uint64(0))) & ungrouped[
                    k
                ]
                ungrouped[k] ^= joining
                while joining:
                    u = 64 * k + lowest_bit(joining)
                    joining ^= bit(u)
                    leader[u] = v

    placed = np.zeros((2, words), np.uint64)
    trail = np.zeros(n + 1, np.int64)
    steps = 0
    for v in order:
        for first in range(2 * v, 2 * v + 3):
            if (placed[0, v >> 6] | placed[1, v >> 6]) & bit(v):
                break
            if first == 2 * v + 2 or steps > 8 * n:
                return False, 4 * words * (steps + n)
            placed[first & 1, v >> 6] |= bit(v)
            trail[0], head, tail, clash = first, 0, 1, False
            while head < tail and not clash:
                u, central = trail[head] >> 1, trail[head] & 1
                head += 1
                steps += 1
                for k in range(words):
                    forced = rows[u, k] ^ (everyone[k] if central else group[leader[u], k])
                    if k == u >> 6:
                        forced &= ~bit(u)
                    if forced & placed[central, k]:
                        clash = True
                        break
                    forced &= ~placed[1 - central, k]
                    placed[1 - central, k] |= forced
                    while forced:
                        w = 64 * k + lowest_bit(forced)
                        forced ^= bit(w)
                        trail[tail] = 2 * w + 1 - central
                        tail += 1
            for i in range(tail if clash else 0):
                placed[trail[i] & 1, trail[i] >> 7] ^= bit(trail[i] >> 1)
    return True, 4 * words * (steps + n)

"""Classes of perfect graphs that are tested on bitsets."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.bits import bit, lowest_bit
from ..core.jit import kernel
from ..structure.orientation import orient
from .pieces import Side, all_vertices


def is_comparability(side: Side) -> bool:
    """Whether the edges have a transitive orientation: no edge may force its own reverse (Golumbic)."""
    side.budget.reserve_bit_matrices(side.n, 5)
    arcs = np.zeros((3, *side.rows.shape), np.uint64)
    tails, waiting = np.zeros((2, side.n), np.int64)
    return bool(side.budget.finish(orient, side.rows, arcs, tails, waiting, np.zeros(2, np.int64)))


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

"""Unipolar graphs: a central clique whose removal leaves disjoint cliques.

McDiarmid and Yolov, "Recognition of unipolar and generalised split graphs" (2015).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.bits import all_vertices, bit, lowest_bit, members
from ..core.budget import Budget
from ..core.jit import kernel
from ..core.view import View
from .components import groups


class Unipolar(NamedTuple):
    centre: Array
    outer: list[Array]  # cliques with no edge between them


def unipolar_partition(view: View, budget: Budget) -> Unipolar | None:
    """The outer cliques are guessed from the vertices of least degree, so a partition may be missed."""
    budget.reserve_bit_matrices(view.n, 3)
    leader, placed = np.zeros(view.n, np.int64), np.zeros((2, view.rows.shape[1]), np.uint64)
    order = np.argsort(view.degrees(), kind="stable")
    found, work = _find_centre(view.rows, order, all_vertices(view.n), leader, placed)
    budget.spend(work)
    if not found:
        return None
    outside = members(placed[0])
    cliques = groups(np.unique(leader[outside], return_inverse=True)[1])
    return Unipolar(members(placed[1]), [outside[clique] for clique in cliques])


@kernel
def _find_centre(
    rows: Array, order: Array, everyone: Array, leader: Array, placed: Array
) -> tuple[bool, int]:
    """2-SAT by propagation. Literal 2v puts v in the outer clique of its group, and 2v + 1 in the centre."""
    n, words = rows.shape
    group, ungrouped = np.zeros((n, words), np.uint64), everyone.copy()
    for v in order:
        if ungrouped[v >> 6] & bit(v):
            group[v, v >> 6] = bit(v)
            for k in range(words):
                joining = group[v, k] = (group[v, k] | rows[v, k]) & ungrouped[k]
                ungrouped[k] ^= joining
                while joining:
                    u = 64 * k + lowest_bit(joining)
                    joining ^= bit(u)
                    leader[u] = v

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

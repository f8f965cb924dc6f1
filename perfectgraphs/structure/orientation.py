"""Transitive orientation on bitsets, by following the arcs that each arc forces (Golumbic)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..core.arrays import Array
from ..core.bits import bit, lowest_bit
from ..core.jit import kernel


def transitive_orientation(rows: Array, expired: Callable[[], bool]) -> Array | None:
    """The arcs that leave each vertex, checked to be transitive. A graph with modules may be missed."""
    arcs, (tails, waiting) = np.zeros((3, *rows.shape), np.uint64), np.zeros((2, len(rows)), np.int64)
    state, verdict = np.zeros(2, np.int64), -1
    while verdict < 0 and not expired():
        verdict, _ = orient(rows, arcs, tails, waiting, state, 10**8)
    return arcs[0] if verdict == 1 and _is_transitive(arcs[0]) else None


@kernel
def _is_transitive(leaving: Array) -> bool:
    n, words = leaving.shape
    for u in range(n):
        for v in range(n):
            if leaving[u, v >> 6] & bit(v):
                stray = np.uint64(0)
                for k in range(words):
                    stray |= leaving[v, k] & ~leaving[u, k]
                if stray:
                    return False
    return True


@kernel
def orient(
    rows: Array, arcs: Array, tails: Array, waiting: Array, state: Array, allowance: int
) -> tuple[int, int]:
    """`arcs` holds the arcs that leave each vertex, those that enter it, and the leaving ones still pending.

    An arc is pending until its consequences are drawn. `tails` stacks the vertices with some `waiting`.
    Returns 1 if it succeeds, 0 if an edge forces its own reverse or −1 if it pauses, and the work.
    """
    n, words = rows.shape
    leaving, entering, pending = 0, 1, 2
    v, height, work = state[0], state[1], 0
    while work < allowance:
        work += 7 * words + 40
        tail, head = tails[height - 1] if height else v, -1
        if tail == n:
            return 1, work
        for k in range(words):
            oriented = arcs[leaving, tail, k] | arcs[entering, tail, k]
            choice = arcs[pending, tail, k] if height else rows[tail, k] & ~oriented
            if choice:
                head = 64 * k + lowest_bit(choice)
                break
        if head < 0:
            v += 1
            continue
        if height:
            arcs[pending, tail, head >> 6] ^= bit(head)
            waiting[tail] -= 1
            height -= waiting[tail] == 0
        arcs[leaving, tail, head >> 6] |= bit(head)
        arcs[entering, head, tail >> 6] |= bit(tail)
        for way in range(2):
            # Edges from one end to non-neighbours of the other must point the same way at that end.
            here, there = (tail, head) if way == leaving else (head, tail)
            for k in range(words):
                forced = rows[here, k] & ~rows[there, k] & ~arcs[way, here, k]
                if forced & arcs[1 - way, here, k]:
                    return 0, work
                while forced:
                    u = 64 * k + lowest_bit(forced)
                    forced ^= bit(u)
                    work += 10
                    arcs[way, here, k] |= bit(u)
                    arcs[1 - way, u, here >> 6] |= bit(here)
                    start, end = (here, u) if way == leaving else (u, here)
                    arcs[pending, start, end >> 6] |= bit(end)
                    if waiting[start] == 0:
                        tails[height] = start
                        height += 1
                    waiting[start] += 1
    state[0], state[1] = v, height
    return -1, work

"""Deleting simplicial vertices, whose neighbours form a clique. No hole or antihole passes through one."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.bits import all_vertices, bit, lowest_bit
from ..core.budget import PAUSED
from ..core.jit import kernel
from .fragment import Fragment

# Adjacency lists test a vertex pair by pair. Clique cutsets remove simplicial vertices of higher degree.
LARGEST_SPARSE_DEGREE = 12


def simplicial_order(fragment: Fragment) -> Array:
    """The vertices that repeated deletion removes: on both sides, unless the fragment is large and sparse."""
    n = fragment.graph.n
    if not fragment.compact:
        return _peel_sparse(*fragment.graph)
    alive = all_vertices(n)
    witnesses = np.full((n, 2, 2), -1, np.int64)
    fragment.budget.reserve_bit_matrices(n, 2)
    rows = fragment.sides[fragment.kind].rows
    order, state = np.empty(n, np.int64), np.zeros(3, np.int64)
    fragment.budget.finish(_peel_dense, rows, alive, witnesses, order, state)
    return order[: state[2]]


@kernel
def _peel_dense(
    rows: Array, alive: Array, witnesses: Array, order: Array, state: Array, allowance: int
) -> tuple[int, int]:
    """witnesses[v, side] are two non-adjacent neighbours of v; it needs no new test while both live."""
    n, words = rows.shape
    v, unchanged, work = state[0], state[1], 0
    while unchanged < n and work < allowance:
        v = v + 1 if v + 1 < n else 0
        unchanged += 1
        work += 6
        for side in range(2):
            if not alive[v >> 6] & bit(v):
                break
            a, b = witnesses[v, side, 0], witnesses[v, side, 1]
            if a >= 0 and alive[a >> 6] & bit(a) and alive[b >> 6] & bit(b):
                continue
            flip = ~np.uint64(0) if side else np.uint64(0)
            alive[v >> 6] ^= bit(v)
            b = -1
            for k in range(words):
                neighbours = (rows[v, k] ^ flip) & alive[k]
                while neighbours and b < 0:
                    a = 64 * k + lowest_bit(neighbours)
                    neighbours ^= bit(a)
                    work += 2 * (words - k)
                    for j in range(k, words):
                        later = neighbours if j == k else (rows[v, j] ^ flip) & alive[j]
                        missed = later & ~(rows[a, j] ^ flip)
                        if missed:
                            b = 64 * j + lowest_bit(missed)
                            break
            if b < 0:
                order[state[2]], unchanged = v, 0
                state[2] += 1
            else:
                alive[v >> 6] ^= bit(v)
                witnesses[v, side, 0], witnesses[v, side, 1] = a, b
    state[0], state[1] = v, unchanged
    return (PAUSED if unchanged < n else 0), work


@kernel
def _peel_sparse(indptr: Array, indices: Array) -> Array:
    n = len(indptr) - 1
    alive = np.zeros(n, np.int64)
    degree = np.zeros(n, np.int64)
    waiting = np.zeros(n, np.int64)
    stack = np.zeros(n, np.int64)
    around = np.zeros(LARGEST_SPARSE_DEGREE, np.int64)
    for v in range(n):
        alive[v], degree[v], waiting[v], stack[v] = 1, indptr[v + 1] - indptr[v], 1, v
    order, height, deleted = np.empty(n, np.int64), n, 0
    while height:
        height -= 1
        v = stack[height]
        waiting[v] = 0
        if degree[v] > LARGEST_SPARSE_DEGREE:
            continue
        count, clique = 0, True
        for i in range(indptr[v], indptr[v + 1]):
            u = indices[i]
            if clique and alive[u]:
                for j in range(count):
                    low, high = indptr[u], indptr[u + 1] - 1
                    while low < high:
                        middle = (low + high) >> 1
                        low, high = (middle + 1, high) if indices[middle] < around[j] else (low, middle)
                    clique = clique and indices[low] == around[j]
                around[count] = u
                count += 1
        if clique:
            alive[v], order[deleted], deleted = 0, v, deleted + 1
            for j in range(count):
                degree[around[j]] -= 1
                if not waiting[around[j]]:
                    waiting[around[j]], stack[height] = 1, around[j]
                    height += 1
    return order[:deleted]

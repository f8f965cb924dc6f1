"""A shorter obstruction than the one that was found first, if a fixed amount of work finds one."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel
from .fragment import SMALLEST_HOLE, Found, Fragment

_WORK, _EDGE_WORK = 20_000_000, 30  # for each side: a fixed part, and so much for each edge


def shortened(found: Found, whole: Fragment) -> Found:
    sides = {kind: view.graph for kind, view in whole.sides.items() if whole.compact or kind == whole.kind}
    left = dict.fromkeys(sides, _WORK + _EDGE_WORK * whole.graph.m)
    for length in range(SMALLEST_HOLE, len(found[1]), 2):
        for kind, graph in sides.items():
            if (
                left[kind] > 0
                and not whole.budget.expired()
                and (length > SMALLEST_HOLE or kind == whole.kind)
            ):
                cycle, order = np.empty(length, np.int64), np.argsort(graph.degrees(), kind="stable")
                is_found, work = _hole(*graph, order, cycle, left[kind] // 2)
                if is_found:
                    return whole.obstruction(kind, cycle)
                left[kind] -= work + 4 * graph.n + _WORK // 1000
    return found


@kernel
def _hole(indptr: Array, indices: Array, order: Array, path: Array, allowance: int) -> tuple[bool, int]:
    """Fill `path` with a hole, by growing induced paths from each vertex in turn. Also returns the work."""
    # A vertex counts 2 for each neighbour on the path but 1 for the first, and 8 if it is on the path or
    # has been the first.
    marks, tried = np.zeros(len(order), np.int64), np.zeros(len(path), np.int64)
    work = 0
    for root in order:
        path[0], tried[0], depth = root, indptr[root], 0
        marks[root] += 8
        work += _mark(indptr, indices, marks, root, 1)
        while depth >= 0 and work < allowance:
            v = path[depth]
            if tried[depth] == indptr[v + 1]:
                work += _mark(indptr, indices, marks, v, -2 if depth else -1)
                marks[v] -= 8 if depth else 0
                depth -= 1
                continue
            u, tried[depth] = indices[tried[depth]], tried[depth] + 1
            if depth == len(path) - 2:
                if marks[u] == 3:
                    path[-1] = u
                    return True, work
            elif marks[u] == (2 if depth else 1):
                depth += 1
                path[depth], tried[depth] = u, indptr[u]
                marks[u] += 8
                work += _mark(indptr, indices, marks, u, 2)
        if work >= allowance:
            break
    return False, work


@kernel
def _mark(indptr: Array, indices: Array, marks: Array, v: int, change: int) -> int:
    for u in indices[indptr[v] : indptr[v + 1]]:
        marks[u] += change
    return 2 + indptr[v + 1] - indptr[v]

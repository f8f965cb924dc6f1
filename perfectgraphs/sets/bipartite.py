"""Bipartite pieces, which can be far too large for theta and have no vertex to remove.

A largest flow along the edges, within the weights, is a cover by edges; its cut is a set of equal weight.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..graph import Graph
from ..jit import kernel
from ..run import Run


class Flow(NamedTuple):
    independent_set: Array
    amounts: Array  # for each entry of graph.indices, the flow on that edge


def two_sides(graph: Graph) -> Array | None:
    """Whether each vertex is on the left, or None if the graph is not bipartite."""
    sides = _two_colour(*graph)
    return sides == 1 if len(sides) == graph.n else None


def largest_flow(graph: Graph, weights: Array, left: Array, run: Run) -> Flow | None:
    """Dinic's method. None if time runs out."""
    amounts, spare, level = (
        np.zeros(len(graph.indices), np.int64),
        weights.copy(),
        np.empty(graph.n, np.int64),
    )
    reverse = np.argsort(graph.indices, kind="stable")
    while _phase(*graph, reverse, left, spare, amounts, level):
        if run.expired():
            return None
    return Flow(np.flatnonzero((level >= 0) == left), amounts)


@kernel
def _two_colour(indptr: Array, indices: Array) -> Array:
    n = len(indptr) - 1
    side, stack = np.zeros(n, np.int64), np.empty(n, np.int64)
    for root in range(n):
        if side[root]:
            continue
        side[root], stack[0], top = 1, root, 1
        while top:
            top -= 1
            v = stack[top]
            for u in indices[indptr[v] : indptr[v + 1]]:
                if side[u] == side[v]:
                    return side[:0]
                if side[u] == 0:
                    side[u], stack[top] = -side[v], u
                    top += 1
    return side


@kernel
def _phase(
    indptr: Array, indices: Array, reverse: Array, left: Array, spare: Array, amounts: Array, level: Array
) -> bool:
    """Augment along a breadth-first layering. At the end, `level` is −1 at vertices out of reach."""
    n = len(spare)
    queue, path, cursor = np.empty(n, np.int64), np.empty(n + 1, np.int64), indptr.copy()
    head = tail = 0
    for v in range(n):
        level[v] = 0 if left[v] and spare[v] else -1
        queue[tail] = v
        tail += level[v] == 0
    sources, progress = tail, False
    while head < tail:
        v = queue[head]
        head += 1
        for e in range(indptr[v], indptr[v + 1]):
            if level[indices[e]] < 0 and (left[v] or amounts[e]):
                level[indices[e]], queue[tail] = level[v] + 1, indices[e]
                tail += 1
    for source in queue[:sources]:
        path[0], depth = source, 0
        while depth >= 0 and spare[source]:
            v = path[depth]
            e = cursor[v]
            if not left[v] and spare[v]:
                amount = min(spare[source], spare[v])
                for step in range(1, depth, 2):
                    amount = min(amount, amounts[cursor[path[step]]])
                for u in path[:depth]:
                    amounts[cursor[u]] += amount if left[u] else -amount
                    amounts[reverse[cursor[u]]] = amounts[cursor[u]]
                spare[source] -= amount
                spare[v] -= amount
                depth, progress = 0, True
            elif e == indptr[v + 1]:
                depth -= 1
                if depth >= 0:
                    cursor[path[depth]] += 1
            elif level[indices[e]] == level[v] + 1 and (left[v] or amounts[e]):
                depth += 1
                path[depth] = indices[e]
            else:
                cursor[v] += 1
    return progress

"""Independent sets by first fit, and from two sets to one that is at least as heavy as both."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.jit import kernel

_LEVELS = 2**14  # scores are sorted as 16-bit integers, in linear time


def extend(graph: Graph, chosen: Array, order: Array) -> Array:
    """An independent set with each vertex of `order` added in turn, if it fits. Ascending."""
    return np.flatnonzero(first_fit(*graph, np.concatenate((chosen, order))))


def round_greedily(graph: Graph, scores: Array) -> Array:
    """A maximal independent set that prefers high scores between −2 and 2, as a mask."""
    levels = (-(_LEVELS - 1) * scores.clip(-2, 2)).astype(np.int16)
    return first_fit(*graph, np.argsort(levels, kind="stable"))


@kernel
def first_fit(indptr: Array, indices: Array, order: Array) -> Array:
    chosen, barred = np.zeros(len(indptr) - 1, np.bool_), np.zeros(len(indptr) - 1, np.bool_)
    for v in order:
        if not barred[v]:
            chosen[v] = barred[v] = True
            for e in range(indptr[v], indptr[v + 1]):
                barred[indices[e]] = True
    return chosen


@kernel
def recombine(indptr: Array, indices: Array, weights: Array, best: Array, other: Array) -> None:
    """In each component of the two masks' difference, give `best` the heavier side.

    So a search need only succeed in each region once, and not in all at the same time.
    """
    seen, queue = np.zeros(len(best), np.bool_), np.empty(len(best), np.int64)
    for root in range(len(best)):
        if best[root] == other[root] or seen[root]:
            continue
        seen[root], queue[0], head, tail, gain = True, root, 0, 1, 0
        while head < tail:
            v, head = queue[head], head + 1
            gain += weights[v] if other[v] else -weights[v]
            for e in range(indptr[v], indptr[v + 1]):
                u = indices[e]
                if best[u] != other[u] and not seen[u]:
                    seen[u], queue[tail], tail = True, u, tail + 1
        if gain >= 0:
            for i in range(tail):
                best[queue[i]] = other[queue[i]]

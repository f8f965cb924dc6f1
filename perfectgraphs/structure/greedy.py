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


@kernel
def force_each(indptr: Array, indices: Array, weights: Array, chosen: Array, order: Array, work: int) -> None:
    """Put each vertex in the set in turn, refill it around that, and keep what gains, until `work` is spent.

    So the set can cross ties that would take many even swaps, all the right way.
    """
    rivals, changed = np.zeros(len(chosen), np.int64), np.empty(len(chosen), np.int64)
    for v in range(len(chosen)):
        if chosen[v]:
            chosen[v] = False
            _toggle(indptr, indices, weights, chosen, rivals, v)
    for v in order:
        if chosen[v] or work < 0:
            continue
        gain, changed[0], count = _toggle(indptr, indices, weights, chosen, rivals, v), v, 1
        for u in indices[indptr[v] : indptr[v + 1]]:
            if chosen[u]:
                gain += _toggle(indptr, indices, weights, chosen, rivals, u)
                changed[count], count = u, count + 1
        for k in range(1, count):
            for u in indices[indptr[changed[k]] : indptr[changed[k] + 1]]:
                if rivals[u] == 0 and not chosen[u]:
                    gain += _toggle(indptr, indices, weights, chosen, rivals, u)
                    changed[count], count = u, count + 1
        for u in changed[:count]:
            work -= 3 * (indptr[u + 1] - indptr[u])
            if gain <= 0:
                _toggle(indptr, indices, weights, chosen, rivals, u)


@kernel
def _toggle(indptr: Array, indices: Array, weights: Array, chosen: Array, rivals: Array, v: int) -> int:
    """Returns the change in weight."""
    chosen[v] = not chosen[v]
    sign = 1 if chosen[v] else -1
    for e in range(indptr[v], indptr[v + 1]):
        rivals[indices[e]] += sign
    return sign * weights[v]

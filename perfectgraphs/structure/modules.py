"""Modules: sets that every outside vertex sees wholly or not at all. The complement has the same ones.

Habib and Paul, "A survey of the algorithmic aspects of modular decomposition" (2010), section 3.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel
from ..core.view import View
from .components import groups

_MOST_SWEEPS = 64  # each takes linear time, and a refinement that needs more is given up


def modules(view: View, pivots: Iterable[int] | None = None) -> list[Array] | None:
    """A partition into modules, not all single vertices, sorted by first vertex.

    It is the first pivot that gives one, and the maximal modules that avoid it. So a module that holds
    every pivot is missed. The default pivots are vertices of least and of greatest degree.
    """
    if view.n < 3:
        return None
    graph, _ = view.built()
    if pivots is None:
        degrees = graph.degrees()
        pivots = dict.fromkeys((int(degrees.argmin()), int(degrees.argmax())))
    for pivot in pivots:
        part = _refine(*graph, pivot)
        if part.max() + 1 < view.n:
            first = np.unique(part, return_index=True)[1]
            return groups(first.argsort().argsort()[part])
    return None


@kernel
def _refine(indptr: Array, indices: Array, pivot: int) -> Array:
    """Partition refinement: each vertex splits every part but its own into neighbours and the rest."""
    n = len(indptr) - 1
    part = np.zeros(n, np.int64)
    size = np.zeros(n + 1, np.int64)
    hits = np.zeros(n + 1, np.int64)
    target = np.zeros(n + 1, np.int64)
    touched = np.empty(n + 1, np.int64)
    size_when_used = np.zeros(n, np.int64)  # a vertex can split more only once its own part has shrunk
    part[pivot], size[0], size[1], count = 1, n - 1, 1, 2
    for sweep in range(_MOST_SWEEPS):
        before = count
        for step in range(n):
            v = (pivot + step) % n if sweep % 2 == 0 else (pivot + n - step) % n
            if size_when_used[v] == size[part[v]]:
                continue
            size_when_used[v] = size[part[v]]
            neighbours = indices[indptr[v] : indptr[v + 1]]
            found = 0
            for u in neighbours:
                if hits[part[u]] == 0:
                    touched[found] = part[u]
                    found += 1
                hits[part[u]] += 1
            for p in touched[:found]:
                target[p] = p
                if p != part[v] and hits[p] < size[p]:
                    target[p] = count
                    size[count] = hits[p]
                    size[p] -= hits[p]
                    count += 1
                hits[p] = 0
            for u in neighbours:
                part[u] = target[part[u]]
            if count == n:
                return part
        if count == before:
            return part
    for v in range(n):
        part[v] = v
    return part

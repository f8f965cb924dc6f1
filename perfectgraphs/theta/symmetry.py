"""Classes of matrix entries on which some optimal primal and dual are constant.

The classes span the smallest Jordan algebra of that form that holds the problem's data. They are found by
squaring a random member and splitting classes until none splits. A wrong partition could slow an engine,
but never falsify a bound.

After Permenter and Parrilo, "Dimension reduction for semidefinite programs via Jordan algebras" (2020).
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel
from ..core.run import Run
from .lapack import multiply
from .problem import Problem

_MOST_FIBRES = 0.9  # classes of vertices for each vertex: with more, symmetry saves too little
_REFINEMENTS = 3  # rounds of colour refinement, which tell most graphs' vertices apart with no product
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def vertex_classes(problem: Problem, most: float) -> Array | None:
    """Vertices in different classes are not alike. None if there are `most` classes for each vertex."""
    colours = np.unique(problem.weights, return_inverse=True)[1]
    for _ in range(_REFINEMENTS):
        if colours.max() < most * problem.n:
            colours = np.unique(_refine(*problem.graph, colours), return_inverse=True)[1]
    return colours if colours.max() < most * problem.n else None


def entry_classes(problem: Problem, run: Run) -> Array | None:
    """int32[n + 1, n + 1] for the matrix with a border last, or None if there is too little symmetry."""
    n, colours = problem.n, vertex_classes(problem, _MOST_FIBRES)
    if colours is None:
        return None
    classes = np.empty((n + 1, n + 1), np.int32)
    classes[:n, :n] = problem.adjacency
    classes[n, n] = 2
    classes[np.arange(n), np.arange(n)] = 3 + 2 * colours
    classes[n, :n] = classes[:n, n] = 4 + 2 * colours
    rng = np.random.default_rng(0)
    square = np.zeros((n + 1, n + 1))
    count, before = _split(classes, square), 0
    while count > before:
        if len(np.unique(classes.diagonal())) > _MOST_FIBRES * n or run.expired():
            return None
        member = rng.integers(1, 2**19, count).astype(np.float64)[classes]  # small, so the square is exact
        multiply(member, member, square)
        count, before = _split(classes, square), count
    return classes


@kernel
def _refine(indptr: Array, indices: Array, colours: Array) -> Array:
    """A hash of each vertex's colour and of the multiset of its neighbours' colours."""
    codes, hashes = np.empty(len(colours), np.uint64), np.empty(len(colours), np.uint64)
    for v in range(len(colours)):
        code = np.uint64(colours[v] + 1) * _MIXER
        codes[v] = (code ^ (code >> np.uint64(29))) * _MIXER
    for v in range(len(colours)):
        hashes[v] = codes[v] * _MIXER
        for u in indices[indptr[v] : indptr[v + 1]]:
            hashes[v] += codes[u]
    return hashes


@kernel
def _split(classes: Array, values: Array) -> int:
    """Renumber the entries by the pair (class, value), and return the number of classes."""
    n = len(classes)
    bits = 4
    while 1 << bits < n * (n + 1):
        bits += 1
    numbers = np.zeros(1 << bits, np.int32)
    keys = np.empty(n * (n + 1) // 2 + 1, np.uint64)
    count = 0
    for i in range(n):
        for j in range(i, n):
            key = (np.uint64(values[i, j]) * _MIXER + np.uint64(classes[i, j])) * _MIXER
            slot = np.int64(key >> np.uint64(64 - bits))
            while numbers[slot] and keys[numbers[slot]] != key:
                slot = (slot + 1) & (len(numbers) - 1)
            if not numbers[slot]:
                count += 1
                numbers[slot], keys[count] = count, key
            classes[i, j] = classes[j, i] = numbers[slot] - 1
    return count

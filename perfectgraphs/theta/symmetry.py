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


def entry_classes(problem: Problem, run: Run) -> Array | None:
    """int32[n + 1, n + 1] for the matrix with a border last, or None if there is too little symmetry."""
    n = problem.n
    weight_class = np.unique(problem.weights, return_inverse=True)[1]
    classes = np.empty((n + 1, n + 1), np.int32)
    classes[:n, :n] = problem.adjacency
    classes[n, n] = 2
    classes[np.arange(n), np.arange(n)] = 3 + 2 * weight_class
    classes[n, :n] = classes[:n, n] = 4 + 2 * weight_class
    rng = np.random.default_rng(0)
    square = np.zeros((n + 1, n + 1))
    count, before = _split(classes, square), 0
    while count > before:
        if len(np.unique(classes.diagonal())) > 0.9 * n or run.expired():
            return None
        member = rng.integers(1, 2**19, count).astype(np.float64)[classes]  # small, so the square is exact
        multiply(member, member, square)
        count, before = _split(classes, square), count
    return classes


@kernel
def _split(classes: Array, values: Array) -> int:
    """Renumber the entries by the pair (class, value), and return the number of classes."""
    n = len(classes)
    bits = 4
    while 1 << bits < n * (n + 1):
        bits += 1
    numbers = np.zeros(1 << bits, np.int32)
    keys = np.empty(n * (n + 1) // 2 + 1, np.uint64)
    mixer, count = np.uint64(0x9E3779B97F4A7C15), 0
    for i in range(n):
        for j in range(i, n):
            key = (np.uint64(values[i, j]) * mixer + np.uint64(classes[i, j])) * mixer
            slot = np.int64(key >> np.uint64(64 - bits))
            while numbers[slot] and keys[numbers[slot]] != key:
                slot = (slot + 1) & (len(numbers) - 1)
            if not numbers[slot]:
                count += 1
                numbers[slot], keys[count] = count, key
            classes[i, j] = classes[j, i] = numbers[slot] - 1
    return count


@kernel
def average(matrix: Array, classes: Array, sums: Array, sizes: Array) -> None:
    """Replace each entry by the mean of its class. `sums` is work space."""
    sums[:] = 0.0
    for i in range(len(matrix)):
        for j in range(len(matrix)):
            sums[classes[i, j]] += matrix[i, j]
    for c in range(len(sums)):
        sums[c] /= sizes[c]
    for i in range(len(matrix)):
        for j in range(len(matrix)):
            matrix[i, j] = sums[classes[i, j]]

"""The vectors behind theta. Both kinds come from factoring the proved dual matrix Y."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from ..core.arrays import Array

_NEGLIGIBLE = 1e-10  # eigenvalue of a Gram matrix whose dimension is dropped


def umbrella_vectors(dual: object, upper: float, weights: Iterable[float | Fraction]) -> Array:
    """An orthonormal representation, a row for each vertex, whose handle is the first axis."""
    heights = np.array([math.sqrt(Fraction(w) / Fraction(upper or 1)) for w in weights])
    # The parts along the handle and across it have inner products that sum to I + Y / upper.
    return np.column_stack([heights, _factor(_dual_slack(dual, upper, heights))])


def coloring_vectors(dual: object, k: float, n: int) -> Array:
    """A vector k-colouring, from a dual that bounds theta of the complement by k."""
    if k < 2:  # there is no edge, and one colour serves
        return np.ones((n, 1))
    return _factor(_dual_slack(dual, k, np.full(n, k**-0.5)) * (k / (k - 1)))


def _dual_slack(dual: object, upper: float, heights: Array) -> Array:
    """(upper·I + Y − ssᵀ) / upper, for heights = s / √upper."""
    assert isinstance(dual, np.ndarray)
    return np.eye(len(heights)) + dual / (upper or 1) - np.outer(heights, heights)


def _factor(gram: Array) -> Array:
    """Rows with these inner products, the widest dimension first."""
    values, vectors = np.linalg.eigh(gram)
    kept = np.flatnonzero(values > _NEGLIGIBLE)[::-1]
    return vectors[:, kept] * np.sqrt(values[kept])

"""Theta's matrices as arrays. Floating point is used with its error allowed for."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from ..core.arrays import Array
from .exact import exact, require
from .graph import Part

_EPSILON = 2.0**-52


def primal_value(matrix: Any, part: Part, roots: Array | None, variant: str) -> int | Fraction:
    """A lower bound on the value of a primal for these square roots of the weights, or 0 without them."""
    X = _symmetric(matrix, part.n, "the primal")
    require(not (X > 0 if variant == "szegedy" else X != 0)[part.matrix()].any(), "the primal uses an edge")
    require(variant != "schrijver" or (X >= 0).all(), "the primal has a negative entry")
    if roots is None:
        return 0
    used = X.any(axis=0)
    X, s = X[np.ix_(used, used)], roots[used]
    trace = math.fsum(X.diagonal())
    require(abs(trace - 1) < 1e-6, "the primal does not have trace 1")
    require(is_definite(X.copy()), "the primal is not proved positive semidefinite")
    error = 2 * (len(X) + 3) * _EPSILON * (s @ abs(X) @ s) + 1e-150  # the last term is for underflow
    return exact(float(s @ X @ s - error) / trace)


def read_dual(matrix: Any, part: Part, variant: str) -> Array:
    Y = _symmetric(matrix, part.n, "the dual")
    stray = (Y > 0 if variant == "schrijver" else Y != 0)[~part.matrix()]
    require(not stray.any() and not Y.diagonal().any(), "the dual is not zero off the edges")
    require(variant != "szegedy" or (Y >= 0).all(), "the dual has a negative entry")
    return Y


def proves(Y: Array, part: Part, bound: float) -> bool:
    """θ ≤ bound if bound·I + Y − ssᵀ ⪰ 0, that is if [[I + Y/bound, t], [tᵀ, 1]] ⪰ 0 for t = √(w/bound)."""
    used = part.numerators > 0
    t = part.roots(bound)[used, None]
    block = np.eye(len(t)) + Y[np.ix_(used, used)] / bound
    return is_definite(np.block([[block, t], [t.T, np.ones((1, 1))]]))


def is_definite(matrix: Array, cholesky: Callable[[Array], Any] = np.linalg.cholesky) -> bool:
    """True only if the matrix is positive definite, even if each entry has been rounded twice. Destroys it.

    If floating Cholesky succeeds at order k and unit diagonal, its factor is exact for a matrix within about
    k(k + 1)·2⁻⁵³ in norm. Scaling and rounding add 5k·2⁻⁵³ at most. The diagonal gives up more than both.
    """
    scale = matrix.diagonal() ** -0.5
    matrix *= scale
    matrix *= scale[:, None]
    np.fill_diagonal(matrix, matrix.diagonal() * (1 - (len(matrix) + 2) ** 2 * _EPSILON))
    try:
        is_finite = np.isfinite([matrix.min(), matrix.max()]).all()  # with no second array of its size
        return bool(is_finite and np.isfinite(cholesky(matrix)).all())
    except np.linalg.LinAlgError:
        return False


def _symmetric(matrix: Any, n: int, what: str) -> Array:
    matrix = np.asarray(matrix).astype(np.float64, casting="same_kind", copy=False)
    require(matrix.shape == (n, n), f"{what} does not have a row and a column for each vertex")
    require(np.isfinite(matrix).all() and (matrix == matrix.T).all(), f"{what} is not finite and symmetric")
    return matrix

"""ADMM in Douglas-Rachford form, with Anderson acceleration: one eigendecomposition a step.

The state is V = X − Z / penalty, whose positive part is the primal X and whose negative part gives the dual
slack Z. Vectors hold the upper triangle, row by row. Early steps decompose in single precision.
"""

from __future__ import annotations

import math

import numpy as np

from ...arrays import Array
from ...jit import fast_kernel
from ..lapack import IDENTITY, LEFT, LOWER, NO, TRANSPOSE, gemv, ormtr, potrf, stedc, syrk, sytrd, trsv
from ..problem import SCHRIJVER, SZEGEDY, Engine, Goal, Problem, Start, eigen_seconds

import os

_HISTORY = int(os.environ.get("HIST", 10))
_BALANCE = float(os.environ.get("BAL", 1))
_BALANCE2 = float(os.environ.get("BAL2", 1))
_SINGLE = float(os.environ.get("SINGLE", 3e-6))


def memory(n: int) -> float:
    return (130.0 + 4 * _HISTORY) * n**2


class Admm(Engine):
    name = "admm"

    def __init__(self, problem: Problem, start: Start | None) -> None:
        n = problem.n
        self.problem = problem
        self.parallel = n > 550
        self.V, self.X, self.residual, self.last_residual, self.last_image = np.zeros((5, n * (n + 1) // 2))
        self.history = np.zeros((2, _HISTORY, len(self.V)), np.float32)  # changes of residual and image
        self.gram = np.zeros((2, _HISTORY, _HISTORY))
        self.small = np.zeros((2, _HISTORY), np.float32)
        self.coefficients = np.zeros(_HISTORY)
        self.remembered = -1
        self.last_norm = math.inf
        self.next_balance = 5
        self._allocate(np.float32)
        upper = np.triu(np.ones((n, n), np.bool_))
        roots = problem.unit_roots
        if start is None:
            self.penalty = 1.0
            self.V[:] = (np.eye(n) / n)[upper]
        else:
            vector = np.clip(start.membership, 1e-3, 1.0) * roots
            X = np.outer(vector, vector) if start.primal is None else start.primal
            X = X / max(X.trace(), 1e-300)
            value = max(float(vector @ roots), float(roots.max()) ** 2)
            Z = value * (np.eye(n) + start.dual) - np.outer(roots, roots)
            self.penalty = math.sqrt((np.square(Z).sum() + 1e-6) / (np.square(X).sum() + 1e-6))
            self.V[:] = (X - Z / self.penalty)[upper]

    def _allocate(self, precision: type) -> None:
        n = self.problem.n
        self.space = (
            np.empty((2, n, n), precision),
            np.empty((3, n), precision),
            np.empty(n * n + 70 * n + 4200, precision),
            np.empty(5 * n + 3, np.int32),
        )
        self.single = precision is np.float32

    def advance(self, goal: Goal) -> bool:
        problem = self.problem
        if not _positive_part(self.V, self.X, *self.space):
            self.finished = not self.single
            self._allocate(np.float64)
            return False
        self.iterations += 1
        self.work += eigen_seconds(problem.n) * (1.0 if self.single else 1.5)
        norm, size_X, size_Z, value = _residual(
            self.V,
            self.X,
            problem.adjacency,
            problem.unit_roots,
            problem.variant,
            self.penalty,
            self.residual,
        )
        self.state = (self.V, self.penalty)
        if self.single and norm < _SINGLE * size_X:
            self._allocate(np.float64)
        if self.iterations >= self.next_balance and min(size_X, size_Z) > 0:
            self.next_balance += max(5, self.iterations // 5)
            ratio = min(max((_BALANCE2 if goal.ceiling else _BALANCE) * size_Z / size_X, 0.1), 10.0)
            if not 0.7 < ratio < 1.4:
                self.V[:] = self.X + (self.V - self.X) / ratio
                self.penalty *= ratio
                self.remembered = -1
                norm = _residual(
                    self.V,
                    self.X,
                    problem.adjacency,
                    problem.unit_roots,
                    problem.variant,
                    self.penalty,
                    self.residual,
                )[0]
        if self.remembered > 0 and not norm < 2 * self.last_norm:
            self.V[:] = self.last_image  # the extrapolation misled
            self.remembered = -1
            return False
        self.last_norm = norm
        self.remembered += 1
        _extrapolate(
            self.V,
            self.residual,
            self.last_residual,
            self.last_image,
            self.remembered,
            self.history,
            self.gram,
            self.small,
            self.coefficients,
        )
        self.finished = norm < 1e-15 * size_X
        return self.finished

    def primal(self) -> Array:
        return _unpack(self.X, self.problem.n)

    def dual(self) -> tuple[Array, float]:
        # Where X is constrained to zero, the plain step moves V to V − X, which is −Z / penalty.
        roots = self.problem.unit_roots
        slack = _unpack(self.X - self.last_image + self.last_residual, self.problem.n)
        slack *= self.penalty
        slack += roots * roots[:, None]
        return slack, 0.0


@fast_kernel
def _unpack(packed: Array, n: int) -> Array:
    matrix = np.empty((n, n))
    k = 0
    for i in range(n):
        for j in range(i, n):
            matrix[i, j] = matrix[j, i] = packed[k]
            k += 1
    return matrix


@fast_kernel
def _positive_part(V: Array, X: Array, squares: Array, lines: Array, work: Array, integers: Array) -> bool:
    """X = the projection of V on the semidefinite cone. Only the rarer sign's eigenvectors are formed."""
    A, Q, values, subdiagonal, scalars = squares[0], squares[1], lines[0], lines[1], lines[2]
    n = len(A)
    k = 0
    for i in range(n):
        source, target = V[k : k + n - i], A[i, i:]
        for j in range(n - i):
            target[j] = source[j]
        k += n - i
    sytrd((LOWER, n, A, n, values, subdiagonal, scalars, work, len(work)))
    if stedc((IDENTITY, n, values, subdiagonal, Q, n, work, len(work), integers, len(integers))) != 0:
        return False
    negatives = 0
    for value in values:
        negatives += value < 0
    by_subtraction = 3 * negatives < n
    first, count = (0, negatives) if by_subtraction else (negatives, n - negatives)
    for i in range(first, first + count):
        row, scale = Q[i], math.sqrt(abs(values[i]))
        for j in range(n):
            row[j] *= scale
    ormtr((LEFT, LOWER, NO, n, count, A, n, scalars, Q[first:], n, work, len(work)))
    syrk((LOWER, NO, n, count, 1.0, Q[first:], n, 0.0, A, n))
    k = 0
    for i in range(n):
        source, part, out = V[k : k + n - i], A[i, i:], X[k : k + n - i]
        for j in range(n - i):
            out[j] = part[j] + by_subtraction * source[j]
        k += n - i
    return True


@fast_kernel
def _residual(
    V: Array, X: Array, adjacency: Array, roots: Array, variant: int, penalty: float, residual: Array
) -> tuple[float, float, float, float]:
    """residual = (2X − V + ssᵀ / penalty, projected on the linear constraints) − X.

    Returns the norms of the residual, X and X − V, and sᵀXs.
    """
    n = len(roots)
    trace, k = 0.0, 0
    for i in range(n):
        trace += 2 * X[k] - V[k] + roots[i] ** 2 / penalty
        k += n - i
    edge_low = -np.inf if variant == SZEGEDY else 0.0
    other_low = 0.0 if variant == SCHRIJVER else -np.inf
    norm = size_X = size_Z = value = 0.0
    k = 0
    for i in range(n):
        v, x, out, edge, s = (
            V[k : k + n - i],
            X[k : k + n - i],
            residual[k : k + n - i],
            adjacency[i, i:],
            roots[i:],
        )
        pull = roots[i] / penalty
        out[0] = x[0] - v[0] + pull * s[0] + (1 - trace) / n
        norm += 0.5 * out[0] ** 2
        size_X += 0.5 * x[0] ** 2
        size_Z += 0.5 * (x[0] - v[0]) ** 2
        value += x[0] * s[0] ** 2
        for j in range(1, n - i):
            point = 2 * x[j] - v[j] + pull * s[j]
            low, high = (edge_low, 0.0) if edge[j] else (other_low, np.inf)
            point = point if point > low else low
            out[j] = (point if point < high else high) - x[j]
            norm += out[j] ** 2
            size_X += x[j] ** 2
            size_Z += (x[j] - v[j]) ** 2
            value += 2 * x[j] * s[j] * s[0]
        k += n - i
    return math.sqrt(norm), math.sqrt(size_X), math.sqrt(size_Z), value


@fast_kernel
def _extrapolate(
    V: Array,
    residual: Array,
    last_residual: Array,
    last_image: Array,
    remembered: int,
    history: Array,
    gram: Array,
    small: Array,
    coefficients: Array,
) -> None:
    """Move V to the mixture of recent images V + residual whose residual is least."""
    size, room = len(V), history.shape[1]
    slot, used = (remembered - 1) % room, min(remembered, room)
    residual_change, image_change = history[0, slot], history[1, slot]
    for k in range(size):
        residual_change[k] = residual[k] - last_residual[k]
        last_residual[k] = residual[k]
    for k in range(size):
        V[k] += residual[k]
        image_change[k] = V[k] - last_image[k]
        last_image[k] = V[k]
    if used == 0:
        return
    products, factor = gram[0], gram[1]
    for i in range(used):
        row, with_change, with_residual = history[0, i], 0.0, 0.0
        for k in range(size):
            with_change += np.float64(row[k]) * residual_change[k]
            with_residual += row[k] * residual[k]
        products[i, slot] = products[slot, i] = with_change
        coefficients[i] = with_residual
    for i in range(used):
        for j in range(used):
            factor[i, j] = products[i, j]
        factor[i, i] *= 1 + 1e-6
    if potrf((LOWER, used, factor, room)) != 0:
        return
    trsv((LOWER, NO, NO, used, factor, room, coefficients, 1))
    trsv((LOWER, TRANSPOSE, NO, used, factor, room, coefficients, 1))
    for i in range(used):
        row, coefficient = history[1, i], coefficients[i]
        for k in range(size):
            V[k] -= coefficient * row[k]

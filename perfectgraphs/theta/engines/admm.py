"""ADMM in Douglas-Rachford form, with Anderson acceleration: one eigendecomposition a step.

The state is V = X − Z / penalty, whose positive part is the primal X and whose negative part gives the dual
slack Z. Vectors hold the upper triangle, row by row. Row and column i of X are divided, and those of Z
multiplied, by scales[i]. Early steps decompose in single precision.

After Wen, Goldfarb and Yin, "Alternating direction augmented Lagrangian methods for SDP" (2010).
"""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays import Array
from ...core.jit import fast_kernel
from ..lapack import IDENTITY, LEFT, LOWER, NO, TRANSPOSE, ormtr, potrf, stedc, syrk, sytrd, trsv
from ..problem import SCHRIJVER, SZEGEDY, Goal, Start
from ..tuning import ADMM_SHARE_FOR_SETS, ADMM_STEPS, ANDERSON_HISTORY, SINGLE_NOISE, eigen_seconds
from .base import Engine


class Admm(Engine):
    name = "admm"

    def seconds(self) -> float:
        return ADMM_STEPS * (ADMM_SHARE_FOR_SETS if self.seeks_set else 1.0) * eigen_seconds(self.problem.n)

    def begin(self, goal: Goal, start: Start | None) -> None:
        n, roots = self.problem.n, self.problem.unit_roots
        self.parallel = n > 550
        self.V, self.X, self.residual, self.last_residual, self.last_image = np.zeros((5, n * (n + 1) // 2))
        self.history = np.zeros((2, ANDERSON_HISTORY, len(self.V)), np.float32)  # of residuals and images
        self.gram = np.zeros((2, ANDERSON_HISTORY, ANDERSON_HISTORY))
        self.coefficients = np.zeros(ANDERSON_HISTORY)
        self.diagonal = np.cumsum(np.arange(n + 1, 1, -1)) - (n + 1)  # its places in a vector
        self.remembered, self.last_norm, self.next_balance = -1, math.inf, 5
        self._allocate(np.float32)
        self.scales, self.penalty, self.bias, self.gap = np.ones(n), 1.0, 1.0, math.inf
        if start is None:
            self.V[self.diagonal] = self.X[self.diagonal] = 1 / n
        else:
            upper = np.triu(np.ones((n, n), np.bool_))
            vector = np.clip(start.membership, 1e-3, 1.0) * roots
            X = np.outer(vector, vector) if start.primal is None else start.primal
            value = max(float(vector @ roots), float(roots.max()) ** 2)
            self.X[:] = X[upper] / max(X.trace(), 1e-300)
            slack = value * (np.eye(n) + self.problem.matrix(start.multipliers)) - np.outer(roots, roots)
            self.V[:] = self.X - slack[upper]
            self._balance(1e6)

    def _allocate(self, precision: type) -> None:
        n = self.problem.n
        self.space: tuple[Array, Array, Array, Array] = (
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
        self.work += eigen_seconds(problem.n) * (0.7 if self.single else 1.0)
        if self.iterations >= self.next_balance:
            self.next_balance += max(5, self.iterations // 5)
            self._lean()
            self._balance(10.0)
        constants = (problem.adjacency, problem.unit_roots * self.scales, self.scales, problem.variant)
        norm, size = _residual(self.V, self.X, *constants, self.penalty, self.residual)
        if self.single and norm < SINGLE_NOISE * size:
            self._allocate(np.float64)
        if self.remembered > 0 and not norm < 2 * self.last_norm:
            self.V[:] = self.last_image  # the extrapolation misled
            self.remembered = -1
            return False
        self.last_norm = norm
        self.remembered += 1
        past = (self.last_residual, self.last_image, self.remembered, self.history, self.gram)
        _extrapolate(self.V, self.residual, *past, self.coefficients)
        self.finished = not norm > 1e-15 * size
        return self.finished

    def _lean(self) -> None:
        """A high penalty favours the primal bound and a low one the dual. Favour the one that lags."""
        problem, gap = self.problem, self.upper - self.lower
        if 0 < gap < min(self.gap, 0.05 * self.upper) and self.X[self.diagonal].sum() > 1e-3:
            value = np.einsum("i,ij,j->", problem.roots, X := self.primal(), problem.roots) / X.trace()
            share = min(max((value - self.lower) / gap, 0.05), 0.95)
            self.bias = min(max(self.bias * (2 * share / (1 - share)) ** 0.2, 1 / 12), 12.0)
            self.gap = gap

    def _balance(self, most: float) -> None:
        """Bring X and Z to the same size, row by row, unless they are close enough to keep the history."""
        rows = np.maximum(self.X[self.diagonal], 0.0) * self.scales**2
        scales = (rows / max(rows.mean(), 1e-300) + 0.01) ** 0.25
        change = scales / self.scales
        size_X, size_Z = _sizes(self.V, self.X, change)
        if not min(size_X, size_Z) > 0:
            return
        ratio = min(max(self.bias * size_Z / size_X, 1 / most), most)
        row_ratios = change**4 / ratio
        if row_ratios.max() > 2 or row_ratios.min() < 0.5 or not 0.7 < row_ratios.mean() < 1.4:
            _rescale(self.V, self.X, change, ratio)
            self.scales, self.penalty, self.remembered = scales, self.penalty * ratio, -1

    def primal(self) -> Array:
        return _unpack(self.X, self.scales)

    def dual(self) -> tuple[Array, float]:
        # Where X is constrained to zero, the plain step moves V to V − X, which is −Z / penalty.
        roots = self.problem.unit_roots
        slack = _unpack(self.X - self.last_image + self.last_residual, math.sqrt(self.penalty) / self.scales)
        slack += roots * roots[:, None]
        return slack[self.problem.pairs], 0.0


@fast_kernel
def _unpack(packed: Array, scales: Array) -> Array:
    n = len(scales)
    matrix = np.empty((n, n))
    k = 0
    for i in range(n):
        for j in range(i, n):
            matrix[i, j] = matrix[j, i] = packed[k] * scales[i] * scales[j]
            k += 1
    return matrix


@fast_kernel
def _sizes(V: Array, X: Array, change: Array) -> tuple[float, float]:
    """The norms that X and X − V would have after a change of scales."""
    size_X = size_Z = 0.0
    k = 0
    for i in range(len(change)):
        for j in range(i, len(change)):
            share, factor = 0.5 if i == j else 1.0, change[i] * change[j]
            size_X += share * (X[k] / factor) ** 2
            size_Z += share * ((X[k] - V[k]) * factor) ** 2
            k += 1
    return math.sqrt(size_X), math.sqrt(size_Z)


@fast_kernel
def _rescale(V: Array, X: Array, change: Array, ratio: float) -> None:
    """Opposite congruences keep XZ = 0, so X is still the positive part of V."""
    k = 0
    for i in range(len(change)):
        for j in range(i, len(change)):
            factor = change[i] * change[j]
            negative = (V[k] - X[k]) * factor / ratio
            X[k] /= factor
            V[k] = X[k] + negative
            k += 1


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
    V: Array,
    X: Array,
    adjacency: Array,
    roots: Array,
    scales: Array,
    variant: int,
    penalty: float,
    residual: Array,
) -> tuple[float, float]:
    """residual = (2X − V + ssᵀ / penalty, projected on the constraints) − X. Returns its norm and V's."""
    n = len(roots)
    trace, length, k = 0.0, 0.0, 0
    for i in range(n):
        trace += (2 * X[k] - V[k] + roots[i] ** 2 / penalty) * scales[i] ** 2
        length += scales[i] ** 4
        k += n - i
    edge_low = -np.inf if variant == SZEGEDY else 0.0
    other_low = 0.0 if variant == SCHRIJVER else -np.inf
    norm = size = 0.0
    k = 0
    for i in range(n):
        v, x, out = V[k : k + n - i], X[k : k + n - i], residual[k : k + n - i]
        edge, s, pull = adjacency[i, i:], roots[i:], roots[i] / penalty
        out[0] = x[0] - v[0] + pull * s[0] + (1 - trace) / length * scales[i] ** 2
        norm += 0.5 * out[0] ** 2
        size += 0.5 * v[0] ** 2
        for j in range(1, n - i):
            point = 2 * x[j] - v[j] + pull * s[j]
            low, high = (edge_low, 0.0) if edge[j] else (other_low, np.inf)
            point = point if point > low else low
            out[j] = (point if point < high else high) - x[j]
            norm += out[j] ** 2
            size += v[j] ** 2
        k += n - i
    return math.sqrt(norm), math.sqrt(size)


@fast_kernel
def _extrapolate(
    V: Array,
    residual: Array,
    last_residual: Array,
    last_image: Array,
    remembered: int,
    history: Array,
    gram: Array,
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

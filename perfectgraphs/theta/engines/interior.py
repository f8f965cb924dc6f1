"""A primal-dual interior-point method: the HKM direction with Mehrotra's predictor and corrector.

It works on the bordered pair P = [[X, u], [uᵀ, 1]] and D = [[I + Y, −s], [−sᵀ, t]]. Each entry is free in
exactly one of them, so either set of free entries can serve as the unknowns, and the smaller is used. Below,
S is the matrix whose free entries are the unknowns and T is the other. Entries that symmetry makes equal
share one unknown.

After Helmberg, Rendl, Vanderbei and Wolkowicz, "An interior-point method for SDP" (1996).
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.clock import clock
from ...core.jit import fast_kernel, with_twin
from .. import twins
from ..lapack import LOWER, NO, RIGHT, TRANSPOSE, mirror, multiply, potrf, potri, syrk, trsm, trsv
from ..problem import LOVASZ, SZEGEDY, Goal, Problem, Start
from ..symmetry import average, entry_classes
from ..tuning import IPM_STEPS, SYMMETRY_LEAST_SECONDS, SYMMETRY_LEAST_STEPS, eigen_seconds
from .base import Engine


def ipm_step_seconds(n: int, unknowns: int, entries: int) -> float:
    """Modelled time of one step, when `entries` free entries share `unknowns` values."""
    return 3e-5 + 4e-8 * n**2 + (unknowns**3 / 3 + 14 * n**3) / 4e10 + 1e-9 * unknowns * entries


class Unknowns:
    """The free entries (rows[e], columns[e]) of S. Unknown k owns those in starts[k]:starts[k + 1]."""

    def __init__(self, problem: Problem, classes: Array | None = None) -> None:
        n, graph = problem.n, problem.graph
        # A variant's inequalities are signs of unknowns only on one side.
        fewer_edges = graph.m <= graph.non_edges + 2 * n
        self.in_dual = fewer_edges if problem.variant == LOVASZ else problem.variant == SZEGEDY
        self.rows, self.columns = _free_entries(problem.adjacency, self.in_dual)
        self.classes = classes
        if classes is None:
            self.starts = np.arange(len(self.rows) + 1)
        else:
            owner = classes[self.rows, self.columns]
            order = np.argsort(owner, kind="stable")
            self.rows, self.columns = self.rows[order], self.columns[order]
            self.starts = np.flatnonzero(np.diff(owner[order], prepend=-1, append=-1))
        self.count = len(self.starts) - 1
        self.memory = 8.0 * self.count**2 + 110.0 * n**2
        self.step_seconds = ipm_step_seconds(n, self.count, len(self.rows))


class InteriorPoint(Engine):
    name = "ipm"
    steady = False

    @cached_property
    def unknowns(self) -> Unknowns:
        least = max(SYMMETRY_LEAST_SECONDS, SYMMETRY_LEAST_STEPS * eigen_seconds(self.problem.n))
        classes = entry_classes(self.problem, self.run) if self.plain_seconds() > least else None
        return Unknowns(self.problem, classes)

    def plain_seconds(self) -> float:
        """The cost of a run that uses no symmetry, which is known without any matrix."""
        n, graph = self.problem.n, self.problem.graph
        count = min(graph.m, graph.non_edges + 2 * n) + 1
        return IPM_STEPS * ipm_step_seconds(n, count, count)

    def seconds(self) -> float:
        step, run = self.unknowns.step_seconds, self.run
        fits = self.unknowns.memory <= run.max_memory and 3 * step < run.seconds_left()
        return IPM_STEPS * step if fits else math.inf

    def reserve(self) -> None:
        super().reserve()
        unknowns = self.unknowns
        self.run.reserve(unknowns.memory, f"the interior-point method with {unknowns.count} unknowns")

    def begin(self, goal: Goal, start: Start | None) -> None:
        problem, unknowns, n, count = self.problem, self.unknowns, self.problem.n, self.unknowns.count
        self.parallel = count > 1200 or n > 500
        self.entries = (unknowns.rows, unknowns.columns, unknowns.starts)
        self.matrices = np.zeros((8, n + 1, n + 1))  # S, T, S⁻¹, dS, dT and work space
        self.P, self.D = self.matrices[1::-1] if unknowns.in_dual else self.matrices[:2]
        self.vectors = np.zeros((7, count))  # see _move
        self.schur = np.empty((count, count))
        self.signed = np.zeros(count, np.bool_)
        _centre(self.P, self.D, problem.unit_roots)
        _gather(self.matrices[1], *self.entries, self.vectors[0])
        if unknowns.classes is not None:
            sizes = np.bincount(unknowns.classes.ravel()).astype(np.float64)
            self.symmetry = (unknowns.classes, np.empty_like(sizes), sizes)
        if problem.variant != LOVASZ:
            self._enter_sign_constraints()
        elif start is not None and start.primal is not None:
            self._blend(start, start.primal)
        self.ridge = 0.0
        self.gaps: list[float] = []
        self._step: Iterator[None] | None = None
        self._step_seconds = unknowns.step_seconds  # modelled, until a step has been timed

    def _enter_sign_constraints(self) -> None:
        rows, columns, starts = self.entries
        inner = (rows != columns) & (columns < self.problem.n)
        self.signed = inner[starts[:-1]]
        value = 0.25 / self.problem.n * self.matrices[0, 0, 0]
        self.matrices[0, rows[inner], columns[inner]] = self.matrices[0, columns[inner], rows[inner]] = value
        self.vectors[1, self.signed] = value
        self.vectors[2, self.signed] = self.matrices[1, 0, 0] * np.diff(starts)[self.signed]

    def _blend(self, start: Start, primal: Array) -> None:
        """Move most of the way to the warm start, if that stays inside the cone."""
        n, roots, adjacency = self.problem.n, self.problem.unit_roots, self.problem.adjacency
        X = np.where(adjacency, 0.0, primal) / max(primal.trace(), 1e-300)
        image = (X * roots).sum(axis=1)
        value = float(image @ roots)
        centre, trial = self.matrices[:2].copy(), self.matrices[2]
        self.P[:n, :n], self.P[n, :n], self.P[:n, n] = value * X, image, image
        self.D[:n, :n] += self.problem.matrix(start.multipliers)
        warm = self.matrices[:2].copy()
        for share in (0.97, 0.8, 0.0):
            self.matrices[:2] = share * warm + (1 - share) * centre
            self._restore_symmetry(2)
            for corner in (1.1 * value, 1.5 * value, 2.0):
                self.D[n, n] = corner
                if all(_is_inside(matrix, matrix, 0.0, trial) for matrix in self.matrices[:2]):
                    self.D[n, n] += 0.1 * value
                    return

    def _restore_symmetry(self, count: int) -> None:
        if self.unknowns.classes is not None:
            for matrix in self.matrices[:count]:
                average(matrix, *self.symmetry)

    def next_step_seconds(self) -> float:
        """A step that is cut short is worth nothing, and its iterate must still be proved."""
        return 0.0 if self._step else self._step_seconds + 2 * eigen_seconds(self.problem.n)

    def advance(self, goal: Goal) -> bool:
        if self._step is None:
            self._step, self._began = self._newton_step(), clock.now()
        for _ in self._step:
            return False
        self._step, self._step_seconds = None, clock.now() - self._began
        self.iterations += 1
        self.work += self.unknowns.step_seconds
        upper = self.D[-1, -1]
        self.gaps.append(_inner(self.P, self.D) + _inner(self.vectors[1:2], self.vectors[2:3]))
        gap, total = self.gaps[-1], self.problem.total
        stuck = len(self.gaps) > 12 and gap > 0.7 * self.gaps[-6]
        self.finished = self.finished or stuck or not gap > 1e-14 * upper
        # The proofs rescale both matrices, which often gains a little.
        roundable = goal.ceiling > 0 and gap < 0.02 * upper
        return self.finished or roundable or goal.is_met((upper - gap) * total, (upper - 0.5 * gap) * total)

    def _newton_step(self) -> Iterator[None]:
        """One iteration, pausing between blocks of a large Schur matrix."""
        count = self.unknowns.count
        if not _invert(self.matrices[0], self.matrices[2]):
            self.finished = True
            return
        self._restore_symmetry(3)
        block = count if self.unknowns.step_seconds < 0.5 else 384
        while True:
            for first in range(0, count, block):
                last = min(first + block, count)
                _fill_schur(self.matrices, self.vectors, *self.entries, self.ridge, first, last, self.schur)
                if block < count:
                    yield
            for first in range(0, count, block):
                if not _factor_panel(self.schur, first, min(block, count - first)):
                    break
                if block < count:
                    yield
            else:
                self.finished = not _move(self.matrices, self.vectors, *self.entries, self.signed, self.schur)
                return
            self.ridge = max(1e-14, 30 * self.ridge)  # degenerate problems make the Schur matrix singular
            if self.ridge > 1e-7:
                self.finished = True
                return

    def primal(self) -> Array:
        return self.P[:-1, :-1].copy()

    def dual(self) -> tuple[Array, float]:
        return self.D[self.problem.pairs], 0.0


@fast_kernel
def _free_entries(adjacency: Array, in_dual: bool) -> tuple[Array, Array]:
    n = len(adjacency)
    rows, columns = np.empty((n + 1) * (n + 2) // 2, np.uint32), np.empty((n + 1) * (n + 2) // 2, np.uint32)
    count = 0
    for i in range(n + 1):
        for j in range(i, n + 1):
            if (i == n or (j < n and adjacency[i, j])) == in_dual:
                rows[count], columns[count] = i, j
                count += 1
    return rows[:count], columns[:count]


@fast_kernel
def _centre(P: Array, D: Array, roots: Array) -> None:
    """A strictly feasible pair, for weights that sum to 1."""
    n = len(roots)
    for i in range(n):
        P[i, i], D[i, i] = 1.0 / n, 1.0
        D[i, n] = D[n, i] = -roots[i]
    P[n, n], D[n, n] = 1.0, 1.5


@fast_kernel
def _inner(a: Array, b: Array) -> float:
    total = 0.0
    for i in range(a.shape[0]):
        for j in range(a.shape[1]):
            total += a[i, j] * b[i, j]
    return total


@fast_kernel
def _add(a: Array, step: float, direction: Array, out: Array) -> None:
    for i in range(len(a)):
        for j in range(len(a)):
            out[i, j] = a[i, j] + step * direction[i, j]


@fast_kernel
def _gather(matrix: Array, rows: Array, columns: Array, starts: Array, out: Array) -> None:
    """out[k] = A_k • matrix, where A_k sums E_ij + E_ji over the entries of unknown k."""
    for k in range(len(out)):
        out[k] = 0.0
        for e in range(starts[k], starts[k + 1]):
            out[k] += matrix[rows[e], columns[e]] + matrix[columns[e], rows[e]]


@fast_kernel
def _is_inside(matrix: Array, direction: Array, step: float, trial: Array) -> bool:
    _add(matrix, step, direction, trial)
    return potrf((LOWER, len(trial), trial, len(trial))) == 0 and trial[-1, -1] > 0


@fast_kernel
def _invert(matrix: Array, inverse: Array) -> bool:
    if not _is_inside(matrix, matrix, 0.0, inverse):
        return False
    potri((LOWER, len(inverse), inverse, len(inverse)))
    mirror(inverse)
    return True


@with_twin(twins.fill_schur)
@fast_kernel
def _fill_schur(
    matrices: Array,
    vectors: Array,
    rows: Array,
    columns: Array,
    starts: Array,
    ridge: float,
    first: int,
    last: int,
    schur: Array,
) -> None:
    """Rows first..last-1 of A_k • (S⁻¹ A_l T). By symmetry, one entry of unknown k stands for all."""
    T, inverse = matrices[1], matrices[2]
    for k in range(first, last):
        i, j, size = rows[starts[k]], columns[starts[k]], starts[k + 1] - starts[k]
        Si, Sj, Ti, Tj, row = inverse[i], inverse[j], T[i], T[j], schur[k]
        for other in range(k, len(schur)):
            total = 0.0
            e, end = np.uint64(starts[other]), np.uint64(starts[other + 1])
            while e < end:
                p, q = rows[e], columns[e]
                total += Si[p] * Tj[q] + Si[q] * Tj[p] + Sj[p] * Ti[q] + Sj[q] * Ti[p]
                e += np.uint64(1)
            row[other] = size * total
        row[k] *= 1 + ridge
        if vectors[1, k] > 0:
            row[k] += vectors[2, k] / vectors[1, k]


@fast_kernel
def _factor_panel(a: Array, first: int, width: int) -> bool:
    """One panel of a blocked Cholesky factorisation."""
    n, end = len(a), first + width
    if potrf((LOWER, width, a[first:, first:], n)) != 0:
        return False
    if end < n:
        trsm((RIGHT, LOWER, TRANSPOSE, NO, n - end, width, 1.0, a[first:, first:], n, a[first:, end:], n))
        syrk((LOWER, NO, n - end, width, -1.0, a[first:, end:], n, 1.0, a[end:, end:], n))
    return True


@fast_kernel
def _longest_step(matrix: Array, direction: Array, values: Array, changes: Array, trial: Array) -> float:
    """A step of at most 1 that stays inside the cone. A few Cholesky tries cost less than an eigenvalue."""
    step, cut = 1.01, 0.02
    for k in range(len(values)):
        if values[k] + step * changes[k] < 0:
            step = -values[k] / changes[k]
    while step > 1e-7 and not _is_inside(matrix, direction, step, trial):
        step *= 1 - cut
        cut = min(2 * cut, 0.25)
    return step * (0.9 + 0.089 * step) if step > 1e-7 else 0.0


@fast_kernel
def _move(
    matrices: Array, vectors: Array, rows: Array, columns: Array, starts: Array, signed: Array, schur: Array
) -> bool:
    """The predictor and the corrector, on a factored Schur matrix. False if no step is possible."""
    S, T, inverse, dS, dT = matrices[0], matrices[1], matrices[2], matrices[3], matrices[4]
    aim, product, work = matrices[5], matrices[6], matrices[7]
    # The right-hand side; for signed unknowns their values y, their duals t, the changes, and the aim for t.
    cost, y, t, dy, dt, aim_t = vectors[0], vectors[1], vectors[2], vectors[3], vectors[4], vectors[5]
    solution = vectors[6]
    n, count = len(S), len(schur)
    gap, order = _inner(S, T), n
    for k in range(count):
        gap += y[k] * t[k]
        order += signed[k]
    aim[:] = 0.0
    aim_t[:] = 0.0
    step_S = step_T = 0.0
    for predicting in (True, False):
        _gather(aim, rows, columns, starts, solution)
        for k in range(count):
            solution[k] += aim_t[k] - cost[k]
        trsv((LOWER, NO, NO, count, schur, count, solution, 1))
        trsv((LOWER, TRANSPOSE, NO, count, schur, count, solution, 1))
        dS[:] = 0.0
        for k in range(count):
            for e in range(starts[k], starts[k + 1]):
                dS[rows[e], columns[e]] += solution[k]
                dS[columns[e], rows[e]] += solution[k]
            if signed[k]:
                dy[k], dt[k] = solution[k], aim_t[k] - t[k] - t[k] * solution[k] / y[k]
        multiply(inverse, dS, product)
        multiply(product, T, work)
        for i in range(n):
            for j in range(n):
                dT[i, j] = 0.5 * (aim[i, j] + aim[j, i] - work[i, j] - work[j, i]) - T[i, j]
        step_S, step_T = _longest_step(S, dS, y, dy, work), _longest_step(T, dT, t, dt, work)
        if predicting:
            _add(S, step_S, dS, aim)
            _add(T, step_T, dT, work)
            reached = _inner(aim, work)
            for k in range(count):
                reached += (y[k] + step_S * dy[k]) * (t[k] + step_T * dt[k])
            mu = gap / order * min(reached / gap, 1.0) ** max(1.0, 3 * min(step_S, step_T) ** 2)
            multiply(product, dT, work)
            for i in range(n):
                for j in range(n):
                    aim[i, j] = mu * inverse[i, j] - work[i, j]
            for k in range(count):
                aim_t[k] = (mu - dy[k] * dt[k]) / y[k] if signed[k] else 0.0
    if not (step_S > 0 and step_T > 0):
        return False
    _add(S, step_S, dS, S)
    _add(T, step_T, dT, T)
    for k in range(count):
        y[k] += step_S * dy[k]
        t[k] += step_T * dt[k]
    return True

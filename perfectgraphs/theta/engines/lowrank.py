"""An augmented Lagrangian on a thin factor, for finding and proving independent sets.

θ is the maximum of 2sᵀRe₁ − ‖R‖² over matrices R whose rows are orthogonal across edges. On a perfect graph
one column is enough, so R has WIDTH columns and a step costs O(m), in single precision. The multipliers of
the edges are a dual Y. There is no feasible primal: the lower bound comes from rounding Re₁ to a set.

After Burer and Monteiro, "A nonlinear programming algorithm for solving SDPs via low-rank factorization".
"""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays import Array
from ...core.jit import fast_kernel
from ..bounds.dense import best_diagonal, scaled_inverse_corner
from ..lbfgs import add, inner, two_loop
from ..problem import Goal, Start
from ..tuning import (
    LANCZOS_STEPS,
    LIGHTEST_ROOT,
    LOWRANK_HISTORY,
    LOWRANK_PENALTY,
    LOWRANK_STEPS,
    eigen_seconds,
)
from .base import Engine
from .lanes import WIDTH, add_scaled, dot, load, store


def _aligned_zeros(rows: int, size: int) -> Array:
    """Rows that start on cache lines, so that no load straddles two."""
    room = np.zeros(rows * size + 16, np.float32)
    skip = -room.ctypes.data % 64 // 4
    return room[skip : skip + rows * size].reshape(rows, size)


class LowRank(Engine):
    name = "lowrank"
    may_stall = False  # its proofs are too rare to tell; the selector limits its work instead

    def reserve(self) -> None:
        n, m = self.problem.n, self.problem.graph.m
        self.run.reserve(4.0 * WIDTH * (12 + 2 * LOWRANK_HISTORY) * n + 32.0 * m, f"theta on {n} vertices")

    def begin(self, goal: Goal, start: Start | None) -> None:
        problem, n = self.problem, self.problem.n
        self.parallel = n > 900
        tails, heads = problem.pairs
        self.roots = (problem.roots / problem.roots.max()).astype(np.float32)
        # An edge's penalty is the product of those at its ends.
        self.penalties = math.sqrt(LOWRANK_PENALTY) / np.maximum(self.roots, np.float32(LIGHTEST_ROOT))
        self.edges = (tails.searchsorted(np.arange(n + 1)), heads.view(np.uint32))
        self.multipliers, self.updated = np.zeros((2, len(heads)), np.float32)
        self.vectors = _aligned_zeros(5 + 2 * LOWRANK_HISTORY, n * WIDTH)  # see _minimise
        self.R = self.vectors[0].reshape(n, WIDTH)
        if start is None:
            self.R[:, 0] = self.roots / (1 + problem.graph.degrees())
        else:
            self.R[:, 0] = self.roots * np.clip(start.membership, 0.0, 1.0)
            self.multipliers[:] = start.multipliers
        self.tied = problem.weights.min() == problem.weights.max()
        self.hint: float | None = None  # the z to prove with: 0 for the best, None for no proof
        self.rounds = self.tries = 0
        self.value = self.drift = self.tried_at = self.proved_at = 0.0

    def advance(self, goal: Goal) -> bool:
        problem = self.problem
        self.rounds += 1
        # The other columns must be free to find negative curvature. Tied optima would fill them up, and
        # once they have died out they need a seed.
        if self.tied and self.rounds > 4 and self.rounds % 4 == 0:
            self.R[:, 1:] *= 0.05
        # Settled below a known set, it is in a local optimum.
        below = self.lower - self.value - 0.5 * goal.tolerance(self.lower)
        if self.rounds % 8 == 0 and self.drift < 0.1 * below:
            self.R[:] = 0.0
            self.R[self.best_set, 0] = self.roots[self.best_set]
        noise = self.run.rng.random((problem.n, WIDTH - 1), np.float32) - 0.5
        self.R[:, 1:] += noise * ((0.1 if self.rounds == 1 else 0.01) * self.roots[:, None])
        state = (self.penalties, self.roots, self.multipliers, self.updated, self.vectors)
        steps = _minimise(*self.edges, *state, LOWRANK_STEPS)
        self.multipliers, self.updated = self.updated, self.multipliers
        self.iterations += steps
        self.work += 1e-4 + steps * (2.5e-9 * problem.graph.m + 6e-8 * problem.n)
        value = float((self.R[:, 0] * self.roots).sum(dtype=np.float64)) * problem.weights.max()
        self.finished = not math.isfinite(value)
        self.value, self.drift = value, abs(value - self.value)
        self.hint = None
        self.exceeds_sets = self.rounds >= 16 and value > 1.02 * self.lower
        ceiling = self.lower + goal.tolerance(self.lower)
        if not self.finished and value < 1.05 * ceiling:
            self._plan_proof(ceiling / problem.total)
        return True

    def _plan_proof(self, ceiling: float) -> None:
        """A proof is dense and costs many rounds, so wait until Lanczos expects it to succeed, or a while."""
        unit = eigen_seconds(self.problem.n)
        if self.work - self.proved_at > 1.5 * unit + 1e-3:
            self.hint, self.proved_at = 0.0, self.work
        elif self.work - self.tried_at > 0.03 * unit * self.tries:
            tridiagonal = _lanczos(*self.edges, self.multipliers, self.problem.unit_roots, LANCZOS_STEPS)
            diagonal = max(best_diagonal(*tridiagonal)[0], 1.0)
            estimate = scaled_inverse_corner(*tridiagonal, 1 / diagonal)
            if estimate < ceiling:
                # Lanczos overestimates the least eigenvalue, so take nearly the largest z that would do.
                shift, allowed = 1.0, 0.2 * estimate + 0.8 * ceiling
                while shift > 1e-7 and scaled_inverse_corner(*tridiagonal, 1 / (diagonal + shift)) > allowed:
                    shift *= 0.8
                self.hint, self.tried_at = diagonal + shift, self.work
                self.tries += 1

    def primal(self) -> None:
        return None

    def dual(self) -> tuple[Array, float] | None:
        return None if self.hint is None else (self.multipliers, self.hint)

    def restart(self, proved: Array) -> Start:
        membership = np.nan_to_num(self.R[:, 0] / np.maximum(self.roots, 1e-20)).astype(np.float64)
        return Start(membership, np.nan_to_num(self.multipliers).astype(np.float64))

    def directions(self) -> Array:
        return np.nan_to_num(self.R / np.maximum(self.roots, 1e-20)[:, None]).astype(np.float64)


@fast_kernel
def _gradient(
    starts: Array,
    heads: Array,
    penalties: Array,
    roots: Array,
    y: Array,
    updated: Array,
    R: Array,
    out: Array,
) -> None:
    """out = (I + Ŷ)R − se₁ᵀ, half the gradient. Ŷ = Y + penalty·(RRᵀ on the edges) goes to `updated`."""
    for k in range(len(R)):
        out[k] = R[k]
    for i in range(len(roots)):
        row, total, own = load(R, i), load(out, i), penalties[i]
        for e in range(np.uint64(starts[i]), np.uint64(starts[i + 1])):
            j = heads[e]
            other = load(R, j)
            force = y[e] + own * penalties[j] * dot(row, other)
            updated[e] = force
            total = add_scaled(total, force, other)
            store(out, j, add_scaled(load(out, j), force, row))
        store(out, i, total)
        out[i * WIDTH] -= roots[i]


@fast_kernel
def _precondition(
    starts: Array, heads: Array, penalties: Array, R: Array, squares: Array, out: Array
) -> None:
    """out = the inverse diagonal of the Hessian."""
    for k in range(len(R)):
        squares[k], out[k] = R[k] * R[k] * penalties[k // WIDTH], 0.0
    for i in range(len(penalties)):
        row, total = load(squares, i), load(out, i)
        for j in heads[starts[i] : starts[i + 1]]:
            total = add_scaled(total, 1.0, load(squares, j))
            store(out, j, add_scaled(load(out, j), 1.0, row))
        store(out, i, total)
    for k in range(len(R)):
        out[k] = 1 / (1 + penalties[k // WIDTH] * out[k])


@fast_kernel
def _minimise(
    starts: Array,
    heads: Array,
    penalties: Array,
    roots: Array,
    y: Array,
    updated: Array,
    vectors: Array,
    steps: int,
) -> int:
    """Preconditioned L-BFGS on R, which returns the number of gradients taken.

    The line search reads slopes only, since differences of values drown in single precision.
    """
    R, gradient, previous, direction, metric = vectors[0], vectors[1], vectors[2], vectors[3], vectors[4]
    room = (len(vectors) - 5) // 2
    moves, changes, curvatures = vectors[5 : 5 + room], vectors[5 + room :], np.zeros(room)
    _precondition(starts, heads, penalties, R, direction, metric)
    _gradient(starts, heads, penalties, roots, y, updated, R, gradient)
    taken, stored, scale = 1, 0, 0.3
    while taken < steps:
        for k in range(len(R)):
            previous[k], direction[k] = gradient[k], -gradient[k]
        two_loop(direction, scale, metric, moves, changes, curvatures, stored)
        slope = inner(gradient, direction)
        if not slope < -1e-13:
            break
        step, done, reached = 1.0, 0.0, 0.0
        for _ in range(8):
            add(R, step - done, direction)
            done = step
            _gradient(starts, heads, penalties, roots, y, updated, R, gradient)
            taken += 1
            reached = inner(gradient, direction)
            if reached < -0.9 * slope:
                break
            step *= max(slope / (slope - reached), 0.2)
        if reached > 0.99 * slope:
            h = stored % room
            move, change, size = moves[h], changes[h], np.float32(0)
            for k in range(len(R)):
                move[k] = np.float32(done) * direction[k]
            for k in range(len(R)):
                change[k] = gradient[k] - previous[k]
                size += change[k] * change[k] * metric[k]
            curvatures[h] = done * (reached - slope)
            scale = curvatures[h] / size
            stored += 1
        else:  # negative curvature: press on
            stored, scale = 0, min(2 * scale, 10.0)
    return taken


@fast_kernel
def _lanczos(starts: Array, heads: Array, y: Array, start: Array, steps: int) -> tuple[Array, Array]:
    """The first rows of the tridiagonal form of Y from `start`."""
    n = len(start)
    diagonal, subdiagonal = np.zeros(steps), np.zeros(steps)
    vector, image = start.copy(), np.zeros(n)
    for step in range(steps):
        for i in range(n):
            total, own = 0.0, vector[i]
            for e in range(np.uint64(starts[i]), np.uint64(starts[i + 1])):
                total += y[e] * vector[heads[e]]
                image[heads[e]] += y[e] * own
            image[i] += total
            diagonal[step] += image[i] * own
        square = 0.0
        for i in range(n):
            image[i] -= diagonal[step] * vector[i]
            square += image[i] ** 2
        if square < 1e-20:
            break
        subdiagonal[step] = length = math.sqrt(square)
        for i in range(n):
            vector[i], image[i] = image[i] / length, -length * vector[i]
    return diagonal, subdiagonal

"""A smaller problem with the same theta: no dominated vertices, and for the dense engines in blocks.

If N[u] ⊆ N[v] and u is at least as heavy as v, then deleting v keeps theta, in every variant. A primal gives
v a zero row. A dual is a Gram matrix whose vectors are orthogonal across non-edges, and v can take the
vector of u (Knuth, "The sandwich theorem", 1994). Such vertices also make the program degenerate.
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.bits import bit, bit_rows
from ..core.jit import kernel
from ..core.run import Run
from .blocks import Algebra
from .bounds.dense import dense_slack, least_bound_diagonal
from .problem import Problem
from .symmetry import entry_classes


class Domination:
    """`core` is the problem on the vertices `kept`. Vertex v has the vector of the core's places[v]."""

    def __init__(self, problem: Problem, deletes: bool) -> None:
        graph, n = problem.graph, problem.n
        stand_ins = _stand_ins(*graph, bit_rows(*graph), problem.weights) if deletes else np.arange(n)
        self.problem, self.kept = problem, np.flatnonzero(stand_ins == np.arange(n))
        self.core = problem
        if len(self.kept) < n:
            self.core = Problem(graph.subgraph(self.kept), problem.weights[self.kept], problem.variant)
        self.places, self.ratios = self.kept.searchsorted(stand_ins), problem.roots / problem.roots[stand_ins]

    def lift_matrix(self, Y: Array, z: float) -> Array:
        """The multipliers, from the core's Y, for which zI + Y is positive semidefinite. Changes Y."""
        rows, columns = self.problem.pairs
        np.fill_diagonal(Y, z)
        return Y[self.places[rows], self.places[columns]] * self.ratios[rows] * self.ratios[columns]

    def lift_factor(self, R: Array) -> Array:
        whole = np.zeros((self.problem.n, R.shape[1]))
        whole[self.kept] = R
        return whole

    def lift_multipliers(self, y: Array, z: float) -> Array:
        """As `lift_matrix`, from the multipliers of the core's edges."""
        if self.core is self.problem:
            return y
        (tails, heads), n = self.problem.pairs, self.core.n
        low, high = np.sort([self.places[tails], self.places[heads]], axis=0)
        keys, wanted = np.append(self.core.pairs[0] * np.int64(n) + self.core.pairs[1], n * n), low * n + high
        found = keys.searchsorted(wanted)
        values = np.where(keys[found] == wanted, np.append(y, 0.0)[found], z * (low == high))
        return values * self.ratios[tails] * self.ratios[heads]


class Reduction(Domination):
    """`algebra` is the core's symmetry, with a border last, if any."""

    def __init__(self, problem: Problem, run: Run, deletes: bool) -> None:
        super().__init__(problem, deletes)
        classes = entry_classes(self.core, run)
        self.algebra = None if classes is None else Algebra.spanned_by(classes, run)

    def lift_primal(self, X: Array) -> Array:
        if (n := len(self.places)) == len(X):
            return X
        whole = np.zeros((n, n))
        whole[np.ix_(self.kept, self.kept)] = X
        return whole

    def lift_dual(self, Y: Array) -> tuple[Array, float]:
        """The multipliers, and z or 0, from the core's Y. That may be changed."""
        if (n := len(self.places)) == self.core.n:
            return Y[self.problem.pairs], 0.0
        core = self.core
        Y = core.matrix(core.feasible(Y[core.pairs]))
        z = least_bound_diagonal(Y, core.unit_roots) * (1 + dense_slack(n))
        return self.lift_matrix(Y, z), z * (1 + dense_slack(n))


@kernel
def _stand_ins(indptr: Array, indices: Array, rows: Array, weights: Array) -> Array:
    """For each vertex, the one that is kept in its place, which is itself if it is not dominated."""
    n = len(weights)
    stand_ins, changed = np.arange(n), np.ones(n, np.bool_)
    for v in range(n):
        rows[v, v >> 6] |= bit(v)
    while changed.any():
        for u in range(n):
            if changed[u]:
                changed[u] = False
                for v in indices[indptr[u] : indptr[u + 1]]:
                    if stand_ins[v] == v and weights[v] <= weights[u] and _within(rows[u], rows[v]):
                        stand_ins[v], changed[v] = u, False
                        for x in indices[indptr[v] : indptr[v + 1]]:
                            rows[x, v >> 6] &= ~bit(v)
                            changed[x] = stand_ins[x] == x
    for v in range(n):
        while stand_ins[stand_ins[v]] != stand_ins[v]:
            stand_ins[v] = stand_ins[stand_ins[v]]
    return stand_ins


@kernel
def _within(part: Array, whole: Array) -> bool:
    for k in range(len(part)):  # noqa: SIM110 (numba has no generators)
        if part[k] & ~whole[k]:
            return False
    return True

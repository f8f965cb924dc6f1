"""Proofs as the matrices of a result: NumPy arrays, or factored forms where those would not fit."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...results import FactoredDual, FactoredPrimal
from ..problem import Problem
from .dense import dense_slack, pad_and_evaluate
from .prover import Dual, Factor, Primal


def dense_primal(problem: Problem, primal: Primal | None, best_set: Array) -> Array:
    if primal is not None and primal.matrix is not None:
        return primal.matrix
    factor = _thin(problem, primal, best_set)
    if primal is None:
        matrix = factor * factor.T
    else:
        from .sparse import FLOOR, correction

        matrix = factor @ factor.T  # NumPy makes this product exactly symmetric
        matrix[problem.adjacency] = 0.0
        matrix[np.diag_indices(problem.n)] += correction(problem, factor)[1] + FLOOR
    pad_and_evaluate(matrix, problem.roots, dense_slack(problem.n))
    return matrix


def factored_primal(
    problem: Problem, primal: Primal | None, best_set: Array, rows: Array, n: int
) -> FactoredPrimal:
    """Vertex v gets row rows[v] of n."""
    from .sparse import correction

    thin = _thin(problem, primal, best_set)
    thin = thin if primal is not None else thin / math.sqrt(np.square(thin).sum())
    factor, (products, diagonal) = np.zeros((n, thin.shape[1])), correction(problem, thin)
    factor[rows] = thin
    return FactoredPrimal(factor, _symmetric(problem, -products, diagonal, rows, n))


def factored_dual(
    problem: Problem, dual: Dual | None, upper: float, unit: float, rows: Array, n: int
) -> FactoredDual:
    """For weights `unit` times the problem's. Without a dual, Y = 0 and `upper` is above the total weight."""
    from scipy import sparse

    if dual is None:
        each = np.arange(problem.n + 1)
        factor = Factor(each, each[:-1], np.ones(problem.n), problem.roots)
        dual = Dual(upper, np.zeros(problem.graph.m), math.sqrt(upper / problem.total), factor)
    assert dual.factor is not None
    (starts, vertices, values, border, tail), z = dual.factor, dual.diagonal
    columns = sparse.csc_array(
        (values / math.sqrt(z), rows[vertices], starts), shape=(n, len(border))
    ).tocsr()
    columns.eliminate_zeros()
    matrix = _symmetric(problem, dual.multipliers * (upper / z) * unit, np.zeros(problem.n), rows, n)
    return FactoredDual(
        matrix, columns, border * math.sqrt(z / upper), () if tail is None else tuple(rows[tail].tolist())
    )


def body_point(primal: Array | FactoredPrimal, roots: Array) -> Array:
    """(c·u)² for the unit vectors u whose Gram matrix is X, up to their lengths, and the handle c along Xs.

    That is in the theta body (Grötschel, Lovász and Schrijver, "Relaxations of vertex packing", 1986).
    A negative c·u counts as 0, since in Szegedy's variant u may not be turned round.
    """
    if isinstance(primal, FactoredPrimal):
        image = primal.factor @ (roots @ primal.factor) + primal.correction @ roots
    else:
        image = np.einsum("ij,j->i", primal, roots)
    sizes = primal.diagonal() * (roots * image).sum()
    return np.divide(image.clip(0.0) ** 2, sizes, out=np.zeros(len(roots)), where=sizes > 0).clip(max=1.0)


def _thin(problem: Problem, primal: Primal | None, best_set: Array) -> Array:
    if primal is not None and primal.factor is not None:
        return primal.factor
    factor = np.zeros((problem.n, 1))
    factor[best_set, 0] = problem.roots[best_set]
    return factor


def _symmetric(problem: Problem, on_edges: Array, diagonal: Array, rows: Array, n: int) -> Any:
    from scipy import sparse

    used, own = np.flatnonzero(on_edges), np.flatnonzero(diagonal)
    tails, heads = (rows[ends[used]] for ends in problem.pairs)
    places = np.concatenate((tails, heads, rows[own])), np.concatenate((heads, tails, rows[own]))
    values = np.concatenate((on_edges[used], on_edges[used], diagonal[own]))
    return sparse.csr_array((values, places), shape=(n, n))

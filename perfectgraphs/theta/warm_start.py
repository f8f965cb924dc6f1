"""From an earlier result to a start. Nothing in it is trusted: the proofs get finite copies, in doubles."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.numerals import float_below
from ..errors import InputError
from ..results import FactoredDual, FactoredPrimal, ThetaResult
from .problem import Problem, Start

_MALFORMED = "the primal and dual of warm_start must be real matrices with a row for each node"


def start_from(earlier: ThetaResult, labels: list[Hashable], problem: Problem, arrays: bool) -> Start | None:
    """None if there is nothing to learn from it. Without `arrays`, the start holds no n × n array."""
    row_of, size = {label: row for row, label in enumerate(earlier.nodes)}, len(earlier.nodes)
    rows = np.array([row_of.get(label, -1) for label in labels], np.int64)
    shared = np.flatnonzero(rows >= 0)
    if earlier.primal is None or earlier.dual is None or len(shared) == 0 or not earlier.upper > 0:
        return None
    with np.errstate(all="ignore"):
        multipliers = _multipliers(earlier.dual, size, rows, problem) / float_below(earlier.upper)
        if isinstance(earlier.primal, FactoredPrimal):
            start = _from_factor(_real(earlier.primal.factor, size), rows, problem, multipliers)
        else:
            start = _from_matrix(_real(earlier.primal, size, size), rows, problem, multipliers, arrays)
    # A semidefinite matrix of trace 1 has no entry above 1, and nor has Y / z by much.
    return start if abs(multipliers).max(initial=0.0) < 1e3 * problem.n else None


def embed(matrix: Any, rows: Array, n: int) -> Any:
    if len(rows) == n:
        return matrix
    whole = np.zeros((n, n))
    whole[np.ix_(rows, rows)] = matrix
    return whole


def _multipliers(dual: Any, size: int, rows: Array, problem: Problem) -> Array:
    matrix = _real(dual.matrix if isinstance(dual, FactoredDual) else dual, size, size)
    tails, heads = (rows[ends] for ends in problem.pairs)
    known, values = (tails >= 0) & (heads >= 0), np.zeros(len(tails))
    if known.any():
        for ends in ((tails[known], heads[known]), (heads[known], tails[known])):
            values[known] += np.asarray(matrix[ends], np.float64).ravel() / 2
    return values


def _from_factor(factor: Array, rows: Array, problem: Problem, multipliers: Array) -> Start | None:
    factor = np.where(rows[:, None] >= 0, factor[rows].astype(np.float64), 0.0)
    if not 1e-9 < (trace := np.square(factor).sum()) < 1e3:
        return None
    return Start(factor @ (problem.roots @ factor) / (problem.roots * trace), multipliers, None, factor)


def _from_matrix(
    matrix: Any, rows: Array, problem: Problem, multipliers: Array, arrays: bool
) -> Start | None:
    shared = np.flatnonzero(rows >= 0)
    if not arrays:  # at an optimum, theta times the diagonal is the weight that each vertex brings
        share = np.where(rows >= 0, matrix.diagonal()[rows], 0.0) / problem.weights
        return Start(np.nan_to_num(share / share.max()).clip(0.0, 1.0), multipliers)
    block = matrix[np.ix_(rows[shared], rows[shared])]
    block = np.array(block.toarray() if hasattr(block, "toarray") else block, np.float64, order="C")
    primal = embed(block / 2 + block.T / 2, shared, problem.n)
    primal /= (trace := primal.trace())
    return Start.of(problem, primal, multipliers) if trace > 1e-9 and abs(primal).max() < 1e3 else None


def _real(matrix: Any, rows: int, columns: int | None = None) -> Any:
    matrix = matrix.tocsr() if hasattr(matrix, "tocsr") else np.asarray(matrix)
    shaped = matrix.ndim == 2 and matrix.shape == (rows, matrix.shape[1] if columns is None else columns)
    if not shaped or matrix.dtype.kind not in "biuf":
        raise InputError(_MALFORMED)
    return matrix

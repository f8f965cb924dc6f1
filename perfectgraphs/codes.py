"""The search for zero-error codes: independent sets in ever higher strong powers, until theta is met."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Hashable
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
from scipy import sparse

from .core.graph import Graph
from .core.run import Run
from .errors import TooLargeError
from .results import CapacityBounds, ThetaResult

Speller: TypeAlias = Callable[[Any], tuple[Hashable, ...]]
# From a power, its speller and a share of the time left, to an independent set and whether time ran out.
SetFinder: TypeAlias = Callable[[Any, Speller, float], tuple[Collection[Any], bool]]

_BYTES_PER_ARC = 80  # to build a power and number its vertices


def alphabet(graph: Graph, complement: bool, run: Run) -> Any:
    """The adjacency matrix of the letters."""
    if complement:
        run.reserve(_BYTES_PER_ARC * 2 * graph.non_edges, "the complement")
        graph = graph.complement()
    ones = np.ones(2 * graph.m, np.int8)
    return sparse.csr_array((ones, graph.indices, graph.indptr), shape=(graph.n, graph.n))


def search_codes(
    letters: Any,
    labels: list[Hashable],
    theta: ThetaResult,
    largest_code: SetFinder,
    run: Run,
    *,
    power: int,
    eps: float,
    complement: bool,
) -> CapacityBounds:
    """Try words of each length up to `power`, and keep the code with the best rate."""
    lower, length, late = 0.0, 1, theta.status == "time_limit"
    code: frozenset[tuple[Hashable, ...]] = frozenset()
    for k in range(1, power + 1):
        if theta.upper <= lower * (1 + eps):
            break
        if k > 1 and run.expired():
            late = True
            break
        if _root_below(math.floor(Fraction(theta.upper) ** k), k) <= lower:
            continue  # theta leaves no room for a better code of this length
        word = _speller(labels, k)
        try:
            words, share = _strong_power(letters, k, run), 1.0 if k == power else 0.5
            found, stopped = largest_code(words, word, share)
        except TooLargeError as error:
            error.best = CapacityBounds(lower, theta.upper, "gap", code, length, complement)
            raise
        late |= stopped
        if (rate := _root_below(len(found), k)) > lower:
            lower, length, code = rate, k, frozenset(map(word, found))
    status: Literal["converged", "gap", "time_limit"] = "time_limit" if late else "gap"
    if theta.upper <= lower * (1 + eps):
        status = "converged"
    return CapacityBounds(lower, theta.upper, status, code, length, complement)


def _strong_power(letters: Any, k: int, run: Run) -> Any:
    """The adjacency matrix of the words of length k, in lexicographic order."""
    n = letters.shape[0]
    run.reserve(_BYTES_PER_ARC * (letters.nnz + n) ** k, f"power={k}, with its {n**k} words,")
    alike = words = letters + sparse.eye_array(n, dtype=np.int8)
    for _ in range(k - 1):
        words = sparse.kron(words, alike, format="csr")
    return words - sparse.eye_array(n**k, dtype=np.int8)


def _speller(labels: list[Hashable], k: int) -> Speller:
    """From a vertex of the k-th power to its word."""
    n = len(labels)
    return lambda vertex: tuple(labels[vertex // n**place % n] for place in reversed(range(k)))


def _root_below(size: int, k: int) -> float:
    """The largest float whose k-th power is at most `size`."""
    root = size ** (1 / k) * (1 + 1e-14)
    while Fraction(root) ** k > size:
        root = math.nextafter(root, 0.0)
    return root

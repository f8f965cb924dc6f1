"""Shannon capacity: codes from strong powers below, and theta above."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Hashable
from dataclasses import replace
from fractions import Fraction
from typing import Any, Literal

import numpy as np
from scipy import sparse

from ..core.graph import Graph
from ..core.run import Run
from ..errors import InputError, TooLargeError
from ..events import Event
from ..inputs import GraphLike, index_graph
from ..results import CapacityBounds
from .sets import max_weight_independent_set
from .theta import lovasz_theta

_BYTES_PER_ARC = 80  # to build a power and number its vertices


def shannon_capacity_bounds(
    G: GraphLike,
    power: int = 2,
    *,
    eps: float = 1e-6,
    method: str = "auto",
    complement: bool = False,
    time_limit: float | None = None,
    seed: int | None = 0,
    callback: Callable[[Event], object] | None = None,
    max_memory: float | None = None,
) -> CapacityBounds:
    """Proved bounds on the Shannon capacity: how many symbols a noisy channel carries per use, without error.

    Vertices are letters, and edges join letters that can be confused. A code is a set of words of length k of
    which no two can be confused at every place: an independent set in the k-th strong power. The capacity is
    the supremum of (size of a code)^(1/k), and is at most theta [1]_. Weights are ignored.

    Parameters
    ----------
    G : networkx.Graph, an adjacency matrix, or another form that docs/python.md lists
    power : int
        The longest words to try. Lengths are tried from 1 up until the bounds meet; length k has n^k words.
    eps, method, complement, time_limit, seed, max_memory
        As for `lovasz_theta`. The time limit is for the whole call.
    callback : callable, optional
        Receives theta's events, and at depth 1 those of the search for codes, whose nodes are words.

    Returns
    -------
    CapacityBounds
        `lower`, `upper`, and the best `code` found. Strong powers are seldom perfect, so a larger code of the
        same length may exist.

    Raises
    ------
    TooLargeError
        If a power that has to be searched needs more than `max_memory`.

    References
    ----------
    .. [1] L. Lovász, "On the Shannon capacity of a graph", IEEE Transactions on Information Theory 25 (1979).

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> bounds = pg.shannon_capacity_bounds(nx.cycle_graph(5))
    >>> print(f"{bounds.lower:.4f} {bounds.upper:.4f}", len(bounds.code), bounds.power)
    2.2361 2.2361 5 2
    """
    if not isinstance(power, numbers.Integral) or isinstance(power, bool) or power < 1:
        raise InputError(f"power must be a whole number of at least 1, not {power!r}")
    run = Run(time_limit=time_limit, seed=seed, callback=callback, max_memory=max_memory)
    labels, indptr, indices = index_graph(G)
    n, graph = len(labels), Graph(indptr, indices)
    if complement:
        run.reserve(_BYTES_PER_ARC * 2 * graph.non_edges, "the complement")
        graph = graph.complement()
    letters = sparse.csr_array((np.ones(2 * graph.m, np.int8), graph.indices, graph.indptr), shape=(n, n))

    def options(name: Callable[[Any], Hashable], depth: int, share: float) -> dict[str, Any]:
        def relay(event: Event) -> None:
            if callback is not None:
                callback(replace(event, nodes=tuple(map(name, event.nodes)), depth=event.depth + depth))

        seconds = None if time_limit is None else share * run.seconds_left()
        shared = {"method": method, "seed": seed, "max_memory": max_memory}
        return shared | {"time_limit": seconds, "callback": None if callback is None else relay}

    theta = lovasz_theta(letters, None, eps=eps, **options(labels.__getitem__, 0, 0.5))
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
            found = max_weight_independent_set(words, None, strict=False, **options(word, 1, share))
        except TooLargeError as error:
            error.best = CapacityBounds(lower, theta.upper, "gap", code, length, bool(complement))
            raise
        late |= found.status == "time_limit"
        if (rate := _root_below(len(found.nodes), k)) > lower:
            lower, length, code = rate, k, frozenset(map(word, found.nodes))
    status: Literal["converged", "gap", "time_limit"] = "time_limit" if late else "gap"
    if theta.upper <= lower * (1 + eps):
        status = "converged"
    return CapacityBounds(lower, theta.upper, status, code, length, bool(complement))


def _strong_power(letters: Any, k: int, run: Run) -> Any:
    """The adjacency matrix of the words of length k, in lexicographic order."""
    n = letters.shape[0]
    run.reserve(_BYTES_PER_ARC * (letters.nnz + n) ** k, f"power={k}, with its {n**k} words,")
    alike = words = letters + sparse.eye_array(n, dtype=np.int8)
    for _ in range(k - 1):
        words = sparse.kron(words, alike, format="csr")
    return words - sparse.eye_array(n**k, dtype=np.int8)


def _speller(labels: list[Hashable], k: int) -> Callable[[Any], tuple[Hashable, ...]]:
    """From a vertex of the k-th power to its word."""
    n = len(labels)
    return lambda vertex: tuple(labels[vertex // n**place % n] for place in reversed(range(k)))


def _root_below(size: int, k: int) -> float:
    """The largest float whose k-th power is at most `size`."""
    root = size ** (1 / k) * (1 + 1e-14)
    while Fraction(root) ** k > size:
        root = math.nextafter(root, 0.0)
    return root

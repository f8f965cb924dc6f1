"""Checking a generator's arguments, and turning its matrix into a NetworkX graph."""

from __future__ import annotations

import numbers
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from ..errors import InputError, TooLargeError
from .shapes import Shape

WeightRange: TypeAlias = tuple[int, int] | None

MAX_VERTICES = 20_000  # the matrix takes n² bytes
MAX_EDGES = 10_000_000  # NetworkX takes about 150 bytes an edge
MAX_WEIGHT = 10**18


def build(shape: Shape, n: int, density: float, seed: int, weights: WeightRange) -> nx.Graph:
    n, seed = _whole_number("n", n), _whole_number("seed", seed)
    if isinstance(density, bool) or not (isinstance(density, numbers.Real) and 0 <= density <= 1):
        raise InputError(f"density must be a number from 0 to 1, not {density!r}")
    weights = None if weights is None else _weight_range(weights)
    if n > MAX_VERTICES:
        raise TooLargeError(f"the generators make at most {MAX_VERTICES:,} vertices, not {n:,}")
    rng = np.random.RandomState(np.random.PCG64(seed))
    adjacent = shape(n, float(density), rng)
    if (size := np.count_nonzero(adjacent) // 2) > MAX_EDGES:
        raise TooLargeError(
            f"this graph has {size:,} edges, and the generators make at most {MAX_EDGES:,}; "
            "lower n or the density"
        )
    G = nx.empty_graph(n)
    order = rng.permutation(n)  # so that the numbering gives no structure away
    nodes = list(G)
    for v in nodes:
        later = np.flatnonzero(adjacent[order[v], order[v:]]) + v
        G.add_edges_from((v, nodes[u]) for u in later.tolist())
    if weights is not None:  # drawn last, so that they do not change the edges
        values = rng.randint(weights[0], weights[1] + 1, n, dtype=np.int64)
        nx.set_node_attributes(G, dict(enumerate(values.tolist())), "weight")
    return G


def _whole_number(name: str, value: Any) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < 0:
        raise InputError(f"{name} must be a whole number of at least 0, not {value!r}")
    return int(value)


def _weight_range(weights: Any) -> tuple[int, int]:
    if not isinstance(weights, tuple | list) or len(weights) != 2:
        raise InputError(f"weights must be a pair (low, high) or None, not {weights!r}")
    low, high = (_whole_number("each end of weights", end) for end in weights)
    if not low <= high <= MAX_WEIGHT:
        raise InputError(f"weights must have low ≤ high ≤ 10^18, not low {low} and high {high}")
    return low, high

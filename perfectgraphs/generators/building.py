"""Checking a generator's arguments, and turning its matrix or edges into a NetworkX graph."""

from __future__ import annotations

import numbers
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from numpy.random import RandomState

from ..errors import InputError, TooLargeError
from .shapes import Shape
from .sparse import SparseShape

WeightRange: TypeAlias = tuple[int, int] | None

MAX_VERTICES = 20_000  # the matrix takes n² bytes
MAX_SPARSE_VERTICES = 1_000_000  # beyond it, most sparse families pass MAX_EDGES
MAX_EDGES = 10_000_000  # NetworkX takes about 150 bytes an edge
MAX_WEIGHT = 10**18


def build(shape: Shape, n: int, density: float, seed: int, weights: WeightRange) -> nx.Graph:
    n, rng, weights = _checked(n, density, seed, weights, MAX_VERTICES)
    adjacent = shape(n, float(density), rng)
    _check_size(int(np.count_nonzero(adjacent)) // 2)
    G = nx.empty_graph(n)
    order = rng.permutation(n)  # so that the numbering gives no structure away
    nodes = list(G)
    for v in nodes:
        later = np.flatnonzero(adjacent[order[v], order[v:]]) + v
        G.add_edges_from((v, nodes[u]) for u in later.tolist())
    return _weighted(G, weights, rng)


def build_sparse(shape: SparseShape, n: int, density: float, seed: int, weights: WeightRange) -> nx.Graph:
    n, rng, weights = _checked(n, density, seed, weights, MAX_SPARSE_VERTICES)
    edges = shape(n, float(density), rng)
    u, v = rng.permutation(n).astype(np.int64)[edges.T]
    codes = np.sort(np.minimum(u, v) * n + np.maximum(u, v))
    codes = codes[np.diff(codes, prepend=-1) > 0]
    _check_size(len(codes))
    G = nx.empty_graph(n)
    nodes = np.array(list(G), object)  # so that the edges share one object for each vertex
    G.add_edges_from(zip(nodes[codes // n], nodes[codes % n], strict=True))
    return _weighted(G, weights, rng)


def _checked(
    n: int, density: float, seed: int, weights: WeightRange, most_vertices: int
) -> tuple[int, RandomState, WeightRange]:
    n, seed = _whole_number("n", n), _whole_number("seed", seed)
    if isinstance(density, bool) or not (isinstance(density, numbers.Real) and 0 <= density <= 1):
        raise InputError(f"density must be a number from 0 to 1, not {density!r}")
    weights = None if weights is None else _weight_range(weights)
    if n > most_vertices:
        raise TooLargeError(f"this family has at most {most_vertices:,} vertices, not {n:,}")
    return n, RandomState(np.random.PCG64(seed)), weights


def _check_size(size: int) -> None:
    if size > MAX_EDGES:
        raise TooLargeError(
            f"this graph has {size:,} edges, and the generators make at most {MAX_EDGES:,}; "
            "lower n or the density"
        )


def _weighted(G: nx.Graph, weights: WeightRange, rng: RandomState) -> nx.Graph:
    if weights is not None:  # drawn last, so that they do not change the edges
        values = rng.randint(weights[0], weights[1] + 1, len(G), dtype=np.int64)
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

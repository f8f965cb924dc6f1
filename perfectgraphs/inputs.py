"""Checking a user's graph and weights, and numbering the vertices."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import networkx as nx
import numpy as np

from .arrays import Array
from .errors import InputError, warn

Number: TypeAlias = int | float | Fraction
GraphLike: TypeAlias = Any  # a NetworkX graph, or a NumPy or SciPy adjacency matrix
WeightSpec: TypeAlias = str | Mapping[Any, Any] | Sequence[Any] | Array | None


class Indexed(NamedTuple):
    """Vertex i is labels[i]; its neighbours are indices[indptr[i]:indptr[i + 1]], ascending."""

    labels: list[Hashable]
    indptr: Array
    indices: Array


def index_graph(G: GraphLike) -> Indexed:
    """Number the vertices in node order, and drop loops with one warning."""
    if isinstance(G, nx.Graph):
        labels, tails, heads = _arcs_of_networkx(G)
    else:
        labels, tails, heads = _arcs_of_matrix(G)
    loops = tails == heads
    if loops.any():
        first = labels[tails[loops][0]]
        warn(f"dropped {np.count_nonzero(loops)} self-loop(s), the first at node {first!r}")
        tails, heads = tails[~loops], heads[~loops]
    keys = (tails << 32) | heads
    keys.sort()
    indptr = keys.searchsorted(np.arange(len(labels) + 1, dtype=np.int64) << 32)
    return Indexed(labels, indptr.astype(np.int64, copy=False), keys.astype(np.int32))


def _arcs_of_networkx(G: nx.Graph) -> tuple[list[Hashable], Array, Array]:
    if G.is_directed():
        raise InputError("the graph is directed; convert it with G.to_undirected()")
    labels = list(G)
    adjacency = dict(G.adjacency())
    rows = [adjacency[label] for label in labels]
    degrees = np.fromiter(map(len, rows), np.int64, len(rows))
    number = {label: i for i, label in enumerate(labels)}
    heads = np.fromiter(map(number.__getitem__, chain.from_iterable(rows)), np.int64, int(degrees.sum()))
    return labels, np.arange(len(labels), dtype=np.int64).repeat(degrees), heads


def _arcs_of_matrix(matrix: Any) -> tuple[list[Hashable], Array, Array]:
    sparse = sys.modules.get("scipy.sparse")  # whoever holds a sparse matrix has imported it
    is_sparse = sparse is not None and sparse.issparse(matrix)
    if not is_sparse and not isinstance(matrix, np.ndarray):
        raise InputError(
            "the graph must be a NetworkX graph or a NumPy or SciPy adjacency matrix, "
            f"not {type(matrix).__name__}; read_graph opens files and networkx.Graph takes edge lists"
        )
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"an adjacency matrix must hold real numbers, not {matrix.dtype}")
    matrix = matrix.tocsr(copy=True) if is_sparse else np.asarray(matrix)
    if is_sparse:
        matrix.sum_duplicates()
    if not np.isfinite(matrix.data if is_sparse else matrix).all():
        raise InputError("the adjacency matrix has an entry that is NaN or infinite")
    rows, columns = (matrix != matrix.T).nonzero()
    if len(rows):
        raise InputError(
            f"the adjacency matrix is not symmetric: entries ({rows[0]}, {columns[0]}) and "
            f"({columns[0]}, {rows[0]}) differ; pass abs(A) + abs(A).T for the undirected graph"
        )
    tails, heads = matrix.nonzero()
    return list(range(matrix.shape[0])), tails.astype(np.int64), heads.astype(np.int64)


def read_weights(G: GraphLike, labels: list[Hashable], weight: WeightSpec) -> list[Number]:
    """The exact weights in node order. Whole numbers of any type become ints."""
    values = _raw_weights(G, labels, weight)
    return [
        value if type(value) is int and value >= 0 else _exact(label, value)
        for label, value in zip(labels, values, strict=True)
    ]


def _raw_weights(G: GraphLike, labels: list[Hashable], weight: Any) -> list[Any]:
    if weight is None:
        return [1] * len(labels)
    if isinstance(weight, str):
        nodes = G.nodes(data=True) if isinstance(G, nx.Graph) else ()
        found = {label: data[weight] for label, data in nodes if weight in data}
        if not found and weight == "weight":
            return [1] * len(labels)
        return _look_up(found, labels, f"has no attribute {weight!r}; pass weight=None to ignore weights")
    if hasattr(weight, "keys"):  # a mapping, or a pandas Series, which must go by label too
        return _look_up(weight, labels, "is missing from the weights")
    if isinstance(weight, np.ndarray) and weight.ndim != 1:
        raise InputError(f"an array of weights must have one dimension, not shape {weight.shape}")
    if isinstance(weight, Set | bytes) or not isinstance(weight, Iterable):
        raise InputError(
            f"weight must be an attribute name, a mapping, a sequence or None, not {type(weight).__name__}"
        )
    values = weight.tolist() if isinstance(weight, np.ndarray) else list(weight)
    if len(values) != len(labels):
        raise InputError(f"there are {len(values)} weights for {len(labels)} nodes")
    return values


def _look_up(weights: Any, labels: list[Hashable], complaint: str) -> list[Any]:
    values = []
    for label in labels:
        try:
            values.append(weights[label])
        except KeyError:
            raise InputError(f"node {label!r} {complaint}") from None
    return values


def _exact(label: Hashable, value: Any) -> Number:
    number: Any
    if isinstance(value, numbers.Integral | np.bool_):
        number = int(value)
    elif isinstance(value, Fraction):
        number = value
    elif not isinstance(value, float | np.floating | Decimal):
        raise InputError(f"the weight of node {label!r} is not a number: {value!r}")
    elif not math.isfinite(value):
        raise InputError(f"the weight of node {label!r} is not finite: {value}")
    elif isinstance(value, Decimal | np.longdouble):
        number = Fraction(*value.as_integer_ratio())
    else:
        number = float(value)
    if number < 0:
        raise InputError(f"the weight of node {label!r} is negative: {value}")
    return int(number) if number == int(number) else number

"""Reading a graph out of the object that holds it, without importing that object's library."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..errors import InputError
from . import libraries, listings, matrices
from .arcs import Arcs, from_arrays, is_a, shown
from .indexed import ArrayGraph
from .libraries import vertex_attribute

__all__ = ["Arcs", "arcs_of", "is_a", "kind_of", "settled", "shown", "vertex_attribute"]

_READERS: dict[str, Callable[[Any], Arcs]] = {
    "arrays": from_arrays,
    "networkx": libraries.from_networkx,
    "igraph": libraries.from_igraph,
    "rustworkx": libraries.from_rustworkx,
    "matrix": matrices.from_matrix,
    "frame": matrices.from_frame,
    "neighbours": listings.from_neighbours,
    "rows": listings.from_rows,
}


def kind_of(G: Any) -> str | None:
    """How G holds its graph, if it can hold one. Nothing is drawn from an iterator."""
    if isinstance(G, ArrayGraph):
        return "arrays"
    if is_a(G, "networkx", "Graph"):
        return "networkx"
    if isinstance(G, np.ndarray) or matrices.is_sparse(G):
        return "matrix"
    if is_a(G, "pandas", "DataFrame"):
        return "frame"
    if is_a(G, "igraph", "Graph"):
        return "igraph"
    if is_a(G, "rustworkx", "PyGraph", "PyDiGraph"):
        return "rustworkx"
    if is_a(G, listings.VIEWS, "NodeView", "NodeDataView", "DiDegreeView"):
        return None  # pairs, but not edges
    if listings.is_edge_view(G) or is_a(G, "rustworkx", "EdgeList", "WeightedEdgeList"):
        return "rows"
    if isinstance(G, Mapping):
        return "neighbours"
    if isinstance(G, str | bytes | os.PathLike | io.IOBase) or hasattr(G, "keys") or hasattr(G, "columns"):
        return None
    return "rows" if isinstance(G, Iterable) else None


def arcs_of(G: Any) -> Arcs:
    kind = kind_of(G)
    if kind is None:
        advice = "; read_graph opens files" if isinstance(G, str | os.PathLike | io.IOBase) else ""
        raise InputError(
            "the graph must be a NetworkX, igraph or rustworkx graph, an adjacency matrix or DataFrame, "
            f"a dict of neighbours or an iterable of edges, not {type(G).__name__}{advice}"
        )
    return _READERS[kind](G)


def settled(G: Any) -> Any:
    """The same graph in a form that can be read twice and pickled: iterators and views become lists."""
    kind = kind_of(G)
    if kind == "rows" and not isinstance(G, set | frozenset):
        return listings.list_rows(G)
    if kind == "neighbours":
        return {vertex: _settled_row(row) for vertex, row in G.items()}
    return G


def _settled_row(row: Any) -> Any:
    if isinstance(row, Mapping):
        return {key: dict(value) if isinstance(value, Mapping) else value for key, value in row.items()}
    return list(row) if isinstance(row, Iterator) or listings.is_collection(row) else row

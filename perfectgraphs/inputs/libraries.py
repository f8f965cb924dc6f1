"""The graphs of NetworkX, igraph and rustworkx, and the attributes of their vertices."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from ..errors import InputError
from .arcs import Arcs, both_ways, is_a, shown


def from_networkx(G: nx.Graph) -> Arcs:
    if G.is_directed():
        raise InputError("the graph is directed; convert it with G.to_undirected()")
    labels = list(G)
    adjacency = dict(G.adjacency())
    rows = [adjacency[label] for label in labels]
    is_view = not set(map(type, rows)) <= {dict}
    if is_view:  # the length of a filtered row may count neighbours that it hides
        rows = [list(iter(row)) for row in rows]
    degrees = np.fromiter(map(len, rows), np.int64, len(rows))
    number = {label: i for i, label in enumerate(labels)}
    heads = np.fromiter(map(number.__getitem__, chain.from_iterable(rows)), np.int64, int(degrees.sum()))
    tails = np.arange(len(labels), dtype=np.int64).repeat(degrees)
    if is_view:
        for key in np.setdiff1d((tails << 32) | heads, (heads << 32) | tails)[:1].tolist():
            u, v = shown(labels[key >> 32]), shown(labels[key & 0xFFFFFFFF])
            raise InputError(
                f"this view shows the edge ({u}, {v}) but hides ({v}, {u}); "
                "its edge filter must give one answer for both"
            )
    return Arcs(labels, tails, heads)


def from_igraph(G: Any) -> Arcs:
    if G.is_directed():
        raise InputError("the graph is directed; convert it with G.as_undirected()")
    return both_ways(_igraph_labels(G), G.get_edgelist())


def _igraph_labels(G: Any) -> list[Hashable]:
    """The vertices' names if they tell all of them apart, and otherwise their indices."""
    names = G.vs["name"] if "name" in G.vs.attributes() else []
    if all(isinstance(name, Hashable) for name in names) and len(set(names) - {None}) == G.vcount():
        return names
    return list(range(G.vcount()))


def from_rustworkx(G: Any) -> Arcs:
    if is_a(G, "rustworkx", "PyDiGraph"):
        raise InputError("the graph is directed; convert it with G.to_undirected()")
    labels = list(G.node_indices())  # with gaps where nodes were removed
    number = {label: i for i, label in enumerate(labels)}
    return both_ways(labels, ((number[u], number[v]) for u, v in G.edge_list()))


def vertex_attribute(G: Any, name: str) -> dict[Hashable, Any]:
    """The attribute's value at each vertex that has it."""
    if isinstance(G, nx.Graph):
        return {label: data[name] for label, data in G.nodes(data=True) if name in data}
    values: Any = ()
    if is_a(G, "igraph", "Graph") and name in G.vs.attributes():
        values = zip(_igraph_labels(G), G.vs[name], strict=True)
    elif is_a(G, "rustworkx", "PyGraph"):
        values = ((index, _field(G[index], name)) for index in G.node_indices())
    return {label: value for label, value in values if value is not None}


def _field(payload: Any, name: str) -> Any:
    return payload.get(name) if isinstance(payload, Mapping) else getattr(payload, name, None)

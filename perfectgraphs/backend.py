"""The NetworkX backend. Every `import networkx` loads this module, so it imports nothing until it is used."""

from __future__ import annotations

import numbers
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import networkx as nx

_NAME = "perfectgraphs"


def get_info() -> dict[str, Any]:
    """What NetworkX shows about this backend in its own documentation."""
    notes = {
        "max_weight_clique": "For perfect graphs. Where no proof is found, NetworkX's search takes over.",
        "is_perfect_graph": "Decomposes the graph before it searches. Self-loops are dropped.",
    }
    return {
        "backend_name": _NAME,
        "project": _NAME,
        "package": _NAME,
        "short_summary": "Proved-optimal cliques of perfect graphs, and their recognition.",
        "functions": {name: {"additional_docs": note} for name, note in notes.items()},
    }


def convert_from_nx(G: nx.Graph, *_: Any, **__: Any) -> nx.Graph:
    """The solvers read NetworkX graphs as they are."""
    # With nothing converted there is nothing to cache, and a cached graph makes the next call warn.
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop(_NAME, None)
    return G


def convert_to_nx(result: Any, *_: Any, **__: Any) -> Any:
    return result


def max_weight_clique(G: nx.Graph, weight: Hashable | None = "weight") -> tuple[list[Hashable], int]:
    """A heaviest clique and its weight, exactly as `networkx.max_weight_clique` defines them.

    Where imperfection or size prevents a proof, NetworkX's own exhaustive search gives the answer.

    Examples
    --------
    >>> import networkx as nx
    >>> nx.max_weight_clique(nx.lollipop_graph(3, 2), weight=None, backend="perfectgraphs")
    ([0, 1, 2], 3)
    """
    import networkx as nx

    from .api import sets
    from .errors import TooLargeError

    weights = {
        v: 1 if weight is None else _gain(v, attributes, weight) for v, attributes in G.nodes(data=True)
    }
    try:
        result = sets.max_weight_clique(G, weights, strict=False)
        if result.optimal:
            return [v for v in G if v in result.nodes and weights[v] > 0], int(result.weight)
    except TooLargeError:
        pass
    searched = nx.Graph(G.edges())
    searched.add_nodes_from((v, {"weight": w}) for v, w in weights.items())
    return nx.max_weight_clique(searched, backend="networkx")


def is_perfect_graph(G: nx.Graph) -> bool:
    """Whether a simple undirected graph is perfect, as `networkx.is_perfect_graph` (3.6 and later) asks.

    Examples
    --------
    >>> import networkx as nx
    >>> from perfectgraphs.backend import is_perfect_graph
    >>> is_perfect_graph(nx.cycle_graph(5))
    False
    """
    import networkx as nx

    from .api.perfection import is_perfect

    if G.is_directed() or G.is_multigraph():
        raise nx.NetworkXNotImplemented(
            f"not implemented for {'directed' if G.is_directed() else 'multigraph'} type"
        )
    return is_perfect(G)


def _gain(node: Hashable, attributes: dict[Hashable, Any], weight: Hashable) -> int:
    """The node's weight, or 0 if it is negative: no heaviest clique holds such a node."""
    if weight not in attributes:
        raise KeyError(f"node {node!r} has no attribute {weight!r}")
    if not isinstance(attributes[weight], numbers.Integral):
        raise ValueError(f"the attribute {weight!r} of node {node!r} is not an integer")
    return max(int(attributes[weight]), 0)

"""What every parser produces, and the one way from there to a NetworkX graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .options import Context
from .values import shown

if TYPE_CHECKING:
    import networkx as nx


@dataclass
class Draft:
    """Edge k joins labels[tails[k]] and labels[heads[k]]. Attributes go by position too."""

    context: Context
    line: int | None
    labels: Sequence[Any]
    tails: list[int] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    attributes: dict[int, dict[str, Any]] = field(default_factory=dict)
    directed: bool = False
    # A matrix or a list of arcs that holds every edge both ways is simply an undirected graph.
    directed_if_asymmetric: bool = False

    def add_edge(self, line: int, tail: str, head: str) -> None:
        """Join two vertices that the file numbers from 1."""
        self.tails.append(self.position(line, tail))
        self.heads.append(self.position(line, head))
        if len(self.tails) > self.context.max_edges:
            self.context.limit(line, "edges", len(self.tails))

    def position(self, line: int, text: str) -> int:
        try:
            vertex = int(text)
        except ValueError:
            raise self.context.error(line, f"{shown(text)} is not a vertex number") from None
        if not 0 < vertex <= len(self.labels):
            raise self.context.error(line, f"vertex {shown(text)[1:-1]} is outside 1..{len(self.labels)}")
        return vertex - 1

    def one_way_arc(self) -> tuple[int, int] | None:
        """The first arc whose reverse is missing."""
        n = len(self.labels)
        keys = {u * n + v for u, v in self.arcs()}
        return next(((u, v) for u, v in self.arcs() if v * n + u not in keys), None)

    def arcs(self) -> Iterable[tuple[int, int]]:
        return zip(self.tails, self.heads, strict=True)

    def parse(self) -> nx.Graph:
        import networkx as nx

        self.context.limit(self.line, "vertices", len(self.labels))
        self.context.limit(self.line, "edges", len(self.tails))
        labels = list(self.labels)
        G = nx.Graph()
        G.add_nodes_from(labels)
        for position, attributes in self.attributes.items():
            G.nodes[labels[position]].update(attributes)
        rows = list(G._adj.values())  # filling these takes half the time of add_edges_from
        for u, v in self.arcs():
            rows[u][labels[v]] = rows[v][labels[u]] = {}
        loops = [label for label, row in zip(labels, rows, strict=True) if row.pop(label, None) is not None]
        if loops:
            self.context.warn(None, f"dropped {len(loops)} self-loop(s), the first at vertex {loops[0]!r}")
        if self.directed or (self.directed_if_asymmetric and self.one_way_arc()):
            self.context.warn(None, "the graph is directed; using the underlying undirected graph")
        return G


def numbered(context: Context, line: int | None, n: int, m: int = 0, first: int = 1) -> Draft:
    """A draft with the sizes that a header states, refused at once if they are too large."""
    context.limit(line, "vertices", n)
    context.limit(line, "edges", m)
    return Draft(context, line, range(first, first + n))


def count_mismatch(line: int | None, stated: int, found: int, things: str) -> str:
    cause = "the file is truncated" if found < stated else "the file holds several graphs"
    return f"line {line} promises {stated} {things} but there are {found}: {cause}, or the count is wrong"

"""An induced subgraph that is still undecided, seen as it is and as its complement."""

from __future__ import annotations

from ..core.arrays import Array
from ..core.budget import Budget
from ..core.graph import Graph
from ..core.known import Found, Kind
from ..core.view import View

SMALLEST_HOLE = 5
_OPPOSITE: dict[Kind, Kind] = {"odd_hole": "odd_antihole", "odd_antihole": "odd_hole"}


def in_complement(found: Found) -> Found:
    return _plainest(_OPPOSITE[found[0]], found[1])


def _plainest(kind: Kind, cycle: list[int]) -> Found:
    if kind == "odd_antihole" and len(cycle) == SMALLEST_HOLE:  # C5 is its own complement
        return "odd_hole", cycle[::2] + cycle[1::2]
    return kind, cycle


class Fragment:
    """The subgraph on the input's vertices `labels`, which may yet hold obstructions of the `wanted` kinds.

    Those of a kind are the odd holes of sides[kind]. The sparser side comes first, as `kind` and `graph`.
    """

    def __init__(self, graph: Graph, kind: Kind, labels: Array, wanted: set[Kind], budget: Budget) -> None:
        view = View.of(graph, budget)
        if view.is_dense:
            budget.spend(2 * graph.n**2)
            view, kind = View.of(view.complement.graph, budget), _OPPOSITE[kind]
        self.kind, self.graph = kind, view.graph
        self.sides = {kind: view, _OPPOSITE[kind]: view.complement}
        self.labels, self.wanted, self.budget = labels, wanted, budget
        self.compact = not view.complement.is_best_unbuilt

    def part(self, vertices: Array, wanted: set[Kind] | None = None) -> Fragment:
        """The fragment induced on `vertices`, which ascend. It keeps none of this one's matrices alive."""
        starts = self.graph.indptr
        self.budget.spend(2 * int((starts[vertices + 1] - starts[vertices]).sum()))
        subgraph = self.graph.subgraph(vertices)
        return Fragment(subgraph, self.kind, self.labels[vertices], wanted or self.wanted, self.budget)

    def obstruction(self, kind: Kind, hole: Array) -> Found:
        """An odd hole of one side, in the input's numbers."""
        return _plainest(kind, self.labels[hole].tolist())

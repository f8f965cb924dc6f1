"""Lists as plain colouring: add a clique of the colours, each joined to the vertices it does not suit."""

from __future__ import annotations

from copy import copy

import numpy as np

from ..coloring.lower_bound import theta_bound
from ..coloring.rules import QUICK_PRESOLVE, RULES
from ..coloring.solve import colour_to
from ..core.graph import Graph
from ..core.known import Known
from ..core.run import Run
from ..core.view import View
from ..sets.obstruction import find_obstruction
from ..sets.piece import Piece
from ..sets.solution import Solution
from .list_hall import violator
from .list_problem import Conflict, Problem, Verdict

_BYTES = 40  # for each arc, while it is built
_THETA_SECONDS = 0.1  # modelled
_THETA_ORDER = 100  # on more vertices, so short a call seldom proves anything


class Gadget:
    """Its first n vertices are the problem's, and the other k stand for `colours`."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, graph = problem, problem.graph
        n, k = graph.n, problem.union(range(graph.n)).bit_count()
        unsuited = n * k - sum(mask.bit_count() for mask in problem.lists)
        run.reserve(_BYTES * (2 * graph.m + 2 * unsuited + k * k), f"a graph for lists in {k} colours")
        self.colours, table = problem.table()
        (vertices, columns), (low, high), (tails, heads) = (
            (~table).nonzero(),
            np.triu_indices(k, 1),
            graph.edges(),
        )
        tails, heads = np.r_[tails, vertices, low + n], np.r_[heads, columns + n, high + n]
        arcs = np.sort(np.r_[tails << 32 | heads, heads << 32 | tails])
        joined = Graph(arcs.searchsorted(np.arange(n + k + 1) << 32), (arcs & 0xFFFFFFFF).astype(np.int32))
        # What is learnt of this graph is not true of the user's, and events could not name its vertices.
        self.run = copy(run)
        self.run.known, self.run.callback = Known(list(range(n + k)), joined), None
        self.piece = Piece(View.of(joined, self.run, True), np.ones(n + k, np.int64), np.arange(n + k))
        self.clique = np.arange(n, n + k)

    def colour(self) -> Verdict | None:
        """By the quick rules, or by all of them if it may be perfect, where they are sure to succeed."""
        piece, run, n, k = self.piece, self.run, self.problem.graph.n, len(self.colours)
        clique = Solution.of(piece, self.clique)
        found = colour_to(piece, clique, run, QUICK_PRESOLVE)
        if found.weight <= k < found.upper and not (
            run.expired() or find_obstruction(piece, run, brief=True) or find_obstruction(piece, run)
        ):
            found = colour_to(piece, clique, run, RULES)
        if run.refusal:
            raise run.refusal
        if found.weight > k:
            conflict = violator(self.problem, found.vertices[found.vertices < n].tolist())
            return Verdict(conflict=conflict, by=("clique",))
        if found.upper > k:
            return None
        classes = [runs[0][0] for runs in found.cover]
        colour_of = dict(zip(classes[n:], self.colours.tolist(), strict=True))
        return Verdict([colour_of[c] for c in classes[:n]], by=found.by)

    def bound(self) -> Verdict | None:
        k = len(self.colours)
        if self.piece.n > _THETA_ORDER:
            return None
        if theta_bound(self.piece, self.clique, k + 1, _THETA_SECONDS, self.run).colours <= k:
            return None
        return Verdict(conflict=Conflict(list(range(self.problem.graph.n))), by=("theta",), searched=True)

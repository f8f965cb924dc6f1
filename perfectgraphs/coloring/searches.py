"""The set problems that a colouring poses, at efforts from a quick search to a proof."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..core.arrays import Array
from ..core.run import Run
from ..sets.heuristics.local_search import local_search
from ..sets.piece import NOTHING, Piece, Question
from ..sets.rules import best_set
from ..sets.self_reduction import theta_call
from ..sets.solution import Solution
from ..theta.problem import Goal, Start


class Effort(IntEnum):
    HEURISTIC = 0
    ROUGH = 1
    CAREFUL = 2
    EXACT = 3


_CHECKS = {Effort.ROUGH: 4, Effort.CAREFUL: 30}


def efforts(run: Run) -> list[Effort]:
    rough = run.method == "auto" and run.schedule == "fast"
    return [Effort.HEURISTIC] * run.presolve + [Effort.ROUGH, Effort.CAREFUL] * rough + [Effort.EXACT]


class Searcher:
    """Finds heavy independent sets of one graph under changing weights, each call starting from the last."""

    def __init__(self, piece: Piece, run: Run) -> None:
        self.piece, self.run = piece, run
        self.start: Start | None = None

    @property
    def membership(self) -> Array:
        """As the last theta call estimated it."""
        return np.zeros(self.piece.n) if self.start is None else self.start.membership

    def heavier(
        self, weights: Array, cutoff: int, target: int, effort: Effort, begin: Array = NOTHING
    ) -> Solution:
        """Seek a set that weighs more than `cutoff`, and go no further than `target`."""
        live, found = np.flatnonzero(weights), Solution(NOTHING, 0, int(weights.sum()))
        if found.upper <= cutoff:
            return found
        part = self.piece.part(live, weights)
        with self.run.nested(), self.run.keeping_work():
            if effort == Effort.EXACT:
                found = best_set(part, Question(0.0, cutoff, target, offset=0), self.run)
            elif effort == Effort.HEURISTIC:
                begin = live.searchsorted(begin[weights[begin] > 0])
                found = Solution.of(part, local_search(part, self.run, 200 + 2 * part.n, target, begin))
            else:
                found = self._rough(part, live, cutoff, target, _CHECKS[effort])
        found = found.tighter(Solution.of(part, part.heaviest_vertex()))
        return found._replace(vertices=live[found.vertices])

    def _rough(self, part: Piece, live: Array, cutoff: int, target: int, checks: int) -> Solution:
        graph = self.piece.graph
        call = theta_call(part, self.run, self.start and self.start.restrict(graph, live))
        call.solve(Goal(1e-6, 0.02, cutoff + 1), checks=checks, target=target)
        if (start := call.restart()) is not None:
            self.start = (self.start or Start.blank(graph)).updated(graph, live, start)
        return Solution(call.best_set, part.weight(call.best_set), int(call.upper))

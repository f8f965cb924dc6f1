"""The set problems that a colouring poses, at efforts from a quick look to a proof."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..core.arrays import Array
from ..core.run import Run
from ..sets.local_search import local_search
from ..sets.piece import NOTHING, Answer, Ask, Piece
from ..sets.schedules import best_set
from ..theta.loop import ThetaCall
from ..theta.problem import Goal, Start


class Effort(IntEnum):
    HEURISTIC = 0
    ROUGH = 1
    CAREFUL = 2
    EXACT = 3


_LOOKS = {Effort.ROUGH: 4, Effort.CAREFUL: 30}


def efforts(run: Run, presolve: bool, schedule: str) -> list[Effort]:
    rough = run.method == "auto" and schedule == "fast"
    return [Effort.HEURISTIC] * presolve + [Effort.ROUGH, Effort.CAREFUL] * rough + [Effort.EXACT]


class Searcher:
    """Finds heavy independent sets of one graph under changing weights, each call starting from the last."""

    def __init__(self, piece: Piece, run: Run, presolve: bool, schedule: str) -> None:
        self.piece, self.run, self.presolve, self.schedule = piece, run, presolve, schedule
        self.membership = np.zeros(piece.n)  # as the last theta call estimated it
        self.dual: Array | None = None

    def heavier(
        self, weights: Array, beat: int, enough: int, effort: Effort, begin: Array = NOTHING
    ) -> Answer:
        """Seek a set that weighs more than `beat`, and go no further than `enough`."""
        live, total = np.flatnonzero(weights), int(weights.sum())
        if total <= beat:
            return Answer(NOTHING, 0, total)
        part = self.piece.part(live, weights)
        found = Answer(NOTHING, 0, total)
        with self.run.nested(), self.run.keeping_work():
            if effort == Effort.EXACT:
                found = best_set(part, Ask(0.0, beat, enough), self.run, self.presolve, self.schedule)
            elif effort == Effort.HEURISTIC:
                begin = live.searchsorted(begin[weights[begin] > 0])
                chosen = local_search(part, self.run, 200 + 2 * part.n, enough, begin)
                found = Answer(chosen, part.weight(chosen), total)
            else:
                found = self._rough(part, live, beat, enough, _LOOKS[effort])
        if found.weight < part.weights.max():
            found = found._replace(vertices=np.array([part.weights.argmax()]), weight=int(part.weights.max()))
        return found._replace(vertices=live[found.vertices])

    def _rough(self, part: Piece, live: Array, beat: int, enough: int, looks: int) -> Answer:
        block = np.ix_(live, live)
        start = None if self.dual is None else Start(self.membership[live], self.dual[block], None)
        call = ThetaCall(part.problem(), self.run, part.names, part.scale, start, seeks_set=True)
        call.glance(Goal(1e-6, 0.02, beat + 1), looks, enough)
        self.membership[:] = 0.0
        if (start := call.restart()) is not None:
            if self.dual is None:
                self.dual = np.zeros((self.piece.n, self.piece.n), np.float32)
            self.membership[live], self.dual[block] = start.membership.clip(0.0, 1.0), start.dual
        return Answer(call.best_set, part.weight(call.best_set), int(call.upper))

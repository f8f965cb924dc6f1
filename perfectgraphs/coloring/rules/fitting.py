"""More time for the heuristic colouring, which only equal weights allow."""

from __future__ import annotations

from ...core.run import Run
from ...sets.heuristics.partition import by_partition, fit_seconds
from ...sets.piece import Piece, Question
from ...sets.solution import Solution

_PASSES = (40, 80, 160, 320, 640)  # a fresh start often succeeds at once


def fit_again(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    if question.proof != "cover" or not piece.has_equal_weights():
        return None
    for passes in _PASSES:
        best = best.tighter(by_partition(piece, question, best.vertices, fit_seconds(piece, passes), run))
        if best.settles(question) or run.expired():
            break
    return best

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


def save_colours(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    """The colouring will not be proved, but it can be good: take colours away one at a time."""
    if question.proof != "cover" or not (run.presolve and piece.has_equal_weights()):
        return None
    while best.upper > question.limit(best.weight) + piece.weights[0]:
        fewer = question._replace(cutoff=best.upper - 1)
        found = by_partition(piece, fewer, best.vertices, fit_seconds(piece, _PASSES[2]), run)
        if found.upper >= best.upper:
            break
        best = best.tighter(found)
    return best

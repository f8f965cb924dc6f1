"""A heuristic set, bounded by a heuristic partition into cliques."""

from __future__ import annotations

from ...core.run import Run
from ..piece import Piece, Question
from ..solution import Solution
from .local_search import local_search
from .partition import by_partition, fit_seconds

_MOVES_PER_VERTEX = 2
_PASSES = 20  # a fit that succeeds at all mostly does so at once


def guess(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    if question.proof == "cover" and not (piece.has_equal_weights() or run.expired()):
        return None  # a partition is seldom a best weighted cover
    known = piece.hint is not None or piece.view.is_best_unbuilt
    chosen = best.vertices if known else local_search(piece, run, _MOVES_PER_VERTEX * piece.n)
    return by_partition(piece, question, chosen, fit_seconds(piece, _PASSES), run)

"""Colouring the modules apart from the quotient."""

from __future__ import annotations

from ...core.run import Run
from ...sets.piece import Piece, Question
from ...sets.rules.splits import by_modules
from ...sets.solution import Solution
from ...sets.solve import Reduction


def by_quotient(piece: Piece, question: Question, best: Solution, run: Run) -> Reduction | None:
    if question.proof != "cover" or piece.has_equal_weights():  # equal weights are far easier to colour
        return None

    def lift(reduction: Reduction) -> Reduction:
        with run.nested():  # a class of the quotient is not one of the piece
            return (yield from reduction)

    reduction = by_modules(piece, question, best, run)
    return reduction and lift(reduction)

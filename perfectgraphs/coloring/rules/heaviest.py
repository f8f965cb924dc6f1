"""A heavy clique comes first: it tells every part how many colours it may use."""

from __future__ import annotations

from ...core.run import Run
from ...sets.piece import Piece, Question
from ...sets.rules import best_set
from ...sets.solution import Solution
from ...sets.solve import Reduction, Subproblem

_CHECKS = 30  # a colouring will prove the clique, so theta need not


def at_the_start(piece: Piece, question: Question, best: Solution, run: Run) -> Reduction | None:
    """For the whole graph. A part that inherits no clique waits, as the linear rules need none."""
    return None if question.offset is None else clique_first(piece, question, best, run)


def clique_first(piece: Piece, question: Question, best: Solution, run: Run) -> Reduction | None:
    if question.proof != "cover" or piece.hint is not None:
        return None

    def lift() -> Reduction:
        with run.nested():
            clique = best_set(piece, Question(cutoff=question.cutoff, checks=_CHECKS), run)
        if question.offset is not None:
            announce(piece, clique, run)
        asked = question._replace(cutoff=question.limit(clique.weight), offset=None)
        found = yield Subproblem(piece.knowing(clique.vertices), asked)
        return found.tighter(clique._replace(upper=found.upper, stop=None))

    return lift()


def announce(piece: Piece, clique: Solution, run: Run) -> None:
    run.emit("clique", piece.names[clique.vertices], lower=clique.weight, scale=piece.scale, reason="largest")

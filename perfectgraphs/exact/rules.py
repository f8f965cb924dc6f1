"""The rules for exact=True. Auxiliary problems use the plain tables, so they never start a search."""

from __future__ import annotations

import math

from ..coloring import rules as covering
from ..coloring.rules.fitting import fit_again
from ..coloring.rules.heaviest import announce
from ..coloring.rules.sparse_peel import if_sparse
from ..core.run import Run
from ..sets import rules as sets
from ..sets.piece import Piece, Question
from ..sets.solution import Solution, find_obstruction
from ..sets.solve import Cost, Rule, solve
from .turns import by_engine, settle_cover, settle_set

_LONGER = (fit_again, if_sparse)
_NARROW = 10**6  # a gap below this share of the weight may be no more than theta's rounding


def if_not_perfect(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    """Theta is sure to succeed only on a perfect piece. On any other it must take turns with the engine."""
    if not _may_search(piece, question) or find_obstruction(piece, run) is None:
        return None
    return (settle_cover if question.proof else settle_set)(piece, question, best, run)


def if_open(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    """A narrow gap is left to the caller, who can close it with a proof if the piece is perfect."""
    imperfect = best.stop and best.stop.evidence
    if not _may_search(piece, question) or (
        not imperfect and (best.upper - best.weight) * _NARROW <= best.weight
    ):
        return None
    return finish(piece, question, best, run)


def finish(piece: Piece, question: Question, best: Solution, run: Run) -> Solution:
    if question.proof:
        return settle_cover(piece, question, best, run)
    return by_engine(piece, question, best, run)


def _may_search(piece: Piece, question: Question) -> bool:
    """Twice the weights may need fewer than twice the colours, so covers must count in units of 1."""
    whole = question.proof == "cover" and piece.scale.unit == 1
    return question.checks == math.inf and (question.proof is None or whole)


def _table(rules: list[Rule]) -> list[Rule]:
    """The longer heuristics are for perfect pieces. On others, they take turns with the engine too."""
    presolve = [rule for rule in rules if rule.cost < Cost.THETA]
    early = next((k for k, rule in enumerate(presolve) if rule.apply in _LONGER), len(presolve))
    return [
        *presolve[:early],
        Rule("exact search, if not perfect", presolve[early - 1].cost, if_not_perfect),
        *presolve[early:],
        *(rule for rule in rules if rule.cost == Cost.THETA),
        Rule("exact search", Cost.OPEN, if_open),
    ]


def exact_set(piece: Piece, question: Question, run: Run) -> Solution:
    return solve(piece, question, run, _table(list(sets.RULES)))


def exact_colouring(piece: Piece, run: Run) -> Solution:
    """As `best_colouring`, but the first clique is found without theta."""
    question = Question(proof="cover", offset=0)
    if run.presolve and piece.n:
        with run.nested():
            clique = solve(piece, Question(), run, [rule for rule in sets.RULES if rule.cost < Cost.THETA])
        announce(piece, clique, run)
        piece, question = piece.knowing(clique.vertices), Question(cutoff=clique.weight, proof="cover")
    found = solve(piece, question, run, _table(covering.RULES))
    return found if piece.hint is None else found.tighter(clique._replace(upper=found.upper, stop=found.stop))

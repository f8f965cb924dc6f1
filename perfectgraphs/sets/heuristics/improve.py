"""The turns that local search gets on a piece that is not perfect: before theta, beside it and after it."""

from __future__ import annotations

import math

from ...core.run import Run
from ..piece import Piece, Question
from ..solution import Solution
from .annealing import anneal
from .local_search import local_search
from .obstruction import evident_obstruction

FEWEST_VERTICES = 150  # below this, theta costs little more than a look for an obstruction
_WORK_A_SECOND = 1e9
_SMALL_SET = 200  # vertices. A set this small has no parts to cross, and tabu search does as well
_FIRST_SWEEPS, _GROWTH = 16, 1.1  # many short coolings find more than a few long ones, once they are crossed
_SHORT_PATIENCE = 50  # sweeps without a gain, before theta
_LONG_PATIENCE = 5  # sweeps without a gain for each vertex, after theta
_SHORT_SECONDS, _LONG_SECONDS = 0.5, 3  # modelled, for one turn


def before_theta(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    """A rough question is then left with the evidence, so that theta passes it by."""
    if piece.n < FEWEST_VERTICES or not _applies(piece, question):
        return None
    if (stop := evident_obstruction(piece, run)) is None:
        return None
    best = improve(piece, question, best, run, _SHORT_PATIENCE, _SHORT_SECONDS)
    return best._replace(stop=stop) if question.checks < math.inf else best


def after_theta(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    imperfect = best.stop and best.stop.evidence
    if not (run.presolve and imperfect and _applies(piece, question)) or question.checks < math.inf:
        return None
    return improve(piece, question, best, run, _LONG_PATIENCE * piece.n, _LONG_SECONDS)


def _applies(piece: Piece, question: Question) -> bool:
    return question.proof != "cover" and not piece.view.is_best_unbuilt


def improve(
    piece: Piece, question: Question, best: Solution, run: Run, patience: float, seconds: float
) -> Solution:
    """Cool ever more slowly, until `patience` sweeps bring no gain or the modelled `seconds` are spent."""
    sweeps, idle, work, most = _FIRST_SWEEPS, 0, 0, seconds * _WORK_A_SECOND
    while idle < patience and work < most:
        if best.settles(question) or run.expired():
            break
        vertices, spent = anneal(piece, best.vertices, sweeps, most - work, run)
        if len(vertices) <= _SMALL_SET:
            moves = spent // (piece.n + 4 * piece.view.m // piece.n)
            vertices, spent = max(vertices, local_search(piece, run, moves), key=piece.weight), 2 * spent
        idle, work, sweeps = idle + sweeps, work + spent, int(sweeps * _GROWTH)
        if (weight := piece.weight(vertices)) > best.weight:
            best, idle = best._replace(vertices=vertices, weight=weight), 0
            if question.offset is not None:
                lower, upper = weight + question.offset, best.upper + question.offset
                names = piece.names[vertices]
                run.emit("bounds", names, lower=lower, upper=upper, remaining=piece.n, scale=piece.scale)
    return best

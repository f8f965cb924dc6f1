"""The turns that local search gets on a piece that is not perfect: before theta, beside it and after it."""

from __future__ import annotations

import math

from ...core.run import Run
from ..piece import Piece, Question
from ..solution import Solution, Stop
from .annealing import anneal
from .local_search import local_search
from .obstruction import evident_obstruction

_FEWEST_VERTICES = 150  # below this, theta costs little more than a look for an obstruction
_MANY_VERTICES = 1000  # from here up, theta's first bound is too long to wait for
_WORK_A_SECOND = 1e9
_SMALL_SET = 200  # vertices. A set this small has no parts to cross, and tabu search does as well
_FIRST_SWEEPS, _GROWTH = 16, 1.1  # many short coolings find more than a few long ones, once they are crossed
_SHORT_PATIENCE = 50  # sweeps without a gain, before theta
_LONG_PATIENCE = 5  # sweeps without a gain for each vertex, after theta
_SHORT_SECONDS, _LONG_SECONDS = 0.5, 3  # modelled, for one turn
_FIRST_TURN = 0.1  # theta's modelled seconds before search has a turn
_SHARE = 0.2  # search's share of those seconds
_PROGRESS = 0.7  # a gap that doubling the work does not shrink to this share will not close
_THETA_PATIENCE = 1  # modelled seconds in which a slow gap is no reason to stop, unless theta seems too high


def before_theta(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    """A rough question is then left with the evidence, so that theta passes it by."""
    rough = question.checks < math.inf
    if piece.n < (_FEWEST_VERTICES if rough else _MANY_VERTICES) or not _applies(piece, question):
        return None
    if (stop := evident_obstruction(piece, run)) is None:
        return None
    best = improve(piece, question, best, run, _SHORT_PATIENCE, _SHORT_SECONDS)
    return best._replace(stop=stop) if rough else best


def after_theta(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    imperfect = best.stop and best.stop.evidence
    if not (run.presolve and imperfect and _applies(piece, question)) or question.checks < math.inf:
        return None
    return improve(piece, question, best, run, _LONG_PATIENCE * piece.n, _LONG_SECONDS)


class Rival:
    """Local search beside one theta call. Each time theta's work doubles, it has a turn and judges theta."""

    def __init__(self, piece: Piece, question: Question, run: Run) -> None:
        self.piece, self.question, self.run = piece, question, run
        self.next_turn = _FIRST_TURN if run.presolve and piece.n >= _FEWEST_VERTICES else math.inf
        self.obstruction: Stop | None = None
        self.gap = math.inf
        self.has_won = False  # theta should stop

    def take_turn(self, best: Solution, seconds: float, above: bool) -> Solution:
        """Theta has had so many modelled `seconds`, and perhaps seems to be `above` the best set."""
        if seconds < self.next_turn:
            return best
        self.obstruction = self.obstruction or evident_obstruction(self.piece, self.run)
        self.next_turn = 2 * seconds if self.obstruction else math.inf
        if self.obstruction:
            best = improve(self.piece, self.question, best, self.run, math.inf, _SHARE * seconds)
            earlier, self.gap = self.gap, best.upper - self.question.limit(best.weight)
            self.has_won = self.gap > _PROGRESS * earlier and (above or seconds > _THETA_PATIENCE)
        return best._replace(stop=self.obstruction) if self.has_won else best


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

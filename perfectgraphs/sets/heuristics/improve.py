"""The turns that local search gets on a piece that is not perfect: before theta, beside it and after it."""

from __future__ import annotations

import math

from ...core import tally
from ...core.run import Run
from .. import tuning
from ..obstruction import find_obstruction
from ..piece import Effort, Piece, Question
from ..pipeline import rule
from ..solution import Solution, Stop, announce_bounds
from .annealing import anneal
from .tabu import tabu_search

_WORK_A_SECOND = 1e9
_FIRST_SWEEPS, _GROWTH = 16, 1.1  # many short coolings find more than a few long ones, once they are crossed


@rule("annealing, before theta")
def before_theta(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    """A rough question is then left with the evidence, so that theta passes it by."""
    rough = question.effort is not Effort.PROOF
    if piece.n < (tuning.ANNEAL_LEAST_N if rough else tuning.ANNEAL_FIRST_N) or not _applies(piece, question):
        return None
    if (stop := find_obstruction(piece, run, brief=True)) is None:
        return None
    best = improve(piece, question, best, run, tuning.SHORT_PATIENCE, tuning.SHORT_SECONDS)
    return best._replace(stop=stop) if rough else best


@rule("annealing, after theta")
def after_theta(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    imperfect = best.stop and best.stop.evidence
    if not (imperfect and _applies(piece, question)) or question.effort is not Effort.PROOF:
        return None
    return improve(piece, question, best, run, tuning.LONG_PATIENCE * piece.n, tuning.LONG_SECONDS)


class Rival:
    """Local search beside one theta call. Each time theta's work doubles, it has a turn and judges theta."""

    def __init__(self, piece: Piece, question: Question, run: Run) -> None:
        self.piece, self.question, self.run = piece, question, run
        self.next_turn = tuning.FIRST_TURN if run.presolve and piece.n >= tuning.ANNEAL_LEAST_N else math.inf
        self.obstruction: Stop | None = None
        self.gap = math.inf
        self.has_won = False  # theta should stop

    def take_turn(self, best: Solution, seconds: float, above: bool) -> Solution | None:
        """Theta has had so many modelled `seconds`, and perhaps seems to be `above` the best set."""
        if seconds < self.next_turn:
            return None
        self.obstruction = self.obstruction or find_obstruction(self.piece, self.run, brief=True)
        self.next_turn = 2 * seconds if self.obstruction else math.inf
        if self.obstruction:
            best = improve(self.piece, self.question, best, self.run, math.inf, tuning.TURN_SHARE * seconds)
            earlier, self.gap = self.gap, best.upper - self.question.limit(best.weight)
            self.has_won = self.gap > tuning.THETA_PROGRESS * earlier and (
                above or seconds > tuning.THETA_PATIENCE
            )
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
        if len(vertices) <= tuning.SMALL_SET:
            moves = spent // (piece.n + 4 * piece.view.m // piece.n)
            if (
                other := tally.call("tabu search, beside annealing", tabu_search, piece, run, moves)
            ) is not None:
                vertices, spent = max(vertices, other, key=piece.weight), 2 * spent
        idle, work, sweeps = idle + sweeps, work + spent, int(sweeps * _GROWTH)
        if (weight := piece.weight(vertices)) > best.weight:
            best, idle = best._replace(vertices=vertices, weight=weight), 0
            announce_bounds(piece, question, best, run)
    return best

"""The fast schedule: round early, fix every vertex that a dual decides, and stop when the bounds meet.

This is reduced-cost fixing for semidefinite programs; see Helmberg, "Fixing variables in semidefinite
relaxations" (2000). If rounding fails, the textbook method takes over.
"""

from __future__ import annotations

import math
from contextlib import nullcontext
from typing import Any

import numpy as np

from ..core import tally
from ..core.arrays import Array
from ..core.run import Run
from ..theta.call import ThetaCall
from ..theta.problem import Goal, Start
from ..theta.selection import reserve_theta
from . import tuning
from .heuristics.improve import Rival
from .obstruction import find_obstruction
from .piece import NOTHING, Effort, Piece, Question
from .pipeline import rule
from .proofs import Proof
from .self_reduction import FINEST, by_self_reduction, theta_call
from .solution import Solution, Stop, joined

_GAP = 0.02  # of a unit of weight: any narrower, and the whole number is in no doubt
_ROUNDINGS = 8  # before the textbook method, as they cost far less
_CHECKS = {Effort.PROOF: math.inf, Effort.ROUGH: tuning.ROUGH_CHECKS, Effort.CHEAP: 1}


@rule("theta", is_presolve=False)
def by_theta(piece: Piece, question: Question, best: Solution, run: Run) -> Solution | None:
    if question.proof == "cover" or (best.stop and question.effort is not Effort.PROOF):
        return None
    reserve_theta(piece.view, run)
    with run.nested() if question.offset is None else nullcontext():
        if run.schedule == "textbook":
            with run.nested() if question.offset else nullcontext():
                return by_self_reduction(piece, question, run)
        search = Fixing(piece, question, best, run)
        with run.keeping_work():
            while not search.settled() and search.fix_some():
                pass
    return search.best


class Fixing:
    """A search for a set heavier than `best`. Any such set is `kept` and some of `live`."""

    def __init__(self, piece: Piece, question: Question, best: Solution, run: Run) -> None:
        self.piece, self.question, self.best, self.run = piece, question, best, run
        self.kept, self.live = NOTHING, np.arange(piece.n)
        self.dropped = 0  # a bound on the sets that are no longer possible
        self.start: Start | None = None
        self.by = self.fixed_by = tuple[str, ...]()  # what the bound rests on, and what the fixings do

    def settled(self) -> bool:
        return self.best.settles(self.question)

    def fix_some(self) -> bool:
        """Run one theta call. True if it made the graph smaller, so that another should follow."""
        rest = self.piece.part(self.live)
        if rest.graph.m == 0:
            self._emit("keep", self.live, reason="isolated", remaining=0)
            self._record(np.arange(rest.n), int(rest.weights.sum()))
            return False
        call = theta_call(rest, self.run, self.start)
        call.offer(np.flatnonzero(np.isin(self.live, self.best.vertices, kind="table")))
        try:
            return self._pursue(rest, call)
        finally:
            if self.question.proof and not self.best.proof:
                proof = Proof.of_dual(rest.graph, rest.weights, call.multipliers())
                self.best = self.best._replace(proof=proof)

    def _pursue(self, rest: Piece, call: ThetaCall) -> bool:
        used, checks, rival = None, 0, Rival(self.piece, self.question, self.run)
        while not self.run.expired():
            goal = Goal(FINEST, _GAP, self._ceiling())
            call.improve(goal)
            self._take(call)
            checks += 1
            if self.settled() or checks >= _CHECKS[self.question.effort] or self._gives_up(call, rival):
                break
            ended = call.stalled or goal._replace(ceiling=0).is_met(call.lower, call.upper)
            if (call.dual is not used or ended) and tally.call("fixing", self._fix, rest, call, ended):
                return True
            used = call.dual
            # On a perfect graph theta is the optimum, so if it is well above the best set, rounding failed.
            shortfall = (
                call.lower + self.piece.weight(self.kept) - max(self.best.weight, self.question.cutoff)
            )
            if ended or (shortfall > 0.5 and call.upper - call.lower < 0.2 * shortfall):
                if not self._round_again(call):
                    call.end()
                    self._fall_back(rest, call)
                    return False
                if self.settled():
                    break
        else:
            call.round()
            self._take(call)
        call.end()
        return False

    def _gives_up(self, call: ThetaCall, rival: Rival) -> bool:
        above = call.lower >= self._ceiling() or bool(call.engine and call.engine.exceeds_sets)
        if above or call.dual is not None:  # otherwise theta has nothing yet to be judged by
            turn = tally.call("annealing, beside theta", rival.take_turn, self.best, call.work, above)
            self.best = turn or self.best
        return rival.has_won or self.settled()

    def _ceiling(self) -> int:
        """The weight that the live vertices must supply for a set to matter."""
        return self.question.limit(self.best.weight) + 1 - self.piece.weight(self.kept)

    def _take(self, call: ThetaCall) -> None:
        self.by = joined(self.fixed_by, [call.bounded_by])
        self._record(call.best_set, call.upper)

    def _record(self, vertices: Array, upper: float) -> None:
        """Take in an independent set of the live vertices, and a bound on all such."""
        before, whole = self.best, np.concatenate((self.kept, self.live[vertices]))
        weight = self.piece.weight(whole)
        upper = max(math.floor(upper) + self.piece.weight(self.kept), self.dropped, weight, before.weight)
        self.best = before.tighter(Solution(whole, weight, upper, by=self.by or ("no edges",)))
        if self.best[1:3] != before[1:3]:
            self._emit("bounds", self.best.vertices, self.best.upper, remaining=len(self.live))

    def _fix(self, rest: Piece, call: ThetaCall, any_gain: bool) -> bool:
        """Delete the vertices that no better set holds, and keep those that none avoids."""
        ceiling, base = self._ceiling(), self.piece.weight(self.kept)
        # A certificate is one dual for the whole piece, so nothing is fixed on the way to it.
        if self.question.proof or call.dual is None or call.upper > ceiling + rest.weights.max():
            return False
        holding, avoiding = call.vertex_bounds(ceiling)
        threshold = ceiling * (1 - 2.0**-51)
        useless, needed, blocked = holding < threshold, avoiding < threshold, np.zeros(rest.n, np.bool_)
        blocked[rest.graph.indices[needed.repeat(rest.graph.degrees())]] = True
        left = np.flatnonzero(~(useless | needed | blocked))
        if len(left) > (rest.n - 1 if any_gain else tuning.WORTH_A_RESTART * rest.n):
            return False
        call.end()
        bounds = [base + math.floor(b.max(initial=0)) for b in (holding[useless], avoiding[needed])]
        self.dropped, self.fixed_by = max(self.dropped, *bounds), self.by
        if (needed & (useless | blocked)).any():  # no better set can satisfy both
            self._emit("delete", self.live, self.dropped, reason="dual", remaining=0)
            self.live = NOTHING
            return True
        self._emit("delete", self.live[useless], bounds[0], reason="dual", remaining=int((~useless).sum()))
        self._emit(
            "keep", self.live[needed], bounds[1], reason="dual", remaining=int((~useless & ~needed).sum())
        )
        self._emit("delete", self.live[blocked & ~useless], reason="neighbour", remaining=len(left))
        start = call.restart()
        self.start = start and start.restrict(rest.graph, left)
        self.kept, self.live = np.concatenate((self.kept, self.live[needed])), self.live[left]
        return True

    def _round_again(self, call: ThetaCall) -> bool:
        """True on a gain."""
        before = self.best.weight
        for _ in range(_ROUNDINGS):
            call.round()
        self._take(call)
        return self.best.weight > before

    def _fall_back(self, rest: Piece, call: ThetaCall) -> None:
        """The textbook method, which cannot fail on a perfect graph."""
        run, stop = self.run, None
        if run.expired():
            return
        if self.best.weight > tuning.TOO_FINE and self.best.upper <= self.best.weight * (1 + 1e-8):
            self._stop(find_obstruction(rest, run) if call.lower > self._ceiling() else None)
            return
        if rest.n <= tuning.ALWAYS_FALL_BACK or (stop := find_obstruction(rest, run)) is None:
            question = Question(self.question.eps, max(self._ceiling() - 1, 0))
            with run.nested() if rest.n < self.piece.n or self.question.offset else nullcontext():
                found = by_self_reduction(rest, question, run, call.restart())
            self.by = joined(self.fixed_by, ["theta"])
            self._record(found.vertices, found.upper)
            stop = found.stop
        if stop and not self.settled():
            self._stop(stop)
            if call.lower < (ceiling := self._ceiling()):  # theta may yet fall below it
                call.solve(Goal(1e-7, ceiling=ceiling, floor=ceiling))
                self._take(call)

    def _stop(self, stop: Stop | None) -> None:
        self.best = self.best._replace(stop=stop)

    def _emit(self, kind: str, vertices: Array, upper: int | None = None, **detail: Any) -> None:
        if self.run.callback and (len(vertices) or kind == "bounds"):
            if upper is not None:
                offset = self.question.offset or 0
                detail |= {"lower": self.best.weight + offset, "upper": upper + offset}
            self.run.emit(kind, self.piece.names[vertices], scale=self.piece.scale, **detail)

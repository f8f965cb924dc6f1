"""The fast schedule: round early, drop every vertex that a dual bound decides, stop when the bounds meet."""

from __future__ import annotations

import math
from contextlib import nullcontext
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.run import Run
from ..theta.bounds import vertex_bounds
from ..theta.loop import ThetaCall
from ..theta.problem import Goal, Start
from .one_at_a_time import one_at_a_time
from .piece import NOTHING, Answer, Ask, Assist, Piece

_FINEST = 1e-10  # the relative gap below which floating point is not pressed
_WORTH_A_RESTART = 0.85  # the share of vertices left
_ALWAYS_FALL_BACK = 40  # vertices up to which the fallback is cheap enough to try on any graph


class Shrinker:
    """A search for a set heavier than `best`. Any such set is `kept` and some of `live`.

    Events add `offset` to weights, for the vertices that presolve has settled. Presolve may also `assist`
    with bounds of its own, for a share of the time.
    """

    def __init__(
        self,
        piece: Piece,
        ask: Ask,
        run: Run,
        best: Answer | None = None,
        offset: int = 0,
        assist: Assist | None = None,
    ) -> None:
        self.piece, self.ask, self.run = piece, ask, run
        self.start: Start | None = None
        self.best = best or Answer(NOTHING, 0, int(piece.weights.sum()))
        self.kept, self.live = NOTHING, np.arange(piece.n)
        self.dropped = 0  # a bound on the sets that are no longer possible
        self.offset, self.assist = offset, assist

    def solve(self) -> Answer:
        with self.run.keeping_work():
            self._shrink()
        return self.best

    def _shrink(self) -> None:
        while not self._settled():
            rest = self.piece.part(self.live)
            if rest.graph.m == 0:
                self._emit("keep", self.live, reason="isolated", remaining=0)
                self._record(np.arange(rest.n), int(rest.weights.sum()))
                break
            call = ThetaCall(rest.problem(), self.run, rest.names, rest.scale, self.start, seeks_set=True)
            if not self._pursue(rest, call):
                break

    def _settled(self) -> bool:
        return self.best.upper <= self.ask.limit(self.best.weight) or self.best.weight >= self.ask.enough

    def _ceiling(self) -> int:
        """The weight that the live vertices must supply for a set to matter."""
        return self.ask.limit(self.best.weight) + 1 - self.piece.weight(self.kept)

    def _pursue(self, rest: Piece, call: ThetaCall) -> bool:
        """Run one theta call. True if it made the graph smaller, so that another should follow."""
        call.offer(np.flatnonzero(np.isin(self.live, self.best.vertices, kind="table")))
        used, assisted, looks = None, 0.0, 0
        while not self.run.expired():
            goal = Goal(_FINEST, 0.02, self._ceiling())
            call.improve(goal)
            self._record(call.best_set, math.floor(call.upper))
            if self.assist and call.work > 1.5 * assisted + 2e-3 and not self._settled():
                upper = self.assist(self.best.vertices, 0.5 * (call.work - assisted))
                self.best, assisted = self.best._replace(upper=min(upper, self.best.upper)), call.work
            looks += 1
            if self._settled() or looks >= self.ask.patience:
                break
            ended = call.stalled or goal._replace(ceiling=0).is_met(call.lower, call.upper)
            if (call.dual is not used or ended) and self._eliminate(rest, call, ended):
                return True
            used = call.dual
            # On a perfect graph theta is the optimum, so if it is well above the best set, rounding failed.
            shortfall = call.lower + self.piece.weight(self.kept) - max(self.best.weight, self.ask.beat)
            if ended or (shortfall > 0.5 and call.upper - call.lower < 0.2 * shortfall):
                if not self._dive(rest, call):
                    call.end()
                    self._fall_back(rest, call)
                    return False
                if self._settled():
                    break
        else:
            call.round()
            self._record(call.best_set, math.floor(call.upper))
        call.end()
        return False

    def _record(self, vertices: Array, upper: int) -> None:
        """Take in an independent set of the live vertices, and a bound on all such."""
        before, whole = self.best, np.concatenate((self.kept, self.live[vertices]))
        if (weight := self.piece.weight(whole)) > before.weight:
            self.best = before._replace(vertices=whole, weight=weight)
        upper = max(upper + self.piece.weight(self.kept), self.dropped, self.best.weight)
        self.best = self.best._replace(upper=min(upper, before.upper))
        if self.best[1:3] != before[1:3]:
            self._emit("bounds", self.best.vertices, self.best.upper, remaining=len(self.live))

    def _eliminate(self, rest: Piece, call: ThetaCall, any_gain: bool) -> bool:
        """Delete the vertices that no better set holds, and keep those that none avoids."""
        ceiling, base = self._ceiling(), self.piece.weight(self.kept)
        if call.dual is None or call.upper > ceiling + rest.weights.max():
            return False
        with call.threads():
            holding, avoiding = vertex_bounds(
                call.problem, call.dual, max(0.5 - 0.5 * ceiling / call.upper, 0.0)
            )
        threshold = ceiling * (1 - 2.0**-51)
        useless, needed = holding < threshold, avoiding < threshold
        blocked = call.problem.adjacency[needed].any(axis=0)
        left = np.flatnonzero(~(useless | needed | blocked))
        if len(left) > (rest.n - 1 if any_gain else _WORTH_A_RESTART * rest.n):
            return False
        call.end()
        bounds = [base + math.floor(b.max(initial=0)) for b in (holding[useless], avoiding[needed])]
        self.dropped = max(self.dropped, *bounds)
        if (needed & (useless | blocked)).any():  # no better set can satisfy both
            self._emit("delete", self.live, self.dropped, reason="dual", remaining=0)
            self.live = NOTHING
            return True
        self._emit("delete", self.live[useless], bounds[0], reason="dual", remaining=int((~useless).sum()))
        self._emit(
            "keep", self.live[needed], bounds[1], reason="dual", remaining=int((~(useless | needed)).sum())
        )
        self._emit("delete", self.live[blocked & ~useless], reason="neighbour", remaining=len(left))
        start = call.restart()
        self.start = start and start.restrict(left)
        self.kept, self.live = np.concatenate((self.kept, self.live[needed])), self.live[left]
        return True

    def _dive(self, rest: Piece, call: ThetaCall) -> bool:
        """Break ties by taking the likeliest vertices and solving again, roughly. True on a gain."""
        before, start = self.best.weight, call.restart()
        taken, live = NOTHING, np.arange(rest.n)
        for _ in range(8):
            call.round()
        self._record(call.best_set, self.best.upper)
        while start is not None and len(live) and not (self._settled() or self.run.expired()):
            membership, graph = start.membership, rest.graph.subgraph(live)
            free = np.ones(len(live), np.bool_)
            for rank, v in enumerate(np.argsort(-membership, kind="stable")):
                if rank and membership[v] < 0.9:
                    break
                if free[v]:
                    taken = np.append(taken, live[v])
                    free[v] = free[graph.neighbours(v)] = False
            live, start, found = live[free], start.restrict(np.flatnonzero(free)), NOTHING
            if len(live):
                part = rest.part(live)
                with self.run.nested():
                    rough = ThetaCall(part.problem(), self.run, part.names, part.scale, start, seeks_set=True)
                    rough.glance(Goal(2e-3, 0.5), 12)
                start, found = rough.restart(), live[rough.best_set]
            call.offer(np.concatenate((taken, found)))
            self._record(call.best_set, self.best.upper)
        return self.best.weight > before

    def _fall_back(self, rest: Piece, call: ThetaCall) -> None:
        """One-at-a-time deletion, which cannot fail on a perfect graph."""
        from ..recognition import short_search

        best = self.best
        if self.run.expired():
            return
        if best.weight > 2e9 and best.upper <= best.weight * (1 + 1e-8):  # too fine for further theta calls
            above = call.lower > self._ceiling()
            self.best = best._replace(imperfect=above and short_search(rest.graph, self.run) is not None)
            return
        imperfect = rest.n > _ALWAYS_FALL_BACK and short_search(rest.graph, self.run) is not None
        if not imperfect:
            ask = Ask(self.ask.eps, max(self._ceiling() - 1, 0))
            with self.run.nested() if rest.n < self.piece.n or self.offset else nullcontext():
                found = one_at_a_time(rest, ask, self.run, call.restart())
            self._record(found.vertices, found.upper)
            imperfect = found.imperfect
        if imperfect and not self._settled():
            self.best = self.best._replace(imperfect=True)
            ceiling = self._ceiling()
            if call.lower < ceiling:  # theta may yet fall below it
                call.solve(Goal(1e-7, ceiling=ceiling, floor=ceiling))
                self._record(call.best_set, math.floor(call.upper))

    def _emit(self, kind: str, vertices: Array, upper: int | None = None, **detail: Any) -> None:
        if self.run.callback and (len(vertices) or kind == "bounds"):
            if upper is not None:
                detail |= {"lower": self.best.weight + self.offset, "upper": upper + self.offset}
            self.run.emit(kind, self.piece.names[vertices], scale=self.piece.scale, **detail)

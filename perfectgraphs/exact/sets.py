"""A heaviest independent set by CP-SAT, with at most one vertex of each clique (Padberg, 1973)."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..core.run import Run
from ..sets.piece import Piece, Question
from ..sets.solution import Solution
from .cliques import constraints
from .engines import Program, check

_BITS = 50  # of one objective, which floats then report exactly
_BYTES = 300  # of the engine's model, for each edge


def search_sets(piece: Piece, question: Question, best: Solution, run: Run, seconds: float) -> Solution:
    """Look for a set that would matter, for so many modelled seconds. Weights may be Python's integers."""
    if best.settles(question) or run.expired():
        return best
    with run.keeping_work():
        run.reserve(_BYTES * piece.view.m, f"an exact search on {piece.n} vertices")
        search = SetSearch(piece, question, best, run)
        while not (search.best.settles(question) or run.expired()) and search.next_digits(seconds):
            pass
        return search.best
    return best


class SetSearch:
    """Long weights are taken a few binary digits at a time, from the left.

    With the last `shift` digits cut off, a set weighs base + objective. Once the best objective is known,
    a set that matters must come within n of it, so the next digits again make a small objective.
    """

    def __init__(self, piece: Piece, question: Question, best: Solution, run: Run) -> None:
        self.piece, self.question, self.best, self.run = piece, question, best, run
        self.weights: list[int] = piece.weights.tolist()
        self.program = Program(run)
        self.chosen = [self.program.model.new_bool_var("") for _ in self.weights]
        for clique in constraints(piece.view, run):
            self.program.model.add_at_most_one([self.chosen[v] for v in clique])
        self.shift, self.base = sum(self.weights).bit_length(), 0
        self.objective: Any = 0
        self.low = self.high = 0  # the range of the objective
        self.cut_off = self.limit = 0  # the sum of the digits left out; the weight that a set must exceed

    def next_digits(self, seconds: float) -> bool:
        """True if the search ended, and more digits are left."""
        model, first = self.program.model, isinstance(self.objective, int)
        step = min(_BITS - (0 if first else self.piece.n.bit_length() + 1), self.shift)
        self.shift -= step
        objective = self.program.dot(self.chosen, [(w >> self.shift) % (1 << step) for w in self.weights])
        if not first:
            low = max(self._needed(self.shift + step), self.low)
            excess = model.new_int_var(0, max(self.high - low, 0), "")
            model.add(self.objective == low + excess)
            model.add_bool_or(
                [self.chosen[v] for v in np.delete(np.arange(self.piece.n), self.best.vertices)]
            )
            objective, self.base = objective + (1 << step) * excess, (self.base + low) << step
        self.objective, self.limit = objective, self.question.limit(self.best.weight)
        self.cut_off = sum(w % (1 << self.shift) for w in self.weights)
        self.low, self.high = max(self._needed(self.shift), 0), (self.best.upper >> self.shift) - self.base
        self.high, self.reached = min(self.high, 1 << _BITS), -math.inf
        import os
        if os.environ.get("H") == "1":
            inside = set(self.best.vertices.tolist())
            for v, x in enumerate(self.chosen):
                model.add_hint(x, v in inside)
        else:
            model.add_linear_constraint(objective, self.low, self.high)
        model.maximize(objective)
        gap = self.question.eps / 2 if first else 0.0
        if self.program.solve(self._take_set, self._take_bound, seconds, gap):
            self._improve(self.best._replace(upper=self.limit))
        return self.shift > 0 and self.high - self.reached <= 0

    def _needed(self, shift: int) -> int:
        """The least objective of a set that matters."""
        cut_off = sum(w % (1 << shift) for w in self.weights)
        return -((cut_off - self.question.limit(self.best.weight) - 1) >> shift) - self.base

    def _take_set(self, values: list[int]) -> None:
        vertices = np.flatnonzero(values[: self.piece.n])
        check(self.piece.graph.subgraph(vertices).m == 0, "a set that is not independent")
        self.reached = sum(self.weights[v] >> self.shift for v in vertices.tolist()) - self.base
        self._improve(Solution(vertices, self.piece.weight(vertices), self.best.upper))

    def _take_bound(self, bound: int) -> None:
        self.high = min(self.high, bound)
        upper = ((self.base + self.high) << self.shift) + self.cut_off
        self._improve(self.best._replace(upper=max(upper, self.limit)))

    def _improve(self, found: Solution) -> None:
        before, self.best = self.best, self.best.tighter(found._replace(proof=None))
        check(self.best.weight <= self.best.upper, "a bound below a known set")
        self.run.searched |= self.best.upper < before.upper
        if self.best[1:3] != before[1:3]:
            announce_bounds(self.piece, self.question, self.best, self.run)


def announce_bounds(piece: Piece, question: Question, best: Solution, run: Run) -> None:
    """`bounds` is about the whole problem, if the piece stands for it, and `exact` about the piece."""
    if question.offset is not None:
        lower, upper = best.weight + question.offset, best.upper + question.offset
        names = piece.names[best.vertices]
        run.emit("bounds", names, lower=lower, upper=upper, remaining=piece.n, scale=piece.scale)
    announce(piece, best, run)


def announce(piece: Piece, best: Solution, run: Run) -> None:
    run.emit("exact", piece.names, lower=best.least, upper=best.upper, scale=piece.scale)

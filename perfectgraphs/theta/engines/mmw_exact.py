"""The paper to the letter: the search of Theorem IV.1 over the steps of paper_steps.py.

The search keeps the paper's own interval. The loop proves bounds at the end of each step, and as they are
often tighter than that interval, it may stop the search early.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...structure.greedy import extend
from ..problem import Goal, Problem, Start
from .base import Engine
from .paper_steps import (
    PATIENCE,
    PRIMAL,
    SearchStep,
    describe,
    iteration_count,
    iteration_seconds,
    refuse_if_hopeless,
    width,
)


class MmwExact(Engine):
    name = "mmw-exact"
    steady = may_stall = False

    def begin(self, goal: Goal, start: Start | None) -> None:
        problem = self.problem
        self.timed = self.admitted = self.run.deadline < math.inf
        self._admit(goal)
        self.parallel = problem.n > 550
        self.unit = float(problem.weights.max())  # the paper's 1
        self.low, self.high = self.unit, math.inf  # the active interval
        self.step = self._next_step()

    def _admit(self, goal: Goal) -> None:
        """Refuse a hopeless run. The forecast takes a greedy set's weight for theta."""
        if self.admitted:
            return
        theta = _greedy_weight(self.problem)
        # A search for a set raises its ceiling as it finds better ones, so a low ceiling says nothing yet.
        self.admitted = not (0 < goal.ceiling <= theta and goal.floor == math.inf)
        gap = max(goal.tolerance(theta), 1e-12 * theta) if self.admitted else theta
        if goal.ceiling:  # weights are then whole
            gap = max(gap, goal.ceiling - goal.floor, 1.0)
        refuse_if_hopeless(self.problem.n, search_iterations(self.problem, theta, gap), "eps or delta")

    def _next_step(self) -> SearchStep:
        if self.high == math.inf:  # first phase: double α, with δ = 1
            alpha, delta = 2 * self.low, self.unit
        else:  # second phase: bisect, with δ = L / 4
            alpha, delta = (self.low + self.high) / 2, (self.high - self.low) / 4
        return SearchStep(self.problem.adjacency, self.problem.weights, alpha, delta)

    def advance(self, goal: Goal) -> bool:
        if self.step.done:
            self._admit(goal)
            self.step = self._next_step()
        ran = self.step.advance()
        self.iterations += ran
        self.work += ran * iteration_seconds(self.problem.n)
        if self.step.done and self.step.outcome == PRIMAL:
            self.low = self.step.alpha
        elif self.step.done:
            self.high = self.step.alpha + self.step.delta
        # The forecast rests on a guess at theta, so a run with no time limit needs an end of its own.
        outstayed = not self.timed and self.work > 4 * PATIENCE
        self.finished = outstayed or self.high - self.low < 1e-12 * self.low
        return self.step.done or self.finished

    def primal(self) -> Array:
        return self.step.primal()

    def dual(self) -> tuple[Array, float]:
        return self.step.dual()[self.problem.pairs], 0.0

    def detail(self) -> dict[str, Any]:
        return describe(self.step.W, self.step.outcome, self.step.alpha)


def search_iterations(problem: Problem, theta: float, gap: float) -> int:
    """About the most iterations that the search takes to bring its interval down to `gap`."""
    rho = width(problem.n, problem.total, theta)
    doubling = iteration_count(problem.n, 2 * rho, float(problem.weights.max()))
    # The last step has L > gap. At worst L shrinks by 3/4 a step, so T sums to 16/7 of the last one's.
    return doubling + iteration_count(problem.n, rho, min(gap, theta) / 4) * 16 // 7


def _greedy_weight(problem: Problem) -> float:
    order = np.argsort(-problem.weights / (problem.graph.degrees() + 1), kind="stable")
    return float(problem.weights[extend(problem.graph, order[:0], order)].sum())

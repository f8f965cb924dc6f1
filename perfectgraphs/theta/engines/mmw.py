"""The paper's matrix weights and feedback, with adaptive steps.

The weights X = exp(β(J − Y)) / trace belong to the potential ln Tr exp(β(J − Y)) / β, which is within
ln n / β of the dual bound λmax(J − Y), and whose gradient in Y is minus the paper's feedback X_E. The paper
takes one short step along each feedback. Here a step mixes the last few by the L-BFGS rule and is as long
as the potential allows, while β grows as the proved bounds close. Weights are scaled to sum to 1.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array
from ..lbfgs import inner, two_loop
from ..problem import Goal, Start
from ..tuning import MMW_FINEST, MMW_HISTORY, MMW_STALL
from .base import Engine
from .paper_steps import describe, iteration_seconds, matrix_weights, oracle


class _Point(NamedTuple):
    y: Array  # Y on the edges
    X: Array
    feedback: Array  # X on the edges
    potential: float


class Mmw(Engine):
    name = "mmw"

    def begin(self, goal: Goal, start: Start | None) -> None:
        problem = self.problem
        self.parallel = problem.n > 550
        self.edges = problem.pairs
        self.objective = np.outer(problem.unit_roots, problem.unit_roots)  # J
        y = np.zeros(problem.graph.m)
        if start is not None:
            value = max(np.clip(start.membership, 0, 1) @ problem.weights, problem.weights.max())
            y = np.clip(np.nan_to_num(start.multipliers * (value / problem.total)), -2.0, 2.0)
        self.point = _Point(y, np.eye(problem.n) / problem.n, np.zeros_like(y), math.inf)
        self.step = np.zeros_like(y)
        self.moves, self.responses = np.zeros((2, MMW_HISTORY, len(y)))  # changes of Y, and of −X_E
        self.curvatures = np.zeros(MMW_HISTORY)
        self.remembered = self.failures = 0
        self.beta = self.alpha = 0.0
        self.next_proof = 1
        self.halved_at, self.halved_to = 0, math.inf

    def advance(self, goal: Goal) -> bool:
        problem = self.problem
        self.iterations += 1
        self.work += iteration_seconds(problem.n)
        self.alpha = max(self.lower, float(problem.weights.max()))
        gap = max(min(self.upper, problem.total) - self.alpha, MMW_FINEST * self.alpha) / problem.total
        beta = (1 + math.log(problem.n)) / gap
        if beta > 1.5 * self.beta:
            self._sharpen(beta)
        elif self.failures > 20:  # this potential is as low as it goes
            self.remembered = 0
            self._sharpen(2 * self.beta)
        else:
            self._try_step()
        if gap < self.halved_to / 2:
            self.halved_at, self.halved_to = self.iterations, gap
        too_sharp = self.beta * MMW_FINEST * self.alpha > 100 * problem.total
        self.finished = too_sharp or self.iterations > self.halved_at + MMW_STALL
        if not self.finished and (self.failures or self.iterations < self.next_proof):
            return False
        # A proof costs about one iteration. Small graphs show every early step, for teaching.
        every_step = problem.n <= 100 and self.iterations < 40
        self.next_proof = self.iterations + (1 if every_step else 2 + min(self.iterations // 10, 10))
        return True

    def _evaluate(self, y: Array) -> _Point:
        X = np.zeros_like(self.point.X)
        exponent = self.objective - self.problem.matrix(y)
        potential = matrix_weights(exponent, self.beta, X) / self.beta
        return _Point(y, X, X[self.edges], potential)

    def _sharpen(self, beta: float) -> None:
        self.beta = beta
        self._move_to(self._evaluate(self.point.y))

    def _try_step(self) -> None:
        old, new = self.point, self._evaluate(self.point.y + self.step)
        # The potential is convex, so a slope that is still downhill shows a fall that rounding would hide.
        fell = new.potential < old.potential - 1e-4 * inner(old.feedback, self.step)
        if not (fell or inner(new.feedback, self.step) > 0):
            self.step *= 0.3
            self.failures += 1
            return
        response = old.feedback - new.feedback
        if (curvature := inner(self.step, response)) > 0 and inner(response, response) > 1e-200:
            slot = self.remembered % MMW_HISTORY
            self.moves[slot], self.responses[slot], self.curvatures[slot] = self.step, response, curvature
            self.remembered += 1
        else:
            self.remembered = 0
        self._move_to(new)

    def _move_to(self, point: _Point) -> None:
        self.point, self.failures = point, 0
        # The potential's curvature along edge ij is at most β(X_ii + X_jj) / 2.
        diagonal = point.X.diagonal() + 0.01 / self.problem.n
        scales = 2 / (self.beta * (diagonal[self.edges[0]] + diagonal[self.edges[1]]))
        self.step, last = point.feedback.copy(), (self.remembered - 1) % MMW_HISTORY
        latest = self.responses[last]
        scale = self.curvatures[last] / inner(latest, scales * latest) if self.remembered else 1.0
        two_loop(self.step, scale, scales, self.moves, self.responses, self.curvatures, self.remembered)
        self.step /= max(1.0, abs(self.step).max(initial=0.0))  # useful entries of Y are of order 1 at most

    def primal(self) -> Array:
        return self.point.X.copy()

    def dual(self) -> tuple[Array, float]:
        return self.point.y, 0.0

    def detail(self) -> dict[str, Any]:
        """The outcome is what the oracle says of X, when α is the lower bound before the step."""
        X, problem = self.point.X, self.problem
        outcome = oracle(X, self.alpha, problem.adjacency, problem.roots, np.empty_like(X))
        return describe(X, outcome, self.alpha)

"""What the set solvers hand each other, and how they call each other without recursion."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.numerals import Scale
from ..core.run import Run
from ..core.view import View
from ..theta.problem import Problem

NOTHING = np.zeros(0, np.int64)
Value = TypeVar("Value")
Assist: TypeAlias = Callable[[Array, float], int]  # from the best set and a time allowed, a proved bound
Steps: TypeAlias = Generator[Any, Any, Value]


class Piece(NamedTuple):
    """A weighted graph whose independent sets are sought.

    If `flipped`, `graph` is the complement of the graph meant, which may be too large to build.
    """

    view: View
    weights: Array  # int64, positive
    names: Array  # its vertices' numbers in the input graph
    scale: Scale = Scale()  # for events
    flipped: bool = False

    @property
    def graph(self) -> Graph:
        return (self.view.complement if self.flipped else self.view).graph

    @property
    def n(self) -> int:
        return len(self.weights)

    def part(self, vertices: Array, weights: Array | None = None) -> Piece:
        """The piece on `vertices`, which ascend. `weights`, if given, is for all of this piece."""
        weights = self.weights if weights is None else weights
        return Piece(
            self.view.subgraph(vertices), weights[vertices], self.names[vertices], self.scale, self.flipped
        )

    def weight(self, vertices: Array) -> int:
        return int(self.weights[vertices].sum())

    def has_equal_weights(self) -> bool:
        return bool(self.weights.min() == self.weights.max())

    def is_large_and_sparse(self) -> bool:
        """Whether the side that is not stored is best left unbuilt."""
        return self.n > 2500 and self.graph.m < self.n**2 / 16

    def stored(self, flipped: bool, run: Run) -> Piece:
        """The same piece, with the given side built."""
        return self._replace(flipped=flipped)

    def sparser(self, run: Run) -> Piece:
        return self.stored(self.flipped != (self.graph.non_edges < self.graph.m), run)

    def problem(self) -> Problem:
        assert not self.flipped
        return Problem(self.graph, self.weights)


class Ask(NamedTuple):
    """How good a set must be."""

    eps: float = 0.0
    beat: int = 0  # sets that weigh no more than this are of no interest
    enough: float = math.inf  # a set of this weight ends the search, unproved
    patience: float = math.inf  # so does this number of looks at one theta call's iterates

    def part(self, eps: float, beat: int = 0) -> Ask:
        """The question for a subproblem."""
        return Ask(eps, beat, patience=self.patience)

    def limit(self, weight: int) -> int:
        """The largest upper bound that settles the question, given a set of this weight."""
        return max(self.beat, weight + int(self.eps * weight))


class Answer(NamedTuple):
    """An independent set, and a proved bound on every other."""

    vertices: Array
    weight: int
    upper: int
    imperfect: bool = False  # the search proved that the graph is not perfect


def complete(steps: Steps[Value]) -> Value:
    """Run a generator that yields the generators whose values it needs. The stack is a list."""
    stack, value = [steps], None
    while True:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as stop:
            stack.pop()
            if not stack:
                return stop.value
            value = stop.value

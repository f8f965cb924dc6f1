"""A graph seen together with its complement, each built only when it is needed."""

from __future__ import annotations

import numpy as np

from .arrays import Array
from .bits import bit_rows
from .budget import Budget
from .graph import Graph

COMPACT_ORDER = 2500  # up to here, quadratic time and memory are cheap however sparse the graph is
_TINY_ORDER = 100  # up to here, either side is built in no time
_WORTH_FORGETTING = 10_000  # edges


class _Sides:
    """What has been built of a graph (side False) and of its complement (side True)."""

    def __init__(self, graph: Graph, side: bool, budget: Budget) -> None:
        self.graphs = {side: graph}
        self.rows: dict[bool, Array] = {}
        self.budget, self.n = budget, graph.n
        self.m = (graph.non_edges, graph.m) if side else (graph.m, graph.non_edges)
        self.parent: _Sides | None = None
        self.origin: tuple[_Sides, Array] | None = None  # the graph that it was first cut from, and where

    def sparsest_built(self) -> bool:
        if not self.graphs and self.origin:
            root, vertices = self.origin
            side = root.sparsest_built()
            self.graphs[side] = root.graphs[side].subgraph(vertices)
        return min(self.graphs, key=self.m.__getitem__)

    def subgraph(self, vertices: Array) -> _Sides:
        side = self.sparsest_built()
        part = _Sides(self.graphs[side].subgraph(vertices), side, self.budget)
        part.parent = self
        part.origin = (self.origin[0], self.origin[1][vertices]) if self.origin else (self, vertices)
        # In a deep decomposition, keeping every level would take depth × n² of memory. Only one part of
        # a graph can hold most of it, so a level that is forgotten is seldom cut out again.
        above = self.parent
        if above and above.origin and 2 * part.n > above.n and min(above.m) > _WORTH_FORGETTING:
            above.graphs, above.rows = {}, {}
        return part


class View:
    """A graph, or the complement of one. It shares whatever it builds with its own `complement`."""

    __slots__ = ("_side", "_sides", "m", "n")

    def __init__(self, sides: _Sides, side: bool) -> None:
        self._sides, self._side = sides, side
        self.n, self.m = sides.n, sides.m[side]

    @staticmethod
    def of(graph: Graph, budget: Budget, complement: bool = False) -> View:
        return View(_Sides(graph, False, budget), complement)

    @property
    def complement(self) -> View:
        return View(self._sides, not self._side)

    @property
    def is_complement(self) -> bool:
        """Of the graph that it was made from, or cut from."""
        return self._side

    @property
    def graph(self) -> Graph:
        """Its adjacency lists."""
        sides = self._sides
        if self._side not in sides.graphs and (built := sides.sparsest_built()) != self._side:
            sides.budget.reserve(8.0 * self.m, f"the complement of a graph on {self.n} vertices")
            sides.graphs[self._side] = sides.graphs[built].complement()
        return sides.graphs[self._side]

    @property
    def rows(self) -> Array:
        """Its adjacency matrix as bitsets. Callers must not change it."""
        sides = self._sides
        if self._side not in sides.rows:
            sides.budget.reserve(self.n**2 / 4, f"the adjacency matrix of {self.n} vertices")
            built = sides.sparsest_built()
            rows = bit_rows(*sides.graphs[built])
            if built != self._side:
                vertices = np.arange(self.n)
                rows = ~rows
                rows[:, -1] &= np.uint64(2 ** ((self.n - 1) % 64 + 1) - 1)
                rows[vertices, vertices >> 6] ^= np.uint64(1) << (vertices & 63).astype(np.uint64)
            sides.rows[self._side] = rows
        return sides.rows[self._side]

    @property
    def is_dense(self) -> bool:
        """Whether it has more edges than its complement."""
        return self.m > self._sides.m[not self._side]

    @property
    def is_nearly_complete(self) -> bool:
        """Whether building it costs far more than working on its complement."""
        return self.n > _TINY_ORDER and self._sides.m[not self._side] < self.n**2 / 16

    @property
    def is_best_unbuilt(self) -> bool:
        """Whether it is the complement of a large sparse graph."""
        return self.n > COMPACT_ORDER and self.is_nearly_complete

    def built(self) -> tuple[Graph, bool]:
        """The sparsest side that is at hand, and whether that is the complement."""
        side = self._sides.sparsest_built()
        return self._sides.graphs[side], side != self._side

    def sparser(self) -> tuple[Graph, bool]:
        """The side with fewer edges, and whether that is the complement."""
        return (self.complement.graph, True) if self.is_dense else (self.graph, False)

    def degrees(self) -> Array:
        graph, flipped = self.built()
        return self.n - 1 - graph.degrees() if flipped else graph.degrees()

    def subgraph(self, vertices: Array) -> View:
        """The view induced on `vertices`, which ascend."""
        return self if len(vertices) == self.n else View(self._sides.subgraph(vertices), self._side)

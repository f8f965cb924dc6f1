"""An induced subgraph that is still undecided, seen as it is and as its complement."""

from __future__ import annotations

from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from ..core.arrays import Array
from ..core.bits import bit_rows
from ..core.budget import Budget
from ..core.graph import Graph

Kind: TypeAlias = Literal["odd_hole", "odd_antihole"]
Found: TypeAlias = tuple[Kind, list[int]]

SMALLEST_HOLE = 5
# Up to this order, quadratic time and memory are cheap however sparse the graph is.
COMPACT_ORDER = 3000


def all_vertices(n: int) -> Array:
    """The bitset of 0..n-1."""
    words = np.full((n + 63) >> 6, 2**64 - 1, np.uint64)
    words[-1] = 2 ** ((n - 1) % 64 + 1) - 1
    return words


def members(bitset: Array) -> Array:
    """The vertices of a bitset, ascending."""
    return np.unpackbits(bitset.astype("<u8", copy=False).view(np.uint8), bitorder="little").nonzero()[0]


class Side:
    """`stored`, or its complement if `inverted`. Its odd holes are obstructions of this `kind`."""

    def __init__(self, stored: Graph, inverted: bool, kind: Kind, budget: Budget) -> None:
        self.stored = stored
        self.inverted = inverted
        self.kind = kind
        self.budget = budget
        self.n = stored.n
        self.m = stored.non_edges if inverted else stored.m

    @cached_property
    def graph(self) -> Graph:
        if not self.inverted:
            return self.stored
        self.budget.reserve(8 * self.m, f"the complement of a piece of {self.n} vertices")
        self.budget.spend(2 * self.n * self.n)
        return self.stored.complement()

    @cached_property
    def rows(self) -> Array:
        """The adjacency matrix as bitsets."""
        self.budget.reserve_bit_matrices(self.n, 2)
        rows = bit_rows(*self.stored)
        if self.inverted:
            rows ^= all_vertices(self.n)
            vertices = np.arange(self.n)
            rows[vertices, vertices >> 6] ^= np.uint64(1) << (vertices & 63).astype(np.uint64)
        return rows

    def degrees(self) -> Array:
        return self.n - 1 - self.stored.degrees() if self.inverted else self.stored.degrees()

    def by_degree(self) -> Array:
        return np.argsort(self.degrees(), kind="stable")


class Piece:
    """The subgraph on the input's vertices `labels`, which may yet hold obstructions of the `wanted` kinds.

    `graph` is the sparser of the subgraph and its complement, and sides[0] is that one.
    """

    def __init__(self, graph: Graph, kind: Kind, labels: Array, wanted: set[Kind], budget: Budget) -> None:
        other: Kind = "odd_antihole" if kind == "odd_hole" else "odd_hole"
        sides = [Side(graph, False, kind, budget), Side(graph, True, other, budget)]
        if graph.m > graph.non_edges:
            graph = sides[1].graph
            sides = [Side(graph, False, other, budget), Side(graph, True, kind, budget)]
        self.graph = graph
        self.sides = sides
        self.labels = labels
        self.wanted = wanted
        self.budget = budget
        self.compact = graph.n <= COMPACT_ORDER or graph.non_edges <= 8 * graph.m

    def part(self, vertices: Array, wanted: set[Kind] | None = None) -> Piece:
        """The piece induced on `vertices`, which ascend."""
        starts = self.graph.indptr
        self.budget.spend(2 * int((starts[vertices + 1] - starts[vertices]).sum()))
        subgraph = self.graph.subgraph(vertices)
        return Piece(subgraph, self.sides[0].kind, self.labels[vertices], wanted or self.wanted, self.budget)

    def obstruction(self, side: Side, hole: Array) -> Found:
        """An odd hole of one side, in the input's numbers."""
        cycle = self.labels[hole].tolist()
        if side.kind == "odd_antihole" and len(cycle) == SMALLEST_HOLE:  # C5 is its own complement
            return "odd_hole", cycle[::2] + cycle[1::2]
        return side.kind, cycle

"""The polynomial steps, cheapest first: each settles a piece, splits it, or passes it on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..structure.decompose import components, groups, modules
from .cutsets import atoms, blocks
from .dense_classes import is_comparability, is_unipolar
from .joins import halves
from .layers import bipartite_or_hole
from .pieces import Found, Piece, Side
from .probe import probe
from .simplicial import without_simplicial
from .sparse_classes import is_chordal, is_line_of_bipartite

# On smaller pieces all the remaining steps cost no more than a probe.
SMALLEST_PROBED = 128
# The work of the linear-time steps together: a fixed part, and so much for each vertex and edge.
PIECE_WORK, VERTEX_WORK, EDGE_WORK = 300_000, 300, 20


class Basic(NamedTuple):
    """The piece is perfect, because it is what `name` says."""

    name: str


class Split(NamedTuple):
    """The piece has an obstruction only if one of these vertex sets has."""

    name: str
    parts: Sequence[Array]


class Imperfect(NamedTuple):
    found: Found


Outcome = Basic | Split | Imperfect


def reduce(piece: Piece) -> Outcome | None:
    """The result of the first step that applies, or None if the piece must be searched."""
    piece.budget.spend(PIECE_WORK + VERTEX_WORK * piece.graph.n)
    for steps in (_linear_classes, _cheap_splits, _dense_steps):
        for outcome in steps(piece):
            return outcome
    return None


def _member(side: Side, name: str) -> Basic:
    return Basic(name if side.kind == "odd_hole" else f"the complement of {name}")


def _linear_classes(piece: Piece) -> Iterator[Outcome]:
    sides = sorted(piece.sides, key=lambda side: side.kind != "odd_hole")  # the plainer reason first
    for side in sides:
        # A far denser complement is not worth listing: if it is basic, the later steps take it apart.
        if side.inverted and not (
            piece.compact and (side.n <= SMALLEST_PROBED or side.m <= 50 * piece.graph.m)
        ):
            continue
        piece.budget.spend(EDGE_WORK * side.m)
        bipartite, hole = bipartite_or_hole(side.graph)
        if bipartite:
            yield _member(side, "a bipartite graph")
        if len(hole):
            yield Imperfect(piece.obstruction(side, hole))
        if is_chordal(*side.graph):
            yield _member(side, "a chordal graph")
        if is_line_of_bipartite(*side.graph):
            yield _member(side, "the line graph of a bipartite graph")


def _cheap_splits(piece: Piece) -> Iterator[Outcome]:
    graph = piece.graph
    piece.budget.spend(EDGE_WORK * graph.m)
    if len(core := without_simplicial(piece)) < graph.n:
        yield Split("simplicial vertices", [core])
    for side in piece.sides:
        if len(parts := components(graph, side.inverted)) > 1:
            yield Split("components" if side.kind == "odd_hole" else "components of the complement", parts)
    if (pieces := blocks(graph)) is not None:
        yield Split("cut vertices", pieces)
    # A pivot hides the modules that hold it. The second is a non-neighbour, so never a true twin.
    first = graph.n // 2
    apart = np.ones(graph.n, np.bool_)
    apart[graph.neighbours(first)] = apart[first] = False
    for pivot in (first, int(apart.argmax())):
        part = modules(graph, pivot)
        if part.max() + 1 < graph.n:
            quotient = np.sort(np.unique(part, return_index=True)[1])
            yield Split("modules", [quotient, *groups(part)])


def _dense_steps(piece: Piece) -> Iterator[Outcome]:
    if piece.graph.n >= SMALLEST_PROBED and (found := probe(piece)):
        yield Imperfect(found)
    for side in piece.sides:
        if is_comparability(side):
            yield _member(side, "a comparability graph")
        if is_unipolar(side):
            yield Basic("a generalised split graph")
    for name, split in (("clique cutsets", atoms), ("1-joins", halves)):
        for side in piece.sides:
            if (parts := split(side)) is not None:
                yield Split(name if side.kind == "odd_hole" else f"{name} of the complement", parts)

"""The polynomial steps, cheapest first: each settles a fragment, splits it, or passes it on.

No obstruction crosses a clique cutset. Where one crosses a module (Lovász, 1972) or a 1-join (Bixby, 1984),
another lies on one side, with a single vertex standing for the other side.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..structure.components import components
from ..structure.cutsets import atoms, blocks
from ..structure.elimination import perfect_elimination_order
from ..structure.joins import one_join
from ..structure.line_graph import root_graph
from ..structure.modules import modules
from ..structure.orientation import forced_orientation
from ..structure.unipolar import unipolar_partition
from .fragment import SMALLEST_HOLE, Found, Fragment, Kind
from .layers import bipartite_or_hole
from .probe import probe
from .simplicial import without_simplicial

# On smaller fragments all the remaining steps cost no more than a probe.
SMALLEST_PROBED = 128
# A complement with more times the edges is not worth listing: if it is basic, later steps take it apart.
DENSEST_LISTED = 50
# The work of the linear-time steps together: a fixed part, and so much for each vertex and edge.
FRAGMENT_WORK, VERTEX_WORK, EDGE_WORK = 300_000, 300, 20


class Basic(NamedTuple):
    """The fragment is perfect, because it is what `name` says."""

    name: str


class Decomposed(NamedTuple):
    """The fragment has an obstruction only if one of these vertex sets has."""

    name: str
    parts: Sequence[Array]


class Obstructed(NamedTuple):
    found: Found
    by: str = "test"


Finding = Basic | Decomposed | Obstructed


def first_finding(fragment: Fragment) -> Finding | None:
    """The result of the first step that applies, or None if the fragment must be searched."""
    fragment.budget.spend(FRAGMENT_WORK + VERTEX_WORK * fragment.graph.n)
    for steps in (_linear_classes, _linear_decompositions, _dense_classes, _dense_decompositions):
        for finding in steps(fragment):
            return finding
    return None


def _member(kind: Kind, name: str) -> Basic:
    return Basic(name if kind == "odd_hole" else f"the complement of {name}")


def _decomposed(kind: Kind, name: str, parts: Sequence[Array]) -> Decomposed:
    return Decomposed(name if kind == "odd_hole" else f"{name} of the complement", parts)


def _linear_classes(fragment: Fragment) -> Iterator[Finding]:
    for kind in ("odd_hole", "odd_antihole"):  # the plainer reason first
        view = fragment.sides[kind]
        if kind != fragment.kind:
            if not fragment.compact or (
                view.n > SMALLEST_PROBED and view.m > DENSEST_LISTED * fragment.graph.m
            ):
                continue
            fragment.budget.spend(2 * view.n**2)
        fragment.budget.spend(EDGE_WORK * view.m)
        bipartite, hole = bipartite_or_hole(view.graph)
        if bipartite:
            yield _member(kind, "a bipartite graph")
        if len(hole):
            yield Obstructed(fragment.obstruction(kind, hole))
        if perfect_elimination_order(view.graph) is not None:
            yield _member(kind, "a chordal graph")
        if (ends := root_graph(view.graph)) is not None:
            simple = np.diff(np.sort(ends[:, 0] * view.n + ends[:, 1])).all()
            yield _member(kind, f"the line graph of a bipartite {'graph' if simple else 'multigraph'}")


def _linear_decompositions(fragment: Fragment) -> Iterator[Finding]:
    graph = fragment.graph
    fragment.budget.spend(EDGE_WORK * graph.m)
    if len(core := without_simplicial(fragment)) < graph.n:
        yield Decomposed("simplicial vertices", [core])
    for kind, view in fragment.sides.items():
        if len(connected := components(view)) > 1:
            yield _decomposed(kind, "components", connected)
    if (parts := blocks(graph, SMALLEST_HOLE)) is not None:
        yield Decomposed("cut vertices", parts)
    # A pivot hides the modules that hold it. The second is a non-neighbour, so never a true twin.
    first = graph.n // 2
    apart = np.ones(graph.n, np.bool_)
    apart[graph.neighbours(first)] = apart[first] = False
    if (parts := modules(fragment.sides[fragment.kind], (first, int(apart.argmax())))) is not None:
        yield Decomposed("modules", [np.array([part[0] for part in parts]), *parts])


def _dense_classes(fragment: Fragment) -> Iterator[Finding]:
    if fragment.graph.n >= SMALLEST_PROBED and (found := probe(fragment)):
        yield Obstructed(found, "search")
    for kind, view in fragment.sides.items():
        if forced_orientation(view, fragment.budget) is not None:
            yield _member(kind, "a comparability graph")
        # One that is missed still falls apart, at clique cutsets, into complements of bipartite graphs.
        if unipolar_partition(view, fragment.budget) is not None:
            yield Basic("a generalised split graph")


def _dense_decompositions(fragment: Fragment) -> Iterator[Finding]:
    for kind, view in fragment.sides.items():
        if (parts := atoms(view, fragment.budget)) is not None:
            yield _decomposed(kind, "clique cutsets", [atom.vertices for atom in parts])
    # A module that the pivots hid is a side of a 1-join.
    for kind, view in fragment.sides.items():
        if (join := one_join(view, fragment.budget)) is not None:
            halves = [np.union1d(join.near, join.far_joined[:1]), np.union1d(join.far, join.near_joined[:1])]
            yield _decomposed(kind, "1-joins", halves)

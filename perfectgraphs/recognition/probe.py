"""A brief search before the costly tests, since most imperfect graphs are full of short holes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from .fragment import SMALLEST_HOLE, Found, Fragment
from .search import HoleSearch

BALL_ORDER = 500


def probe(fragment: Fragment) -> Found | None:
    """Seek an obstruction with a fixed effort; in a large sparse fragment, one neighbourhood at a time."""
    if fragment.compact:
        return _short_holes(fragment)
    for ball in _balls(fragment.graph):
        fragment.budget.spend(4000 * BALL_ORDER)
        if len(ball) >= SMALLEST_HOLE and (found := _short_holes(fragment.part(ball))):
            return found
    return None


def _short_holes(fragment: Fragment) -> Found | None:
    for kind, view in fragment.sides.items():
        hole = HoleSearch(view, fragment.budget).advance(4 * view.n**2)
        if hole is not None:
            return fragment.obstruction(kind, hole)
    return None


def _balls(graph: Graph) -> Iterator[Array]:
    """Overlapping connected vertex sets that cover the graph."""
    covered = np.zeros(graph.n, np.bool_)
    for centre in range(graph.n):
        if covered[centre]:
            continue
        queue, inside = [centre], {centre}
        for v in queue:
            fresh = [u for u in graph.neighbours(v)[:BALL_ORDER].tolist() if u not in inside]
            queue += fresh
            inside.update(fresh)
            if len(queue) >= BALL_ORDER:
                break
        covered[queue] = True
        yield np.sort(queue)

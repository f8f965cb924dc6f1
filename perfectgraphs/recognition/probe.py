"""A brief search before the costly tests, since most imperfect graphs are full of short holes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from .pieces import SMALLEST_HOLE, Found, Piece
from .search import HoleSearch

BALL_ORDER = 500


def probe(piece: Piece) -> Found | None:
    """Look for an obstruction with a fixed effort; in a large sparse piece, one neighbourhood at a time."""
    if piece.compact:
        return _glance(piece)
    for ball in _balls(piece.graph):
        piece.budget.spend(4000 * BALL_ORDER)
        if len(ball) >= SMALLEST_HOLE and (found := _glance(piece.part(ball))):
            return found
    return None


def _glance(piece: Piece) -> Found | None:
    for side in piece.sides:
        hole = HoleSearch(side).advance(4 * side.n**2)
        if hole is not None:
            return piece.obstruction(side, hole)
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

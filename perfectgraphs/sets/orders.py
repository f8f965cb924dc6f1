"""Pieces whose edges, or whose non-edges, are the comparable pairs of a partial order.

Their optima are heavily tied, which is where theta's dual is slowest to close, and chains prove them cheaply.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.bits import bit_rows
from ..core.graph import Graph
from ..core.jit import kernel
from ..core.run import Run
from ..structure.orientation import transitive_orientation
from .bipartite import edge_cover, largest_flow
from .piece import Piece

_MOST_VERTICES = 5000


class Order(NamedTuple):
    below: Array  # bool[n, n]: whether i is below j
    ascending: Array  # the vertices, each after all that are below it


def find_order(graph: Graph, run: Run) -> Order | None:
    if graph.n > _MOST_VERTICES or (rows := transitive_orientation(bit_rows(*graph), run.expired)) is None:
        return None
    below = np.unpackbits(rows.view(np.uint8), axis=1, count=graph.n, bitorder="little").view(np.bool_)
    return Order(below, np.argsort(below.sum(axis=0), kind="stable"))


def heaviest_chain(order: Order, weights: Array) -> tuple[Array, Array]:
    """The chain, and for each vertex the weight of the heaviest chain that ends there."""
    heights, previous = _heights(order.below, order.ascending, weights)
    chain = [int(heights.argmax())]
    while previous[chain[-1]] >= 0:
        chain.append(previous[chain[-1]])
    return np.array(chain), heights


def heaviest_antichain(order: Order, weights: Array, run: Run) -> tuple[Array, Array] | None:
    """The antichain, and rows (u, v, k): in a cover by as many chains, k of them step from u up to v."""
    n = len(weights)
    (lows, highs), (tops, bottoms) = order.below.nonzero(), order.below.T.nonzero()
    tails = np.concatenate((lows, tops + n))
    doubled = Graph(
        tails.searchsorted(np.arange(2 * n + 1)), np.concatenate((highs + n, bottoms), dtype=np.int32)
    )
    both, left = np.tile(weights, 2), np.arange(2 * n) < n
    if (flow := largest_flow(doubled, both, left, run)) is None:
        return None
    twice = np.bincount(flow.independent_set % n, minlength=n) == 2
    return np.flatnonzero(twice), edge_cover(doubled, both, left, flow)[0] - (0, n, 0)


def best_set_of_order(piece: Piece, run: Run) -> Array | None:
    """A heaviest independent set, if the piece is of either kind."""
    if piece.n > _MOST_VERTICES:
        return None
    if (order := find_order(piece.stored(True, run).graph, run)) is not None:
        return heaviest_chain(order, piece.weights)[0]
    order = find_order(piece.stored(False, run).graph, run)
    found = None if order is None else heaviest_antichain(order, piece.weights, run)
    return None if found is None else found[0]


@kernel
def _heights(below: Array, ascending: Array, weights: Array) -> tuple[Array, Array]:
    heights, previous = weights.copy(), np.full(len(weights), -1, np.int64)
    for u in ascending:
        for v in range(len(weights)):
            if below[u, v] and heights[u] + weights[v] > heights[v]:
                heights[v], previous[v] = heights[u] + weights[v], u
    return heights, previous

"""Colourings that need no search. Those that can return None are optimal where they apply."""

from __future__ import annotations

import numpy as np

from ..core.run import Run
from ..sets.bipartite import edge_cover, largest_flow, two_sides
from ..sets.orders import find_order, heaviest_antichain, heaviest_chain
from ..sets.partition import fit_classes
from ..sets.piece import NOTHING, Piece
from .palette import Palette, after, first, from_classes


def by_partition(piece: Piece, run: Run) -> Palette:
    """Each class of a partition gets as many colours as its heaviest vertex needs."""
    classes = fit_classes(piece.sparser(run), NOTHING, piece.n, 0, run)
    widths = np.zeros(piece.n, np.int64)
    np.maximum.at(widths, classes, piece.weights)
    starts = (widths.cumsum() - widths)[classes]
    return [[span] for span in zip(starts.tolist(), (starts + piece.weights).tolist(), strict=True)]


def by_order(piece: Piece, conflicts: Piece, run: Run) -> Palette | None:
    """For a piece in which the conflicts, or else the pairs without one, form a partial order."""
    weights = piece.weights.tolist()
    if (order := find_order(conflicts.graph, run)) is not None:
        heights = heaviest_chain(order, piece.weights)[1].tolist()
        return [[(top - weight, top)] for top, weight in zip(heights, weights, strict=True)]
    if piece.is_large_and_sparse() or (order := find_order(piece.stored(False, run).graph, run)) is None:
        return None
    if (found := heaviest_antichain(order, piece.weights, run)) is None:
        return None
    palette, steps, used = from_classes(piece.n, ()), found[1], 0
    for u in order.ascending.tolist():  # colours travel up the chains
        fresh = weights[u] - sum(end - start for start, end in palette[u])
        palette[u] = sorted(palette[u] + first([(used, used + fresh)], fresh))
        used, passed = used + fresh, 0
        for _, v, count in steps[steps[:, 0] == u].tolist():
            palette[v] += first(after(palette[u], passed), count)
            passed += count
    return palette


def by_two_sides(piece: Piece, run: Run) -> Palette | None:
    """For a piece whose stored side is bipartite."""
    graph, weights = piece.graph, piece.weights
    if (left := two_sides(graph)) is None:
        return None
    if piece.flipped:  # one side takes the lowest colours, the other the highest
        tails, heads = graph.edges()
        starts = np.where(left, 0, (weights[tails] + weights[heads]).max(initial=weights.max()) - weights)
        return [[span] for span in zip(starts.tolist(), (starts + weights).tolist(), strict=True)]
    if (flow := largest_flow(graph, weights, left, run)) is None:
        return None
    edges, spare = edge_cover(graph, weights, left, flow)
    singles = np.flatnonzero(spare)
    members, times = [*edges[:, :2], *singles[:, None]], [*edges[:, 2].tolist(), *spare[singles].tolist()]
    return from_classes(piece.n, zip(members, times, strict=True))

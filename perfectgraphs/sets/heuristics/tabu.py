"""A quick heavy independent set, by tabu search (Wu, Hao and Glover, 2012). It proves nothing."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.draws import next_random
from ...core.jit import kernel
from ...core.run import Run
from ...structure.greedy import extend
from ..piece import NOTHING, Piece

_WINDOW = 2048  # vertices that one move chooses among
_MOST_WORK = 2e8


def tabu_search(piece: Piece, run: Run, moves: int, target: int = 2**62, begin: Array = NOTHING) -> Array:
    """The best set seen in so many moves from `begin`, or the first to weigh `target`."""
    graph = piece.graph
    greedy = extend(graph, begin, np.argsort((graph.degrees() + 1) / piece.weights, kind="stable"))
    moves = 0 if run.expired() else min(moves, int(_MOST_WORK / min(piece.n, _WINDOW)))
    found = _search(*graph, piece.weights, greedy, moves, target, int(run.rng.integers(1, 2**62)))
    return extend(graph, np.flatnonzero(found), np.arange(piece.n))


@kernel
def _search(
    indptr: Array, indices: Array, weights: Array, begin: Array, moves: int, target: int, state: int
) -> Array:
    """Each move adds the allowed vertex that gains most, and drops its neighbours, which must then rest."""
    n = len(weights)
    chosen, best, gain, rests = (
        np.zeros(n, np.bool_),
        np.zeros(n, np.bool_),
        weights.copy(),
        np.zeros(n, np.int64),
    )
    weight = best_weight = 0
    for move in range(-len(begin), moves + 1):
        state = next_random(state)
        pick = begin[move] if move < 0 else (state >> 20) % n
        if move >= 0 and weight > best_weight:
            best_weight = weight
            for v in range(n):
                best[v] = chosen[v]
        if move == moves or best_weight >= target:
            break
        if move >= 0 and move % 97 != 96:  # now and then the random vertex is forced in
            most, first = -(2**62), pick
            for low, high in ((first, min(n, first + _WINDOW)), (0, min(first, first + _WINDOW - n))):
                for v in range(low, high):
                    if gain[v] > most and rests[v] <= move:
                        most, pick = gain[v], v
        if chosen[pick]:
            continue
        weight += gain[pick]
        chosen[pick], rests[pick] = True, 2**62
        for u in indices[indptr[pick] : indptr[pick + 1]]:
            gain[u] -= weights[pick]
            if chosen[u]:
                chosen[u], rests[u] = False, move + 3 + (state >> 40) % 10
                for x in indices[indptr[u] : indptr[u + 1]]:
                    gain[x] += weights[u]
    return best

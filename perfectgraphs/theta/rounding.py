"""From an engine's estimate of membership to an independent set."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel
from .problem import Problem

_SPREADS = np.array([0.0, 0.02, 0.1, 0.1, 0.3, 0.3, 1.0, 1.0])


def round_to_set(problem: Problem, directions: Array, rng: np.random.Generator) -> Array:
    """The heaviest of several greedy sets. Random mixtures of the other directions break ties coherently."""
    mixtures = np.einsum(
        "tk,nk->tn", rng.standard_normal((len(_SPREADS), directions.shape[1] - 1)), directions[:, 1:]
    )
    mixtures *= (_SPREADS / (abs(mixtures).max(axis=1) + 1e-300))[:, None]
    orders = np.argsort(-(directions[:, 0] + mixtures), axis=1)
    return np.flatnonzero(_best_greedy(*problem.graph, problem.weights, orders))


@kernel
def _best_greedy(indptr: Array, indices: Array, weights: Array, orders: Array) -> Array:
    """Follow each order, then swap in any vertex that outweighs its chosen neighbours."""
    n = len(weights)
    best, best_weight = np.zeros(n, np.bool_), -1.0
    for order in orders:
        chosen, blockers, blocked_by = np.zeros(n, np.bool_), np.zeros(n, np.int64), np.zeros(n)
        weight = 0.0
        for sweep in range(5):
            for v in order:
                if chosen[v] or (blockers[v] and not (0 < sweep < 4 and weights[v] > blocked_by[v])):
                    continue
                chosen[v] = True
                weight += weights[v]
                for u in indices[indptr[v] : indptr[v + 1]]:
                    blockers[u] += 1
                    blocked_by[u] += weights[v]
                    if chosen[u]:
                        chosen[u] = False
                        weight -= weights[u]
                        for x in indices[indptr[u] : indptr[u + 1]]:
                            blockers[x] -= 1
                            blocked_by[x] -= weights[u]
        if weight > best_weight:
            best, best_weight = chosen, weight
    return best

"""Sparse Cholesky factors of diag(d) + Y, column by column (George and Liu, 1981), in elimination order."""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays import Array
from ...core.budget import Budget
from ...core.jit import kernel
from .ordering import Pattern

_SLICE = 5 * 10**8  # multiplications between looks at the clock


def places_of(pattern: Pattern, tails: Array, heads: Array) -> Array:
    """Where each edge's entry is kept among the factor's values."""
    return _places(pattern.starts, pattern.rows, np.argsort(pattern.order), tails, heads)


def factorise(pattern: Pattern, values: Array, budget: Budget) -> bool:
    """Replace a lower triangle by its factor. False if a pivot is not positive, or the time is up."""
    n, done = len(pattern.order), 0
    links, column = np.full((3, n), -1, np.int64), np.zeros(n)
    while True:
        done = _factorise(pattern.starts, pattern.rows, values, links, column, done)
        if done == n or done < 0 or budget.expired():
            return done == n


@kernel
def _places(starts: Array, rows: Array, rank: Array, tails: Array, heads: Array) -> Array:
    places = np.empty(len(tails), np.int64)
    for e in range(len(tails)):
        j, i = min(rank[tails[e]], rank[heads[e]]), max(rank[tails[e]], rank[heads[e]])
        low, high = starts[j], starts[j + 1]
        while high - low > 1:
            middle = (low + high) >> 1
            low, high = (middle, high) if rows[middle] <= i else (low, middle)
        places[e] = low
    return places


@kernel
def _factorise(starts: Array, rows: Array, values: Array, links: Array, column: Array, j: int) -> int:
    """Go on from column j for a while. Returns the next column, or −1.

    The earlier columns whose next entry is in row i are first[i], following[first[i]], and so on.
    """
    first, following, next_entry = links[0], links[1], links[2]
    work = 0
    while j < len(column) and work < _SLICE:
        for p in range(starts[j], starts[j + 1]):
            column[rows[p]] = values[p]
        next_entry[j], following[j], k = starts[j], -1, first[j] if first[j] >= 0 else j
        while k >= 0:
            low, high = next_entry[k], starts[k + 1]
            later = -1 if k == j else following[k] if following[k] >= 0 else j  # its own turn comes last
            if k < j:
                _subtract(column, values[low], rows[low:high], values[low:high])
                work += high - low
            elif 0 < column[j] < np.inf:
                values[low] = root = math.sqrt(column[j])
                for p in range(low + 1, high):
                    values[p] = column[rows[p]] / root
            else:
                return -1
            if low + 1 < high:
                next_entry[k], following[k] = low + 1, first[rows[low + 1]]
                first[rows[low + 1]] = k
            k = later
        j += 1
    return j


@kernel
def _subtract(column: Array, scale: float, rows: Array, values: Array) -> None:
    if rows[-1] - rows[0] < len(rows):  # consecutive rows, as in the last block, take vector instructions
        part = column[rows[0] :]
        for p in range(len(rows)):
            part[p] -= scale * values[p]
    else:
        for p in range(len(rows)):
            column[np.uint32(rows[p])] -= scale * values[p]


@kernel
def forward(starts: Array, rows: Array, values: Array, vector: Array) -> None:
    """vector = L⁻¹·vector."""
    for j in range(len(vector)):
        vector[j] = own = vector[j] / values[starts[j]]
        for p in range(starts[j] + 1, starts[j + 1]):
            vector[rows[p]] -= values[p] * own


def inverse_columns(
    pattern: Pattern, values: Array, vector: Array, most_work: float, budget: Budget
) -> Array:
    """For each vertex, the inner product of its column of L⁻¹ with `vector`, and the length of that column.

    The cheapest come first. The length is infinite for those that the work or the time did not reach.
    """
    n, costs = len(vector), _path_costs(pattern.starts, pattern.rows)
    cheapest = np.argsort(costs, kind="stable")
    spent, found = costs[cheapest].cumsum(), np.repeat([[0.0], [np.inf]], n, axis=1)
    ends = spent.searchsorted(np.append(np.arange(0, min(most_work, spent[-1]), _SLICE), most_work), "right")
    for chosen in np.split(cheapest, ends)[:-1]:
        if not budget.expired():
            _solve_paths(*pattern, values, vector, chosen, found)
    return found


@kernel
def _path_costs(starts: Array, rows: Array) -> Array:
    """Column j of L⁻¹ lies on the path from j to the root of the elimination tree."""
    costs = np.zeros(len(starts) - 1)
    for j in range(len(costs) - 1, -1, -1):
        size = starts[j + 1] - starts[j]
        costs[j] = size + (costs[rows[starts[j] + 1]] if size > 1 else 0.0)
    return costs


@kernel
def _solve_paths(
    order: Array, starts: Array, rows: Array, values: Array, vector: Array, chosen: Array, found: Array
) -> None:
    column = np.zeros(len(order))
    for first in chosen:
        j, column[first], product, square = first, 1.0, 0.0, 0.0
        while j >= 0:
            low, high = starts[j] + 1, starts[j + 1]
            own, column[j] = column[j] / values[low - 1], 0.0
            product, square = product + own * vector[j], square + own * own
            if low < high:
                _subtract(column, own, rows[low:high], values[low:high])
            j = rows[low] if low < high else -1
        found[0, order[first]], found[1, order[first]] = product, math.sqrt(square)

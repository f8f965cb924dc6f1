"""Sparse Cholesky factors of diag(d) + Y, column by column (George and Liu, 1981), in elimination order.

What the columns leave of the dense tail goes to LAPACK.
"""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays import Array
from ...core.budget import Budget
from ...core.jit import kernel
from ..lapack import LOWER, NO, RIGHT, TRANSPOSE, potrf, syrk, trsm, trsv
from .ordering import Pattern

_SLICE = 5 * 10**8  # multiplications between looks at the clock
_DENSE_SLICE = 5 * 10**10
_SCATTER = 16  # the cost of a column's scattered updates to the tail, for each square of its length


def places_of(pattern: Pattern, tails: Array, heads: Array) -> Array:
    """Where each edge's entry is kept: among the columns' values, or in the tail's square after them."""
    return _places(pattern.starts, pattern.rows, np.argsort(pattern.order), tails, heads)


def factorise(
    pattern: Pattern, places: Array, y: Array, z: float, budget: Budget
) -> tuple[Array, Array] | None:
    """The columns' values and the tail's factor, for zI + Y. None if a pivot fails, or the time is up."""
    n, size = len(pattern.order), len(pattern.rows)
    entries = np.zeros(size + pattern.tail**2)
    values, tail = entries[:size], entries[size:].reshape(pattern.tail, pattern.tail)
    entries[places], values[pattern.starts[:-1]], entries[size :: pattern.tail + 1] = y, z, z
    links, column, done = np.full((3, n), -1, np.int64), np.zeros(n), 0
    while done < pattern.head:
        first, done = done, _factorise(pattern.starts, pattern.rows, values, links, column, done)
        if done < 0 or (done < pattern.head and budget.expired()):
            return None
        if pattern.tail:
            _update_tail(pattern.starts, pattern.rows, values, first, done, tail)
    done = 0
    while done < len(tail):
        width = min(len(tail) - done, max(_DENSE_SLICE // (len(tail) - done) ** 2, 64))
        if (done and budget.expired()) or not _factorise_panel(tail, done, width):
            return None
        done += width
    return values.copy() if pattern.tail else values, tail


def solve(pattern: Pattern, values: Array, tail: Array, vector: Array) -> None:
    """vector = L⁻¹·vector."""
    _forward(pattern.starts, pattern.rows, values, vector)
    if size := len(tail):
        trsv((LOWER, NO, NO, size, tail, size, vector[pattern.head :], 1))


def _factorise_panel(tail: Array, first: int, width: int) -> bool:
    """One step of blocked Cholesky, so that the clock can be read between steps."""
    size, end = len(tail), first + width
    corner = tail[first:, first:]
    if potrf((LOWER, width, corner, size)) != 0 or not 0 < tail[end - 1, end - 1] < np.inf:
        return False
    if end < size:
        below = tail[first:, end:]
        trsm((RIGHT, LOWER, TRANSPOSE, NO, size - end, width, 1.0, corner, size, below, size))
        syrk((LOWER, NO, size - end, width, -1.0, below, size, 1.0, tail[end:, end:], size))
    return True


@kernel
def _update_tail(starts: Array, rows: Array, values: Array, first: int, end: int, tail: Array) -> None:
    head = len(starts) - 1
    for j in range(first, end):
        for p in range(starts[j], starts[j + 1]):
            if rows[p] >= head:
                line = tail[rows[p] - head]
                for q in range(p, starts[j + 1]):
                    line[np.uint32(rows[q] - head)] -= values[p] * values[q]


@kernel
def _places(starts: Array, rows: Array, rank: Array, tails: Array, heads: Array) -> Array:
    places, head = np.empty(len(tails), np.int64), len(starts) - 1
    for e in range(len(tails)):
        j, i = min(rank[tails[e]], rank[heads[e]]), max(rank[tails[e]], rank[heads[e]])
        if j >= head:
            places[e] = len(rows) + (j - head) * (len(rank) - head) + i - head
            continue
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
    while j < len(starts) - 1 and work < _SLICE:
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
                if rows[high - 1] >= len(starts) - 1:
                    work += _SCATTER * (high - low) ** 2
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
def _forward(starts: Array, rows: Array, values: Array, vector: Array) -> None:
    """vector = L⁻¹·vector, where L is the identity on the tail."""
    for j in range(len(starts) - 1):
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

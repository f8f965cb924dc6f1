"""An elimination order with little fill, and the pattern of its Cholesky factor.

Approximate minimum degree on the quotient graph (Amestoy, Davis and Duff, 1996). An eliminated vertex becomes
an element: the list of the vertices that it joins into a clique. That list is also its column of the factor,
so the fill is counted as it arises, and a graph that fills in is given up early. Once columns are nearly
full, the remaining vertices may be left as one dense block, the tail.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.budget import Budget
from ...core.graph import Graph
from ...core.jit import kernel
from ..tuning import DENSE_SPEED, FACTOR_BYTES, MOST_TAIL, TAIL_SHARE

_SLICE = 3 * 10**7  # entries read between looks at the clock
_LIVE, _HUB, _ELEMENT, _ABSORBED = range(4)


class Pattern(NamedTuple):
    """Column j belongs to vertex order[j]. Its rows are rows[starts[j]:starts[j + 1]], ascending from j.

    The last `tail` vertices have no columns here.
    """

    order: Array
    starts: Array
    rows: Array

    @property
    def head(self) -> int:
        return len(self.starts) - 1

    @property
    def tail(self) -> int:
        return len(self.order) - self.head

    @property
    def flops(self) -> float:
        """Counted at the speed of sparse columns."""
        return float(np.square(np.diff(self.starts), dtype=np.float64).sum()) + _tail_flops(self.tail)

    @property
    def size(self) -> float:
        return _size(len(self.rows), self.tail)


def _tail_flops(tail: int) -> float:
    return tail**3 / 3 / DENSE_SPEED


def _size(entries: float, tail: int) -> float:
    return FACTOR_BYTES * entries + 8.0 * tail**2


def factor_pattern(
    graph: Graph, most_bytes: float, most_flops: float, budget: Budget, least_tail: int | None = None
) -> Pattern | None:
    """None if the factor would pass a limit, or the time is up. There is no tail without `least_tail`."""
    n, degrees = graph.n, graph.degrees()
    # Updating a hub's list at each neighbour would take quadratic time, so hubs wait for a dense last block.
    state = np.where(degrees > 10 * math.sqrt(n), _HUB, _LIVE).astype(np.int8)
    lists, order, starts = graph.indices.copy(), np.empty(n, np.int64), np.zeros(n + 1, np.int64)
    table = np.zeros((8, n), np.int64)  # see _eliminate
    table[0], table[2] = degrees, degrees
    buckets = _fill_buckets(state, degrees)
    rows, done, tail, flops, least_tail = np.empty(0, np.int32), 0, 0, 0.0, least_tail or n + 1
    while done + tail < n:
        if len(rows) < starts[done] + n:
            rows = np.concatenate((rows, np.empty(len(rows) + graph.m + 2 * n, np.int32)))
        done, tail, spent = _eliminate(
            graph.indptr, lists, state, table, buckets, order, starts, rows, done, least_tail
        )
        flops += spent
        # The last column has left a clique, which must be factored too.
        last = 0 if tail or not done else int(starts[done] - starts[done - 1] - 1)
        sparse, dense = (last, tail) if last < least_tail else (0, last)
        too_large = dense > MOST_TAIL or _size(starts[done] + sparse**2 / 2, dense) > most_bytes
        if too_large or flops + sparse**3 / 3 + _tail_flops(dense) > most_flops or budget.expired():
            return None
    order[done:], starts = np.flatnonzero(state <= _HUB), starts[: done + 1]
    return Pattern(order, starts, _renumber(order, starts, rows))


@kernel
def _link(buckets: Array, v: int, degree: int) -> None:
    """`buckets` holds circular lists, forwards and backwards. That of a degree starts at n + degree."""
    head = len(buckets[0]) // 2 + degree
    buckets[0, v], buckets[1, v] = buckets[0, head], head
    buckets[1, buckets[0, head]] = v
    buckets[0, head] = v


@kernel
def _unlink(buckets: Array, v: int) -> None:
    buckets[0, buckets[1, v]], buckets[1, buckets[0, v]] = buckets[0, v], buckets[1, v]


@kernel
def _fill_buckets(state: Array, degrees: Array) -> Array:
    buckets = np.empty((2, 2 * len(state)), np.int64)
    for i in range(2 * len(state)):
        buckets[0, i] = buckets[1, i] = i
    for v in range(len(state)):
        if state[v] == _LIVE:
            _link(buckets, v, degrees[v])
    return buckets


@kernel
def _eliminate(
    indptr: Array,
    lists: Array,
    state: Array,
    table: Array,
    buckets: Array,
    order: Array,
    starts: Array,
    rows: Array,
    done: int,
    least_tail: int,
) -> tuple[int, int, float]:
    """Eliminate vertices for a while. Returns how many are done, the tail if it is reached, and the flops.

    A live vertex's list has `length` entries: elements first, of which there are `elements`, then vertices.
    """
    length, elements, degree, column = table[0], table[1], table[2], table[3]
    member, met, outside = table[4], table[5], table[6]  # the first two hold the step that last set them
    n, least, work, flops = len(state), 0, 0, 0.0
    while done < n and work < _SLICE and starts[done] + n <= len(rows):
        while least < n and buckets[0, n + least] == n + least:
            least += 1
        if n - done >= least_tail and least > TAIL_SHARE * (n - done):
            return done, n - done, flops
        first = end = starts[done] + 1
        step = done + 1
        if least == n:
            for v in range(n):
                if state[v] == _HUB:
                    rows[end - 1], end = v, end + 1
            pivot, end, work = rows[first - 1], end - 1, work + n
        else:
            pivot = buckets[0, n + least]
            _unlink(buckets, pivot)
            member[pivot] = step
            for k in range(length[pivot]):
                u = lists[indptr[pivot] + k]
                if k >= elements[pivot]:
                    source, low, high = lists, indptr[pivot] + k, indptr[pivot] + k + 1
                else:
                    source, low, high = rows, starts[column[u]] + 1, starts[column[u] + 1]
                    state[u] = _ABSORBED
                for i in range(low, high):
                    if member[source[i]] != step and state[source[i]] <= _HUB:
                        member[source[i]], rows[end], end = step, source[i], end + 1
        state[pivot], order[done], column[pivot], rows[first - 1] = _ELEMENT, pivot, done, pivot
        done, size = done + 1, end - first
        starts[done], flops = end, flops + (size + 1.0) ** 2
        for v in rows[first:end]:  # count each element's vertices outside the new one
            for e in lists[indptr[v] : indptr[v] + elements[v]]:
                if met[e] != step:
                    met[e], outside[e] = step, starts[column[e] + 1] - starts[column[e]] - 1
                outside[e] -= 1
        for v in rows[first:end]:
            if state[v] == _HUB:
                continue
            base, kept, kept_elements, beyond = indptr[v], 0, 0, 0
            for k in range(length[v]):
                u = lists[base + k]
                if k >= elements[v] and member[u] != step:
                    lists[base + kept], kept, beyond = u, kept + 1, beyond + 1
                elif k < elements[v] and state[u] == _ELEMENT and outside[u] > 0:
                    lists[base + kept], kept, kept_elements = u, kept + 1, kept_elements + 1
                    beyond += outside[u]
            work += 8 + length[v]
            lists[base + kept] = lists[base + kept_elements]
            lists[base + kept_elements] = pivot
            length[v], elements[v] = kept + 1, kept_elements + 1
            # A vertex with nothing beyond the new clique causes no fill, so it goes next.
            degree[v] = min(size - 1 + beyond, n - done - 1) if beyond else 0
            least = min(least, degree[v])
            _unlink(buckets, v)
            _link(buckets, v, degree[v])
    return done, 0, flops


@kernel
def _renumber(order: Array, starts: Array, vertices: Array) -> Array:
    """Each column's vertices as ascending places in `order`, by transposing twice."""
    n = len(order)
    ends, columns = np.zeros(n + 1, np.int64), np.empty(starts[-1], np.int32)
    for k in range(starts[-1]):
        ends[vertices[k] + 1] += 1
    for v in range(n):
        ends[v + 1] += ends[v]
    for j in range(len(starts) - 1):
        for v in vertices[starts[j] : starts[j + 1]]:
            columns[ends[v]] = j
            ends[v] += 1
    rows, free = np.empty(starts[-1], np.int32), starts.copy()
    for i, v in enumerate(order):
        for j in columns[ends[v - 1] if v else 0 : ends[v]]:
            rows[free[j]] = i
            free[j] += 1
    return rows

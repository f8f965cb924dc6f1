"""Transitive orientation of a graph, or of its unbuilt complement, as an order of the vertices.

McConnell and Spinrad, "Ordered vertex partitioning" (2000). No member is missed, and memory is linear.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.budget import PAUSED, Budget
from ..core.graph import Graph
from ..core.jit import kernel
from .elimination import renumbered

UNION, JOIN, PRIME = 0, 1, 2


class Arrangement(NamedTuple):
    """If the graph has a transitive orientation, then turning each edge forwards in `order` is one."""

    order: Array
    # A row (start, end, kind, parent) for each module order[start:end] that was split, parents first.
    # With no PRIME among them they are the cotree of the graph that was given.
    modules: Array


def arrange(graph: Graph, flipped: bool, budget: Budget) -> Arrangement:
    """With `flipped`, the order is for the complement."""
    n = graph.n
    budget.reserve(16.0 * len(graph.indices) + 160.0 * n, f"ordering a graph on {n} vertices")
    order, modules = np.arange(n), np.zeros((max(n, 1), 4), np.int64)
    modules[0] = 0, n, PRIME, -1
    scratch, links = np.zeros((11, n + 1), np.int64), np.zeros((2, len(graph.indices) + 1), np.int64)
    state = np.array([0, n > 1], np.int64)
    count = budget.finish(_arrange, *graph, flipped, order, order.copy(), modules, scratch, links, state)
    return Arrangement(order, modules[:count])


def is_transitive(graph: Graph, flipped: bool, order: Array, budget: Budget) -> bool:
    """Whether the edges, or with `flipped` the non-edges, are transitive when they point forwards."""
    test = _has_no_umbrella if flipped else _is_closed
    return bool(budget.finish(test, *renumbered(graph, order), np.full(graph.n, -1), np.zeros(1, np.int64)))


@kernel
def _arrange(
    indptr: Array,
    indices: Array,
    flipped: bool,
    order: Array,
    place: Array,
    modules: Array,
    scratch: Array,
    links: Array,
    state: Array,
    allowance: int,
) -> tuple[int, int]:
    """Split each module into smaller ones. Their insides can be oriented without regard to the rest."""
    done, count, work = state[0], state[1], 0
    part = scratch[0]
    while done < count and work < allowance:
        low, high = modules[done, 0], modules[done, 1]
        kind = UNION
        while kind < PRIME:
            work += _components(indptr, indices, kind == JOIN, order, place, part, low, high)
            if part[order[low]] != part[order[high - 1]]:
                break
            kind += 1
        # From any first vertex, the last part is a sink of some orientation. From a sink, all is forced.
        middle = low + 1
        for _ in range(2 if kind == PRIME else 0):
            work += _refine(indptr, indices, flipped, order, place, scratch, links, low, middle, high)
            middle = high - 1
            while part[order[middle - 1]] == part[order[middle]]:
                middle -= 1
        modules[done, 2] = kind
        for end in range(low + 1, high + 1):
            if end == high or part[order[end]] != part[order[low]]:
                if end - low > 1:
                    modules[count, 0], modules[count, 1], modules[count, 3] = low, end, done
                    count += 1
                low = end
        done += 1
    state[0], state[1] = done, count
    return (PAUSED if done < count else count), work


@kernel
def _move(order: Array, place: Array, v: int, to: int) -> None:
    other, at = order[to], place[v]
    order[at], place[other] = other, at
    order[to], place[v] = v, to


@kernel
def _components(
    indptr: Array, indices: Array, flipped: bool, order: Array, place: Array, part: Array, low: int, high: int
) -> int:
    """Sort order[low:high] by component, using it as the queue. Returns the work."""
    tail, first, work = low, low, 10 * (high - low)
    for head in range(low, high):
        if head == tail:
            first, tail = head, tail + 1
        v, end = order[head], high
        part[v] = first
        if tail < high:
            work += indptr[v + 1] - indptr[v]
            for e in range(indptr[v], indptr[v + 1]):
                u = indices[e]
                if tail <= place[u] < end:
                    _move(order, place, u, end - 1 if flipped else tail)
                    tail, end = (tail, end - 1) if flipped else (tail + 1, end)
            tail = end if flipped else tail
    return work


@kernel
def _refine(
    indptr: Array,
    indices: Array,
    flipped: bool,
    order: Array,
    place: Array,
    scratch: Array,
    links: Array,
    low: int,
    middle: int,
    high: int,
) -> int:
    """Refine order[low:middle], order[middle:high] into modules: a pivot sends its neighbours away from it.

    The two halves of every split are pivots for each other, and only the smaller is scanned.
    """
    part, start, end, hits, touched = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    first_link, pivots, backwards = scratch[5], scratch[6], scratch[7]
    lows, middles, highs = scratch[8], scratch[9], scratch[10]  # a stack of splits
    for i in range(low, high):
        part[order[i]] = 0 if i < middle else 1
    start[0], end[0], start[1], end[1] = low, middle, middle, high
    lows[0], middles[0], highs[0] = low, middle, high
    parts, height, work = 2, 1, 0
    while height:
        height -= 1
        a, b, c, d = lows[height], middles[height], middles[height], highs[height]
        if b - a > d - c:
            a, b, c, d = c, d, a, b
        used = count = 0
        for i in range(a, b):
            v = order[i]
            work += 10 * (indptr[v + 1] - indptr[v] + 1)
            for e in range(indptr[v], indptr[v + 1]):
                u = np.int64(indices[e])
                for way in range(2 if c <= place[u] < d else 0):
                    pivot, target = (v, u) if way else (u, v)
                    if first_link[pivot] == 0:
                        pivots[count] = pivot
                        count += 1
                    used += 1
                    links[0, used], links[1, used], first_link[pivot] = target, first_link[pivot], used
        for i in range(count):
            pivot, found = pivots[i], 0
            link, first_link[pivot] = first_link[pivot], 0
            while link:
                u, link = links[0, link], links[1, link]
                p = part[u]
                if hits[p] == 0:
                    touched[found], backwards[p] = p, (place[pivot] < place[u]) == flipped
                    found += 1
                _move(order, place, u, start[p] + hits[p] if backwards[p] else end[p] - 1 - hits[p])
                hits[p] += 1
            for j in range(found):
                p = touched[j]
                if hits[p] < end[p] - start[p]:
                    cut = start[p] + hits[p] if backwards[p] else end[p] - hits[p]
                    lows[height], middles[height], highs[height] = start[p], cut, end[p]
                    if backwards[p]:
                        start[parts], end[parts], start[p] = start[p], cut, cut
                    else:
                        start[parts], end[parts], end[p] = cut, end[p], cut
                    for k in range(start[parts], end[parts]):
                        part[order[k]] = parts
                    parts, height = parts + 1, height + 1
                hits[p] = 0
    return work


@kernel
def _is_closed(
    indptr: Array, indices: Array, seen_by: Array, state: Array, allowance: int
) -> tuple[int, int]:
    """Whether u < v < w with edges uv and vw always has uw."""
    u, work = state[0], 0
    while u < len(seen_by) and work < allowance:
        work += indptr[u + 1] - indptr[u] + 1
        for v in indices[indptr[u] : indptr[u + 1]][::-1]:
            if v < u:
                break
            seen_by[v], e = u, indptr[v + 1] - 1
            while indices[e] > v:  # u ends the loop, if nothing else does
                if seen_by[indices[e]] != u:
                    return 0, work
                e -= 1
            work += indptr[v + 1] - e
        u += 1
    state[0] = u
    return (PAUSED if u < len(seen_by) else 1), work


@kernel
def _has_no_umbrella(
    indptr: Array, indices: Array, seen_by: Array, state: Array, allowance: int
) -> tuple[int, int]:
    """Whether every vertex between the ends of an edge sees one of them."""
    u, work = state[0], 0
    while u < len(seen_by) and work < allowance:
        around = indices[indptr[u] : indptr[u + 1]]
        earlier = 0
        for v in around:
            seen_by[v] = u
            earlier += v < u
        work += len(around) + 1
        for i in range(len(around)):
            w = np.int64(around[i])
            if indptr[w + 1] - indptr[w] > len(around):  # left to w, so that a hub is scanned once
                continue
            low, high, covered = (u, w, i - earlier) if u < w else (w, u, earlier - 1 - i)
            if covered < high - low - 1:
                work += indptr[w + 1] - indptr[w]
                for v in indices[indptr[w] : indptr[w + 1]]:
                    covered += low < v < high and seen_by[v] != u
                if covered < high - low - 1:
                    return 0, work
        u += 1
    state[0] = u
    return (PAUSED if u < len(seen_by) else 1), work

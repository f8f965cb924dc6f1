"""Fewer classes, by local search among partial colourings. It proves nothing.

Some classes are dissolved, and their vertices wait. A move puts a waiting vertex in the class where it clashes
least, and those it clashes with then wait. Two tactics take turns, as each fails where the other does well:

- tabu search takes the best move of many waiting vertices, and suits graphs that are alike all over
  (Blöchliger and Zufferey, "A graph coloring heuristic using partial solutions ...", 2008);
- weighting takes them in turn, and makes a vertex dearer to eject each time, which suits graphs with tight
  spots (Crombez, da Fonseca and others, "Conflict optimization for binary CSP ...", 2023).

There is no table of vertices by classes, and the sparser side of the piece is read, so memory is n + m.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.graph import Graph, adjacent
from ...core.jit import kernel
from ...core.run import Run
from .local_search import next_random

_SLICE = 3 * 10**7  # work between looks at the clock
_FIRST_PASSES = 10  # over the graph, in a first attempt
_DISSOLVED_SHARE = 8  # at first, one in so many of the classes that might be saved go at once
_LONGEST_LEAP = 1.5  # a bound so many times below the classes in use is not worth a try
_BANNED, _PRICELESS = 2**30, 2**36  # the cost of a banned move, and of ejecting a vertex whose class is fixed
_CALL_WORK = 50_000  # Python's part in an attempt
_MOST_BANS = 2**16  # a hashed table of this size stays in the cache, and seldom bans the wrong move


class Tactic(NamedTuple):
    sample: int  # waiting vertices that a move chooses among
    tenure: int  # a vertex stays out of the class that ejected it for a random number of moves below this
    price: int  # of ejecting a vertex at first. It rises by 1 each time


_TACTICS = (Tactic(32, 3, 50), Tactic(32, 1, 3))
_LEAPS = (Tactic(64, 1, 3),)


def fewer_classes(
    graph: Graph, conflicts: bool, classes: Array, anchor: Array, fewest: int, patience: float, most: float, run: Run
) -> Array:
    """Classes numbered from 0, no more than were given: independent sets if `conflicts`, or else cliques.

    The vertices of `anchor` all clash. The search ends at `fewest` classes, after `patience` work without a
    gain, or after the `most` work in all.
    """
    tactics, count = list(_TACTICS), int(classes.max()) + 1
    work, idle = _FIRST_PASSES * pass_work(graph), 0
    dissolved = (count - fewest) // _DISSOLVED_SHARE
    forced = _forced_classes(graph, conflicts, anchor, fewest)
    while count > fewest and idle < patience and most > 0 and not run.expired():
        step = max(count - max(dissolved, 1), fewest)
        leaps = _LEAPS if forced is not None and count <= _LONGEST_LEAP * fewest + 1 else ()
        for tactic, leap in [(tactic, False) for tactic in tactics] + [(tactic, True) for tactic in leaps]:
            start = forced.copy() if leap and forced is not None else _dissolve(classes, step, run)
            prices = np.where(leap & (start >= 0), _PRICELESS, tactic.price)
            spent = _complete(graph, conflicts, start, fewest if leap else step, prices, tactic, min(work, most), run)
            idle, most = idle + spent, most - spent
            if start.min() >= 0:
                classes = np.unique(start, return_inverse=True)[1]
                count, idle = int(classes.max()) + 1, 0
                tactics.sort(key=lambda other: other is not tactic)
                break
        else:
            work, dissolved = min(2 * work, (patience - idle) // (2 + len(leaps)) + 1), dissolved // 2
    return classes


def pass_work(graph: Graph) -> int:
    """The work of moving each vertex once."""
    return 100 * graph.n + 4 * graph.m


def _dissolve(classes: Array, kept: int, run: Run) -> Array:
    """Keep so many of the larger classes. The vertices of the others get −1."""
    sizes = np.bincount(classes)
    rank = np.argsort(np.argsort(-sizes - 2 * run.rng.random(len(sizes))))
    return np.asarray(np.where(rank < kept, rank, -1).astype(np.int32)[classes])


def _forced_classes(graph: Graph, conflicts: bool, anchor: Array, count: int) -> Array | None:
    """The classes that can be fixed beforehand, and −1 elsewhere; or None if `count` are plainly too few."""
    classes = np.full(graph.n, -1, np.int32)
    if conflicts:  # a clique of high degrees forces most
        hubs = _greedy_clique(*graph, np.argsort(-graph.degrees(), kind="stable"))
        anchor = max(hubs, anchor, key=len)
    if len(anchor) > count:
        return None
    classes[anchor] = np.arange(len(anchor))
    return classes if not conflicts or _propagate(*graph, classes, count) else None


def _complete(
    graph: Graph, conflicts: bool, classes: Array, count: int, prices: Array, tactic: Tactic, work: float, run: Run
) -> int:
    """Try to give every vertex one of `count` classes, in place. Returns the work."""
    queue = np.argsort(classes >= 0, kind="stable")
    bans = np.zeros(min(1 << (graph.n * count).bit_length(), _MOST_BANS), np.int64)
    cursor, spent = np.array([0, (classes < 0).sum(), 0, run.rng.integers(1, 2**62)]), 0
    while cursor[1] and spent < work and not run.expired():
        allowance = math.ceil(min(work - spent, _SLICE))
        spent += _place(*graph, conflicts, classes, count, prices, bans, queue, cursor, *tactic[:2], allowance)
    return spent + 50 * graph.n + _CALL_WORK


@kernel
def _greedy_clique(indptr: Array, indices: Array, order: Array) -> Array:
    seen, clique, size = np.zeros(len(order), np.int64), np.empty(len(order), np.int64), 0
    for v in order:
        if seen[v] == size:
            clique[size], size = v, size + 1
            for u in indices[indptr[v] : indptr[v + 1]]:
                seen[u] += 1
    return clique[:size]


@kernel
def _propagate(indptr: Array, indices: Array, classes: Array, count: int) -> bool:
    """Fix each vertex that has one class left, for a few rounds. False if one has none."""
    seen, stamp = np.zeros(count + 1, np.int64), 0
    for _ in range(_FIRST_PASSES):
        for v in range(len(classes)):
            if classes[v] >= 0:
                continue
            stamp += 1
            left, remainder, seen[0] = count, count * (count - 1) // 2, stamp
            for u in indices[indptr[v] : indptr[v + 1]]:
                if seen[classes[u] + 1] != stamp:
                    seen[classes[u] + 1], left, remainder = stamp, left - 1, remainder - classes[u]
            if left == 0:
                return False
            if left == 1:
                classes[v] = remainder
    return True


@kernel
def _place(
    indptr: Array,
    indices: Array,
    conflicts: bool,
    classes: Array,
    count: int,
    prices: Array,
    bans: Array,
    queue: Array,
    cursor: Array,
    sample: int,
    tenure: int,
    allowance: int,
) -> int:
    """Move until no vertex waits or the allowance is spent. Returns the work.

    `cursor` holds the front and the length of the circular queue, the moves made and the random state.
    """
    n, mask, work = len(classes), len(bans) - 1, 0
    front, waiting, move, state = cursor[0], cursor[1], cursor[2], cursor[3]
    # Class c is at c + 1 in these, so that waiting neighbours need no test.
    seen, totals, first = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64), np.full(count + 1, -1)
    following, ejected = np.empty(n, np.int64), np.empty(n, np.int64)
    for v in range(0 if conflicts else n):  # cliques are kept as lists, with their total prices
        following[v], first[classes[v] + 1] = first[classes[v] + 1], v
        totals[classes[v] + 1] += prices[v]
    while waiting and work < allowance:
        state, move = next_random(state), move + 1
        least, ties, place, target = 2**62, 0, front, (state >> 25) % count
        for k in range(min(sample, waiting)):
            at = front + k - n * (front + k >= n)
            v = queue[at]
            low, high = indptr[v], indptr[v + 1]
            for i in range(low, high):
                u = np.uint32(indices[i])
                seen[np.uint32(classes[u] + 1)] += prices[u]
            # A clique with no neighbour of v would be ejected whole, so only one such is tried.
            options = count if conflicts else high - low + 1
            for i in range(options):
                c = i
                if not conflicts:
                    c = classes[indices[low + i]] if low + i < high else (state >> 25) % count
                cost = seen[c + 1] if conflicts else totals[c + 1] - seen[c + 1]
                seen[c + 1], free, cost = 0, cost == 0, cost - prices[v]
                if cost <= least and not free and bans[(v * count + c) & mask] >= move:
                    cost += _BANNED
                if cost <= least and c >= 0:
                    state, ties = next_random(state), ties + 1 if cost == least else 1
                    if ((state >> 31) * ties) >> 32 == 0:
                        least, place, target = cost, at, c
            work += 20 + high - low + 2 * options
            if least == -prices[v]:
                break
        v, out = queue[place], 0
        queue[place] = queue[front]
        front, waiting = front + 1 - n * (front + 1 == n), waiting - 1
        if conflicts:
            for i in range(indptr[v], indptr[v + 1]):
                if classes[np.uint32(indices[i])] == target:
                    ejected[out] = indices[i]
                    out += 1
        else:
            u, first[target + 1], following[v], totals[target + 1] = first[target + 1], v, -1, prices[v]
            while u >= 0:
                after = following[u]
                if adjacent(indptr, indices, v, u):
                    following[u], first[target + 1] = first[target + 1], u
                    totals[target + 1] += prices[u]
                else:
                    ejected[out] = u
                    out += 1
                u, work = after, work + 20
        classes[v] = target
        for k in range(out):
            u, state = ejected[k], next_random(state)
            classes[u], prices[u] = -1, prices[u] + 1
            bans[(u * count + target) & mask] = move + (state >> 30) % tenure + 3 * min(waiting, sample) // 5
            queue[(front + waiting) % n] = u
            waiting += 1
        work += 40 + indptr[v + 1] - indptr[v]
    cursor[0], cursor[1], cursor[2], cursor[3] = front, waiting, move, state
    return work

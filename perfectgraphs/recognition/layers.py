"""What one breadth-first search shows: that a graph is bipartite, or often an odd hole."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.jit import kernel
from ..structure.bipartition import layers


def bipartite_or_hole(graph: Graph) -> tuple[bool, Array]:
    """Whether the graph is bipartite, and an odd hole or else no vertices, in linear time.

    A graph with no triangle is always settled one way or the other.
    """
    bipartite, level, reached = layers(*graph, True)
    return bipartite, reached[:0] if bipartite else _odd_hole(*graph, level, reached)


@kernel
def _odd_hole(indptr: Array, indices: Array, level: Array, reached: Array) -> Array:
    cycle, seen_by = np.zeros(len(level) + 2, np.int64), np.zeros(len(level), np.int64)
    effort = 2 * len(indices)
    for v in reached:
        for i in range(indptr[v], indptr[v + 1]):
            if level[indices[i]] == level[v]:
                length, work = _climb(indptr, indices, level, seen_by, cycle, v, indices[i])
                effort -= work
                if length >= 5:
                    return cycle[:length]
                if effort < 0:
                    return cycle[:0]
    return cycle[:0]


@kernel
def _climb(
    indptr: Array, indices: Array, level: Array, seen_by: Array, cycle: Array, left: int, right: int
) -> tuple[int, int]:
    """Follow both ends of an edge within a level towards the root, until they share a neighbour.

    Returns the length of the chordless odd cycle, which is left in `cycle`, and the work.
    """
    steps, work, last = 0, 0, len(cycle) - 1
    while True:
        work += indptr[left + 1] - indptr[left] + indptr[right + 1] - indptr[right]
        above_left = above_right = apex = -1
        for i in range(indptr[left], indptr[left + 1]):
            seen_by[indices[i]] = left + 1
            if level[indices[i]] == level[left] - 1:
                above_left = indices[i]
        for i in range(indptr[right], indptr[right + 1]):
            if level[indices[i]] == level[right] - 1:
                above_right = indices[i]
                if seen_by[above_right] == left + 1:
                    apex = above_right
        if seen_by[right] == left + 1:  # a chord: start again from it
            steps = 0
        cycle[steps], cycle[last - steps] = left, right
        steps += 1
        if apex >= 0:
            cycle[steps] = apex
            for i in range(steps):
                cycle[steps + 1 + i] = cycle[last - steps + 1 + i]
            return 2 * steps + 1, work
        left, right = above_left, above_right

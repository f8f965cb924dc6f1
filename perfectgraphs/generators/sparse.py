"""Random sparse perfect graphs as arrays of edges, in time and memory close to their size.

An edge may be listed twice. A graph of blocks is cut down to its first n vertices, which keeps it perfect.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.random import RandomState
from numpy.typing import NDArray

from .shapes import Matrix, complement, small_clique

Edges: TypeAlias = NDArray[np.int64]  # a row for each edge
SparseShape: TypeAlias = Callable[[int, float, RandomState], Edges]

ROUTES_A_NODE = 8
BRANCHES = 12
GLUED_TEACHERS = 20
GLUED_COMPLEMENTS = 0.4  # the share of the blocks
TWOJOIN_BLOCK = 60  # vertices
TWOJOIN_LINE_GRAPHS = 0.6  # the share of the blocks


def _scaled(usual: int, density: float, least: int = 1) -> int:
    """The usual number at density 0.5, and twice that at density 1."""
    return max(least, round(2 * usual * density))


def _sharing(vertex: NDArray[np.int64], resource: NDArray[np.int64]) -> Edges:
    """The pairs that use one resource, where `vertex[i]` uses `resource[i]`."""
    order = np.argsort(resource, kind="stable")
    vertex, resource = vertex[order], resource[order]
    pairs = [np.empty((0, 2), np.int64)]
    first, gap = np.arange(len(vertex)), 1
    while len(first):
        first = first[first + gap < len(vertex)]
        first = first[resource[first] == resource[first + gap]]
        pairs.append(np.column_stack([vertex[first], vertex[first + gap]]))
        gap += 1
    return np.concatenate(pairs)


def _regular_bipartite(size: int, degree: int, rng: RandomState) -> Edges:
    """A multigraph with `size` edges. Each side is numbered from 0, and its last vertex may fall short."""
    return np.column_stack([np.arange(size), rng.permutation(size)]).astype(np.int64) // degree


def _line_graph(root: Edges) -> Edges:
    return _sharing(np.arange(root.size, dtype=np.int64) // 2, (2 * root + np.array([0, 1])).ravel())


def _first_vertices(n: int, parts: Iterable[Edges]) -> Edges:
    edges = np.concatenate([np.empty((0, 2), np.int64), *parts])
    return edges[edges.max(axis=1) < n]


def timetable(n: int, density: float, rng: RandomState) -> Edges:
    return _line_graph(_regular_bipartite(n, _scaled(12, density), rng))


def routes(n: int, density: float, rng: RandomState) -> Edges:
    """Directed paths of an oriented tree that share an arc: the DE graphs of Monma and Wei (1986)."""
    arcs, longest = max(n // ROUTES_A_NODE, 1), _scaled(6, density, least=2)
    ends = np.column_stack([np.arange(arcs) // BRANCHES, np.arange(arcs) + 1])
    tail, head = np.where(rng.rand(arcs, 1) < 0.5, ends, ends[:, ::-1]).T
    first = rng.randint(arcs, size=n)
    spare = rng.randint(1, longest, n)
    vertex, used = [np.arange(n)], [first]
    for near, far in ((tail, head), (head, tail)):  # grow each path forwards, and then backwards
        leaving = np.argsort(near, kind="stable")
        start = np.searchsorted(near[leaving], np.arange(arcs + 2))
        ways = np.diff(start)
        path, arc = np.arange(n), first
        while (grows := (spare[path] > 0) & (ways[far[arc]] > 0)).any():
            path, node = path[grows], far[arc[grows]]
            arc = leaving[start[node] + rng.randint(ways[node])]
            spare[path] -= 1
            vertex.append(path)
            used.append(arc)
    return _sharing(np.concatenate(vertex, dtype=np.int64), np.concatenate(used, dtype=np.int64))


def _glued_block(degree: int, rng: RandomState) -> Matrix:
    flipped = rng.rand() < GLUED_COMPLEMENTS
    size = degree * (degree if flipped else GLUED_TEACHERS)
    u, v = _line_graph(_regular_bipartite(size, degree, rng)).T
    adjacent = np.zeros((size, size), bool)
    adjacent[u, v] = adjacent[v, u] = True
    return complement(adjacent) if flipped else adjacent


def glued(n: int, density: float, rng: RandomState) -> Edges:
    """Each block shares a clique with an earlier one, which keeps the graph perfect."""
    degree = _scaled(6, density, least=2)
    blocks: list[tuple[Matrix, NDArray[np.int64]]] = []  # each with its vertices' numbers
    count = 0
    while count < n:
        adjacent = _glued_block(degree, rng)
        numbers = np.full(len(adjacent), -1, np.int64)
        if blocks:
            earlier, its_numbers = blocks[rng.randint(len(blocks))]
            for v, same in zip(small_clique(adjacent, rng), small_clique(earlier, rng), strict=False):
                numbers[v] = its_numbers[same]
        new = np.flatnonzero(numbers < 0)
        numbers[new] = count + np.arange(len(new))
        count += len(new)
        blocks.append((adjacent, numbers))
    return _first_vertices(n, (numbers[np.argwhere(np.triu(adjacent))] for adjacent, numbers in blocks))


class _Block(NamedTuple):
    """From `first` on: a bipartite graph, odd against even, or a line graph with one side's stars."""

    first: int
    stars: list[list[int]]


def _port(block: _Block, rng: RandomState) -> list[list[int]]:
    """The neighbours of the two ends of a path of length 3 that could be added within the block's class.

    So every induced path from one set to the other through the block is odd.
    """
    if block.stars:  # in the root, the path has 4 edges and joins two vertices of one side
        return [block.stars[i] for i in rng.permutation(len(block.stars))[:2]]
    half = TWOJOIN_BLOCK // 2
    return [(block.first + side + 2 * rng.permutation(half)[:3]).tolist() for side in (0, 1)]


def _twojoin_block(first: int, density: float, rng: RandomState) -> tuple[_Block, Edges]:
    half = TWOJOIN_BLOCK // 2
    if rng.rand() >= TWOJOIN_LINE_GRAPHS:
        degree = _scaled(3, density)
        return _Block(first, []), 2 * _regular_bipartite(half * degree, degree, rng) + first + np.array(
            [0, 1]
        )
    root = _regular_bipartite(TWOJOIN_BLOCK, _scaled(5, density), rng)
    stars = [(first + np.flatnonzero(root[:, 0] == u)).tolist() for u in range(root[-1, 0] + 1)]
    return _Block(first, stars), _line_graph(root) + first


def twojoin(n: int, density: float, rng: RandomState) -> Edges:
    """Each block is 2-joined to an earlier one, which keeps the graph perfect.

    See Cornuéjols and Cunningham (1985). The paths that a 2-join deletes are never built.
    """
    blocks: list[_Block] = []
    parts = []
    for first in range(0, n, TWOJOIN_BLOCK):
        block, edges = _twojoin_block(first, density, rng)
        parts.append(edges)
        if blocks:
            earlier = blocks[rng.randint(len(blocks))]
            for old, new in zip(_port(earlier, rng), _port(block, rng), strict=True):
                parts.append(np.array(list(product(old, new)), np.int64))
                # Paths that end at one star are adjacent there, so a later 2-join must take in this one's
                # vertices too, or it could close an odd hole. From now on the two stars are one list.
                block.stars[:] = [old if star is new else star for star in block.stars]
                old.extend(new)
        blocks.append(block)
    return _first_vertices(n, parts)

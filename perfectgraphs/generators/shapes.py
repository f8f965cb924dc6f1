"""Random perfect graphs as symmetric boolean adjacency matrices with an empty diagonal."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.random import RandomState  # unlike Generator, its streams are the same in every NumPy release
from numpy.typing import NDArray

Matrix: TypeAlias = NDArray[np.bool_]
Shape: TypeAlias = Callable[[int, float, RandomState], Matrix]

LARGEST_BASIC_PIECE = 12


def _from_earlier_neighbours(n: int, earlier: Callable[[int], Any]) -> Matrix:
    """`earlier(v)` is a mask of v's neighbours among 0..v-1. Going by rows keeps temporaries small."""
    adjacent = np.zeros((n, n), bool)
    for v in range(1, n):
        adjacent[v, :v] = earlier(v)
    return adjacent | adjacent.T


def complement(adjacent: Matrix) -> Matrix:
    opposite = ~adjacent
    np.fill_diagonal(opposite, False)
    return opposite


def bipartite(n: int, density: float, rng: RandomState) -> Matrix:
    side = np.arange(n) % 2
    return _from_earlier_neighbours(n, lambda v: (side[:v] != side[v]) & (rng.rand(v) < density))


def chordal(n: int, density: float, rng: RandomState) -> Matrix:
    """Each new vertex is joined to a clique, so the reverse order is a perfect elimination order."""
    below = np.zeros((n, n), bool)  # row u with u itself is a clique of sizes[u] vertices
    sizes = np.ones(n, np.int64)
    for v in range(1, n):
        degree = min(np.count_nonzero(rng.rand(v) < density), sizes.max())
        anchor = rng.choice(np.flatnonzero(sizes[:v] >= degree))
        clique = np.append(anchor, rng.permutation(np.flatnonzero(below[anchor])))
        below[v, clique[:degree]] = True
        sizes[v] = degree + 1
    return below | below.T


def interval(n: int, density: float, rng: RandomState) -> Matrix:
    length = 1 - math.sqrt(1 - density)  # two random points of [0, 1] are this close with chance `density`
    centre = rng.rand(n)
    radius = length / 2 * (1 + (1 - density) * rng.uniform(-1, 1, n))
    return _from_earlier_neighbours(n, lambda v: abs(centre[:v] - centre[v]) < radius[:v] + radius[v])


def comparability(n: int, density: float, rng: RandomState) -> Matrix:
    chance = _arc_chance(n, density)
    below = np.zeros((n, n), bool)
    for v in range(1, n):
        for u in np.flatnonzero(rng.rand(v) < chance)[::-1].tolist():
            if not below[v, u]:
                below[v] |= below[u]
                below[v, u] = True
    return below | below.T


def _arc_chance(n: int, density: float) -> float:
    """The chance of an arc at which the transitive closure holds about `density` of all pairs."""
    if n < 2 or density in (0, 1):
        return density
    between = np.arange(n - 1)
    low, high = 0.0, density
    for _ in range(30):
        chance = (low + high) / 2
        # The chance that one vertex reaches another grows logistically with the number between them.
        reach = chance / (chance + (1 - chance) * np.exp(-chance * between))
        if np.average(reach, weights=n - 1 - between) < density:
            low = chance
        else:
            high = chance
    return high


def permutation(n: int, density: float, rng: RandomState) -> Matrix:
    angle = math.pi * density  # normal pairs with correlation cos(angle) are inverted with chance angle/π
    top, noise = rng.randn(2, n)
    bottom = math.cos(angle) * top + math.sin(angle) * noise
    return _from_earlier_neighbours(n, lambda v: (top[:v] < top[v]) != (bottom[:v] < bottom[v]))


def cograph(n: int, density: float, rng: RandomState) -> Matrix:
    adjacent = np.zeros((n, n), bool)
    spans = [(0, n)]
    while spans:
        start, stop = spans.pop()
        if stop - start > 1:
            cut = int(rng.randint(start + 1, stop))
            adjacent[start:cut, cut:stop] = rng.rand() < density
            spans += [(start, cut), (cut, stop)]
    return adjacent | adjacent.T


def line(n: int, density: float, rng: RandomState) -> Matrix:
    """Distinct cells of a board, adjacent within a row or column: about 1/rows + 1/columns of all pairs."""
    rows = columns = round(2 / max(density, 1e-15))
    if rows * columns < 2 * n:  # the square board would be more than half full
        rows = round(1 / density)
        columns = math.ceil(2 * n / rows)
    cells: dict[tuple[int, int], None] = {}
    while len(cells) < n:
        cells[int(rng.rand() * rows), int(rng.rand() * columns)] = None
    row, column = np.array(list(cells), np.int64).reshape(n, 2).T
    return _from_earlier_neighbours(n, lambda v: (row[:v] == row[v]) | (column[:v] == column[v]))


def generalized_split(n: int, density: float, rng: RandomState) -> Matrix:
    flipped = rng.rand() < 0.5
    chance = 1 - density if flipped else density
    central = n // 2
    clique = rng.randint(1, 2 + n // 6, n)
    clique[:central] = 0
    adjacent = _from_earlier_neighbours(
        n, lambda v: (clique[:v] == clique[v]) | ((clique[:v] == 0) & (rng.rand(v) < chance))
    )
    return complement(adjacent) if flipped else adjacent


def joined(n: int, density: float, rng: RandomState) -> Matrix:
    """Delete a vertex of each of two perfect graphs and join their neighbours: a 1-join (Bixby, 1984)."""
    half = n // 2
    adjacent = np.zeros((n, n), bool)
    first, second = (_dominance(size + 1, density, rng) for size in (half, n - half))
    adjacent[:half, :half], left = _without_typical_vertex(first)
    adjacent[half:, half:], right = _without_typical_vertex(complement(second))
    adjacent[:half, half:] = np.outer(left, right)
    return adjacent | adjacent.T


def _dominance(n: int, density: float, rng: RandomState) -> Matrix:
    """Random points, adjacent if one is above the other on all d axes, which has chance 2^(1 - d)."""
    points = rng.rand(n, round(1 - math.log2(max(density, 1e-9))))
    points = points[np.argsort(points[:, 0])]
    return _from_earlier_neighbours(n, lambda v: (points[:v] < points[v]).all(axis=1))


def _without_typical_vertex(adjacent: Matrix) -> tuple[Matrix, Matrix]:
    """The graph less a vertex of median degree, and the mask of that vertex's neighbours."""
    v = np.argsort(adjacent.sum(axis=1), kind="stable")[len(adjacent) // 2]
    rest = np.arange(len(adjacent)) != v
    return adjacent[np.ix_(rest, rest)], adjacent[v, rest]


_BASIC = (bipartite, chordal, interval, comparability, permutation, cograph, line, generalized_split)


def mixture(n: int, density: float, rng: RandomState) -> Matrix:
    if n <= LARGEST_BASIC_PIECE:
        return _BASIC[rng.randint(len(_BASIC))](n, density, rng)
    combine = _substitute if rng.rand() < 0.5 else _glue
    flipped = rng.rand() < 1 / 3
    adjacent = combine(n, 1 - density if flipped else density, rng)
    return complement(adjacent) if flipped else adjacent


def _substitute(n: int, density: float, rng: RandomState) -> Matrix:
    """Put a mixture in the place of each vertex of a basic graph (Lovász's substitution lemma)."""
    order = int(rng.randint(4, n // 2 + 1))
    frame = _BASIC[rng.randint(len(_BASIC))](order, density, rng)
    cuts = np.sort(rng.permutation(n - 1)[: order - 1] + 1)
    bounds = [0, *cuts.tolist(), n]
    owner = np.repeat(np.arange(order), np.diff(bounds))
    adjacent = frame[np.ix_(owner, owner)]
    for start, stop in pairwise(bounds):
        adjacent[start:stop, start:stop] = mixture(stop - start, density, rng)
    return adjacent


def _glue(n: int, density: float, rng: RandomState) -> Matrix:
    """Two mixtures that overlap in a clique."""
    size = int(rng.randint(n // 3, 2 * n // 3 + 1))
    first = mixture(size, density, rng)
    first_clique = small_clique(first, rng)
    second = mixture(n - size + len(first_clique), density, rng)
    shared = len(first_clique)
    second_clique = small_clique(second, rng)[:shared]
    # If the second clique is too small, dropping vertices keeps the count at n and the graph perfect.
    kept = second_clique + [v for v in range(len(second)) if v not in second_clique][: n - size]
    places = first_clique[: len(second_clique)] + list(range(size, n))
    adjacent = np.zeros((n, n), bool)
    adjacent[:size, :size] = first
    adjacent[np.ix_(places, places)] = second[np.ix_(kept, kept)]
    return adjacent


def small_clique(adjacent: Matrix, rng: RandomState) -> list[int]:
    clique: list[int] = []
    candidates = np.ones(len(adjacent), bool)
    while candidates.any() and len(clique) < 3:
        clique.append(int(rng.choice(np.flatnonzero(candidates))))
        candidates &= adjacent[clique[-1]]
    return clique

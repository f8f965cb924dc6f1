"""Graphs whose answer is known from how they were built."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import perfectgraphs as pg


def assert_obstruction(G, obstruction):
    cycle = list(obstruction.cycle)
    assert len(set(cycle)) == len(cycle) >= 5 and len(cycle) % 2 == 1
    induced = nx.Graph(G.subgraph(cycle))
    hole = induced if obstruction.kind == "odd_hole" else nx.complement(induced)
    assert nx.utils.graphs_equal(nx.Graph(hole.edges), nx.cycle_graph(cycle))


def opposite(A):
    return ~A & ~np.eye(len(A), dtype=bool)


def shuffled(A, rng):
    order = rng.permutation(len(A))
    return A[np.ix_(order, order)]


def symmetric(A):
    return (A | A.T) & ~np.eye(len(A), dtype=bool)


def bipartite(n, rng):
    side = rng.random(n) < 0.5
    return symmetric((rng.random((n, n)) < rng.choice([6 / n, 0.3])) & side[:, None] & ~side)


def interval(n, rng):
    start = rng.random(n)
    return symmetric((start[:, None] <= start) & (start <= (start + 0.2 * rng.random(n))[:, None]))


def order(n, rng):
    points = rng.random((n, rng.integers(2, 5)))
    return symmetric((points[:, None] < points).all(axis=2))


def line(n, rng):
    cells = rng.integers(0, 2 + int(n**0.5 * rng.choice([1, 3])), (n, 2))
    return symmetric((cells[:, None] == cells).any(axis=2))


def unipolar(n, rng):
    central, group = rng.random(n) < 0.5, rng.integers(0, 1 + n // 10, n)
    crossing = (rng.random((n, n)) < 0.5) & central[:, None] & ~central
    return symmetric(
        crossing | (central[:, None] & central) | ((group[:, None] == group) & ~central[:, None] & ~central)
    )


CLASSES = [bipartite, interval, order, line, unipolar]


def side_by_side(A, B):
    both = np.zeros((len(A) + len(B),) * 2, bool)
    both[: len(A), : len(A)], both[len(A) :, len(A) :] = A, B
    return both


def substitute(A, B, rng):
    both = side_by_side(A, B)
    both[len(A) :, : len(A)] = A[0]
    return symmetric(both)[1:, 1:]


def some_clique(A):
    clique = []
    for v in range(len(A)):
        if A[v, clique].all():
            clique.append(v)
    return clique


def glue(A, B, rng):
    both = side_by_side(A, B)
    pairs = [(a, len(A) + b) for a, b in zip(some_clique(A), some_clique(B), strict=False)]
    for a, b in pairs:
        both[a] |= both[b]
    kept = np.setdiff1d(np.arange(len(both)), [b for _, b in pairs])
    return symmetric(both)[np.ix_(kept, kept)]


def compose(A, B, rng):
    both = side_by_side(A[1:, 1:], B[1:, 1:])
    both[: len(A) - 1, len(A) - 1 :] = np.outer(A[0, 1:], B[0, 1:])
    return symmetric(both)


def mixture(n, rng, leaf=60):
    """A perfect graph of about n vertices."""
    if n <= leaf:
        A = CLASSES[rng.integers(len(CLASSES))](n, rng)
    else:
        k = int(n * rng.uniform(0.2, 0.8))
        combine = [substitute, glue, compose][rng.integers(3)]
        A = combine(mixture(k, rng, leaf), mixture(n - k + 2, rng, leaf), rng)
    return shuffled(opposite(A) if rng.random() < 0.5 else A, rng)


def ring(length):
    return nx.to_numpy_array(nx.cycle_graph(length), dtype=bool)


def overwrite(A, B, rng):
    A = A.copy()
    A[: len(B), : len(B)] = B
    return A


def bridge(A, B, rng):
    """The hole takes two non-adjacent vertices of A, so that no clique separates it."""
    both = side_by_side(A, B)
    v = int(A.sum(axis=1).argmin())
    for a, b in ((v, len(A)), (int(opposite(A)[v].argmax()), len(A) + 4)):
        both[b] |= both[a]
    return symmetric(both)


def with_hubs(A, B, rng):
    """Some vertices of A see most of the hole, which gives every path round it a short cut."""
    both = side_by_side(A, B)
    both[some_clique(A)[:3], len(A) + 1 :] = True
    return symmetric(both)


PLANTINGS = [substitute, glue, compose, overwrite, bridge, with_hubs]


@pytest.mark.parametrize("build", CLASSES)
def test_basic_classes_need_no_search(build):
    rng = np.random.default_rng(1)
    for n in (20, 64, 65, 130, 400):
        A = shuffled(build(n, rng), rng)
        for result in (pg.check_perfect(A), pg.check_perfect(opposite(A))):
            assert result.perfect and "search" not in result.reason


@pytest.mark.parametrize("seed", range(30))
def test_mixtures_need_no_search(seed):
    result = pg.check_perfect(mixture(400, np.random.default_rng(seed), leaf=[12, 40, 150][seed % 3]))
    assert result.perfect and "search" not in result.reason


@pytest.mark.parametrize("plant", PLANTINGS)
@pytest.mark.parametrize("build", [*CLASSES, mixture])
def test_planted_holes_and_antiholes_are_found(build, plant):
    rng = np.random.default_rng(2)
    hole = ring(41)
    if plant is compose:  # which uses up vertex 0, so give it a twin
        hole = hole[np.ix_([0, *range(41)], [0, *range(41)])]
    A = shuffled(plant(build(500, rng), hole, rng), rng)
    for matrix in (A, opposite(A)):
        obstruction = pg.find_obstruction(matrix)
        cycle = list(obstruction.cycle)
        small = nx.from_numpy_array(matrix[np.ix_(cycle, cycle)], nodelist=cycle, edge_attr=None)
        assert_obstruction(small, obstruction)


def has_odd_hole(G):
    return any(len(cycle) >= 5 and len(cycle) % 2 for cycle in nx.chordless_cycles(G))


@pytest.mark.parametrize("seed", range(150))
def test_nearly_perfect_graphs_agree_with_enumeration(seed):
    G = nx.from_numpy_array(mixture(10 + seed % 12, np.random.default_rng(seed), leaf=12), edge_attr=None)
    for u, v in random.Random(seed).sample(list(combinations(G, 2)), 2):
        (G.remove_edge if G.has_edge(u, v) else G.add_edge)(u, v)
    obstruction = pg.find_obstruction(G)
    if obstruction is None:
        assert not has_odd_hole(G) and not has_odd_hole(nx.complement(G))
    else:
        assert_obstruction(G, obstruction)

"""Symmetry blocks, dominated vertices and ADMM's projections, against plain linear algebra."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest

import perfectgraphs as pg
from perfectgraphs.core.graph import Graph
from perfectgraphs.core.run import Run
from perfectgraphs.theta.blocks import Algebra, spread
from perfectgraphs.theta.engines.projection import Projection
from perfectgraphs.theta.problem import VARIANTS, Problem
from perfectgraphs.theta.reduction import Reduction


def reduce(G, weights=None, deletes=False):
    A = nx.to_scipy_sparse_array(G, format="csr").sorted_indices()
    graph = Graph(A.indptr.astype(np.int64), A.indices.astype(np.int32))
    return Reduction(Problem(graph, np.ones(len(G)) if weights is None else weights), Run(), deletes)


def random_lift(group, orbits, seed):
    """A random graph on which a group acts freely. Row g of `group` is its multiplication by g."""
    rng, size = np.random.default_rng(seed), len(group)
    G = nx.empty_graph(size * orbits)
    for a, b in itertools.combinations(range(orbits), 2):
        for h in np.flatnonzero(rng.random(size) < 0.4):
            G.add_edges_from((a * size + g, b * size + int(group[g][h])) for g in range(size))
    return G


def cyclic(n):
    return np.add.outer(range(n), range(n)) % n


def quaternions():
    i, j = np.diag([1j, -1j]), np.array([[0, 1], [-1, 0]])
    members = [sign * unit for sign in (1, -1) for unit in (np.eye(2), i, j, i @ j)]
    return [
        [next(k for k, c in enumerate(members) if np.allclose(a @ b, c)) for b in members] for a in members
    ]


def deletion_code(length):
    """Words are adjacent if one deletion from each can make them equal."""
    words = ["".join(word) for word in itertools.product("01", repeat=length)]
    balls = {word: {word[:k] + word[k + 1 :] for k in range(length)} for word in words}
    return nx.Graph((u, v) for u, v in itertools.combinations(words, 2) if balls[u] & balls[v])


# The largest block: a real representation of degree d has order d·orbits, and the border adds 1 to the first.
SYMMETRIC = {
    "real": (random_lift(cyclic(2), 9, 0), 10),
    "complex": (random_lift(cyclic(5), 7, 1), 14),
    "quaternion": (random_lift(quaternions(), 5, 2), 20),
    "Kneser": (nx.kneser_graph(7, 2), 2),
    "cycle": (nx.cycle_graph(41), 2),
}


@pytest.mark.parametrize("name", SYMMETRIC)
def test_blocks_have_the_eigenvalues_of_the_whole(name):
    G, largest = SYMMETRIC[name]
    algebra = reduce(G).algebra
    assert algebra.orders.max() == largest
    member, flat = np.random.default_rng(0).standard_normal(len(algebra.rows)), np.zeros(algebra.size)
    spread(*algebra.terms, member, flat)
    blocks, values = np.split(flat, np.cumsum(algebra.orders**2)[:-1]), []
    for block, n, copies in zip(blocks, algebra.orders, algebra.multiplicities, strict=True):
        values += round(copies) * list(np.linalg.eigvalsh(block.reshape(n, n), "U") / math.sqrt(copies))
    assert sorted(values) == pytest.approx(np.linalg.eigvalsh(algebra.matrix(member)), abs=1e-9)


def test_weights_and_chance_break_symmetry():
    assert reduce(nx.cycle_graph(41), np.arange(1.0, 42)).algebra is None
    assert reduce(nx.random_regular_graph(5, 40, seed=0)).algebra is None


@pytest.mark.parametrize("shift", [-4, 4])
@pytest.mark.parametrize("name", [None, "complex"])
def test_the_projection_and_its_derivative(name, shift):
    algebra = Algebra.full(30) if name is None else reduce(SYMMETRIC[name][0]).algebra

    def positive_part(member):
        values, vectors = np.linalg.eigh(algebra.matrix(member))
        return algebra.nearest(vectors * values.clip(0) @ vectors.T)

    V, step, X = np.random.default_rng(0).standard_normal((3, len(algebra.rows)))
    V += algebra.nearest(shift / 2 * np.eye(len(algebra.classes)))  # either sign may be the rarer
    projection, step = Projection(algebra), (1e-6 * step).astype(np.float32)
    assert projection.project(V, X, single=False, followed=True)
    assert abs(X - positive_part(V)).max() < 1e-11
    projection.follow(step, X)
    assert abs(X - positive_part(V + step)).max() < 1e-10


def test_only_a_neighbour_that_is_no_lighter_dominates():
    assert list(reduce(nx.star_graph(3), np.array([2.0, 1, 2, 1]), deletes=True).kept) == [1, 2, 3]
    assert list(reduce(nx.star_graph(3), np.array([2.5, 1, 2, 1]), deletes=True).kept) == [0, 1, 2, 3]
    assert len(reduce(nx.path_graph(9), deletes=True).kept) == 5


def with_dominated_vertices(seed):
    G, rng = random_lift(cyclic(3), 6, seed), np.random.default_rng(seed)
    weights = dict.fromkeys(G, 4)
    for v in range(len(G), 30):
        u = int(rng.integers(v))
        G.add_edges_from([(v, x) for x in [u, *G[u], int(rng.integers(v))]])
        weights[v] = int(rng.integers(1, weights[u] + 1))
    return G, weights


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("method", ["ipm", "admm"])
@pytest.mark.parametrize("seed", range(3))
def test_a_reduction_keeps_theta(monkeypatch, seed, method, variant):
    cases = [with_dominated_vertices(seed), (random_lift(quaternions(), 4, seed), None)]
    for G, weights in [*cases, (nx.path_graph(8), None), (nx.complete_graph(5), None)]:
        monkeypatch.setattr("perfectgraphs.theta.engines.dense.REDUCTION_LEAST_SECONDS", math.inf)
        plain = pg.lovasz_theta(G, weights, method="ipm", variant=variant)
        monkeypatch.setattr("perfectgraphs.theta.engines.dense.REDUCTION_LEAST_SECONDS", 0.0)
        rough = pg.lovasz_theta(G, weights, method=method, variant=variant, eps=1e-2)
        for start in (None, rough):
            result = pg.lovasz_theta(G, weights, method=method, variant=variant, warm_start=start)
            assert result.status == "converged" and pg.verify(G, result, weights)
            assert result.value == pytest.approx(plain.value, rel=2e-6)


def test_admm_crosses_a_flat_face():
    """With a penalty that only matches the sizes of X and Z, this takes thousands of steps."""
    result = pg.lovasz_theta(deletion_code(8), method="admm")
    assert result.status == "converged" and result.lower <= 30 <= result.upper
    assert result.iterations < 1000


def test_admm_does_not_run_away():
    """On tiny problems the residual is often constant, and extrapolation unchecked goes anywhere."""
    rng = np.random.default_rng(0)
    for seed in range(300):
        n = int(rng.integers(3, 12))
        G = nx.star_graph(n) if seed % 3 == 0 else nx.gnp_random_graph(n, rng.random(), seed=seed)
        weights = (10 ** rng.uniform(0, 3 * (seed % 2), len(G))).tolist()
        assert pg.lovasz_theta(G, weights, method="admm").status == "converged"

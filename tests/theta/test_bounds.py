"""The provers on proposals that no engine made, against exact arithmetic and brute force."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import perfectgraphs as pg
from perfectgraphs.core.graph import Graph
from perfectgraphs.core.numerals import Scale
from perfectgraphs.core.run import Run
from perfectgraphs.inputs import index_graph
from perfectgraphs.theta.bounds.dense import DenseProver
from perfectgraphs.theta.call import ThetaCall
from perfectgraphs.theta.problem import SCHRIJVER, SZEGEDY, Goal, Problem, Start

exact = np.vectorize(Fraction, otypes=[object])


def pose(G, weights, variant=0):
    return Problem(Graph(*index_graph(G)[1:]), np.array(weights), variant)


def is_definite(matrix):
    while len(matrix) and matrix[0, 0] > 0:
        matrix = matrix[1:, 1:] - np.outer(matrix[0, 1:], matrix[0, 1:]) / matrix[0, 0]
    return len(matrix) == 0


@pytest.mark.parametrize("variant", range(3))
@pytest.mark.parametrize("seed", range(8))
def test_proofs_hold_in_exact_arithmetic(seed, variant):
    rng, G = np.random.default_rng(seed), nx.gnp_random_graph(9, 0.4, seed)
    problem = pose(G, rng.integers(1, 6, 9) ** 2, variant)
    prover, s, edge = DenseProver(problem, Run()), exact(problem.roots), problem.adjacency
    dual = prover.upper(rng.normal(0.3, 0.5, len(problem.pairs[0])))
    Y, z = problem.matrix(dual.multipliers), Fraction(dual.diagonal)
    assert is_definite((exact(Y) / z + np.eye(9, dtype=object)) * Fraction(dual.bound) - np.outer(s, s))
    assert (Y[~edge] <= 0).all() if variant == SCHRIJVER else not Y[~edge].any()
    assert variant != SZEGEDY or (Y >= 0).all()
    factor = rng.normal(1, 1, (9, 2))
    bound, X, _ = prover.lower(factor @ factor.T)
    assert is_definite(exact(X)) and Fraction(bound) * exact(X).trace() <= s @ exact(X) @ s
    assert (X[edge] <= 0).all() if variant == SZEGEDY else not X[edge].any()
    assert variant != SCHRIJVER or (X >= 0).all()


def test_an_indefinite_dual_proves_nothing():
    prover = DenseProver(pose(nx.path_graph(3), [1, 1, 1]), Run())
    assert prover.upper(np.ones(2), 1.0) is None
    assert prover.upper(np.array([1, math.nan])) is None


@pytest.mark.parametrize("seed", range(10))
def test_vertex_bounds_hold_for_any_dual(seed):
    rng, G = np.random.default_rng(seed), nx.gnp_random_graph(10, 0.4, seed)
    weights = rng.integers(1, 20, 10)
    theta, problem = pg.lovasz_theta(G, weights), pose(G, weights)
    prover = DenseProver(problem, Run())
    dual = prover.upper((theta.dual / theta.upper + rng.normal(0, 0.01 * seed, (10, 10)))[problem.pairs])
    holding, avoiding = prover.vertex_bounds(dual, 0.01)
    for members in nx.enumerate_all_cliques(nx.complement(G)):
        assert all(weights[members].sum() <= (holding if v in members else avoiding)[v] for v in G)
    assert min(holding.min(), avoiding.min()) < dual.bound - 1


def test_a_start_on_the_boundary_is_proved_before_any_engine_runs():
    problem = pose(nx.path_graph(40), np.ones(40))
    matching = Start(np.zeros(40), 1.0 - np.arange(39) % 2)
    call = ThetaCall(problem, Run(), np.arange(40), Scale(), matching, seeks_set=True)
    assert call.solve(Goal(1e-9, ceiling=20.000001)) == "converged"
    assert call.upper >= 20 and call.engine is None


def test_a_start_follows_its_edges_into_a_subgraph_and_back():
    graph, vertices = pose(nx.gnp_random_graph(12, 0.5, 1), np.ones(12)).graph, np.array([1, 2, 5, 8, 11])
    (tails, heads), inner = graph.edges(), graph.subgraph(vertices).edges()
    part = Start(np.ones(12), 100.0 * tails + heads).restrict(graph, vertices)
    assert part.multipliers.tolist() == (100 * vertices[inner[0]] + vertices[inner[1]]).tolist()
    whole = Start.blank(graph).updated(graph, vertices, part)
    inside = np.isin(tails, vertices) & np.isin(heads, vertices)
    assert (whole.multipliers == inside * (100 * tails + heads)).all() and whole.membership.sum() == 5

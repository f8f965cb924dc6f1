"""Theta with no n × n array. A low `max_memory` sends small graphs that way, where others can check them."""

import math
import tracemalloc
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from test_bounds import exact, is_definite, pose

import perfectgraphs as pg
from perfectgraphs.core.run import Run
from perfectgraphs.theta.bounds.forms import factored_dual, factored_primal
from perfectgraphs.theta.bounds.ordering import factor_pattern
from perfectgraphs.theta.bounds.sparse import SparseProver, correction


def odd_cycle(n):
    return n * math.cos(math.pi / n) / (1 + math.cos(math.pi / n))


def sparse_theta(G, weight=None, **options):
    result = pg.lovasz_theta(G, weight, **{"eps": 1e-4, "max_memory": 239 * len(G) ** 2} | options)
    assert not isinstance(result.dual, np.ndarray) and pg.verify(G, result, weight)
    return result


def geometric(n, seed=0):
    return nx.random_geometric_graph(n, math.sqrt(9 / math.pi / n), seed=seed)


@pytest.mark.parametrize("G", [geometric(150), nx.wheel_graph(150), nx.gnm_random_graph(90, 200, 1)])
def test_the_pattern_is_that_of_the_dense_factor(G):
    problem = pose(G, np.ones(len(G)))
    order, starts, rows = factor_pattern(problem.graph, math.inf, math.inf, Run())
    matrix = (len(G) * np.eye(len(G)) - problem.adjacency)[np.ix_(order, order)]
    assert sorted(order) == list(range(len(G))) and len(rows) < len(G) ** 2 / 6
    for j, column in enumerate(np.linalg.cholesky(matrix).T):
        assert rows[starts[j] : starts[j + 1]].tolist() == np.flatnonzero(column).tolist()
    assert factor_pattern(problem.graph, len(rows) - 1, math.inf, Run()) is None


@pytest.mark.parametrize("seed", range(8))
def test_sparse_proofs_hold_in_exact_arithmetic(seed):
    rng, G = np.random.default_rng(seed), nx.gnp_random_graph(10, 0.35, seed)
    weights = rng.integers(1, 6, 10) ** 2
    problem, cliques = pose(G, weights), list(nx.find_cliques(G))
    prover, s = SparseProver(problem, Run(), False), exact(problem.roots)
    starts, members = np.cumsum([0, *map(len, cliques)]), np.concatenate(cliques)
    amounts = np.array([weights[clique].max() for clique in cliques], float)
    by_cover = prover.upper_from_cover(starts, members, amounts)
    by_factor = prover.upper(by_cover.multipliers + rng.normal(0, 0.03 * seed, problem.graph.m))
    assert by_cover.bound == pytest.approx(amounts.sum(), rel=1e-11)
    assert prover.upper_from_cover(starts, members, amounts / 30) is None
    assert prover.upper_from_cover(np.array([0, 10]), np.arange(10), np.array([99.0])) is None
    for dual in (by_cover, by_factor):
        B = exact(problem.matrix(dual.multipliers)) / Fraction(dual.diagonal) + np.eye(10, dtype=object)
        assert is_definite(B * Fraction(dual.bound) - np.outer(s, s))

    bound, _, R = prover.lower(rng.normal(1, 1, (10, 3)))
    X, diagonal = exact(R) @ exact(R).T, exact(correction(problem, R)[1])
    assert (diagonal >= abs(X * problem.adjacency).sum(axis=1)).all()
    X = X * ~problem.adjacency + np.diag(diagonal)
    assert Fraction(bound) * X.trace() <= s @ X @ s

    theta = pg.lovasz_theta(G, weights)
    dual = prover.upper((theta.dual / theta.upper + rng.normal(0, 0.01 * seed, (10, 10)))[problem.pairs])
    holding, avoiding = prover.vertex_bounds(dual, 0.01)
    for chosen in nx.enumerate_all_cliques(nx.complement(G)):
        assert all(weights[chosen].sum() <= (holding if v in chosen else avoiding)[v] for v in G)
    assert min(holding.min(), avoiding.min()) < dual.bound - 1


@pytest.mark.parametrize(
    ("G", "theta"),
    [
        (nx.cycle_graph(61), odd_cycle(61)),
        (nx.grid_2d_graph(9, 9, periodic=True), 9 * odd_cycle(9)),
        (nx.disjoint_union_all([nx.cycle_graph(5)] * 20), 20 * math.sqrt(5)),
        (nx.grid_2d_graph(9, 9), 41),
        (nx.star_graph(200), 200),
        (nx.empty_graph(50), 50),
    ],
)
def test_closed_forms_without_arrays(G, theta):
    result = sparse_theta(G, eps=1e-6)
    assert result.status == "converged" and result.lower <= theta <= result.upper <= result.lower * (1 + 1e-6)


@pytest.mark.parametrize("scale", [1e-280, 1.0, 1e280])
def test_the_interior_point_method_agrees_and_the_factors_expand_to_feasible_matrices(scale):
    G, rng = geometric(120), np.random.default_rng(1)
    weights = (rng.choice([0, 1e-7, 1, 1, 1, 1, 1.5], 120) * scale).tolist()
    result, dense = sparse_theta(G, weights), pg.lovasz_theta(G, weights, method="ipm")
    assert result.status == "converged" and max(result.lower, dense.lower) <= min(result.upper, dense.upper)
    X, Y, t = result.primal.toarray(), result.dual.toarray(), np.sqrt(np.array(weights) / result.upper)
    assert abs(X * nx.to_numpy_array(G)).max() < 1e-15 and np.allclose(X.diagonal(), result.primal.diagonal())
    assert (
        min(np.linalg.eigvalsh(M)[0] for M in (X, np.eye(120) + Y / result.upper - np.outer(t, t))) > -1e-12
    )


def test_a_cover_of_many_more_cliques_than_vertices_passes():
    G = nx.complete_bipartite_graph(30, 30)
    problem = pose(G, np.ones(60))
    members, amounts = np.array(G.edges).ravel(), np.full(900, 0.034)
    dual = SparseProver(problem, Run(), False).upper_from_cover(np.arange(0, 1801, 2), members, amounts)
    matrix = factored_dual(problem, dual, dual.bound, 1.0, np.arange(60), 60)
    certificate = pg.Certificate(duals=(pg.ThetaDual(tuple(G), dual.bound, matrix),))
    assert pg.verify(G, replace(pg.max_weight_independent_set(G), certificate=certificate))


def test_no_weight_at_all():
    assert sparse_theta(nx.path_graph(40), [0] * 40).upper == 0


def test_sparse_proofs_come_as_arrays_where_those_fit():
    cubic = nx.random_regular_graph(3, 800, seed=1)
    for G, theta, method in (
        (cubic, pg.lovasz_theta(cubic, eps=1e-8, method="ipm").value, "factored"),
        (nx.grid_2d_graph(27, 27), 365, "cliques"),
    ):
        result = pg.lovasz_theta(G, eps=1e-4)
        assert result.method == method and result.lower <= theta <= result.upper and pg.verify(G, result)
        assert type(result.primal) is type(result.dual) is np.ndarray
        assert pg.lovasz_theta(G, eps=2e-4, warm_start=result).iterations == 0


def test_a_graph_that_fills_in_is_proved_by_a_cover_or_refused_with_its_bounds():
    G = pg.generators.generate("timetable", 3000, seed=1, weights=(1, 100))
    result, best = sparse_theta(G, "weight", max_memory=2e7), pg.max_weight_independent_set(G).weight
    assert (result.method, result.status) == ("cliques", "converged") and result.lower <= best <= result.upper
    G = nx.random_regular_graph(6, 3000, seed=1)
    with pytest.raises(pg.TooLargeError, match=r"fills in.*max_memory") as caught:
        pg.lovasz_theta(G, max_memory=2e7)
    assert caught.value.best.upper < 1510 and pg.verify(G, caught.value.best)


def test_the_memory_limit_holds_and_events_show_the_gap_closing():
    G, events = nx.to_scipy_sparse_array(geometric(3000)), []
    pg.lovasz_theta(G, eps=0.01, max_memory=2e7)  # compiling takes memory too
    tracemalloc.start()
    result = pg.lovasz_theta(G, eps=1e-3, max_memory=2e7, callback=events.append)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    gaps = [event.upper - event.lower for event in events]
    assert peak < 2e7 and result.status == "converged" and len(gaps) > 3 and gaps == sorted(gaps)[::-1]


def test_bounds_hold_at_the_time_limit_without_arrays():
    result = sparse_theta(nx.cycle_graph(61), time_limit=0)
    assert result.status == "time_limit" and result.lower <= odd_cycle(61) <= result.upper


def test_an_impossible_accuracy_stalls_without_arrays():
    with pytest.warns(pg.PerfectGraphsWarning, match="stalled"):
        result = sparse_theta(nx.cycle_graph(15), eps=1e-16)
    assert result.lower <= odd_cycle(15) <= result.upper <= result.lower * (1 + 1e-7)


def test_warm_starts_cross_between_the_forms():
    G = geometric(200)
    first, dense = sparse_theta(G, eps=2e-5), pg.lovasz_theta(G, eps=1e-5)
    stored = pg.result_from_dict(pg.result_to_dict(first))
    assert sparse_theta(G, warm_start=stored).iterations == 0
    for result in (sparse_theta(G, warm_start=dense), pg.lovasz_theta(G, eps=1e-5, warm_start=first)):
        assert result.status == "converged" and max(result.lower, dense.lower) <= min(
            result.upper, dense.upper
        )
    G.remove_node(0)
    G.add_edge("new", 1)
    cold, warm = sparse_theta(G), sparse_theta(G, warm_start=first)
    assert warm.status == "converged" and max(cold.lower, warm.lower) <= min(cold.upper, warm.upper)


@pytest.mark.parametrize("family", ["timetable", "routes", "glued", "twojoin"])
@pytest.mark.parametrize("weights", [None, (1, 100)])
def test_sets_by_theta_without_arrays(family, weights):
    G = pg.generators.generate(family, 600, seed=2, weights=weights)
    result = pg.max_weight_independent_set(G, presolve=False, certify=True, max_memory=79 * 500**2)
    assert result.optimal and result.theta_calls and result.weight == pg.max_weight_independent_set(G).weight
    assert pg.verify(G, pg.result_from_dict(pg.result_to_dict(result)))


def test_vectors_are_refused_where_they_would_not_fit():
    for function in (pg.orthonormal_representation, pg.vector_coloring):
        with pytest.raises(pg.TooLargeError, match="max_memory"):
            function(nx.cycle_graph(61), max_memory=8e5)


def test_a_set_is_certified_by_a_factored_dual_where_no_cover_would_do():
    G = nx.grid_2d_graph(9, 9, periodic=True)
    result = pg.max_weight_independent_set(G, strict=False, certify=True, max_memory=79 * 81**2)
    data = pg.result_to_dict(result)
    assert (result.weight, result.upper_bound, data["format"]) == (36, math.floor(9 * odd_cycle(9)), 2)
    assert pg.verify(G, pg.result_from_dict(data))


@pytest.mark.parametrize("time_limit", [0, None])
def test_many_vertices_of_no_weight_do_not_fail_the_check(time_limit):
    G = nx.disjoint_union(nx.cycle_graph(7), nx.path_graph(5000))
    result = sparse_theta(G, [1] * 7 + [0] * 5000, time_limit=time_limit)
    assert result.lower <= odd_cycle(7) <= result.upper


def test_fractions_below_the_least_float_keep_their_share():
    weights = [Fraction(1, 10**301)] + [Fraction(2, 10**324)] * 39
    assert sparse_theta(nx.empty_graph(40), weights).upper >= sum(weights)


def test_the_allowance_at_a_heavy_hub_passes_as_a_correction():
    n, rank = 4001, 400
    G, weights = nx.star_graph(n - 1), [n - 1] + [1] * (n - 1)
    problem, R = pose(G, np.array(weights, float)), np.ones((n, rank))
    R[0] = math.sqrt(n - 1) * (-1) ** np.arange(rank)
    primal = SparseProver(problem, Run(), False).lower(R)
    matrix = factored_primal(problem, primal, np.array([0]), np.arange(n), n)
    result = replace(sparse_theta(G, weights, time_limit=0), lower=primal.bound, primal=matrix)
    assert result.lower == pytest.approx(n - 1) and pg.verify(G, result, weights)

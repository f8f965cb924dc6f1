"""All the optima and the next best, against brute force."""

import math
from fractions import Fraction
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from brute import WEIGHTS, best_sets, problems
from known import weigh

import perfectgraphs as pg
from perfectgraphs.core.clock import clock

SEEDS = range(6)


def agree(G, weights, rng, **options):
    cliques, flip = rng.random() < 0.5, rng.random() < 0.3
    every = best_sets(G, weights, math.inf, cliques=cliques != flip)
    on_the_edge = weigh(every[0], weights) - weigh(rng.choice(every[:8]), weights)
    for within in (0, rng.choice([on_the_edge, on_the_edge, math.inf])):
        listing = pg.best_cliques if cliques else pg.best_independent_sets
        results = list(listing(G, weights, within=within, complement=flip, **options))
        expected = best_sets(G, weights, within, cliques=cliques != flip)
        totals = [weigh(result.nodes, weights) for result in results]
        assert totals == [weigh(nodes, weights) for nodes in expected]
        assert {result.nodes for result in results} == set(expected)
        for result, total in zip(results, totals, strict=True):
            assert result.status == ("optimal" if total == totals[0] else "next_best")
            assert not options.get("certify") or pg.verify(G, result, weights)


@pytest.mark.parametrize("kind", WEIGHTS)
def test_perfect_graphs(kind):
    for G, weights, rng in problems(kind, SEEDS):
        agree(G, weights, rng, certify=rng.random() < 0.5)


@pytest.mark.parametrize("kind", WEIGHTS)
def test_exact_search(kind):
    for G, weights, rng in problems(kind, SEEDS[::2], perfect=False):
        agree(G, weights, rng, exact=True)


def test_theta_alone():
    for G, weights, rng in problems("signed", SEEDS):
        agree(G, weights, rng, presolve=False)


def test_the_first_50_of_2_to_the_60_optima():
    G = nx.Graph((2 * i, 2 * i + 1) for i in range(60))
    found = {result.nodes for result in islice(pg.best_independent_sets(G), 50)}
    assert len(found) == 50
    assert all(sorted(v // 2 for v in nodes) == list(range(60)) for nodes in found)


def test_a_path_has_as_many_optima_as_the_closed_form_says():
    assert len({result.nodes for result in pg.best_independent_sets(nx.path_graph(60))}) == 31


def test_the_input_is_copied_at_the_call():
    matrix, weights = nx.to_scipy_sparse_array(nx.path_graph(3)), np.array([2, 4, 1])
    listing = pg.best_independent_sets(matrix, weights, within=2)
    weights[:], matrix.indices[:] = 1, 1
    assert [(set(result.nodes), result.weight) for result in listing] == [({1}, 4), ({0, 2}, 3), ({0}, 2)]


def test_no_positive_weight_leaves_the_empty_set():
    for G, weights in ((nx.Graph(), None), (nx.path_graph(2), [0, -1])):
        assert [result.nodes for result in pg.best_cliques(G, weights, within=math.inf)] == [frozenset()]


def test_a_list_in_doubt_does_not_end_silently():
    G = nx.wheel_graph(6)  # the hub is the optimum, and the rim's theta is above its best set
    weights = [30, 10, 10, 10, 10, 11]
    listing = pg.best_independent_sets(G, weights, within=10, presolve=False)
    assert next(listing).nodes == {0}
    with pytest.raises(pg.NotPerfectError, match="there may be more"):
        next(listing)
    with pytest.warns(pg.PerfectGraphsWarning, match="there may be more"):
        assert len(list(pg.best_independent_sets(G, weights, within=10, presolve=False, strict=False))) == 1


def test_only_work_counts_against_the_time_limit(monkeypatch):
    now, is_slow = [0.0], []
    monkeypatch.setattr(type(clock), "now", lambda self: now[0])

    def work(event):
        now[0] += 100 * len(is_slow)

    listing = pg.best_independent_sets(
        nx.path_graph(12), within=math.inf, time_limit=10, presolve=False, callback=work
    )
    for _ in range(3):
        assert next(listing).optimal
        now[0] += 100
    is_slow.append(True)
    with pytest.raises(pg.TimeLimitError, match="there may be more"):
        list(listing)


@pytest.mark.parametrize("within", [-1, Fraction(-1, 10**400), math.nan, "1", None, True])
def test_a_bad_margin_is_refused_at_the_call(within):
    with pytest.raises(pg.InputError, match="within"):
        pg.best_independent_sets(nx.path_graph(3), within=within)

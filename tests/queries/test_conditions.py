"""Negative weights, `include` and `exclude`, against brute force."""

from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from brute import WEIGHTS, all_sets, problems
from known import weigh

import perfectgraphs as pg

SEEDS = range(12)


def conditioned(G, weights, rng, **options):
    """A result under random conditions, and the true optimum."""
    cliques, flip = rng.random() < 0.5, rng.random() < 0.3
    sets = all_sets(G, cliques=cliques != flip)
    include = frozenset(sorted(rng.choice(sets))[:2])
    exclude = frozenset(v for v in G if v not in include and rng.random() < 0.2)
    solve = pg.max_weight_clique if cliques else pg.max_weight_independent_set
    result = solve(G, weights, include=iter(include), exclude=exclude, complement=flip, **options)
    allowed = [nodes for nodes in sets if include <= nodes and not nodes & exclude]
    assert result.nodes in allowed and (result.include, result.exclude) == (include, exclude)
    assert all(weights[v] > 0 for v in result.nodes - include)
    assert result.weight == type(result.weight)(weigh(result.nodes, weights))
    return result, max(weigh(nodes, weights) for nodes in allowed)


@pytest.mark.parametrize("certify", [False, True])
@pytest.mark.parametrize("kind", WEIGHTS)
def test_perfect_graphs(kind, certify):
    for G, weights, rng in problems(kind, SEEDS):
        result, best = conditioned(G, weights, rng, eps=0, certify=certify)
        assert result.optimal and weigh(result.nodes, weights) == best
        assert not certify or pg.verify(G, result, weights)


@pytest.mark.parametrize("kind", ["signed", "floats"])
def test_eps_is_a_share_of_the_whole_weight(kind):
    for G, weights, rng in problems(kind, SEEDS):
        result, best = conditioned(G, weights, rng, eps=0.3, presolve=False, certify=True)
        assert float(best) <= result.upper_bound <= result.weight + 0.3 * abs(result.weight)
        assert pg.verify(G, result, weights)


@pytest.mark.parametrize("kind", WEIGHTS)
def test_exact_search(kind):
    for G, weights, rng in problems(kind, SEEDS, perfect=False):
        result, best = conditioned(G, weights, rng, exact=True)
        assert result.optimal and weigh(result.nodes, weights) == best


def test_a_certificate_holds_only_under_its_conditions():
    G, weights = nx.path_graph(3), [2, 1, 2]
    for name, nodes in (("include", [1]), ("exclude", [0, 2])):
        result = pg.max_weight_independent_set(G, weights, certify=True, **{name: nodes})
        assert result.weight == 1 and pg.verify(G, result, weights)
        with pytest.raises(pg.CertificateError):
            pg.verify(G, replace(result, **{name: frozenset()}), weights)


@pytest.mark.parametrize("time_limit", [None, 0])
def test_bounds_and_events_count_what_is_included(time_limit):
    G, weights, events = nx.path_graph(7), [Fraction(-7, 2), 9, 1, 3, 1, 3, 1], []
    result = pg.max_weight_independent_set(
        G, weights, include=[0], presolve=False, callback=events.append, time_limit=time_limit
    )
    assert 0 in result.nodes and result.weight <= 2.5 <= result.upper_bound
    bounds = [event for event in events if event.kind == "bounds" and event.depth == 0]
    assert bounds or time_limit == 0
    assert all(0 in event.nodes and event.lower <= 2.5 <= event.upper for event in bounds)


@pytest.mark.parametrize(
    ("solve", "conditions", "message"),
    [
        (pg.max_weight_independent_set, {"include": ["a", "b"]}, "'a' and 'b' are adjacent"),
        (pg.max_weight_clique, {"include": ["a", "b", "c"]}, "'a' and 'c' are not adjacent"),
        (pg.max_weight_clique, {"include": ["a", "b"], "complement": True}, "'a' and 'b' are adjacent"),
        (pg.max_weight_clique, {"include": ["a"], "exclude": ["a"]}, "'a' is in both"),
        (pg.max_weight_clique, {"exclude": ["z"]}, "exclude names 'z'"),
        (pg.max_weight_clique, {"include": [["a"]]}, "not a node"),
        (pg.max_weight_clique, {"include": "a"}, "a collection of nodes"),
    ],
)
def test_bad_conditions_are_named(solve, conditions, message):
    with pytest.raises(pg.InputError, match=message):
        solve(nx.path_graph("abc"), **conditions)


@pytest.mark.parametrize("mask", [[False, False, True], np.arange(3) == 2, {0: False, 1: False, 2: True}])
def test_a_mask_is_not_read_as_nodes(mask):
    with pytest.raises(pg.InputError, match="exclude must list the nodes themselves"):
        pg.max_weight_independent_set(nx.path_graph(3), exclude=mask)
    assert pg.max_weight_independent_set(nx.path_graph([False, True]), exclude=[False]).nodes == {True}

"""Side conditions, signed weights, ranked sets and backbones: true claims pass, and false ones do not."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import perfectgraphs as pg

UNITS = [1, 0.25, Fraction(1, 3), 2**61]


def instance(seed):
    rng = random.Random(seed)
    G = pg.generators.generate(rng.choice(["chordal", "line", "cograph"]), 7, seed=seed)
    return G, {v: rng.randint(-2, 3) * UNITS[seed % 4] for v in G}, rng


def independent_sets(G):
    subsets = (S for size in range(len(G) + 1) for S in itertools.combinations(G, size))
    return [frozenset(S) for S in subsets if not G.subgraph(S).number_of_edges()]


def passes(G, result, w):
    try:
        return pg.verify(G, result, w)
    except pg.CertificateError:
        return False


@pytest.mark.parametrize("seed", range(16))
def test_just_the_optima_pass_under_side_conditions(seed):
    G, w, rng = instance(seed)
    cliques, complement = rng.random() < 0.5, rng.random() < 0.5
    held, avoided = rng.sample(list(G), 2)
    solve = pg.max_weight_clique if cliques else pg.max_weight_independent_set
    result = solve(G, w, include=[held], exclude=[avoided], complement=complement, certify=True)
    sets = {
        S: sum(w[v] for v in S) for S in independent_sets(nx.complement(G) if cliques != complement else G)
    }
    best = max(weight for S, weight in sets.items() if held in S and avoided not in S)
    for S, weight in sets.items():
        claim = replace(result, nodes=S, weight=weight, upper_bound=weight)
        assert passes(G, claim, w) == (held in S and avoided not in S and weight == best)
    if best < max(sets.values()):
        assert not passes(G, replace(result, include=frozenset(), exclude=frozenset()), w)


@pytest.mark.parametrize("seed", range(16))
def test_a_backbone_with_too_few_optima_fails(seed):
    G, w, _ = instance(seed)
    result = pg.backbone(G, w, certify=True)
    assert pg.verify(G, result, w)
    for S in independent_sets(G):
        claim = replace(result, always=S, sometimes=frozenset(), never=frozenset(G) - S, optima=(S,))
        claim = replace(claim, weight=sum(w[v] for v in S))
        assert passes(G, claim, w) == (not result.sometimes and result.always == S)


def test_a_backbone_needs_every_vertex_and_a_certificate():
    G = nx.path_graph(3)
    with pytest.raises(pg.CertificateError, match="leaves out 1"):
        pg.verify(G, replace(pg.backbone(G, certify=True), never=frozenset()))
    with pytest.raises(pg.CertificateError, match="certify=True"):
        pg.verify(G, pg.backbone(G))


@pytest.mark.parametrize("seed", range(4))
def test_a_next_best_set_passes_but_not_as_an_optimum(seed):
    G, w, _ = instance(seed)
    ranked = list(pg.best_independent_sets(G, w, within=float("inf"), certify=True))
    assert all(pg.verify(G, result, w) for result in ranked) and ranked[-1].status == "next_best"
    assert not passes(G, replace(ranked[-1], status="optimal", optimal=True, upper_bound=0), w)


@pytest.mark.parametrize("solve", [pg.weighted_coloring, pg.weighted_clique_cover])
def test_weighted_colourings_refuse_negative_weights(solve):
    G = nx.path_graph(3)
    with pytest.raises(pg.InputError, match="negative"):
        solve(G, [2, -1, 1])
    with pytest.raises(pg.InputError, match="negative"):
        pg.verify(G, solve(G, [2, 0, 1]), [2, -1, 1])

"""Made-up verdicts on list colourings, against brute force."""

import itertools
import random
import tracemalloc
from dataclasses import replace

import networkx as nx
import pytest
from test_checker_queries import passes

import perfectgraphs as pg


@pytest.mark.parametrize("seed", range(40))
def test_only_true_verdicts_pass(seed):
    rng = random.Random(seed)
    G, complement = nx.gnp_random_graph(5, rng.uniform(0.2, 0.8), seed), seed % 2 == 1
    colours = ["a", 1, (2,)] if seed % 3 else [0, 1, 2]
    allowed, forbidden = (
        {v: frozenset(rng.sample([*colours, 7], rng.choice(sizes))) for v in rng.sample(range(5), 3)}
        for sizes in ([1, 2, 3, 3], [0, 1, 1])
    )
    H, palette = nx.complement(G) if complement else G, tuple(colours) if seed % 3 else 3
    lists = {v: set(allowed.get(v, colours)) & set(colours) - forbidden.get(v, set()) for v in G}

    def is_proper(colors):
        suits = all(colors[v] in lists[v] for v in colors)
        return suits and all(colors[u] != colors[v] for u, v in H.subgraph(colors).edges)

    def plans(nodes, among):
        return [dict(zip(nodes, plan, strict=True)) for plan in itertools.product(*among)]

    yes = pg.ListColoringResult(
        True, {}, None, "", "feasible", palette, allowed, forbidden, None, False, complement
    )
    every = plans(G, [[*colours, 7]] * 5)
    for colors in rng.sample(every, 30) + list(filter(is_proper, every))[:5]:
        assert passes(G, replace(yes, colors=colors), None) == is_proper(colors)
        assert not passes(G, replace(yes, colors={v: colors[v] for v in range(4)}), None)
    no = replace(yes, feasible=False, colors=None, status="infeasible")
    for clique in (frozenset(S) for size in range(1, 6) for S in itertools.combinations(G, size)):
        is_clique = nx.density(H.subgraph(clique)) == 1 or len(clique) == 1
        is_short = is_clique and len(set().union(*(lists[v] for v in clique))) < len(clique)
        for conflict in (clique, frozenset(G)):
            if passes(G, replace(no, conflict=conflict, clique=clique), None):
                assert is_clique and not any(map(is_proper, plans(conflict, [lists[v] for v in conflict])))
            else:
                assert not is_short


def test_a_long_palette_is_not_written_out_for_each_vertex():
    G, fixed = nx.path_graph(2000), {0: frozenset([0]), 1: frozenset([0])}
    result = pg.ListColoringResult(
        False, None, frozenset(G), "", "infeasible", 3000, fixed, {}, frozenset([0, 1])
    )
    tracemalloc.start()
    passed, peak = pg.verify(G, result), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert passed and peak < 2e7

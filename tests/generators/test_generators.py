from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from perfectgraphs import InputError, TooLargeError, generators
from perfectgraphs.generators import FAMILIES, building, generate

every_family = pytest.mark.parametrize("family", FAMILIES)


def samples(family, n, seeds=4):
    return [generate(family, n, density=d, seed=seed) for d in (0.15, 0.4, 0.7) for seed in range(seeds)]


def has_odd_hole(G):
    return any(len(cycle) >= 5 and len(cycle) % 2 for cycle in nx.chordless_cycles(G))


def is_comparability(G):
    """Gallai's test: no arc forces its own reverse."""
    forces = nx.empty_graph(G.to_directed().edges)
    for v in G:
        for a, b in combinations(G[v], 2):
            if not G.has_edge(a, b):
                forces.add_edges_from([((v, a), (v, b)), ((a, v), (b, v))])
    return not any((v, u) in arcs for arcs in nx.connected_components(forces) for u, v in arcs)


def is_cograph(G):
    return not any(
        sorted(d for _, d in G.subgraph(four).degree) == [1, 1, 2, 2] for four in combinations(G, 4)
    )


def is_line_of_bipartite(G):
    cliques = [set(clique) for clique in nx.find_cliques(G)]
    meeting = nx.Graph((i, j) for i, j in combinations(range(len(cliques)), 2) if cliques[i] & cliques[j])
    return (
        all(len(a & b) <= 1 for a, b in combinations(cliques, 2))
        and all(sum(v in clique for clique in cliques) <= 2 for v in G)
        and nx.is_bipartite(meeting)
    )


def is_unipolar(G):
    rests = (G.subgraph(set(G) - set(centre)) for centre in nx.find_cliques(G))
    return any(
        all(rest.degree[v] == len(part) - 1 for part in nx.connected_components(rest) for v in part)
        for rest in rests
    )


RECOGNISERS = {
    "bipartite": nx.is_bipartite,
    "chordal": nx.is_chordal,
    "interval": lambda G: nx.is_chordal(G) and is_comparability(nx.complement(G)),
    "comparability": is_comparability,
    "permutation": lambda G: is_comparability(G) and is_comparability(nx.complement(G)),
    "cograph": is_cograph,
    "line": is_line_of_bipartite,
    "generalized_split": lambda G: is_unipolar(G) or is_unipolar(nx.complement(G)),
}


@pytest.mark.parametrize("family", RECOGNISERS)
def test_graphs_belong_to_their_family(family):
    assert not RECOGNISERS[family](nx.cycle_graph(5))
    assert all(map(RECOGNISERS[family], samples(family, 14)))


@pytest.mark.parametrize("n", [13, 20, 32])
def test_mixtures_are_perfect_and_go_beyond_the_other_families(n):
    graphs = samples("mixture", n, seeds=10)
    assert not any(has_odd_hole(G) or has_odd_hole(nx.complement(G)) for G in graphs)
    if n == 32:
        assert any(not any(test(G) for test in RECOGNISERS.values()) for G in graphs)


@every_family
@pytest.mark.parametrize("density", [0, 1e-300, 0.5, 1])
def test_exactly_n_vertices_and_no_loops(family, density):
    for n in [*range(16), 61]:
        G = generate(family, n, density=density, seed=n)
        assert list(G) == list(range(n))
        assert nx.number_of_selfloops(G) == 0


@every_family
def test_the_seed_fixes_the_graph_and_weights_leave_the_edges_alone(family):
    G = getattr(generators, family)(40, seed=5)
    weighted = generate(family, np.int64(40), seed=5, weights=(2, 4))
    assert list(G.edges) == list(weighted.edges) != list(generate(family, 40, seed=2**70).edges)
    assert not nx.get_node_attributes(G, "weight")
    assert {(type(w), w) for _, w in weighted.nodes(data="weight")} == {(int, 2), (int, 3), (int, 4)}


@pytest.mark.parametrize("family", ["chordal", "interval", "comparability", "permutation", "line"])
@pytest.mark.parametrize("density", [0.05, 0.3])
def test_density_is_about_the_share_of_pairs(family, density):
    shares = [nx.density(generate(family, 150, density=density, seed=seed)) for seed in range(4)]
    assert np.mean(shares) == pytest.approx(density, rel=0.25)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("n", value) for value in (-1, 2.5, "9", True)],
        *[("density", value) for value in (-0.1, 1.1, float("nan"), "0.5")],
        *[("seed", value) for value in (-1, 0.5)],
        *[("weights", value) for value in (5, (1,), (3, 2), (-1, 2), (1, 2.5), (0, 10**30), "19")],
    ],
)
def test_bad_arguments_are_named(name, value):
    with pytest.raises(InputError, match=f"{name} must"):
        generate("chordal", **{"n": 5, name: value})


def test_an_unknown_family_lists_the_known_ones():
    with pytest.raises(InputError, match=", ".join(FAMILIES)):
        generate("planar", 5)
    assert len(generate("generalized-split", 5)) == 5


def test_huge_graphs_are_refused(monkeypatch):
    with pytest.raises(TooLargeError, match="vertices"):
        generate("line", 10**11)
    monkeypatch.setattr(building, "MAX_EDGES", 44)
    with pytest.raises(TooLargeError, match="45 edges"):
        generate("cograph", 10, density=1)

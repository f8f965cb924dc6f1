"""graph_classes and the filter, against definitions and published counts."""

import pickle
import random
from collections import Counter

import networkx as nx
import pytest
from class_definitions import NAMES, by_definition, check_witnesses

import perfectgraphs as pg
from perfectgraphs.api.filtering import matching_lines
from perfectgraphs.core.run import Run
from perfectgraphs.files.plumbing.options import Context
from perfectgraphs.structure import weakly_chordal

# Graphs of order 1 to 8, up to isomorphism.
PUBLISHED = {
    "bipartite": [1, 2, 3, 7, 13, 35, 88, 303],  # OEIS A033995
    "chordal": [1, 2, 4, 10, 27, 94, 393, 2119],  # A048193
    "split": [1, 2, 4, 9, 21, 56, 164, 557],  # A048194
    "cograph": [1, 2, 4, 10, 24, 66, 180, 522],  # A000084
    "threshold": [1, 2, 4, 8, 16, 32, 64, 128],
    "interval": [1, 2, 4, 10, 27, 92, 369, 1807],  # A005975
    "comparability": [1, 2, 4, 11, 33, 144, 824, 6793],  # A123416
    "permutation": [1, 2, 4, 11, 33, 142, 776, 5699],  # A123448
    "weakly_chordal": [1, 2, 4, 11, 33, 146, 886, 8483],  # A123472
}


def filtered(lines, name):
    return b"".join(matching_lines([b"".join(lines)], Context("test"), Run(), name)).splitlines(keepends=True)


def assert_filter_agrees(graphs, answers, names=NAMES):
    lines = [nx.to_graph6_bytes(G, header=False) for G in graphs]
    for name in names:
        wanted = [line for line, found in zip(lines, answers, strict=True) if name in found]
        assert filtered(lines, name) == wanted, name


def assert_published(graphs, answers, orders):
    counts = Counter((name, len(G)) for G, found in zip(graphs, answers, strict=True) for name in found)
    for name in NAMES:
        if sequence := PUBLISHED.get(name.removeprefix("co_")):
            assert [counts[name, n] for n in orders] == [sequence[n - 1] for n in orders], name


def shuffled(G, rng):
    H = nx.Graph()
    H.add_nodes_from(rng.sample(list(G), len(G)))
    H.add_edges_from(G.edges)
    return H


def checked(G):
    found = pg.graph_classes(G)
    check_witnesses(G, found)
    return found


def test_every_graph_up_to_order_7():
    rng = random.Random(0)
    graphs = [shuffled(G, rng) for G in nx.graph_atlas_g()]
    answers = [by_definition(G) for G in graphs]
    for G, names in zip(graphs, answers, strict=True):
        assert set(checked(G)) == names - {"perfect"}, G.edges
    assert_published(graphs, answers, range(1, 8))
    assert_filter_agrees(graphs, answers, [*NAMES, "perfect"])


def test_every_perfect_graph_of_order_8(corpus):
    graphs = nx.read_graph6(corpus / "perfect/mckay/perfect8.g6")
    answers = [set(pg.graph_classes(G)) for G in graphs]
    assert_published(graphs, answers, [8])
    assert_filter_agrees(graphs, answers)


def test_larger_graphs_in_and_near_the_classes():
    """The filter's tests on masks share no code with graph_classes."""
    rng, graphs = random.Random(1), []
    for family in pg.generators.FAMILIES:
        for n in (12, 18, 30, 62):
            G = shuffled(pg.generators.generate(family, n, density=rng.uniform(0.1, 0.9), seed=n), rng)
            graphs += [
                G,
                nx.symmetric_difference(G, nx.compose(nx.empty_graph(G), nx.path_graph(list(G)[:2]))),
            ]
    assert_filter_agrees(graphs, [checked(G) for G in graphs])
    assert_filter_agrees(graphs, [["perfect"] * pg.is_perfect(G) for G in graphs], ["perfect"])


def test_weakly_chordal_on_lists(monkeypatch):
    monkeypatch.setattr(weakly_chordal, "_SPARSE", 0)
    graphs = nx.graph_atlas_g() + [nx.gnp_random_graph(10, 0.3, seed) for seed in range(200)]
    assert_filter_agrees(graphs, [pg.graph_classes(G) for G in graphs], ["weakly_chordal"])


@pytest.mark.parametrize("others", [[], [(1, "a")], [(1, "a"), (1, "b"), (2, "a")], [("a", "b")], [(1, 2)]])
def test_a_nearly_complete_line_graph(others):
    root = nx.star_graph(130)
    root.add_edges_from(others)
    G = nx.complement(nx.line_graph(root))
    found = pg.graph_classes(G)
    assert ("co_line_of_bipartite" in found) == nx.is_bipartite(root)
    check_witnesses(G, {name: found[name] for name in found if "line" in name})


def test_complement_labels_and_prepared_graphs():
    for G in nx.graph_atlas_g()[:209:3]:
        G = nx.relabel_nodes(G, lambda v: (v, "x") if v % 2 else f"v{v}")
        found = pg.graph_classes(pg.prepare(G), complement=True)
        assert set(found) == by_definition(nx.complement(G)) - {"perfect"}
        check_witnesses(nx.complement(G), found)


def test_a_deep_cotree_is_flat():
    G = nx.Graph([(0, 1), (2, 3)])  # so that it is no threshold graph
    for v in range(4, 1204):
        G.add_node(v)
        G.add_edges_from((u, v) for u in range(v * (v % 2 == 0)))
    cotree = pg.graph_classes(G)["cograph"]
    assert len(cotree) == 1203 and pickle.loads(pickle.dumps(cotree)) == cotree


def test_large_sparse_graphs_need_no_matrix():
    def names(G):
        return set(pg.graph_classes(G, max_memory=1e7))

    n = 20_000
    assert names(nx.cycle_graph(n)) == {
        "bipartite",
        "comparability",
        "line_of_bipartite",
        "generalized_split",
    }
    assert names(nx.star_graph(n)) == set(NAMES) - {"co_bipartite", "line_of_bipartite"}
    assert {"interval", "permutation"} <= names(nx.path_graph(n))


def test_limits():
    with pytest.raises(pg.TimeLimitError, match="every class"):
        pg.graph_classes(nx.path_graph(9), time_limit=0)
    with pytest.raises(pg.TooLargeError, match="max_memory"):
        pg.graph_classes(nx.path_graph(900), max_memory=1000)

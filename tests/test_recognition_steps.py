"""Each step on its own, since in the whole an earlier step can mask a later one's fault."""

from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from perfectgraphs.recognition.budget import Budget
from test_recognition import indexed
from test_recognition_mixtures import assert_obstruction, has_odd_hole, mixture

from perfectgraphs.core.run import Run
from perfectgraphs.recognition.cutsets import atoms, blocks
from perfectgraphs.recognition.dense_classes import is_comparability, is_unipolar
from perfectgraphs.recognition.joins import halves
from perfectgraphs.recognition.layers import bipartite_or_hole
from perfectgraphs.recognition.pieces import Side
from perfectgraphs.recognition.search import HoleSearch
from perfectgraphs.recognition.sparse_classes import is_chordal, is_line_of_bipartite
from perfectgraphs.results import Obstruction

SMALL = [G for G in nx.graph_atlas_g() if len(G) >= 5]
CONNECTED = [G for G in SMALL if nx.is_connected(G)]
SPARSE = [nx.gnm_random_graph(10 + seed % 15, 12 + seed % 15 + seed % 23, seed) for seed in range(400)]


def side_of(G):
    return Side(indexed(G), False, "odd_hole", Budget(Run()))


def subsets(G):
    return (set(chosen) for size in range(len(G) + 1) for chosen in combinations(G, size))


def is_clique(G, vertices):
    return all(G.has_edge(u, v) for u, v in combinations(vertices, 2))


def has_clique_cutset(G):
    rests = (set(G) - set(clique) for clique in nx.enumerate_all_cliques(G))
    return any(rest and not nx.is_connected(G.subgraph(rest)) for rest in rests)


def test_breadth_first_search():
    for G in SMALL + SPARSE:
        bipartite, hole = bipartite_or_hole(indexed(G))
        assert bipartite == nx.is_bipartite(G)
        if len(hole) or not (bipartite or any(nx.triangles(G).values())):
            assert_obstruction(G, Obstruction("odd_hole", tuple(hole.tolist())))


def test_chordal():
    for G in SMALL + SPARSE:
        assert is_chordal(*indexed(G)) == nx.is_chordal(G)


def test_line_graphs_are_those_with_no_claw_diamond_or_odd_hole():
    for G in SMALL:
        fours = {tuple(sorted(len(G[v].keys() & four) for v in four)) for four in combinations(G, 4)}
        expected = not fours & {(1, 1, 1, 3), (2, 2, 3, 3)} and not has_odd_hole(G)
        assert is_line_of_bipartite(*indexed(G)) == expected


def test_comparability_counts():
    counts = [sum(is_comparability(side_of(G)) for G in SMALL if len(G) == n) for n in (5, 6, 7)]
    assert counts == [33, 144, 824]  # OEIS A123416


def test_unipolar_is_never_claimed_wrongly():
    claimed = [G for G in SMALL if is_unipolar(side_of(G))]
    assert len(claimed) > 500
    for G in claimed:
        assert any(
            all(is_clique(G, outer) for outer in nx.connected_components(G.subgraph(set(G) - centre)))
            for centre in subsets(G)
            if is_clique(G, centre)
        )


def test_blocks():
    for G in filter(nx.is_connected, SMALL + SPARSE):
        found = blocks(indexed(G))
        assert (found is None) == nx.is_biconnected(G)
        if found is not None:
            expected = [sorted(block) for block in nx.biconnected_components(G) if len(block) >= 5]
            assert sorted(block.tolist() for block in found) == sorted(expected)


def test_atoms_keep_every_hole_and_have_no_clique_cutset():
    for G in CONNECTED[::3] + [G for G in SPARSE[:150] if nx.is_connected(G)]:
        parts = [set(part.tolist()) for part in atoms(side_of(G)) or [np.arange(len(G))]]
        assert not any(has_clique_cutset(G.subgraph(part)) for part in parts)
        assert all(any(set(cycle) <= part for part in parts) for cycle in nx.chordless_cycles(G))


def test_joins():
    def is_join(G, half):
        crossing = {(u, v) for u in half for v in G[u] if v not in half}
        return crossing == set(product({u for u, _ in crossing}, {v for _, v in crossing}))

    for G in CONNECTED:
        exists = any(2 <= len(half) <= len(G) - 2 and is_join(G, half) for half in subsets(G))
        found = halves(side_of(G))
        assert (found is not None) == exists
        if found is not None:
            near, far = (set(half.tolist()) for half in found)
            assert near | far == set(G) and G.has_edge(*near & far)
            assert any(is_join(G, near - {marker}) for marker in near & far)


@pytest.mark.parametrize("allowance", [1, 10**6])
def test_search_alone_is_exact_however_often_it_pauses(allowance):
    perfect = [nx.from_numpy_array(mixture(18, np.random.default_rng(seed), leaf=12)) for seed in range(30)]
    for G in SMALL[::5] + SPARSE + perfect:
        search, hole = HoleSearch(side_of(G)), None
        while hole is None and search.rounds < 6:
            hole = search.advance(allowance)
        assert (hole is not None) == has_odd_hole(G)
        if hole is None:
            assert not any(G.degree(v) for v in search.live().tolist())
        else:
            assert_obstruction(G, Obstruction("odd_hole", tuple(hole.tolist())))

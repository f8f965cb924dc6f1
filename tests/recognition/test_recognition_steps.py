"""Each step on its own, since in the whole an earlier step can mask a later one's fault."""

import networkx as nx
import numpy as np
import pytest
from test_recognition import indexed
from test_recognition_mixtures import assert_obstruction, has_odd_hole, mixture

from perfectgraphs.core.run import Run
from perfectgraphs.core.view import View
from perfectgraphs.recognition.layers import bipartite_or_hole
from perfectgraphs.recognition.search import HoleSearch
from perfectgraphs.results import Obstruction

SMALL = [G for G in nx.graph_atlas_g() if len(G) >= 5]
SPARSE = [nx.gnm_random_graph(10 + seed % 15, 12 + seed % 15 + seed % 23, seed) for seed in range(400)]


def test_breadth_first_search():
    for G in SMALL + SPARSE:
        bipartite, hole = bipartite_or_hole(indexed(G))
        assert bipartite == nx.is_bipartite(G)
        if len(hole) or not (bipartite or any(nx.triangles(G).values())):
            assert_obstruction(G, Obstruction("odd_hole", tuple(hole.tolist())))


@pytest.mark.parametrize("allowance", [1, 10**6])
def test_search_alone_is_exact_however_often_it_pauses(allowance):
    perfect = [nx.from_numpy_array(mixture(18, np.random.default_rng(seed), leaf=12)) for seed in range(30)]
    for G in SMALL[::5] + SPARSE + perfect:
        search, hole = HoleSearch(View.of(indexed(G), Run()), Run()), None
        while hole is None and search.rounds < 6:
            hole = search.advance(allowance)
        assert (hole is not None) == has_odd_hole(G)
        if hole is None:
            assert not any(G.degree(v) for v in search.live().tolist())
        else:
            assert_obstruction(G, Obstruction("odd_hole", tuple(hole.tolist())))

"""Naming heavy cliques by tabu search, against NetworkX's list of the maximal cliques."""

import networkx as nx
import numpy as np
import pytest

from perfectgraphs.cliques.family import Cliques
from perfectgraphs.cliques.tabu import tabu_cliques
from perfectgraphs.core.bits import bit_rows
from perfectgraphs.core.graph import Graph
from perfectgraphs.inputs import index_graph


def named(G, scores, above):
    rows, begins = bit_rows(*Graph(*index_graph(G)[1:])), Cliques.singletons(np.arange(len(G)))
    found, _, _ = tabu_cliques(rows, scores, above, begins, 100, 10**8, np.random.default_rng(0))
    return [frozenset(found.clique(k).tolist()) for k in range(found.size)]


@pytest.mark.parametrize("seed", range(4))
def test_it_names_maximal_cliques_just_when_they_are_overfilled(seed):
    G = nx.gnp_random_graph(70, 0.5, seed)  # more vertices than one word has bits
    scores = np.random.default_rng(seed).uniform(-0.3, 1, len(G))
    loads = {frozenset(clique): scores[clique].clip(min=0).sum() for clique in nx.find_cliques(G)}
    most = max(loads.values())
    for share in (0.7, 0.999):
        found = named(G, scores, share * most)
        assert found and all(loads[clique] > share * most for clique in found)
    assert named(G, scores, 1.001 * most) == []


def test_with_no_positive_score_it_names_nothing():
    assert named(nx.complete_graph(5), np.zeros(5), 0.0) == []

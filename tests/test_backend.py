"""The NetworkX backend, against NetworkX itself."""

import random
import subprocess
import sys

import networkx as nx
import pytest

needs_recognition = pytest.mark.skipif(not hasattr(nx, "is_perfect_graph"), reason="needs NetworkX 3.6")


@pytest.mark.parametrize("weight", [None, "price", 7])
def test_cliques_agree_on_perfect_and_imperfect_graphs(weight):
    rng = random.Random(0)
    graphs = [nx.gnp_random_graph(seed // 2, rng.random(), seed) for seed in range(30)]
    for G in [*graphs, nx.paley_graph(17).to_undirected(), nx.MultiGraph([(0, 1), (0, 1), (1, 2)])]:
        nx.set_node_attributes(G, {v: rng.randint(-2, 5) for v in G}, weight or "unused")
        nodes, total = nx.max_weight_clique(G, weight, backend="perfectgraphs")
        assert (type(nodes), type(total)) == (list, int)
        assert total == nx.max_weight_clique(G, weight)[1] == sum(G.nodes[v].get(weight, 1) for v in nodes)
        assert all(G.has_edge(u, v) for u in nodes for v in nodes if u != v)


@pytest.mark.parametrize(
    ("G", "weights", "error"),
    [
        (nx.path_graph(2), {}, KeyError),
        (nx.path_graph(2), {0: 1}, KeyError),
        (nx.path_graph(2), {0: 1, 1: 2.0}, ValueError),
        (nx.DiGraph([(0, 1)]), {0: 1, 1: 1}, nx.NetworkXNotImplemented),
    ],
)
def test_errors_are_those_of_networkx(G, weights, error):
    nx.set_node_attributes(G, weights, "weight")
    for backend in (None, "perfectgraphs"):
        with pytest.raises(error):
            nx.max_weight_clique(G, backend=backend)


@pytest.mark.filterwarnings("error")
def test_a_second_call_sees_a_changed_weight_and_does_not_warn():
    G = nx.path_graph(2)
    for weight in (1, 2, 3):
        G.nodes[0]["weight"] = G.nodes[1]["weight"] = weight
        assert nx.max_weight_clique(G, backend="perfectgraphs") == ([0, 1], 2 * weight)


@needs_recognition
def test_recognition_agrees():
    for G in nx.graph_atlas_g()[::5]:
        assert nx.is_perfect_graph(G, backend="perfectgraphs") is nx.is_perfect_graph(G)
    for G in (nx.DiGraph(), nx.MultiGraph()):
        with pytest.raises(nx.NetworkXNotImplemented):
            nx.is_perfect_graph(G, backend="perfectgraphs")


def test_importing_networkx_loads_only_the_description():
    code = "import sys, networkx; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-W", "error", "-c", code], text=True).split()
    ours = {name for name in modules if name.startswith(("perfectgraphs", "numba"))}
    assert ours == {"perfectgraphs", "perfectgraphs.backend"}

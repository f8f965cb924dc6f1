"""Negative weights in files, and prepared graphs on their way to one."""

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs.files import read_weights_file


@pytest.mark.parametrize(
    ("content", "nodes", "options", "weights"),
    [
        ("5\n-1\n", "ab", {}, [5, -1]),
        ("-2,5\n3\n", "ab", {}, [-2.5, 3]),
        ("-2,5\n3,5\n", "ab", {"decimal": ","}, [-2.5, 3.5]),
        ("vertex;weight\nb;−2,5\na;-1/3\n", "ab", {}, [pytest.approx(-1 / 3), -2.5]),
        ("1,-5\n2,7\n", [1, 2], {}, [-5, 7]),
        ("-1,5\n2,7\n", [2, -1], {"decimal": ","}, [7, 5]),
        (f"1\n-{10**400}\n", "ab", {}, [1, -(10**400)]),
        ("".join(f"{v},{v - 250}\n" for v in range(500)), range(500), {}, list(range(-250, 250))),
    ],
    ids=range(8),
)
def test_weight_files(tmp_path, content, nodes, options, weights):
    (path := tmp_path / "weights").write_text(content, "utf-8")
    assert list(read_weights_file(path, nodes, **options).values()) == weights


def weighted_path():
    G = nx.path_graph(range(1, 3001))
    nx.set_node_attributes(G, {v: v % 7 - 3 for v in G}, "weight")
    return G


@pytest.mark.parametrize("format", ["dimacs", "graphml", "gml"])
def test_a_prepared_graph_comes_back(tmp_path, format):
    pg.write_graph(pg.prepare(G := weighted_path()), path := tmp_path / "graph", format)
    assert nx.utils.graphs_equal(pg.read_graph(path), G)


def test_metis_is_refused(tmp_path):
    with pytest.raises(pg.FormatError, match="vertex '1' has a negative weight"):
        pg.write_graph(weighted_path(), tmp_path / "graph", "metis")


def test_a_prepared_graph_names_the_attributes_that_are_lost(tmp_path):
    (G := nx.Graph()).add_node(1, room="a")
    with pytest.warns(pg.PerfectGraphsWarning, match="'room'"):
        pg.write_graph(pg.prepare(G), tmp_path / "graph.col")

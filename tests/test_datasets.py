import csv
import runpy
from pathlib import Path

import networkx as nx
import pytest

import perfectgraphs as pg

FOLDER = Path(__file__).parents[1] / "datasets"
INDEX = list(csv.DictReader((FOLDER / "index.tsv").read_text("utf-8").splitlines(), delimiter="\t"))

every_file = pytest.mark.parametrize("row", INDEX, ids=[row["file"] for row in INDEX])


def test_one_command_rebuilds_every_file_byte_for_byte(tmp_path):
    runpy.run_path(str(FOLDER / "build.py"))["build"](tmp_path)
    kept = [path for path in FOLDER.glob("[a-z]*.*") if path.suffix not in (".py", ".md")]
    assert {p.name: p.read_bytes() for p in tmp_path.iterdir()} == {p.name: p.read_bytes() for p in kept}


@every_file
def test_the_solvers_find_the_values_in_the_index(row):
    G = pg.read_graph(FOLDER / row["file"])
    found = {
        "vertices": len(G),
        "edges": G.number_of_edges(),
        "independence_number": pg.max_weight_independent_set(G, None, strict=False).weight,
        "clique_number": pg.max_weight_clique(G, None, strict=False).weight,
        "max_independent_weight": pg.max_weight_independent_set(G, strict=False).weight,
        "max_clique_weight": pg.max_weight_clique(G, strict=False).weight,
        "chromatic_number": pg.min_coloring(G, strict=False).num_colors,
        "clique_cover_number": len(pg.min_clique_cover(G, strict=False).cliques),
    }
    assert found == {column: int(row[column]) for column in found}
    assert pg.is_perfect(G) == (row["perfect"] == "yes")
    if row["theta"] != "-":
        assert pg.lovasz_theta(G).value == pytest.approx(float(row["theta"]), rel=1e-5)


@pytest.mark.parametrize("name", pg.example_names())
def test_each_example_equals_its_file(name):
    G, stored = pg.load_example(name), pg.read_graph(*FOLDER.glob(f"{name}.*"))
    assert dict(G.nodes(data="weight")) == dict(stored.nodes(data="weight"))
    assert nx.utils.edges_equal(G.edges, stored.edges)


def test_the_examples_show_what_they_claim():
    crown, trap = pg.load_example("crown"), pg.load_example("DSATUR-trap")
    assert nx.is_bipartite(crown)
    assert len(set(nx.greedy_color(crown, lambda G, _: sorted(G)).values())) == 4
    assert len(set(nx.greedy_color(trap, "DSATUR").values())) == 4
    assert max(map(len, nx.find_cliques(trap))) == 3
    assert sorted(nx.max_weight_clique(pg.load_example("weighted_house"))[0]) == [1, 2]
    assert nx.is_isomorphic(pg.load_example("prism"), nx.complement(pg.load_example("c6")))


def test_examples_are_fresh_copies_and_a_wrong_name_lists_them():
    pg.load_example("house").clear()
    assert nx.is_isomorphic(pg.load_example("house"), nx.house_graph())
    with pytest.raises(pg.InputError, match="house, bull"):
        pg.load_example("castle")

"""Answers as tables for a spreadsheet."""

import csv
from collections import Counter

import networkx as nx
import pytest

import perfectgraphs as pg

FORMULAS = ["=1+1", "+1", "-2", "@SUM(A1)", " =A1", "\t=A1", "'=A1"]
NAMES = ["007", "1-2", "1e5", "a;=b", 'say "x", y', "two\nlines", "Zoë", "TRUE", "#N/A", -3, 2**60, (1, 2)]


def rows_of(path, delimiter=","):
    with open(path, encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream, delimiter=delimiter))


@pytest.mark.parametrize(("name", "delimiter"), [("t.csv", ","), ("T.TSV", "\t")])
def test_text_keeps_names_and_shields_formulas(tmp_path, name, delimiter):
    result = pg.min_coloring(nx.path_graph(FORMULAS + NAMES))
    pg.save_table(result, tmp_path / name)
    heading, *rows = rows_of(tmp_path / name, delimiter)
    expected = {"'" * (v in FORMULAS) + str(v): str(c) for v, c in result.colors.items()}
    assert heading == ["vertex", "color"] and dict(rows) == expected


def test_a_workbook_holds_names_as_text(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    result = pg.min_coloring(nx.path_graph([*FORMULAS, *NAMES, "bell\a"]))
    pg.save_table(result, tmp_path / "t.xlsx")
    _, *rows = openpyxl.load_workbook(tmp_path / "t.xlsx").active.rows
    spelled = {-3: -3, "bell\a": "bell_x0007_"}
    assert {a.value: b.value for a, b in rows} == {
        spelled.get(v, str(v)): c for v, c in result.colors.items()
    }
    assert all(a.data_type == "s" for a, _ in rows if a.value != -3)


@pytest.mark.parametrize("solve", [pg.weighted_coloring, pg.weighted_clique_cover])
def test_weighted_rows_add_up_to_the_weights(tmp_path, solve):
    G, held = pg.load_example("talks"), Counter()
    pg.save_table(solve(G), tmp_path / "t.csv")
    for vertex, _, times in rows_of(tmp_path / "t.csv")[1:]:
        held[vertex] += int(times)
    assert held == dict(G.nodes(data="weight"))


def test_what_makes_no_table_is_refused(tmp_path):
    G = nx.path_graph(3)
    with pytest.raises(pg.InputError, match="ThetaResult"):
        pg.save_table(pg.lovasz_theta(G), tmp_path / "t.csv")
    with pytest.raises(pg.InputError, match="must end in"):
        pg.save_table(pg.min_clique_cover(G), tmp_path / "t.ods")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("weights", [[0.25, 1.5], [2, 3]])
def test_times_of_a_fractional_colouring_are_numbers(tmp_path, weights):
    openpyxl = pytest.importorskip("openpyxl")
    result = pg.fractional_coloring(nx.path_graph([0.5, "b"]), weights)
    pg.save_table(result, tmp_path / "t.xlsx")
    _, *rows = openpyxl.load_workbook(tmp_path / "t.xlsx").active.values
    assert {name: time for name, _, time in rows} == {"0.5": weights[0], "b": weights[1]}
    pg.save_table(result, tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_text("utf-8-sig").count('"') == 2  # those round the name 0.5

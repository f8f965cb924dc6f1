"""Format 3 holds the answers to queries, and nothing that an older format can."""

import csv
import json
from fractions import Fraction

import networkx as nx
import pytest

import perfectgraphs as pg

G = nx.path_graph([1, "1", (0, "x"), "=1+1", "é"])
WEIGHTS = dict(zip(G, [Fraction(1, 3), -2, 2, 2, 0], strict=True))
SLOTS = ["=A1", 7, ("Mon", 9)]
QUERIES = {
    "include": lambda: pg.max_weight_independent_set(G, WEIGHTS, include=["1"], certify=True),
    "exclude": lambda: pg.max_weight_clique(G, WEIGHTS, exclude=["=1+1"], certify=True),
    "next best": lambda: list(pg.best_cliques(G, WEIGHTS, within=2, certify=True))[1],
    "backbone": lambda: pg.backbone(G, WEIGHTS, certify=True),
    "colorable": lambda: pg.max_weight_colorable(G, 2, WEIGHTS),
    "list": lambda: pg.list_coloring(G, SLOTS, fixed={1: "=A1"}, forbidden={"1": [7]}),
    "list of fewest": lambda: pg.list_coloring(G, fixed={1: 1}),
    "list in conflict": lambda: pg.list_coloring(G, SLOTS, fixed={"é": 7, "=1+1": 7}),
}


@pytest.mark.parametrize("name", QUERIES)
def test_round_trip(name, tmp_path):
    pg.save_result(result := QUERIES[name](), path := tmp_path / "r.json")
    loaded, data = pg.load_result(path), json.loads(path.read_text())
    assert data["format"] == 3 and loaded == result and pg.verify(G, loaded, WEIGHTS)
    with pytest.raises(pg.FormatError, match="has format 3, not 1"):
        pg.result_from_dict(data | {"format": 1})


@pytest.mark.parametrize("name", QUERIES)
def test_a_damaged_field_gives_only_our_own_errors(name):
    data = pg.result_to_dict(QUERIES[name]())
    for field in data:
        with pytest.raises(pg.FormatError):
            pg.result_from_dict(data | {field: float("nan")})
        for value in (None, [], [[]], {}, "x", -1, True, ["absent"], {"1": [0]}):
            try:
                assert pg.verify(G, pg.result_from_dict(data | {field: value}), WEIGHTS)
            except (pg.FormatError, pg.CertificateError):
                continue


def test_an_optimum_without_conditions_stays_in_format_1():
    for result in pg.max_weight_clique(G, WEIGHTS, include=[]), next(pg.best_cliques(G, WEIGHTS)):
        data = pg.result_to_dict(result)
        assert data["format"] == 1 and not {"include", "exclude"} & data.keys()


@pytest.mark.parametrize(
    ("name", "heading", "row"),
    [
        ("backbone", ["vertex", "backbone"], ["'=1+1", "sometimes"]),
        ("list", ["vertex", "color"], ["1", "'=A1"]),
        ("list in conflict", ["conflict"], ["'=1+1"]),
    ],
)
def test_tables_keep_names_as_text(name, heading, row, tmp_path):
    pg.save_table(QUERIES[name](), path := tmp_path / "t.csv")
    first, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    assert first == heading and row in rows


def test_a_workbook_keeps_a_listed_slot_as_text(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    pg.save_table(QUERIES["list"](), path := tmp_path / "t.xlsx")
    cells = [cell for row in openpyxl.load_workbook(path).active for cell in row]
    assert {cell.data_type for cell in cells if cell.value in ("=A1", "=1+1")} == {"s"}

"""Files that version 0.1.0 wrote must open for ever: add to these, and never change them."""

import json
from pathlib import Path

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs.cli import main

FOLDER = Path(__file__).with_name("format2")


@pytest.mark.parametrize(
    ("name", "field", "value"), [("theta", "value", 20.591607878608784), ("independent_set", "weight", 20)]
)
def test_factored_results_open_whole_and_verify(name, field, value):
    path = FOLDER / f"{name}.json"
    result, stored = pg.load_result(path), json.loads(path.read_text())
    assert stored["format"] == 2 and getattr(result, field) == value
    assert pg.result_to_dict(result).items() >= stored.items()
    assert pg.verify(nx.cycle_graph(range(1, 42)), result)


def test_a_journal_opens_whole_verifies_and_is_resumed(tmp_path):
    lines = (FOLDER / "journal.jsonl").read_bytes().splitlines(keepends=True)
    graphs = (FOLDER / "graphs.g6").read_bytes().splitlines()
    for index, weight in (0, 2), (1, 1), (3, 3):
        result = pg.result_from_dict(stored := json.loads(lines[index]))
        assert pg.verify(nx.from_graph6_bytes(graphs[index]), result) and result.weight == weight
        written = pg.result_to_dict(result)
        assert {name for name in stored if written.get(name) != stored[name]} == {
            "index",
            "checksum",
            "line",
            "proved",
        }
    (journal := tmp_path / "journal.jsonl").write_bytes(b"".join(lines[:3]) + lines[3][:60])
    assert main(["batch", "mis", str(FOLDER / "graphs.g6"), "--certify", "-o", str(journal)]) == 3
    resumed = journal.read_bytes().splitlines(keepends=True)
    assert resumed[:3] == lines[:3] and json.loads(resumed[3])["weight"] == 3

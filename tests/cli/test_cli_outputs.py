"""What the command keeps safe: the files that it is pointed at, an interrupted answer, and its word."""

import json
import sys
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs.api import problems
from perfectgraphs.cli import main

BEST = pg.SetResult(frozenset([1]), 1, 3, "time_limit", False, 0, None, "independent_set")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("path.col").write_text("p edge 3 2\ne 1 2\ne 2 3\n")


@pytest.fixture
def no_solving(monkeypatch):
    monkeypatch.setattr(problems, "solve", lambda *_, **__: pytest.fail("it solved"))


@pytest.mark.parametrize(
    "line",
    [
        "mis path.col -o old.json",
        "mis path.col --table old.csv",
        "mis path.col --plot old.svg",
        "explain mis path.col --tikz old.tex",
        "batch mis path.col -o old.jsonl",
        "convert path.col old.gml",
        "generate cograph 4 -o old.col",
    ],
)
def test_a_read_only_file_is_refused_before_solving(no_solving, capsys, line):
    old = Path(line.split()[-1])
    old.touch(0o444)
    assert main(line.split()) == 2 and old.read_text() == ""
    assert capsys.readouterr() == ("", f"perfectgraphs: error: {old}: cannot write: the file is read-only\n")


def test_the_library_leaves_a_read_only_file_alone():
    Path("old.json").touch(0o444)
    with pytest.raises(pg.FormatError, match="read-only"):
        pg.save_result(BEST, "old.json")
    assert Path("old.json").read_text() == ""


def test_a_picture_that_cannot_be_drawn_is_refused_before_solving(no_solving, monkeypatch, capsys):
    pytest.importorskip("matplotlib")
    assert main(["mis", "path.col", "--plot", "p.pdf"]) == 2 and ".png or .svg" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert main(["mis", "path.col", "--plot", "p.png"]) == 2 and "needs matplotlib" in capsys.readouterr().err


def interrupt_with(monkeypatch, best, meanwhile=lambda: None):
    def solve(*_, **__):
        meanwhile()
        interrupt = KeyboardInterrupt()
        interrupt.best = best
        raise interrupt

    monkeypatch.setattr(problems, "solve", solve)


def test_ctrl_c_gives_the_best_answer_everywhere(monkeypatch, capsys):
    interrupt_with(monkeypatch, BEST)
    assert main(["mis", "path.col", "-o", "r.json", "--table", "t.csv"]) == 130
    out, err = capsys.readouterr()
    assert out == "independent set with weight 1 (1 vertex): upper bound 3\nvertices: 1\n" and "Ctrl-C" in err
    assert pg.load_result("r.json") == BEST and Path("t.csv").read_text("utf-8-sig") == "vertex\n1\n"
    assert main(["mis", "path.col", "--json"]) == 130
    assert json.loads(capsys.readouterr().out) == pg.result_to_dict(BEST)


def test_ctrl_c_with_no_answer_writes_nothing(monkeypatch, capsys):
    interrupt_with(monkeypatch, None)
    assert main(["mis", "path.col", "-o", "r.json"]) == 130
    assert capsys.readouterr().out == "" and not Path("r.json").exists()


def test_ctrl_c_tells_of_a_file_that_it_could_not_write(monkeypatch, capsys):
    interrupt_with(monkeypatch, BEST, lambda: Path("r.json").touch(0o444))
    assert main(["mis", "path.col", "-o", "r.json"]) == 130
    out, err = capsys.readouterr()
    assert "upper bound 3" in out and "r.json: cannot write" in err


def test_verify_does_not_vouch_for_a_search(capsys):
    pg.save_result(replace(pg.min_coloring(nx.path_graph([1, 2, 3])), searched=True), "r.json")
    assert main(["verify", "path.col", "r.json"]) == 0
    checked, unchecked = capsys.readouterr().out.splitlines()
    assert checked == "verified: colouring with 2 colours: optimal" and "only the file's word" in unchecked


def test_reading_and_solving_share_the_time_limit(monkeypatch):
    limits = []
    monkeypatch.setattr(problems, "solve", lambda *_, **options: limits.append(options["time_limit"]) or BEST)
    assert main(["mis", "path.col", "--time-limit", "100"]) == 3 and 0 < limits[0] < 100


def test_a_picture_of_weights_too_long_to_print():
    pytest.importorskip("matplotlib")
    weights = "".join(f"n {v} 9{'0' * 4299}\n" for v in (1, 2, 3))
    Path("long.col").write_text(f"p edge 3 1\ne 1 2\n{weights}")
    assert main(["mis", "long.col", "--plot", "long.svg"]) == 0 and "<svg" in Path("long.svg").read_text()

"""What a new user tries, in a folder that holds nothing."""

import json
from pathlib import Path

import pytest

import perfectgraphs as pg
from perfectgraphs.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        assert main(line.split()) == status
        return capsys.readouterr()

    return run


@pytest.mark.parametrize("line", ["{} house", "explain {} house", "batch weighted-{} talks", "batch {} c6"])
def test_colour_is_color(run, line):
    assert run(line.format("colour")).out == run(line.format("color")).out != ""


def test_colour_from_python():
    G = pg.load_example("house")
    assert pg.explain(G, "colour").result.num_colors == next(pg.run_batch("colour", [G]))["num_colors"] == 3


@pytest.mark.parametrize("name", pg.example_names())
def test_an_example_by_name_is_the_bundled_graph(run, name):
    run(f"convert {name} copy.gml")
    G, copy = pg.load_example(name), pg.read_graph("copy.gml")
    assert list(copy.nodes(data="weight")) == list(G.nodes(data="weight")) and copy.edges == G.edges


def test_a_file_wins_over_an_example_but_a_folder_does_not(run):
    Path("house").write_text("a b\n")
    Path("bull").mkdir()
    assert "2 vertices" in run("mis house").err
    assert "the example bull: 5 vertices" in run("mis bull").err


@pytest.mark.parametrize(
    ("name", "hint"), [("peterson", "example petersen?"), ("datasets/c5.col", "example c5?"), ("zzz", "bull")]
)
def test_a_typo_lists_near_names(run, name, hint):
    assert hint in run(f"mis {name}", 2).err


def test_a_table_and_a_json_file_that_is_named_like_one(run):
    assert "--table" in run("mis weighted_path -o r.csv --table t.csv").err
    assert json.loads(Path("r.csv").read_text())["weight"] == 8
    assert Path("t.csv").read_text("utf-8-sig") == run("mis weighted_path --table -").out == "vertex\n2\n4\n"


def test_an_unproved_answer_gets_its_table_too(run):
    assert len(run("color c5 --table -", 3).out.splitlines()) == 6


@pytest.mark.parametrize(
    "flags", ["--table t.txt", "--table - --json", "--table no/t.csv", "-o t.csv --table t.csv"]
)
def test_a_bad_table_is_refused_before_solving(run, flags):
    out, err = run(f"color house {flags}", 2)
    assert out == "" and "read the example" not in err


def test_verify_does_not_call_a_right_answer_rejected(run):
    Path("r.json").write_text(run("mis talks --json").out)
    err = run("verify talks r.json", 1).err
    assert "is valid" in err and "--certify" in err and "rejected" not in err
    assert "rejected" in run("verify house r.json", 1).err

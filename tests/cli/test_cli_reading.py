"""How the command reads: on arrays, within its memory, and saying what it read."""

import itertools
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from perfectgraphs.cli import main, progress
from perfectgraphs.core.clock import clock

PATH = "".join(f"{v} {v + 1}\n" for v in range(5, 20005))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("path.edges").write_text(PATH)


def test_solving_and_verifying_import_no_networkx():
    lines = ["mis path.edges --certify -o r.json", "verify path.edges r.json", "batch check path.edges"]
    program = f"import sys; from perfectgraphs.cli import main; print([main(s.split()) for s in {lines}])"
    program += "; print('networkx' in sys.modules)"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, env=environment)
    assert done.stdout.splitlines()[-2:] == ["[0, 0, 0]", "False"], done.stderr
    assert json.loads(Path("r.json").read_text())["nodes"] == list(range(5, 20006, 2))


@pytest.mark.parametrize(
    ("name", "content", "checksum", "said"),
    [
        (
            "g.col",
            "p edge 3 2\nn 2 5\ne 1 2\ne 2 3\n",
            "d91c5144",
            "dimacs: 1 graph, with 3 vertices, 2 edges",
        ),
        ("g.csv", "source,target\na,b\nb,c\n", "c389a1ad", "csv: 1 graph, with 3 vertices, 2 edges"),
        ("g.graph", "3 2 10\n4 2\n9 1 3\n6 2\n", "9b412381", "metis: 1 graph, with 3 vertices, 2 edges"),
        ("g.g6", "Dhc\nD~{\n", "3a0f1ef2", "graph6: 2 graphs"),
        ("path.edges", None, "759d9a87", "edgelist: 1 graph, with 20001 vertices, 20000 edges"),
    ],
)
def test_a_batch_says_what_it_read_and_keeps_the_first_releases_checksums(
    name, content, checksum, said, capsys
):
    Path(name).write_text(content or PATH)
    assert main(["batch", "check", name]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out.splitlines()[0])["checksum"].endswith(checksum)
    assert err.splitlines()[-1] == f"perfectgraphs: read {name} as {said}"


@pytest.mark.parametrize(
    "content",
    ["p edge 1000000 0\n", "1 2\n" * 900_000, "a -- b\n" * 200_000],
    ids=["header", "arrays", "rows"],
)
def test_reading_is_refused_beyond_max_memory(content, capsys):
    Path("g.txt").write_text(content)
    assert main(["check", "g.txt", "--max-memory", "0.05"]) == 2
    assert "g.txt: reading " in (err := capsys.readouterr().err) and "--max-memory" in err


def test_a_long_read_shows_progress_and_a_silent_step_keeps_its_clock(monkeypatch, capsys):
    for name, seconds in (("DELAY", 0), ("REDRAW", 0), ("_TICK", 0.01)):
        monkeypatch.setattr(progress, name, seconds)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["check", "path.edges"]) == 0
    assert "reading path.edges 00:00 line " in capsys.readouterr().err
    with progress.progress("mis", 5):
        assert any(time.sleep(0.01) or "mis 00:" in capsys.readouterr().err for _ in range(3000))


def test_weights_come_from_a_workbook(capsys):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Weights")
    for row in [("vertex", "weight"), ("c", 2), ("b", 7.5), ("a", 3)]:
        sheet.append(row)
    book.save("w.xlsx")
    Path("g.csv").write_text("source,target\na,b\nb,c\n")
    assert main(["mis", "g.csv", "--weights", "w.xlsx", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["weight"] == 7.5


def test_gdf_is_not_read_as_a_table(capsys):
    Path("g.gdf").write_text("nodedef>name,label\na,Art\nb,Law\nedgedef>node1,node2\na,b\n")
    assert main(["mis", "g.gdf", "--format", "csv", "--header"]) == 2
    assert "this is gdf, not a table" in capsys.readouterr().err


def test_a_stray_full_stop_gets_a_warning(capsys):
    Path("g.csv").write_text("source,target\nart,law\nart.,music\n")
    assert main(["check", "g.csv"]) == 0
    assert "'art.' and 'art' are spelt almost alike" in capsys.readouterr().err


def test_the_time_limit_covers_reading(monkeypatch, capsys):
    ticks = itertools.count()
    monkeypatch.setattr(clock, "now", lambda: next(ticks))
    assert main(["mis", "path.edges", "--time-limit", "2"]) == 3
    assert "path.edges: the time limit passed while the file was being read" in capsys.readouterr().err

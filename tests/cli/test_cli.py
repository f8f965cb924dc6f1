"""The command, called in this process: answers, flags, exit statuses and messages."""

import io
import json
import shutil
import sys
from pathlib import Path

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs.cli import main, progress

DATASETS = Path(__file__).parents[2] / "datasets"
NOTICES = ("perfectgraphs: compiling", "perfectgraphs: read ")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line among the datasets. Gives the output, and the errors and warnings."""
    shutil.copytree(DATASETS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        found = main(line.split())
        out, err = capsys.readouterr()
        assert found == status, err
        return out, [line for line in err.splitlines() if not line.startswith(NOTICES)]

    return run


@pytest.mark.parametrize(
    ("line", "field", "value", "words"),
    [
        ("theta c5.col", "value", pytest.approx(5**0.5, rel=1e-5), "theta is between 2.2360"),
        (
            "theta petersen.col --complement --method admm",
            "upper",
            pytest.approx(2.5, rel=1e-5),
            "complement",
        ),
        ("theta c5.col --variant szegedy --delta 0.1", "variant", "szegedy", "Szegedy"),
        ("mis weighted_house.col", "nodes", [1, 4], "weight 8 (2 vertices): optimal\nvertices: 1 4"),
        ("mis rooms.col --no-presolve --seed 3", "weight", 7, "weight 7"),
        ("clique bids.col", "weight", 398, "clique with weight 398"),
        ("color meetings.csv", "num_colors", 5, "5 colours: optimal"),
        ("cover rooms.col --complement", "optimal", True, "complement by 9 cliques"),
        ("color weighted_house.col --weighted", "total", 9, "total 9: optimal"),
        ("cover weighted_house.col --weighted", "total", 8, "total 8: optimal"),
        ("check petersen.col", "perfect", False, "not perfect\nodd hole of length 5"),
    ],
)
def test_answers_in_words_and_in_json_that_verifies(run, line, field, value, words):
    out, err = run(f"{line} --certify -o result.json")
    assert words in out and err == []
    data = json.loads(run(f"{line} --certify --json")[0])
    assert data == json.loads(Path("result.json").read_text())
    assert (data["format"], data[field]) == (1, value)
    assert run(f"verify {line.split()[1]} result.json")[0] == f"verified: {out.splitlines()[0]}\n"
    assert "rejected" in run("verify talks.gml result.json", 1)[1][0]


@pytest.mark.parametrize("line", ["mis house.col", "theta house.col --no-certify", "check house.col"])
def test_a_result_with_no_certificate_is_not_passed(run, line):
    run(f"{line} -o result.json")
    out, (message,) = run("verify house.col result.json", 1)
    assert out == "" and "no certificate" in message


def test_weights_come_from_the_flags(run):
    Path("w.csv").write_text("vertex;weight\n5;1\n4;1\n3;1\n2;7,5\n1;1\n")
    assert "weight 8.5 " in run("mis weighted_path.col --weights w.csv --certify -o r.json")[0]
    run("verify weighted_path.col r.json --weights w.csv")
    run("verify weighted_path.col r.json", 1)
    run("verify weighted_path.col r.json --weights w.csv --complement", 1)
    assert "weight 3 " in run("mis weighted_path.col --unweighted")[0]
    assert "without --weighted" in run("color weighted_path.col --weights w.csv")[1][0]


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("mis weighted_path.col", "weighted_path.col as dimacs: 5 vertices, 4 edges, weights from the file"),
        ("color weighted_path.col", "5 vertices, 4 edges, weights from the file (not used)"),
        ("mis weighted_path.col --unweighted", "4 edges, no weights (--unweighted)"),
        ("mis pair --label name --weights w.csv", "pair as dot: 2 vertices, 1 edge, weights from w.csv"),
        ("explain mis pair", "pair as dot: 2 vertices, 1 edge, no vertex weights"),
    ],
)
def test_it_says_what_it_read(run, capsys, line, said):
    Path("pair").write_text("graph { 0 [name=ann] 1 [name=bob] 0 -- 1 }")
    Path("w.csv").write_text("bob,2\nann,1\n")
    assert main(line.split()) == 0
    out, err = capsys.readouterr()
    (notice,) = [row for row in err.splitlines() if "compiling" not in row]
    assert notice.startswith("perfectgraphs: read ") and notice.endswith(said) and said not in out


def test_an_imperfect_graph_gets_its_best_answer_and_its_hole(run):
    Path("ring.csv").write_text("ann,bob\nbob,cy\ncy,di\ndi,ed\ned,ann\n")
    out, (message,) = run("color ring.csv", 3)
    assert "3 colours: lower bound 3" in out and "theta the rest" in out
    assert "not perfect" in message and sorted(message.split()[-5:]) == ["ann", "bob", "cy", "di", "ed"]
    assert json.loads(run("color ring.csv --json", 3)[0])["status"] == "not_perfect"


def test_the_time_limit_gives_bounds_or_unknown(run):
    pg.write_graph(nx.gnp_random_graph(80, 0.5, seed=1), "hard.g6")
    out, (message,) = run("theta hard.g6 --time-limit 0", 3)
    assert "between" in out and "time limit" in message
    assert run("check hard.g6 --time-limit 0", 3)[0] == "unknown\n"
    assert json.loads(run("check hard.g6 --time-limit 0 --json", 3)[0])["perfect"] is None


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "COMMAND"),
        ("paint c5.col", "paint"),
        ("theta missing.col", "missing.col"),
        ("theta bad.col", "bad.col, line 2"),
        ("theta partial.gml", "partial.gml: node 2 has no attribute 'weight'; pass --unweighted"),
        ("theta c5.col --eps nan", "--eps"),
        ("theta c5.col --time-limit -1", "--time-limit"),
        ("theta c5.col --method simplex", "simplex"),
        ("theta c5.col --weights bad.col", "bad.col"),
        ("theta c5.col --weights w.txt --unweighted", "not allowed"),
        ("theta c5.col --max-vertices 4", "--max-vertices"),
        ("theta rooms.col --max-memory 1e-9", "--max-memory"),
        ("theta five_vertices.g6", "--index"),
        ("theta - --weights -", "standard input"),
        ("theta c5.col -o c5.col", "already uses"),
        ("theta c5.col -o no/r.json", "no such folder"),
        ("verify c5.col c5.col", "c5.col, line 1"),
        ("generate tree 5", "unknown family"),
        ("generate line 5 --weights 3", "1:20"),
        ("generate line 5 --count 2 -o two.col", "exactly one"),
        ("convert c5.col -", "--to"),
        ("batch theta five_vertices.g6 --method simplex", "simplex"),
        ("batch theta five_vertices.g6 --jobs 0", "--jobs"),
    ],
)
def test_a_mistake_gets_one_line(run, line, words):
    Path("bad.col").write_text("p edge 2 1\ne 1 3\n")
    Path("partial.gml").write_text("graph [ node [ id 1 weight 2 ] node [ id 2 ] ]")
    out, (message,) = run(line, 2)
    assert out == "" and words in message


def test_warnings_are_single_lines_and_labels_cannot_steer_the_terminal(run):
    nx.write_gml(nx.cycle_graph(["a\x1b[2J", "b\nc", "d e", "f\x9b", "g\u202e"]), "odd.gml")
    out, err = run("check odd.gml --eps 0.1")
    assert err == ["perfectgraphs: warning: --eps has no effect on check"]
    assert len(out.splitlines()) == 2 and all(map(str.isprintable, out.split("\n"))) and "'d e'" in out
    assert run("check no\x1b[2J.col", 2)[1][0].isprintable()


def test_standard_input_and_reader_flags(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("x,y\nč,b\n".encode("cp1250"))))
    assert "č" in run("theta - --format csv --encoding cp1250 --header -o -")[0].encode().decode(
        "unicode_escape"
    )
    assert "between 4.99" in run("theta five_vertices.g6 --index 0")[0]


def test_generate_and_convert(run):
    out, err = run("generate chordal 40 --seed 1 --weights 1:20")
    assert out in Path("random_chordal.col").read_text() and err == []
    run("generate interval 12 --density 0.5 --seed 4 --count 3 -o three.g6")
    run("convert three.g6 three.gml.gz")
    for seed, G in zip([4, 5, 6], pg.read_graphs("three.gml.gz"), strict=True):
        assert nx.utils.edges_equal(G.edges, pg.generators.interval(12, density=0.5, seed=seed).edges)
    assert (
        run("convert three.gml.gz - --index 1 --to graph6")[0].split()
        == Path("three.g6").read_text().split()[1:2]
    )
    assert "weights" in run("convert bids.col bids.gr")[1][0]
    assert run("convert bids.col bids.gr --unweighted")[1] == []


def test_batch_passes_flags_on_and_counts_failures(run):
    lines = run("batch theta five_vertices.g6 --complement --eps 1e-4")[0].splitlines()
    assert len(lines) == 34 and json.loads(lines[0])["value"] == pytest.approx(1, rel=1e-3)
    assert json.loads(run("batch theta weighted_path.col --unweighted")[0])["value"] == pytest.approx(
        3, rel=1e-5
    )
    Path("some.g6").write_text("Dhc\nD~\n")
    out, err = run("batch check some.g6 -o some.jsonl", 3)
    assert out == "" and err == ["perfectgraphs: 1 answered, 0 not proved, 1 with an error"]


@pytest.mark.parametrize("problem", ["mis", "clique", "color", "theta"])
def test_explain_tells_the_story_and_writes_the_page(run, problem):
    assert len(run(f"explain {problem} house.col -o page.html")[0].splitlines()) > 2
    assert "<svg" in Path("page.html").read_text(encoding="utf-8")


def test_plot_draws_the_result(run):
    pytest.importorskip("matplotlib")
    run("color house.col --plot house.png")
    assert Path("house.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("problem", "words"), [("theta", "gap"), ("mis", "vertices left"), ("color", "colours left")]
)
def test_progress_shows_only_in_a_long_run_on_a_terminal(run, monkeypatch, problem, words):
    line = f"{problem} rooms.col {'' if problem == 'theta' else '--no-presolve'}"
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(progress, "REDRAW", 0)
    answer, err = run(line)
    assert err == []
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    out, err = run(line)
    assert out == answer and words in "".join(err)
    monkeypatch.setattr(progress, "DELAY", 1e9)
    assert not "".join(run(line)[1]).strip()


def test_a_stray_flag_points_to_the_help_of_its_subcommand(run):
    assert run("mis house --exat", 2)[1][0].endswith("--exat; see perfectgraphs mis --help")


def test_explain_warns_of_a_name_that_promises_another_format(run):
    _, warnings = run("explain color house -o l.html --handout h.PDF --svg s.png --tikz t.tex")
    assert [line.split(": ", 2)[2] for line in warnings] == [
        "h.PDF: --handout writes HTML, whatever the name",
        "s.png: --svg writes SVG, whatever the name",
    ]


def test_bounds_that_meet_by_theta_are_not_called_unproved(run):
    assert "theta shows that no fewer will do" in run("color petersen", 3)[1][0]
    assert "not proved optimal" in run("color grotzsch", 3)[1][0]


def test_an_unnamed_series_of_weights_is_refused_with_advice_that_works(run):
    Path("w.csv").write_text("0\n3\n1\n1\n1\n9\n")
    assert "change it to weight" in run("mis house --weights w.csv", 2)[1][0]
    Path("w.csv").write_text("weight\n3\n1\n1\n1\n9\n")
    assert json.loads(run("mis house --weights w.csv --json")[0])["weight"] == 12

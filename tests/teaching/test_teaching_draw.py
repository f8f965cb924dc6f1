"""Pictures of every kind of result."""

import runpy
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import perfectgraphs as pg

Figure = pytest.importorskip("matplotlib.figure").Figure
IMAGES = Path(__file__).parents[2] / "docs/images"

TITLES = {
    "lovasz_theta": "Theta is between",
    "max_weight_independent_set": "Independent set of weight 8: optimal",
    "max_weight_clique": "Clique of weight 9: optimal",
    "min_coloring": "3 colours: optimal",
    "min_clique_cover": "2 cliques: optimal",
    "weighted_coloring": "9 colours: optimal",
    "weighted_clique_cover": "8 cliques: optimal",
    "check_perfect": "Perfect",
    "find_obstruction": "",
    "orthonormal_representation": "Orthonormal representation",
    "vector_coloring": "Vector colouring",
    "shannon_capacity_bounds": "Shannon capacity",
}


def texts(path):
    return [element.text for element in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def drawn_edges(figure):
    return sum(len(lines.get_segments()) for lines in figure.axes[0].collections)


@pytest.mark.parametrize("solver", TITLES)
def test_every_kind_of_result(solver, tmp_path):
    G = pg.load_example("weighted_house")
    figure = pg.draw(G, getattr(pg, solver)(G), path=tmp_path / "house.svg")
    assert figure.axes[0].get_title().startswith(TITLES[solver])
    assert set(texts(tmp_path / "house.svg")) >= set("12345") and drawn_edges(figure) == 6
    pg.draw(nx.Graph(), getattr(pg, solver)(nx.Graph()), path=tmp_path / "empty.svg")


def test_png_and_your_own_axes(tmp_path):
    G, figure = nx.path_graph(3), Figure()
    _, ax = figure.subplots(1, 2)
    pos = {0: (0, 0), 1: (10, 5), 2: (20, 0)}
    assert pg.draw(G, pg.max_weight_independent_set(G), ax=ax, pos=pos, path=tmp_path / "a.PNG") is figure
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")
    assert [disc.center for disc in ax.patches if disc.get_facecolor() != (1, 1, 1, 1)] == [(0, 0), (20, 0)]


def test_a_result_about_the_complement_is_drawn_on_it():
    G = nx.cycle_graph(7)
    figure = pg.draw(G, pg.check_perfect(G, complement=True))
    assert "antihole" in figure.axes[0].get_title() and "complement" in figure.axes[0].get_title()
    assert drawn_edges(figure) == 14 + 7


def test_an_unproved_colouring_is_not_called_optimal():
    G = nx.cycle_graph(5)
    assert "not proved" in pg.draw(G, pg.min_coloring(G, strict=False)).axes[0].get_title()


@pytest.mark.parametrize("labels", [["$x$", "$^$"], [r"$\nope{$", "</svg><b>", "a & b"]])
def test_labels_stay_text(labels, tmp_path):
    pg.draw(nx.path_graph(labels), None, path=tmp_path / "labels.svg")
    assert texts(tmp_path / "labels.svg") == labels


def test_bad_requests_name_the_cause_and_keep_the_old_file(tmp_path):
    G, path = nx.path_graph(3), tmp_path / "old.svg"
    path.write_text("old")
    for graph, result, options, cause in [
        (G, None, {"path": tmp_path / "a.jpg"}, ".png or .svg"),
        (G, None, {"path": tmp_path / "missing/a.svg"}, "cannot write"),
        (G, {0: 1}, {}, "cannot draw a dict"),
        (G, pg.min_coloring(nx.path_graph(4)), {}, "node 3"),
        (G, None, {"pos": {0: (0, 0), 1: (1, 1)}}, "node 2"),
        (nx.path_graph(2001), None, {}, "2,000"),
    ]:
        with pytest.raises(pg.InputError, match=cause):
            pg.draw(graph, result, **{"path": path, **options})
    assert path.read_text() == "old"


def test_without_matplotlib_the_message_says_how_to_install_it():
    code = "import sys; sys.modules['matplotlib'] = None; import perfectgraphs as pg; "
    code += "pg.draw(pg.load_example('c5'), None)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "MissingExtraError" in done.stderr and 'pip install ".[plot]"' in done.stderr


def test_the_script_rebuilds_every_picture_of_the_manual(tmp_path):
    runpy.run_path(str(IMAGES / "build.py"))["build"](tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in IMAGES.glob("*.svg")}


def test_show_hands_the_figure_to_pyplot_or_says_why_it_cannot(monkeypatch):
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    figure, shown = pg.draw(nx.path_graph(3), None), []
    with pytest.warns(pg.PerfectGraphsWarning, match="path"):
        figure.show()
    monkeypatch.setattr(pyplot, "get_backend", lambda: "TkAgg")
    monkeypatch.setattr(
        pyplot, "show", lambda: shown.append([pyplot.figure(n) for n in pyplot.get_fignums()])
    )
    for closed in (False, True, True):
        figure.show()
        if closed:
            pyplot.close(figure)
    assert shown == [[figure]] * 3

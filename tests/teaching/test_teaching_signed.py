"""Negative weights and prepared graphs, in lessons, pictures and the other functions around the solvers."""

import networkx as nx
import pytest

import perfectgraphs as pg


@pytest.fixture
def P():
    G = nx.path_graph("abc")
    nx.set_node_attributes(G, {"a": 2, "b": 3, "c": -5}, "weight")
    nx.set_node_attributes(G, {"a": 2, "b": 3, "c": -5}, "gain")
    return pg.prepare(G)


@pytest.mark.parametrize("problem", ["mis", "clique", "theta"])
def test_a_lesson_counts_a_negative_weight_as_0(P, problem, tmp_path):
    lesson = pg.explain(P, problem, weight="gain")
    assert "A negative weight counts as 0, as at vertex c." in str(lesson)
    value = lesson.result.upper if problem == "theta" else lesson.result.weight
    assert value == pytest.approx(5 if problem == "clique" else 3, 1e-5)
    lesson.save(tmp_path / "lesson.html")


def test_pictures(P):
    pytest.importorskip("matplotlib")
    for result, title in [
        (pg.max_weight_independent_set(P, include=["c"]), "Independent set of weight -3: optimal"),
        (pg.max_weight_colorable(P, 2), "Set of weight 5 in 2 colours: optimal"),
        (pg.backbone(P), "Backbone: 1 always, 2 never"),
    ]:
        assert pg.draw(P, result).axes[0].get_title() == title


def test_the_other_functions(P):
    assert pg.paper.iteration_count(P, 2, 1, "gain") == pg.paper.iteration_count(P, 2, 1, [2, 3, 0])
    assert pg.orthonormal_representation(P, "gain").value == pytest.approx(3, 1e-5)
    assert pg.shannon_capacity_bounds(P).lower == 2
    assert [answer["weight"] for answer in pg.run_batch("mis", [P])] == [3]

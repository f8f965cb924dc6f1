"""Each way of stopping short says what happened, and keeps the work done."""

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs.theta.engines.interior import InteriorPoint


def test_a_verdict_is_its_own_truth_value():
    assert pg.check_perfect(nx.cycle_graph(6)) and not pg.check_perfect(nx.cycle_graph(5))


def test_a_wide_gap_without_evidence_is_neither_within_eps_nor_not_perfect(monkeypatch):
    monkeypatch.setattr("perfectgraphs.recognition.short_search", lambda *_: None)
    monkeypatch.setattr("perfectgraphs.coloring.local.recolour.evident_obstruction", lambda *_: None)
    monkeypatch.setattr("perfectgraphs.coloring.peel.Peeler.missed_earlier", lambda _: False)
    G = nx.cycle_graph(5)
    with pytest.warns(pg.PerfectGraphsWarning, match="between 2 and 3"):
        result = pg.min_coloring(G)
    assert result.status == "stalled" and pg.verify(G, result)


@pytest.mark.parametrize(
    ("solve", "options"),
    [
        (pg.max_weight_independent_set, {"certify": True}),
        (pg.max_weight_independent_set, {"certify": True, "schedule": "textbook"}),
        (pg.max_weight_clique, {"certify": True}),
        (pg.min_coloring, {}),
        (pg.min_clique_cover, {}),
    ],
)
def test_a_refusal_keeps_the_best_answer(solve, options):
    G = nx.gnp_random_graph(120, 0.5, seed=1)
    with pytest.raises(pg.TooLargeError, match="max_memory") as caught:
        solve(G, max_memory=1e5, **options)
    best = caught.value.best
    assert best.status == "stalled" and pg.verify(G, best)
    assert not isinstance(best, pg.SetResult) or best.weight >= 8


def test_an_interior_point_step_that_cannot_fit_is_not_begun(monkeypatch):
    monkeypatch.setattr("perfectgraphs.theta.engines.interior.ipm_step_seconds", lambda *_: 1e4)
    monkeypatch.setattr(InteriorPoint, "_newton_step", lambda _: pytest.fail("a step was begun"))
    result = pg.lovasz_theta(nx.cycle_graph(5), method="ipm", time_limit=1e3)
    assert result.status == "time_limit" and result.lower <= 5**0.5 <= result.upper

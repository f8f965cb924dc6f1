"""Each way of stopping short says what happened, and keeps the work done."""

import signal

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs.api.problems import solve as solve_by_name
from perfectgraphs.theta.engines.interior import InteriorPoint


def test_a_verdict_is_its_own_truth_value():
    assert pg.check_perfect(nx.cycle_graph(6)) and not pg.check_perfect(nx.cycle_graph(5))


def test_a_wide_gap_without_evidence_is_neither_within_eps_nor_not_perfect(monkeypatch):
    monkeypatch.setattr("perfectgraphs.recognition.short_search", lambda *_: None)
    monkeypatch.setattr("perfectgraphs.recognition.brief_search", lambda *_: None)
    monkeypatch.setattr("perfectgraphs.coloring.fast_peeling.Peeler.missed_earlier", lambda _: False)
    G = nx.cycle_graph(5)
    with pytest.warns(pg.PerfectGraphsWarning, match="found no odd hole"):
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


def test_a_colouring_that_only_theta_proves_is_not_called_open():
    with pytest.raises(pg.NotPerfectError, match="only theta shows that the 5 colours") as caught:
        pg.min_coloring(nx.circulant_graph(27, range(6, 14)))
    assert "between" not in str(caught.value) and "do not meet" not in str(caught.value)


@pytest.mark.parametrize("problem", ["mis", "color", "theta"])
def test_ctrl_c_winds_a_named_problem_down(problem, ctrl_c):
    G, pressed = nx.gnp_random_graph(90, 0.2, seed=1), []

    def press(event):
        if not pressed:
            pressed.append(signal.raise_signal(ctrl_c))

    with pytest.raises(KeyboardInterrupt) as caught:
        solve_by_name(problem, G, callback=press, certify=True)
    assert caught.value.best.status == "time_limit" and pg.verify(G, caught.value.best)
    assert pg.max_weight_clique(nx.cycle_graph(6)).optimal
    assert signal.getsignal(ctrl_c) is signal.default_int_handler


@pytest.mark.parametrize(("method", "by_theta_alone"), [("auto", False), ("admm", True)])
def test_only_a_named_engine_is_theta_alone(method, by_theta_alone, monkeypatch):
    from perfectgraphs.cliques.program import CliqueProgram

    rounds, advance = [], CliqueProgram.advance
    monkeypatch.setattr(CliqueProgram, "advance", lambda *given: rounds.append(advance(*given)))
    G = pg.generators.generate("timetable", 400, seed=1)
    assert pg.max_weight_independent_set(G, presolve=False, method=method).theta_calls > 0
    assert (not rounds) == by_theta_alone
    assert 'With "auto", from 400 vertices' in pg.max_weight_independent_set.__doc__

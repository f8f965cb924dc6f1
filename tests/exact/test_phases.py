"""Under a limit, exact=True runs the default too, and keeps the best of every phase."""

import signal

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs.api.problems import solve
from perfectgraphs.exact import rules, tuning
from perfectgraphs.solver import phases

G = nx.Graph(nx.paley_graph(61))  # its sets have at most 5 vertices, and theta is above 7


def bounds(result):
    if isinstance(result, pg.SetResult):
        return result.weight, result.upper_bound
    return result.lower_bound, result.num_colors


def is_within(inner, outer):
    return outer[0] <= inner[0] <= inner[1] <= outer[1]


@pytest.fixture
def late_search(monkeypatch):
    monkeypatch.setattr(tuning, "SEARCH_FIRST", 0)


@pytest.mark.parametrize("problem, options", [("mis", {}), ("mis", {"certify": True}), ("color", {})])
@pytest.mark.parametrize("phase", [0, 1, 2])
def test_ctrl_c_after_any_phase_keeps_its_answer(problem, options, phase, late_search, monkeypatch, ctrl_c):
    H, answers, in_phases = G if problem == "mis" else nx.mycielski_graph(5), [], phases.in_phases
    default = solve(problem, H, time_limit=300, **options)

    def watched(step):
        def call(*best):
            answers.append(step(*best))
            if len(answers) > phase:
                signal.raise_signal(ctrl_c)
            return answers[-1]

        return call

    monkeypatch.setattr(
        phases, "in_phases", lambda run, a, b, *rest: in_phases(run, watched(a), watched(b), *rest)
    )
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(problem, H, exact=True, time_limit=600, **options)
    best = caught.value.best
    assert len(answers) == phase + 1 and best.status == ("optimal" if phase == 2 else "time_limit")
    assert phase == 0 or is_within(bounds(best), bounds(default))
    if options and phase == 2:  # there was no time for a tree, but the default's certificate is kept
        with pytest.raises(pg.CertificateError) as refusal:
            pg.verify(H, best)
        assert best.searched and refusal.value.confirmed == default.upper_bound
    elif options:
        assert not best.searched and pg.verify(H, best)


def test_the_bound_in_the_events_never_loosens_after_the_default(late_search):
    default, events = solve("mis", G), []
    result = solve("mis", G, exact=True, time_limit=600, callback=events.append)
    told = [event for event in events if event.kind == "bounds" and event.depth == 0]
    assert result.optimal and result.searched and told[-1].upper == told[-1].lower == result.weight
    assert all(event.lower <= result.weight <= event.upper <= default.upper_bound for event in told)


def test_a_bound_from_the_default_is_not_called_searched(late_search):
    result = solve("mis", nx.petersen_graph(), exact=True, time_limit=600, presolve=False)
    assert (result.weight, result.optimal, result.searched, result.proved_by) == (4, True, False, ("theta",))


@pytest.mark.parametrize("limit", [None, 600])
def test_a_search_that_is_refused_memory_ends_no_worse_than_the_default(limit, monkeypatch):
    def refuse(piece, question, best, run):
        run.reserve(1e12, "an exact search")

    monkeypatch.setattr(tuning, "BRANCHING_MOST_N", 0)
    monkeypatch.setattr(rules, "settle_set", refuse)
    with pytest.raises(pg.TooLargeError, match="an exact search") as caught:
        solve("mis", G, exact=True, time_limit=limit)
    assert is_within(bounds(caught.value.best), bounds(solve("mis", G)))

"""Each rule alone, against brute force: the set, the bound and the proof that it lifts."""

import random

import networkx as nx
import numpy as np
import pytest
from known import heaviest_clique, is_clique

import perfectgraphs as pg
from perfectgraphs.api.posing import pose
from perfectgraphs.coloring.rules import RULES
from perfectgraphs.sets.palette import to_classes
from perfectgraphs.sets.piece import Question
from perfectgraphs.sets.solve import Cost, solve

PRESOLVE = [rule for rule in RULES if rule.cost < Cost.THETA and "heaviest" not in rule.name]
PRESOLVE = [rule for rule in PRESOLVE if "not perfect" not in rule.name]  # see test_local_search.py


def samples(count):
    """Perfect graphs of every family and their complements, some with a graph in the place of a vertex."""
    rng = random.Random(0)
    for _ in range(count):
        G, H = (
            pg.generators.generate(rng.choice(list(pg.generators.FAMILIES)), n, seed=rng.randrange(10**6))
            for n in (rng.randint(3, 11), rng.randint(1, 5))
        )
        both = nx.disjoint_union(G, H)
        both.add_edges_from((u, v) for u in list(both[0]) for v in range(len(G), len(both)))
        both = nx.convert_node_labels_to_integers(both.subgraph(range(1, len(both))))
        heaviest = rng.choice([1, 30])
        yield rng.choice([both, nx.complement(both)]), [rng.randint(1, heaviest) for _ in both]


def check(G, weights, answer, run):
    best = int(heaviest_clique(nx.complement(G), weights))
    assert is_clique(nx.complement(G), answer.vertices.tolist())
    assert answer.weight == sum(weights[v] for v in answer.vertices) == best == answer.upper
    if answer.proof and answer.proof.dual is None:
        classes = to_classes(answer.cover, run)
        assert all(is_clique(G, members) for members, _ in classes) and sum(k for _, k in classes) == best
        assert all(sum(k for members, k in classes if v in members) >= weights[v] for v in G)
    elif answer.proof:
        Z = answer.proof.matrix(run).toarray()
        covered = Z.diagonal()
        assert not Z[nx.to_numpy_array(nx.complement(G), nodelist=range(len(G)), dtype=bool)].any()
        # Each dual that went into Z was rounded down by less than 1, and there are at most two.
        bordered = np.block([[Z, covered[:, None]], [covered, best + 2]])
        assert (covered > 0.999 * np.array(weights)).all() and np.linalg.eigvalsh(bordered)[0] > -0.2


@pytest.mark.parametrize("rule", PRESOLVE, ids=lambda rule: rule.name)
def test_a_rule_alone_is_right(rule, monkeypatch):
    monkeypatch.setattr("perfectgraphs.sets.rules.neighbourhoods._CALL_COST", 0)
    monkeypatch.setattr("perfectgraphs.sets.rules.cutsets._CALL_COST", 0)
    if "late" in rule.name or "sparse" in rule.name:
        monkeypatch.setattr("perfectgraphs.core.view.View.is_nearly_complete", property(lambda v: v.n > 8))
    if "sparse" in rule.name:
        monkeypatch.setattr("perfectgraphs.core.view.View.is_best_unbuilt", property(lambda v: v.n > 8))
    for limit, value in zip(
        ("_FEWEST_LATE", "_DENSEST_LATE") if "smaller" in rule.name else ("_FEWEST_VERTICES", "_DENSEST"),
        (2, 0 if "dense" in rule.name else 1),
        strict=True,
    ):
        monkeypatch.setattr(f"perfectgraphs.sets.rules.clique_program.{limit}", value)
    applied = []

    def spy(*arguments):
        applied.append(found := rule.apply(*arguments))
        return found

    rules = [rule._replace(apply=spy) if r is rule else r for r in RULES if r is rule or r not in PRESOLVE]
    for G, weights in samples(25):
        for proof in (None, "any", "cover"):
            posed = pose(G, weights, False, method="auto", schedule="fast")
            answer = solve(posed.piece, Question(proof=proof), posed.run, rules)
            assert answer.stop is None and bool(answer.proof) >= bool(proof)
            check(G, weights, answer, posed.run)
    assert any(found is not None for found in applied)


def test_a_lifted_dual_needs_no_second_solve():
    """C5 has no tight cover. Here it is inside a module, next to a simplicial and a dominated vertex."""
    G = nx.disjoint_union(nx.cycle_graph(5), nx.path_graph(5))
    G.add_edges_from([*((v, end) for v in range(5) for end in (5, 9)), (7, 10), (11, 6), (11, 7), (11, 5)])
    events = []
    result = pg.max_weight_independent_set(G, certify=True, callback=events.append)
    assert result.optimal and result.certificate.duals and pg.verify(G, result)
    calls = {len(e.nodes): e.detail["iterations"] for e in events if e.kind == "theta"}
    assert calls[5] > 0 and calls[len(G)] == 0


def test_a_stop_carries_its_evidence():
    G = nx.disjoint_union(nx.path_graph(4), nx.cycle_graph(5))
    posed = pose(G, None, False, method="auto", schedule="fast")
    stop = solve(posed.piece, Question(proof="cover"), posed.run, RULES).stop
    assert stop.reason == "not_perfect" and set(stop.vertices) <= set(range(4, 9)) and len(stop.vertices)

"""Factors that end in a dense block. With the thresholds lowered, small graphs have one."""

import json
import math
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from test_bounds import exact, is_definite, pose
from test_sparse_theta import sparse_theta

import perfectgraphs as pg
from perfectgraphs.checker import sparse as checker
from perfectgraphs.core.run import Run
from perfectgraphs.theta import tuning
from perfectgraphs.theta.bounds import cholesky
from perfectgraphs.theta.bounds.forms import factored_dual
from perfectgraphs.theta.bounds.sparse import SparseProver

RANDOM = nx.gnm_random_graph(100, 400, 1)
HUBS = nx.compose(nx.gnm_random_graph(130, 400, 2), nx.complete_bipartite_graph(4, 126))
WEIGHTS = {
    "ones": lambda rng, n: np.ones(n),
    "some zeros": lambda rng, n: rng.choice([0, 1e-9, 1, 1, 1, 1, 1, 1], n) * 1e280,
    "many magnitudes": lambda rng, n: np.where(rng.random(n) < 0.2, 10 ** rng.uniform(-40, 0, n), 1) * 1e-250,
}


@pytest.fixture(autouse=True)
def _small_tails(monkeypatch):
    monkeypatch.setattr(tuning, "LEAST_STORED_TAIL", 4)
    monkeypatch.setattr(tuning, "SPARSE_DENSITY", 1)


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize(("G", "complement"), [(RANDOM, False), (HUBS, False), (nx.complement(RANDOM), True)])
def test_tails_agree_with_the_interior_point_method(G, complement, kind):
    weights = WEIGHTS[kind](np.random.default_rng(0), len(G)).tolist()
    result = sparse_theta(G, weights, complement=complement)
    dense = pg.lovasz_theta(G, weights, complement=complement, method="ipm")
    assert result.status == "converged" and result.dual.tail
    assert max(result.lower, dense.lower) <= min(result.upper, dense.upper)


def test_a_tail_that_is_the_whole_graph_in_several_panels(monkeypatch):
    monkeypatch.setattr(cholesky, "_DENSE_SLICE", 1)
    monkeypatch.setattr(checker, "_PANEL", 30)
    G = nx.paley_graph(137).to_undirected()
    result = sparse_theta(G)
    assert result.status == "converged" and result.lower <= math.sqrt(137) <= result.upper
    assert len(result.dual.tail) == 137 and result.dual.factor.shape == (137, 0)
    with pytest.raises(pg.CertificateError, match="upper bound"):
        pg.verify(G, replace(result, lower=0.0, upper=math.sqrt(137) * (1 - 1e-12)))


@pytest.mark.parametrize("seed", range(6))
def test_proofs_with_a_tail_hold_in_exact_arithmetic_and_pass(seed):
    rng, G = np.random.default_rng(seed), nx.gnm_random_graph(16, 24 + 4 * seed, seed)
    weights = 4.0 ** rng.integers(-3 * seed, 1, 16)
    problem = pose(G, weights)
    dual = SparseProver(problem, Run(), False, least_tail=4).upper(rng.normal(0.1, 0.2, G.size()))
    B = exact(problem.matrix(dual.multipliers)) / Fraction(dual.diagonal) + np.eye(16, dtype=object)
    assert is_definite(B * Fraction(dual.bound) - np.outer(exact(problem.roots), exact(problem.roots)))
    matrix = factored_dual(problem, dual, dual.bound, 1.0, np.arange(16), 16)
    result = replace(pg.lovasz_theta(G, weights), upper=dual.bound, dual=matrix)
    assert matrix.tail and pg.verify(G, result, weights)


def test_a_tail_is_stored_in_format_3():
    result = sparse_theta(RANDOM)
    data = json.loads(json.dumps(pg.result_to_dict(result)))
    loaded = pg.result_from_dict(data)
    assert data["format"] == 3 and loaded.dual.tail == result.dual.tail and pg.verify(RANDOM, loaded)
    assert pg.result_to_dict(result, certificate=False)["format"] == 1
    assert sparse_theta(RANDOM, eps=2e-4, warm_start=loaded).iterations == 0
    with pytest.raises(pg.FormatError, match="has format 3, not 2"):
        pg.result_from_dict(data | {"format": 2})
    for tail in ("0", [0.5], [True], [None], 3):
        with pytest.raises(pg.FormatError, match="tail"):
            pg.result_from_dict(data | {"dual": data["dual"] | {"tail": tail}})


def test_altered_tails_and_lowered_bounds_are_rejected():
    result = sparse_theta(RANDOM)
    dual, tail = result.dual, result.dual.tail
    for changes, complaint in [
        ({"tail": ()}, "upper bound"),
        ({"tail": tail[1:]}, "upper bound"),
        ({"tail": (*tail, tail[0])}, "distinct rows"),
        ({"tail": (*tail, -1)}, "distinct rows"),
        ({"tail": (*tail, 100)}, "distinct rows"),
        ({"tail": (*tail, 0.5)}, "whole number"),
        ({"factor": dual.factor * 1e200}, "upper bound"),
        ({"border": dual.border * 1.01}, "upper bound"),
    ]:
        with pytest.raises(pg.CertificateError, match=complaint):
            pg.verify(RANDOM, replace(result, dual=replace(dual, **changes)))
    # Scaling Y with the bound leaves E as it was, so that only the border can give the forgery away.
    share = result.lower / result.upper
    for rows in (tail, tuple(range(100))):
        forged = replace(dual, matrix=dual.matrix * share, border=dual.border / share**0.5, tail=rows)
        with pytest.raises(pg.CertificateError, match="upper bound"):
            pg.verify(RANDOM, replace(result, upper=result.lower, dual=forged))


def test_a_tail_that_is_too_large_is_refused_unchecked(monkeypatch):
    result, zeros = sparse_theta(RANDOM), np.zeros

    def no_squares(shape, *more, **named):
        if shape == (len(result.dual.tail) + 1,) * 2:
            raise MemoryError
        return zeros(shape, *more, **named)

    monkeypatch.setattr(np, "zeros", no_squares)
    with pytest.raises(pg.CertificateError, match=r"refused unchecked.*no memory"):
        pg.verify(RANDOM, result)
    monkeypatch.setattr(checker, "_MOST_TAIL", 4)
    with pytest.raises(pg.CertificateError, match=r"refused unchecked.*over 4 rows"):
        pg.verify(RANDOM, result)


def test_verify_leaves_the_matrices_as_they_were():
    result = pg.lovasz_theta(RANDOM, method="ipm")
    primal, dual = result.primal.copy(), result.dual.copy()
    assert pg.verify(RANDOM, result) and (result.primal == primal).all() and (result.dual == dual).all()

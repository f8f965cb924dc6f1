"""Factored certificates, written by hand and then forged."""

import json
import math
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array

import perfectgraphs as pg
from perfectgraphs.results import FactoredDual, FactoredPrimal

C5 = nx.cycle_graph(5)
A = nx.to_numpy_array(C5)
UPPER = 2.2361
Y = A * UPPER * 0.61803
L = np.linalg.cholesky((1 - 1e-9) * np.eye(5) + Y / UPPER)
DUAL = FactoredDual(csr_array(Y), csr_array(L), np.linalg.solve(L, np.full(5, UPPER**-0.5)))
ANGLES = 2 * np.pi * np.arange(5) / 2.5


def primal(R, graph=A):
    products = R @ R.T * graph
    C = np.diag(abs(products).sum(axis=1)) - products
    trace = np.square(R).sum() + C.trace()
    return FactoredPrimal(R / math.sqrt(trace), csr_array(C / trace))


PRIMAL = primal(np.c_[np.full(5, 0.8994), np.cos(ANGLES), np.sin(ANGLES)])
THETA = pg.ThetaResult(2.235, UPPER, "converged", "factored", 1, "lovasz", False, tuple(C5), PRIMAL, DUAL)
CERTIFICATE = pg.Certificate(duals=(pg.ThetaDual(tuple(C5), UPPER, DUAL),))
SET = pg.SetResult(frozenset([0, 2]), 2, 2, "optimal", True, 1, CERTIFICATE, "independent_set")
# Half of every edge is a fractional cover of total 2.5.
HALVES = nx.incidence_matrix(C5) * math.sqrt(0.5 - 1e-9)
BY_COVER = FactoredDual(
    csr_array(A * (0.5 - 1e-9) * 2.5001), csr_array(HALVES), np.full(5, (0.5 / 2.5001) ** 0.5)
)


def dual(**changes):
    return {"dual": replace(DUAL, **changes)}


def test_honest_factors_pass_before_and_after_storing():
    for result in (THETA, SET, replace(THETA, upper=2.5001, dual=BY_COVER)):
        data = json.loads(json.dumps(pg.result_to_dict(result)))
        assert data["format"] == 2 and pg.result_to_dict(result, certificate=False)["format"] == 1
        assert pg.verify(C5, result) and pg.verify(C5, pg.result_from_dict(data))
        assert pg.verify(nx.complement(C5), replace(result, complement=True))


OUTSIDE = csr_array(L)
OUTSIDE.indices[-1] = 10**6
UNORDERED = csr_array((5, 5))
UNORDERED.indptr[1] = 9
FORGERIES = [
    ({"upper": 2.236}, "upper bound"),
    ({"upper": 2.4999, "dual": BY_COVER}, "upper bound"),
    (dual(border=DUAL.border * 0.99), "upper bound"),
    (dual(border=DUAL.border * 1.01), "upper bound"),
    (dual(factor=DUAL.factor * 1.01, border=DUAL.border / 1.01), "upper bound"),
    (dual(factor=csr_array(np.ones((5, 1))), border=np.array([UPPER**-0.5])), "upper bound"),
    (dual(factor=csr_array((5, 5))), "upper bound"),
    (dual(factor=DUAL.factor * 1e200), "upper bound"),
    (dual(matrix=DUAL.matrix * 1.001), "upper bound"),
    (dual(matrix=csr_array(Y + np.eye(5))), "off the edges"),
    (dual(matrix=csr_array(Y - 1e-12 * (1 - A - np.eye(5)))), "off the edges"),
    (dual(matrix=csr_array(np.triu(Y))), "symmetric"),
    (dual(matrix=DUAL.matrix * math.nan), "finite"),
    (dual(matrix=Y), "sparse matrix"),
    (dual(factor=DUAL.factor * 1j), "malformed"),
    (dual(factor=OUTSIDE), "malformed"),
    (dual(factor=UNORDERED), "malformed"),
    (dual(border=np.full(5, 1e154)), "upper bound"),
    (dual(border=DUAL.border[:4]), "shape"),
    (dual(border=DUAL.border * math.inf), "finite"),
    (dual(matrix=-DUAL.matrix) | {"variant": "szegedy"}, "negative"),
    ({"variant": "schrijver"}, "negative"),
    ({"nodes": (0, 2, 1, 3, 4)}, "off the edges"),
    ({"lower": 2.23607}, "lower bound"),
    ({"primal": primal(np.ones((5, 1)))}, "lower bound"),
    ({"primal": primal(np.ones((5, 1)), 0 * A)}, "does not cancel"),
    ({"primal": replace(PRIMAL, correction=csr_array((5, 5)))}, "does not cancel"),
    ({"primal": FactoredPrimal(PRIMAL.factor * 2, PRIMAL.correction * 4)}, "trace"),
    ({"primal": replace(PRIMAL, factor=PRIMAL.factor[:4])}, "a row for each"),
    ({"primal": replace(PRIMAL, factor=PRIMAL.factor * math.nan)}, "finite"),
]


@pytest.mark.parametrize(("changes", "complaint"), FORGERIES, ids=range(len(FORGERIES)))
def test_forged_factors_are_rejected(changes, complaint):
    with pytest.raises(pg.CertificateError, match=complaint):
        pg.verify(C5, replace(THETA, **changes))


def test_a_factored_dual_proves_nothing_about_another_graph_or_other_weights():
    for G, weights in ((nx.path_graph(5), None), (C5, [1, 1.5, 1, 1.5, 1])):
        with pytest.raises(pg.CertificateError, match="dual"):
            pg.verify(G, SET, weights)


@pytest.mark.parametrize("scale", [1e-300, 1.0, 1e300])
def test_factored_bounds_that_are_wrong_by_one_rounding_never_pass(scale):
    for n in range(1, 40):
        weights = (np.random.default_rng(n).random(n) * scale).tolist()
        G, near = nx.empty_graph(n), float(sum(map(Fraction, weights)))
        t, nothing, shrunk = np.sqrt(np.array(weights) / near), csr_array((n, n)), 1 - 1e-13
        forms = FactoredPrimal(t[:, None], nothing), FactoredDual(nothing, csr_array((n, 0)), np.zeros(0))
        bounds = near * (1 - 1e-9), near * (1 + 1e-9)
        result = pg.ThetaResult(*bounds, "converged", "ipm", 0, "lovasz", False, tuple(G), *forms)
        assert pg.verify(G, result, weights)
        tight = FactoredDual(nothing, csr_array(np.eye(n) * shrunk), t * shrunk)
        below = math.nextafter(near, 0)
        for change in [
            {"upper": below},
            {"upper": below, "dual": tight},
            {"lower": math.nextafter(near, math.inf)},
        ]:
            with pytest.raises(pg.CertificateError):
                pg.verify(G, replace(result, **change), weights)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("format", 1),
        ("dual.factor.width", 2),
        ("dual.factor.width", 10**30),
        ("dual.factor.starts", [0, 9, 2, 3, 4, 5]),
        ("dual.factor.starts", []),
        ("dual.matrix.columns", [-1] * 10),
        ("dual.matrix.columns", [0.5] * 10),
        ("dual.matrix.values", [True] * 10),
        ("dual.border", [10**400] * 5),
        ("dual.border", [math.nan] * 5),
        ("primal.factor", [[1.0], [1.0, 2.0]]),
        ("primal.correction", None),
    ],
)
def test_damaged_files_name_the_field(path, value):
    data = part = pg.result_to_dict(THETA)
    *outer, last = path.split(".")
    for name in outer:
        part = part[name]
    part[last] = value
    with pytest.raises(pg.FormatError, match=": ".join(outer) or last):
        pg.result_from_dict(data)

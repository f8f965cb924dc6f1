"""The checker with a narrow default integer, and on certificates that cost far more than their size."""

import tracemalloc
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array

import perfectgraphs as pg
from perfectgraphs.checker import graph
from perfectgraphs.results import FactoredDual, FactoredPrimal


class NarrowNumPy:
    """NumPy as it was on Windows before version 2."""

    def __getattr__(self, name):
        return getattr(np, name)

    def arange(self, *limits, dtype=None):
        found = np.arange(*limits, dtype=dtype)
        return found.astype(np.int32) if dtype is None and found.dtype.kind == "i" else found


def test_a_default_integer_of_32_bits_changes_no_verdict(monkeypatch):
    monkeypatch.setattr(graph, "np", NarrowNumPy())
    triangle, ring = nx.complete_graph(3), nx.cycle_graph(7)
    one = pg.ColoringResult(
        dict.fromkeys(triangle, 0), (frozenset(triangle),), 1, frozenset([0]), "optimal", True, 0
    )
    with pytest.raises(pg.CertificateError, match="0 and 1 are adjacent"):
        pg.verify(triangle, one)
    assert pg.verify(triangle, pg.min_coloring(triangle)) and pg.verify(ring, pg.check_perfect(ring))


def covered_by(cover, n):
    certificate = pg.Certificate(tuple(cover))
    return pg.SetResult(frozenset([0]), 1, n, "time_limit", False, 0, certificate, "independent_set")


def peak_of_refusal(G, result, complaint):
    tracemalloc.start()
    try:
        with pytest.raises(pg.CertificateError, match=complaint):
            pg.verify(G, result)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_cover_with_many_denominators_is_refused_in_little_memory():
    cover = [(frozenset([v]), 1 + Fraction(1, 10**6 + v)) for v in range(8000)]
    assert peak_of_refusal(nx.empty_graph(8000), covered_by(cover, 8001), "common denominator") < 2e7
    assert pg.verify(nx.empty_graph(300), covered_by(cover[:300], 301))


def test_a_long_multiplicity_is_not_copied_to_every_member():
    result = replace(covered_by([(frozenset(range(3000)), 10**50_000)], 2), problem="clique")
    assert peak_of_refusal(nx.empty_graph(3000), result, "proves a bound of 10000") < 2e7


def test_a_factor_with_one_full_column_is_refused_before_it_is_multiplied():
    n = 20_000
    dual = FactoredDual(csr_array((n, n)), csr_array(np.full((n, 1), 1e-9)), np.zeros(1))
    certificate = pg.Certificate(duals=(pg.ThetaDual(tuple(range(n)), 2.0 * n, dual),))
    with pytest.raises(pg.CertificateError, match="columns are too full"):
        pg.verify(nx.empty_graph(n), replace(covered_by([], 2 * n), certificate=certificate))


def test_a_primal_of_tiny_entries_does_not_list_the_edges_of_a_complement(monkeypatch):
    n, pairs, adjacent = 3000, [], graph.Part.adjacent
    monkeypatch.setattr(
        graph.Part, "adjacent", lambda part, *ends: pairs.append(len(ends[0])) or adjacent(part, *ends)
    )
    R = np.full((n, 1), 1e-200)
    R[0] = 1
    nothing = csr_array((n, n))
    primal, dual = FactoredPrimal(R, nothing), FactoredDual(nothing, csr_array((n, 0)), np.zeros(0))
    result = pg.ThetaResult(
        0.9, 2.0 * n, "stalled", "factored", 0, "lovasz", True, tuple(range(n)), primal, dual
    )
    assert pg.verify(nx.empty_graph(n), result) and sum(pairs) < n

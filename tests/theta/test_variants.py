"""Schrijver's and Szegedy's theta against closed forms, linear programs and their own proofs."""

import math

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import perfectgraphs as pg

VARIANTS = ["schrijver", "lovasz", "szegedy"]
METHODS = ["auto", "ipm", "admm"]


def words(bits, distances):
    G = nx.empty_graph(2**bits)
    G.add_edges_from((x, y) for x in G for y in range(x) if (x ^ y).bit_count() in distances)
    return G


def delsarte(bits, distances, variant):
    """On a graph of words, each theta is a linear program in the distribution of distances."""

    def krawtchouk(k, d):
        return sum((-1) ** j * math.comb(d, j) * math.comb(bits - d, k - j) for j in range(k + 1))

    on_edges = (None if variant == "szegedy" else 0, 0)
    elsewhere = (0 if variant == "schrijver" else None, None)
    limits = [(1, 1)] + [on_edges if d in distances else elsewhere for d in range(1, bits + 1)]
    table = np.array([[krawtchouk(k, d) for d in range(bits + 1)] for k in range(bits + 1)])
    return -linprog(-np.ones(bits + 1), -table, np.zeros(bits + 1), bounds=limits).fun


def assert_proved(G, weights, result):
    X, Y, s = result.primal, result.dual, np.sqrt(weights)
    edges = nx.to_numpy_array(G) > 0
    others = ~edges & ~np.eye(len(G), dtype=bool)
    assert (
        (X[edges] <= 0).all() and (Y[edges] >= 0).all() if result.variant == "szegedy" else not X[edges].any()
    )
    if result.variant == "schrijver":
        assert (X >= 0).all() and (Y[others] <= 0).all()
    else:
        assert not Y[others].any()
    assert not Y.diagonal().any() and np.linalg.eigvalsh(X)[0] > -1e-14
    assert s @ X @ s / X.trace() >= result.lower
    assert np.linalg.eigvalsh(result.upper * np.eye(len(G)) + Y - np.outer(s, s))[0] > -1e-13 * result.upper
    assert result.status == "converged" and result.upper <= result.lower * (1 + 1e-5)


def assert_holds(result, value):
    assert result.lower <= value * (1 + 1e-12) and value * (1 - 1e-12) <= result.upper


@pytest.mark.parametrize("method", METHODS)
def test_six_bit_words(method):
    G = words(6, {1, 2, 3})
    for variant, complement, value in [
        ("lovasz", False, 16 / 3),
        ("schrijver", False, 4),
        ("lovasz", True, 12),
        ("szegedy", True, 16),  # vertex-transitive, so the product with Schrijver's is n
    ]:
        result = pg.lovasz_theta(G, variant=variant, method=method, complement=complement)
        assert_holds(result, value)
        assert_proved(nx.complement(G) if complement else G, np.ones(64), result)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    ("bits", "distances"), [(5, {1, 2}), (5, {2}), (5, {3, 4, 5}), (6, {2, 6}), (6, {4, 5})]
)
def test_delsarte_bounds(bits, distances, variant):
    result = pg.lovasz_theta(words(bits, distances), variant=variant)
    assert result.value == pytest.approx(delsarte(bits, distances, variant), rel=2e-6)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("n", [5, 7, 11])
def test_odd_cycles(n, variant):
    cosine = math.cos(math.pi / n)
    assert_holds(pg.lovasz_theta(nx.cycle_graph(n), [3] * n, variant=variant), 3 * n * cosine / (1 + cosine))


@pytest.mark.parametrize("method", ["ipm", "admm"])
@pytest.mark.parametrize("seed", range(6))
def test_weighted_sandwich(seed, method):
    G = nx.gnp_random_graph(16, 0.2 + 0.12 * seed, seed)
    weights = np.random.default_rng(seed).integers(0, 6, 16) if seed % 3 else np.ones(16)
    alpha = max(weights[members].sum() for members in nx.find_cliques(nx.complement(G)))
    cliques = np.array([np.isin(range(16), clique) for clique in nx.find_cliques(G)], float)
    cover = linprog(np.ones(len(cliques)), -cliques.T, -weights).fun
    below = alpha
    for variant in VARIANTS:
        result = pg.lovasz_theta(G, weights, eps=1e-5, variant=variant, method=method)
        assert_proved(G, weights, result)
        assert below <= result.upper
        below = result.lower
    assert below <= cover + 1e-9


def test_weights_count_as_twins():
    G, weights = words(6, {1, 2, 3}), [2 if x < 3 else 1 for x in range(64)]
    twins = G.copy()
    for x in range(3):
        twins.add_edges_from([(64 + x, y) for y in twins[x]])
    weighted = pg.lovasz_theta(G, weights, eps=1e-4, variant="schrijver")
    assert weighted.value == pytest.approx(
        pg.lovasz_theta(twins, eps=1e-4, variant="schrijver").value, rel=2e-4
    )
    assert weighted.upper < pg.lovasz_theta(G, weights, eps=1e-4).lower


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    ("G", "value"), [(nx.complete_graph(4), 4), (nx.empty_graph(4), 10), (nx.path_graph(4), 6)]
)
def test_all_agree_on_perfect_graphs(G, value, variant):
    result = pg.lovasz_theta(G, [1, 2, 3, 4], variant=variant)
    assert_holds(result, value)
    assert_proved(G, [1, 2, 3, 4], result)


@pytest.mark.parametrize(
    ("options", "listed"),
    [
        ({"variant": "shannon"}, "lovasz, schrijver, szegedy"),
        ({"method": "simplex"}, "ipm, admm, mmw, mmw-exact"),
        ({"method": "mmw", "variant": "schrijver"}, "auto, ipm or admm"),
        ({"method": "mmw-exact", "variant": "szegedy"}, "auto, ipm or admm"),
    ],
)
def test_errors_list_the_valid_choices(options, listed):
    with pytest.raises(pg.InputError, match=listed):
        pg.lovasz_theta(nx.cycle_graph(5), **options)

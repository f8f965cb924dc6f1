"""The five families that no single shortcut covers: they are perfect, and as large as the docs say."""

import hashlib

import networkx as nx
import numpy as np
import pytest

import perfectgraphs as pg
from perfectgraphs.generators import building, generate, sparse

HARD = ["timetable", "routes", "glued", "twojoin", "joined"]


def is_berge(G):
    cycles = (cycle for H in (G, nx.complement(G)) for cycle in nx.chordless_cycles(H))
    return not any(len(cycle) >= 5 and len(cycle) % 2 for cycle in cycles)


@pytest.fixture
def small_blocks(monkeypatch):
    """So that a graph that is small enough to search has several blocks."""
    monkeypatch.setattr(sparse, "TWOJOIN_BLOCK", 6)
    monkeypatch.setattr(sparse, "GLUED_TEACHERS", 3)
    monkeypatch.setattr(sparse, "ROUTES_A_NODE", 2)
    monkeypatch.setattr(sparse, "BRANCHES", 3)


@pytest.mark.parametrize("family", HARD)
def test_small_graphs_have_no_odd_hole_or_antihole(family, small_blocks):
    assert not is_berge(nx.cycle_graph(7)) and not is_berge(nx.complement(nx.cycle_graph(7)))
    for seed in range(16):
        assert is_berge(generate(family, 24, density=(0.15, 0.25)[seed % 2], seed=seed)), seed


def test_two_joins_that_share_a_star_close_no_odd_hole(monkeypatch):
    monkeypatch.setattr(sparse, "TWOJOIN_BLOCK", 8)
    for seed in range(40):
        G = generate("twojoin", 40, density=0.2, seed=seed)
        assert all(len(cycle) == 3 or len(cycle) % 2 == 0 for cycle in nx.chordless_cycles(G)), seed


@pytest.mark.parametrize("family", HARD)
def test_larger_graphs_are_perfect(family, monkeypatch):
    monkeypatch.setattr(sparse, "TWOJOIN_BLOCK", 10)  # recognition has to search these graphs
    n, density = {"joined": (60, None), "routes": (110, None), "twojoin": (60, 0.3)}.get(family, (250, None))
    for seed in range(5):
        assert pg.check_perfect(generate(family, n, density=density, seed=seed), time_limit=60).perfect, seed


@pytest.mark.parametrize(
    ("family", "n", "edges"),
    [
        ("timetable", 2000, 22_000),
        ("routes", 2000, 38_000),
        ("glued", 2000, 12_500),
        ("twojoin", 2000, 7_000),
        ("joined", 500, 41_000),
    ],
)
def test_sizes(family, n, edges):
    assert generate(family, n).size() == pytest.approx(edges, rel=0.2)


def test_sparse_families_pass_the_limit_of_the_dense_ones_but_have_their_own(monkeypatch):
    assert len(generate("twojoin", building.MAX_VERTICES + 1)) == building.MAX_VERTICES + 1
    with pytest.raises(pg.TooLargeError, match="1,000,000 vertices"):
        generate("routes", 10**11)
    monkeypatch.setattr(building, "MAX_EDGES", 65)
    with pytest.raises(pg.TooLargeError, match="66 edges"):
        generate("timetable", 12)


def test_released_families_give_the_graphs_that_they_always_gave():
    digest = hashlib.sha256()
    for family in list(pg.generators.FAMILIES)[:9]:
        G = generate(family, 60, seed=3, weights=(1, 99))
        digest.update(np.array([*G.edges, *G.nodes(data="weight")], "<i8").tobytes())
    assert digest.hexdigest()[:16] == "3db72490c1bf29e6"

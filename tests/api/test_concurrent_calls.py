"""Calls from several threads at once."""

import math
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
from threadpoolctl import threadpool_info

import perfectgraphs as pg


def theta_of_a_cycle(seed):
    n = 21 + 4 * seed
    result = pg.lovasz_theta(nx.cycle_graph(n), method=["ipm", "admm"][seed % 2])
    assert result.value == pytest.approx(n / (1 + 1 / math.cos(math.pi / n)), rel=2e-6)


def heaviest_clique(seed):
    G = pg.generators.mixture(50, seed=seed, weights=(1, 50))
    assert pg.max_weight_clique(G, presolve=bool(seed % 2)).weight == nx.max_weight_clique(G)[1]


def fewest_colours(seed):
    G = pg.generators.comparability(40, seed=seed)
    result = pg.min_coloring(G, presolve=bool(seed % 2))
    assert result.num_colors == nx.max_weight_clique(G, None)[1] and pg.verify(G, result)


def perfection(seed):
    assert pg.is_perfect(nx.complement(nx.cycle_graph(20 + seed))) == (seed % 2 == 0)


def test_answers_are_right_and_thread_settings_survive():
    theta_of_a_cycle(0)  # loads the BLAS libraries
    before = threadpool_info()
    checks = [theta_of_a_cycle, heaviest_clique, fewest_colours, perfection]
    with ThreadPoolExecutor(6) as pool:
        for future in [pool.submit(check, seed) for seed in range(8) for check in checks]:
            future.result()
    assert all(library in threadpool_info() for library in before)

"""Seeded small problems, with every answer listed."""

import random
from fractions import Fraction

import networkx as nx
from known import weigh

import perfectgraphs as pg

WEIGHTS = {
    "ones": lambda rng: 1,
    "signed": lambda rng: rng.randint(-2, 4),
    "floats": lambda rng: rng.uniform(-0.3, 1),
    "tenths": lambda rng: rng.choice([-1e-17, 0.0, 0.1, 0.2, 0.3, 0.1 + 0.2]),
    "fractions": lambda rng: Fraction(rng.randint(-1, 5), rng.randint(1, 4)),
    "huge": lambda rng: rng.choice([-1, 1, 1, 1]) * 10**30 + rng.randint(0, 2),
    "wide": lambda rng: rng.randint(-1, 3) * 10 ** rng.choice([0, 18, 400]),
    "wide floats": lambda rng: rng.choice([-1.0, 5e-324, 1e-20, 0.5, 1e20]),
}
FAMILIES = ["generalized_split", "mixture", "line", "comparability", "chordal", "bipartite", "cograph"]


def problems(kind, seeds, *, perfect=True):
    """A graph on 0 to n − 1, its weights, and a random stream."""
    for seed in seeds:
        rng = random.Random(f"{kind} {seed}")
        n = rng.randint(5, 10)
        if perfect:
            G = pg.generators.generate(rng.choice(FAMILIES), n, seed=seed)
        else:
            G = nx.gnp_random_graph(n, 0.45, seed)
            G.remove_edges_from(list(G.subgraph(range(5)).edges))
            nx.add_cycle(G, range(5))
        yield G, [WEIGHTS[kind](rng) for _ in G], rng


def all_sets(G, *, cliques=False):
    return [frozenset(), *map(frozenset, nx.enumerate_all_cliques(G if cliques else nx.complement(G)))]


def best_sets(G, weights, within=0, *, cliques=False):
    """Of positive-weight vertices, heaviest first."""
    sets = all_sets(G.subgraph(v for v in G if weights[v] > 0), cliques=cliques)
    sets.sort(key=lambda nodes: -weigh(nodes, weights))
    return [nodes for nodes in sets if weigh(sets[0], weights) - weigh(nodes, weights) <= within]

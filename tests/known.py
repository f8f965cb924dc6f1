"""Independent answers, and the corpus's, for the tests of the solvers."""

import csv
import functools
import warnings
from fractions import Fraction
from itertools import combinations

import networkx as nx

import perfectgraphs as pg

FAMILIES = ["gsplit", "poset", "layered", "interval", "bipartite", "line", "regline", "nested"]


def weigh(nodes, weights):
    return sum(1 if weights is None else Fraction(weights[v]) for v in nodes)


def heaviest_clique(G, weights=None):
    """By listing every maximal clique."""
    return max((weigh(clique, weights) for clique in nx.find_cliques(G)), default=0)


def is_clique(G, nodes):
    return all(G.has_edge(u, v) for u, v in combinations(nodes, 2))


def table(path):
    with path.open(encoding="utf-8") as rows:
        return list(csv.DictReader(rows, delimiter="\t"))


def read_quietly(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pg.PerfectGraphsWarning)
        return pg.read_graph(path)


def built(corpus, name):
    """The graph, its weights and its answers."""
    row = next(row for row in table(corpus / "built/answers.tsv") if row.pop("name") == name)
    weights = [int(line) for line in (corpus / f"built/{name}.weights").read_text().split()]
    return nx.read_graph6(corpus / f"built/{name}.g6"), weights, {key: int(row[key]) for key in row}


def fewest_cliques(G, weights):
    cliques = list(nx.find_cliques(G))

    @functools.cache
    def fewest(left):
        v = next((v for v, w in enumerate(left) if w), None)
        options = (tuple(max(w - (u in c), 0) for u, w in enumerate(left)) for c in cliques if v in c)
        return 0 if v is None else 1 + min(map(fewest, options))

    return fewest(tuple(weights))

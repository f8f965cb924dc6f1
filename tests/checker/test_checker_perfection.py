"""Certificates of perfection, written by hand or altered. None may pass for a graph that is not perfect."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs import DecompositionStep as Step
from perfectgraphs.checker import classes

HOLE = nx.cycle_graph(7)
ALL = tuple(HOLE)


def claim(*steps, complement=False):
    return pg.PerfectionResult(True, None, "", complement, pg.Decomposition(steps))


def passes(G, result):
    try:
        return pg.verify(G, result)
    except pg.CertificateError:
        return False


def long_holes(G):
    return [len(c) for H in (G, nx.complement(G)) for c in nx.chordless_cycles(H) if len(c) > 4]


def is_perfect(G):
    return not any(length % 2 for length in long_holes(G))


def partitions(items):
    if not items:
        yield ()
        return
    for rest in partitions(items[1:]):
        yield (items[:1], *rest)
        yield from ((*rest[:k], items[:1] + part, *rest[k + 1 :]) for k, part in enumerate(rest))


def subsets(items):
    return [c for size in range(len(items) + 1) for c in itertools.combinations(items, size)]


def witnesses(G, rng, tries):
    """Witnesses of every kind, at random but for the joins, which are as near to true as the cut allows."""
    nodes = tuple(G)
    splits, sets = list(partitions(nodes)), subsets(nodes)
    for _ in range(tries):
        order, side, split = tuple(rng.sample(nodes, len(G))), rng.choice(sets), rng.choice(splits)
        yield "bipartite", {"sides": (side, tuple(set(nodes) - set(side)))}
        yield "line_of_bipartite", {"left": split, "right": rng.choice(splits)}
        yield "generalized_split", {"centre": split[0], "outer": split[1:]}
        yield from ((kind, {"order": order}) for kind in ("chordal", "comparability"))
        yield "simplicial", {"order": order[: rng.randrange(3)]}
        for kind in ("components", "modules", "clique_cutsets"):
            yield kind, {"sets": tuple(rng.sample(split, len(split)))}
    for side in sets:
        across = nx.Graph(nx.edge_boundary(G, side))
        yield "one_join", {"side": side, "a": tuple(across)}
        a, b, *_ = *map(tuple, nx.connected_components(across)), (), ()
        paths = [
            [tuple(p) for u in set(a) & half for p in nx.all_simple_paths(G.subgraph(half), u, set(b) & half)]
            for half in (set(side), set(nodes) - set(side))
        ]
        for pair in itertools.islice(itertools.product(*paths), 4):
            yield "two_join", {"side": side, "a": a, "b": b, "paths": pair}


@pytest.mark.parametrize("G", [nx.cycle_graph(5), HOLE, nx.complement(HOLE)], ids=["C5", "C7", "antihole"])
def test_no_step_splits_an_obstruction(G):
    """Every proper part of it is perfect, and is offered. So any step that passes would be a forgery."""
    nodes = tuple(G)
    parts = [Step("searched", nodes[:k] + nodes[k + 1 :]) for k in range(len(G))]
    for flipped in (False, True):
        for kind, witness in witnesses(nx.complement(G) if flipped else G, random.Random(1), 40):
            step = Step(kind, nodes, flipped, witness, tuple(range(1, len(G) + 1)))
            assert not passes(G, claim(step, *parts)), (kind, witness)


def random_two_join(rng):
    """Often with an odd hole across it. The paths are any paths, so some are not fit to be markers."""
    G, a, b, paths = nx.Graph(), [], [], []
    for first in (0, 10):
        side = range(first, first + rng.randint(2, 6))
        G.add_nodes_from(side)
        G.add_edges_from(e for e in itertools.combinations(side, 2) if rng.random() < 0.15)
        paths.append(tuple(rng.sample(side, rng.randint(2, len(side)))))
        nx.add_path(G, paths[-1])
        roles = {v: rng.randrange(3 if v not in paths[-1] else 20) for v in side}
        roles |= {paths[-1][0]: 0, paths[-1][-1]: 1}
        a.append([v for v in side if roles[v] == 0])
        b.append([v for v in side if roles[v] == 1])
    G.add_edges_from([*itertools.product(*a), *itertools.product(*b)])
    near = tuple(v for v in G if v < 10)
    witness = {"side": near, "a": (*a[0], *a[1]), "b": (*b[0], *b[1]), "paths": tuple(paths)}
    return G, witness, [near + paths[1], tuple(v for v in G if v >= 10) + paths[0]]


def test_a_two_join_of_perfect_blocks_is_perfect():
    rng, seen = random.Random(2), Counter()
    for _ in range(600):
        G, witness, blocks = random_two_join(rng)
        step = Step("two_join", tuple(G), False, witness, (1, 2))
        outcome = passes(G, claim(step, *(Step("searched", block) for block in blocks))), is_perfect(G)
        seen[outcome] += 1
    assert seen[True, False] == 0 and min(seen[True, True], seen[False, False]) > 50


def test_leaves_without_a_witness_against_the_definitions():
    graphs = nx.graph_atlas_g()[::5] + [nx.gnm_random_graph(9, 8 + seed % 22, seed) for seed in range(100)]
    for G in graphs:
        holes = long_holes(G)
        assert passes(G, claim(Step("weakly_chordal", tuple(G)))) == (not holes)
        assert passes(G, claim(Step("searched", tuple(G)))) == all(k % 2 == 0 for k in holes)


class Changing:
    """It has a length, and gives other items each time that it is read."""

    def __init__(self, *readings):
        self.readings, self.length = iter(readings), len(readings[0])

    def __iter__(self):
        return iter(next(self.readings, ()))

    def __len__(self):
        return self.length


def passing_on(parts):
    return Step("simplicial", ALL, False, {"order": ()}, parts)


def joining(side, a, b, *paths):
    step = Step("two_join", ALL, False, {"side": side, "a": a, "b": b, "paths": paths}, (1, 2))
    return step, Step("searched", ALL[:6]), Step("searched", ALL[1:])


@pytest.mark.parametrize(
    ("steps", "complaint"),
    [
        ((), "whole graph"),
        ((Step("searched", ALL[1:]),), "whole graph"),
        ((Step("searched", (0, *ALL[:6])),), "twice"),
        ((Step("searched", iter((*ALL[1:], 9))),), "not a vertex"),
        ((Step("trust me", ALL),), "unknown"),
        ((Step(["searched"], ALL),), "malformed"),
        ((Step("chordal", ALL),), "no order"),
        ((Step("chordal", ALL, False, ["order"]),), "malformed"),
        ((Step("chordal", ALL, False, {"order": iter([9])}),), "not a vertex"),
        ((Step("comparability", ALL, False, {"order": ALL[1:]}),), "leaves out"),
        ((Step("bipartite", ALL, False, {"sides": ((0, 2, 4), (1, 3, 5), (6,))}),), "no two such sides"),
        ((Step("bipartite", ALL, False, {"sides": ((0, 2, 4), (1, 3, 5, 5))}),), "twice"),
        ((Step("bipartite", ALL, False, {"sides": ALL}),), "malformed"),
        ((passing_on(()),), "no step is given"),
        ((passing_on((0,)),), "later step"),
        ((passing_on((-1,)),), "later step"),
        ((passing_on((1,)),), "later step"),
        ((passing_on((True,)), passing_on((False,))), "whole number"),
        ((passing_on((1,)), passing_on((0,))), "later step"),
        ((passing_on((1,)), passing_on((1,))), "later step"),
        ((passing_on((1, 1)), passing_on(())), "used twice"),
        ((passing_on((1,)), Step("searched", ALL[1:])), "no step is given"),
        ((passing_on(Changing((), (0,))),), "no step is given"),
        (Changing((Step("searched", ALL),)), "odd hole"),
        (joining((), (), (), (0, 1), (2, 3)), "a path for each side"),
        (joining((0,), (0, 1, 6), (), (0,), (1,)), "wrong ends"),
        (joining((0,), (0, 1, 6), (0, 1, 6), (0,), (1,)), "overlap"),
        (joining((0, 1), (0, 6), (1, 2), (0, 1), (6, 2)), "not an induced path"),
        (joining((0, 1), (0, 6), (1, 2), (0, 1), (6, 5)), "wrong ends"),
        (joining((0, 1), (0, 6), (1, 2), (0, 1), ()), "a path for each side"),
        (joining((0, 1), (0, 6), (1, 2), (0, 1), (6, 5, 4, 3, 2)), "no step is given"),
    ],
)
def test_forgeries(steps, complaint):
    with pytest.raises(pg.CertificateError, match=complaint) as raised:
        pg.verify(HOLE, replace(claim(), certificate=pg.Decomposition(steps)))
    assert raised.value.confirmed is None


def test_a_stray_step_is_refused():
    with pytest.raises(pg.CertificateError, match="no step rests on it"):
        pg.verify(nx.path_graph(7), claim(Step("searched", ALL), Step("searched", ALL)))


def test_a_malformed_tree_can_be_printed():
    assert str(claim(passing_on((0, -5, 9))).certificate) == "simplicial vertices: 7 vertices"


def test_a_long_search_is_never_taken_on_trust(monkeypatch):
    monkeypatch.setattr(classes, "_PATHS", 0)
    ring = nx.lexicographic_product(nx.cycle_graph(13), nx.empty_graph(3))
    even_ring = nx.lexicographic_product(nx.cycle_graph(12), nx.empty_graph(3))
    for G in (nx.cycle_graph(41), even_ring):  # too large, and too many paths
        with pytest.raises(pg.CertificateError, match="too long to repeat") as raised:
            pg.verify(G, claim(Step("searched", tuple(G))))
        assert raised.value.confirmed == 0
    assert not passes(ring, claim(Step("searched", tuple(ring))))

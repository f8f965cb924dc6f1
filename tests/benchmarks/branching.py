"""exact=True on graphs that are far from perfect: against Cliquer, and against our own default."""

from contextlib import suppress

import graphs
import networkx as nx
import numpy as np
from graphs import NoCorpus, Source
from harness import Case
from problems import Arrays
from records import Record
from targets import faster, target

# Vertices and density. Larger pairs take one of the two over about 10 s.
PLAIN = [(150, 0.3), (150, 0.6), (150, 0.75), (200, 0.7), (300, 0.3), (300, 0.5), (300, 0.6), (450, 0.45)]
PLAIN += [(600, 0.3), (600, 0.4)]
WEIGHTED = [*PLAIN, (200, 0.75), (600, 0.5)]
BROCK = ["brock200_1", "brock200_2", "brock200_4"]
LIMIT, CAP = 120, 15  # seconds: ours is so long that the first search has as much time as Cliquer
FAR_FROM_PERFECT = {"sorrell8.dimacs.gz": "set", "wap08a.col.gz": "colouring"}
DEFAULT_LIMIT = 10


def _random(n, density, seed):
    def make():
        weights = np.random.RandomState(seed).randint(1, 201, n).tolist()
        return Arrays.of(nx.gnp_random_graph(n, density, seed))._replace(weights=weights)

    return Source(f"random-{n}-{density}" + (f" (seed {seed})" if seed else ""), make)


def _from_corpus(file):
    graphs.corpus()  # raises now, if there is none
    return Source(graphs._stem(file), lambda: graphs._read(file))


def exact_cliques(bench):
    """exact=True on cliques of random graphs, weighted and not, and of brock200, against Cliquer."""
    tasks = [
        (_random(bench.size(n), density, bench.options.seed), problem)
        for problem, pairs in (("clique", PLAIN), ("weighted clique", WEIGHTED))
        for n, density in pairs
    ]
    with suppress(NoCorpus):
        tasks += [(_from_corpus(f"clique/{name}.clq"), "clique") for name in BROCK]
    records = bench.run(
        Case("small cliques, exact", source, problem, LIMIT, {"exact": True}, ("Cliquer",), cap=CAP)
        for source, problem in tasks
    )
    faster(records, Record.best_peer, mean=1)


def exact_never_worse(bench):
    """exact=True for 20 s against the default for 10 s, on graphs where neither ends with a proof."""
    pairs = []
    for file, problem in FAR_FROM_PERFECT.items():
        source, limit = _from_corpus(f"search/{file}"), min(DEFAULT_LIMIT, bench.options.cap / 2)
        default = Case("far from perfect, default", source, problem, limit)
        exact = Case("far from perfect, exact", source, problem, 2 * limit, {"exact": True})
        pairs += filter(None, [bench.run([default, exact])])
    for records in pairs:
        (low, high), (lower, upper) = ((record.ours.lower, record.ours.upper) for record in records)
        met = None not in (low, lower) and low <= lower and upper <= high
        found = f"{lower} to {upper}, against {low} to {high}"
        target(f"bounds on {records[0].graph} at least as good as the default's", found, met)

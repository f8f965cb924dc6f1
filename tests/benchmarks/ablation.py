"""What each rule, heuristic and engine is for: turn each off in turn, on every case that it helped to solve.

    python tests/benchmarks/ablation.py [NAME...]

Given names, it turns off only those. Without PERFECTGRAPHS_CORPUS it has only the generated graphs.
"""

import sys
import time
from collections import defaultdict
from contextlib import suppress
from functools import partial
from itertools import product
from statistics import geometric_mean

import graphs
import networkx as nx
import ours
from comparisons import CLIQUES, PARTITIONS, SETS
from problems import Arrays
from tables import figure, header, row

import perfectgraphs as pg
from perfectgraphs.core import tally

LIMIT, PATIENCE = 4, 6  # seconds for a case; and with a method off, times as long as it took
SHORT = 0.05  # seconds, below which the best of three runs counts
PROBLEMS = [*SETS, *CLIQUES, *PARTITIONS, "weighted colouring", "weighted cover"]
OTHERS = ["bipartite", "chordal", "cograph", "line", "mixture"]


def cases():
    def each(families, orders, problems, **options):
        for n, family, problem in product(orders, families, problems):
            yield graphs.generated(family, n, 0), problem, options

    yield from each(graphs.SPARSE, [300, 1500], PROBLEMS)
    yield from each(graphs.DENSE, [150, 600], PROBLEMS[:-2])
    yield from each(graphs.DENSE + OTHERS, [200], PROBLEMS)
    yield from each(graphs.SPARSE + graphs.DENSE, [500], ["weighted set", "weighted clique"], certify=True)
    yield from each(graphs.DENSE, [60], [*SETS, "colouring"], presolve=False)
    yield from each(graphs.SPARSE + graphs.DENSE, [800], SETS, presolve=False)
    yield from each(["timetable"], [3000], ["colouring"], presolve=False)
    yield from each(["random", "geometric", "torus"], [121, 1089], ["set", "colouring", "cover"])
    yield from each(["geometric", "torus"], [289, 3000], ["theta"], eps=1e-4)
    yield from each(["random"], [50, 200], ["theta"], eps=1e-5)
    yield from each(["random"], [150, 300], CLIQUES, exact=True)
    for name, G in (
        ("line graph of K21", nx.line_graph(nx.complete_graph(21))),
        ("mycielski-47", nx.mycielski_graph(6)),
    ):
        yield (
            graphs.Source(name, partial(Arrays.of, nx.convert_node_labels_to_integers(G))),
            "colouring",
            {"exact": True},
        )
    with suppress(graphs.NoCorpus):
        for family, problem in product(["gsplit", "poset", "layered", "nested", "regline"], PROBLEMS[:-2]):
            yield graphs.built(f"{family}-500"), problem, {}
        for source, problem, _ in graphs.applied():
            for exact in (False, True) if problem != "theta" else ():
                yield source, problem, {"exact": exact}


def attempt(G, problem, options, limit):
    """The seconds, and the gap that is left."""
    times = []
    while len(times) < 3 and sum(times) < SHORT:
        try:
            result, seconds = ours.timed(lambda: ours.call(G, problem, options, limit), limit)
        except pg.TooLargeError:
            return limit, float("inf")
        times.append(seconds)
    lower, upper = ours.bounds(result)
    return min(times), 0 if result.status in ("optimal", "converged", "within_eps") else upper - lower


def main(names):
    effects, totals, made = defaultdict(list), defaultdict(tally.Entry), {}
    for source, problem, options in cases():
        if source.name not in made:
            made = {source.name: source.make().networkx()}
        G, case = made[source.name], f"{source.name} {problem} {options or ''}".strip()
        tally.entries = entries = {}
        ours.call(G, problem, options, LIMIT)
        tally.entries, base = None, None
        for name, entry in entries.items():
            totals[name].tried += entry.tried
            totals[name].seconds += entry.seconds
            if entry.applied and (name in names or not names):
                base = base or attempt(G, problem, options, LIMIT)
                tally.switched_off = {name}
                seconds, gap = attempt(G, problem, options, min(PATIENCE * base[0] + SHORT, LIMIT))
                tally.switched_off = set()
                effects[name].append((seconds / base[0], gap > base[1], case))
    header("without", "tries", "seconds", "cases", "gap wider", "times slower", "at worst", "where")
    for name, runs in sorted(effects.items()):
        ratio, _, where = max(runs, key=lambda run: (run[1], run[0]))
        ratios = figure(geometric_mean(run[0] for run in runs), 2), figure(ratio, 2)
        entry, wider = totals[name], sum(run[1] for run in runs)
        row(name, entry.tried, figure(entry.seconds, 2), len(runs), wider, *ratios, where)
    print("\nTried, and never applied:", ", ".join(sorted(totals.keys() - effects.keys())) or "none")


if __name__ == "__main__":
    began = time.perf_counter()
    main(sys.argv[1:])
    print(f"\nIt took {time.perf_counter() - began:.0f} s.")

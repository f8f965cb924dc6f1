"""Check the solvers on every small perfect graph, and on the corpus, with presolve on and off.

small: every perfect graph up to order 8, with and without weights, against brute force (needs nauty).
built: every value of built/answers.tsv at n = 100 and 500 (needs PERFECTGRAPHS_CORPUS).
counts: how many graphs of each order up to 9 are recognised as perfect (needs nauty).
"""

import argparse
import random
import sys
import time

import networkx as nx
from coloring import PARTITION_PROBLEMS, WEIGHTED_PROBLEMS
from graphs import all_graphs, built_cases
from harness import Bench
from sets import SET_PROBLEMS
from tables import figure, header, our_time, row

import perfectgraphs as pg

PERFECT_BY_ORDER = dict(enumerate([1, 2, 4, 11, 33, 148, 906, 8887, 136756], 1))  # OEIS A052431
PROBLEMS = SET_PROBLEMS | PARTITION_PROBLEMS


def brute_force(G):
    """The columns of answers.tsv. On a perfect graph they are also the least colourings and covers."""
    answers = {}
    for name, H in (("omega", G), ("alpha", nx.complement(G))):
        cliques = list(nx.enumerate_all_cliques(H))
        answers[name] = max(map(len, cliques))
        answers[f"weighted_{name}"] = max(sum(G.nodes[v]["weight"] for v in clique) for clique in cliques)
    return answers


def solve_and_check(bench, case, G, solve, weight, optimum, presolve):
    case = f"{case}, presolve={presolve}"
    takes_weights = solve not in (pg.min_coloring, pg.min_clique_cover)
    try:
        result, seconds = bench.time(solve, G, *[weight][:takes_weights], presolve=presolve)
    except Exception as error:
        bench.check(case, False, repr(error))
        return type(error).__name__
    bench.check_optimum(case, G, result, optimum, weight)
    bench.check(case, result.optimal, f"the status is {result.status}")
    return our_time(result, seconds)


def small(bench, options):
    header("order", "perfect graphs", "faults so far", "time")
    for order in range(1, min(options.order, 8) + 1):
        start, count = time.perf_counter(), 0
        for line in all_graphs(order):
            G = nx.from_graph6_bytes(line)
            if not pg.is_perfect(G):
                continue
            count += 1
            rng = random.Random(line)
            heaviest = rng.choice([3, 100, 10**6])  # zeros and ties, ordinary weights, or large ones
            weights = [rng.randint(0, heaviest) for _ in G]
            nx.set_node_attributes(G, dict(enumerate(weights)), "weight")
            answers = brute_force(G)
            for title, (solve, column) in (PROBLEMS | WEIGHTED_PROBLEMS).items():
                if bench.wants(case := f"{line.decode()} {weights} {title}"):
                    weight = "weight" if "weighted" in column else None
                    for presolve in (True, False):
                        solve_and_check(bench, case, G, solve, weight, answers[column], presolve)
        bench.check(f"order {order}", count == PERFECT_BY_ORDER[order], f"{count} graphs are called perfect")
        row(order, f"{count:,}", len(bench.faults), figure(time.perf_counter() - start))


def built(bench, _):
    header("case", "optimum", "time", "time with no presolve")
    for n in (100, 500):
        for case, G, solve, weight, optimum in built_cases(bench, n, PROBLEMS):
            times = [solve_and_check(bench, case, G, solve, weight, optimum, on) for on in (True, False)]
            row(case, optimum, *times)


def counts(bench, options):
    header("order", "graphs", "perfect")
    for order in range(1, options.order + 1):
        lines = all_graphs(order)
        count = sum(pg.is_perfect(nx.from_graph6_bytes(line)) for line in lines)
        bench.check(f"order {order}", count == PERFECT_BY_ORDER[order], f"{count} graphs are called perfect")
        row(order, f"{len(lines):,}", f"{count:,}")


def main():
    parts = {"small": small, "built": built, "counts": counts}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="default: all")
    parser.add_argument("--order", type=int, default=9, choices=PERFECT_BY_ORDER, help="stop at this order")
    parser.add_argument("--only", default="", metavar="SUBSTRING", help="only the cases whose name holds it")
    parser.add_argument(
        "--time-limit", type=float, default=600, metavar="SECONDS", help="for each call (600)"
    )
    options = parser.parse_args()
    if not set(options.parts) <= parts.keys():
        parser.error(f"choose parts from {', '.join(parts)}")
    bench = Bench(only=options.only)
    bench.time_limit = options.time_limit
    try:
        for name in options.parts or parts:
            print(f"\n## {name}\n")
            parts[name](bench, options)
    finally:  # an interrupted run still shows what it found
        status = bench.report_checks()
    return status


if __name__ == "__main__":
    sys.exit(main())

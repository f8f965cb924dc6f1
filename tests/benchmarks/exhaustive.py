"""Check the solvers on every small perfect graph, and on the corpus, with presolve on and off.

small: every perfect graph up to order 8, with and without weights, against brute force (needs nauty).
built: every value of built/answers.tsv at n = 100 and 500 (needs PERFECTGRAPHS_CORPUS).
counts: how many graphs of each order up to 9 are recognised as perfect (needs nauty).
"""

import argparse
import random
import sys
import time
from functools import partial
from itertools import product

import networkx as nx
from graphs import NoCorpus, Source, all_graphs, built, read_table
from harness import Checks
from ours import attempt
from problems import PROBLEMS, Arrays
from tables import duration, figure, header, row

import perfectgraphs as pg

PERFECT_BY_ORDER = dict(enumerate([1, 2, 4, 11, 33, 148, 906, 8887, 136756], 1))  # OEIS A052431
EXACT = [problem for problem in PROBLEMS if "theta" not in problem]


def brute_force(G):
    """The columns of answers.tsv. On a perfect graph they are also the least colourings and covers."""
    answers = {}
    for name, H in (("omega", G), ("alpha", nx.complement(G))):
        cliques = list(nx.enumerate_all_cliques(H))
        answers[name] = max(map(len, cliques))
        answers[f"weighted_{name}"] = max(sum(G.nodes[v]["weight"] for v in clique) for clique in cliques)
    return {number: (value, value) for number, value in answers.items()}


def solve_and_check(checks, options, source, problems):
    """For each problem that is wanted, the outcomes with presolve and without."""
    problems = [problem for problem in problems if options.only in f"{source.name} {problem}"]
    graph = source.make()
    G, outcomes = graph.networkx(), {}
    for problem, presolve in product(problems, (True, False)):
        outcome = attempt(G, graph, problem, {"presolve": presolve}, options.time_limit)
        if outcome.status != "solved" or outcome.lower != outcome.upper:
            outcome = outcome._replace(fault=outcome.fault or f"not proved: {outcome.status}")
        checks.claim(source, problem, f"presolve={presolve}", outcome)
        outcomes.setdefault(problem, []).append(outcome)
    return outcomes


def check_count(checks, order, count):
    checks.check(f"order {order}", count != PERFECT_BY_ORDER[order] and f"{count} graphs are called perfect")


def small(checks, options):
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
            source = Source(f"{line.decode()} {weights}", partial(Arrays.of, G), True, brute_force(G))
            solve_and_check(checks, options, source, EXACT)
        check_count(checks, order, count)
        row(order, f"{count:,}", len(checks.faults), figure(time.perf_counter() - start))


def corpus(checks, options):
    header("case", "optimum", "time", "time with no presolve")
    problems = [problem for problem in EXACT if problem not in ("weighted colouring", "weighted cover")]
    for name in (entry["name"] for entry in read_table("built/answers.tsv") if int(entry["n"]) <= 500):
        for problem, outcomes in solve_and_check(checks, options, built(name), problems).items():
            row(f"{name} {problem}", outcomes[0].lower, *map(duration, outcomes))


def counts(checks, options):
    header("order", "graphs", "perfect")
    for order in range(1, options.order + 1):
        lines = all_graphs(order)
        count = sum(pg.is_perfect(nx.from_graph6_bytes(line)) for line in lines)
        check_count(checks, order, count)
        row(order, f"{len(lines):,}", f"{count:,}")


def main():
    parts = {"small": small, "built": corpus, "counts": counts}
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
    checks = Checks()
    try:
        for name in options.parts or parts:
            print(f"\n## {name}\n")
            parts[name](checks, options)
    except NoCorpus:
        sys.exit("set PERFECTGRAPHS_CORPUS to the folder that holds built/")
    finally:  # an interrupted run still shows what it found
        status = checks.report()
    return status


if __name__ == "__main__":
    sys.exit(main())

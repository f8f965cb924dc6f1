"""Time and peak memory as graphs grow."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import networkx as nx
from harness import Bench, is_valid_set
from reading import peak_megabytes
from tables import header, our_time, row, target
from theta import check_theta

import perfectgraphs as pg

FAMILIES = {"sparse": ("line", 0.025), "dense": ("generalized_split", 0.5)}
JOBS = {
    "theta": (pg.lovasz_theta, {"eps": 1e-4}),
    "set": (pg.max_weight_independent_set, {}),
    "set, no presolve": (pg.max_weight_independent_set, {"presolve": False}),
}
ORDERS = [150, 500, 1500, 2000]
MOST_MEGABYTES = 1500


def measure(cap, case, n, family, job):
    """Runs in a new process, since a process's peak memory never falls."""
    bench, (solve, options) = Bench(cap), JOBS[job]
    if family in FAMILIES:
        name, density = FAMILIES[family]
        G = pg.generators.generate(name, n, density=density, weights=(1, 100))
    else:
        G = nx.gnp_random_graph(n, 0.5, seed=0)
    before = peak_megabytes()
    result, seconds = bench.time(solve, G, **options)
    peak = peak_megabytes()
    if solve is pg.lovasz_theta:
        check_theta(bench, case, G, result, options["eps"], "weight")
    else:
        bench.check(case, is_valid_set(G, result, "weight"), "the set or its weight is not valid")
    bounds = (result.lower, result.upper) if solve is pg.lovasz_theta else (result.weight, result.upper_bound)
    return G.size(), our_time(result, seconds), before, peak, bounds, (bench.checks, bench.faults)


def time_and_memory(bench):
    print(
        "Line graphs of bipartite graphs (sparse) and generalised split graphs (dense), with weights from "
        "1 to 100, and a random graph with half of the edges, which is not perfect and needs ADMM's "
        "matrices. Theta is to 1e-4. Memory is the peak resident size of a new process, in MB: once it has "
        "made the NetworkX graph, and once it has solved it.\n"
    )
    header("case", "m", "time", "before solving", "peak")
    peaks, first_bounds = [], {}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        for family, n, job in [*product(FAMILIES, ORDERS, JOBS), ("random", ORDERS[-1], "theta")]:
            if not bench.wants(case := f"{family}-{n} {job}"):
                continue
            measured = pool.submit(measure, bench.cap, case, n, family, job).result()
            m, time, before, peak, (lower, upper), (checks, faults) = measured
            bench.checks += checks
            bench.faults += faults
            # On a perfect graph, theta is the weight of the heaviest set.
            low, high = first_bounds.setdefault((family, n), (lower, upper))
            bench.check(case, lower <= high and low <= upper, f"[{lower}, {upper}] misses [{low}, {high}]")
            peaks += [peak] if n == ORDERS[-1] else []
            row(case, f"{m:,}", time, f"{before:.0f}", f"{peak:.0f}")
    if peaks:
        print()
        claim = f"at most {MOST_MEGABYTES:,} MB at n = {ORDERS[-1]:,} (the most is {max(peaks):,.0f})"
        target(claim, max(peaks) <= MOST_MEGABYTES)

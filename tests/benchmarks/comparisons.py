"""The comparisons for users: generated graphs, graphs from real tasks, and published values of theta."""

import time
from itertools import product

import graphs
from graphs import DENSE, SPARSE
from harness import Case

QUICK_LIMIT, QUICK_CAP = 8, 3  # seconds for us, and for a peer
QUICK_BUDGET = 480  # seconds after which no case is started, so that a slow machine ends within 10 minutes
SETS = ["set", "weighted set"]
CLIQUES = ["clique", "weighted clique"]
PARTITIONS = ["colouring", "cover"]

MODELS = ("find_cliques + linprog", "HiGHS", "CP-SAT")
SEARCHES = ("Cliquer", "igraph's cliques")
DSATUR = ("igraph's DSATUR", "rustworkx's DSATUR")
PROOFS = ("CaDiCaL", "Cliquer + CaDiCaL", "HiGHS cover")
SPARSE_PEERS = {
    "set": (*MODELS, "Cliquer"),
    "clique": (*SEARCHES[::-1], *MODELS),
    "colouring": (*PROOFS, *DSATUR),
    "cover": (*PROOFS[::-1], *DSATUR),
}
DENSE_PEERS = {
    "set": (*SEARCHES, *MODELS),
    "clique": (*SEARCHES, *MODELS),
    "colouring": (*PROOFS, *DSATUR),
    "cover": (*PROOFS, *DSATUR),
}


def _quick_cases(bench):
    def cases(group, families, orders, problems, peers, **options):
        for n, family, problem in product(orders, families, problems):
            rivals = peers[problem.split()[-1]]
            yield Case(group, bench.generated(family, n), problem, QUICK_LIMIT, options, rivals, QUICK_CAP)

    yield from cases("sets, sparse", SPARSE, [300, 1500, 6000], SETS, SPARSE_PEERS)
    yield from cases("cliques, sparse", SPARSE, [1500], CLIQUES, SPARSE_PEERS)
    yield from cases("sets and cliques, dense", DENSE, [150, 300, 600], SETS + CLIQUES, DENSE_PEERS)
    yield from cases("colourings and covers, sparse", SPARSE, [300, 1500], PARTITIONS, SPARSE_PEERS)
    yield from cases("colourings and covers, dense", DENSE, [150, 300, 600], PARTITIONS, DENSE_PEERS)
    for method in ("auto", "mmw"):
        how = "without presolve" if method == "auto" else "by theta alone"
        group, problems = f"sets and colourings {how}, `{method}`", [*SETS, "colouring"]
        yield from cases(group, DENSE, [30], problems, DENSE_PEERS, method=method, presolve=False)
    dense, sparse = {"theta": ("SCS", "CSDP")}, {"theta": ("Clarabel", "CSDP", "SCS")}
    yield from cases("theta to 1e-5, dense", ["random"], [50, 100, 200], ["theta"], dense, eps=1e-5)
    families = ["geometric", "torus"]
    yield from cases("theta to 1e-5, sparse", families, [121, 289, 625], ["theta"], sparse, eps=1e-5)


def quick(bench):
    """Generated graphs, against the best peer for each. The README's table and the plots come from it."""
    bench.deadline = time.monotonic() + QUICK_BUDGET
    bench.run(_quick_cases(bench))
    bench.deadline = float("inf")
    if bench.skipped:
        print(f"\nThe time ran out, and {bench.skipped} cases were left out.")


def applied_peers(problem):
    return PROOFS[:2] if problem == "colouring" else ("HiGHS", "CP-SAT", "Cliquer")


def applied(bench):
    """Graphs from real tasks, most of them not perfect, with 10 s for each solver."""
    bench.run(
        Case("real tasks", source, problem, 10, {}, applied_peers(problem), cap=10)
        for source, problem, _ in graphs.applied()
        if problem != "theta"
    )


def published(bench):
    """Theta against every published value: to 1e-6 up to 300 vertices, and to 1e-4 up to 1,024."""
    bench.run(
        Case("theta, published values", source, "theta", 150, {"eps": 1e-6 if n <= 300 else 1e-4})
        for n, source in graphs.published().values()
        if n <= 1024
    )

"""The project's own targets for speed and scale. Each section prints its target beside the figure."""

import inspect
import time
from functools import cache
from itertools import product
from statistics import geometric_mean

import graphs
import networkx as nx
import numpy as np
from comparisons import CLIQUES, PARTITIONS, SETS, applied_peers
from graphs import SPARSE, Source
from harness import Case
from problems import Arrays
from records import RELEASE, Record
from report import mean_ratio
from tables import duration, figure, header, row

import perfectgraphs as pg

PUBLIC = ["theta2", "theta4", "theta6", "brock200_1", "keller4", "sanr200_0.7", "hamming8-4", "p_hat300-1"]
PUBLIC += ["MANN_a27", "brock400_1", "1dc.128", "1et.256", "1zc.256"]
SUITS_CSDP = {"theta2", "theta4", "theta6", "MANN_a27", "1dc.128", "1et.256"}  # they have few edges
DEGENERATE = {"san200_0.7_2": 1e-6, "2dc.256": 1e-6, "2dc.512": 1e-4, "thetaG51": 1e-4, "1dc.1024": 1e-4}


def target(claim, found, met):
    print(f"\nTarget: {claim}. Found: {found}: **{'met' if met else 'missed'}**.")


def all_within(records, limit, unit="s", scale=1.0):
    if records:
        times = [record.ours.seconds / scale for record in records if record.solved]
        slowest = f", the slowest in {figure(max(times))} {unit}" if times else ""
        met = len(times) == len(records) and max(times) <= limit
        target(f"all solved, each in {limit} {unit}", f"{len(times)} of {len(records)} solved{slowest}", met)


def faster(records, rival, mean=None, each=None):
    """`rival` names a record's other solver. A case that we did not solve misses the target."""
    ratios = [record.ratio(rival(record)) for record in records]
    unsolved = sum(not record.solved for record in records)
    if not records:
        return
    wanted = [f"{x:.2g} times faster {where}" for x, where in ((mean, "in the mean"), (each, "in each")) if x]
    if not (values := [ratio[0] for ratio in ratios if ratio]):
        print(
            f"\nTarget: {', '.join(wanted)}. There is no ratio: see --no-peers, --release and the statuses."
        )
        return
    met = not unsolved and geometric_mean(values) >= (mean or 0) and min(values) >= (each or 0)
    found = "{} in the mean and {} at worst".format(*mean_ratio(ratios))
    target(
        ", ".join(wanted), f"{found}, from {len(values)} of {len(records)} cases, {unsolved} unsolved", met
    )


def _sparse(bench, group, problems, limit, options=None, orders=(20_000,), **more):
    return bench.run(
        Case(group, bench.generated(family, n), problem, limit, options, **more)
        for n, family, problem in product(orders, SPARSE, problems)
    )


def sparse_sets(bench):
    """Sets at 20,000 vertices against find_cliques and linprog; then the same with certify and verify."""
    plain = _sparse(bench, "sets, large", SETS, 60, peers=("find_cliques + linprog",))
    certified = _sparse(bench, "sets, large, certified", SETS, 60, {"certify": True})
    if not plain:
        return
    faster(plain, Record.best_peer, mean=3, each=1 / 1.5)
    costs = [
        (second.ours.seconds + second.ours.verify_seconds) / first.ours.seconds
        for first, second in zip(plain, certified, strict=True)
        if first.solved and second.ours.verify_seconds is not None
    ]
    found = (
        f"{figure(geometric_mean(costs))} in the mean and {figure(max(costs))} at worst" if costs else "none"
    )
    met = costs and len(costs) == len(plain) and max(costs) <= 2
    target("certify and verify take at most twice the time", f"{found}, from {len(costs)} cases", met)


def sparse_growth(bench):
    """Time and peak memory of certified sets at 2,000, 20,000 and 200,000 vertices."""
    orders = 2_000, 20_000, 200_000
    records = _sparse(bench, "sets, certified", SETS, 120, {"certify": True}, orders, fresh=True)
    print("\nThe peak is that of a new process, and includes the NetworkX graph.\n")
    header("case", "time (s)", "verify (s)", "peak (MB)")
    for record in sorted(records, key=lambda r: (r.graph.partition("-")[0], r.problem, r.n)):
        more = (figure(x) if x else "-" for x in (record.ours.verify_seconds, record.ours.megabytes))
        row(f"{record.graph} {record.problem}", duration(record.ours), *more)
    largest = [record for record in records if record.n == bench.size(orders[-1])]
    all_within(largest, 120)
    if peaks := [record.ours.megabytes for record in largest if record.solved]:
        target("4,000 MB each", f"at most {figure(max(peaks))} MB where solved", max(peaks) <= 4000)


def sparse_covers(bench):
    """Covers and colourings at 20,000 vertices, with and without weights."""
    problems = [*PARTITIONS, "weighted colouring", "weighted cover"]
    all_within(_sparse(bench, "colourings and covers, large", problems, 120), 120)


def sparse_alone(bench):
    """Weighted sets at 20,000 vertices with presolve=False."""
    all_within(_sparse(bench, "sets, large, without presolve", ["weighted set"], 90, {"presolve": False}), 90)


def sparse_theta(bench):
    """Theta to 1e-4: the weighted families at 20,000 vertices, a torus and a geometric graph at 10,000."""
    group, options = "theta to 1e-4, large", {"eps": 1e-4}
    records = _sparse(bench, group, ["weighted theta"], 60, options)
    sources = [bench.generated(family, 10_000) for family in ("torus", "geometric")]
    all_within(records + bench.run(Case(group, source, "theta", 60, options) for source in sources), 60)


def sparse_clarabel(bench):
    """Theta to 1e-4 on a power grid and G48, against Clarabel."""
    records = bench.run(
        Case("theta to 1e-4, real tasks", source, problem, 60, {"eps": 1e-4}, ("Clarabel",), cap=40)
        for source, problem, _ in graphs.applied()
        if problem == "theta"
    )
    faster(records, Record.best_peer, each=3)


@cache
def eigh_seconds(order=1500):
    """The unit of time for dense graphs."""
    matrix, times = np.random.RandomState(0).randn(order, order), []
    for _ in range(2 if order >= 1500 else 7):
        start = time.perf_counter()
        np.linalg.eigh(matrix)
        times.append(time.perf_counter() - start)
    return min(times)


def _within_eighs(bench, group, sources, problems, most, options=None):
    limit = 1.5 * most * eigh_seconds()  # so that a near miss gets its figure
    records = bench.run(Case(group, *pair, limit, options) for pair in product(sources, problems))
    all_within(records, most, f"eigh of {figure(eigh_seconds())} s", eigh_seconds())


def _tied():
    return [graphs.built("gsplit-1500"), graphs.built("joined-1500", "hard")]


def ties_default(bench):
    """Unweighted problems on dense graphs of 1,500 vertices and their complements."""
    sources = [*_tied(), *(source.complement() for source in _tied())]
    _within_eighs(bench, "ties", sources, ["set", "clique", *PARTITIONS], 15)


def ties_alone(bench):
    """Sets and cliques on dense graphs of 1,500 vertices with presolve=False."""
    sources = [*_tied(), graphs.built("poset-1500"), graphs.built("layered-1500")]
    _within_eighs(bench, "ties, without presolve", sources, SETS + CLIQUES, 50, {"presolve": False})


def ties_degenerate(bench):
    """Theta on five degenerate graphs. Its target needs --release."""
    sources = graphs.published()
    records = bench.run(
        Case("theta, degenerate", sources[name][1], "theta", 90, {"eps": eps})
        for name, eps in DEGENERATE.items()
    )
    faster(records, lambda _: RELEASE, mean=5)


def ties_large(bench):
    """A weighted set on a dense joined graph of 5,000 vertices, within the default memory."""
    case = Case("sets, dense, large", bench.generated("joined", 5000), "weighted set", 300, fresh=True)
    for record in bench.run([case]):
        peak = f", with a peak of {figure(record.ours.megabytes)} MB" if record.ours.megabytes else ""
        target("proved within the default memory", duration(record.ours) + peak, record.solved)


def theta(bench):
    """Theta to 1e-5 on 13 public graphs, against the faster of CSDP and SCS."""
    sources, cases = graphs.published(), []
    for name in PUBLIC:
        peers = ("CSDP", "SCS") if name in SUITS_CSDP else ("SCS", "CSDP")
        cases.append(
            Case("theta to 1e-5, public graphs", sources[name][1], "theta", 60, {"eps": 1e-5}, peers)
        )
    faster(bench.run(cases), Record.best_peer, mean=20, each=1)


def exact_proofs(bench):
    """exact=True on graphs from real tasks, against the best exact solver on the whole graph."""
    if "exact" not in inspect.signature(pg.min_coloring).parameters:
        print("\nSkipped: this version has no `exact`.")
        return
    known = {"colouring": (5, 5)}
    tasks = [(source, problem) for source, problem, proved in graphs.applied() if proved]
    tasks.append(
        (Source("mycielski-23", lambda: Arrays.of(nx.mycielski_graph(5)), False, known), "colouring")
    )
    records = bench.run(
        Case("real tasks, exact", source, problem, 60, {"exact": True}, applied_peers(problem), cap=30)
        for source, problem in tasks
    )
    all_within(records, 60)
    faster(records, Record.best_peer, mean=1)
    if slow := [
        record for record in records if (peer := record.best_peer()) and record.runs[peer].seconds > 1
    ]:
        print("\nWhere the peer takes over a second:")
        faster(slow, Record.best_peer, each=0.5)


def exact_colours(bench):
    """Colourings of graphs from real tasks in 10 s without exact, against gcol's local search."""
    records = bench.run(
        Case("real tasks, colours in 10 s", source, problem, 10, {}, ("gcol",), cap=30)
        for source, problem, _ in graphs.applied()
        if problem == "colouring"
    )
    for record in records:
        if (peer := record.runs.get("gcol")) and peer.upper:
            found = f"{record.ours.upper} against {peer.upper}, which took {figure(peer.seconds)} s"
            met = record.ours.upper is not None and record.ours.upper <= peer.upper
            target(f"no more colours than gcol on {record.graph}", found, met)
        elif record.solved:
            target(f"no more colours than gcol on {record.graph}", f"{record.ours.upper}, the optimum", True)
        else:
            print(f"\nOn {record.graph}, gcol gave no colouring to compare with.")

"""Theta against semidefinite solvers."""

import random
from functools import partial
from statistics import geometric_mean

import networkx as nx
import peers
from capped import Worker
from graphs import adjacency, all_graphs, read_corpus_graph
from tables import Ratios, all_target, figure, header, our_time, peer_time, row

import perfectgraphs as pg

FILES = [
    "sdplib/theta2.dimacs",
    "sdplib/theta4.dimacs",
    "sdplib/theta6.dimacs",
    "clique/brock200_1.clq",
    "clique/keller4.clq",
    "clique/sanr200_0.7.clq",
    "clique/hamming8-4.clq",
    "clique/p_hat300-1.clq",
    "clique/MANN_a27.clq.gz",
    "clique/brock400_1.clq.gz",
    "codes/1dc.128.dimacs",
    "codes/1et.256.dimacs",
    "codes/1zc.256.dimacs",
]
CSDP_EDGES_A_VERTEX = 15  # below this CSDP is likelier to win
PEER_ERROR = 1e-3  # the peers stop on residuals, so their values are less accurate than their tolerance
SAMPLE = 300


def short_name(file, complement):
    name = file.partition("/")[2].removesuffix(".gz").rpartition(".")[0]
    return f"{name} (c.)" if complement else name


def check_theta(bench, case, G, result, eps, weight=None):
    """Whether the result is verified and has converged."""
    close = result.upper <= (1 + eps) * result.lower * (1 + 1e-15)
    bench.check(case, close or result.status != "converged", "converged, with the bounds apart")
    return bench.verify(case, G, result, weight) and close


def check_peer(bench, case, result, outcome):
    if not outcome.stopped:
        agrees = result.lower * (1 - PEER_ERROR) <= outcome.value <= result.upper * (1 + PEER_ERROR)
        bench.check(case, agrees, f"a peer's {outcome.value} is far from {result}")


def race(runners, cap):
    """Run each peer only for as long as it could still be the faster. Returns their outcomes and the best."""
    outcomes = {}
    for name, run in runners:
        outcomes[name] = run(cap)
        cap = min(cap, outcomes[name].seconds)
    return outcomes, min(outcomes.values(), key=lambda outcome: (outcome.seconds, outcome.stopped))


def against_solvers(bench, eps=1e-5):
    print(
        f"Theta to a proved {eps:g}, against the faster of CSDP and SCS at tolerance {eps:g}. The likelier "
        "runs first, and the other is stopped once it is slower. SCS's time leaves out CVXPY's. "
        "(c.) marks a complement.\n"
    )
    header("graph", "n", "m", "θ", "engine", "ours", "CSDP", "SCS", "ratio")
    ratios, converged = Ratios(), []
    with Worker(peers.scs, peers.WARM_UP, eps) as scs:
        for file in FILES:
            complement = file.startswith("clique/")
            if not bench.wants(case := short_name(file, complement)):
                continue
            G = read_corpus_graph(file, complement)
            result, seconds = bench.time(pg.lovasz_theta, G, None, eps=eps)
            converged.append(check_theta(bench, case, G, result, eps))
            outcomes, best = {}, None
            if bench.peers:
                A = adjacency(G)
                runners = [
                    ("CSDP", partial(peers.csdp, A=A, eps=eps)),
                    ("SCS", lambda cap, A=A: scs.run(cap, A, eps)),
                ]
                sparse = G.size() < CSDP_EDGES_A_VERTEX * len(G)
                outcomes, best = race(runners if sparse else runners[::-1], bench.cap)
                check_peer(bench, case, result, best)
            ours = f"{result.value:.4f}", result.method, our_time(result, seconds)
            theirs = peer_time(outcomes.get("CSDP")), peer_time(outcomes.get("SCS"))
            row(case, len(G), G.size(), *ours, *theirs, ratios.add(case, best, seconds))
    print()
    all_target("converged", converged)
    ratios.report("Against the faster peer", 5, at_worst_slower=1.5)


def small_graphs(bench, eps=1e-6):
    lines = [line for line in all_graphs(8) if bench.wants(line.decode())]
    if not lines:
        return
    sample = random.Random(0).sample(lines, min(SAMPLE, len(lines)))
    print(f"Theta to {eps:g} on the graphs of order 8, against CVXPY with SCS on a seeded sample.\n")
    header("solver", "graphs", "total (s)", "geometric mean (ms)", "slowest (ms)")
    ratios, converged, ours, theirs = Ratios(), [], {}, []
    for line in lines:
        G = nx.from_graph6_bytes(line)
        result, _ = ours[line] = bench.time(pg.lovasz_theta, G, eps=eps)
        converged.append(check_theta(bench, line.decode(), G, result, eps))
    summarise("ours", [seconds for _, seconds in ours.values()])
    if bench.peers:
        with Worker(peers.cvxpy_with_scs, peers.WARM_UP, eps) as cvxpy:
            for line in sample:
                outcome = cvxpy.run(bench.cap, adjacency(nx.from_graph6_bytes(line)), eps)
                result, seconds = ours[line]
                check_peer(bench, line.decode(), result, outcome)
                ratios.add(f"`` {line.decode()} ``", outcome, seconds)
                theirs.append(outcome.seconds)
        summarise("ours, on the sample", [ours[line][1] for line in sample])
        summarise("CVXPY with SCS", theirs)
    print()
    all_target("converged", converged)
    ratios.report("Against CVXPY with SCS", 10)


def summarise(solver, times):
    row(solver, f"{len(times):,}", *map(figure, (sum(times), 1e3 * geometric_mean(times), 1e3 * max(times))))

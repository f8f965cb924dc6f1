"""Independent sets and cliques against exact solvers."""

import peers
from capped import Worker
from graphs import adjacency, built_cases
from tables import Ratios, all_target, header, our_time, peer_time, row

import perfectgraphs as pg

SET_PROBLEMS = {
    "set": (pg.max_weight_independent_set, "alpha"),
    "clique": (pg.max_weight_clique, "omega"),
    "weighted set": (pg.max_weight_independent_set, "weighted_alpha"),
    "weighted clique": (pg.max_weight_clique, "weighted_omega"),
}
FULL_TABLE_ORDER = 500


def against_cp_sat(bench, n):
    full = n == FULL_TABLE_ORDER
    print(f"Against CP-SAT with a clause an edge, {peers.CP_SAT_WORKERS} workers, solve time only.", end="")
    side = f" Cliquer (with its reading of the file) and NetworkX are stopped at {bench.side_cap:g} s."
    print(side if full else "", end="\n\n")
    more = ["no presolve", "theta calls", "ratio", "Cliquer", "NetworkX"] if full else []
    header("case", "optimum", "CP-SAT", "ours", "theta calls", "ratio", *more)
    ratios, proved = {True: Ratios(), False: Ratios()}, []
    warm_up = peers.WARM_UP, [1] * len(peers.WARM_UP)
    with Worker(peers.cp_sat, *warm_up) as cp_sat, Worker(peers.networkx_clique, *warm_up) as networkx:
        for case, G, solve, weight, optimum in built_cases(bench, n, SET_PROBLEMS):
            clique = solve is pg.max_weight_clique
            weights = [G.nodes[v][weight] if weight else 1 for v in G]
            peer = cp_sat.run(bench.cap, adjacency(G, clique), weights) if bench.peers else None
            cells, others = [], []
            for presolve in (True, False) if full else (True,):
                result, seconds = bench.time(solve, G, weight, presolve=presolve)
                proved.append(bench.check_optimum(case, G, result, optimum, weight) and seconds <= 60)
                ratio = ratios[presolve].add(case, peer, seconds)
                cells += [our_time(result, seconds), result.theta_calls, ratio]
            if full and bench.peers and bench.side_cap:
                A = adjacency(G, not clique)
                others = [run(bench.side_cap, A, weights) for run in (peers.cliquer, networkx.run)]
            elif full:
                others = [None, None]
            for outcome in filter(None, [peer, *others]):
                bench.check(
                    case, outcome.stopped or outcome.value == optimum, f"a peer found {outcome.value}"
                )
            row(case, optimum, peer_time(peer), *cells, *map(peer_time, others))
    print()
    all_target("proved within 60 s", proved)
    ratios[True].report("Against CP-SAT", 10, at_worst_slower=2 if full else None)
    ratios[False].report("With no presolve", 1)

"""Colourings and covers: against DSATUR, and with weights."""

import peers
from capped import Worker
from graphs import adjacency, built_cases
from tables import Ratios, all_target, header, our_time, peer_time, row

import perfectgraphs as pg

PARTITION_PROBLEMS = {"colouring": (pg.min_coloring, "omega"), "cover": (pg.min_clique_cover, "alpha")}
WEIGHTED_PROBLEMS = {
    "weighted colouring": (pg.weighted_coloring, "weighted_omega"),
    "weighted cover": (pg.weighted_clique_cover, "weighted_alpha"),
}


def against_dsatur(bench, n):
    print("Against NetworkX's DSATUR, which proves nothing. For a cover it is handed the complement.\n")
    header("case", "optimum", "ours", "theta calls", "DSATUR", "DSATUR's colours", "ratio")
    ratios, proved = Ratios(), []
    with Worker(peers.networkx_dsatur, peers.WARM_UP) as dsatur:
        for case, G, solve, _, optimum in built_cases(bench, n, PARTITION_PROBLEMS):
            result, seconds = bench.time(solve, G)
            proved.append(bench.check_optimum(case, G, result, optimum))
            peer = dsatur.run(bench.cap, adjacency(G, solve is pg.min_clique_cover)) if bench.peers else None
            colours = "-"
            if peer and not peer.stopped:
                bench.check(case, peer.value >= optimum, f"DSATUR used only {peer.value} colours")
                colours = peer.value if peer.value == optimum else f"**{peer.value}**"
            ours = our_time(result, seconds), result.theta_calls
            row(case, optimum, *ours, peer_time(peer), colours, ratios.add(case, peer, seconds))
    print()
    all_target("proved optimal", proved)
    ratios.report("Against DSATUR", 1)


def weighted(bench):
    header("case", "total", "classes", "theta calls", "time")
    proved = []
    for n in (100, 500):
        for case, G, solve, weight, optimum in built_cases(bench, n, WEIGHTED_PROBLEMS):
            result, seconds = bench.time(solve, G, weight)
            proved.append(bench.check_optimum(case, G, result, optimum, weight))
            row(case, result.total, len(result.classes), result.theta_calls, our_time(result, seconds))
    print()
    all_target("proved optimal", proved)

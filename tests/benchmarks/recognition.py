"""Recognition against NetworkX."""

import peers
from capped import Worker
from graphs import adjacency, built_cases
from tables import Ratios, figure, header, peer_time, row

import perfectgraphs as pg


def against_networkx(bench):
    print("`is_perfect` against NetworkX's `is_perfect_graph`.\n")
    header("graph", "m", "ours", "NetworkX", "ratio")
    ratios = Ratios()
    with Worker(peers.networkx_is_perfect, peers.WARM_UP) as networkx:
        for case, G, solve, _, _ in built_cases(bench, 100, {"check": (pg.is_perfect, "n")}):
            perfect, seconds = bench.time(solve, G)
            bench.check(case, perfect, "a perfect graph was called imperfect")
            peer = networkx.run(bench.cap, adjacency(G)) if bench.peers else None
            if peer and not peer.stopped:
                bench.check(case, peer.value, "NetworkX calls it imperfect")
            row(case, G.size(), figure(seconds), peer_time(peer), ratios.add(case, peer, seconds))
    print()
    ratios.report("Against NetworkX", 100)

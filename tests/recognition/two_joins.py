"""Perfect graphs made by 2-joins of either parity, built apart from the library's own generator."""

import random

import networkx as nx


def _block(size, parity, rng):
    """A basic graph, and pairs of vertex sets between which every path has the given parity."""
    half = size // 2
    root = nx.Graph((("l", rng.randrange(half)), ("r", rng.randrange(half))) for _ in range(3 * half))
    if rng.random() < 0.5:
        H = nx.convert_node_labels_to_integers(root, label_attribute="name")
        sides = [[v for v in H if H.nodes[v]["name"][0] == side] for side in "lr"]
        groups = [[side[k : k + 2] for k in range(0, len(side) - 1, 2)] for side in sides]
        first, second = groups[0], groups[parity]
    else:
        edges = sorted({(rng.randrange(size // 4), rng.randrange(size // 4)) for _ in range(size)})
        H = nx.empty_graph(len(edges))
        groups = [
            [[k for k, e in enumerate(edges) if e[end] == u] for u in range(size // 4)] for end in (0, 1)
        ]
        H.add_edges_from((u, v) for star in groups[0] + groups[1] for u in star for v in star if u < v)
        first, second = groups[0], groups[1 - parity]
    ports, used = [], set()
    for a, b in zip(first[::2], second[1::2], strict=False):
        if a and b and used.isdisjoint(a + b) and set(a).isdisjoint(b):
            ports.append((a, b))
            used.update(a + b)
    return H, ports


def two_joined(n, parity, seed, size=48):
    """About n vertices, numbered at random. The paths through each join have the given parity."""
    rng, G, free = random.Random(seed), nx.Graph(), []
    while len(G) < n:
        (H, ports), first = _block(size, parity, rng), len(G)
        ports = [tuple([v + first for v in end] for end in port) for port in ports]
        G.add_nodes_from(v + first for v in H)
        G.add_edges_from((u + first, v + first) for u, v in H.edges)
        if free and ports:
            for old, new in zip(free.pop(rng.randrange(len(free))), ports.pop(), strict=True):
                G.add_edges_from((u, v) for u in old for v in new)
        free += ports
    numbers = rng.sample(range(len(G)), len(G))
    shuffled = nx.empty_graph(len(G))
    shuffled.add_edges_from((numbers[u], numbers[v]) for u, v in G.edges)
    return shuffled

"""The classes by forbidden subgraphs and brute force, and each graph as its witness describes it."""

from itertools import combinations, product

import networkx as nx

SELF_COMPLEMENTARY = ["split", "cograph", "threshold", "permutation", "weakly_chordal", "generalized_split"]
PAIRED = ["bipartite", "chordal", "interval", "comparability", "line_of_bipartite"]
NAMES = SELF_COMPLEMENTARY + PAIRED + [f"co_{name}" for name in PAIRED]


def pairs(edges):
    return set(map(frozenset, edges))


def is_orientable(G):
    """Ghouila-Houri: just if the arcs can be halved so that no two in a row have non-adjacent outer ends."""
    conflicts = nx.Graph(((u, v), (v, w)) for v in G for u in G[v] for w in G[v] if w not in G[u])
    return nx.is_bipartite(conflicts)


def is_unipolar(G):
    for centre in nx.find_cliques(G):
        closed = {v: frozenset({v, *G[v]}.difference(centre)) for v in G if v not in centre}
        if all(closed[u] == closed[v] for v in closed for u in closed[v]):
            return True
    return len(G) == 0


def by_definition(G):
    """The names of its classes, with "perfect"."""
    sides = G, nx.complement(G)
    holes = [{len(cycle) for cycle in nx.chordless_cycles(H)} - {3} for H in sides]
    odd = [any(length % 2 for length in lengths) for lengths in holes]
    orientable = [is_orientable(H) for H in sides]
    found, shapes = {}, []
    for k, (prefix, H) in enumerate(zip(["", "co_"], sides, strict=True)):
        adjacent = {v: set(H[v]) for v in H}
        shapes = {tuple(sorted(len(adjacent[v].intersection(S)) for v in S)) for S in combinations(H, 4)}
        found[prefix + "bipartite"] = nx.is_bipartite(H)
        found[prefix + "chordal"] = not holes[k]
        found[prefix + "interval"] = not holes[k] and nx.is_at_free(H)
        found[prefix + "comparability"] = orientable[k]
        found[prefix + "line_of_bipartite"] = not odd[k] and not shapes & {(1, 1, 1, 3), (2, 2, 3, 3)}
    found["split"] = not any(holes)
    found["cograph"] = (1, 1, 2, 2) not in shapes
    found["threshold"] = not shapes & {(1, 1, 2, 2), (1, 1, 1, 1), (2, 2, 2, 2)}
    found["permutation"] = all(orientable)
    found["weakly_chordal"] = holes[0] | holes[1] <= {4}
    found["generalized_split"] = any(map(is_unipolar, sides))
    found["perfect"] = not any(odd)
    return {name for name in found if found[name]}


def check_witnesses(G, classes):
    sides = G, nx.complement(G)
    edges = [pairs(H.edges) for H in sides]
    for name, witness in classes.items():
        k = name.startswith("co_") or (name == "generalized_split" and witness["complement"])
        if name == "weakly_chordal":
            assert witness is True
            continue
        nodes, rebuilt = rebuild(name.removeprefix("co_"), witness, sides[k])
        assert len(nodes) == len(G) and set(nodes) == set(G), name
        assert pairs(rebuilt) == edges[k], name


def rebuild(name, witness, G):
    """The nodes and edges of the model. G supplies only those edges that the model leaves free."""

    def between(left, right):
        return [(u, v) for u, v in product(left, right) if G.has_edge(u, v)]

    def meeting(test):
        return list(witness), [(u, v) for u, v in combinations(witness, 2) if test(witness[u], witness[v])]

    if name == "bipartite":
        return [*witness[0], *witness[1]], between(*witness)
    if name in ("chordal", "comparability"):
        later = {v: set(G[v]).intersection(witness[i:]) for i, v in enumerate(witness)}
        if name == "chordal":
            return witness, [edge for v in later for edge in combinations([v, *later[v]], 2)]
        return witness, [(u, w) for u in later for v in later[u] for w in [v, *later[v]]]
    if name == "split":
        clique, rest = witness["clique"], witness["independent_set"]
        return [*clique, *rest], [*combinations(clique, 2), *between(clique, rest)]
    if name == "threshold":
        order = [v for v, _ in witness]
        return order, [(u, v) for i, (v, how) in enumerate(witness) if how == "dominating" for u in order[:i]]
    if name == "cograph":
        below, edges = [], []
        for step in witness:
            assert all(witness[child]["operation"] != step["operation"] for child in step["children"])
            parts = [[v] for v in step["nodes"]] + [below[child] for child in step["children"]]
            below.append([v for part in parts for v in part])
            if step["operation"] == "join":
                edges += [edge for a, b in combinations(parts, 2) for edge in product(a, b)]
        return below[-1] if below else [], edges
    if name == "interval":
        assert all(left <= right for left, right in witness.values())
        return meeting(lambda a, b: a[0] <= b[1] and b[0] <= a[1])
    if name == "permutation":
        place = {v: i for i, v in enumerate(witness[1])}
        return witness[0], [(u, v) for u, v in combinations(witness[0], 2) if place[u] > place[v]]
    if name == "line_of_bipartite":
        assert len(set(witness.values())) == len(witness)
        assert not {a for a, _ in witness.values()} & {b for _, b in witness.values()}
        return meeting(lambda a, b: a[0] == b[0] or a[1] == b[1])
    centre, outer = witness["central_clique"], witness["outer_cliques"]
    rest = [v for clique in outer for v in clique]
    inside = [edge for clique in [centre, *outer] for edge in combinations(clique, 2)]
    return [*centre, *rest], inside + between(centre, rest)

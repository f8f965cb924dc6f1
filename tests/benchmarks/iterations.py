"""Iterations of the paper's two engines, against its T. Run: python tests/benchmarks/iterations.py"""

import networkx as nx

import perfectgraphs as pg

CASES = [(5, 0.4), (5, 0.2), (5, 0.1), (5, 0.05), (10, 0.4), (10, 0.2), (10, 0.1), (20, 0.2)]
CASES += [(n, eps) for n in (20, 50, 100, 200) for eps in (0.05, 0.01)]


def iterations(G, eps, method):
    try:
        result = pg.lovasz_theta(G, eps=eps, method=method)
    except pg.TooLargeError:
        return "refused"
    return f"{result.iterations:,}" if result.status == "converged" else result.status


def main():
    print("| n | θ | eps | T | `mmw-exact` | `mmw` |")
    print("|--:|--:|--:|--:|--:|--:|")
    for n, eps in CASES:
        G = nx.gnp_random_graph(n, 0.5, seed=1)
        theta = pg.lovasz_theta(G).value
        T = pg.paper.iteration_count(G, theta, eps * theta)
        counts = " | ".join(iterations(G, eps, method) for method in ("mmw-exact", "mmw"))
        print(f"| {n} | {theta:.2f} | {eps} | {T:,} | {counts} |", flush=True)


if __name__ == "__main__":
    main()

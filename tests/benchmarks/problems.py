"""The problems, and a graph as every solver is handed it. This file must not import the library."""

from typing import NamedTuple

import networkx as nx
import numpy as np

# problem: the function, and the number that its answer equals on a perfect graph
PROBLEMS = {
    "set": ("max_weight_independent_set", "alpha"),
    "clique": ("max_weight_clique", "omega"),
    "colouring": ("min_coloring", "omega"),
    "cover": ("min_clique_cover", "alpha"),
    "theta": ("lovasz_theta", "alpha"),
    "weighted set": ("max_weight_independent_set", "weighted_alpha"),
    "weighted clique": ("max_weight_clique", "weighted_omega"),
    "weighted colouring": ("weighted_coloring", "weighted_omega"),
    "weighted cover": ("weighted_clique_cover", "weighted_alpha"),
    "weighted theta": ("lovasz_theta", "weighted_alpha"),
}


class Arrays(NamedTuple):
    """The vertices are 0..n-1, and `edges` has a row u < v for each edge."""

    n: int
    edges: np.ndarray
    weights: list

    @classmethod
    def of(cls, G):
        place = {v: i for i, v in enumerate(G)}
        ends = np.fromiter((place[v] for edge in G.edges for v in edge), np.int64).reshape(-1, 2)
        weights = [w for _, w in G.nodes(data="weight", default=1)]
        return cls(len(G), np.sort(ends[ends[:, 0] != ends[:, 1]]), weights)

    def complement(self):
        missing = np.triu(np.ones((self.n, self.n), bool), 1)
        missing[*self.edges.T] = False
        return self._replace(edges=np.argwhere(missing))

    def networkx(self):
        G = nx.Graph()
        G.add_nodes_from((v, {"weight": w}) for v, w in enumerate(self.weights))
        G.add_edges_from(zip(*np.array(list(G), object)[self.edges.T], strict=True))
        return G

    def is_valid(self, kind, answer):
        """Whether a list of vertices is a "set" or "clique", or one of classes a "colouring" or "cover"."""
        classes = [answer] if kind in ("set", "clique") else answer
        label = np.full(self.n, -1)
        for number, members in enumerate(classes):
            label[list(members)] = number
        first, second = label[self.edges.T]
        inside = np.count_nonzero((first == second) & (first >= 0))
        sizes = np.bincount(label[label >= 0])
        wanted = 0 if kind in ("set", "colouring") else (sizes * (sizes - 1) // 2).sum()
        return inside == wanted and (kind in ("set", "clique") or sizes.sum() == self.n)

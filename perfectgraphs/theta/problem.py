"""What a theta call is given: a problem, a goal and perhaps a start.

With s = √w, theta is the optimum of both programs (Lovász, "On the Shannon capacity of a graph", 1979):

    primal   maximise sᵀXs   over X ⪰ 0 of trace 1 that is zero on the edges
    dual     minimise z      over Y that is zero off the edges, with zI + Y − ssᵀ ⪰ 0

Schrijver's variant (1979) also asks X ≥ 0, which lets Y be negative off the edges. Szegedy's (1994) lets X
be negative on the edges, and asks Y ≥ 0. Y is passed around as its multipliers, one for each of `pairs`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.jit import kernel
from ..errors import InputError

VARIANTS = ("lovasz", "schrijver", "szegedy")
LOVASZ, SCHRIJVER, SZEGEDY = range(3)


class Problem:
    """A graph of at least one vertex with positive weights."""

    def __init__(self, graph: Graph, weights: Array, variant: int = LOVASZ) -> None:
        self.graph, self.n, self.variant = graph, graph.n, variant
        self.weights = np.ascontiguousarray(weights, np.float64)
        self.total = float(self.weights.sum())
        self.roots = np.sqrt(self.weights)
        self.unit_roots = self.roots / math.sqrt(self.total)
        self.reduction: Any = None  # the dense engines keep it here, to share it

    @cached_property
    def adjacency(self) -> Array:
        return self.graph.matrix()

    @cached_property
    def pairs(self) -> tuple[Array, Array]:
        """Where Y may be nonzero: the edges in their order, then in Schrijver's variant the non-edges."""
        edges = self.graph.edges()
        if self.variant != SCHRIJVER:
            return edges
        others = self.graph.complement().edges()
        return np.append(edges[0], others[0]), np.append(edges[1], others[1])

    def feasible(self, multipliers: Array) -> Array:
        """A copy with the signs that the variant asks for."""
        y, m = np.array(multipliers, np.float64), self.graph.m
        y[m:] = np.minimum(y[m:], 0.0)  # Schrijver's, off the edges
        return np.maximum(y, 0.0) if self.variant == SZEGEDY else y

    def matrix(self, multipliers: Array) -> Array:
        """Y as an n × n array, for the methods that are dense anyway."""
        return _symmetric(self.n, *self.pairs, np.asarray(multipliers, np.float64))


def normalise(weights: Sequence[Any]) -> tuple[Array, float]:
    """The weights over a power of 2 near the largest. Raising the tiniest changes theta below the slack."""
    largest = max(weights)
    if not 1e-302 < largest < 1e306 / len(weights):
        size = round(math.log10(Fraction(largest).numerator) - math.log10(Fraction(largest).denominator))
        raise InputError(f"the largest weight, about 1e{size}, is beyond floating point; rescale the weights")
    unit = 2.0 ** (math.frexp(largest)[1] - 1)
    if unit < 2.0**-800:  # a fraction that matters could underflow before it is divided
        scaled = np.array([Fraction(w) / Fraction(unit) for w in weights], np.float64)
    else:
        scaled = np.array(weights, np.float64) / unit
    return np.maximum(scaled, 2.0**-200), unit


class Start(NamedTuple):
    """A warm start. It need not be feasible."""

    membership: Array  # float[n]: how far each vertex is in the solution
    multipliers: Array  # of Y / z
    primal: Array | None = None  # X
    factor: Array | None = None  # or an R of few columns, with RRᵀ near X

    @staticmethod
    def blank(graph: Graph) -> Start:
        return Start(np.zeros(graph.n), np.zeros(graph.m))

    @staticmethod
    def of(problem: Problem, primal: Array, multipliers: Array) -> Start:
        image = np.einsum("ij,j->i", primal, problem.roots)
        return Start(image / (problem.roots * max(primal.trace(), 1e-300)), multipliers, primal)

    def restrict(self, graph: Graph, vertices: Array) -> Start:
        """From a start for `graph`, one for its subgraph on `vertices`, which ascend."""
        primal = None if self.primal is None else self.primal[np.ix_(vertices, vertices)]
        factor = None if self.factor is None else self.factor[vertices]
        return Start(
            self.membership[vertices], self.multipliers[_edges_within(*graph, vertices)], primal, factor
        )

    def updated(self, graph: Graph, vertices: Array, part: Start) -> Start:
        """A copy that takes in a start for a subgraph. Membership is in [0, 1], and 0 outside that."""
        membership, multipliers = np.zeros(graph.n), self.multipliers.copy()
        membership[vertices] = part.membership.clip(0.0, 1.0)
        multipliers[_edges_within(*graph, vertices)] = part.multipliers
        return Start(membership, multipliers)


class Goal(NamedTuple):
    """When the caller will be content. Engines use it to pace themselves."""

    eps: float  # with upper ≤ (1 + eps)·lower
    delta: float = 0.0  # or upper − lower ≤ delta
    ceiling: float = 0.0  # or upper < ceiling
    floor: float = math.inf  # or lower > floor

    def is_met(self, lower: float, upper: float) -> bool:
        close = upper <= lower * (1 + self.eps) or upper - lower <= self.delta
        return close or upper < self.ceiling or lower > self.floor

    def tolerance(self, lower: float) -> float:
        """A gap at which the goal is likely to be met."""
        return max(self.eps * lower, self.delta, self.ceiling - lower)


@kernel
def _symmetric(n: int, rows: Array, columns: Array, values: Array) -> Array:
    matrix = np.zeros((n, n))
    for e in range(len(rows)):
        matrix[rows[e], columns[e]] = matrix[columns[e], rows[e]] = values[e]
    return matrix


@kernel
def _edges_within(indptr: Array, indices: Array, vertices: Array) -> Array:
    """bool[m]: whether both ends of an edge are among `vertices`."""
    inside, within = np.zeros(len(indptr) - 1, np.bool_), np.empty(len(indices) // 2, np.bool_)
    for v in vertices:
        inside[v] = True
    e = 0
    for v in range(len(inside)):
        for u in indices[indptr[v] : indptr[v + 1]]:
            if u > v:
                within[e] = inside[v] & inside[u]
                e += 1
    return within

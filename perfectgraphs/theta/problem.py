"""What the theta loop and its engines hand each other.

With s = √w, theta is the optimum of both programs:

    primal   maximise sᵀXs   over X ⪰ 0 of trace 1 that is zero on the edges
    dual     minimise z      over Y that is zero off the edges, with zI + Y − ssᵀ ⪰ 0

Schrijver's variant also asks X ≥ 0, which lets Y be negative off the edges. Szegedy's lets X be negative
on the edges, and asks Y ≥ 0.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from .lapack import multiply

if TYPE_CHECKING:
    from .bounds import Dual

VARIANTS = ("lovasz", "schrijver", "szegedy")
LOVASZ, SCHRIJVER, SZEGEDY = range(3)


class Problem:
    """A graph of at least one vertex with positive weights."""

    def __init__(self, graph: Graph, weights: Array, variant: int = LOVASZ) -> None:
        self.graph = graph
        self.n = graph.n
        self.variant = variant
        self.weights = np.ascontiguousarray(weights, np.float64)
        self.total = float(self.weights.sum())
        self.roots = np.sqrt(self.weights)
        self.unit_roots = self.roots / math.sqrt(self.total)

    @cached_property
    def adjacency(self) -> Array:
        return self.graph.matrix()


class Start(NamedTuple):
    """A warm start. It need not be feasible."""

    membership: Array  # float[n]: how far each vertex is in the solution
    dual: Array  # Y / z
    primal: Array | None

    @staticmethod
    def of(problem: Problem, primal: Array, dual: Array) -> Start:
        image = np.einsum("ij,j->i", primal, problem.roots)
        return Start(image / (problem.roots * max(primal.trace(), 1e-300)), dual, primal)

    def restrict(self, vertices: Array) -> Start:
        block = np.ix_(vertices, vertices)
        primal = None if self.primal is None else self.primal[block]
        return Start(self.membership[vertices], self.dual[block], primal)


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


class Engine(ABC):
    """A method that moves a primal and a dual matrix towards the optimum."""

    name: str
    lower, upper = 0.0, math.inf  # what the loop has proved so far
    best_set: Array | None = None  # the heaviest independent set that the loop knows
    iterations = 0
    work = 0.0  # modelled seconds: the clock would make the same input give different answers
    exceeds_sets = False  # it has no primal, and theta seems to be well above the best set
    finished = False  # it can do no more
    parallel = False  # its matrices are large enough to gain from BLAS threads
    may_stall = True  # a long spell without progress means that there will be none
    steady = True  # its iterates are worth proving from time to time, even when it does not ask

    @abstractmethod
    def advance(self, goal: Goal) -> bool:
        """Work for at most about a second or one factorisation. True asks for the bounds to be proved."""

    @abstractmethod
    def primal(self) -> Array | None:
        """A new, nearly feasible X at any scale, or None if the engine has none."""

    @abstractmethod
    def dual(self) -> tuple[Array, float] | None:
        """A new Y at any scale, and a z that makes zI + Y positive definite (0 if none is known).

        None if a proof would be a waste of time.
        """

    def directions(self, problem: Problem, rng: np.random.Generator) -> Array:
        """float[n, k]: membership in column 0, and in the others directions in which optima differ."""
        primal = self.primal()
        if primal is None:
            return np.ones((problem.n, 1))
        probes = rng.standard_normal((problem.n, 9))
        probes[:, 0] = problem.roots
        images = np.empty_like(probes)
        multiply(primal, probes, images)
        return images / (problem.roots * max(primal.trace(), 1e-300))[:, None]

    def restart(self, problem: Problem, dual: Dual | None) -> Start:
        """A warm start from where the engine stands, given the best proved dual."""
        primal = self.primal()
        assert primal is not None
        scaled = np.zeros_like(primal) if dual is None else dual.multipliers / dual.diagonal
        return Start.of(problem, primal, scaled)

    def next_step_seconds(self) -> float:
        """The time that must be left for `advance` to be worth calling."""
        return 0.0

    def detail(self) -> dict[str, Any]:
        """What the engine adds to its progress events."""
        return {}


def eigen_seconds(n: int) -> float:
    """Modelled time of one symmetric eigendecomposition, the unit in which engines are compared."""
    return 1e-5 + 6e-8 * n**2 + 1e-10 * n**3


def ipm_step_seconds(n: int, unknowns: int, entries: int) -> float:
    """Modelled time of one interior-point step, when `entries` free entries share `unknowns` values."""
    return 3e-5 + 4e-8 * n**2 + (unknowns**3 / 3 + 14 * n**3) / 4e10 + 1e-9 * unknowns * entries

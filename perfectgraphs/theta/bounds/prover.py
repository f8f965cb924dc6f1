"""Proofs, and what the loop asks of a way to make them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

from ...core.arrays import Array
from ..problem import Problem


class Dual(NamedTuple):
    """The proof that θ ≤ bound: [[diagonal·I + Y, s], [sᵀ, bound / diagonal]] is positive semidefinite."""

    bound: float
    multipliers: Array  # of Y
    diagonal: float


class Primal(NamedTuple):
    """The proof that θ ≥ bound: a feasible X of that value."""

    bound: float
    matrix: Array


class Prover(ABC):
    problem: Problem
    slack: float  # the relative allowance for rounding errors
    seconds: float  # the modelled time of one proof

    @abstractmethod
    def upper(self, multipliers: Array, diagonal: float = 0.0) -> Dual | None:
        """Prove θ ≤ z·sᵀ(zI + Y)⁻¹s, for z = `diagonal` or else the best z."""

    @abstractmethod
    def lower(self, primal: Array) -> Primal | None:
        """Round `primal`, in place, to a feasible X, and prove θ ≥ sᵀXs."""

    @abstractmethod
    def primal_of_set(self, vertices: Array) -> Array:
        """The rank-one X of an independent set, in a form that can be checked."""

    def weight_bound(self, vertices: Array) -> float:
        """The lower bound that `primal_of_set` proves."""
        return float(self.problem.weights[vertices].sum()) * (1 - 3 * self.slack)

    @abstractmethod
    def vertex_bounds(self, dual: Dual, give: float) -> tuple[Array, Array]:
        """For each vertex, proved bounds on the independent sets that hold it, and on those that avoid it.

        The best z leaves zI + Y nearly singular, which says little about single vertices. So z is first
        raised by the share `give`.
        """

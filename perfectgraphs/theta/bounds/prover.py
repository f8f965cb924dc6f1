"""Proofs, and what the loop asks of a way to make them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

from ...core.arrays import Array
from ..problem import Problem


class Factor(NamedTuple):
    """A sparse F and a vector c, with FFᵀ close to zI + Y off the diagonal and Fc close to s.

    Column j has values[starts[j]:starts[j + 1]], in the rows of those `vertices`. The vertices of the
    `tail` have no columns: on them, what F leaves of the matrix and of s is for the checker to factor.
    """

    starts: Array
    vertices: Array
    values: Array
    border: Array  # c
    tail: Array | None = None


class Dual(NamedTuple):
    """The proof that θ ≤ bound: [[diagonal·I + Y, s], [sᵀ, bound / diagonal]] is positive semidefinite."""

    bound: float
    multipliers: Array  # of Y
    diagonal: float
    factor: Factor | None = None  # what shows it without an n × n array


class Primal(NamedTuple):
    """The proof that θ ≥ bound: a feasible X of that value, or a factor R that stands for one."""

    bound: float
    matrix: Array | None
    factor: Array | None = None


class Prover(ABC):
    problem: Problem
    slack: float  # the relative allowance for rounding errors
    seconds: float  # the modelled time of one proof
    memory = 0.0  # the bytes that it holds, or will need, beside an engine's

    @abstractmethod
    def upper(self, multipliers: Array, diagonal: float = 0.0) -> Dual | None:
        """Prove θ ≤ z·sᵀ(zI + Y)⁻¹s, for z = `diagonal` or else the best z."""

    @abstractmethod
    def upper_from_cover(self, starts: Array, members: Array, amounts: Array) -> Dual | None:
        """Prove that theta is at most the total of a fractional cover."""

    @abstractmethod
    def lower(self, primal: Array) -> Primal | None:
        """Round `primal`, in place, to a feasible X, and prove θ ≥ sᵀXs."""

    def weight_bound(self, vertices: Array) -> float:
        """The lower bound that the rank-one X of an independent set proves."""
        return float(self.problem.weights[vertices].sum()) * (1 - 3 * self.slack)

    @abstractmethod
    def vertex_bounds(self, dual: Dual, give: float) -> tuple[Array, Array]:
        """For each vertex, proved bounds on the independent sets that hold it, and on those that avoid it.

        The best z leaves zI + Y nearly singular, which says little about single vertices. So z is first
        raised by the share `give`.
        """

"""What the public functions return. Every result is frozen, and names vertices as the input did."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np

from .core.arrays import Array
from .core.numerals import digits, spelled

Nodes: TypeAlias = frozenset[Hashable]
Classes: TypeAlias = tuple[tuple[Nodes, int], ...]
Status: TypeAlias = Literal["optimal", "within_eps", "time_limit", "not_perfect", "stalled"]
ThetaStatus: TypeAlias = Literal["converged", "time_limit", "stalled"]


def in_order(nodes: Iterable[Any]) -> list[Any]:
    """The nodes in a fixed order, whatever their types."""
    nodes = list(nodes)
    if set(map(type, nodes)) in ({int}, {str}):
        return sorted(nodes)
    try:
        return sorted(nodes, key=lambda node: in_order(node) if isinstance(node, frozenset) else node)
    except TypeError:
        return sorted(nodes, key=lambda node: (type(node).__name__, spelled(node)))


def _default_bound(result: Any, proof: Nodes) -> None:
    """A bound that is only the proof's size follows the proof through `dataclasses.replace`."""
    if result.lower_bound in (None, result._proof_size):
        object.__setattr__(result, "lower_bound", len(proof))
    object.__setattr__(result, "_proof_size", len(proof))


def _brief(nodes: Iterable[Any], most: int = 8) -> str:
    shown = [spelled(node) for node in nodes]
    return ", ".join(shown if len(shown) <= most else [*shown[:most], f"... {len(shown)} in all"])


@dataclass(frozen=True, eq=False)
class FactoredPrimal:
    """A primal too large for an array: X = factor·factorᵀ + correction.

    The `factor` is an array of few columns. The `correction` is a SciPy sparse array that cancels the
    products on the edges. Their absolute row sums are on its diagonal, so it is positive semidefinite too.
    """

    factor: Array = field(repr=False)
    correction: Any = field(repr=False)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.factor), len(self.factor)

    def diagonal(self) -> Any:
        return np.square(self.factor).sum(axis=1) + self.correction.diagonal()

    def toarray(self) -> Any:
        return self.factor @ self.factor.T + self.correction.toarray()


@dataclass(frozen=True, eq=False)
class FactoredDual:
    """A dual too large for an array: Y as a SciPy sparse `matrix`, with the proof that it is feasible.

    For the bound U, the sparse `factor` F and the `border` c, I + Y/U − FFᵀ is diagonally dominant, Fc is
    close to s/√U, and ‖c‖ < 1. F is a Cholesky factor, or has a column for each clique of a cover.
    """

    matrix: Any = field(repr=False)
    factor: Any = field(repr=False)
    border: Array = field(repr=False)

    @property
    def shape(self) -> Any:
        return self.matrix.shape

    def toarray(self) -> Any:
        return self.matrix.toarray()


@dataclass(frozen=True, repr=False, eq=False)
class ThetaResult:
    """Proved bounds lower ≤ θ ≤ upper, with the feasible solutions that prove them.

    Attributes
    ----------
    lower, upper : float
        They hold at every status, rounding errors included. `value` and `float(result)` are `upper`.
    status : {"converged", "time_limit", "stalled"}
    method : str
        The engine that ran last.
    iterations : int
    variant : {"lovasz", "schrijver", "szegedy"}
    complement : bool
        Whether this is theta of the complement.
    nodes : tuple
        The order of the rows and columns of `primal` and `dual`.
    primal : ndarray, FactoredPrimal or None
        Positive semidefinite X of trace 1, zero on edges, with sᵀXs ≥ lower for s = √w.
    dual : ndarray, FactoredDual or None
        Y, zero off the edges, with upper·I + Y − ssᵀ positive semidefinite.
        Both are arrays if 240·n² bytes fit in `max_memory`, and None only in a result that was stored
        without them.
    """

    lower: float
    upper: float
    status: ThetaStatus
    method: str
    iterations: int
    variant: str = "lovasz"
    complement: bool = False
    nodes: tuple[Hashable, ...] = ()
    primal: Array | FactoredPrimal | None = None
    dual: Array | FactoredDual | None = None

    @property
    def value(self) -> float:
        return self.upper

    def __float__(self) -> float:
        return self.upper

    def __repr__(self) -> str:
        return (
            f"ThetaResult(lower={self.lower!r}, upper={self.upper!r}, status={self.status!r}, "
            f"method={self.method!r}, iterations={self.iterations})"
        )


@dataclass(frozen=True, eq=False)
class ThetaDual:
    """A proof that no independent set within `nodes` weighs more than `bound`.

    `matrix` is Y, zero off the edges, with bound·I + Y − ssᵀ positive semidefinite for s = √w.
    """

    nodes: tuple[Hashable, ...] = field(repr=False)
    bound: float
    matrix: Array | FactoredDual = field(repr=False)


@dataclass(frozen=True, eq=False)
class ThetaPrimal:
    """A proof that the unweighted graph on `nodes` needs at least ΣX colours (for a cover, cliques).

    `matrix` is X: positive semidefinite, of trace 1, and zero for any two vertices that may share a class.
    """

    nodes: tuple[Hashable, ...] = field(repr=False)
    matrix: Array = field(repr=False)


@dataclass(frozen=True, repr=False)
class Certificate:
    """The proof of a set's `upper_bound`: a weighted cover, theta duals, or each for part of the graph.

    Attributes
    ----------
    cover : tuple of (frozenset, number)
        Cliques (for a clique result, independent sets) with multiplicities. They cover, up to its
        weight, every vertex that no dual names.
    duals : tuple of ThetaDual
    """

    cover: tuple[tuple[Nodes, int | Fraction], ...] = ()
    duals: tuple[ThetaDual, ...] = ()

    def __repr__(self) -> str:
        return f"Certificate({len(self.cover)} cover classes, {len(self.duals)} theta duals)"


@dataclass(frozen=True, repr=False)
class SetResult:
    """An independent set or a clique, with a proved bound on every other.

    Attributes
    ----------
    nodes : frozenset
    weight, upper_bound : int, float or Fraction
    status : {"optimal", "within_eps", "time_limit", "not_perfect", "stalled"}
    optimal : bool
        True only if no set is heavier, exactly.
    theta_calls : int
        The theta problems that were begun, on the graph or a part, however roughly they were solved.
    certificate : Certificate or None
        Present with `certify=True`.
    problem : {"independent_set", "clique"}
    complement : bool
        Whether the problem was posed on the complement.
    searched : bool
        Whether part of `upper_bound` came from the search of `exact=True`, and so has no certificate.
    proved_by : tuple of str
        What closed the gap, or nothing if it is open. "theta" is a bound from a semidefinite engine. The
        other names are for reading, and may change. Colourings and covers have this too.
    """

    nodes: Nodes
    weight: int | float | Fraction
    upper_bound: int | float | Fraction
    status: Status
    optimal: bool
    theta_calls: int
    certificate: Certificate | None
    problem: Literal["independent_set", "clique"]
    complement: bool = False
    searched: bool = False
    proved_by: tuple[str, ...] = field(default=(), compare=False, kw_only=True)

    def __repr__(self) -> str:
        return (
            f"SetResult(nodes={{{_brief(in_order(self.nodes))}}}, weight={digits(self.weight)}, "
            f"upper_bound={digits(self.upper_bound)}, status={self.status!r})"
        )


@dataclass(frozen=True, repr=False)
class ColoringResult:
    """A proper colouring, and a clique that shows how many colours any colouring needs.

    `colors` maps each node to 0..num_colors-1, and classes[c] holds the nodes of colour c.

    `lower_bound` is the best proved one. It may exceed len(clique) by theta, whose proof is `primal`, or by
    the search of `exact=True`, which leaves none: then `searched` is true. Without `exact`, only a clique
    makes the result `optimal`.
    """

    colors: dict[Hashable, int]
    classes: tuple[Nodes, ...]
    num_colors: int
    clique: Nodes
    status: Status
    optimal: bool
    theta_calls: int
    complement: bool = False
    lower_bound: int = None  # type: ignore[assignment]
    searched: bool = False
    proved_by: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    primal: ThetaPrimal | None = field(default=None, compare=False)
    _proof_size: int | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        _default_bound(self, self.clique)

    def __repr__(self) -> str:
        return f"ColoringResult({self.num_colors} colours, clique of {len(self.clique)}, {self.status!r})"


@dataclass(frozen=True, repr=False)
class CoverResult:
    """A partition into cliques, and an independent set that shows how many any partition needs.

    `lower_bound`, `searched` and `primal` are as for a colouring.
    """

    cliques: tuple[Nodes, ...]
    independent_set: Nodes
    status: Status
    optimal: bool
    theta_calls: int
    complement: bool = False
    lower_bound: int = None  # type: ignore[assignment]
    searched: bool = False
    proved_by: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    primal: ThetaPrimal | None = field(default=None, compare=False)
    _proof_size: int | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        _default_bound(self, self.independent_set)

    def __repr__(self) -> str:
        proof = f"independent set of {len(self.independent_set)}"
        return f"CoverResult({len(self.cliques)} cliques, {proof}, {self.status!r})"


@dataclass(frozen=True, repr=False)
class WeightedColoringResult:
    """Independent sets with multiplicities that hold each vertex v exactly w(v) times.

    `total` sums the multiplicities. No such family has a total below `lower_bound`. That is the weight of
    `clique`, unless the search of `exact=True` raised it: then `searched` is true.
    """

    classes: Classes
    total: int
    clique: Nodes
    lower_bound: int
    status: Status
    optimal: bool
    theta_calls: int
    complement: bool = False
    searched: bool = False
    proved_by: tuple[str, ...] = field(default=(), compare=False, kw_only=True)

    def __repr__(self) -> str:
        total = digits(self.total)
        return f"WeightedColoringResult(total={total}, {len(self.classes)} classes, {self.status!r})"


@dataclass(frozen=True, repr=False)
class WeightedCoverResult:
    """Cliques with multiplicities that hold each vertex v exactly w(v) times.

    `total` sums the multiplicities. No such family has a total below `lower_bound`. That is the weight of
    `independent_set`, unless the search of `exact=True` raised it: then `searched` is true.
    """

    classes: Classes
    total: int
    independent_set: Nodes
    lower_bound: int
    status: Status
    optimal: bool
    theta_calls: int
    complement: bool = False
    searched: bool = False
    proved_by: tuple[str, ...] = field(default=(), compare=False, kw_only=True)

    def __repr__(self) -> str:
        return (
            f"WeightedCoverResult(total={digits(self.total)}, {len(self.classes)} classes, {self.status!r})"
        )


@dataclass(frozen=True)
class Obstruction:
    """An induced odd cycle of length at least 5, in the graph or in its complement.

    `cycle` lists the nodes in order round the hole of the graph ("odd_hole") or of its complement
    ("odd_antihole").
    """

    kind: Literal["odd_hole", "odd_antihole"]
    cycle: tuple[Hashable, ...]

    def __repr__(self) -> str:
        return f"Obstruction(kind={self.kind!r}, cycle={spelled(self.cycle)})"

    def __str__(self) -> str:
        return f"{self.kind.replace('_', ' ')} of length {len(self.cycle)}: {_brief(self.cycle, 60)}"


@dataclass(frozen=True)
class PerfectionResult:
    """Whether a graph is perfect, with an `obstruction` for "no" and a `reason` in words either way.

    As a condition, the result is its verdict.
    """

    perfect: bool
    obstruction: Obstruction | None
    reason: str
    complement: bool = False

    def __bool__(self) -> bool:
        return bool(self.perfect)


@dataclass(frozen=True, repr=False, eq=False)
class OrthonormalRepresentation:
    """Unit vectors u, orthogonal for distinct non-adjacent vertices, around a unit handle c.

    Attributes
    ----------
    vectors : dict of node to ndarray
    handle : ndarray
    theta : ThetaResult
        The proved bounds, and the status of the solve.
    value : float
        w(v) / (c·u(v))² at every vertex of positive weight. It is `theta.upper`.
    """

    vectors: dict[Hashable, Array]
    handle: Array
    theta: ThetaResult

    @property
    def value(self) -> float:
        return self.theta.upper

    def __repr__(self) -> str:
        shape = f"{len(self.vectors)} vectors in {len(self.handle)} dimensions"
        return f"OrthonormalRepresentation({shape}, value={self.value!r})"


@dataclass(frozen=True, repr=False, eq=False)
class VectorColoring:
    """Unit vectors whose inner product along each edge is −1 / (value − 1), or for "schrijver" at most that.

    Attributes
    ----------
    vectors : dict of node to ndarray
    theta : ThetaResult
        Of the complement of the coloured graph: proved bounds on the least value of any such vectors.
    value : float
        The number of colours, which need not be whole. It is `theta.upper`.
    """

    vectors: dict[Hashable, Array]
    theta: ThetaResult

    @property
    def value(self) -> float:
        return self.theta.upper

    def __repr__(self) -> str:
        return f"VectorColoring({len(self.vectors)} vectors, value={self.value!r})"


@dataclass(frozen=True, repr=False)
class CapacityBounds:
    """Proved bounds lower ≤ Shannon capacity ≤ upper.

    Attributes
    ----------
    lower : float
        len(code) ** (1 / power), rounded down.
    upper : float
        Theta's upper bound.
    status : {"converged", "gap", "time_limit"}
        "converged" if upper ≤ (1 + eps)·lower, and "gap" if the search ended with them further apart.
    code : frozenset of tuple
        Words of nodes. Any two have distinct non-adjacent nodes at some place.
    power : int
        The length of the words in `code`, which may be less than the longest that was tried.
    complement : bool
    """

    lower: float
    upper: float
    status: Literal["converged", "gap", "time_limit"]
    code: frozenset[tuple[Hashable, ...]]
    power: int
    complement: bool = False

    def __repr__(self) -> str:
        code = f"{len(self.code)} words of length {self.power}"
        return f"CapacityBounds(lower={self.lower!r}, upper={self.upper!r}, {code}, {self.status!r})"


Partition: TypeAlias = ColoringResult | CoverResult | WeightedColoringResult | WeightedCoverResult
Result: TypeAlias = ThetaResult | SetResult | Partition | PerfectionResult

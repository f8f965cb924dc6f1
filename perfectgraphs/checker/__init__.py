"""Checking a result against its graph. No solver is imported, and nothing in the result is trusted.

Weights are compared as exact fractions. Floating point is used only on matrices, with its error allowed for.
"""

from __future__ import annotations

import math
import numbers
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any, get_args

import numpy as np

from .. import results
from ..core.arrays import Array
from ..core.numerals import digits
from ..errors import CertificateError, InputError, NoCertificateError
from ..inputs import GraphLike, WeightSpec, index_graph, read_weights

_EPSILON = 2.0**-52
_UNWEIGHTED = results.ColoringResult | results.CoverResult | results.PerfectionResult


def verify(G: GraphLike, result: results.Result, weight: WeightSpec = "weight") -> bool:
    """Check that a result is valid for a graph, and that its certificate proves the bounds it claims.

    Parameters
    ----------
    G : networkx.Graph, an adjacency matrix, or another form that docs/python.md lists
        The graph as the solver got it. The result says whether it is about the complement.
    result
        What a solver, `check_perfect` or `load_result` returned.
    weight : str, mapping, sequence or None
        The weights as the solver got them. Results of unweighted problems ignore it.

    Returns
    -------
    bool
        Always True. If `result.optimal` is true too, the answer is optimal.

    Raises
    ------
    CertificateError
        With the reason, if anything is wrong or unproved. That includes a valid set found without
        `certify=True`, and the verdict "perfect", which has no certificate.

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> result = pg.max_weight_independent_set(nx.path_graph(3), certify=True)
    >>> pg.verify(nx.path_graph(3), result)
    True
    >>> pg.verify(nx.cycle_graph(3), result)
    Traceback (most recent call last):
    perfectgraphs.errors.CertificateError: the answer is not an independent set: 0 and 2 are adjacent
    """
    if not isinstance(result, results.Result):
        raise InputError(f"verify takes the result of a solver, not {type(result).__name__}")
    graph = _Graph(G, None if isinstance(result, _UNWEIGHTED) else weight, bool(result.complement))
    try:
        with np.errstate(all="ignore"):  # overflow leaves an infinity or NaN, which fails the checks
            _check(graph, result)
    except (TypeError, ValueError, AttributeError, OverflowError) as error:
        raise CertificateError(f"the result is malformed: {error}") from error
    return True


class _Graph:
    """The weighted graph that a result is about. Its complement is never built."""

    def __init__(self, G: GraphLike, weight: WeightSpec, complement: bool) -> None:
        labels, starts, heads = index_graph(G)
        weights = read_weights(G, labels, weight)
        self.complement = complement
        self.has_floats = any(isinstance(w, float) for w in weights)
        self.weight = {v: _exact(w) for v, w in zip(labels, weights, strict=True)}
        self.neighbours = {
            v: {labels[j] for j in heads[starts[i] : starts[i + 1]].tolist()} for i, v in enumerate(labels)
        }

    def vertices(self, nodes: Collection[Hashable], what: str) -> set[Hashable]:
        for v in nodes:
            if v not in self.weight:
                raise CertificateError(f"{what} has {v!r}, which is not a vertex of the graph")
        _require(len(set(nodes)) == len(nodes), f"{what} lists a vertex twice")
        return set(nodes)

    def weigh(self, nodes: Collection[Hashable], what: str, *, clique: bool) -> int | Fraction:
        """The weight of a set, which must be a clique or else independent."""
        members, joined = self.vertices(nodes, what), clique != self.complement
        for v in members:
            near = members & self.neighbours[v]
            if wrong := (members - near - {v} if joined else near):
                first, second = results.in_order([v, wrong.pop()])
                kind = "a clique" if clique else "an independent set"
                fault = f"{first!r} and {second!r} are {'not ' * joined}adjacent"
                raise CertificateError(
                    f"{what} is not {kind}{' of the complement' * self.complement}: {fault}"
                )
        return sum(self.weight[v] for v in members)

    def edges(self, nodes: Sequence[Hashable], what: str, *, flipped: bool = False) -> Array:
        """The Boolean adjacency matrix of these vertices, or if `flipped` that of their complement."""
        members, place = self.vertices(nodes, what), {v: i for i, v in enumerate(nodes)}
        matrix = np.zeros((len(nodes), len(nodes)), bool)
        for v, i in place.items():
            matrix[i, [place[u] for u in members & self.neighbours[v]]] = True
        return matrix if flipped == self.complement else ~matrix & ~np.eye(len(nodes), dtype=bool)


def _check(graph: _Graph, result: results.Result) -> None:
    match result:
        case results.SetResult():
            _check_set(graph, result)
        case results.ColoringResult():
            _check_classes(graph, result, [(c, 1) for c in result.classes], result.clique, cliques=False)
            _require(
                _whole(result.num_colors) == len(result.classes), "num_colors does not count the classes"
            )
            colors = {v: color for color, members in enumerate(result.classes) for v in members}
            for v in [*colors, *result.colors]:
                _require(result.colors.get(v, -1) == colors.get(v), f"colors and classes disagree on {v!r}")
        case results.CoverResult():
            _check_classes(
                graph, result, [(c, 1) for c in result.cliques], result.independent_set, cliques=True
            )
        case results.WeightedColoringResult() | results.WeightedCoverResult():
            cliques = isinstance(result, results.WeightedCoverResult)
            proof = (
                result.clique
                if isinstance(result, results.WeightedColoringResult)
                else result.independent_set
            )
            lower, total = _check_classes(graph, result, result.classes, proof, cliques=cliques)
            _require(
                _whole(result.total) == total,
                f"total is {digits(result.total)}, but the classes make {digits(total)}",
            )
            _require(
                _whole(result.lower_bound) == lower, f"lower_bound is not {digits(lower)}, the proof's weight"
            )
        case results.ThetaResult():
            _check_theta(graph, result)
        case results.PerfectionResult():
            _check_verdict(graph, result)


def _check_set(graph: _Graph, result: results.SetResult) -> None:
    _require(result.problem in ("independent_set", "clique"), f"unknown problem {result.problem!r}")
    clique = result.problem == "clique"
    exact = graph.weigh(result.nodes, "the answer", clique=clique)
    claimed, bound = _exact(result.weight), _exact(result.upper_bound)
    rounded = graph.has_floats and isinstance(result.weight, float)
    actual = float(exact) if rounded else exact
    _require(claimed == actual, f"weight is {digits(result.weight)}, but the vertices weigh {digits(actual)}")
    _require(claimed <= bound, f"upper_bound is {digits(result.upper_bound)}, below the answer's own weight")
    # Rounding can make two floats equal although the answer is not proved optimal.
    _check_status(result, bounds_meet=claimed == bound and (result.optimal or not rounded))
    if result.certificate is None:
        raise NoCertificateError(
            "the answer is valid, but the result has no certificate to show that none is better; "
            "to include one, solve with certify=True (--certify)"
        )
    proved = _certified_bound(graph, result.certificate, clique)
    shown = float(proved) if rounded and proved < 2**1023 else proved
    _require(
        proved <= (exact if result.optimal else bound),
        f"the certificate proves a bound of {digits(shown)} only, "
        f"and upper_bound is {digits(result.upper_bound)}",
    )


def _certified_bound(graph: _Graph, certificate: results.Certificate, clique: bool) -> int | Fraction:
    """An independent set meets each clique of the cover at most once, and each dual bounds its own part."""
    bound, covered = _tally(graph, certificate.cover, cliques=not clique)
    # Every set weighs a multiple of the weights' greatest common divisor, so bounds round down to one.
    weights = set(graph.weight.values())
    unit = Fraction(math.gcd(*(w.numerator for w in weights)), math.lcm(*(w.denominator for w in weights)))
    named: set[Hashable] = set()
    for dual in certificate.duals:
        edges = graph.edges(dual.nodes, "a dual", flipped=clique)
        _check_dual(dual.matrix, edges, [graph.weight[v] for v in dual.nodes], dual.bound, "lovasz")
        bound += _exact(dual.bound) // unit * unit if unit else 0
        named.update(dual.nodes)
    for v, weight in graph.weight.items():
        _require(v in named or covered[v] >= weight, f"the certificate does not cover {v!r} up to its weight")
    return bound // unit * unit if unit else 0


def _tally(graph: _Graph, classes: Iterable[tuple[Any, Any]], *, cliques: bool) -> tuple[Any, Counter[Any]]:
    """The sum of the multiplicities, and how often each vertex is covered."""
    total: Any = 0
    covered: Counter[Any] = Counter()
    for number, (members, multiplicity) in enumerate(classes):
        graph.weigh(members, f"class {number}", clique=cliques)
        times = _exact(multiplicity)
        _require(times >= 0, f"class {number} has a negative multiplicity")
        total += times
        covered.update(dict.fromkeys(members, times))
    return total, covered


def _check_classes(
    graph: _Graph, result: results.Partition, classes: Sequence[Any], proof: results.Nodes, *, cliques: bool
) -> tuple[int | Fraction, int]:
    """Each class holds at most one vertex of the proof, so the proof's weight bounds the total from below."""
    _require(all(members and _whole(times) > 0 for members, times in classes), "a class is empty or unused")
    total, covered = _tally(graph, classes, cliques=cliques)
    for v, weight in graph.weight.items():
        if covered[v] != weight:
            raise CertificateError(f"the classes hold {v!r} {digits(covered[v])} times, not {digits(weight)}")
    lower = graph.weigh(proof, "the proof", clique=not cliques)
    _check_status(result, bounds_meet=lower == total)
    return lower, total


def _check_status(result: results.SetResult | results.Partition, *, bounds_meet: bool) -> None:
    status = result.status
    _require(status in get_args(results.Status), f"unknown status {status!r}")
    _require(result.optimal == (status == "optimal"), f"optimal is {result.optimal}, but status is {status}")
    _require(
        result.optimal == bounds_meet,
        f"status is {status}, but the bounds {'meet' if bounds_meet else 'differ'}",
    )
    _require(_whole(result.theta_calls) >= 0, "theta_calls is negative")


def _check_verdict(graph: _Graph, result: results.PerfectionResult) -> None:
    _require(result.perfect == (result.obstruction is None), "the verdict and the obstruction disagree")
    if result.obstruction is None:
        raise NoCertificateError('the verdict "perfect" has no certificate, so it cannot be confirmed')
    kind, cycle = result.obstruction.kind, result.obstruction.cycle
    _require(kind in ("odd_hole", "odd_antihole"), f"unknown kind of obstruction {kind!r}")
    _require(len(cycle) >= 5 and len(cycle) % 2 == 1, "the cycle's length is not odd and at least 5")
    members = graph.vertices(cycle, "the cycle")
    for i, v in enumerate(cycle):
        near = members & graph.neighbours[v]
        if (kind == "odd_antihole") != graph.complement:
            near = members - near - {v}
        beside = {cycle[i - 1], cycle[(i + 1) % len(cycle)]}
        _require(near == beside, f"the cycle is not an {kind.replace('_', ' ')}: it fails at {v!r}")


def _check_theta(graph: _Graph, result: results.ThetaResult) -> None:
    _require(result.status in ("converged", "time_limit", "stalled"), f"unknown status {result.status!r}")
    _require(result.variant in ("lovasz", "schrijver", "szegedy"), f"unknown variant {result.variant!r}")
    _require(_whole(result.iterations) >= 0, "iterations is negative")
    lower, upper = _exact(result.lower), _exact(result.upper)
    _require(0 <= lower <= upper, "the bounds are not in the order 0 <= lower <= upper")
    if result.primal is None or result.dual is None:
        raise NoCertificateError(
            "the result has no certificate (primal and dual), so its bounds are unconfirmed"
        )
    _require(len(result.nodes) == len(graph.weight), "nodes does not list the vertices of the graph")
    edges, weights = graph.edges(result.nodes, "nodes"), [graph.weight[v] for v in result.nodes]
    _check_dual(result.dual, edges, weights, result.upper, result.variant)
    X = _symmetric(result.primal, edges, "the primal")
    _require(not (X > 0 if result.variant == "szegedy" else X != 0)[edges].any(), "the primal uses an edge")
    _require(result.variant != "schrijver" or (X >= 0).all(), "the primal has a negative entry")
    if lower > 0:
        used = X.any(axis=0)
        X, s = X[np.ix_(used, used)], _roots(weights, upper)[used]
        trace = math.fsum(X.diagonal())
        _require(abs(trace - 1) < 1e-6, "the primal does not have trace 1")
        _require(_is_definite(X), "the primal is not proved positive semidefinite")
        error = 2 * (len(X) + 3) * _EPSILON * (s @ abs(X) @ s) + 1e-150  # the last term is for underflow
        value = _exact(float(s @ X @ s - error) / trace)
        _require(lower <= value * upper, f"the primal does not prove the lower bound {result.lower}")


def _check_dual(matrix: Any, edges: Array, weights: list[Any], bound: float, variant: str) -> None:
    """θ ≤ bound if bound·I + Y − ssᵀ ⪰ 0, that is if [[I + Y/bound, t], [tᵀ, 1]] ⪰ 0 for t = √(w/bound)."""
    Y = _symmetric(matrix, edges, "the dual")
    stray = (Y > 0 if variant == "schrijver" else Y != 0)[~edges]
    _require(not stray.any() and not Y.diagonal().any(), "the dual is not zero off the edges")
    _require(variant != "szegedy" or (Y >= 0).all(), "the dual has a negative entry")
    failure = f"the dual does not prove the upper bound {bound}"
    _require(max(weights, default=0) <= _exact(bound), failure)
    if any(weights):
        _require(float(bound) == bound, "the bound of a dual must be a float")
        used = np.array([w > 0 for w in weights])
        t = _roots(weights, _exact(bound))[used, None]
        block = np.eye(len(t)) + Y[np.ix_(used, used)] / float(bound)
        _require(_is_definite(np.block([[block, t], [t.T, np.ones((1, 1))]])), failure)


def _is_definite(matrix: Array) -> bool:
    """True only if the matrix is positive definite, even if each entry has been rounded twice.

    If floating Cholesky succeeds at order k and unit diagonal, its factor is exact for a matrix within about
    k(k + 1)·2⁻⁵³ in norm. Scaling and rounding add 5k·2⁻⁵³ at most. The diagonal gives up more than both.
    """
    scale = matrix.diagonal() ** -0.5
    scaled = matrix * scale * scale[:, None]
    np.fill_diagonal(scaled, scaled.diagonal() * (1 - (len(matrix) + 2) ** 2 * _EPSILON))
    try:
        return bool(np.isfinite(scaled).all() and np.isfinite(np.linalg.cholesky(scaled)).all())
    except np.linalg.LinAlgError:
        return False


def _symmetric(matrix: Any, edges: Array, what: str) -> Array:
    matrix = np.asarray(matrix).astype(np.float64, casting="same_kind", copy=False)
    _require(matrix.shape == edges.shape, f"{what} does not have a row and a column for each vertex")
    _require(np.isfinite(matrix).all() and (matrix == matrix.T).all(), f"{what} is not finite and symmetric")
    return matrix


def _roots(weights: list[Any], unit: int | Fraction) -> Array:
    """√(w / unit). Dividing exactly first makes the scale of the weights irrelevant."""
    return np.sqrt([float(Fraction(w, unit)) for w in weights])


def _exact(number: Any) -> int | Fraction:
    if isinstance(number, Fraction) or (isinstance(number, float) and math.isfinite(number)):
        return Fraction(number)
    return _whole(number, "a finite number")


def _whole(number: Any, what: str = "a whole number") -> int:
    if isinstance(number, bool) or not isinstance(number, numbers.Integral):
        raise CertificateError(f"{number!r} is not {what}")
    return int(number)


def _require(condition: object, complaint: str) -> None:
    if not condition:
        raise CertificateError(complaint)

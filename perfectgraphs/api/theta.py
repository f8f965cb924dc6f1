"""The weighted Lovász theta function, with proved bounds."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.numerals import Scale, float_below
from ..core.pace import begin_job
from ..core.run import Run, check_number
from ..errors import InputError, warn
from ..events import Event
from ..inputs import GraphLike, Number, WeightSpec, index_graph, read_weights
from ..results import ThetaResult
from ..theta.engines.base import reserve_matrices
from ..theta.loop import ThetaCall
from ..theta.problem import VARIANTS, Goal, Problem, Start
from ..theta.selection import PAPER_METHODS, check_method


def lovasz_theta(
    G: GraphLike,
    weight: WeightSpec = "weight",
    *,
    eps: float = 1e-6,
    delta: float | None = None,
    method: str = "auto",
    variant: str = "lovasz",
    complement: bool = False,
    warm_start: ThetaResult | None = None,
    time_limit: float | None = None,
    seed: int | None = 0,
    callback: Callable[[Event], object] | None = None,
    max_memory: float | None = None,
) -> ThetaResult:
    """Prove lower and upper bounds on the weighted Lovász theta function of any graph.

    With s = √w, theta is the largest sᵀXs over positive semidefinite X of trace 1 that are zero on the
    edges [1]_. It is at least the weight of every independent set and at most that of every cover by
    cliques. On a perfect graph all three meet.

    Parameters
    ----------
    G : networkx.Graph, an adjacency matrix, or another form that docs/python.md lists
        Undirected. Loops are dropped with a warning.
    weight : str, mapping, sequence or None
        A node attribute, the weights by node or in node order, or None for all ones. If no node has the
        attribute "weight", all weights are 1.
    eps : float
        Stop once upper ≤ (1 + eps)·lower.
    delta : float, optional
        Or once upper − lower ≤ delta.
    method : {"auto", "ipm", "admm", "mmw", "mmw-exact"}
        The engine; docs/algorithms.md compares them.
    variant : {"lovasz", "schrijver", "szegedy"}
        Schrijver's is at most Lovász's and still bounds independent sets. Szegedy's is at least Lovász's
        and is still at most the cover number.
    complement : bool
        Take the complement, which bounds cliques from above and colourings from below.
    warm_start : ThetaResult, optional
        An earlier result. Nodes, edges and weights may have changed since.
    time_limit : float, optional
        Seconds. The bounds reached by then are returned.
    seed : int
        The same input and seed give the same answer.
    callback : callable, optional
        Receives an `Event` whenever bounds have been proved.
    max_memory : float, optional
        Bytes that the matrices may take; 4e9 by default.

    Returns
    -------
    ThetaResult
        Its bounds hold at every status, rounding errors included.

    Raises
    ------
    TooLargeError
        If the matrices would not fit in `max_memory`, or "mmw-exact" would never end.

    Notes
    -----
    Memory grows as n², and each step takes time at least n³.

    References
    ----------
    .. [1] L. Lovász, "On the Shannon capacity of a graph", IEEE Transactions on Information Theory 25 (1979).

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> result = pg.lovasz_theta(nx.cycle_graph(5))
    >>> result.lower <= 5**0.5 <= result.upper, round(result.value, 4)
    (True, 2.2361)
    """
    check_method(method, variant)
    eps = check_number("eps", eps, zero=delta is not None)
    delta = 0.0 if delta is None else check_number("delta", delta)
    if warm_start is not None and not isinstance(warm_start, ThetaResult):
        raise InputError(f"warm_start must be a result of lovasz_theta, not {type(warm_start).__name__}")
    run = Run(time_limit=time_limit, seed=seed, callback=callback, max_memory=max_memory, method=method)
    labels, indptr, indices = index_graph(G)
    begin_job(len(labels))
    run.labels, n, complement = labels, len(labels), bool(complement)
    weights = read_weights(G, labels, weight)
    reserve_matrices(n, run)
    positive = np.array([v for v in range(n) if weights[v]], np.int64)
    if len(positive) == 0:
        name, zeros = "ipm" if method == "auto" else method, np.zeros((2, n, n))
        zeros[0, :1, :1] = 1.0
        return ThetaResult(0.0, 0.0, "converged", name, 0, variant, complement, tuple(labels), *zeros)

    graph = Graph(indptr, indices).subgraph(positive)
    scaled, unit = normalise([w for w in weights if w])
    problem = Problem(graph.complement() if complement else graph, scaled, VARIANTS.index(variant))
    start = None if warm_start is None else _start(warm_start, [labels[v] for v in positive], problem)
    rounds = n > 12 and method not in PAPER_METHODS
    call = ThetaCall(problem, run, positive, Scale(Fraction(unit)), start, rounds=rounds)
    status = call.solve(Goal(eps * (1 - 1e-9), delta / unit))
    lower, upper = call.lower * unit, call.upper * unit
    if status == "stalled":
        warn(f"theta stalled between {lower!r} and {upper!r}, short of eps = {eps:g}")
    primal, dual = (_embed(matrix, positive, n) for matrix in (call.primal_matrix(), call.dual_matrix()))
    dual *= unit
    return ThetaResult(
        lower, upper, status, call.method, call.iterations, variant, complement, tuple(labels), primal, dual
    )


def normalise(weights: list[Number]) -> tuple[Array, float]:
    """The weights over a power of 2 near the largest. Raising the tiniest changes theta below the slack."""
    largest = max(weights)
    if not 1e-302 < largest < 1e306 / len(weights):
        size = round(math.log10(Fraction(largest).numerator) - math.log10(Fraction(largest).denominator))
        raise InputError(f"the largest weight, about 1e{size}, is beyond floating point; rescale the weights")
    unit = 2.0 ** (math.frexp(largest)[1] - 1)
    return np.maximum(np.array(weights, np.float64) / unit, 2.0**-200), unit


def _start(earlier: ThetaResult, labels: list[Hashable], problem: Problem) -> Start | None:
    """Nothing in `earlier` is trusted: the proofs assume finite matrices of doubles, and get copies."""
    row_of = {label: row for row, label in enumerate(earlier.nodes)}
    shared = np.array([v for v, label in enumerate(labels) if label in row_of], np.int64)
    if earlier.primal is None or earlier.dual is None or len(shared) == 0 or not earlier.upper > 0:
        return None
    rows = [row_of[labels[v]] for v in shared]
    matrices = [_doubles(M, len(earlier.nodes))[np.ix_(rows, rows)] for M in (earlier.primal, earlier.dual)]
    with np.errstate(all="ignore"):
        primal, dual = (_embed(M / 2 + M.T / 2, shared, problem.n) for M in matrices)
        trace, dual = primal.trace(), dual / float_below(earlier.upper)
        primal = primal / trace
    # A semidefinite matrix of trace 1 has no entry above 1, and nor has Y / z by much.
    if not (trace > 1e-9 and abs(primal).max() < 1e3 and abs(dual).max() < 1e3 * problem.n):
        return None
    return Start.of(problem, primal, dual[problem.pairs])


def _doubles(matrix: Any, n: int) -> Array:
    array = np.asarray(matrix.toarray() if hasattr(matrix, "toarray") else matrix)
    if array.shape != (n, n) or array.dtype.kind not in "biuf":
        raise InputError("the primal and dual of warm_start must be real matrices with a row for each node")
    return np.array(array, np.float64, order="C")


def _embed(matrix: Array, rows: Array, n: int) -> Array:
    if len(rows) == n:
        return matrix
    whole = np.zeros((n, n))
    whole[np.ix_(rows, rows)] = matrix
    return whole

"""Maximum weight independent sets and cliques."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal

from ..core.numerals import digits, float_above
from ..core.run import check_number
from ..events import Event
from ..inputs import GraphLike, Number, WeightSpec
from ..results import Certificate, SetResult, Status
from ..sets.piece import Question
from ..sets.rules import best_set
from .posing import pose

_REAL_EPS = 1e-7


def max_weight_independent_set(
    G: GraphLike,
    weight: WeightSpec = "weight",
    *,
    eps: float | None = None,
    method: str = "auto",
    presolve: bool = True,
    certify: bool = False,
    strict: bool = True,
    schedule: str = "fast",
    complement: bool = False,
    time_limit: float | None = None,
    seed: int | None = 0,
    callback: Callable[[Event], object] | None = None,
    max_memory: float | None = None,
) -> SetResult:
    """Find a heaviest set of pairwise non-adjacent vertices, and prove that none is heavier.

    Theta bounds every independent set, and on a perfect graph it equals the heaviest [1]_. Vertices are
    deleted for as long as theta shows that a heaviest set survives. Nobody need know that the graph is
    perfect: if the bounds meet, the answer is optimal on any graph.

    Parameters
    ----------
    G : networkx.Graph, an adjacency matrix, or another form that docs/python.md lists
        Undirected. Loops are dropped with a warning.
    weight : str, mapping, sequence or None
        A node attribute, the weights by node or in node order, or None for all ones. If no node has the
        attribute "weight", all weights are 1. Vertices of weight 0 are left out of the answer.
    eps : float, optional
        Stop once upper_bound ≤ (1 + eps)·weight. By default, exact for whole weights and 1e-7 for others.
    method : {"auto", "ipm", "admm", "mmw", "mmw-exact"}
        The engine of every theta call.
    presolve : bool
        False turns off every reduction and heuristic, leaving theta calls, rounding and deletion.
    certify : bool
        Attach a `Certificate` for `verify`. The bound reported is then the one that it proves.
    strict : bool
        False returns the best result where NotPerfectError would be raised.
    schedule : {"fast", "textbook"}
        "textbook" makes one theta call for each vertex, with no rounding.
    complement : bool
        Solve the problem on the complement.
    time_limit : float, optional
        Seconds. The best set and bound by then are returned.
    seed : int
        The same input and seed give the same answer.
    callback : callable, optional
        Receives each `Event`.
    max_memory : float, optional
        Bytes that one step may allocate; 4e9 by default.

    Returns
    -------
    SetResult

    Raises
    ------
    NotPerfectError
        If the graph is not perfect and that keeps the bounds apart.
    TooLargeError
        If a piece that presolve cannot shrink needs more than `max_memory`. It holds the best answer found.

    Notes
    -----
    The time is polynomial. Most graphs need a few theta calls or none, and the worst case is about n.

    References
    ----------
    .. [1] M. Grötschel, L. Lovász and A. Schrijver, "Polynomial algorithms for perfect graphs", Annals of
       Discrete Mathematics 21 (1984).

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> pg.max_weight_independent_set(nx.path_graph(4), [2, 4, 1, 3])
    SetResult(nodes={1, 3}, weight=7, upper_bound=7, status='optimal')
    """
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "seed": seed,
        "callback": callback,
        "max_memory": max_memory,
    }
    options |= {"method": method, "presolve": presolve, "schedule": schedule}
    return _solve("independent_set", G, weight, eps, certify, strict, complement, **options)


def max_weight_clique(
    G: GraphLike,
    weight: WeightSpec = "weight",
    *,
    eps: float | None = None,
    method: str = "auto",
    presolve: bool = True,
    certify: bool = False,
    strict: bool = True,
    schedule: str = "fast",
    complement: bool = False,
    time_limit: float | None = None,
    seed: int | None = 0,
    callback: Callable[[Event], object] | None = None,
    max_memory: float | None = None,
) -> SetResult:
    """Find a heaviest set of pairwise adjacent vertices, and prove that none is heavier.

    It is a heaviest independent set of the complement, which is not built for a large sparse graph.

    Parameters
    ----------
    G, weight, eps, method, presolve, certify, strict, schedule, complement
        As for `max_weight_independent_set`.
    time_limit, seed, callback, max_memory
        Likewise.

    Returns
    -------
    SetResult

    Raises
    ------
    NotPerfectError
        If the graph is not perfect and that keeps the bounds apart.

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> pg.max_weight_clique(nx.house_graph())
    SetResult(nodes={2, 3, 4}, weight=3, upper_bound=3, status='optimal')
    """
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "seed": seed,
        "callback": callback,
        "max_memory": max_memory,
    }
    options |= {"method": method, "presolve": presolve, "schedule": schedule}
    return _solve("clique", G, weight, eps, certify, strict, complement, **options)


def _solve(
    problem: Literal["independent_set", "clique"],
    G: GraphLike,
    weight: WeightSpec,
    eps: float | None,
    certify: bool,
    strict: bool,
    complement: bool,
    **options: Any,
) -> SetResult:
    eps = None if eps is None else min(check_number("eps", eps, zero=True), 1e9)
    posed = pose(G, weight, (problem == "clique") != bool(complement), **options)
    kinds, run = set(map(type, posed.weights)), posed.run
    if eps is None:
        eps = 0.0 if kinds <= {int} else _REAL_EPS
    if certify:
        from ..coloring.solve import certified_set
        from .certificates import certify_set

        # Proving a lifted dual on the input graph takes its own share of eps.
        question = Question(math.sqrt(1 + 0.9 * eps) - 1, offset=0)
        answer = certified_set(posed.piece, question, run)
        certificate, upper, stop = certify_set(posed, answer, question)
    else:
        answer = best_set(posed.piece, Question(0.999 * eps, offset=0), run)
        certificate, upper, stop = None, answer.upper * posed.units.unit, answer.stop
    vertices, exact, allowed = answer.vertices, posed.weight(answer.vertices.tolist()), 1 + Fraction(eps)
    if upper > exact * allowed and posed.needs_refining(stop, exact, upper):
        from .refinement import exchange, refine

        vertices = exchange(posed, vertices)
        if run.presolve or certify:  # it finds covers, which by theta alone cost far more than a set does
            refined = refine(posed, vertices)
            vertices, stop = refined.vertices, refined.stop
            if refined.total < upper:
                upper, cover = refined.total, tuple((posed.nodes(c), times) for c, times in refined.cover)
                certificate = Certificate(cover) if certify else None
        exact = posed.weight(vertices.tolist())

    status: Status = "optimal" if upper <= exact else "within_eps"
    floats = float in kinds and Fraction not in kinds
    shown: list[Number] = [int(x) if kinds <= {int} else Fraction(x) for x in (exact, upper)]
    if floats and upper < 2**1023:
        shown = [float(exact), float(exact) if status == "optimal" else float_above(upper)]
    if short := upper > exact * allowed:
        status = posed.status(stop, exact, upper)
    nodes, optimal = posed.nodes(vertices), status == "optimal"
    result = SetResult(
        nodes, shown[0], shown[1], status, optimal, run.theta_calls, certificate, problem, bool(complement)
    )
    if short:
        what, (low, high) = problem.replace("_", " "), map(digits, shown)
        posed.conclude(result, stop, strict, f"the heaviest {what} weighs between {low} and {high}")
    return result

"""Maximum weight independent sets and cliques."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ..core.arrays import Array
from ..core.numerals import digits, float_above
from ..core.run import check_number
from ..events import Event
from ..inputs import GraphLike, Number, WeightSpec
from ..results import Certificate, SetResult, Status
from ..sets.piece import Question
from ..sets.rules import best_set
from ..sets.solution import Solution, Stop
from .posing import Posed, pose

_REAL_EPS = 1e-7
_LONG_TOTAL = 2**46  # units, which no bound in floating point resolves


def max_weight_independent_set(
    G: GraphLike,
    weight: WeightSpec = "weight",
    *,
    eps: float | None = None,
    method: str = "auto",
    presolve: bool = True,
    certify: bool = False,
    strict: bool = True,
    exact: bool = False,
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
        Stop once upper_bound ≤ (1 + eps)·weight. 0 asks for the very best set. That is the default for whole
        weights and with `exact`; otherwise it is 1e-7.
    method : {"auto", "ipm", "admm", "mmw", "mmw-exact"}
        The engine of every theta call.
    presolve : bool
        False turns off every reduction and local search. With a named `method`, theta calls, rounding and
        deletion then do all the work. With "auto", from 400 vertices, a linear program over the cliques
        that theta names may supply the bound.
    certify : bool
        Attach a `Certificate` for `verify`. The bound reported is then the one that it proves.
    strict : bool
        False returns the best result where NotPerfectError would be raised.
    exact : bool
        True goes on there instead, by an exact search, until the optimum is proved or the time is up. That
        can take exponential time, and needs the extra `exact`. The result says whether it was `searched`.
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
        If the graph is not perfect and that keeps the bounds apart, unless `exact`.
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
    return _solve("independent_set", G, weight, eps, certify, strict, exact, complement, **options)


def max_weight_clique(
    G: GraphLike,
    weight: WeightSpec = "weight",
    *,
    eps: float | None = None,
    method: str = "auto",
    presolve: bool = True,
    certify: bool = False,
    strict: bool = True,
    exact: bool = False,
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
    G, weight, eps, method, presolve, certify, strict, exact, schedule, complement
        As for `max_weight_independent_set`.
    time_limit, seed, callback, max_memory
        Likewise.

    Returns
    -------
    SetResult

    Raises
    ------
    NotPerfectError
        If the graph is not perfect and that keeps the bounds apart, unless `exact`.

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
    return _solve("clique", G, weight, eps, certify, strict, exact, complement, **options)


def _solve(
    problem: Literal["independent_set", "clique"],
    G: GraphLike,
    weight: WeightSpec,
    eps: float | None,
    certify: bool,
    strict: bool,
    exact: bool,
    complement: bool,
    **options: Any,
) -> SetResult:
    eps = None if eps is None else min(check_number("eps", eps, zero=True), 1e9)
    posed = pose(G, weight, (problem == "clique") != bool(complement), **options)
    kinds, run = set(map(type, posed.weights)), posed.run
    if eps is None:
        eps = 0.0 if exact or kinds <= {int} else _REAL_EPS
    found = _search(posed, eps, certify) if exact else _bound(posed, eps, certify)
    vertices, upper, certificate, stop, searched = found
    total, allowed = posed.weight(vertices.tolist()), 1 + Fraction(eps)
    status: Status = "optimal" if upper <= total else "within_eps"
    floats = float in kinds and Fraction not in kinds
    shown: list[Number] = [int(x) if kinds <= {int} else Fraction(x) for x in (total, upper)]
    if floats and upper < 2**1023:
        shown = [float(total), float(total) if status == "optimal" else float_above(upper)]
    if short := upper > total * allowed:
        status = posed.status(stop, total, upper)
    nodes, optimal = posed.nodes(vertices), status == "optimal"
    ending = (run.theta_calls, certificate, problem, bool(complement), searched)
    result = SetResult(nodes, shown[0], shown[1], status, optimal, *ending)
    if short:
        what, (low, high) = problem.replace("_", " "), map(digits, shown)
        posed.conclude(result, stop, strict, f"the heaviest {what} weighs between {low} and {high}", exact)
    return result


class _Bounded(NamedTuple):
    """A set, and a bound in the user's weights."""

    vertices: Array
    upper: Any
    certificate: Certificate | None
    stop: Stop | None
    searched: bool = False

    def is_short(self, posed: Posed, eps: float) -> bool:
        return bool(self.upper > posed.weight(self.vertices.tolist()) * (1 + Fraction(eps)))


def _bound(posed: Posed, eps: float, certify: bool, solver: Callable[..., Solution] = best_set) -> _Bounded:
    if not certify and eps < _REAL_EPS and posed.run.presolve and _is_long(posed):
        from .refinement import separate

        found = _bound(posed, _REAL_EPS, False, solver)
        if found.is_short(posed, eps) and not found.is_short(posed, _REAL_EPS):
            vertices, is_best = separate(posed, found.vertices, solver)
            found = found._replace(
                vertices=vertices, upper=posed.weight(vertices) if is_best else found.upper
            )
    elif certify:
        from ..coloring.solve import certified_set
        from .certificates import certify_set

        # Proving a lifted dual on the input graph takes its own share of eps.
        question = Question(math.sqrt(1 + 0.9 * eps) - 1, offset=0)
        answer = certified_set(posed.piece, question, posed.run)
        certificate, upper, stop = certify_set(posed, answer, question)
        found = _Bounded(answer.vertices, upper, certificate, stop)
    else:
        answer = solver(posed.piece, Question(0.999 * eps, offset=0), posed.run)
        found = _Bounded(answer.vertices, answer.upper * posed.units.unit, None, answer.stop)
    weight = posed.weight(found.vertices.tolist())
    if found.is_short(posed, eps) and posed.needs_refining(found.stop, weight, found.upper):
        return _refined(posed, found, certify)
    return found


def _is_long(posed: Posed) -> bool:
    """Whole weights that fit are left as they are, since they often differ only in their last digits."""
    units = posed.units
    return not units.exact or (units.unit.denominator > 1 and units.counts.sum() > _LONG_TOTAL)


def _refined(posed: Posed, found: _Bounded, certify: bool) -> _Bounded:
    from .refinement import exchange, refine

    found = found._replace(vertices=exchange(posed, found.vertices))
    if not (posed.run.presolve or certify):  # it finds covers, which by theta alone cost far more than a set
        return found
    refined = refine(posed, found.vertices)
    if refined.total < found.upper:
        cover = tuple((posed.nodes(c), times) for c, times in refined.cover)
        found = found._replace(upper=refined.total, certificate=Certificate(cover) if certify else None)
    return found._replace(vertices=refined.vertices, stop=refined.stop)


def _search(posed: Posed, eps: float, certify: bool) -> _Bounded:
    """The answer comes first. A certificate then proves as much of its bound as one can."""
    from ..exact.engines import require_engines
    from ..exact.rules import exact_set
    from .searching import finish_set

    require_engines()
    found = _bound(posed, eps, False, exact_set)
    if found.is_short(posed, eps):
        found = _Bounded(*finish_set(posed, found.vertices, found.upper, 0.999 * eps), None, found.stop)
    if not certify:
        return found._replace(searched=posed.run.searched)
    proved = _bound(posed._replace(piece=posed.piece.knowing(found.vertices)), eps, True)
    proved = proved._replace(vertices=max(found.vertices, proved.vertices, key=posed.weight))
    if proved.is_short(posed, eps) and found.upper < proved.upper:
        return proved._replace(upper=found.upper, stop=found.stop, searched=True)
    return proved

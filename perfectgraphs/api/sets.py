"""Maximum weight independent sets and cliques."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Literal

from ..core.numerals import digits, float_above
from ..core.run import check_number
from ..events import Event
from ..inputs import GraphLike, Number, WeightSpec
from ..results import SetResult, Status
from ..solver.sets import REAL_EPS, heaviest_set
from .posing import TRIVIAL, Options, pose
from .shortfall import conclude, status_of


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
    return _solve("independent_set", G, weight, Options.among(locals()))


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
    return _solve("clique", G, weight, Options.among(locals()))


def _solve(
    problem: Literal["independent_set", "clique"], G: GraphLike, weight: WeightSpec, options: Options
) -> SetResult:
    eps = None if options.eps is None else min(check_number("eps", options.eps, zero=True), 1e9)
    instance = pose(G, weight, options, cliques=problem == "clique")
    kinds, run = set(map(type, instance.weights)), instance.run
    if eps is None:
        eps = 0.0 if options.exact or kinds <= {int} else REAL_EPS
    found = heaviest_set(instance, eps, certify=options.certify, exact=options.exact)
    total, upper = instance.weight(found.vertices.tolist()), found.upper
    status: Status = "optimal" if upper <= total else "within_eps"
    shown: list[Number] = [int(x) if kinds <= {int} else Fraction(x) for x in (total, upper)]
    if float in kinds and Fraction not in kinds and upper < 2**1023:
        shown = [float(total), float(total) if status == "optimal" else float_above(upper)]
    if short := upper > total * (1 + Fraction(eps)):
        status = status_of(run, found.stop, total, upper)
    result = SetResult(
        nodes=instance.nodes(found.vertices),
        weight=shown[0],
        upper_bound=shown[1],
        status=status,
        optimal=status == "optimal",
        theta_calls=run.theta_calls,
        certificate=found.certificate,
        problem=problem,
        complement=bool(options.complement),
        searched=found.searched,
        proved_by=() if short else found.by or TRIVIAL,
    )
    if short:
        what, (low, high) = problem.replace("_", " "), map(digits, shown)
        conclude(run, result, found.stop, f"the heaviest {what} weighs between {low} and {high}", options)
    return result

"""Optimal colourings and clique covers, with and without weights."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from ..coloring.lower_bound import theta_bound
from ..coloring.solve import best_colouring
from ..core.arrays import Array
from ..core.collector import no_collection
from ..core.numerals import digits
from ..errors import InputError
from ..events import Event
from ..inputs import GraphLike, WeightSpec
from ..results import (
    ColoringResult,
    CoverResult,
    Status,
    ThetaPrimal,
    WeightedColoringResult,
    WeightedCoverResult,
)
from ..sets.palette import from_classes, to_classes, total as colours_in, trimmed
from ..sets.proofs import Proof
from ..sets.solution import Solution
from .posing import Posed, pose
from .refinement import refine

# Modelled seconds for theta's lower bound. After an exact search it only lets `verify` confirm more.
_THETA_SECONDS, _THETA_SECONDS_AFTER_SEARCH = 1.5, 0.02
_ENTRY_SECONDS, _ENTRIES_A_VERTEX, _MOST_ENTRIES = 2.5e-7, 20, 100  # a model of the time to list classes

Kind = TypeVar("Kind", ColoringResult, CoverResult, WeightedColoringResult, WeightedCoverResult)


def min_coloring(
    G: GraphLike,
    *,
    method: str = "auto",
    presolve: bool = True,
    strict: bool = True,
    exact: bool = False,
    schedule: str = "fast",
    complement: bool = False,
    time_limit: float | None = None,
    seed: int | None = 0,
    callback: Callable[[Event], object] | None = None,
    max_memory: float | None = None,
) -> ColoringResult:
    """Colour a graph with the fewest colours, and prove it by a clique of as many vertices.

    A perfect graph always has an independent set that meets every largest clique, and weighted theta calls
    find it [1]_. It takes one colour, and what is left needs one fewer.

    Parameters
    ----------
    G, method, presolve, strict, exact, schedule, complement, time_limit, seed, callback, max_memory
        As for `max_weight_independent_set`. Weights are ignored.

    Returns
    -------
    ColoringResult
        The colouring is proper at every status.

    Raises
    ------
    NotPerfectError
        Unless `exact`, if the graph is not perfect, and no colouring as small as a clique was found.

    Notes
    -----
    The time is polynomial: a few rough theta calls for each colour as a rule, and about n exact set
    problems at worst.

    References
    ----------
    .. [1] M. Grötschel, L. Lovász and A. Schrijver, "Polynomial algorithms for perfect graphs", Annals of
       Discrete Mathematics 21 (1984).

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> result = pg.min_coloring(nx.house_graph())
    >>> result.num_colors, sorted(result.clique), result.optimal
    (3, [2, 3, 4], True)
    """
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "seed": seed,
        "callback": callback,
        "max_memory": max_memory,
    }
    options |= {"method": method, "presolve": presolve, "schedule": schedule}
    return _solve(ColoringResult, G, None, strict, exact, complement, **options)


def min_clique_cover(
    G: GraphLike,
    *,
    method: str = "auto",
    presolve: bool = True,
    strict: bool = True,
    exact: bool = False,
    schedule: str = "fast",
    complement: bool = False,
    time_limit: float | None = None,
    seed: int | None = 0,
    callback: Callable[[Event], object] | None = None,
    max_memory: float | None = None,
) -> CoverResult:
    """Split a graph into the fewest cliques, and prove it by an independent set of as many vertices.

    This is an optimal colouring of the complement.

    Parameters
    ----------
    G, method, presolve, strict, exact, schedule, complement, time_limit, seed, callback, max_memory
        As for `max_weight_independent_set`. Weights are ignored.

    Returns
    -------
    CoverResult

    Raises
    ------
    NotPerfectError
        Unless `exact`, if the graph is not perfect, and no cover as small as an independent set was found.

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> pg.min_clique_cover(nx.path_graph(5))
    CoverResult(3 cliques, independent set of 3, 'optimal')
    """
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "seed": seed,
        "callback": callback,
        "max_memory": max_memory,
    }
    options |= {"method": method, "presolve": presolve, "schedule": schedule}
    return _solve(CoverResult, G, None, strict, exact, complement, **options)


def weighted_coloring(
    G: GraphLike,
    weight: WeightSpec = "weight",
    *,
    method: str = "auto",
    presolve: bool = True,
    strict: bool = True,
    exact: bool = False,
    schedule: str = "fast",
    complement: bool = False,
    time_limit: float | None = None,
    seed: int | None = 0,
    callback: Callable[[Event], object] | None = None,
    max_memory: float | None = None,
) -> WeightedColoringResult:
    """Put each vertex v in w(v) independent sets, using the fewest, and prove it by a clique of that weight.

    Equal sets are listed once, with a multiplicity, so the time does not grow in proportion to the weights.
    There are at most about n distinct sets.

    Parameters
    ----------
    G, weight, method, presolve, strict, exact, schedule, complement, time_limit, seed, callback, max_memory
        As for `max_weight_independent_set`. The weights must be whole numbers.

    Returns
    -------
    WeightedColoringResult

    Raises
    ------
    NotPerfectError
        Unless `exact`, if the graph is not perfect, and the total stays above the weight of a clique.

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> result = pg.weighted_coloring(nx.path_graph(3), [5, 1000, 7])
    >>> result.total, sorted(result.clique)
    (1007, [1, 2])
    """
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "seed": seed,
        "callback": callback,
        "max_memory": max_memory,
    }
    options |= {"method": method, "presolve": presolve, "schedule": schedule}
    return _solve(WeightedColoringResult, G, weight, strict, exact, complement, **options)


def weighted_clique_cover(
    G: GraphLike,
    weight: WeightSpec = "weight",
    *,
    method: str = "auto",
    presolve: bool = True,
    strict: bool = True,
    exact: bool = False,
    schedule: str = "fast",
    complement: bool = False,
    time_limit: float | None = None,
    seed: int | None = 0,
    callback: Callable[[Event], object] | None = None,
    max_memory: float | None = None,
) -> WeightedCoverResult:
    """Put each vertex v in w(v) cliques, using the fewest, and prove it by an independent set of that weight.

    This is `weighted_coloring` of the complement.

    Parameters
    ----------
    G, weight, method, presolve, strict, exact, schedule, complement, time_limit, seed, callback, max_memory
        As for `max_weight_independent_set`. The weights must be whole numbers.

    Returns
    -------
    WeightedCoverResult

    Raises
    ------
    NotPerfectError
        Unless `exact`, if the graph is not perfect, and the total stays above the weight of a set.

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> result = pg.weighted_clique_cover(nx.path_graph(3), [5, 10, 7])
    >>> result.total, sorted(result.independent_set)
    (12, [0, 2])
    """
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "seed": seed,
        "callback": callback,
        "max_memory": max_memory,
    }
    options |= {"method": method, "presolve": presolve, "schedule": schedule}
    return _solve(WeightedCoverResult, G, weight, strict, exact, complement, **options)


def _solve(
    kind: type[Kind],
    G: GraphLike,
    weight: WeightSpec,
    strict: bool,
    exact: bool,
    complement: bool,
    **options: Any,
) -> Kind:
    colours = kind in (ColoringResult, WeightedColoringResult)
    posed = pose(G, weight, colours != bool(complement), **options)
    for v, w in zip(posed.piece.names.tolist(), posed.weights, strict=True):
        if not isinstance(w, int):
            raise InputError(f"the weight of node {posed.labels[v]!r} is not a whole number: {digits(w)}")
    _leave_time_to_list(posed)
    found = _search(posed) if exact else _in_weights(posed, best_colouring(posed.piece, posed.run))
    palette, clique, stop = found.cover, found.vertices, found.stop
    if found.weight < found.upper or not posed.units.exact:  # some vertices have colours to spare
        palette = trimmed(palette, map(int, posed.weights))
    with no_collection():
        classes = tuple((posed.nodes(members), times) for members, times in to_classes(palette, posed.run))
    total, proof = sum(times for _, times in classes), posed.nodes(clique)
    status: Status = "optimal" if total == found.least else posed.status(stop, found.least, total)

    proved, primal = found.weight, None
    if kind in (ColoringResult, CoverResult) and proved < total:
        proved, primal = _by_theta(
            posed, clique, total, _THETA_SECONDS_AFTER_SEARCH if exact else _THETA_SECONDS
        )
    lower = max(proved, found.least)
    status = "optimal" if exact and lower == total else status
    ending: tuple[Any, ...] = (status, status == "optimal", posed.run.theta_calls, bool(complement))
    sets, searched = tuple(members for members, _ in classes), lower > proved
    fields: tuple[Any, ...] = (classes, total, proof, lower, *ending, searched)
    if kind is ColoringResult:
        colour_of = {node: colour for colour, members in enumerate(sets) for node in members}
        colour_of = {node: colour_of[node] for node in posed.labels}
        fields = (colour_of, sets, total, proof, *ending, lower, searched, primal)
    elif kind is CoverResult:
        fields = (sets, proof, *ending, lower, searched, primal)
    result = kind(*fields)
    if status != "optimal":
        what = "colours" if colours else "cliques"
        bounds = f"it needs between {digits(lower)} and {digits(total)} {what}"
        if lower == total:
            witness = "clique" if colours else "independent set"
            bounds = (
                f"the largest {witness} found has {len(proof)} vertices, and only theta shows that the "
                f"{total} {what} found are the fewest"
            )
        posed.conclude(result, stop, strict, bounds, exact)
    return result


def _leave_time_to_list(posed: Posed) -> None:
    """Listing the classes cannot be cut short. A vertex may be in as many of them as it weighs."""
    run, n = posed.run, posed.piece.n
    entries = n * _ENTRIES_A_VERTEX + int(np.minimum(posed.piece.weights, _MOST_ENTRIES).sum())
    run.deadline -= min(max(entries * _ENTRY_SECONDS - 0.5, 0.0), run.seconds_left() / 2)


def _in_weights(posed: Posed, answer: Solution) -> Solution:
    """From the solvers' units to the user's weights."""
    palette, clique, stop = answer.cover, answer.vertices, answer.stop
    if (unit := math.ceil(posed.units.unit)) != 1:
        palette = [[(start * unit, end * unit) for start, end in runs] for runs in palette]
    lower, upper = posed.weight(clique.tolist()), colours_in(palette)
    if max(lower, answer.floor) < upper and posed.needs_refining(stop, lower, upper):
        refined = refine(posed, clique)
        clique, stop = refined.vertices, refined.stop
        if refined.total < upper:
            palette = from_classes(posed.piece.n, ((members, int(k)) for members, k in refined.cover))
        lower, upper = posed.weight(clique.tolist()), colours_in(palette)
    return Solution(clique, lower, upper, Proof(palette), stop, answer.floor)


def _search(posed: Posed) -> Solution:
    from ..exact.engines import require_engines
    from ..exact.rules import exact_colouring
    from .searching import finish_cover, in_units_of_one

    require_engines()
    posed = in_units_of_one(posed)
    found = _in_weights(posed, exact_colouring(posed.piece, posed.run))
    return found if found.least == found.upper else finish_cover(posed, found)


def _by_theta(posed: Posed, clique: Array, colours: int, seconds: float) -> tuple[int, ThetaPrimal | None]:
    bound = theta_bound(posed.piece, clique, colours, seconds, posed.run)
    nodes = tuple(posed.labels[v] for v in posed.piece.names[bound.vertices].tolist())
    return bound.colours, None if bound.primal is None else ThetaPrimal(nodes, bound.primal)

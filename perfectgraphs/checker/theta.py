"""Bounds on theta, from a primal and a dual in either form."""

from __future__ import annotations

from typing import Any

from .. import results
from ..errors import NoCertificateError
from . import dense, sparse
from .exact import exact, require, whole
from .graph import CheckedGraph, Part


def check_theta(graph: CheckedGraph, result: results.ThetaResult) -> None:
    require(result.status in ("converged", "time_limit", "stalled"), f"unknown status {result.status!r}")
    require(result.variant in ("lovasz", "schrijver", "szegedy"), f"unknown variant {result.variant!r}")
    require(whole(result.iterations) >= 0, "iterations is negative")
    lower, upper = exact(result.lower), exact(result.upper)
    require(0 <= lower <= upper, "the bounds are not in the order 0 <= lower <= upper")
    if result.primal is None or result.dual is None:
        raise NoCertificateError(
            "the result has no certificate (primal and dual), so its bounds are unconfirmed"
        )
    require(len(result.nodes) == graph.n, "nodes does not list the vertices of the graph")
    part = graph.part(graph.vertices(result.nodes, "nodes"))
    check_dual(result.dual, part, result.upper, result.variant)
    form: Any = sparse if isinstance(result.primal, results.FactoredPrimal) else dense
    value = form.primal_value(result.primal, part, part.roots(upper) if lower else None, result.variant)
    require(lower <= value * upper, f"the primal does not prove the lower bound {result.lower}")


def check_dual(matrix: Any, part: Part, bound: float, variant: str) -> None:
    form: Any = sparse if isinstance(matrix, results.FactoredDual) else dense
    dual, failure = form.read_dual(matrix, part, variant), f"the dual does not prove the upper bound {bound}"
    heaviest = part.numerators.max(initial=0)
    require(heaviest <= exact(bound) * part.denominator, failure)
    if heaviest:
        require(float(bound) == bound, "the bound of a dual must be a float")
        require(form.proves(dual, part, float(bound)), failure)

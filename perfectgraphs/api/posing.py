"""What the set and colouring functions share: posing the problem, and reporting an unproved answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.pace import begin_job
from ..core.run import Run
from ..core.view import View
from ..errors import InputError, NotPerfectError, warn
from ..inputs import GraphLike, Number, WeightSpec, index_graph, read_weights
from ..results import Nodes, Obstruction, Status
from ..sets.piece import Piece
from ..sets.solution import Stop, why_open
from ..sets.units import Units, to_units
from ..theta.selection import check_method

SCHEDULES = ("fast", "textbook")
_ADVICE = "exact=True goes on until the optimum is proved"


class Posed(NamedTuple):
    """A user's problem. The piece holds the vertices of positive weight, and `weights` is theirs."""

    run: Run
    labels: list[Hashable]
    graph: Graph
    piece: Piece
    weights: list[Number]
    units: Units

    def nodes(self, vertices: Array | tuple[int, ...]) -> Nodes:
        """The user's names for vertices of the piece."""
        if isinstance(vertices, tuple) and self.piece.n == len(self.labels):  # one of many small classes
            return frozenset(map(self.labels.__getitem__, vertices))
        return frozenset(map(self.labels.__getitem__, self.piece.names.take(vertices).tolist()))

    def weight(self, vertices: Iterable[int]) -> Any:
        """Their exact weight, an int or a Fraction."""
        if self.units.exact:
            return int(self.units.counts[list(vertices)].sum()) * self.units.unit
        totals: Counter[int] = Counter()  # floats have few denominators, and adding Fractions is slow
        for above, below in (self.weights[v].as_integer_ratio() for v in vertices):
            totals[below] += above
        return sum(above if below == 1 else Fraction(above, below) for below, above in totals.items())

    def obstruction(self, complement: bool, stop: Stop | None) -> Obstruction | None:
        """An odd hole or antihole, sought first where the solver met its evidence."""
        from ..recognition import short_search

        suspects = [np.sort(stop.vertices)] if stop and 0 < len(stop.vertices) < self.graph.n else []
        for vertices in (*suspects, np.arange(self.graph.n)):
            if found := short_search(self.graph.subgraph(vertices), self.run, complement):
                return Obstruction(found[0], tuple(self.labels[vertices[v]] for v in found[1]))
        return None

    def status(self, stop: Stop | None, lower: Any, upper: Any) -> Status:
        """For bounds that are apart. Only a gap that floating point explains is "within_eps"."""
        reason = why_open(self.run, stop).reason
        if reason != "stalled":
            return "stalled" if reason == "memory" else reason
        if is_narrow(lower, upper):
            return "within_eps"
        return "not_perfect" if self.obstruction(False, None) else "stalled"

    def needs_refining(self, stop: Stop | None, lower: Any, upper: Any) -> bool:
        """After an exact search, which has met a piece that is not perfect, covers would not help."""
        stalled = why_open(self.run, stop).reason == "stalled" and not self.run.searched
        return stalled and is_narrow(lower, upper)

    def conclude(self, result: Any, stop: Stop | None, strict: bool, bounds: str, exact: bool) -> None:
        """Raise or warn, as the status calls for, about a result that is short of what was asked."""
        if self.run.refusal:
            self.run.refusal.best = result
            raise self.run.refusal
        if result.status == "not_perfect" and strict:
            raise self.not_perfect(result, stop, bounds, exact)
        if result.status == "within_eps":
            warn(f"floating point cannot separate these weights: {bounds}")
        elif result.status == "stalled":
            warn(f"{_shortfall(result)}, and a short search found no odd hole or antihole: {bounds}")

    def not_perfect(self, best: Any, stop: Stop | None, bounds: str, exact: bool) -> NotPerfectError:
        obstruction = self.obstruction(best.complement, stop)
        cause = "" if obstruction is None else f" (it has an {obstruction})"
        advice = "these weights are too long for an exact search" if exact else _ADVICE
        return NotPerfectError(
            f"the graph is not perfect{cause}, and {_shortfall(best)}: {bounds}; {advice}, and "
            "strict=False returns the best answer found",
            best,
            obstruction,
        )


def _shortfall(result: Any) -> str:
    classes = getattr(result, "cliques", getattr(result, "classes", ()))
    by_theta = getattr(result, "primal", None) and result.lower_bound == len(classes)
    return "the usual proof fails" if by_theta else "the bounds do not meet"


def is_narrow(lower: Any, upper: Any) -> bool:
    """Whether the bounds agree to the six digits that theta can be relied on to reach."""
    return bool((upper - lower) * 10**6 <= lower)


def pose(G: GraphLike, weight: WeightSpec, flipped: bool, **options: Any) -> Posed:
    check_method(options["method"])
    if options["schedule"] not in SCHEDULES:
        raise InputError(
            f"unknown schedule {options['schedule']!r}; the schedules are {', '.join(SCHEDULES)}"
        )
    run = Run(**options)
    labels, indptr, indices = index_graph(G)
    begin_job(len(labels))
    run.labels, graph = labels, Graph(indptr, indices)
    weights = read_weights(G, labels, weight)
    positive = np.arange(len(weights), dtype=np.int64)
    if not all(weights):
        positive, weights = positive[np.fromiter(map(bool, weights), bool)], list(filter(None, weights))
    units = to_units(weights)
    piece = Piece(View.of(graph.subgraph(positive), run, flipped), units.counts, positive, units.scale)
    return Posed(run, labels, graph, piece, weights, units)

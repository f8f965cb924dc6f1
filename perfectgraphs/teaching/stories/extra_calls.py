"""Calls beyond the recorded run, on default settings, for the parts of a lesson that the run leaves out."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...api.coloring import min_clique_cover, min_coloring, weighted_clique_cover, weighted_coloring
from ...api.geometry import orthonormal_representation
from ...api.perfection import check_perfect
from ...api.sets import max_weight_clique, max_weight_independent_set
from ...api.theta import lovasz_theta
from ...core.run import Run
from ...errors import TimeLimitError, TooLargeError
from ...events import Event
from ...results import Nodes, Obstruction, OrthonormalRepresentation, Partition, SetResult
from ..subject import Subject
from ..wording import as_written
from .recording import Call, bounds_of
from .story import PAGE_LIMIT

_SECONDS = 30.0  # for each call: they illustrate, and must not hold up the lesson
_UMBRELLA_EPS = 1e-5  # close enough that the dimensions which the optimum lacks cannot be seen
_ROUGH = (3, 1, 0.3, 0.1, 0.01, 1e-3, 1e-4, 1e-5)


class FurtherCalls:
    """They share what is left of the lesson's time, and their answers are valid even if none is left."""

    def __init__(self, subject: Subject, cliques: bool, clock: Run) -> None:
        self.subject, self.cliques, self.clock = subject, cliques, clock

    def _options(self) -> dict[str, Any]:
        seconds = min(self.clock.seconds_left(), _SECONDS)
        return {"complement": self.subject.complement, "time_limit": seconds, "seed": self.clock.seed}

    def obstruction(self) -> Obstruction | None:
        try:
            return check_perfect(self.subject.graph, **self._options()).obstruction
        except (TimeLimitError, TooLargeError):
            return None

    def best_set(self) -> SetResult:
        solve = max_weight_clique if self.cliques else max_weight_independent_set
        return solve(self.subject.graph, self.subject.weights, strict=False, **self._options())

    def settled(self, result: SetResult) -> SetResult | None:
        """The solver's own answer, if only the digits of floating point kept the run from a proof."""
        if result.status not in ("within_eps", "stalled"):
            return None
        best = self.best_set()
        gain = self._exact(best.nodes) - self._exact(result.nodes)
        if gain < 0 or best.status not in ("optimal", "within_eps"):
            return None
        nodes = best.nodes if gain else result.nodes
        return replace(best, nodes=nodes, theta_calls=result.theta_calls + best.theta_calls)

    def _exact(self, nodes: Nodes) -> Fraction:
        return sum((Fraction(self.subject.weights[i]) for i in self.subject.numbers(nodes)), Fraction())

    def representation(self) -> OrthonormalRepresentation:
        options = self._options()
        options["complement"] ^= self.cliques
        return orthonormal_representation(
            self.subject.graph, self.subject.weights, eps=_UMBRELLA_EPS, **options
        )

    def cover(self) -> tuple[Partition, Fraction]:
        """A cover of the weights times a scale. That makes them whole numbers, as they are written."""
        subject = self.subject
        if not subject.weighted:
            partition = min_coloring if self.cliques else min_clique_cover
            return partition(subject.graph, strict=False, **self._options()), Fraction(1)
        weights = list(map(as_written, subject.weights))
        scale = Fraction(math.lcm(*(w.denominator for w in weights)))
        whole = [int(w * scale) for w in weights]
        cover = weighted_coloring if self.cliques else weighted_clique_cover
        return cover(subject.graph, whole, strict=False, **self._options()), scale

    def with_early_bounds(self, call: Call) -> Call:
        """The interior-point method proves bounds only as it stops, so run it again to stop it sooner."""
        if call.end.detail["method"] != "ipm" or len(call.iterations) != 1 or len(self.subject) > PAGE_LIMIT:
            return call
        lower, upper = bounds_of(call.end)
        events: list[Event] = []
        options: dict[str, Any] = self._options() | {"method": "ipm", "callback": events.append}
        for eps in _ROUGH:
            if upper < (1 + eps) * lower:
                lovasz_theta(self.subject.graph, self.subject.weights, eps=eps, **options)
        early = {event.detail["iterations"]: event for event in events if event.kind == "theta_step"}
        sooner = [
            replace(event, detail={**event.detail, "rerun": True})
            for done, event in sorted(early.items())
            if done < call.end.detail["iterations"]
        ]
        return replace(call, iterations=(*sooner, *call.iterations))

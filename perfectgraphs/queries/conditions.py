"""Vertices that a set must hold or avoid. Whatever they rule out is given no weight."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.run import Run
from ..sets.piece import NOTHING
from ..sets.solution import Stop
from ..sets.units import exact_sum
from ..solver.instance import Instance
from ..solver.sets import Bounded, heaviest_set


class Answer(NamedTuple):
    """A set in the input's numbers, with its exact weight and a bound on those that obey the conditions."""

    vertices: Array
    weight: Any
    upper: Any
    is_short: bool  # of what was asked
    found: Bounded  # for the free vertices

    @property
    def stop(self) -> Stop | None:
        return self.found.stop


class Query(NamedTuple):
    """A graph with weights, which may be negative, and how to solve on it."""

    run: Run
    weights: Array
    cliques: bool = False
    exact: bool = False

    def free_weights(self, include: Array, exclude: Array) -> Array:
        if not (len(include) or len(exclude)):
            return self.weights
        graph, weights = self.run.known.graph, self.weights.copy()
        is_included = np.bincount(include, minlength=graph.n) > 0
        seen_by = np.bincount(graph.indices[is_included.repeat(graph.degrees())], minlength=graph.n)
        weights[is_included | (seen_by < len(include) if self.cliques else seen_by > 0)] = 0
        weights[exclude] = 0
        return weights

    def best(
        self,
        include: Array = NOTHING,
        exclude: Array = NOTHING,
        *,
        eps: float = 0.0,
        certify: bool = False,
        cutoff: Any = None,
    ) -> Answer:
        """The heaviest set that obeys the conditions. One that weighs no more than `cutoff` is of no use."""
        instance = Instance.of(self.run, self.free_weights(include, exclude), cliques=self.cliques)
        settled = exact_sum(self.weights[include]) if len(include) else 0
        if cutoff is not None:
            instance = instance._replace(cutoff=max(cutoff - settled, 0))
        # A share of the free vertices' weight could be far more than that share of the total.
        found = heaviest_set(instance, eps if settled >= 0 else 0.0, certify=certify, exact=self.exact)
        weight, upper = (settled + found.weight, settled + found.upper) if settled else found[1:3]
        vertices = np.concatenate((include, instance.piece.names[found.vertices]))
        is_short = found.is_short(instance, eps if settled >= 0 else 0.0)
        return Answer(vertices, weight, upper, is_short, found)

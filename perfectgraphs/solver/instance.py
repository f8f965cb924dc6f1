"""A user's problem, numbered."""

from __future__ import annotations

import math
from collections.abc import Hashable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.numerals import Scale, float_above
from ..core.run import Run
from ..core.view import View
from ..inputs import Number
from ..results import Nodes
from ..sets.piece import Piece
from ..sets.solution import Stop, is_narrow, why_open
from ..sets.units import Units, exact_sum, simplest, to_units, whole_multiples


class Instance(NamedTuple):
    """The piece holds the vertices of positive weight, and `weights` is theirs."""

    run: Run
    piece: Piece
    weights: Array  # int64, float64 or Python's numbers
    units: Units
    cutoff: Any = 0  # sets that weigh no more than this are of no interest

    @staticmethod
    def of(run: Run, weights: Array, *, cliques: bool) -> Instance:
        """The heaviest independent set of the run's graph, or its heaviest clique."""
        positive = np.flatnonzero(weights > 0)
        units = to_units(weights := simplest(weights[positive]))
        view = View.of(run.known.graph.subgraph(positive), run, cliques)
        return Instance(run, Piece(view, units.counts, positive, units.scale), weights, units)

    @property
    def labels(self) -> list[Hashable]:
        return self.run.known.labels

    def nodes(self, vertices: Array | tuple[int, ...]) -> Nodes:
        """The user's names for vertices of the piece."""
        labels = self.labels
        if isinstance(vertices, tuple) and self.piece.n == len(labels):  # one of many small classes
            return frozenset(map(labels.__getitem__, vertices))
        return self.run.known.nodes(self.piece.names.take(vertices))

    def weight(self, vertices: Array) -> Any:
        """Their exact weight, an int or a Fraction."""
        if self.units.exact:
            return int(self.units.counts[vertices].sum()) * self.units.unit
        return exact_sum(self.weights[vertices])

    def true_piece(self) -> Piece:
        """With nothing rounded. Its weights are Python's integers if they are too long for the solvers."""
        weights, unit = whole_multiples(self.weights)
        return self.piece._replace(weights=weights, scale=Scale(unit))

    def needs_refining(self, stop: Stop | None, lower: Any, upper: Any) -> bool:
        """After an exact search, which has met a piece that is not perfect, covers would not help."""
        stalled = why_open(self.run, stop).reason == "stalled" and not self.run.searched
        return stalled and is_narrow(lower, upper)


def kind_of_number(weights: Array) -> type:
    """The type in which totals of these weights are reported."""
    weights = simplest(weights)
    if weights.dtype != object:
        return float if weights.dtype == float else int
    kinds = set(map(type, weights))
    return Fraction if Fraction in kinds else float if float in kinds else int


def reported(total: Any, upper: Any, kind: type) -> tuple[Number, Number]:
    """An exact weight and a bound on it, as that type. A float bound is rounded up, unless they are equal."""
    if kind is float and (bound := float_above(upper)) < 2.0**1023:
        with suppress(OverflowError):
            return float(total), float(total) if upper == total else bound
    return (int(total), math.floor(upper)) if kind is int else (Fraction(total), Fraction(upper))

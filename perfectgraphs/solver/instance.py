"""A user's problem, numbered."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.numerals import Scale
from ..core.run import Run
from ..inputs import Number
from ..results import Nodes
from ..sets.piece import Piece
from ..sets.solution import Stop, is_narrow, why_open
from ..sets.units import MOST_BITS, Units


class Instance(NamedTuple):
    """The piece holds the vertices of positive weight, and `weights` is theirs."""

    run: Run
    piece: Piece
    weights: list[Number]
    units: Units

    @property
    def labels(self) -> list[Hashable]:
        return self.run.known.labels

    def nodes(self, vertices: Array | tuple[int, ...]) -> Nodes:
        """The user's names for vertices of the piece."""
        labels = self.labels
        if isinstance(vertices, tuple) and self.piece.n == len(labels):  # one of many small classes
            return frozenset(map(labels.__getitem__, vertices))
        return frozenset(map(labels.__getitem__, self.piece.names.take(vertices).tolist()))

    def weight(self, vertices: Iterable[int]) -> Any:
        """Their exact weight, an int or a Fraction."""
        if self.units.exact:
            return int(self.units.counts[list(vertices)].sum()) * self.units.unit
        totals: Counter[int] = Counter()  # floats have few denominators, and adding Fractions is slow
        for above, below in (self.weights[v].as_integer_ratio() for v in vertices):
            totals[below] += above
        return sum(above if below == 1 else Fraction(above, below) for below, above in totals.items())

    def true_piece(self) -> Piece:
        """With nothing rounded. Its weights are Python's integers if they are too long for the solvers."""
        denominator = math.lcm(*{Fraction(w).denominator for w in self.weights})
        counts = [int(Fraction(w) * denominator) for w in self.weights]
        weights = np.array(counts, np.int64 if sum(counts) < 2**MOST_BITS else object)
        scale = Scale(1 if denominator == 1 else Fraction(1, denominator))
        return self.piece._replace(weights=weights, scale=scale)

    def needs_refining(self, stop: Stop | None, lower: Any, upper: Any) -> bool:
        """After an exact search, which has met a piece that is not perfect, covers would not help."""
        stalled = why_open(self.run, stop).reason == "stalled" and not self.run.searched
        return stalled and is_narrow(lower, upper)

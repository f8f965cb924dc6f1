"""The last step of exact=True: a search in the user's own weights, if the solvers' units left a gap."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.numerals import Scale
from ..core.run import Run
from ..exact.rules import finish
from ..sets.piece import Piece, Question
from ..sets.solution import Solution, find_obstruction
from ..sets.units import MOST_BITS, Units
from .posing import Posed


def in_units_of_one(posed: Posed) -> Posed:
    """Only a perfect graph is sure to need twice the colours for twice the weights."""
    if posed.units.unit == 1 or sum(posed.weights) >= 2**MOST_BITS:
        return posed
    if find_obstruction(posed.piece, posed.run) is None:
        return posed
    piece = _true_piece(posed)
    return posed._replace(piece=piece, units=Units(piece.weights, 1, True))


def finish_set(posed: Posed, vertices: Array, upper: Any, eps: float) -> tuple[Array, Any]:
    piece = _true_piece(posed)
    unit = piece.scale.unit
    best = Solution(vertices, piece.weight(vertices), int(upper // unit))
    best = _finish(piece, Question(eps, offset=0), best, posed.run)
    return best.vertices, best.upper * unit


def finish_cover(posed: Posed, best: Solution) -> Solution:
    return _finish(_true_piece(posed), Question(proof="cover"), best, posed.run)


def _finish(piece: Piece, question: Question, best: Solution, run: Run) -> Solution:
    with run.keeping_work():
        return best if run.expired() else finish(piece, question, best, run)
    return best


def _true_piece(posed: Posed) -> Piece:
    """Its weights are Python's integers if they are too long for the solvers."""
    denominator = math.lcm(*{Fraction(w).denominator for w in posed.weights})
    counts = [int(Fraction(w) * denominator) for w in posed.weights]
    weights = np.array(counts, np.int64 if sum(counts) < 2**MOST_BITS else object)
    scale = Scale(1 if denominator == 1 else Fraction(1, denominator))
    return posed.piece._replace(weights=weights, scale=scale)

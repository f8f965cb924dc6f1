"""Which vertices are in every heaviest set, in some, or in none, from a few solves.

Multiply whole weights by n + 1. Add 1 at each vertex that no known optimum holds, and take 1 off each that
all of them hold. A heaviest set is then an optimum that shows as much as possible that is new. Once it shows
nothing, there is nothing more to show.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..sets.units import whole_multiples
from .conditions import Answer, Query


class Backbone(NamedTuple):
    """Unless the `last` answer is short, `always` and `seen` are final."""

    optima: list[Array]
    always: Array  # bool[n]: in all of these optima
    seen: Array  # bool[n]: in any
    last: Answer


def find_backbone(query: Query, optimum: Array, *, certify: bool = False) -> Backbone:
    run, n = query.run, len(query.weights)
    counts = whole_multiples(np.maximum(query.weights, 0))[0]
    counts = counts.astype(object) // (math.gcd(*counts.tolist()) or 1) * (n + 1)
    counts = counts.astype(np.int64) if counts.sum() < 2**60 else counts
    optima, seen = [optimum], np.bincount(optimum, minlength=n) > 0
    always, is_positive = seen.copy(), counts > 0
    while True:
        run.emit("backbone", remaining=int((always | (is_positive & ~seen)).sum()))
        tilted = query._replace(weights=counts + (is_positive & ~seen) - always)
        with run.nested():
            last = tilted.best(cutoff=(known := int(tilted.weights[optimum].sum())))
            if certify and last.upper <= known:
                last = tilted.best(certify=True)
        if last.weight <= known:
            return Backbone(optima, always, seen, last)
        optima.append(last.vertices)
        chosen = np.bincount(last.vertices, minlength=n) > 0
        always, seen = always & chosen, seen | chosen
        if run.expired():  # the quickest methods never look at the clock
            return Backbone(optima, always, seen, last._replace(is_short=True))

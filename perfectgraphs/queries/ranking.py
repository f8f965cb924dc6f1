"""The sets in order of weight, one at a time (Murty, 1968; Lawler, 1972).

Once a set s₁ … sₖ is out, the others split by the first sᵢ that they lack. Each part is a problem with side
conditions, and is solved only when its turn may have come. Ties are followed depth first, so the parts that
may have to be solved before the next set belong to a chain of at most n sets: that is at most n² solves.
"""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..sets.piece import NOTHING
from ..sets.units import whole_multiples
from .backbone import find_backbone
from .conditions import Answer, Query


class _Part(NamedTuple):
    """The sets that obey some conditions, of which `best` is a heaviest."""

    include: Array
    exclude: Array
    best: Answer

    def without(self, i: int) -> tuple[Array, Array]:
        """The conditions on those that first differ from `best` at its i-th vertex, which is a free one."""
        return self.best.vertices[:i], np.append(self.exclude, self.best.vertices[i])


def next_best(query: Query, optimum: Answer, within: Fraction) -> Iterator[Answer]:
    """The other sets, down to the optimum less `within`. An answer that `is_short` ends the list."""
    include = exclude = NOTHING
    if not within:  # most vertices are in every optimum or in none, and need never be split on
        backbone = find_backbone(query, optimum.vertices)
        if backbone.last.is_short:
            yield backbone.last
            return
        include, exclude = np.flatnonzero(backbone.always), np.flatnonzero(~backbone.seen)
        optimum = optimum._replace(
            vertices=np.concatenate((include, np.setdiff1d(optimum.vertices, include)))
        )
    least = optimum.weight - within
    unit = whole_multiples(query.weights)[1]
    cutoff = (-(-least // unit) - 1) * unit  # the next weight that a set could have, below the least
    # An entry is a solved part, at −1, or the parts of one from its i-th on. The newest of ties goes first.
    heap: list[tuple[Any, int, int, _Part]] = []
    tickets = itertools.count(0, -1)

    def wait(part: _Part, i: int) -> None:
        if i < len(part.best.vertices):
            heapq.heappush(heap, (-part.best.weight, next(tickets), i, part))

    wait(_Part(include, exclude, optimum), len(include))
    while heap:
        *_, i, part = heapq.heappop(heap)
        if i < 0:
            yield part.best
            wait(part, len(part.include))
            continue
        query.run.spend(0)
        wait(part, i + 1)
        with query.run.nested():
            best = query.best(*(conditions := part.without(i)), cutoff=cutoff)
        if best.is_short:
            yield best
            return
        if best.weight >= least:
            wait(_Part(*conditions, best), -1)

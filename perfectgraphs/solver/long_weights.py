"""Exact answers for weights with more digits than machine arithmetic holds, by solving for a few at a time.

Round the weights up, and find a cover by cliques and an independent set. Let the cover's total exceed the
set's true weight by g. A set that avoids a clique used more than g times is then lighter than the one found.
So all but g + 1 of that clique's uses can be made final, and taken off the weights of its vertices: the best
sets stay the same, and the weights that remain are about as small as g. This is cost scaling, after Edmonds
and Karp, "Theoretical improvements in algorithmic efficiency for network flow problems" (1972).

Whatever happens, the result is an independent set and a cover, so no claim rests on this argument.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..coloring.solve import best_colouring
from ..core.arrays import Array
from ..core.numerals import Scale
from ..sets.palette import to_classes
from ..sets.piece import Question
from ..sets.solution import Solution, Stop, joined
from ..sets.units import MOST_BITS, to_units
from .instance import Instance

_THETA_BITS = 28  # a total of this size is well within the accuracy of theta
_MOST_SEPARATING_BITS = 44  # the clique program resolves little more
_RIVALS = 3  # heavier sets that may turn up, one after another


class Scaled(NamedTuple):
    vertices: Array
    cover: list[tuple[Array, int | Fraction]]  # each vertex is covered at least up to its weight
    stop: Stop | None
    by: tuple[str, ...]

    @property
    def total(self) -> int | Fraction:
        return sum(times for _, times in self.cover)


def scale_costs(instance: Instance, vertices: Array) -> Scaled:
    """A set at least as heavy as `vertices`, and a cover. On a perfect graph their weights are equal."""
    true = instance.true_piece()
    weights, by = true.weights.astype(object), tuple[str, ...](["cost scaling"])
    # A round leaves weights that add up to at most about n³ units, so it must resolve more than that.
    bits = min(max(_THETA_BITS, 3 * len(weights).bit_length() + 4), MOST_BITS)
    final: Counter[tuple[int, ...]] = Counter()
    residual, gap, cover, stop = weights.copy(), math.inf, final, None
    while gap and len(live := np.flatnonzero(residual > 0)):
        units = to_units(residual[live], bits)
        piece = instance.piece.part(live)._replace(weights=units.counts, scale=Scale())
        with instance.run.nested():
            found = best_colouring(piece, instance.run)
        vertices = max(vertices, live[found.vertices], key=lambda chosen: weights[chosen].sum())
        stop, by = found.stop, joined(by, found.by)
        unit = math.ceil(units.unit)
        classes = {tuple(live[list(c)].tolist()): k * unit for c, k in to_classes(found.cover, instance.run)}
        earlier, gap = gap, final.total() + sum(classes.values()) - weights[vertices].sum()
        if gap < earlier:
            cover = final + Counter(classes)
        if (stop and stop.evidence) or 2 * gap > earlier or instance.run.expired():
            break
        for members, times in classes.items():
            final[members] += max(times - gap - 1, 0)
            residual[list(members)] -= max(times - gap - 1, 0)
    exact = [(np.array(c), k * true.scale.unit) for c, k in cover.items()]
    return Scaled(vertices, exact, stop, by)


def separate(
    instance: Instance, vertices: Array, solver: Callable[..., Solution]
) -> tuple[Array, tuple[str, ...] | None]:
    """A set at least as heavy as `vertices`, and what proves it to be the heaviest, if anything does.

    Round its weights down and all others up. That can only favour a rival, so if the set is still a best
    one, it was before. This takes short weights, and fails only on a tie or a very near one.
    """
    ratios = [w.as_integer_ratio() for w in instance.weights.tolist()]
    top, bottom = (
        Fraction(instance.weight(vertices)) / 2 ** _separating_bits(len(ratios))
    ).as_integer_ratio()
    above = np.array([-(-a * bottom // (b * top)) for a, b in ratios], np.int64)
    below = np.array([a * bottom // (b * top) for a, b in ratios], np.int64)
    for _ in range(_RIVALS):
        rounded = above.copy()
        rounded[vertices] = below[vertices]
        live, weight = np.flatnonzero(rounded), int(rounded[vertices].sum())
        piece = instance.piece.part(live, rounded)._replace(scale=Scale())
        with instance.run.nested():
            found = solver(piece, Question(cutoff=weight), instance.run)
        if found.upper <= weight:
            return vertices, found.by
        if instance.weight(live[found.vertices]) <= instance.weight(vertices):
            break
        vertices = live[found.vertices]
    return vertices, None


def _separating_bits(n: int) -> int:
    """The second best set is commonly lighter by one part in n². The total must stay within int64."""
    return min(2 * n.bit_length() + 14, _MOST_SEPARATING_BITS, MOST_BITS - 1 - n.bit_length())


def exchange(instance: Instance, vertices: Array) -> Array:
    """Let in any vertex that outweighs its neighbours in the set, comparing the true weights."""
    piece, weights = instance.piece, np.array([Fraction(w) for w in instance.weights.tolist()], object)
    (graph, flipped), chosen = piece.view.built(), np.zeros(piece.n, np.bool_)
    chosen[vertices] = True
    for v in np.argsort(-weights, kind="stable").tolist():
        if chosen[v] or instance.run.expired():
            continue
        rivals = graph.neighbours(v)
        rivals = np.setdiff1d(np.flatnonzero(chosen), rivals) if flipped else rivals[chosen[rivals]]
        if weights[v] > weights[rivals].sum():
            chosen[rivals], chosen[v] = False, True
    return np.flatnonzero(chosen)

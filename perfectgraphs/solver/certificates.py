"""From the proof that the rules have lifted to a `Certificate`, which refers to the input graph alone."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..coloring.solve import best_colouring
from ..core.arrays import Array
from ..core.collector import no_collection
from ..core.numerals import Scale
from ..errors import InputError
from ..results import Certificate, SearchTree, ThetaDual
from ..sets.palette import to_classes
from ..sets.piece import Question
from ..sets.proofs import Proof, multipliers_of
from ..sets.solution import Solution, Stop
from ..structure.components import components
from ..theta.call import ThetaCall
from ..theta.problem import Goal, Problem, Start, normalise
from ..theta.selection import reserve_theta
from .instance import Instance

Classes = list[tuple[Any, Any]]


class _Bound(NamedTuple):
    """The proof for one component, or for all."""

    value: Any  # exact
    classes: Classes
    dual: ThetaDual | None = None
    tight: bool = False
    stop: Stop | None = None
    tree: SearchTree | None = None


def certify_set(
    instance: Instance, answer: Solution, question: Question, *, trees: bool = False
) -> tuple[Certificate, Any, Stop | None]:
    """The certificate, the exact bound that it proves, and why that is not lower. `trees` allows a search."""
    assert answer.proof
    certifier = _Certifier(instance, answer, answer.proof, question, trees)
    bounds = [certifier.by_cover(to_classes(answer.proof.cover, instance.run))]
    if (
        answer.proof.dual is not None or answer.stop or (trees and answer.upper > answer.weight)
    ):  # a dual can be rounded down on each component
        with instance.run.nested():
            bounds = list(certifier.by_components(bounds[0].classes))
    with no_collection():
        cover = tuple(
            (instance.nodes(c), k * instance.units.unit) for bound in bounds for c, k in bound.classes
        )
    certificate = Certificate(
        cover,
        tuple(bound.dual for bound in bounds if bound.dual),
        tuple(bound.tree for bound in bounds if bound.tree),
    )
    stop = next((bound.stop for bound in bounds if bound.stop), answer.stop)
    return certificate, sum(bound.value for bound in bounds), stop


@dataclass
class _Certifier:
    instance: Instance
    answer: Solution
    proof: Proof
    question: Question
    trees: bool

    @cached_property
    def matrix(self) -> Any:
        return self.proof.matrix(self.instance.run)

    def by_cover(self, classes: Classes) -> _Bound:
        return _Bound(sum(times for _, times in classes) * self.instance.units.unit, classes)

    def by_components(self, classes: Classes) -> Iterator[_Bound]:
        piece, parts = self.instance.piece, components(self.instance.piece.view)
        in_dual = np.zeros(piece.n) if self.proof.dual is None else self.proof.dual.diagonal()
        chosen, starting = np.bincount(self.answer.vertices, minlength=piece.n) > 0, defaultdict(list)
        for members, times in classes:
            starting[members[0]].append((members, times))
        for part in parts:
            own = [entry for v in part.tolist() for entry in starting[v]]
            yield self._best(part, part[chosen[part]], None if in_dual[part].any() else self.by_cover(own))

    def _best(self, part: Array, chosen: Array, cover: _Bound | None) -> _Bound:
        piece, run, bounds = self.instance.piece, self.instance.run, [cover] if cover else []
        enough = self.question.limit(piece.weight(chosen)) * self.instance.units.unit
        if cover and (cover.value <= enough or run.expired()):
            return cover
        with suppress(InputError):  # too large for theta, or weights beyond floating point
            bounds += [] if run.expired() else [self._by_dual(part, chosen)]
        if not bounds or not (bounds[-1].tight or bounds[-1].stop or self.answer.stop or run.expired()):
            found = best_colouring(piece.part(part), run)
            classes = [(part[list(members)], times) for members, times in to_classes(found.cover, run)]
            bounds.append(self.by_cover(classes)._replace(stop=found.stop))
        best = min(bounds, key=lambda bound: bound.value)
        return (self.trees and best.value > enough and self._by_tree(part, chosen)) or best

    def _by_tree(self, part: Array, chosen: Array) -> _Bound | None:
        """The search again, on the part as it is, and in the user's weights."""
        from ..exact.branching import Branching, fits
        from ..exact.tuning import MOST_TREE

        piece, run = self.instance.true_piece().part(part), self.instance.run
        if not fits(piece, run) or run.expired():
            return None
        best, question = Solution.of(piece, part.searchsorted(chosen)), Question(self.question.eps)
        search = Branching(piece, question, best, run, int(min(MOST_TREE, run.max_memory / 20)))
        if search.advance(math.inf).weight > best.weight or (entries := search.written()) is None:
            return None
        bound, unit = question.limit(best.weight) * piece.scale.unit, piece.scale.unit * 2**search.shift
        nodes = tuple(self.instance.labels[v] for v in piece.names[search.order].tolist())
        return _Bound(bound, [], tree=SearchTree(nodes, bound, unit, entries))

    def _by_dual(self, part: Array, chosen: Array) -> _Bound:
        """One factorisation proves the lifted dual. Should that not be tight, theta goes on from it."""
        instance, piece, eps = self.instance, self.instance.piece.part(part), self.question.eps
        reserve_theta(piece.view, instance.run)
        scaled, unit = normalise(instance.weights[part].tolist())
        # Every set weighs a multiple of this, so the dual's bound can be rounded down to one.
        divisor, weight = instance.units.unit if instance.units.exact else 0, instance.weight(chosen)
        ceiling = float(max(weight + divisor, weight * (1 + Fraction(eps))) / Fraction(unit))
        lifted = multipliers_of(self.matrix[part][:, part], piece.graph, piece.weights)
        problem, start = Problem(piece.graph, scaled), Start(np.isin(part, chosen) * 1.0, lifted)
        call = ThetaCall(problem, instance.run, piece.names, Scale(Fraction(unit)), start, seeks_set=True)
        call.offer(part.searchsorted(chosen))
        call.solve(Goal(max(eps, 1e-10), ceiling=ceiling, floor=ceiling))
        if fractional := call.lower > ceiling:  # no dual can close the gap, so settle for a good one
            call.solve(Goal(eps or 1e-4))
        bound = Fraction(call.upper * unit)
        dual = ThetaDual(tuple(instance.labels[v] for v in piece.names), float(bound), call.dual_matrix(unit))
        tight = call.upper < ceiling or call.upper <= call.lower * (1 + eps)
        # Rounded weights can make a set look best that is not, and then theta above it shows nothing.
        imperfect = fractional and instance.units.exact and self.answer.upper == self.answer.weight
        stop = Stop("not_perfect", "fractional", piece.names) if imperfect else None
        return _Bound(bound // divisor * divisor if divisor else bound, [], dual, tight, stop)

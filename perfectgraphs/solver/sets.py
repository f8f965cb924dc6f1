"""A heaviest set, with a bound in the user's weights."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from ..core.arrays import Array
from ..core.numerals import Scale
from ..events import Event
from ..results import Certificate
from ..sets.piece import Effort, Question
from ..sets.rules import best_set
from ..sets.solution import Solution, Stop, joined
from ..sets.warm import best_set_again
from .instance import Instance

REAL_EPS = 1e-7
_LONG_TOTAL = 2**46  # units, which no bound in floating point resolves
_CHEAP_THETA = 100  # vertices. With more, a tree is tried first
_SEARCHES = frozenset(["branch and bound", "exact search"])


class Bounded(NamedTuple):
    """Its weight and bound are exact."""

    vertices: Array
    weight: Any
    upper: Any
    stop: Stop | None
    by: tuple[str, ...]
    certificate: Certificate | None = None
    searched: bool = False

    def is_short(self, instance: Instance, eps: float) -> bool:
        # In integers, since Fractions would be much of the time of a small re-solve.
        (a, b), (c, d), (e, f) = (x.as_integer_ratio() for x in (self.upper, self.weight, eps))
        return bool(a * d * f > c * b * (e + f) and (not instance.cutoff or self.upper > instance.cutoff))

    def with_set(self, vertices: Array, instance: Instance) -> Bounded:
        """With these vertices, unless they are lighter."""
        weight = instance.weight(vertices)
        return self if weight < self.weight else self._replace(vertices=vertices, weight=weight)


def heaviest_set(instance: Instance, eps: float, *, certify: bool, exact: bool) -> Bounded:
    if exact:
        return _searched(instance, eps, certify)
    if certify:
        return _certified(instance, eps)
    run = instance.run
    return _bounded(instance, eps, best_set_again if run.known.is_kept and run.presolve else best_set)


def _bounded(instance: Instance, eps: float, solver: Callable[..., Solution]) -> Bounded:
    in_two_steps, unit = eps < REAL_EPS and instance.run.presolve and _is_long(instance), instance.units.unit
    question = Question(
        0.999 * (REAL_EPS if in_two_steps else eps),
        instance.cutoff and int(instance.cutoff // unit),
        offset=0,
    )
    answer = solver(instance.piece, question, instance.run)
    found = Bounded(
        answer.vertices, instance.weight(answer.vertices), answer.upper * unit, answer.stop, answer.by
    )
    if in_two_steps and found.is_short(instance, eps) and not found.is_short(instance, REAL_EPS):
        from .long_weights import separate

        vertices, by = separate(instance, found.vertices, solver)
        found = found.with_set(vertices, instance)
        if by is not None:
            return found._replace(upper=found.weight, stop=None, by=by)
    return _refined(instance, found, eps, certify=False)


def _is_long(instance: Instance) -> bool:
    """Whole weights that fit are left as they are, since they often differ only in their last digits."""
    units = instance.units
    return not units.exact or (units.unit.denominator > 1 and units.counts.sum() > _LONG_TOTAL)


def _certified(instance: Instance, eps: float, searched: Bounded | None = None) -> Bounded:
    """If a search has settled the problem, a part that no cover or dual settles may get a tree."""
    from ..coloring.solve import certified_set
    from .certificates import certify_set

    def solved(effort: Effort) -> tuple[Solution, Question]:
        # Proving a lifted dual on the input graph takes its own share of eps.
        question = Question(math.sqrt(1 + 0.9 * eps) - 1, effort=effort, offset=0)
        answer = certified_set(instance.piece, question, instance.run)
        if searched and searched.weight > instance.weight(answer.vertices):
            weight = instance.piece.weight(searched.vertices)
            answer = answer._replace(vertices=searched.vertices, weight=weight)
        return answer, question

    def proved(answer: Solution, question: Question, *, trees: bool) -> Bounded:
        vertices, certificate, upper, stop = certify_set(instance, answer, question, trees=trees)
        by = answer.by if certificate.cover or certificate.duals or not certificate.trees else ()
        by = joined(by, ["theta"] * bool(certificate.duals), ["branch and bound"] * bool(certificate.trees))
        return Bounded(vertices, instance.weight(vertices), upper, stop, by, certificate)

    trees = searched is not None and not searched.is_short(instance, eps)
    if searched and trees and "branch and bound" in searched.by and instance.piece.n > _CHEAP_THETA:
        found = proved(*solved(Effort.CHEAP), trees=True)
        if not found.is_short(instance, eps):
            return found
    answer, question = solved(Effort.PROOF)
    at_once = trees and bool(instance.units.exact or answer.stop)  # or else a finer cover may close the gap
    found = _refined(instance, proved(answer, question, trees=at_once), eps, certify=True)
    if trees and not at_once and found.is_short(instance, eps):
        return min(found, proved(answer, question, trees=True), key=lambda found: found.upper)
    return found


def _refined(instance: Instance, found: Bounded, eps: float, *, certify: bool) -> Bounded:
    if not found.is_short(instance, eps):
        return found
    if not instance.needs_refining(found.stop, found.weight, found.upper):
        return found
    from .long_weights import exchange, scale_costs

    found = found.with_set(exchange(instance, found.vertices), instance)
    if not (instance.run.presolve or certify):  # it finds covers, which by theta cost far more than a set
        return found
    scaled = scale_costs(instance, found.vertices)
    if scaled.total < found.upper:
        cover = tuple((instance.nodes(members), times) for members, times in scaled.cover)
        certificate = Certificate(cover) if certify else None
        found = found._replace(upper=scaled.total, by=scaled.by, certificate=certificate)
    return found.with_set(scaled.vertices, instance)._replace(stop=scaled.stop)


def _searched(instance: Instance, eps: float, certify: bool) -> Bounded:
    """The answer comes first. A certificate then proves as much of its bound as one can."""
    from ..exact.rules import exact_set
    from .phases import in_phases

    run, callback, by_default = instance.run, instance.run.callback, list[Bounded]()
    earlier, run.searched = run.searched, False  # of the other solves in a series

    def search(best: Bounded | None) -> Bounded:
        run.callback = _no_looser(callback, best) if best and callback else callback
        found = _bounded(_knowing(instance, best) if best else instance, eps, exact_set)
        found = _better(best, found) if best else found
        if found.is_short(instance, eps) and not run.expired():
            with run.keeping_work():
                found = _better(found, finish_set(instance, found, 0.999 * eps))
        return found._replace(searched=not _SEARCHES.isdisjoint(found.by))

    def default() -> Bounded:
        by_default.append(heaviest_set(instance, eps, certify=certify, exact=False))
        return by_default[0]

    found = in_phases(run, search, default, _better, lambda found: found.is_short(instance, eps))
    run.callback = callback
    if by_default and callback:  # its own events were those of an auxiliary problem
        names, lower = instance.piece.names[found.vertices], found.weight
        run.emit("bounds", names, lower=lower, upper=found.upper, remaining=instance.piece.n)
    if certify and not found.certificate:
        proofs = [*by_default]
        if not (proofs and run.expired()):
            proofs.append(_certified(_knowing(instance, found), eps, found))
        proved = min(proofs, key=lambda proof: proof.upper).with_set(found.vertices, instance)
        if proved.is_short(instance, eps) and found.upper < proved.upper:
            proved = proved._replace(upper=found.upper, stop=found.stop, by=found.by, searched=True)
        found = proved
    run.searched = earlier or found.searched
    return found


def _no_looser(callback: Callable[[Event], object], best: Bounded) -> Callable[[Event], object]:
    """A search that starts again has forgotten the bound."""

    def tell(event: Event) -> object:
        if event.kind == "bounds" and event.depth == 0 and event.upper is not None:
            event = replace(event, upper=min(event.upper, Scale().above(best.upper)))
        return callback(event)

    return tell


def _knowing(instance: Instance, found: Bounded) -> Instance:
    return instance._replace(piece=instance.piece.knowing(found.vertices))


def _better(first: Bounded, second: Bounded) -> Bounded:
    heavier, tighter = (
        max(first, second, key=lambda found: found.weight),
        min(first, second, key=lambda found: found.upper),
    )
    return tighter._replace(vertices=heavier.vertices, weight=heavier.weight, stop=second.stop)


def finish_set(instance: Instance, found: Bounded, eps: float) -> Bounded:
    """A search in the user's own weights, where the solvers' units have left a gap."""
    from ..exact.rules import finish

    piece = instance.true_piece()
    unit = piece.scale.unit
    best = Solution(found.vertices, piece.weight(found.vertices), int(found.upper // unit), by=found.by)
    best = finish(piece, Question(eps, int(instance.cutoff // unit), offset=0), best, instance.run)
    return Bounded(best.vertices, best.weight * unit, best.upper * unit, found.stop, best.by)

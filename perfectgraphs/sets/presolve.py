"""Splitting and shrinking a piece until theta is left with its hard core, if any.

Each step is a generator that yields its subproblems; see `piece.complete`.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial

import numpy as np

from ..core.arrays import Array
from ..core.run import Run
from ..structure.decompose import components, groups, modules
from ..theta.rounding import extend
from .bipartite import largest_flow, two_sides
from .local_search import local_search
from .neighbourhoods import Neighbourhoods, bound_neighbourhoods
from .orders import best_set_of_order
from .partition import fit_classes, fit_seconds
from .piece import NOTHING, Answer, Ask, Assist, Piece, Steps
from .reductions import reduce


class Presolve:
    def __init__(
        self, run: Run, by_theta: Callable[[Piece, Ask, Answer, int, Assist | None], Answer]
    ) -> None:
        self.run, self.by_theta = run, by_theta

    def solve(self, piece: Piece, ask: Ask, offset: int | None = None) -> Steps[Answer]:
        """`offset` is the weight settled so far, while the piece still stands for the whole problem."""
        total = int(piece.weights.sum())
        if total <= ask.beat:
            return Answer(NOTHING, 0, total)
        if piece.flipped and piece.is_large_and_sparse():
            found = bound_neighbourhoods(piece.graph, piece.weights, ask.beat, self.run)
            best = Answer(found.clique, piece.weight(found.clique), total)
            return (yield self._by_neighbourhoods(piece, ask, found, best))
        piece = piece.stored(False, self.run)
        reduction = reduce(piece.graph, piece.weights)
        gain, core = reduction.gain, reduction.core
        if offset is not None:
            offset += gain
            self.run.emit("presolve", remaining=len(core))
        inner = Answer(NOTHING, 0, 0)
        if len(core):
            rest = piece.part(core, reduction.residual)
            inner = yield self._split(
                rest, ask._replace(beat=max(ask.beat - gain, 0), enough=ask.enough - gain), offset
            )
        chosen = extend(piece.graph, core[inner.vertices], reduction.simplicial[::-1])
        return Answer(chosen, piece.weight(chosen), inner.upper + gain, inner.imperfect)

    def _split(self, piece: Piece, ask: Ask, offset: int | None) -> Steps[Answer]:
        if (left := two_sides(piece.graph)) is not None and (
            flow := largest_flow(piece.graph, piece.weights, left, self.run)
        ):
            weight = piece.weight(flow.independent_set)
            return Answer(flow.independent_set, weight, weight)
        if self.run.expired():
            return self._guess(piece)
        if len(parts := components(piece.graph)) > 1:
            answers = yield self._each(piece, parts, ask.part(ask.eps))
            return _union(answers)
        if len(parts := components(piece.graph, complement=True)) > 1:
            best = Answer(NOTHING, 0, 0)
            for part in sorted(parts, key=len):
                found = yield self.solve(piece.part(part), ask._replace(beat=ask.limit(best.weight)))
                best = _better(best, found._replace(vertices=part[found.vertices]))
            return best
        best = self._guess(piece)
        if best.upper <= ask.limit(best.weight) or best.weight >= ask.enough:
            return best
        degrees = piece.graph.degrees()
        for pivot in (degrees.argmin(), degrees.argmax()):
            if (part := modules(piece.graph, int(pivot))).max() + 1 < piece.n:
                found = yield self._by_modules(piece, groups(part), ask)
                return _tighter(best, found)
        return (yield self._prime(piece, ask, best, offset))

    def _each(self, piece: Piece, parts: list[Array], ask: Ask) -> Steps[list[Answer]]:
        answers = []
        for part in parts:
            if len(part) == 1:
                answers.append(Answer(part, piece.weight(part), piece.weight(part)))
            else:
                found = yield self.solve(piece.part(part), ask)
                answers.append(found._replace(vertices=part[found.vertices]))
        return answers

    def _by_modules(self, piece: Piece, parts: list[Array], ask: Ask) -> Steps[Answer]:
        """Solve each module, then the graph in which each is one vertex with the module's bound as weight."""
        parts.sort(key=lambda part: part[0])
        answers = yield self._each(piece, parts, ask.part(ask.eps / 2))
        loss = max(answer.upper / answer.weight for answer in answers) - 1
        leaders, weights = np.array([part[0] for part in parts]), piece.weights.copy()
        weights[leaders] = [answer.upper for answer in answers]
        spare = max(ask.eps - loss, 0.0) / (1 + loss)
        found = yield self.solve(piece.part(leaders, weights), ask.part(spare, ask.beat))
        chosen = _union([answers[k] for k in found.vertices])
        return chosen._replace(upper=found.upper, imperfect=found.imperfect or _union(answers).imperfect)

    def _guess(self, piece: Piece) -> Answer:
        """A heuristic set, bounded by a heuristic partition into cliques."""
        chosen = local_search(piece, self.run, 2 * piece.n)
        side = piece.sparser(self.run)
        seconds = fit_seconds(side, 20) if piece.has_equal_weights() else 0.0
        return Answer(chosen, piece.weight(chosen), self._partition_bound(side, chosen, seconds))

    def _partition_bound(self, piece: Piece, chosen: Array, seconds: float) -> int:
        """Try for about this long to match `chosen` by as many cliques, which only equal weights allow."""
        classes = fit_classes(piece, chosen, len(chosen), seconds, self.run)
        heaviest = np.zeros(piece.n, np.int64)
        np.maximum.at(heaviest, classes, piece.weights)
        return int(heaviest.sum())

    def _prime(self, piece: Piece, ask: Ask, best: Answer, offset: int | None) -> Steps[Answer]:
        if (chosen := best_set_of_order(piece, self.run)) is not None:
            return Answer(chosen, piece.weight(chosen), piece.weight(chosen))
        if piece.graph.m > piece.graph.non_edges:
            flipped = piece.stored(True, self.run)
            found = bound_neighbourhoods(flipped.graph, piece.weights, ask.limit(best.weight), self.run)
            best = _tighter(best, Answer(found.clique, piece.weight(found.clique), best.upper))
            open_vertices = np.flatnonzero(found.bounds > ask.limit(best.weight))
            # Cubes measure the cost of theta, so splitting only when they shrink keeps the time polynomial.
            cost = sum(len(found.later(flipped.graph, v)) ** 3 + 30**3 for v in open_vertices.tolist())
            if cost < piece.n**3 / 8:
                return _tighter(best, (yield self._by_neighbourhoods(flipped, ask, found, best)))
        assist = (
            partial(self._partition_bound, piece.sparser(self.run)) if piece.has_equal_weights() else None
        )
        with self.run.nested() if offset is None else nullcontext():
            return _tighter(best, self.by_theta(piece, ask, best, offset or 0, assist))

    def _by_neighbourhoods(
        self, piece: Piece, ask: Ask, found: Neighbourhoods, best: Answer
    ) -> Steps[Answer]:
        best = best._replace(upper=best.weight)
        for v in np.argsort(-found.bounds, kind="stable"):
            limit, own = ask.limit(best.weight), int(piece.weights[v])
            if found.bounds[v] <= limit or self.run.expired():
                return best._replace(upper=max(best.upper, int(found.bounds[v])))
            later = found.later(piece.graph, v)
            inner = yield self.solve(piece.part(later), ask.part(ask.eps, max(limit - own, 0)))
            vertices = np.append(later[inner.vertices], v)
            best = _better(best, Answer(vertices, inner.weight + own, inner.upper + own, inner.imperfect))
        return best


def _union(answers: list[Answer]) -> Answer:
    """Of answers for parts with no edges between them."""
    return Answer(
        np.concatenate([NOTHING, *(answer.vertices for answer in answers)]),
        sum(answer.weight for answer in answers),
        sum(answer.upper for answer in answers),
        any(answer.imperfect for answer in answers),
    )


def _better(a: Answer, b: Answer) -> Answer:
    """Of answers for two parts, one of which holds the best set."""
    heavier = b if b.weight > a.weight else a
    return heavier._replace(upper=max(a.upper, b.upper), imperfect=a.imperfect or b.imperfect)


def _tighter(a: Answer, b: Answer) -> Answer:
    """Of two answers for the same piece."""
    return _better(a, b)._replace(upper=min(a.upper, b.upper))

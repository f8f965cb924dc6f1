"""Colouring what reductions and heuristics can, and leaving the rest to the peeling method.

Each step is a generator that yields its subproblems; see `piece.complete`.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel
from ..core.run import Run
from ..sets.partition import fit_classes, fit_seconds
from ..sets.piece import NOTHING, Piece, Steps
from ..sets.reductions import PAID, SIMPLICIAL, Reduction, reduce
from ..structure.decompose import components
from .direct import by_order, by_partition, by_two_sides
from .palette import Palette, first, from_classes, lowest_free, total

_FIRST_PASSES, _LATER_PASSES = 20, (40, 80, 160, 320, 640)  # a fresh start often succeeds at once


class Presolve:
    """Each step aims at `colours` colours, given a `clique` that weighs no more than that.

    `heaviest` finds a heaviest clique, and `peel` colours a piece that nothing here can split.
    """

    def __init__(
        self,
        run: Run,
        heaviest: Callable[[Piece], Array],
        peel: Callable[[Piece, int, Array], Palette | None],
    ) -> None:
        self.run, self.heaviest, self.peel = run, heaviest, peel

    def solve(self, piece: Piece, colours: int, clique: Array) -> Steps[Palette]:
        if piece.n <= 1:
            return [[(0, weight)] for weight in piece.weights.tolist()]
        if piece.flipped and piece.is_large_and_sparse():
            return (yield self._split(piece, colours, clique))
        piece = piece.stored(False, self.run)
        reduction = reduce(piece.graph, piece.weights)
        inner: Palette = []
        if len(core := reduction.core):
            rest = piece.part(core, reduction.residual)
            inner = yield self._split(rest, colours - reduction.gain, _within(clique, core))
        return _undo(piece, reduction, inner)

    def _split(self, piece: Piece, colours: int, clique: Array) -> Steps[Palette]:
        palette = from_classes(piece.n, ())
        if (paired := by_two_sides(piece, self.run)) is not None:
            return paired
        if self.run.expired():
            return by_partition(piece, self.run)
        if len(parts := components(piece.graph, complement=not piece.flipped)) > 1:  # these can share colours
            for part in parts:
                inner = yield self.solve(piece.part(part), colours, _within(clique, part))
                _place(palette, part, inner, 0)
            return palette
        if len(parts := components(piece.graph, complement=piece.flipped)) > 1:  # and these cannot
            clique, used = clique if piece.weight(clique) >= colours else self.heaviest(piece), 0
            inside = np.isin(np.arange(piece.n), clique)
            for part in parts:
                own = np.flatnonzero(inside[part])
                inner = yield self.solve(piece.part(part), piece.weight(part[own]), own)
                _place(palette, part, inner, used)
                used += total(inner)
            return palette
        return (
            yield self._prime(piece, max(colours, piece.weight(clique), int(piece.weights.max())), clique)
        )

    def _prime(self, piece: Piece, colours: int, clique: Array) -> Steps[Palette]:
        uniform = piece.has_equal_weights()
        best = self._fit(piece, clique, colours, _FIRST_PASSES) if uniform else None
        if best is not None and total(best) <= colours:
            return best
        if piece.flipped or not piece.is_large_and_sparse():
            conflicts = piece.stored(True, self.run)
            if (paired := by_two_sides(conflicts, self.run)) is not None:
                return paired
            if (ordered := by_order(piece, conflicts, self.run)) is not None:
                return ordered
            if len(light := _light_vertices(*conflicts.graph, piece.weights, colours)):
                return (yield self._without(conflicts, light, colours, clique))
        for passes in _LATER_PASSES if best else ():
            best = min(filter(None, (best, self._fit(piece, clique, colours, passes))), key=total)
            if total(best) <= colours:
                return best
        best = min(filter(None, (self.peel(piece, colours, clique), best)), key=total, default=None)
        best = best or by_partition(piece, self.run)
        while uniform and total(best) > colours + piece.weights[0]:  # it will not be proved, but can be good
            if total(better := self._fit(piece, clique, total(best) - 1, _LATER_PASSES[2])) >= total(best):
                break
            best = better
        return best

    def _without(self, conflicts: Piece, light: Array, colours: int, clique: Array) -> Steps[Palette]:
        """Colour the rest first. The neighbours of a light vertex cannot use up the colours."""
        palette, rest = from_classes(conflicts.n, ()), np.setdiff1d(np.arange(conflicts.n), light)
        _place(palette, rest, (yield self.solve(conflicts.part(rest), colours, _within(clique, rest))), 0)
        for v in light[::-1].tolist():
            used = [span for u in conflicts.graph.neighbours(v).tolist() for span in palette[u]]
            palette[v] = lowest_free(used, int(conflicts.weights[v]))
        return palette

    def _fit(self, piece: Piece, clique: Array, colours: int, passes: int) -> Palette:
        weight, side = int(piece.weights[0]), piece.sparser(self.run)
        classes = fit_classes(side, clique, colours // weight, fit_seconds(side, passes), self.run)
        return [[(c * weight, (c + 1) * weight)] for c in classes.tolist()]


def _within(vertices: Array, part: Array) -> Array:
    """The places in `part`, which ascends, of those vertices that it holds."""
    if len(part) == 0:
        return NOTHING
    places = part.searchsorted(vertices).clip(max=len(part) - 1)
    return places[part[places] == vertices]


def _place(palette: Palette, part: Array, inner: Palette, shift: int) -> None:
    for v, runs in zip(part.tolist(), inner, strict=True):
        palette[v] = [(start + shift, end + shift) for start, end in runs] if shift else runs


def _undo(piece: Piece, reduction: Reduction, inner: Palette) -> Palette:
    """A simplicial vertex opens new colours for its neighbourhood; a dominated one shares its stand-in's."""
    palette, used = from_classes(piece.n, ()), total(inner)
    _place(palette, reduction.core, inner, 0)
    residual = reduction.residual.tolist()
    present = np.isin(np.arange(piece.n), reduction.core)
    paid: list[int] = []
    for v, reason in zip(reduction.removed[::-1].tolist(), reduction.reasons[::-1].tolist(), strict=True):
        if reason == PAID:
            paid.append(v)
        elif reason == SIMPLICIAL:
            neighbours = piece.graph.neighbours(v)
            for u in neighbours[present[neighbours]].tolist():
                palette[u].append((used, used + residual[v]))
                residual[u] += residual[v]
            for u in (v, *paid):
                palette[u], present[u] = [(used, used + residual[u])], True
            used, paid = used + residual[v], []
        else:
            palette[v], present[v] = first(palette[reason], residual[v]), True
    return palette


@kernel
def _light_vertices(indptr: Array, indices: Array, weights: Array, colours: int) -> Array:
    """Repeatedly remove a vertex that weighs, with its neighbours, at most `colours`."""
    n = len(weights)
    load, order, count = weights.copy(), np.empty(n + 1, np.int64), 0
    for v in range(n):
        for u in indices[indptr[v] : indptr[v + 1]]:
            load[v] += weights[u]
        order[count] = v
        count += load[v] <= colours
    done = 0
    while done < count:
        v = order[done]
        done += 1
        for u in indices[indptr[v] : indptr[v + 1]]:
            order[count] = u
            count += load[u] - weights[v] <= colours < load[u]
            load[u] -= weights[v]
    return order[:count]

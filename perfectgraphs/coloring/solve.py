"""The entry to the colouring solvers."""

from __future__ import annotations

import math

from ..core.arrays import Array
from ..core.run import Run
from ..sets.piece import NOTHING, Ask, Piece, complete
from ..sets.schedules import best_set
from .palette import Palette, total
from .peel import Colouring, Peeler
from .presolve import Presolve

_ROUGH_LOOKS = 30


def best_colouring(piece: Piece, run: Run, presolve: bool, schedule: str) -> Colouring:
    """Colour the complement of the piece, with an independent set of the piece as proof."""
    if piece.n == 0:
        return Colouring([], NOTHING)
    imperfect = False

    def heaviest(part: Piece, patience: float = _ROUGH_LOOKS) -> Array:
        """A colouring proves its clique, so theta need not."""
        nonlocal imperfect
        with run.nested():
            found = best_set(part, Ask(patience=patience), run, presolve, schedule)
        imperfect |= found.imperfect
        return found.vertices

    def peel(part: Piece, colours: int, clique: Array) -> Palette | None:
        from ..recognition import short_search

        nonlocal imperfect
        if part.is_large_and_sparse() and short_search(part.graph, run) is not None:
            imperfect = True
            return None
        with run.keeping_work():
            found = Peeler(part, run, presolve, schedule).colour(colours, clique)
            imperfect |= found.imperfect
            return found.palette
        return None

    def presolved(clique: Array) -> Palette:
        run.emit(
            "clique", piece.names[clique], lower=piece.weight(clique), scale=piece.scale, reason="largest"
        )
        return complete(Presolve(run, heaviest, peel).solve(piece, piece.weight(clique), clique))

    if presolve:
        palette = presolved(clique := heaviest(piece))
    else:
        palette, clique, imperfect = Peeler(piece, run, presolve, schedule).colour()
    if total(palette) > piece.weight(clique) and schedule == "fast" and not run.expired():
        rough, clique = clique, max(clique, heaviest(piece, math.inf), key=piece.weight)
        if presolve and piece.weight(rough) < piece.weight(clique) < total(palette):
            palette = min(palette, presolved(clique), key=total)
    return Colouring(palette, clique, imperfect)


def quick_colouring(piece: Piece, clique: Array, run: Run) -> Palette:
    """What presolve can do without peeling, given a heavy clique."""

    def heaviest(part: Piece) -> Array:
        return best_set(part, Ask(patience=_ROUGH_LOOKS), run, True, "fast").vertices

    return complete(Presolve(run, heaviest, lambda *_: None).solve(piece, piece.weight(clique), clique))

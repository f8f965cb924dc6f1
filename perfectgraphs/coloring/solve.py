"""The entry to the colouring solvers."""

from __future__ import annotations

from ..arrays import Array
from ..run import Run
from ..sets.piece import NOTHING, Ask, Piece, complete
from ..sets.schedules import best_set
from .palette import Palette, total
from .peel import Colouring, Peeler
from .presolve import Presolve


def best_colouring(piece: Piece, run: Run, presolve: bool, schedule: str) -> Colouring:
    """Colour the complement of the piece, with an independent set of the piece as proof."""
    if piece.n == 0:
        return Colouring([], NOTHING)
    imperfect = False

    def heaviest(part: Piece) -> Array:
        nonlocal imperfect
        with run.nested():
            found = best_set(part, Ask(), run, presolve, schedule)
        imperfect |= found.imperfect
        return found.vertices

    def peel(part: Piece, colours: int, clique: Array) -> Palette | None:
        from ..recognition import short_search

        nonlocal imperfect
        if part.is_large_and_sparse() and short_search(part.graph, run) is not None:
            imperfect = True
            return None
        found = Peeler(part, run, presolve, schedule).colour(colours, clique)
        imperfect |= found.imperfect
        return found.palette

    if presolve:
        clique = heaviest(piece)
        run.emit("clique", piece.names[clique], lower=piece.weight(clique) * piece.unit, reason="largest")
        palette = complete(Presolve(run, heaviest, peel).solve(piece, piece.weight(clique), clique))
        return Colouring(palette, clique, imperfect)
    found = Peeler(piece, run, presolve, schedule).colour()
    if total(found.palette) > piece.weight(found.clique) and schedule == "fast" and not run.expired():
        return found._replace(clique=max(found.clique, heaviest(piece), key=piece.weight))
    return found


def quick_colouring(piece: Piece, clique: Array, run: Run) -> Palette:
    """What presolve alone can do, given a heavy clique."""

    def heaviest(part: Piece) -> Array:
        return best_set(part, Ask(), run, True, "fast").vertices

    with run.nested():
        return complete(Presolve(run, heaviest, lambda *_: None).solve(piece, piece.weight(clique), clique))

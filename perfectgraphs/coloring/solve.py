"""The entries that come with a proof."""

from __future__ import annotations

from ..core.run import Run
from ..sets.piece import Piece, Question
from ..sets.rules import best_set
from ..sets.solution import Solution
from ..sets.solve import solve
from .local.recolour import at_length
from .rules import RULES
from .rules.heaviest import announce

_RESOLUTION = 10**6  # a gap of one part in so many is floating point's doing, and is left to cost scaling


def certified_set(piece: Piece, question: Question, run: Run) -> Solution:
    return solve(piece, question._replace(proof="any"), run, RULES)


def best_colouring(piece: Piece, run: Run) -> Solution:
    """A colouring of the complement, as the cover that proves an independent set of the piece."""
    found = solve(piece, Question(proof="cover", offset=0), run, RULES)
    if found.stop is None or run.schedule != "fast" or run.expired():
        return found
    if run.presolve and (found.stop.evidence or (found.upper - found.weight) * _RESOLUTION > found.weight):
        found = at_length(piece, found, run)
        if found.upper == found.weight:
            return found._replace(stop=None)
    with run.nested():  # the clique was found roughly, so it may be the one at fault
        clique = best_set(piece, Question(cutoff=found.weight, offset=0), run)
    if run.presolve and found.weight < clique.weight < found.upper:
        announce(piece, clique, run)
        question = Question(cutoff=clique.weight, proof="cover")
        found = found.tighter(solve(piece.knowing(clique.vertices), question, run, RULES))
    return found.tighter(clique._replace(upper=found.upper))

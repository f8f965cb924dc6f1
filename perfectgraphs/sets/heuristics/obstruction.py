"""A look for an odd hole or antihole that costs little beside theta, so that perfect graphs can afford it."""

from __future__ import annotations

import numpy as np

from ...core.budget import OutOfWork
from ...core.run import Run
from ...errors import TimeLimitError, TooLargeError
from ..piece import Piece
from ..solution import Stop

_MOST_WORK = 3e7  # of the probe: some hundredths of a second


def evident_obstruction(piece: Piece, run: Run) -> Stop | None:
    """Most graphs that are not perfect show it at once. None proves nothing."""
    from ...recognition.fragment import Fragment
    from ...recognition.layers import bipartite_or_hole
    from ...recognition.probe import probe

    graph = piece.view.sparser()[0]
    if len(hole := bipartite_or_hole(graph)[1]):
        return Stop("not_perfect", "obstruction", piece.names[hole])
    try:
        found = probe(Fragment(graph, "odd_hole", piece.names, {"odd_hole"}, run.for_work(_MOST_WORK)))
    except (OutOfWork, TimeLimitError, TooLargeError):
        return None
    return found and Stop("not_perfect", "obstruction", np.array(found[1]))

"""Breaking ties: fix the likeliest vertices, and solve for the rest again, roughly."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..core.arrays import Array
from ..core.run import Run
from ..theta.problem import Goal, Start
from .piece import NOTHING, Piece
from .self_reduction import theta_call

_SURE = 0.9  # the membership from which a vertex is fixed along with the likeliest
_ROUGH, _CHECKS = Goal(2e-3, 0.5), 12  # enough to rank the vertices


def dive(piece: Piece, start: Start | None, run: Run) -> Iterator[Array]:
    """An independent set from each level of the dive."""
    taken, live = NOTHING, np.arange(piece.n)
    while start is not None and len(live) and not run.expired():
        free = np.ones(len(live), np.bool_)
        for rank, v in enumerate(np.argsort(-start.membership, kind="stable")):
            if rank and start.membership[v] < _SURE:
                break
            if free[v]:
                taken = np.append(taken, live[v])
                free[v] = free[piece.graph.neighbours(v)] = False
        left, found = np.flatnonzero(free), NOTHING
        piece, live, start = piece.part(left), live[left], start.restrict(piece.graph, left)
        if len(live):
            with run.nested():
                call = theta_call(piece, run, start)
                call.solve(_ROUGH, checks=_CHECKS)
            start, found = call.restart(), live[call.best_set]
        yield np.concatenate((taken, found))

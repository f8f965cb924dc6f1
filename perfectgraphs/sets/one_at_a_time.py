"""The textbook schedule: one theta call for each vertex. It succeeds on every perfect graph, ties included.

On a perfect graph theta is the weight of the best set, a whole number. So if theta without v is above
target − 1, a set of the target's weight survives and v can go. If it is below the target, every such set
holds v.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.run import Run
from ..theta.loop import ThetaCall
from ..theta.problem import Goal, Start
from ..theta.rounding import extend
from .piece import NOTHING, Answer, Ask, Piece

_FINEST = 1e-10


def one_at_a_time(piece: Piece, ask: Ask, run: Run, start: Start | None = None) -> Answer:
    first = _theta(piece, np.arange(piece.n), Goal(max(ask.eps / 4, _FINEST), 0.5, ask.beat + 1), run, start)
    upper = min(math.floor(first.upper), int(piece.weights.sum()))
    if upper <= ask.beat:
        return Answer(NOTHING, 0, upper)
    assured = math.ceil(first.lower)
    fractional = assured > upper
    # With eps to spare, aim a little low, and let each deletion cost a little: the calls can then be rough.
    target = min(assured, upper) - int(ask.eps / 4 / (1 + ask.eps) * assured)
    spare = int(ask.eps / 4 / (1 + ask.eps) * assured / piece.n)
    bounds: dict[str, Any] = {"lower": first.lower, "upper": first.upper, "scale": piece.scale}
    run.emit("target", piece.names, **bounds, target=piece.scale.above(target))
    kept, decided = _delete_or_keep(piece, target, spare, run, first.restart())
    chosen = extend(piece.graph, kept, np.argsort(-piece.weights, kind="stable"))
    weight = piece.weight(chosen)
    run.emit("bounds", piece.names[chosen], lower=weight, upper=upper, scale=piece.scale, remaining=0)
    dead_end = decided and weight < target - spare * piece.n
    imperfect = upper > ask.limit(weight) and (fractional or dead_end)
    if imperfect:
        run.emit("stuck", piece.names, **bounds, reason="fractional" if fractional else "dead_end")
    return Answer(chosen, weight, upper, imperfect)


def _delete_or_keep(
    piece: Piece, target: int, spare: int, run: Run, start: Start | None
) -> tuple[Array, bool]:
    """The vertices kept, and whether every step was proved."""
    live, kept, decided, scale = np.arange(piece.n), [], True, piece.scale
    while len(live) and not run.expired():
        v, others = live[0], np.arange(1, len(live))
        free = ~np.isin(live[1:], piece.graph.neighbours(v))
        start = start and start.restrict(others)
        live = live[1:]
        if free.all():
            run.emit("keep", piece.names[[v]], remaining=len(live), reason="isolated")
        else:
            call = _theta(piece, live, Goal(_FINEST, ceiling=target, floor=target - 1 - spare), run, start)
            start = call.restart()
            facts: dict[str, Any] = {"lower": call.lower, "upper": call.upper, "scale": scale}
            facts["target"] = scale.above(target)
            if not call.upper < target:
                if call.lower > target - 1 - spare:
                    run.emit("delete", piece.names[[v]], remaining=len(live), reason="survives", **facts)
                else:
                    decided = False
                target = min(target, math.ceil(call.lower))
                continue
            run.emit("keep", piece.names[[v]], remaining=len(live), reason="needed", **facts)
            run.emit("delete", piece.names[live[~free]], remaining=int(free.sum()), reason="neighbour")
            live, start = live[free], start and start.restrict(np.flatnonzero(free))
        kept.append(v)
        target -= int(piece.weights[v])
    return np.array(kept, np.int64), decided and len(live) == 0


def _theta(piece: Piece, vertices: Array, goal: Goal, run: Run, start: Start | None) -> ThetaCall:
    part = piece.part(vertices)
    call = ThetaCall(part.problem(), run, part.names, part.scale, start, rounds=False)
    call.solve(goal)
    return call

"""The entry to the set solvers: with or without presolve, on either schedule of theta calls."""

from __future__ import annotations

from contextlib import nullcontext

from ..core.run import Run
from ..errors import InputError
from ..theta.selection import reserve_matrices
from .one_at_a_time import one_at_a_time
from .piece import NOTHING, Answer, Ask, Assist, Piece, complete
from .presolve import Presolve
from .shrink import Shrinker

SCHEDULES = ("fast", "textbook")


def check_schedule(schedule: object) -> None:
    if schedule not in SCHEDULES:
        raise InputError(f"unknown schedule {schedule!r}; the schedules are {', '.join(SCHEDULES)}")


def best_set(piece: Piece, ask: Ask, run: Run, presolve: bool, schedule: str) -> Answer:
    def by_theta(
        core: Piece, ask: Ask, best: Answer | None, offset: int, assist: Assist | None = None
    ) -> Answer:
        if schedule == "fast":
            return Shrinker(core, ask, run, best, offset, assist).solve()
        with run.keeping_work(), run.nested() if offset else nullcontext():
            return one_at_a_time(core, ask, run)
        return best or Answer(NOTHING, 0, int(core.weights.sum()))

    if piece.n == 0:
        return Answer(NOTHING, 0, 0)
    if presolve:
        return complete(Presolve(run, by_theta).solve(piece, ask, 0))
    reserve_matrices(piece.n, run, low_rank=True)
    return by_theta(piece.stored(False, run), ask, None, 0)

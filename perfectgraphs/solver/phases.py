"""Sharing a time limit so that exact=True, given twice the time, ends no worse than the default."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ..core.clock import clock
from ..core.run import Run
from ..exact import tuning

Answer = TypeVar("Answer")


def in_phases(
    run: Run,
    search: Callable[[Answer | None], Answer],
    default: Callable[[], Answer],
    better: Callable[[Answer, Answer], Answer],
    is_open: Callable[[Answer], bool],
) -> Answer:
    """A short search; then the default, as if it ran alone; then the search from the better answer.

    With no time limit, the first search goes on to the end, unless it is refused memory.
    """
    if not (seconds := run.seconds_left()):
        return search(None)
    obstructions = run.known.obstructions
    with _lasting(run, tuning.SEARCH_FIRST * seconds):
        best, refusal = search(None), run.refusal
    if is_open(best) and not run.expired():
        # It must draw what it would have drawn alone, and not skip theta for what the search has learnt.
        vars(run).pop("rng", None)
        run.known.obstructions, run.searched = obstructions, False
        with _lasting(run, tuning.THEN_DEFAULT * seconds), run.nested():
            best = better(default(), best)
    if is_open(best) and refusal:
        run.stop(refusal)
    if is_open(best) and not run.expired() and seconds < math.inf:
        best = better(best, search(best))
    return best


@contextmanager
def _lasting(run: Run, seconds: float) -> Iterator[None]:
    """A refusal for want of memory ends only this phase."""
    deadline, run.deadline = run.deadline, min(run.deadline, clock.now() + seconds)
    try:
        yield
    finally:
        run.deadline, run.refusal = deadline, None

"""Sharing a time limit so that exact=True, given twice the time, ends no worse than the default."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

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
    """A short search; then the default, step for step as if it ran alone; then the search from its answer."""
    if (seconds := run.seconds_left()) in (0, math.inf):
        return search(None)
    with _ending_early(run, (1 - tuning.SEARCH_FIRST) * seconds):
        best = search(None)
    if is_open(best) and not run.expired():
        vars(run).pop("rng", None)  # so that it draws what it would have drawn alone
        with _ending_early(run, (1 - tuning.THEN_DEFAULT) * seconds), run.nested():
            best = better(default(), best)
    return better(best, search(best)) if is_open(best) and not run.expired() else best


@contextmanager
def _ending_early(run: Run, seconds: float) -> Iterator[None]:
    """A refusal for want of memory is left for the last phase to meet again."""
    deadline, run.deadline = run.deadline, run.deadline - seconds
    yield
    run.deadline, run.refusal = deadline, None

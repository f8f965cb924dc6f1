"""Counting work, so that a recognition stops at the time limit or after a fixed effort."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..errors import TimeLimitError
from ..run import Run

# A unit of work is about one operation on a word of a bitset.
SLICE = 10_000_000
# What a resumable kernel returns, in place of its answer, when its allowance runs out.
PAUSED = -1


class OutOfWork(Exception):
    """A search with a limit on its work has reached it."""


class Budget:
    """The work done so far. With a finite `limit` that alone ends the search, and the clock is ignored."""

    def __init__(self, run: Run, limit: float = math.inf) -> None:
        self.run = run
        self.limit = limit
        self.spent = 0

    def spend(self, work: int) -> None:
        self.spent += work
        if self.spent > self.limit:
            raise OutOfWork
        if self.limit == math.inf and self.run.expired():
            raise TimeLimitError("the time limit passed, and whether the graph is perfect is unknown")

    def reserve_bit_matrices(self, n: int, count: int) -> None:
        """Call before allocating, so that `count` matrices of n by n bits are held at once."""
        self.run.reserve(count * n * n / 8, f"recognising a piece of {n} vertices")
        self.spend(count * n * n // 64)

    def finish(self, resumable: Callable[..., tuple[int, int]], *arguments: object) -> int:
        """Call a kernel until it answers. It takes an allowance last, and returns (answer, work)."""
        while True:
            answer, work = resumable(*arguments, SLICE)
            self.spend(work)
            if answer != PAUSED:
                return answer

"""When kernels run as plain Python, and when compiling has become the quicker way.

This is renting skis: interpret until that has cost about what compiling would. The clock may decide it,
because both ways give the same bits.
"""

from __future__ import annotations

import threading
from collections.abc import Callable

SMALL = 40  # vertices; beyond this, one theta call in Python takes about as long as compiling it
LOAD_SECONDS = 0.15  # of interpreting in all, after which importing numba to read its cache pays
KERNEL_SECONDS = 0.7  # of interpreting one kernel: the least that compiling it can take
BYTECODE_A_SECOND = 3000  # the compiler's speed, which earns a longer kernel more time
TOTAL_SECONDS = 8.0  # of interpreting in all: about what compiling a whole solver takes
MANY_JOBS = 300  # more than a lesson poses, so the process is a loop that will go on


class NotCachedError(Exception):
    """A kernel would have to be compiled, and was only to be loaded."""


class _Job(threading.local):
    small = False  # whether this thread's graph is small
    only_loads = False


class Account:
    """What the process has spent on interpreting."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self.jobs = 0
        self.closed = False  # nothing more is to be interpreted

    def is_spent(self) -> bool:
        return self.closed or self.seconds > TOTAL_SECONDS or self.jobs > MANY_JOBS


job, account = _Job(), Account()
watchers: list[Callable[[], None]] = []  # called whenever a kernel is about to be compiled


def begin_job(n: int) -> None:
    """Say that this thread's kernels will now work on a graph of n vertices."""
    job.small = n <= SMALL
    account.jobs += n > 0


def before_compiling() -> None:
    if job.only_loads:
        raise NotCachedError
    for watcher in watchers:
        watcher()

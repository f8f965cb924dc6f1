"""Time limits leave out compiling."""

import itertools
from types import SimpleNamespace

import numba

import perfectgraphs.core.compiler  # noqa: F401  (it makes the compiler pause the clock)
from perfectgraphs.core import clock
from perfectgraphs.core.run import Run


def test_compiling_does_not_count_against_a_time_limit(monkeypatch):
    ticks = itertools.count()
    seconds = SimpleNamespace(monotonic=lambda: next(ticks))
    monkeypatch.setattr(clock, "time", seconds)
    monkeypatch.setattr(clock.clock, "_lost", 0.0)
    run = Run(time_limit=500)

    @numba.extending.intrinsic
    def slow_to_compile(typing_context):
        list(itertools.islice(ticks, 1000))
        return numba.int64(), lambda context, *_: context.get_constant(numba.int64, 7)

    assert numba.njit(lambda: slow_to_compile())() == 7
    assert not run.expired()
    list(itertools.islice(ticks, 1000))
    assert run.expired()

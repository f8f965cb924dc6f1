"""Measuring the time that first uses take, so that it need not count against a graph's time limit."""

from __future__ import annotations

import sys
import threading
import time
from typing import Any

from numba.core import event

SECONDS_PER_IMPORT = 0.005  # imports cannot be timed from outside, so each is charged a generous amount


class _ThreadClock(threading.local):
    depth = 0
    entered = 0.0
    seconds = 0.0


_clock = _ThreadClock()


class _CompilerListener(event.Listener):
    """Times each thread's compiling, loading of cached kernels, and waiting for other threads to do so."""

    def on_start(self, _: Any) -> None:
        if _clock.depth == 0:
            _clock.entered = time.monotonic()
        _clock.depth += 1

    def on_end(self, _: Any) -> None:
        if _clock.depth == 1:
            _clock.seconds += time.monotonic() - _clock.entered
        _clock.depth = max(_clock.depth - 1, 0)


event.register("numba:compiler_lock", _CompilerListener())


def startup_seconds() -> float:
    """A clock for this thread that runs only during compilation and imports."""
    return _clock.seconds + SECONDS_PER_IMPORT * len(sys.modules)

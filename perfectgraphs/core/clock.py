"""The clock of time limits. It stands still while kernels are compiled, which cannot be cut short anyway."""

from __future__ import annotations

import math
import threading
import time


class _Clock(threading.local):
    _pauses = 0
    _paused_at = 0.0
    _lost = 0.0
    has_run_out = False  # every limit has then passed, and so has the lack of one

    def now(self) -> float:
        return math.inf if self.has_run_out else time.monotonic() - self._lost

    def pause(self) -> None:
        if self._pauses == 0:
            self._paused_at = time.monotonic()
        self._pauses += 1

    def resume(self) -> None:
        if self._pauses == 1:
            self._lost += time.monotonic() - self._paused_at
        self._pauses = max(self._pauses - 1, 0)


clock = _Clock()

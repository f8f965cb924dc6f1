"""When to prove bounds next, so that proofs take a small share of the work, and if the gap will close."""

from __future__ import annotations

import math
from typing import NamedTuple

from . import tuning
from .engines import Engine


class _Check(NamedTuple):
    work: float
    gap: float
    iterations: int


class Pacing:
    """The checks of one engine's bounds so far. Work is in modelled seconds."""

    def __init__(self, proof_seconds: float, seeks_set: bool) -> None:
        self.next_check = tuning.FIRST_CHECK * proof_seconds
        self._longest = tuning.LONGEST_INTERVAL_FOR_SETS if seeks_set else tuning.LONGEST_INTERVAL
        self._checks: list[_Check] = []

    def note(self, engine: Engine, gap: float, wanted: float, proof_seconds: float) -> None:
        self._checks.append(_Check(engine.work, gap, engine.iterations))
        longest = max(self._longest * proof_seconds, tuning.LONGEST_SHARE * engine.work)
        interval = max(
            tuning.FORECAST_SHARE * self.forecast(wanted), tuning.SHORTEST_INTERVAL * proof_seconds
        )
        self.next_check = engine.work + min(interval, longest)

    def forecast(self, wanted: float) -> float:
        """The work still needed for this gap, if it goes on shrinking at its recent rate."""
        if len(self._checks) < 2:
            return math.inf
        earlier, last = self._earlier(), self._checks[-1]
        if last.gap <= wanted:
            return 0.0
        if not 0 < wanted < last.gap < earlier.gap:
            return math.inf
        return (last.work - earlier.work) * math.log(last.gap / wanted) / math.log(earlier.gap / last.gap)

    def has_stalled(self) -> bool:
        earlier, last = self._earlier(), self._checks[-1]
        return earlier.iterations > tuning.STALL_ITERATIONS and last.gap > tuning.STALL_RATIO * earlier.gap

    def _earlier(self) -> _Check:
        return self._checks[(len(self._checks) - 1) * 3 // 5]

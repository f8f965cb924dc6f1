"""Keeping a run's events, with the many iterations of each theta call thinned to a few."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..events import Event

_FIRST = 8  # the opening iterations show the most, so all are kept
_SAMPLED = 32


@dataclass(frozen=True, eq=False)
class Call:
    """The `number`th theta call: a sample of its iterations, with the best bounds so far, and its end."""

    number: int
    iterations: tuple[Event, ...]
    end: Event


class Recorder:
    """A callback. `log` holds the events in order, and a Call in place of each theta call's own events."""

    def __init__(self, *, matrices: bool) -> None:
        self.log: list[Event | Call] = []
        self._matrices = matrices
        self._calls = 0
        self._start_call()

    def _start_call(self) -> None:
        self._sample: dict[int, Event] = {}
        self._first_with: dict[str | None, int] = {}
        self._seen, self._stride = 0, 1
        self._lower, self._upper = 0.0, math.inf

    def __call__(self, event: Event) -> None:
        if event.kind == "theta_step":
            self._add_iteration(event)
        elif event.kind == "theta":
            self._calls += 1
            self.log.append(Call(self._calls, tuple(self._sample.values()), event))
            self._start_call()
        elif event.depth == 0:
            self.log.append(event)

    def _add_iteration(self, event: Event) -> None:
        detail = dict(event.detail)
        matrix = detail.pop("matrix", None)
        if self._matrices and matrix is not None:
            detail["matrix"] = np.array(matrix, dtype=np.float32)  # a copy: engines reuse their arrays
        lower, upper = bounds_of(event)
        self._lower, self._upper = max(self._lower, lower), min(self._upper, upper)
        self._first_with.setdefault(detail.get("outcome"), self._seen)
        if len(self._sample) > _FIRST + _SAMPLED:
            self._stride *= 2
        self._sample = {i: kept for i, kept in self._sample.items() if self._stays(i)}
        self._sample[self._seen] = replace(event, lower=self._lower, upper=self._upper, detail=detail)
        self._seen += 1

    def _stays(self, i: int) -> bool:
        return i < _FIRST or i % self._stride == 0 or i in self._first_with.values()


def bounds_of(event: Event) -> tuple[float, float]:
    """The event's bounds, with the trivial one for any that it lacks."""
    return max(event.lower or 0, 0), math.inf if event.upper is None else event.upper

"""Keeping a run's events, with the many iterations of each theta call thinned to a few."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...events import Event

_FIRST = 8  # the opening iterations show the most, so all are kept
_SAMPLED = 32


@dataclass(frozen=True, eq=False)
class Call:
    """The `number`th theta call: a sample of its iterations, and its end.

    As some are skipped, each iteration's detail gains `previous`, the iteration of the check before, and
    `lower_since` and `upper_since`, those at which its bounds were proved.
    """

    number: int
    iterations: tuple[Event, ...]
    end: Event


class _OpenCall:
    """The iterations kept of a call in progress, which began when the log had `place` entries."""

    def __init__(self, place: int) -> None:
        self.place = place
        self.events: dict[int, Event] = {}
        self._first_with: dict[str | None, int] = {}
        self._seen, self._stride = 0, 1

    def add(self, event: Event) -> None:
        event = _dated(event, self.events.get(self._seen - 1))
        self._first_with.setdefault(event.detail.get("outcome"), self._seen)
        if len(self.events) > _FIRST + _SAMPLED:
            self._stride *= 2
        self.events = {i: kept for i, kept in self.events.items() if self._stays(i)}
        self.events[self._seen] = event
        self._seen += 1

    def _stays(self, i: int) -> bool:
        return i < _FIRST or i % self._stride == 0 or i in self._first_with.values()


def _dated(event: Event, before: Event | None) -> Event:
    dates = {"previous": before.detail["iterations"] if before else 0}
    for side in ("lower", "upper"):
        name = f"{side}_since"
        same = before is not None and getattr(before, side) == getattr(event, side)
        dates[name] = before.detail[name] if before and same else event.detail["iterations"]
    return replace(event, detail={**event.detail, **dates})


class Recorder:
    """A callback. `log` holds the asked problem's events in order, and a Call where each theta call began."""

    def __init__(self, *, matrices: bool) -> None:
        self.log: list[Event | Call] = []
        self._matrices = matrices
        self._calls = 0
        self._open: dict[int, _OpenCall] = {}  # by depth, as one call may run others before it ends

    def __call__(self, event: Event) -> None:
        if event.kind == "theta_step":
            if not self._matrices:
                event = replace(event, detail={k: v for k, v in event.detail.items() if k != "matrix"})
            self._open.setdefault(event.depth, _OpenCall(len(self.log))).add(event)
        elif event.kind == "theta":
            sample = self._open.pop(event.depth, None) or _OpenCall(len(self.log))
            self._calls += 1
            self.log.insert(sample.place, Call(self._calls, tuple(sample.events.values()), event))
        elif event.depth == 0:
            self.log.append(event)


def bounds_of(event: Event) -> tuple[float, float]:
    """The event's bounds, with the trivial one for any that it lacks."""
    return max(event.lower or 0, 0), math.inf if event.upper is None else event.upper

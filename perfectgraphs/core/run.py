"""What one call of a public function shares with every routine under it."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError, TooLargeError
from ..events import Event
from . import pace
from .budget import Budget
from .clock import clock
from .known import Known
from .numerals import Scale

DEFAULT_MAX_MEMORY = 4e9


class Run(Budget):
    """The budget, the options, the random stream, the event sink and the count of theta calls."""

    known: Known  # of the graph, once a set or a colouring has been posed

    def __init__(
        self,
        *,
        time_limit: float | None = None,
        seed: int | None = 0,
        callback: Callable[[Event], object] | None = None,
        max_memory: float | None = None,
        method: str = "auto",
        schedule: str = "fast",
        presolve: bool = True,
        labels: Sequence[Hashable] | None = None,
    ) -> None:
        if seed is not None and not (isinstance(seed, numbers.Integral) and seed >= 0):
            raise InputError(f"seed must be a whole number of at least 0, not {seed!r}")
        if callback is not None and not callable(callback):
            raise InputError(f"callback must be callable, not {callback!r}")
        seconds = math.inf if time_limit is None else check_number("time_limit", time_limit, zero=True)
        memory = DEFAULT_MAX_MEMORY if max_memory is None else check_number("max_memory", max_memory)
        super().__init__(clock.now() + seconds, memory)
        self.seed = int(seed or 0)
        self.callback = callback
        self.method, self.schedule, self.presolve = method, schedule, bool(presolve)
        self.labels = labels
        self.theta_calls = 0
        self.searched = False  # whether an exact search has lowered a bound on sets
        self.on_prices: Callable[..., None] | None = None  # told of prices that raise a bound on covers
        self.depth = 0
        self.refusal: TooLargeError | None = None

    @cached_property
    def rng(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    def stop(self, refusal: TooLargeError | None = None) -> None:
        """Have every routine return what it has, as when time is up."""
        self.deadline, self.refusal = -math.inf, self.refusal or (refusal and refusal.with_traceback(None))

    @contextmanager
    def keeping_work(self) -> Iterator[None]:
        """Stop, rather than unwind, if the work within is refused: the answer so far goes with the error."""
        try:
            yield
        except TooLargeError as error:
            self.stop(error)

    def emit(
        self,
        kind: str,
        vertices: Iterable[int] = (),
        *,
        lower: float | Fraction | None = None,
        upper: float | Fraction | None = None,
        remaining: int | None = None,
        scale: Scale = Scale(),  # noqa: B008 (immutable)
        **detail: Any,
    ) -> None:
        """Tell the callback. `vertices` are numbered as in the input graph. Bounds are rounded outwards."""
        if self.callback is not None:
            nodes = tuple(int(v) if self.labels is None else self.labels[v] for v in vertices)
            lower = None if lower is None else scale.below(lower)
            upper = None if upper is None else scale.above(upper)
            small = pace.job.small
            self.callback(Event(kind, nodes, lower, upper, remaining, self.depth, detail))
            pace.job.small = small  # the callback may have solved another graph

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Mark the events within as those of an auxiliary problem."""
        self.depth += 1
        try:
            yield
        finally:
            self.depth -= 1


def check_number(name: str, value: Any, *, zero: bool = False) -> float:
    """`value` as a float, if it is a positive number (or zero, where that is allowed)."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            number = -math.inf if value < 0 else math.inf
        if number > 0 or (zero and number == 0 and not value < 0):
            return number
    raise InputError(f"{name} must be a number {'of at least 0' if zero else 'above 0'}, not {value!r}")

"""A count, a time and an off switch for each rule, heuristic and engine, for the benchmark's ablation."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

Value = TypeVar("Value")


@dataclass
class Entry:
    tried: int = 0
    applied: int = 0  # the tries that returned something
    seconds: float = 0.0  # those of the methods that it calls included


switched_off: set[str] = set()
entries: dict[str, Entry] | None = None  # nothing is counted until this is a dict


def call(name: str, method: Callable[..., Value], *arguments: Any) -> Value | None:
    """What the method returns, or None if it is switched off."""
    if name in switched_off:
        return None
    if entries is None:
        return method(*arguments)
    entry, began = entries.setdefault(name, Entry()), time.perf_counter()
    value = method(*arguments)
    entry.tried += 1
    entry.applied += value is not None
    entry.seconds += time.perf_counter() - began
    return value

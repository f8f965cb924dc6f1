"""Whether a graph is perfect."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal

from ..core.numerals import spelled
from .nodes import brief


@dataclass(frozen=True)
class Obstruction:
    """An induced odd cycle of length at least 5, in the graph or in its complement.

    `cycle` lists the nodes in order round the hole of the graph ("odd_hole") or of its complement
    ("odd_antihole").
    """

    kind: Literal["odd_hole", "odd_antihole"]
    cycle: tuple[Hashable, ...]

    def __repr__(self) -> str:
        return f"Obstruction(kind={self.kind!r}, cycle={spelled(self.cycle)})"

    def __str__(self) -> str:
        return f"{self.kind.replace('_', ' ')} of length {len(self.cycle)}: {brief(self.cycle, 60)}"


@dataclass(frozen=True)
class PerfectionResult:
    """Whether a graph is perfect, with an `obstruction` for "no" and a `reason` in words either way.

    As a condition, the result is its verdict.
    """

    perfect: bool
    obstruction: Obstruction | None
    reason: str
    complement: bool = False

    def __bool__(self) -> bool:
        return bool(self.perfect)

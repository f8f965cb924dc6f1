"""Writing down the steps of a recognition as a certificate."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..results import Decomposition, DecompositionStep
from .fragment import Fragment
from .steps import Reason


class Tree:
    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.labels = np.fromiter(labels, object, len(labels))
        self.steps: list[DecompositionStep] = []
        self.parts: list[list[int]] = []

    def add(self, fragment: Fragment, reason: Reason | None, parent: int) -> int:
        """Returns the step's place. Without a reason, the fragment is to be searched."""
        kind, side, witness = reason or Reason("searched", "odd_hole", dict)
        labels = self.labels[fragment.labels]
        named = {key: _named(labels, vertices) for key, vertices in witness().items()}
        if parent >= 0:
            self.parts[parent].append(len(self.steps))
        self.steps.append(DecompositionStep(kind, tuple(labels), side != "odd_hole", named))
        self.parts.append([])
        return len(self.steps) - 1

    def decomposition(self) -> Decomposition:
        steps = (
            replace(step, parts=tuple(parts)) for step, parts in zip(self.steps, self.parts, strict=True)
        )
        return Decomposition(tuple(steps) or (DecompositionStep("searched", tuple(self.labels)),))


def _named(labels: Array, vertices: Array | list[Array]) -> tuple[Any, ...]:
    return (
        tuple(tuple(labels[v]) for v in vertices) if isinstance(vertices, list) else tuple(labels[vertices])
    )

"""The stream that solvers emit. The callback, the progress bar and the teaching page all read it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Event:
    """One thing that a solver did. A `callback` receives each as it happens.

    Attributes
    ----------
    kind : str
        What happened; docs/python.md lists the kinds.
    nodes : tuple
        The vertices concerned.
    lower, upper : float or None
        Bounds, where the kind has them.
    remaining : int or None
        Vertices, or for a colouring colours, that are left.
    depth : int
        0 for the problem that was asked, more for a problem solved on its behalf.
    detail : mapping
        Further facts of that kind.
    """

    kind: str
    nodes: tuple[Hashable, ...] = ()
    lower: float | None = None
    upper: float | None = None
    remaining: int | None = None
    depth: int = 0
    detail: Mapping[str, Any] = field(default_factory=dict, repr=False)

"""A teacher's own layout, checked."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from ...core.arrays import Array
from ...errors import InputError

Positions: TypeAlias = Mapping[Hashable, Sequence[float] | Array]


def given_points(labels: Sequence[Hashable], pos: Any) -> Array:
    points = np.empty((len(labels), 2))
    for i, node in enumerate(labels):
        try:
            points[i] = np.asarray(pos[node], dtype=float).reshape(2)
        except (LookupError, TypeError, ValueError, OverflowError):
            points[i] = np.nan
        if not np.isfinite(points[i]).all():
            raise InputError(f"pos must give node {node!r} two finite coordinates")
    return points

"""An orthonormal representation, brought down to the three dimensions that a screen can suggest."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...results import OrthonormalRepresentation

_UNSEEN = 1e-3  # a rib that loses less of its squared length moves by less than a pixel


@dataclass(frozen=True, eq=False)
class Umbrella:
    """A row of `ribs` for each vertex, the handle's direction first. `kept` is their mean squared length."""

    ribs: Array
    dimensions: int
    kept: float

    @property
    def is_projection(self) -> bool:
        return self.dimensions > 3

    def caveat(self) -> str:
        if not self.is_projection:
            return "These vectors fit in three dimensions, so the model has their true lengths and angles."
        return (
            f"The picture is a projection from {self.dimensions} dimensions to 3. It keeps "
            f"{int(100 * self.kept)}% of the squared lengths and each height along the handle, "
            "but not the right angles."
        )


def umbrella_of(representation: OrthonormalRepresentation) -> Umbrella:
    """Keep the handle, and the two directions across it in which the vectors spread most."""
    vectors, handle = np.array(list(representation.vectors.values())), representation.handle
    heights = vectors @ handle
    left, spreads, _ = np.linalg.svd(vectors - np.outer(heights, handle), full_matrices=False)
    across = left * spreads
    lost = np.cumsum(across[:, ::-1] ** 2, axis=1).max(axis=0)  # by dropping the last 1, 2, ... directions
    ribs = np.column_stack([heights, across, np.zeros((len(heights), 2))])[:, :3]
    # The decomposition is free to turn a symmetric umbrella, so fix the first rib's direction.
    sideways = ribs[:, 1] + 1j * ribs[:, 2]
    sideways *= np.exp(-1j * np.angle(sideways[0]))
    ribs[:, 1], ribs[:, 2] = sideways.real, sideways.imag
    return Umbrella(ribs, 1 + int((lost > _UNSEEN).sum()), float((ribs**2).sum(axis=1).mean()))

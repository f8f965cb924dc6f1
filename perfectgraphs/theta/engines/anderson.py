"""Anderson acceleration of the iteration V ← V + residual(V), in single precision since all is a change.

After Walker and Ni, "Anderson acceleration for fixed-point iterations" (2011).
"""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.jit import fast_kernel
from .. import tuning
from ..lapack import LOWER, NO, TRANSPOSE, potrf, trsv

_CHUNK = 2048  # entries that stay in the first cache, and that single precision can sum


class Anderson:
    """`step` is the last one proposed."""

    def __init__(self, size: int) -> None:
        room = tuning.ANDERSON_HISTORY
        self.step, self.last_residual = np.zeros((2, size), np.float32)
        self.history = np.zeros((2, room, size), np.float32)  # changes of the residual and of V + residual
        self.gram = np.zeros((room, room))
        self.remembered = -1

    def forget(self) -> None:
        self.remembered = -1

    def propose(self, residual: Array) -> None:
        """Step towards the mixture of recent images V + residual whose residual is least."""
        self.remembered += 1
        past = (self.last_residual, self.remembered, self.history, self.gram)
        _extrapolate(residual, self.step, *past, tuning.ANDERSON_RIDGE)
        _safeguard(self.step, residual)

    def retreat(self) -> None:
        """Step to where the plain iteration would have gone in place of the last step."""
        np.subtract(self.last_residual, self.step, self.step)
        self.forget()


@fast_kernel
def _extrapolate(
    residual: Array,
    step: Array,
    last_residual: Array,
    remembered: int,
    history: Array,
    gram: Array,
    ridge: float,
) -> None:
    size, room = len(step), len(gram)
    slot, used = (remembered - 1) % room, min(remembered, room)
    products, weights = np.zeros(room), np.zeros(room)
    for first in range(0, size, _CHUNK):
        end = min(first + _CHUNK, size)
        now, last, move = residual[first:end], last_residual[first:end], step[first:end]
        change, image_change = history[0, slot, first:end], history[1, slot, first:end]
        for k in range(len(now)):
            change[k] = now[k] - last[k]
            image_change[k] = move[k] + change[k]
        for k in range(len(now)):
            last[k] = move[k] = now[k]
        for i in range(used):
            row, with_change, with_residual = history[0, i, first:end], np.float32(0), np.float32(0)
            for k in range(len(now)):
                with_change += row[k] * change[k]
                with_residual += row[k] * now[k]
            products[i] += with_change
            weights[i] += with_residual
    for i in range(used):
        gram[i, slot] = gram[slot, i] = products[i]
    factor = gram.copy()
    for i in range(used):
        factor[i, i] *= 1 + ridge
    if used == 0 or potrf((LOWER, used, factor, room)) != 0:
        return
    trsv((LOWER, NO, NO, used, factor, room, weights, 1))
    trsv((LOWER, TRANSPOSE, NO, used, factor, room, weights, 1))
    for first in range(0, size, _CHUNK):
        move = step[first : first + _CHUNK]
        for i in range(used):
            row, weight = history[1, i, first:], np.float32(weights[i])
            for k in range(len(move)):
                move[k] -= weight * row[k]


@fast_kernel
def _safeguard(step: Array, residual: Array) -> None:
    """Go at least as far along the residual as the plain step: where that is constant, a mixture may not.

    The iteration is firmly nonexpansive, so all fixed points lie in that half-space, and this nears them.
    """
    along = plain = np.float32(0)
    for k in range(len(step)):
        along += step[k] * residual[k]
        plain += residual[k] * residual[k]
    if plain > along and plain > 0:
        missing = np.float32(1) - along / plain
        for k in range(len(step)):
            step[k] += missing * residual[k]

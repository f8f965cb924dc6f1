"""Fractional covers by cliques, made valid in integer arithmetic whatever proposed them."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel
from .family import Cliques

_BITS = 61  # for the total weight. A proposal may be twice that and a repair adds it once more, within int64
_FINEST_SHIFT = 52  # floating point proposes nothing finer


class CliqueCover(NamedTuple):
    """Clique k is used counts[k] / 2**shift times, and each vertex is covered at least to its weight."""

    cliques: Cliques
    counts: Array  # int64, positive
    shift: int

    @property
    def total(self) -> Fraction:
        return Fraction(int(self.counts.sum()), 1 << self.shift)

    @property
    def multiplicities(self) -> Array:
        """As floats, which may be rounded."""
        return np.ldexp(self.counts, -self.shift)

    def classes(self) -> Iterator[tuple[Array, int]]:
        """Each clique with its count."""
        ends = self.cliques.starts.tolist()
        members = (self.cliques.members[start:end] for start, end in pairwise(ends))
        return zip(members, self.counts.tolist(), strict=True)


def top_up(cliques: Cliques, proposal: Array, weights: Array, shift: int = _FINEST_SHIFT) -> CliqueCover:
    """Round the proposed multiplicities, then raise or lower each to just what its vertices need.

    The weights are int64, and sum to less than 2**61.
    """
    used, counts, lacking, shift = _adjusted(cliques, proposal, weights, shift)
    alone = np.flatnonzero(lacking > 0)
    kept = cliques.select(used[counts > 0]).followed_by(Cliques.singletons(alone))
    return CliqueCover(kept, np.concatenate((counts[counts > 0], lacking[alone])), shift)


def cover_total(cliques: Cliques, proposal: Array, weights: Array) -> int:
    """The total of `top_up`'s cover, rounded down, without listing it."""
    _, counts, lacking, shift = _adjusted(cliques, proposal, weights, _FINEST_SHIFT)
    return int(counts.sum() + np.maximum(lacking, 0).sum()) >> shift


def _adjusted(
    cliques: Cliques, proposal: Array, weights: Array, shift: int
) -> tuple[Array, Array, Array, int]:
    total = int(weights.sum())
    shift = min(shift, max(_BITS - total.bit_length(), 0))
    used = np.flatnonzero(proposal > 0)
    if not proposal[used].sum() <= 2.0 * total:
        used = used[:0]
    counts, lacking = np.rint(np.ldexp(proposal[used], shift)).astype(np.int64), weights << shift
    _adjust(*cliques, used, counts, lacking)
    return used, counts, lacking, shift


@kernel
def _adjust(starts: Array, members: Array, used: Array, counts: Array, lacking: Array) -> None:
    """`lacking` comes in as the weights, and leaves as the weights less what the counts cover."""
    for sweep in range(3):  # pay, repair, and give back what the repairs made needless
        for j, k in enumerate(used):
            change = -counts[j] if sweep else counts[j]
            if sweep:
                for i in range(starts[k], starts[k + 1]):
                    change = max(change, lacking[members[i]])
                counts[j] += change
            if change:
                for i in range(starts[k], starts[k + 1]):
                    lacking[members[i]] -= change

"""A list of cliques, held as two arrays."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel


class Cliques(NamedTuple):
    """Clique k is members[starts[k]:starts[k + 1]]. Kernels take the arrays: `kernel(*cliques, ...)`."""

    starts: Array  # int64[size + 1]
    members: Array  # int32

    @staticmethod
    def singletons(vertices: Array) -> Cliques:
        return Cliques(np.arange(len(vertices) + 1), vertices.astype(np.int32))

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    def lengths(self) -> Array:
        return self.starts[1:] - self.starts[:-1]

    def clique(self, k: int) -> Array:
        return self.members[self.starts[k] : self.starts[k + 1]]

    def sums(self, values: Array) -> Array:
        """For each clique, the sum of `values` over its vertices."""
        return _sums(*self, values)

    def loads(self, values: Array, n: int) -> Array:
        """For each of n vertices, the sum of `values` over its cliques."""
        return _loads(*self, values, n)

    def keys(self) -> Array:
        """A hash of each clique's vertices, in any order. A collision can lose a clique, but no proof."""
        return _keys(*self)

    def distinct(self) -> Array:
        """The numbers of the cliques that repeat no earlier one."""
        return np.sort(np.unique(self.keys(), return_index=True)[1])

    def select(self, chosen: Array, place: Array | None = None) -> Cliques:
        """The cliques numbered in `chosen`. Vertex v becomes place[v], or is left out if that is −1."""
        if place is None:
            place = np.arange(self.members.max(initial=0) + 1)
        return Cliques(*_select(*self, chosen, place))

    def followed_by(self, other: Cliques) -> Cliques:
        starts = np.concatenate((self.starts, other.starts[1:] + self.starts[-1]))
        return Cliques(starts, np.concatenate((self.members, other.members)))


def places(vertices: Array, n: int) -> Array:
    """For each of n vertices, its place among `vertices`, or −1."""
    place = np.full(n, -1, np.int64)
    place[vertices] = np.arange(len(vertices))
    return place


@kernel
def _sums(starts: Array, members: Array, values: Array) -> Array:
    sums = np.zeros(len(starts) - 1, values.dtype)
    for k in range(len(sums)):
        for i in range(starts[k], starts[k + 1]):
            sums[k] += values[members[i]]
    return sums


@kernel
def _keys(starts: Array, members: Array) -> Array:
    keys = np.zeros(len(starts) - 1, np.uint64)
    for k in range(len(keys)):
        for i in range(starts[k], starts[k + 1]):
            mixed = np.uint64(members[i] + 1)
            for _ in range(3):
                mixed *= np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio
                mixed ^= mixed >> np.uint64(32)
            keys[k] += mixed
    return keys


@kernel
def _loads(starts: Array, members: Array, values: Array, n: int) -> Array:
    loads = np.zeros(n, values.dtype)
    for k in range(len(values)):
        if values[k]:
            for i in range(starts[k], starts[k + 1]):
                loads[members[i]] += values[k]
    return loads


@kernel
def _select(starts: Array, members: Array, chosen: Array, place: Array) -> tuple[Array, Array]:
    room = 1
    for k in chosen:
        room += starts[k + 1] - starts[k]
    ends, kept, count = np.zeros(len(chosen) + 1, np.int64), np.empty(room, np.int32), 0
    for j, k in enumerate(chosen):
        for i in range(starts[k], starts[k + 1]):
            kept[count] = place[members[i]]
            count += kept[count] >= 0
        ends[j + 1] = count
    return ends, kept[:count]

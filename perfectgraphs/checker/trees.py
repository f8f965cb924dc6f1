"""The tree of a branch and bound. docs/certificates.md has the layout and the argument."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from ..errors import CertificateError
from ..results import SearchTree
from .exact import exact, require
from .graph import Part

_MOST_VERTICES = 20_000  # its matrix is held
_BATCH = 1 << 16


def check_tree(tree: SearchTree, part: Part) -> None:
    """No independent set of the part weighs more than the tree's bound."""
    entries, unit = np.asarray(tree.entries), exact(tree.unit)
    require(entries.ndim == 1 and entries.dtype.kind in "iu", "a tree's entries are not whole numbers")
    require(unit > 0 and entries.min(initial=0) >= 0, "a tree has a negative number")
    require(part.n <= _MOST_VERTICES, f"a tree is refused unchecked: it has over {_MOST_VERTICES:,} vertices")
    # Weights are counted over one denominator, of which the unit is a multiple too.
    weights, step = (part.numerators * unit.denominator).tolist(), unit.numerator * part.denominator
    needs = [-(-weight // step) for weight in weights]
    adjacent = [
        int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little") for row in part.matrix()
    ]
    numbers = chain.from_iterable(entries[k : k + _BATCH].tolist() for k in range(0, len(entries), _BATCH))
    cases = [((1 << part.n) - 1, exact(tree.bound) * part.denominator * unit.denominator // 1)]
    try:
        while cases:
            candidates, room = cases.pop()
            total, covered = _cover(numbers, adjacent, needs)
            require(total * step <= room, "a case of the tree does not keep within its bound")
            later = []
            for v in islice(numbers, next(numbers)):
                later.append((candidates & ~(adjacent[v] | 1 << v), room - weights[v]))
                candidates &= ~(1 << v)
            require(not candidates & ~covered, "a case of the tree neither covers nor branches on a vertex")
            cases += reversed(later)
    except (StopIteration, IndexError):
        raise CertificateError("a tree ends too soon, or names a vertex that it does not have") from None
    require(next(numbers, None) is None, "a tree goes on after its last case")


def _cover(numbers: Iterator[int], adjacent: list[int], needs: list[int]) -> tuple[int, int]:
    """Read cliques up to a 0. Returns their total, and the vertices that they cover up to their weights."""
    total, covered, loads = 0, 0, dict[int, int]()
    while times := next(numbers):
        total, allowed = total + times, -1
        for v in islice(numbers, next(numbers)):
            row = adjacent[v]
            if not allowed >> v & 1:
                raise CertificateError(
                    "a class in a tree's cover has two vertices that a set may hold together"
                )
            allowed, loads[v] = allowed & row, loads.get(v, 0) + times
            if loads[v] >= needs[v]:
                covered |= 1 << v
    return total, covered

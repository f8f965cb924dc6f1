"""What every adapter returns, and what they share."""

from __future__ import annotations

import math
import sys
from collections.abc import Hashable, Iterable
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from .indexed import ArrayGraph, without_repeats

_LONGEST_SHOWN = 200


class Arcs(NamedTuple):
    """Each edge once in each direction and each loop once, as positions in `labels`."""

    labels: list[Hashable]
    tails: Array
    heads: Array


def both_ways(labels: list[Hashable], pairs: Iterable[tuple[int, int]]) -> Arcs:
    """The arcs of these edges, which may repeat in either direction."""
    ends = np.fromiter(chain.from_iterable(pairs), np.int64)
    u, v = ends[::2], ends[1::2]
    keys = without_repeats(np.sort(np.concatenate([(u << 32) | v, (v << 32) | u])))
    return Arcs(labels, keys >> 32, keys & 0xFFFFFFFF)


def from_arrays(G: ArrayGraph) -> Arcs:
    labels, indptr, indices = G.indexed
    return Arcs(labels, np.arange(len(labels)).repeat(np.diff(indptr)), indices)


def is_a(value: Any, module: str, *classes: str) -> bool:
    """`isinstance` with no import: whoever holds such a value has imported its module."""
    library = sys.modules.get(module)
    if library is not None:
        for name in classes:
            if isinstance(value, getattr(library, name, ())):
                return True
    return False


def shown(value: Any) -> str:
    """A short `repr` for a message. Python refuses to print integers of more than 4,300 digits."""
    if isinstance(value, int | Fraction):
        top, bottom = abs(value.numerator), value.denominator
        if max(top, bottom) < 10**_LONGEST_SHOWN:
            return str(value)
        return f"about {'-' * (value < 0)}10**{round(math.log10(top) - math.log10(bottom))}"
    try:
        text = repr(value.item() if isinstance(value, np.number) else value)
    except ValueError:
        return f"a {type(value).__name__} too long to print"
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."

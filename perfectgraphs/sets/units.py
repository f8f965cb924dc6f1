"""Weights as int64 multiples of one unit, so that the solvers add and compare them exactly."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.numerals import Scale
from ..inputs import Number

MOST_BITS = 61  # of the total, which leaves room to add two sums


class Units(NamedTuple):
    """counts[v]·unit is the weight of v, or just above it where the weights do not fit `exact`ly."""

    counts: Array
    unit: int | Fraction
    exact: bool

    @property
    def scale(self) -> Scale:
        return Scale(self.unit, 0 if self.exact else len(self.counts))


def to_units(weights: list[Number], bits: int = MOST_BITS) -> Units:
    if set(map(type, weights)) == {int} and sum(weights) < 1 << min(bits, MOST_BITS):
        numbers = np.fromiter(weights, np.int64, len(weights))
        divisor = int(np.gcd.reduce(numbers)) or 1
        return Units(numbers if divisor == 1 else numbers // divisor, divisor, True)
    ratios = [weight.as_integer_ratio() for weight in weights]
    denominator = 1
    for distinct in {below for _, below in ratios}:
        denominator = math.lcm(denominator, distinct)
        if denominator.bit_length() > 4000:
            break
    else:
        whole = [above * (denominator // below) for above, below in ratios]
        divisor = math.gcd(*whole) or 1
        if sum(whole) // divisor < 1 << bits:
            unit = divisor if denominator == 1 else Fraction(divisor, denominator)
            return Units(np.array([count // divisor for count in whole], np.int64), unit, True)
    size = max(above.bit_length() - below.bit_length() + 1 for above, below in ratios if above)
    coarse = Fraction(2) ** (size + len(weights).bit_length() - bits)
    top, bottom = coarse.as_integer_ratio()
    counts = [-(-above * bottom // (below * top)) for above, below in ratios]
    return Units(np.array(counts, np.int64), coarse, False)

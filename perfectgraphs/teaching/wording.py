"""Numbers and names as they appear in sentences. Rounding never makes a bound claim more than was proved."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from ..core import numerals
from ..inputs import Number


def down(value: Number, *, above: Number | None = None, digits: int = 4) -> str:
    """A lower bound, with enough digits to show that it passes `above`."""
    return _rounded(value, ROUND_FLOOR, digits, above)


def up(value: Number, *, below: Number | None = None, digits: int = 4) -> str:
    """An upper bound, with enough digits to show that it falls short of `below`."""
    return _rounded(value, ROUND_CEILING, digits, below)


def _rounded(value: Number, rounding: str, digits: int, apart_from: Number | None) -> str:
    if isinstance(value, float) and math.isinf(value):
        return "∞"
    fraction = Fraction(value)
    whole_digits = len(numerals.digits(int(fraction)))
    if whole_digits <= 12:
        digits = max(digits, whole_digits + 2)
    for precision in range(digits, digits + 20):
        shown = Context(precision, rounding).divide(fraction.numerator, fraction.denominator)
        if (
            apart_from is None
            or (Fraction(shown) - Fraction(apart_from)) * (fraction - Fraction(apart_from)) > 0
        ):
            break
    return _decimal(shown)


def _decimal(number: Decimal) -> str:
    number = number.normalize(Context(60))
    return format(number, "f" if -5 <= number.adjusted() < 15 else "e")


def interval(lower: Number, upper: Number, unit: int | None = None) -> tuple[str, str]:
    """Both bounds, with the digits that their gap deserves, or that place them among multiples of `unit`."""
    if unit and upper < math.inf:
        above, below = math.ceil(Fraction(lower) / unit) - 1, math.floor(Fraction(upper) / unit) + 1
        return down(lower, above=above * unit), up(upper, below=below * unit)
    digits = 4
    if 0 < lower < upper < math.inf:
        digits = min(max(digits, 2 - math.floor(math.log10((upper - lower) / upper))), 10)
    return down(lower, digits=digits), up(upper, digits=digits)


def between(lower: Number, upper: Number, unit: int | None = None) -> str:
    low, high = interval(lower, upper, unit)
    return f"exactly {low}" if low == high else f"between {low} and {high}"


def amount(value: Number) -> str:
    """A weight: in full where that is short, and otherwise marked as rounded."""
    size = max(value, -value)
    if size < (1e15 if isinstance(value, float) else 1e30) and value == int(value):
        return str(int(value))
    if len(text := numerals.digits(value)) <= 12:
        return text
    near = float(value) if 1e-300 < size < 1e300 else Context(7).divide(*value.as_integer_ratio())
    return f"about {near:.7g}"


def as_written(weight: Number) -> Fraction:
    """A float as the decimal that it prints as, so that a reader's sums come out."""
    return Fraction(str(weight)) if isinstance(weight, float) else Fraction(weight)


def count(number: int, noun: str) -> str:
    plural = "vertices" if noun == "vertex" else noun + "s"
    return f"{amount(number)} {noun if number == 1 else plural}"


def shortened(words: Sequence[str], most: int = 12) -> Sequence[str]:
    return words if len(words) <= most else [*words[: most - 2], f"{len(words) - most + 2} more"]


def listing(words: Sequence[str], most: int = 12) -> str:
    words = shortened(words, most)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def letter(index: int) -> str:
    """A, B, ... Z, AA: colours get letters so that they are not mistaken for vertices."""
    text = ""
    while index >= 0:
        index, last = divmod(index, 26)
        text, index = chr(ord("A") + last) + text, index - 1
    return text

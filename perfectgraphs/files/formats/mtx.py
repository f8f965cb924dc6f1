"""Matrix Market. SciPy's reader names no lines, and refuses the banners that published files have."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from ..plumbing.draft import Draft, count_mismatch, numbered
from ..plumbing.source import LineRun, Text
from ..plumbing.values import COUNT, GAP, NONZERO, is_count, leading_pairs, shown, to_float

if TYPE_CHECKING:
    from ..plumbing.outline import Outline

BANNER = re.compile(r"^\s*%+ *MatrixMarket\b(.*)", re.I | re.M)
_SHAPES = [rf"[ \t]*+{COUNT}{GAP}{COUNT}{value}[ \t]*+" for value in ("", GAP + NONZERO)]
Row = tuple[int, list[str]]


def _rows(text: Iterable[tuple[int, str]]) -> Iterator[Row]:
    for line, content in text:
        if (fields := content.split()) and fields[0][0] not in "%#":
            yield line, fields


def _size_in_comment(text: Text) -> Row | None:
    """The size line, where a publisher has commented it out so that the file passes for an edge list."""
    size, (first_line, first) = None, next(_rows(text), (0, []))
    for line, content in text:
        if line == first_line:
            break
        fields = content.lstrip("%#").split()
        if len(fields) == 3 and all(map(is_count, fields)):
            size = line, fields
    if size and len(first) == 3 and first[0] == first[1] and int(size[1][2]) != sum(1 for _ in _rows(text)):
        return None
    return size


def _is_nonzero(text: Text, line: int, values: list[str]) -> bool:
    numbers = list(map(to_float, values))
    if not all(map(math.isfinite, numbers)):
        raise text.context.error(line, f"the entry {shown(' '.join(values))} is not a finite number")
    return any(numbers)


def parse(text: Text) -> Iterator[Draft]:
    context, rows = text.context, _rows(text)
    banner = BANNER.search(text.read(4096))
    words = banner[1].lower().split() if banner else []
    dense = "array" in words
    line, size = (None if dense else _size_in_comment(text)) or next(rows, (1, []))
    if len(size) != 3 - dense or not all(map(is_count, size)):
        raise context.error(line, f"expected the size 'ROWS COLUMNS ENTRIES', not {shown(' '.join(size))}")
    n = int(size[0])
    if n != int(size[1]):
        raise context.error(line, f"an adjacency matrix must be square, not {n} by {size[1]}")
    draft = numbered(context, line, n, 0 if dense else int(size[2]))
    draft.directed_if_asymmetric = "general" in words
    if dense:
        below = None if "general" in words else int("skew-symmetric" in words)
        stated = n * n if below is None else n * (n + 1) // 2 - n * below
        rows = _with_coordinates(rows, n, below)
    else:
        stated = int(size[2])
    found, first_zero, width = 0, None, 0

    def take(run: LineRun) -> bool:
        nonlocal found, width, line
        fields = len(run.content[: run.content.index("\n")].split())
        fits = width in (0, fields) and found + run.size <= stated
        if fits and draft.add_if_sound(leading_pairs(run.content, run.size)):
            found, width, line = found + run.size, fields, run.line + run.size - 1
            return True
        return False

    if not dense:
        rows = _rows(text.untaken(_SHAPES, take, after=line))
    for line, fields in rows:
        found, width = found + 1, width or len(fields)
        if found > stated:
            raise context.error(
                line, count_mismatch(draft.line, stated, found + sum(1 for _ in rows), "entries")
            )
        if len(fields) != width or not 2 <= width <= (4 if "complex" in words or not dense else 3):
            raise context.error(
                line, f"this entry has too {'few' if len(fields) < max(width, 2) else 'many'} fields"
            )
        if width == 2 or _is_nonzero(text, line, fields[2:]):
            draft.add_edge(line, fields[0], fields[1])
        elif not dense:
            first_zero = first_zero or line
    if found < stated:
        raise context.error(line, count_mismatch(draft.line, stated, found, "entries"))
    if first_zero:
        context.warn(first_zero, "entries whose value is zero are not edges")
    yield draft


def _with_coordinates(rows: Iterator[Row], n: int, below: int | None) -> Iterator[Row]:
    """An array lists each column, whole or from `below` places under the diagonal."""
    places = ((i, j) for j in range(n) for i in range(0 if below is None else j + below, n))
    for line, fields in rows:
        i, j = next(chain(places, [(n, n)]))
        yield line, [str(i + 1), str(j + 1), *fields]


def write_mtx(graph: Outline) -> Iterator[str]:
    graph.number_from(1)
    yield f"%%MatrixMarket matrix coordinate pattern symmetric\n{graph.n} {graph.n} {graph.m}\n"
    for u, v in graph.edges():
        yield f"{v + 1} {u + 1}\n"

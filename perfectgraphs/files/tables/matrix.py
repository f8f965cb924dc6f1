"""Adjacency matrices as text: bare, with rows of packed digits, or with labels along the sides."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from ..plumbing.draft import Draft, numbered
from ..plumbing.options import option
from ..plumbing.values import MISSING, is_count, is_number, loosened, shown, to_float, to_labels
from .columns import is_adjacency_list
from .non_edges import TOTAL
from .plausible import check_matrix
from .table import Cells, Table, column_name, filled

if TYPE_CHECKING:
    from ..plumbing.outline import Outline

_WORDS = dict.fromkeys(("", "false", "no", "-", "–", "—", ".", "·"), 0.0)
_WORDS |= dict.fromkeys(("true", "yes", "x", "×", "*", "✓", "✔", "✗", "●", "•"), 1.0)
WIDEST_EDGE_LIST = 4  # two ends, a weight and a time


@lru_cache(maxsize=1024)
def _entry(cell: str) -> float:
    return _WORDS.get(cell.lower(), to_float(cell))


class _Layout(NamedTuple):
    labels: Cells | None
    rows: list[Cells]
    lines: list[int]
    row_labels: list[str] | None = None


def _layout(table: Table) -> _Layout:
    """Separate the entries from a title, a line that gives the order, and labels."""
    rows, start = _without_totals(table.rows), 0
    if table.delimiter and rows and _is_ticked(rows):
        table.context.expand("cells", len(rows) ** 2)
        rows = [
            row + ("",) * (len(rows) - len(row)) for row in rows
        ]  # empty cells at the end may be left out
    last = rows[-1] if rows else ()
    packed = len(last) == 1 and re.fullmatch("[01]+", last[0])
    while start < len(rows) - 1 and _is_preamble(rows[start], rows[start + 1], last):
        start += 1
    rows, lines = rows[start:], table.lines[start : len(rows)]
    if packed:
        return _Layout(None, [tuple("".join(row)) for row in rows], lines)
    if len(rows) < 2 or table.context.header is False:
        return _Layout(None, rows, lines)
    top, width = rows[0], len(rows[1])
    side = [row[0] for row in rows[1:]]
    named = any(math.isnan(_entry(cell)) for cell in top)
    corner = len(top) == width - 1 or not is_number(top[0])
    if corner and len(top) >= width - 1 > 0:
        labels = top[1 - width :]
        matching = set(map(loosened, side)) <= set(map(loosened, labels)) and len(set(side)) == len(side)
        # Names beside numbers, under an empty corner, are a matrix even if the names are at fault.
        framed = not top[0] and not any(map(is_number, side)) and all(map(is_number, rows[-1][1:]))
        if framed or (matching and (len(side) > 1 or width == 2)):
            return _Layout(labels, [row[1:] for row in rows[1:]], lines[1:], side)
    # Numbers head the columns if they are one row too many, all different, and above a diagonal of zeros.
    numbers = len(rows) - 1 == len(set(top)) == width > 2 and all(len(row) == width for row in rows)
    numbers = numbers and not any(_entry(row[i]) for i, row in enumerate(rows[1:]))
    if table.context.header or named or numbers:
        return _Layout(top, rows[1:], lines[1:])
    return _Layout(None, rows, lines)


def _is_ticked(rows: list[Cells]) -> bool:
    framed = len(rows[0]) == len(rows) > 2 and set(rows[0][1:]) == {row[0] for row in rows[1:]}
    return framed and all(cell.lower() in _WORDS for row in rows[1:] for cell in row[1:])


def _without_totals(rows: list[Cells]) -> list[Cells]:
    """A last row or column headed Total, unless it is a vertex: then it is as hollow as the others."""
    if len(rows) < 4 or len(rows[0]) < 4:
        return rows
    below, beside = (TOTAL.fullmatch(column_name(cell)) for cell in (rows[-1][0], rows[0][-1]))
    if below and beside:
        sums = (sum(map(_entry, row[1:-1])) == _entry(row[-1]) for row in rows[1:-1])
        if not all(sums) or rows[-1][-1] == "0":
            return rows
    rows = rows[:-1] if below else rows
    return [row[: len(rows[0]) - 1] for row in rows] if beside and len(rows[0]) > len(rows) else rows


def _is_preamble(row: Cells, following: Cells, last: Cells) -> bool:
    order = len(last[0]) if len(last) == 1 else len(last)
    if all(map(is_count, row)) and len(row) <= 2 and order > 2:
        return set(row) == {str(order)}
    words = not all(is_number(cell) for cell in row if cell)
    if len(last) == 1 or (filled(row) == 1 and len(following) > 2):
        return words
    return words and len(row) not in (len(last), len(last) - 1)


def looks_like(table: Table) -> bool:
    """Whether a table is a matrix and not an edge list. Only narrow ones can be both."""
    if table.only_edges or table.context.columns is not None:
        return False
    if table.rows and len(table.rows[0]) > WIDEST_EDGE_LIST and is_adjacency_list(table.rows):
        return False
    if not table.rows or len(table.rows[-1]) <= WIDEST_EDGE_LIST < len(table.rows) // 4:
        return bool(table.rows) and all(len(row) == 1 and not row[0].strip("01") for row in table.rows[-3:])
    labels, rows, lines, side = _layout(table)
    n = len(rows[0])
    numbered_ends = labels == ("0", "1") and side is not None and {*rows[0], *rows[-1]} - {"0", "1"}
    if numbered_ends and (len(rows) != 2 or rows[0][1] != rows[1][0] or rows[0][0] != rows[1][1]):
        return False  # pandas' headings above two edges
    if side is not None and (n > WIDEST_EDGE_LIST or len(rows) == n):
        return not all(math.isnan(_entry(cell)) for cell in rows[-1])
    if n < 3 and any(_WORDS.get(cell.lower()) and len(cell) == 1 for row in rows[:3] for cell in row):
        return False  # x is a name here, not a tick
    entries = [list(map(_entry, row)) for row in rows[:20]]
    if any(len(row) != n or any(map(math.isnan, row)) for row in entries[: max(len(entries) - 1, 2)]):
        return False
    binary = all(value in (0, 1) for row in entries for value in row)
    square = len(rows) == n and all(len(row) == n for row in rows)
    if binary:
        return n > 2 or (square and (labels is None or n == 1))
    if n > WIDEST_EDGE_LIST:
        return labels is None or square
    if n < 3 or not square:
        return False
    symmetric = all(entries[i][j] == entries[j][i] for i in range(n) for j in range(i))
    hollow = not any(entries[i][i] for i in range(n))
    if symmetric != hollow:
        message = (
            f"this could be a matrix or a list of edges: pass {option('format', 'matrix')} or 'edgelist'"
        )
        raise table.context.error(lines[0], message)
    return symmetric


def parse(table: Table, guessed: bool = False) -> Iterator[Draft]:
    labels, rows, lines, side = _layout(table)
    context, n = table.context, len(labels or (rows[0] if rows else ()))
    for row, line in zip(rows, lines, strict=True):
        if len(row) != n:
            raise context.error(line, f"this row of the matrix has {len(row)} entries, not {n}")
    starts = range(0, len(rows) or 1, n or 1)
    apart = labels is None and all(lines[start] > lines[start - 1] + 1 for start in starts[1:])
    if len(rows) != n and not (apart and len(rows) % n == 0):
        cause = "is truncated" if len(rows) < n else "holds several graphs with no blank line between them"
        message = f"the matrix has {len(rows)} rows and {n} columns: the file {cause}, or is not a matrix"
        raise context.error(lines[min(n, len(rows) - 1)], message)
    if labels is not None and len(set(labels) - {""}) < n:
        raise context.error(lines[0] - 1, "the labels of the columns are not all present and different")
    for start in starts:
        draft = numbered(context, lines[start] if lines else None, n, first=0)
        draft.directed_if_asymmetric = True
        if labels is not None:
            draft.labels = to_labels(labels)
        order = range(n) if side is None or labels is None else _places(table, labels, side, lines)
        for i, row, line in zip(order, rows[start : start + n], lines[start : start + n], strict=True):
            context.limit(line, "edges", len(draft.tails))
            columns = [j for j, cell in enumerate(row) if cell != "0" and _entry(cell)]
            if row[i] in MISSING and i in columns:
                columns.remove(i)
            if bad := [row[j] for j in columns if not math.isfinite(_entry(row[j]))]:
                raise context.error(line, f"the entry {shown(bad[0])} is not a finite number")
            draft.tails.extend([i] * len(columns))
            draft.heads.extend(columns)
        check_matrix(table, draft, rows[start : start + n], bool(labels) + bool(side), guessed)
        yield draft


def _places(table: Table, labels: Cells, side: list[str], lines: list[int]) -> Iterator[int]:
    """The column that each labelled row belongs to."""
    column = {loosened(label): j for j, label in enumerate(labels)} | {
        label: j for j, label in enumerate(labels)
    }
    unused = set(range(len(labels)))
    for label, line in zip(side, lines, strict=True):
        j = column.get(label, column.get(loosened(label), -1))
        if j not in unused:
            raise table.context.error(
                line, f"the row {shown(label)} has no column of its own with that label"
            )
        unused.remove(j)
        yield j


def write_matrix(graph: Outline) -> Iterator[str]:
    graph.refuse_if_larger(2 * graph.n**2)
    graph.number_from(0)
    if not graph.n:
        yield "# no vertices\n"  # an empty file is taken for a failed export
    for v in range(graph.n):
        row = ["0"] * graph.n
        for u in graph.neighbours(v):
            row[u] = "1"
        yield " ".join(row) + "\n"

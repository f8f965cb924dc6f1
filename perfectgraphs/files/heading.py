"""Telling what stands above the edges of an edge list: a title, a header row or a line of counts."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from .options import option
from .table import Cells, Table, column_name, filled
from .values import is_count, is_number, shown

_END = r"(node|vertex|id|name|label|nid)*"
_TAIL = re.compile(rf"{_END}(source|src|from|tail|start|origin){_END}")
_HEAD = re.compile(rf"{_END}(target|tgt|dst|dest|destination|to|head|end){_END}")
_NUMBERED = re.compile(r"(node|vertex|id|name|item|end|endpoint|v)(id)?[12ab]|[uvij]")
_DEPTH = 12  # how far down a header may be
_MANY = 50  # from here on, a count is unlikely to fit by chance
_SETTLE = f"pass {option('header', True)} if it is not an edge, or {option('header', False)} if it is"


class Heading(NamedTuple):
    """How many rows come before the edges, and what they say."""

    rows: int = 0
    names: Cells | None = None
    columns: tuple[int, int] = (0, 1)
    order: int | None = None


def find_heading(table: Table) -> Heading:
    if table.context.header is False or not table.rows:
        return Heading()
    if not table.context.header and has_commented_header(table):
        return Heading()
    for k, row in enumerate(table.rows[:_DEPTH]):
        if (columns := _named_columns(row)) and _may_be_titles(table, k):
            plain = [column_name(row[j]) for j in columns] in (["source", "target"], ["from", "to"])
            if plain or not {row[j] for j in columns} & _labels(table, k + 1, columns):
                return Heading(k + 1, row, columns)
    start = next((k for k, row in enumerate(table.rows[:_DEPTH]) if all(map(is_number, row[:2]))), None)
    if start is not None and all(map(is_number, labels := _labels(table, start))):
        if start and not set(table.rows[start - 1][:2]) & labels:
            above = table.rows[start - 1]
            fits = table.delimiter is not None and filled(above) > 1
            return _counts(table, start) or Heading(start, above if fits else None)
        if not start:
            return _counts(table, 0) or Heading(int(bool(table.context.header)))
    return _heading_of_names(table)


def has_commented_header(table: Table) -> bool:
    """A comment such as '# source target' stands in for the header, so every row is data."""
    above = (text for line, text in table.comments if not table.lines or line < table.lines[0])
    return any(_named_columns(tuple(re.split(r"[\s,;]+", text.lstrip("#% ")))) == (0, 1) for text in above)


def _named_columns(row: Cells) -> tuple[int, int] | None:
    names = [column_name(cell[:50]) for cell in row]
    tails, heads, others = (
        [j for j, name in enumerate(names) if pattern.fullmatch(name)]
        for pattern in (_TAIL, _HEAD, _NUMBERED)
    )
    if tails and heads:
        return tails[0], heads[0]
    return (others[0], others[1]) if len(others) == 2 else None


def _may_be_titles(table: Table, count: int) -> bool:
    """Rows above a header are a title only if they are not edges, and the header is not part of one."""
    ends = {cell for row in table.rows[:count] if len(row) == len(table.rows[count]) for cell in row[:2]}
    following = table.rows[count + 1 : count + 2]
    prose = table.delimiter is None and any(len(row) < len(table.rows[count]) - 1 for row in following)
    return not prose and not (ends and ends & _labels(table, count + 1))


def _labels(table: Table, start: int, columns: Iterable[int] = (0, 1)) -> set[str]:
    return {row[j] for j in columns for row in islice(table.rows, start, None) if j < len(row)} - {""}


def _heading_of_names(table: Table) -> Heading:
    """Where vertices have names, only a row's likeness to the others tells a header from an edge."""
    context, rows = table.context, table.rows
    start = next((k for k, row in enumerate(rows[:_DEPTH]) if filled(row) > 1), 0)
    first, line, later = rows[start], table.lines[start], _labels(table, start + 1)
    if context.header:
        return Heading(start + 1, first, (0, 1) if first[0] or len(first) < 3 else (1, 2))
    measured = [j for j, cell in enumerate(rows[-1][: len(first)]) if j > 1 and is_number(cell)]
    is_edge = bool(set(first[:2]) & later) or len(rows) == start + 1
    if measured and not is_edge:
        if not any(is_number(first[j]) for j in measured):
            return Heading(start + 1, first)
    elif not is_edge:
        message = f"cannot tell whether {shown(' '.join(first))} is a header: {_SETTLE}"
        if table.delimiter is not None or start:
            raise context.error(line, message)
        context.warn(line, f"{message}; reading it as an edge")
    if start and rows[0][0] not in later | set(first):
        context.warn(
            table.lines[0], f"skipped {shown(rows[0][0])} as a title; {option('header', False)} keeps it"
        )
        return Heading(start)
    return Heading()


def _counts(table: Table, start: int) -> Heading | None:
    """A line 'n m', a line 'n', or the two numbers on a line each."""
    context, rows, line = table.context, table.rows, table.lines[start]
    counts, end = [cell for cell in rows[start] if cell], start + 1
    if len(counts) == 1 and len(rows) > end + 1 and filled(rows[end]) == 1 < filled(rows[end + 1]):
        counts, end = [*counts, rows[end][0]], end + 1
    if len(counts) > 2 or not all(map(is_count, counts)) or end == len(rows):
        return None
    labels, edges = _labels(table, end), len(rows) - end
    if not all(map(is_count, labels)) or filled(rows[end]) < 2:
        return None
    n, m, top = int(counts[0]), int(counts[-1]), max(map(int, labels))
    fits = (
        (n == len(labels) and (m > top + 1 or edges >= _MANY)) or top < n or (top == n and "0" not in labels)
    )
    if len(counts) == 1:
        if not fits and n != edges:
            return None
        if not context.header:
            context.warn(line, f"read {n} as a count; pass {option('header', False)} if it is a vertex")
        return Heading(end, order=n if fits and (n != edges or n <= top + 1) else None)
    apart = end > start + 1 or len(rows[end]) > 2  # it is not shaped like the edges
    if m != edges:
        # An edge of a small graph with scattered labels, such as 20 30, must not pass for counts.
        telling = top <= 5 * len(labels) or len(labels) >= _MANY
        if apart or (telling and len(labels) <= n <= 10 * len(labels) and max(top, n) + 1 < m <= n * n):
            if context.header and m < edges:
                return Heading(end, order=n if fits else None)
            message = (
                f"this reads as {n} vertices and {m} edges, but {edges} edges follow: the file is truncated"
            )
            raise context.error(
                line, f"{message} or the count is wrong; pass {option('header', False)} if it is an edge"
            )
        return None
    if not fits:
        if n >= len(labels) and (apart or m > top + 1):
            return Heading(end, order=n)  # a vertex is out of range, which the caller reports
        return None
    if not (context.header or apart):
        if n != m and counts[1] in labels and (counts[0] in labels or edges < _MANY):
            raise context.error(
                line, f"this could be an edge, or the counts of vertices and edges: {_SETTLE}"
            )
        if n != len(labels) or m <= top + 1:
            context.warn(line, f"read this as the counts of vertices and edges; {_SETTLE}")
    return Heading(end, order=n)

"""Telling what stands above the edges of an edge list: a title, a header row or a line of counts."""

from __future__ import annotations

import re
from copy import copy
from itertools import combinations
from typing import NamedTuple

from ..plumbing.options import Columns, option
from ..plumbing.values import is_count, is_number, shown
from .table import Cells, Table, column_name, filled

_END = r"(node|vertex|id|name|label|nid)*"
_TAIL = re.compile(rf"{_END}(source|src|from|tail|start|origin){_END}")
_HEAD = re.compile(rf"{_END}(target|tgt|dst|dest|destination|to|head|end){_END}")
_NUMBERED = re.compile(r"(node|vertex|id|name|item|end|endpoint|v)(id)?[12ab]|[uvij]")
_KIND = re.compile(r"id|name|node|vertex|person|user|item|parent|child|task|job|course|exam|city|gene")
_ORDINAL = re.compile(r"first|second|left|right|one|two|\d+$|[abxy]$")
_PLAIN = (["source", "target"], ["from", "to"])
_ANSWERS = {"true", "false", "yes", "no", "x"}
DEPTH = 12  # how far down a header may be
_MANY = 50  # from here on, a count is unlikely to fit by chance
_SETTLE = f"pass {option('header', True)} if it is not an edge, or {option('header', False)} if it is"


class Heading(NamedTuple):
    """How many rows come before the edges, and what they say."""

    rows: int = 0
    names: Cells | None = None
    columns: tuple[int, int] = (0, 1)
    order: int | None = None
    stated: bool = False  # the headings or the caller chose the columns


def find_heading(table: Table) -> Heading:
    if table.context.columns is not None and table.rows:
        return _chosen(table, table.context.columns)
    return _found(table)


def _chosen(table: Table, wanted: Columns) -> Heading:
    """A text is a heading, or failing that a position. Positions count from 0."""
    context, texts = table.context, [column for column in wanted if isinstance(column, str)]
    numbered = all(map(is_count, texts))
    if texts and context.header is not False:
        above = [(0, _comment_cells(table, text)) for line, text in table.comments if line < table.lines[0]]
        for k, row in [*enumerate(table.rows[:DEPTH], 1), *above[::-1]]:
            # Digits are headings only in a header as pandas writes it; elsewhere they are data.
            if numbered and not (k == 1 and (context.header or not row[0])):
                continue
            found = [_place(table, row, column) for column in wanted]
            if found[0] is not None and found[1] is not None:
                return _checked(table, Heading(k, row, (found[0], found[1]), stated=True))
    if not numbered:
        top = next((row for row in table.rows[:DEPTH] if filled(row) > 1), table.rows[0])
        absent = next((text for text in texts if _place(table, top, text) is None), texts[0])
        message = f"no column is headed {shown(absent)}: the first row has {', '.join(map(shown, top[:12]))}"
        raise context.error(table.lines[0], f"{message}; columns (--columns) also takes positions, from 0")
    pair = int(wanted[0]) - table.margin, int(wanted[1]) - table.margin
    _checked(table, Heading(columns=pair))
    if pair != (0, 1):
        # Whether the first row is a header is judged by the chosen columns, so they go first.
        view = copy(table)
        view.rows = [
            (*(row[j] if j < len(row) else "" for j in pair), *_others(row, pair)) for row in table.rows
        ]
        heading = _found(view)
    else:
        heading = _found(table)
    names = table.rows[heading.rows - 1] if heading.names and heading.rows else heading.names
    return Heading(heading.rows, names, pair, heading.order, stated=True)


def _others(row: Cells, pair: tuple[int, int]) -> list[str]:
    return [cell for j, cell in enumerate(row) if j not in pair]


def _place(table: Table, row: Cells, column: str | int) -> int | None:
    if not isinstance(column, str):
        return column - table.margin
    places = [j for j, cell in enumerate(row) if cell == column] or [
        j for j, cell in enumerate(row) if column_name(cell) == column_name(column) != ""
    ]
    if len(places) > 1:
        message = f"several columns are headed {shown(column)}; give columns (--columns) by position, from 0"
        raise table.context.error(table.lines[0], message)
    return places[0] if places else None


def _checked(table: Table, heading: Heading) -> Heading:
    (left, right), width = heading.columns, max(map(len, table.rows))
    if left == right or min(left, right) < 0 or max(left, right) >= width:
        span = f"{table.margin} to {table.margin + width - 1}"
        message = f"columns (--columns) must be two different columns; counting from 0, the table has {span}"
        raise table.context.error(table.lines[0], message)
    return heading


def _comment_cells(table: Table, comment: str) -> Cells:
    return tuple(cell.strip() for cell in comment.lstrip("#% \t").split(table.delimiter))


def _found(table: Table) -> Heading:
    if table.context.header is False or not table.rows or table.only_edges:
        return Heading()
    if table.typed and not (table.context.header or named_columns(table.rows[0]) == (0, 1)):
        return Heading()
    if not table.context.header and (commented := _wide_comment(table)):
        return commented
    ours = table.comments[:1] == [(1, "# source target")]
    repeated = not ours and list(map(column_name, table.rows[0][:2])) in _PLAIN
    if not table.context.header and has_commented_header(table) and not repeated:
        return Heading(stated=True)
    for line, comment in table.comments if not table.context.header else ():
        row = _comment_cells(table, comment)
        fits = line < table.lines[0] and len(row) == len(table.rows[0]) > 2 and is_number(table.rows[0][0])
        if fits and _TAIL.fullmatch(column_name(row[1])) and named_columns(row) == (1, 2):
            return Heading(0, row, (1, 2), stated=True)
    for k, row in enumerate(table.rows[:DEPTH]):
        if (columns := named_columns(row)) and _may_be_titles(table, k):
            plain = [column_name(row[j]) for j in columns] in _PLAIN
            # Among single letters, a row such as "i j" is an edge like the others.
            above = [other[:2] for other in table.rows[:k] if filled(other) == filled(row)]
            used = table.labels(k + 1, columns).union(*above)
            lettered = any(len(other[0]) == len(row[0]) <= 2 for other in above)
            if plain or not (lettered or {row[j] for j in columns} & used):
                return Heading(k + 1, row, columns, stated=True)
    if heading := _heading_of_pandas(table):
        return heading
    start = next((k for k, row in enumerate(table.rows[:DEPTH]) if all(map(is_number, row[:2]))), None)
    if start is not None and all(map(is_number, labels := table.labels(start))):
        if start and not set(table.rows[start - 1][:2]) & labels:
            _refuse_edges_as_titles(table, start)
            titles = table.rows[start - 1]
            fits = filled(titles) > 1 and (
                table.delimiter is not None or len(titles) == len(table.rows[start]) > 2
            )
            return _counts(table, start) or Heading(start, titles if fits else None)
        if not start:
            top = table.rows[0] if table.context.header and len(table.rows[0]) > 2 else None
            fits = top is not None and len(top) == len(table.rows[-1])
            return _counts(table, 0) or Heading(int(bool(table.context.header)), top if fits else None)
    return _heading_of_names(table)


def _wide_comment(table: Table) -> Heading | None:
    """A header may start with #. It is the last comment above the rows that has a word for each column."""
    top = table.rows[0]
    above = (_comment_cells(table, text) for line, text in table.comments if line < table.lines[0])
    width, fitting = len(top), list[Cells]()
    for row in above:
        longer = table.delimiter and len(row) > width and named_columns(row)  # empty columns were dropped
        if (len(row) == width or longer) and width > 2 and not any(map(is_number, row)):
            fitting.append(row)
    if not fitting or named_columns(top):
        return None
    if not any(map(is_number, top)) and _heads_columns(top, table.rows[1:_MANY]):
        return None
    if table.margin and len(fitting[-1]) > width and 0 in (named_columns(fitting[-1]) or ()):
        raise table.context.error(table.lines[0], "the first vertex of this edge is missing")
    names = fitting[-1][table.margin if len(fitting[-1]) > width else 0 :][:width]
    columns = named_columns(names)
    twins = any(are_twins(*pair) for pair in combinations(map(column_name, names[:DEPTH]), 2))
    # Prose has as many words as a row has fields by chance, but seldom as many delimiters.
    if (columns or twins or table.delimiter) if len(top) > 4 else (columns or twins) and table.delimiter:
        return Heading(0, names, columns or (0, 1), stated=columns is not None)
    return None


def _refuse_edges_as_titles(table: Table, start: int) -> None:
    """Lines of a title have little in common, but edges share their ends or hold numbers."""
    alike = [row[:2] for row in table.rows[:start] if filled(row) == filled(table.rows[start]) > 1]
    cells = [cell for row in alike for cell in row]
    linked = len(set(cells)) < len(cells) or all(re.search(r"\d", cell) for cell in cells)
    numbered = table.delimiter and any(is_number(row[0]) for row in alike)
    if (numbered or (len(alike) > 1 and linked)) and not table.context.header:
        raise table.context.error(
            table.lines[0],
            f"the rows above line {table.lines[start]} could be edges or a title: write every edge in the "
            f"same way, then {_SETTLE}",
        )


def _heading_of_pandas(table: Table) -> Heading | None:
    """An index has an empty heading, and columns without names are headed 0, 1 and so on."""
    rows = table.rows
    k = next((k for k, row in enumerate(rows[:DEPTH]) if filled(row) > 1), 0)
    top = rows[k]
    if len(top) > 2 and top[0] in ("", "#", "Unnamed: 0") and all(row[0] for row in rows[k + 1 :]):
        return Heading(k + 1, top)
    if table.delimiter and not k and not table.context.header and top == tuple(map(str, range(len(top)))):
        later = table.labels(1)
        if len(rows) > 3 and not later & {"0", "1", "2"} and all(map(is_number, later)):
            raise table.context.error(table.lines[0], f"this could be an edge, or pandas' header: {_SETTLE}")
    return None


def has_commented_header(table: Table) -> bool:
    """A comment such as '# source target' stands in for the header, so every row is data."""
    above = (text for line, text in table.comments if not table.lines or line < table.lines[0])
    return any(named_columns(tuple(re.split(r"[\s,;]+", text.lstrip("#% ")))) == (0, 1) for text in above)


def named_columns(row: Cells) -> tuple[int, int] | None:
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
    return not prose and not (ends and ends & table.labels(count + 1))


def _heading_of_names(table: Table) -> Heading:
    """Where vertices have names, only a row's likeness to the others tells a header from an edge."""
    context, rows = table.context, table.rows
    start = next((k for k, row in enumerate(rows[:DEPTH]) if filled(row) > 1), 0)
    first, line, later = rows[start], table.lines[start], table.labels(start + 1)
    if context.header:
        return Heading(start + 1, first)
    measured = [j for j, cell in enumerate(rows[-1][: len(first)]) if j > 1 and is_number(cell)]
    is_edge = bool(set(first[:2]) & later) or len(rows) == start + 1
    if not is_edge and _heads_columns(first, rows[start + 1 :]):
        return Heading(start + 1, first)
    if measured and not is_edge:
        if not any(is_number(first[j]) for j in measured):
            return Heading(start + 1, first)
    elif not is_edge:
        message = f"cannot tell whether {shown(' '.join(first))} is a header: {_SETTLE}"
        if table.delimiter is not None or start or _KIND.fullmatch(column_name(first[0])):
            raise context.error(line, message)
        context.warn(line, f"{message}; reading it as an edge")
    if start and rows[0][0] not in later | set(first):
        context.warn(
            table.lines[0], f"skipped {shown(rows[0][0])} as a title; {option('header', False)} keeps it"
        )
        return Heading(start)
    return Heading()


def _heads_columns(top: Cells, below: list[Cells]) -> bool:
    """Words above a column of numbers or answers are headings, as are twins such as exam1 and exam2."""
    for j, cell in enumerate(top if len(top) > 2 else ()):
        values = {row[j].lower() for row in below if j < len(row)} - {""}
        numbered = not re.search(r"\d", cell) and all(re.fullmatch(r"\w?\d[\d:./ -]*", v) for v in values)
        if cell and values and (numbered or (cell.lower() not in _ANSWERS and values <= _ANSWERS)):
            return True
    keys = [column_name(cell) for cell in top[:2]]
    if len(keys) < 2 or not are_twins(*keys):
        return False
    stem = _ORDINAL.sub("", keys[0], 1)
    if not stem:
        return keys[0] in ("first", "left")
    return len(stem) > 2 and not any(
        re.search(rf"^{stem}|\d$", column_name(v)) for row in below for v in row[:2]
    )


def are_twins(one: str, other: str) -> bool:
    """Headings such as exam1 and exam2, or first and second."""
    marked = _ORDINAL.search(one) and _ORDINAL.search(other)
    return bool(marked) and one != other and _ORDINAL.sub("", one, 1) == _ORDINAL.sub("", other, 1)


def _counts(table: Table, start: int) -> Heading | None:
    """A line 'n m', a line 'n', or the two numbers on a line each."""
    context, rows, line = table.context, table.rows, table.lines[start]
    counts, end = [cell for cell in rows[start] if cell], start + 1
    if len(counts) == 1 and len(rows) > end + 1 and filled(rows[end]) == 1 < filled(rows[end + 1]):
        counts, end = [*counts, rows[end][0]], end + 1
    if len(counts) > 2 or not all(map(is_count, counts)) or end == len(rows):
        return None
    if filled(rows[end]) < 2 or (tally := table.tally(end)) is None:
        return None
    n, m, (edges, vertices, top, has) = int(counts[0]), int(counts[-1]), tally
    fits = (n == vertices and (m > top + 1 or edges >= _MANY)) or top < n or (top == n and not has("0"))
    if len(counts) == 1:
        if not fits and n != edges:
            return None
        if not context.header:
            context.warn(line, f"read {n} as a count; pass {option('header', False)} if it is a vertex")
        return Heading(end, order=n if fits and (n != edges or n <= top + 1) else None)
    apart = end > start + 1 or len(rows[end]) > 2  # it is not shaped like the edges
    if m != edges:
        # An edge of a small graph with scattered labels, such as 20 30, must not pass for counts.
        telling = top <= 5 * vertices or vertices >= _MANY
        if apart or (telling and vertices <= n <= 10 * vertices and max(top, n) + 1 < m <= n * n):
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
        if n >= vertices and (apart or m > top + 1):
            return Heading(end, order=n)  # a vertex is out of range, which the caller reports
        return None
    if not (context.header or apart):
        if n != m and has(counts[1]) and (has(counts[0]) or edges < _MANY):
            raise context.error(
                line, f"this could be an edge, or the counts of vertices and edges: {_SETTLE}"
            )
        if n != vertices or m <= top + 1:
            context.warn(line, f"read this as the counts of vertices and edges; {_SETTLE}")
    return Heading(end, order=n)

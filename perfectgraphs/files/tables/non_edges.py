"""Rows of a table that are not edges: totals, pairs marked 0, and vertices whose partner is missing."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from ..plumbing.values import MISSING, is_number, shown, to_float
from .columns import MEASURE, advice, is_id, is_index
from .table import Cells, Table, column_name

TOTAL = re.compile(r"(grand|sub)?(totals?|totale|totaal|sum|summe|suma|gesamt|count|average|mean)")
_YES = {"1", "1.0", "true", "t", "yes", "y", "x", "✓"}
NO = {"0", "0.0", "false", "f", "no", "n", ""}
_UNKNOWN = {"na", "n/a", "nan", "null", "?"}
_WEIGHT = re.compile(r".*(weight|cost|length|dist|distance|capacity|time|sign)s?|w|wt")
_FLAG = re.compile(
    r"(is|has|are|in)?(edge|conflict|clash|adjacen|connect|link|overlap|interfer|exist|present)"
    r"(e?s|ed|ing|t|cy|ion|ence)?"
)


def drop_totals(table: Table) -> None:
    """A last row that sums a column, or that a word such as Total heads, and that joins no vertices."""
    rows = table.rows
    while len(rows) > 2 and not table.typed:
        last = rows[-1]
        words = list({cell for cell in last if cell and not is_number(cell)})
        numbers = [j for j, cell in enumerate(last) if is_number(cell)]
        if len(words) > 1 or not numbers or not (words or not any(last[:2])):
            return
        if words and (last.index(words[0]) > numbers[0] or any(words[0] in row for row in rows[:-1])):
            return
        above = [[row[j] for row in rows[1:-1] if j < len(row)] for j in numbers]
        if words and TOTAL.fullmatch(column_name(words[0])):
            # A vertex may be called sum, but then its row is like the others.
            alike = all(last[:2]) and last[0] != last[1] and _kinds(last) == _kinds(rows[-2])
            ours = len(last) == 2 and rows[0] == ("source", "target") and last[1] != str(len(rows) - 2)
            if alike or ours:
                return
        elif numbers[0] < 2 or not any(
            math.isclose(sum(map(to_float, filter(is_number, cells))), to_float(last[j]))
            for j, cells in zip(numbers, above, strict=True)
        ):
            return
        del rows[-1], table.lines[-1]


def _kinds(row: Cells) -> list[tuple[bool, bool]]:
    return [(bool(cell), is_number(cell)) for cell in row]


def edge_rows(table: Table, names: Cells | None, pair: tuple[int, int]) -> list[bool] | None:
    """Whether each row is an edge, if a column says so."""
    rows, context = table.rows, table.context
    for j in range(min(max(map(len, rows), default=0), 50)):
        heading = names[j] if names and j < len(names) else None
        if j in pair or (heading is not None and j < min(pair) and (is_index(heading) or is_id(heading))):
            continue
        values = {row[j].lower() if j < len(row) else "" for row in rows}
        values = values - _UNKNOWN if len(values - _UNKNOWN) > 1 else values
        binary = values <= _YES | NO and bool(values & NO) and values != {""}
        if not binary and not values & {"0", "0.0"}:
            continue
        cells = [row[j].lower() if j < len(row) else "" for row in rows]
        kept, key = [cell not in NO for cell in cells], column_name(heading or "?")
        line, mark = table.lines[kept.index(False)], shown(cells[kept.index(False)])
        if _FLAG.fullmatch(key):
            for cell, line in zip(cells, table.lines, strict=True):
                if cell in _UNKNOWN:
                    raise context.error(
                        line, f"{shown(cell)} does not say whether this is an edge: write 0 or 1"
                    )
            return kept
        if context.columns is not None:
            continue
        doubtful = binary and any(kept) and not _WEIGHT.fullmatch(key) and values != {"", "1"}
        # A table of all pairs with many zeros is a matrix written out; a stray zero is a weight.
        often = binary or (5 if MEASURE.fullmatch(key) or not heading else 20) * kept.count(False) > len(rows)
        often = often and (binary or not _WEIGHT.fullmatch(key))
        if doubtful or (often and any(kept) and _lists_every_pair(rows, pair)):
            column = f"the column {shown(heading)}" if heading else f"field {j + 1}"
            raise context.error(
                line,
                f"{column} may say which pairs are edges: if {mark} means no edge, head it 'edge' or delete "
                f"those rows; only if every row is an edge, pass {advice(table, names, pair)}",
            )
    return None


def is_only_data(heading: str, cells: Iterable[str]) -> bool:
    """Whether a column that holds these cells, among others, cannot be one of yes and no."""
    return (
        not _FLAG.fullmatch(column_name(heading)) and not set(map(str.lower, cells)) <= _YES | NO | _UNKNOWN
    )


def _lists_every_pair(rows: list[Cells], pair: tuple[int, int]) -> bool:
    pairs = {frozenset((row[pair[0]], row[pair[1]])) for row in rows if len(row) > max(pair)}
    n = len(set[str]().union(*pairs))
    return n > 3 and 2 * sum(len(ends) == 2 for ends in pairs) == n * (n - 1)


def refuse_lists_in_cells(table: Table) -> None:
    """A second column may hold all of a vertex's neighbours, as in `a,"b; c"`."""
    rows = table.rows
    if not table.delimiter or table.context.columns or any(len(row) > 2 for row in rows):
        return
    tails = {row[0] for row in rows}
    if len(tails) < len(rows) or ("source", "target") in rows[:1]:
        return
    known = tails.union(row[-1] for row in rows)
    for row, line in zip(rows, table.lines, strict=True):
        divider = r"\s*[,;|]\s*" if re.search("[,;|]", row[-1]) else r"\s+"
        parts = [part.strip("'") for part in re.split(divider, row[-1].strip("[]{}"))]
        if row[-1] not in tails and len(parts) > 1 and 2 * len(known.intersection(parts)) > len(parts):
            raise table.context.error(
                line,
                f"{shown(row[-1])} could be several neighbours: if so, write each row as 'a: b, c' with no "
                f"header; only if it is one name, pass {advice(table, None, (0, 1))}",
            )


def missing_marks(table: Table, names: Cells | None, pair: tuple[int, int]) -> set[str]:
    """Words such as R's NA that stand for an empty cell here, and are not the names of vertices."""
    cells = {row[j] for j in pair for row in table.rows if j < len(row)}
    if table.typed or not (marks := cells & MISSING):
        return set()
    content = table.text.read()
    marks = {mark for mark in marks if f'"{mark}"' not in content and f"'{mark}" not in content}
    others = cells - marks - {""}
    ours = content.startswith(("source,target\n", "source\ttarget\n", "# source target\n"))
    if not marks or not others:
        return set()
    quoted = '"' in content and all(is_number(v) or f'"{v}"' in content for v in sorted(others)[:50])
    if not ours and (quoted or all(map(is_number, others))):
        return marks
    ends = [(row[pair[0]], row[pair[1]]) for row in table.rows if len(row) > max(pair)]
    joined = {v for end in ends if not marks.intersection(end) for v in end}
    for mark in sorted(marks):
        partners = {tail for tail, head in ends if head == mark}
        if table.context.columns is None and all(tail != mark for tail, _ in ends):
            line = next(line for row, line in zip(table.rows, table.lines, strict=True) if mark in row)
            message = (
                f"{shown(mark)} could be a vertex, or stand for no partner: if there is none, leave the cell "
                f"empty; only if it is a vertex, quote it or pass {advice(table, names, pair)}"
            )
            if not partners & joined and (joined or not ours):
                raise table.context.error(line, message)
            table.context.warn(line, f"{message}; reading it as a vertex")
    return set()

"""Tables that give vertices their slots: a row for each vertex, or for each vertex and slot."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence

from ..errors import FormatError
from .plumbing.options import ZIP, Context, FilePath, deadline_after, name_of
from .plumbing.source import Text, opened
from .plumbing.values import MISSING, is_count, shown
from .tables.lines import Lines
from .tables.table import Cells, Table, column_name
from .weights import _Lookup as Lookup

__all__ = ["KINDS", "Lookup", "read_slots"]

KINDS = ("fixed", "allowed", "forbidden")
_VERTEX_HEADINGS = ("vertex", "vertices", "node", "meeting", "name", "label", "id")
_SLOT_HEADING = re.compile(r"(fixed|allowed|forbidden)?((?:slot|colou?r|room|period)s?\d*)?")
_TICKS = {"", "x", "0", "1", "y", "n", "yes", "no", "true", "false", "✓", "✔"}
_CELL_ERROR = re.compile(r"#(REF!|N/A|NAME\?|VALUE!|DIV/0!|NUM!|NULL!|SPILL!)")
_ADVICE = "head the columns 'vertex' and 'slots'"
_Row = tuple[int, Cells]


def read_slots(
    path: FilePath,
    kind: str,
    vertices: Lookup,
    colors: Sequence[Hashable] | None = None,
    *,
    encoding: str | None = None,
    time_limit: float | None = None,
) -> dict[Hashable, list[Hashable]]:
    """Each vertex's slots, which are `kind`. They are among `colors`, or without those, the file's text."""
    text = _text(path, kind, Context(name_of(path), encoding, deadline=deadline_after(time_limit)))
    context, known = text.context, None if colors is None else Lookup(list(colors))
    for line, content in text:  # such a row would pass for a comment, and its condition would be lost
        if error := _CELL_ERROR.match(content):
            raise context.error(line, f"{error[0]} is a spreadsheet's error, not a vertex")
    slots: dict[Hashable, list[Hashable]] = {}
    for line, (name, *cells) in context.paced(_below_heading(_rows(text, vertices), kind, vertices, context)):
        if (vertex := vertices.find(name)) is None:
            advice = f"; if this line is a heading, {_ADVICE}" * (not slots)
            raise context.error(line, f"vertex {shown(name)} is not in the graph{advice}")
        found = [slot for cell in cells for slot in _slots_in(cell, known, context, line)]
        if kind == "allowed" and not found:  # it could mean every slot, or none
            raise context.error(line, f"{shown(name)} is allowed no slot; to allow it any, delete the row")
        slots[vertex] = list(dict.fromkeys([*slots.get(vertex, ()), *found]))
        if kind == "fixed" and len(slots[vertex]) > 1:
            both = " and ".join(map(shown, slots[vertex][:2]))
            raise context.error(line, f"{shown(name)} is fixed to both {both}; for a choice, use --allowed")
    if not any(slots.values()):
        context.warn(1, f"the table names no {kind} slot")
    text.warn_if_guessed(slot for found in slots.values() for slot in found)
    return {vertex: found for vertex, found in slots.items() if found}


def _text(path: FilePath, kind: str, context: Context) -> Text:
    with opened(path, context) as stream:
        data = stream.whole()
    if not data.startswith(ZIP):
        return Text(data, context)
    from .formats.xlsx import sheets

    found = sheets(data, context)
    chosen = found if len(found) == 1 else [sheet for sheet in found if kind in sheet.title.lower()]
    if len(chosen) != 1:
        fault = f"several sheets are in use; name the right one {kind!r}"
        raise context.error(None, fault if found else "the workbook is empty")
    return Text(chosen[0].csv, chosen[0].context)


def _rows(text: Text, vertices: Lookup) -> list[_Row]:
    """The commonest mark may be the one between slots, so take the delimiter that sets vertices apart."""
    table = Table(text, is_vertex=vertices.exact.__contains__)
    if not table.rows:
        raise text.context.error(None, "the table is empty")

    def fit(rows: list[_Row]) -> int:
        return sum(vertices.find(row[0]) is not None for _, row in rows)

    def whole_names(rows: Iterable[_Row]) -> list[_Row]:
        return [(line, _mended(row, table.delimiter, vertices)) for line, row in rows if any(row)]

    best = whole_names(zip(table.lines, table.rows, strict=True))
    for delimiter in ("\t", ",", ";", "|", ":", None):
        if fit(best) >= max(len(best) - 1, 1) or any(column_name(c) == "vertex" for c in best[0][1][1:]):
            break
        table.delimiter = delimiter
        lines = Lines(text, vertices.exact.__contains__)
        try:
            rows = whole_names((line, table.split(line, content)) for line, content in lines)
        except FormatError:  # quotation marks that suit only another delimiter
            continue
        best = max(best, rows, key=fit)
    return best


def _mended(row: Cells, delimiter: str | None, vertices: Lookup) -> Cells:
    """A name may have been split at its spaces, or a slot such as 9:30 at its colon."""
    if delimiter == ":":
        return row[0], ":".join(row[1:])
    for k in range(min(len(row) - 1, 8), 0, -1) if delimiter is None else ():
        if vertices.find(name := " ".join(row[:k])) is not None:
            return name, *row[k:]
        if vertices.find(name := name.removesuffix(":")) is not None:
            return name, " ".join(row[k:])
    return row


def _below_heading(rows: list[_Row], kind: str, vertices: Lookup, context: Context) -> list[_Row]:
    """Each vertex and then its cells. A line is a heading only by its words: it may be a mistyped row."""
    for k, (line, row) in enumerate(rows[:12]):
        names = list(map(column_name, row))
        of_slots = {
            j: found for j, name in enumerate(names) if name and (found := _SLOT_HEADING.fullmatch(name))
        }
        vertex = next((names.index(name) for name in _VERTEX_HEADINGS if name in names), None)
        if vertices.find(row[0]) is not None:
            if vertex is not None and of_slots:
                raise context.error(line, f"{shown(row[0])} could be a heading or a vertex: {_ADVICE}")
            break
        # Room 1 is as likely a slot as a heading.
        if len(row) < 2 or (
            vertex is None and all(name[-1:].isdigit() for name in map(names.__getitem__, of_slots))
        ):
            continue
        vertex = vertex or 0
        others = [j for j, name in enumerate(names) if j != vertex and name]
        columns = [j for j in of_slots if of_slots[j][1] == kind] or [
            j for j in of_slots if not of_slots[j][1]
        ]
        if not of_slots and len(others) == 1:
            columns = others
        if not columns or vertex in of_slots:
            raise context.error(line, f"cannot tell which columns hold the {kind} slots: {_ADVICE}")
        of_other_kinds = {j for j in of_slots if of_slots[j][1] not in (None, kind)}
        if any(sum(map(bool, r)) > 1 for _, r in rows[:k]) or set(others) - {*columns, *of_other_kinds}:
            read = ", ".join(shown(row[j]) for j in (vertex, *columns))
            context.warn(line, f"read only what is under {read}")
        if columns[-1] == max(others):  # further slots need no headings
            columns += [j for j in range(columns[-1] + 1, max(len(r) for _, r in rows)) if j != vertex]
        body = [(n, tuple(r[j] if j < len(r) else "" for j in (vertex, *columns))) for n, r in rows[k + 1 :]]
        if len(of_slots) > 1 and {cell.casefold() for _, r in body for cell in r[1:]} <= _TICKS:
            raise context.error(line, "this looks like a grid of ticks; write the slots' names in the cells")
        # In a table that several kinds share, a row need not be about this one.
        return [(n, r) for n, r in body if any(r[1:] if of_other_kinds else r)]
    return rows


def _slots_in(cell: str, known: Lookup | None, context: Context, line: int) -> Iterator[Hashable]:
    """A whole name wins over its parts."""
    if known and (slot := known.find(cell)) is not None:
        yield slot
    elif len(parts := re.split(r"[,;|\t]", cell)) > 1 and cell not in MISSING:
        for part in parts:
            yield from _slots_in(part.strip(), known, context, line)
    elif len(words := cell.split()) > 1 and all(
        known.find(word) is not None if known else is_count(word) for word in words
    ):
        yield from map(known.find, words) if known else words
    elif cell and cell not in MISSING:
        if known:
            raise context.error(line, f"the slot {shown(cell)} is not one of --colors: {_listed(known)}")
        yield cell


def _listed(known: Lookup) -> str:
    names = list(known.exact)
    return ", ".join(names if len(names) <= 8 else [*names[:3], "...", names[-1]]) or "there are none"

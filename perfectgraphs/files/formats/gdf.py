"""GDF, as GUESS and Gephi write it: a table of vertices, then a table of edges."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..plumbing.attributes import declared_value, finish
from ..plumbing.draft import Draft
from ..plumbing.id_graph import Defaults, IdGraph
from ..plumbing.options import Context
from ..plumbing.source import Text

_HEADING = re.compile(r'("?)(node|edge)def\s*>\s*', re.I)
_COLUMN = re.compile(
    r"(.*?)(?:\s(varchar|string|text|bool|boolean|double|float|int|integer|tinyint|long|bigint)\b(?:\(\d+\))?)?"
    r"(?:\sdefault\s(.*))?",
    re.I,
)


class _Declaration(NamedTuple):
    name: str
    kind: str
    default: str

    def value(self, text: str) -> object:
        return declared_value(self.name, text, self.kind)


def _cells(context: Context, line: int, content: str, delimiter: str) -> list[str]:
    """Either quotation mark may enclose a cell, and one row may use both."""
    cell = re.compile(
        rf""" *+(?:(["'])((?:\\.|\1\1|(?!\1).)*+)\1 *+|(?!")([^{delimiter}]*+))(?:({delimiter})|\Z)"""
    )
    cells, at = [], 0
    while found := cell.match(content, at):
        quote, inside, bare, more = found.groups()
        cells.append(re.sub(rf"[\\{quote}]{quote}", quote, inside) if quote else bare.strip())
        if not more:
            return cells
        at = found.end()
    raise context.error(line, "a quotation mark is not closed")


def _column(cell: str) -> _Declaration:
    found = _COLUMN.fullmatch(" ".join(cell.split()))
    name, kind, default = found.groups("") if found else (cell, "", "")
    return _Declaration(name.strip("'\""), kind, default.strip("'\""))


def parse(text: Text) -> Iterator[Draft]:
    context = text.context
    graph, section, columns, delimiter = IdGraph(context, 1), "", list[_Declaration](), ","
    defaults, first, place = Defaults(), 1, dict[str, int]()
    for line, content in text:
        if not content.strip(",; \t") or (not section and content.startswith(("#", "%", "//"))):
            continue
        if heading := _HEADING.match(content.lstrip()):
            if (heading[2].lower(), section) not in (("node", ""), ("edge", "node")):
                raise context.error(line, "GDF has one nodedef> line, and then one edgedef> line")
            section, rest = heading[2].lower(), heading[1] + content.lstrip()[heading.end() :]
            delimiter = next((mark for mark in ",;\t" if mark in rest), ",")
            columns = list(map(_column, _cells(context, line, rest, delimiter)))
            place = {column.name.lower(): j for j, column in enumerate(columns)}
            if section == "node":
                first = 0 if (context.label or "").lower() == columns[0].name.lower() else 1
                defaults.values = {c.name: (line, c.value(c.default)) for c in columns[first:] if c.default}
            continue
        if not section:
            raise context.error(line, "expected nodedef>, as GDF files start")
        cells = _cells(context, line, content, delimiter)
        if any(cells[len(columns) :]):
            raise context.error(line, f"this row has more than the {len(columns)} fields of its heading")
        if section == "edge":
            wanted = place.get("node1", 0), place.get("node2", 1), place.get("directed", len(columns))
            tail, head, directed = (_field(cells, columns, j) for j in wanted)
            graph.add_edge(line, tail or None, head or None)
            graph.draft.directed |= directed.lower() in ("true", "1")
            continue
        graph.add_vertex(line, _field(cells, columns, 0) or None)
        for column, cell in islice(zip(columns, cells, strict=False), first, None):
            if cell:
                graph.set_attribute(line, column.name, column.value(cell))
    if section:
        defaults.give(graph)
        yield finish(graph)


def _field(cells: list[str], columns: list[_Declaration], j: int) -> str:
    return "".join(cells[j : j + 1]) or (columns[j].default if j < len(columns) else "")

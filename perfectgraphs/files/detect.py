"""Choosing the parser for a whole file: by what its content marks, then its name, then its shape."""

from __future__ import annotations

import re
from collections.abc import Iterator
from importlib import import_module
from itertools import islice

from ..errors import InputError
from . import dimacs, edgelist, matrix, metis, mtx
from .draft import Draft
from .options import Context, option
from .source import Text
from .table import Table
from .values import is_count

_HEAD_LINES = 30
_MARKS = {
    "graphml": r"\A<(\?xml|!--|!doctype|(\w+:)?graphml)",
    "gml": r"(^|\s)graph\s*\[\s*[\w\]]",
    "dimacs": r"^p[ \t]+([a-z]\S*[ \t]+\S+[ \t]+\S+|(edges?|col)\b)|\A(c\b.*\n)*e[ \t]+\d+[ \t]+\d+\ne[ \t]",
}
_FOREIGN = {
    "Pajek": r"^\*vertices\s+\d",
    "JSON": r'\A(\{\s*"|\[\s*[\[{])',
    "DOT": r'\A(strict\s+)?(di)?graph\s*("[^"]*"|\w*)\s*\{(?!\}|\')',
    "an adjacency list": r"\A(\d+[ \t]*:([ \t,]+\d+)*\n){2}",
}


def drafts(data: bytes, context: Context, format: str | None, by_name: str | None) -> Iterator[Draft]:
    if format in (None, "dimacs") and dimacs.is_binary(data):
        yield from dimacs.parse_binary(data, context)
        return
    text = Text(data, context)
    if (format or by_name) and not any(content.strip() for _, content in text):
        raise context.error(None, "the file is empty")
    for draft in _parse(text, format or _marked_format(text) or by_name, forced=format is not None):
        text.warn_if_guessed(draft.labels)
        yield draft


def _parse(text: Text, format: str | None, forced: bool) -> Iterator[Draft]:
    if format is None:
        format = _format_of_numbers(text)
    if format not in (None, "csv", "edgelist", "matrix"):
        return import_module(f"{__package__}.{'dimacs' if format == 'pace' else format}").parse(text)
    table = Table(text)
    if format == "matrix" and (forced or not table.rows):
        return matrix.parse(table)
    if not table.rows and not edgelist.has_commented_header(table):
        return iter(())
    if format != "edgelist" and matrix.looks_like(table):
        return matrix.parse(table)
    return matrix.parse(table) if format == "matrix" else edgelist.parse(table)


def _content(text: Text, comments: tuple[str, ...]) -> Iterator[tuple[int, str]]:
    return (
        (line, kept) for line, content in text if (kept := content.strip()) and not kept.startswith(comments)
    )


def _marked_format(text: Text) -> str | None:
    if mtx.BANNER.search(text.read(4096)):
        return "mtx"
    lines = (
        content[:500] for _, content in _content(text, ("#", "%")) if not re.match(r"[cC](\s|$)", content)
    )
    head = "".join(f"{content}\n" for content in islice(lines, _HEAD_LINES))
    for name, mark in _FOREIGN.items():
        if re.search(mark, head, re.I | re.M):
            raise text.context.error(
                None, f"this looks like {name}, which cannot be read; save it as GraphML or CSV"
            )
    return next((format for format, mark in _MARKS.items() if re.search(mark, head, re.I | re.M)), None)


def _format_of_numbers(text: Text) -> str | None:
    """METIS, or Matrix Market without its banner; None for other tables."""
    top = list(islice(_content(text, ("#", "%")), _HEAD_LINES))
    rows = [content.split() for _, content in top]
    if (
        not rows
        or not 2 <= len(rows[0]) <= 4
        or not all(map(is_count, rows[0]))
        or text.context.header is False
    ):
        return None
    n, widths = int(rows[0][0]), {len(row) for row in rows[1:]}
    if n == 0 or rows[0][0][0] == "0":
        return None
    if len(rows[0]) == 3 and rows[0][0] == rows[0][1] and n > 1:
        entries = sum(1 for _ in _content(text, ("#", "%"))) - 1
        if entries == int(rows[0][2]) and widths in ({2}, {3}):
            return "mtx"
        if widths == {2} and not _is_metis(text):
            return "mtx"
    if len(rows) == 1 or not _is_metis(text):
        return "metis" if len(rows) == 1 and rows[0][1:] == ["0"] and text.read().count("\n") > n else None
    if n > 3 and all(len(content.split()) == 2 for _, content in _content(text, ("#", "%"))):
        message = f"this could be METIS or a list of edges: pass {option('format', 'metis')} or 'edgelist'"
        raise text.context.error(top[0][0], message)
    return "metis"


def _is_metis(text: Text) -> bool:
    """The counts agree and every edge is listed from both ends, which other tables do not do by chance."""
    try:
        draft, _ = metis.read(text)
    except InputError:
        return False
    return all(u != v for u, v in draft.arcs())

"""Cytoscape's SIF: a vertex, a relation, and the vertices that it relates to."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from ..plumbing.draft import Draft
from ..plumbing.neighbours import Row, draft_of
from ..plumbing.options import option
from ..plumbing.source import Text
from ..plumbing.values import shown

# Cytoscape's default, and the abbreviations in its manual.
_RELATIONS = {"interacts with", "interacts", "pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
_HEADINGS = ("interaction", "interaction_type", "interaction type", "relation", "relationship", "type")
_SAMPLE = 200


def _rows(text: Text) -> Iterator[Row]:
    # By the manual, one tab anywhere makes tabs the only delimiter, so that names may hold spaces.
    delimiter = "\t" if any("\t" in content.strip() for _, content in text) else None
    for line, content in text:
        cells = [cell.strip() for cell in content.split(delimiter) if cell.strip()]
        if cells and not (content + " ").startswith("# "):
            yield line, cells


def looks_like(text: Text) -> bool:
    """The second field is a relation, which is never a vertex."""
    top = [content.split() for _, content in islice(text, _SAMPLE) if content[:1] != "#"]
    if any(len(words) == 2 for words in top) or not any(len(words) > 2 for words in top):
        return False
    if len({words[1].lower() for words in top if len(words) > 2}) > len(_RELATIONS):
        return False
    rows = [(line, cells) for line, cells in islice(_rows(text), _SAMPLE) if len(cells) > 2]
    relations = {cells[1].lower() for _, cells in rows}
    tails, heads = {cells[0] for _, cells in rows}, {name for _, cells in rows for name in cells[2:]}
    if len(rows) < 2 or relations & {name.lower() for name in tails | heads}:
        return False
    if len({cells[2] for _, cells in rows}) == 1:  # the relation may be of two words
        return False
    if relations <= _RELATIONS:
        return True
    if len(relations) == 1 and (relation := rows[0][1][1]).isalpha() and tails & heads:
        message = f"if {shown(relation)} is a relation, pass {option('format', 'sif')}"
        raise text.context.error(rows[0][0], f"{message}; if it is a vertex, 'adjlist' or 'edgelist'")
    return False


def parse(text: Text) -> Iterator[Draft]:
    context, rows = text.context, text.context.timed(list(_rows(text)))
    header = context.header
    if rows and all(len(cells) == 1 for _, cells in rows) and re.search("[,;].*[,;]", rows[0][1][0]):
        raise context.error(
            rows[0][0], f"SIF has tabs or spaces between fields; try {option('format', 'csv')}"
        )
    if header is None and rows and "".join(rows[0][1][1:2]).lower() in _HEADINGS:
        header = all(cells[1:2] != rows[0][1][1:2] for _, cells in rows[1:])
    del rows[: bool(header)]
    relations = _RELATIONS.union(*(cells[1:2] for _, cells in rows))
    for line, cells in rows:
        if len(cells) == 1 and not relations.isdisjoint(re.split(r"[\s,;]+", cells[0])[1:-1]):
            raise context.error(line, "divide the fields of every row by tabs, or of every row by spaces")
        if len(cells) == 2:
            raise context.error(
                line, "a row of SIF is a lone vertex, or a vertex, a relation and its targets"
            )
        if [cell.lower() for cell in cells[1:3]] == ["interacts", "with"] and len(cells) > 3:
            del cells[2]  # the tabs have become spaces
        del cells[1:2]
    yield draft_of(rows, context)

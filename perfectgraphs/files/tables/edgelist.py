"""Edge lists and CSV: two vertices a row, or one for an isolated vertex."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..plumbing.draft import Draft, count_mismatch, positions
from ..plumbing.values import (
    COULD_BE_GROUPED,
    MISSING,
    is_count,
    is_number,
    loosened,
    shield_formula,
    shown,
    whole_number,
)
from . import plausible
from .columns import is_adjacency_list, list_advice
from .heading import Heading, find_heading, has_commented_header
from .matrix import WIDEST_EDGE_LIST
from .non_edges import TOTAL, drop_totals, edge_rows, missing_marks, refuse_lists_in_cells
from .table import Cells, Table, column_name

if TYPE_CHECKING:
    from ..plumbing.outline import Outline

# How SNAP and KONECT state the number of edges.
_STATED_EDGES = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,30})\s*|%\s*(\d{1,30})\s+\d+\s+\d+\s*", re.I)
_DEBRIS = re.compile(r"\w*[(\[{][^)\]}]*|[^(\[{]+[)\]}][.,;]?|<?[-=]+>|--+|=|<\w+|[→↔—]|```.*")


def parse(table: Table) -> Iterator[Draft]:
    drop_totals(table)
    refuse_lists_in_cells(table)
    context, heading = table.context, find_heading(table)
    first_line = table.lines[max(heading.rows - 1, 0)] if table.lines else None
    table.drop_first(heading.rows)
    if not heading.stated and is_adjacency_list(table.rows):
        _unfold(table)
    context.limit(None, "edges", sum(len(row) > 1 for row in table.rows) if table.typed else len(table.rows))
    if not table.only_edges:
        check_widths(table, heading)
        _refuse_damaged_matrix(table, heading)
    left, right = pair = plausible.ends(table, heading)
    if not table.only_edges:
        _warn_of_ignored(table, heading)
    kept, missing = edge_rows(table, heading.names, pair), missing_marks(table, heading.names, pair)
    line_of: dict[str, int] = {}
    tails, heads = [], []
    for k, (row, line) in enumerate(zip(table.rows, table.lines, strict=True)):
        tail, head = row[left] if left < len(row) else "", row[right] if right < len(row) else ""
        if tail in missing or head in missing:
            line_of.update({v: line for v in (tail, head) if v and v not in missing and v not in line_of})
            continue
        if not head and TOTAL.fullmatch(column_name(tail)) and any(map(is_number, row[right + 1 :])):
            continue  # a subtotal
        if not tail:
            raise context.error(line, "the first vertex of this edge is missing")
        if row == heading.names and _appears_only_as_header(table, row):
            raise context.error(line, "the header appears again: the file holds several graphs")
        line_of.setdefault(tail, line)
        if head:
            line_of.setdefault(head, line)
            if kept is None or kept[k]:
                tails.append(tail)
                heads.append(head)
        elif any(row[max(left, right) + 1 :]):
            context.warn(line, f"the second vertex is missing, so {shown(tail)} is read as a vertex alone")
    _refuse_punctuation(table, heading, line_of)
    labels, label_of = _labels(table, line_of, heading.order)
    position = {label: k for k, label in enumerate(context.paced(labels))}
    place = {text: position[label] for text, label in context.paced(label_of.items())}
    draft = Draft(context, first_line, labels)
    draft.tails, draft.heads = (
        positions(map(place.__getitem__, context.paced(ends))) for ends in (tails, heads)
    )
    heed_comments(table, draft)
    yield draft


def _unfold(table: Table) -> None:
    """Turn rows of a vertex and its neighbours into edges."""
    table.lines = [line for row, line in zip(table.rows, table.lines, strict=True) for _ in row]
    rows = [(row[0], v) if j and v else row[:1] for row in table.rows for j, v in enumerate(row)]
    table.rows = table.context.timed(rows)
    table.typed = table.only_edges = True


def _refuse_punctuation(table: Table, heading: Heading, line_of: dict[str, int]) -> None:
    """Half a pair of brackets, or a bare arrow, is what is left of typed text that was not understood."""
    if heading.stated or table.typed:
        return
    for name, line in table.context.paced(line_of.items()):
        if not name.isalnum() and _DEBRIS.fullmatch(name) and f'"{name}"' not in table.text.read():
            raise table.context.error(
                line,
                f"{shown(name)} does not look like a vertex: write every edge in the same way, "
                "one to a line, or quote the name",
            )


def _appears_only_as_header(table: Table, names: Cells) -> bool:
    return not any(row != names and set(row) & set(names) - {""} for row in table.rows)


def _refuse_damaged_matrix(table: Table, heading: Heading) -> None:
    rows, names = table.rows, set(heading.names or ())
    indexed = heading.names == ("", *map(str, range(len(names) - 1))) and len(rows) >= len(names)
    if table.context.columns is not None or (indexed and len(names) <= WIDEST_EDGE_LIST):
        return
    if len(rows) > 2 and all(
        len(row) > 2 and len({*row} - {"0", "1"} - names) <= bool(names) for row in rows
    ):
        labelled = sum(bool(names.intersection(row)) for row in rows) > 1
        if labelled or all(row[0] in "01" and row[1] in "01" for row in rows):
            message = "this looks like a matrix, but its labels or size do not fit; if it lists edges"
            raise table.context.error(table.lines[0], f"{message}, keep only the first two columns")


def check_widths(table: Table, heading: Heading) -> None:
    """Further columns are ignored, so make sure that they are not neighbours or parts of names."""
    context, rows, names = table.context, table.rows, heading.names
    widths = set(map(len, rows))
    if len(rows) > 1 and not table.text.ends_with_newline:
        cut = len(rows[-1]) - (not rows[-1][-1])
        if cut < 2 <= min(len(row) - row.count("") for row in rows[:-1]):
            raise context.error(table.lines[-1], "the file ends in the middle of an edge: it is truncated")
    if context.columns is not None:
        if table.delimiter is None and not names and len(widths - {1}) > 1:
            _refuse_spaced_names(table, max(heading.columns))
        if not names or max(widths, default=0) <= len(names):
            return
    if not names and not heading.stated and table.delimiter is None and widths != {2} and not table.typed:
        _refuse_networkx(table)
    usual = len(names) if names else next((len(row) for row in rows if len(row) > 1), 2)
    if len(widths - {1, usual}) > 0 or (usual > WIDEST_EDGE_LIST and not names):
        measured = usual <= 3 and all(is_number(v) and not is_count(v) for row in rows for v in row[2:] if v)
        for row, line in zip(rows, table.lines, strict=True):
            odd = len(row) > usual if names else len(row) not in (1, usual) or len(row) > WIDEST_EDGE_LIST
            if odd and not (measured and not names):
                raise context.error(
                    line,
                    f"this row has {len(row)} fields, not {usual if names else min(usual, 4)}: "
                    "quote names that hold spaces or delimiters, or head two columns 'source' and 'target'; "
                    f"only if each row is a vertex and its neighbours, {list_advice(table)}",
                )
    if usual > 2 and not names and 1 in widths:
        line = next(line for row, line in zip(rows, table.lines, strict=True) if len(row) == 1)
        message = f"this row has one field, not {usual}: if each row is a vertex and its neighbours"
        raise context.error(line, f"{message}, {list_advice(table)}")
    if 1 in widths and not has_commented_header(table):
        k = next(k for k, row in enumerate(rows) if len(row) == 1)
        if widths == {1} and not names:
            message = f"no row is an edge, from {shown(rows[k][0])} on; name the format (--format)"
            raise context.error(table.lines[k], message)
        context.warn(table.lines[k], f"read {shown(rows[k][0])}, alone on its line, as a vertex")


def _refuse_spaced_names(table: Table, last: int) -> None:
    for row, line in zip(table.rows, table.lines, strict=True):
        if not all(map(is_number, row[last + 1 :])) and not all(map(is_number, row[: last + 1])):
            raise table.context.error(line, "the rows differ in length: quote names that hold spaces")


def _refuse_networkx(table: Table) -> None:
    """NetworkX puts attributes after exactly two names, or after one in a multi-line adjacency list."""
    ended = {line for line, content in table.text if content.endswith("}")}
    for row, line in zip(table.rows, table.lines, strict=True):
        if line in ended and len(row) == 1:
            message = f"this looks like a multi-line adjacency list: {list_advice(table)}"
            raise table.context.error(line, message)
        if line in ended and len(row) > 2 and not row[-1].endswith("}"):
            raise table.context.error(
                line,
                f"cannot tell where the first name in {shown(' '.join(row))} ends: quote names that hold "
                "spaces, or write the file with a delimiter such as a comma or a tab",
            )


def _warn_of_ignored(table: Table, heading: Heading) -> None:
    if not heading.names and table.context.columns is None:
        for row, line in zip(table.rows, table.lines, strict=True):
            if len(row) > 2 and row[2] and not is_number(row[2]):
                table.context.warn(line, f"ignored {shown(row[2])}: only the first two fields are vertices")
                return


def _labels(table: Table, line_of: dict[str, int], order: int | None) -> tuple[list[Any], dict[str, Any]]:
    """The vertices in order, and the vertex of each spelling. Integers ascend; names keep their order."""
    context = table.context
    numbers = {text: number for text in context.paced(line_of) if (number := whole_number(text)) is not None}
    grouped = next(filter(COULD_BE_GROUPED.fullmatch, context.paced(line_of)), None)
    if grouped and any(map(is_count, line_of)) and all(map(is_number, line_of)):
        raise context.error(line_of[grouped], f"write vertex {grouped} without a mark between thousands")
    if order is not None:
        numbers = {text: int(text) for text in line_of}
    if len(numbers) < len(line_of):
        _warn_of_strays(table, line_of, numbers)
        return list(line_of), {text: text for text in context.paced(line_of)}
    labels = sorted(set(numbers.values()))
    if order is not None and order != len(labels):
        context.limit(table.lines[0], "vertices", order)
        first = min(labels[0], 1)
        labels = list(range(first, first + order))
        for text, number in numbers.items():
            if number > labels[-1]:
                raise context.error(line_of[text], f"vertex {number} is outside {first}..{labels[-1]}")
    return labels, numbers


def _warn_of_strays(table: Table, line_of: dict[str, int], numbers: dict[str, int]) -> None:
    context, spelling = table.context, dict[str, str]()
    stray = next((text for text in line_of if text not in numbers and not is_count(text)), None)
    if stray is not None and 3 * len(numbers) > 2 * len(line_of):
        context.warn(line_of[stray], f"read {shown(stray)} as a vertex, though most are whole numbers")
    for text, line in table.context.paced(line_of.items()):
        if len(text) > 2 and (other := spelling.setdefault(loosened(text).removesuffix("."), text)) != text:
            context.warn(
                line, f"{shown(text)} and {shown(other)} are spelt almost alike, but are two vertices"
            )
            return


def heed_comments(table: Table, draft: Draft) -> None:
    context, found, doubted = table.context, len(draft.tails), False
    for line, comment in table.comments:
        if re.match(r"%\s*bip\b", comment):
            raise context.error(
                line, "the two sides of this bipartite graph share numbers; give them distinct labels"
            )
        if re.search(r"\b(directed|asym)\b", comment, re.I):
            draft.directed_if_asymmetric = True
        if (stated := _STATED_EDGES.fullmatch(comment)) and found < int(stated[1] or stated[2]):
            context.warn(line, count_mismatch(line, int(stated[1] or stated[2]), found, "edges"))
        # Names such as #python start a row just as a comment does.
        if not doubted and table.delimiter and re.match(rf"#\w[^\s]*{re.escape(table.delimiter)}\S", comment):
            doubted = bool(table.lines) and line > (draft.line or 0)
            if doubted:
                context.warn(line, f"skipped {shown(comment)} as a comment; quote a name that starts with #")


def _rows(graph: Outline, delimiter: str) -> Iterator[str]:
    cells = [_cell(text) for text in graph.label_texts(one_line=True)]
    for u, v in graph.edges():
        yield f"{cells[u]}{delimiter}{cells[v]}\n"
    for v, cell in enumerate(cells):
        if not graph.neighbours(v):
            yield f"{cell}{delimiter.strip(' ')}\n"


def _cell(text: str) -> str:
    text = shield_formula(text)
    return (
        '"' + text.replace('"', '""') + '"' if text in MISSING or re.search(r'[\s",;|#%{}/]', text) else text
    )


def write_edgelist(graph: Outline) -> Iterator[str]:
    yield "# source target\n"
    yield from _rows(graph, " ")


def write_csv(graph: Outline) -> Iterator[str]:
    delimiter = "\t" if graph.suffix == ".tsv" else ","
    yield f"source{delimiter}target\n"
    yield from _rows(graph, delimiter)

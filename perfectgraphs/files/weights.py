"""Files of vertex weights: one number a line, or rows of a vertex and its weight."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

from .options import Context, FilePath, name_of, option
from .source import Text, opened
from .table import Table, column_name, filled
from .values import COULD_BE_GROUPED, is_number, loosened, shown, to_weight

if TYPE_CHECKING:
    from ..inputs import Number

_VERTEX_HEADINGS = ("vertex", "node", "id", "label", "name")
_WEIGHT_HEADINGS = ("weight", "weights", "w")
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,'’/\s]*([eE][-+]?\d+)?")
_SETTLE = f"pass {option('decimal', ',')} or {option('decimal', '.')} to name the decimal mark"


def read_weights_file(
    path: FilePath, G: Iterable[Hashable], *, encoding: str | None = None, decimal: str | None = None
) -> dict[Any, Number]:
    r"""Read a weight for every vertex of a graph.

    Parameters
    ----------
    path : str or path-like
        One number a line in node order, or `vertex,weight` rows in any order. "-" is standard input.
    G : networkx.Graph
        The graph, or just its nodes.
    encoding : str, optional
        As for `read_graph`.
    decimal : {".", ","}, optional
        The decimal mark, for a file that leaves it in doubt, as 1,234 does.

    Returns
    -------
    dict
        The weight of each node, in node order. Whole numbers are exact ints.

    Raises
    ------
    FormatError
        If a vertex is missing, unknown or repeated, or a weight is negative, ambiguous or not a number.

    Examples
    --------
    >>> from pathlib import Path
    >>> from perfectgraphs.files import read_weights_file
    >>> file = Path("weights.csv")
    >>> _ = file.write_text("vertex;weight\nb;2,5\na;7\n")
    >>> read_weights_file(file, ["a", "b"])
    {'a': 7, 'b': 2.5}
    >>> file.unlink()
    """
    context, nodes = Context(name_of(path), encoding), list(G)
    if decimal not in (None, ".", ","):
        raise context.error(None, f"{decimal!r} is not a decimal mark: {_SETTLE}")
    with opened(path, context) as stream:
        text = Text(stream.whole(), context)
    table = Table(text)
    if table.delimiter == "," and _commas_are_in_numbers(table, decimal):
        table = Table(text, delimiters="")
    owners, cells, lines = _entries(table, nodes)
    mark = decimal or _decimal_mark(table, cells, lines)
    weights = {
        node: to_weight(_plain(cell, mark), context, line)
        for node, cell, line in zip(owners, cells, lines, strict=True)
    }
    return {node: weights[node] for node in nodes}


def _is_numeric(cell: str) -> bool:
    return is_number(cell) or _NUMERIC.fullmatch(cell) is not None


def _commas_are_in_numbers(table: Table, decimal: str | None) -> bool:
    """One column of numbers such as 2,5 splits into rows of two, and of one where a number is whole."""
    rows = [row for row in table.rows if _is_numeric(row[-1])]
    if not rows or not all(cell.replace(".", "").isdigit() for row in rows for cell in row):
        return False
    return decimal == "," or len(set(map(len, rows))) > 1


def _entries(table: Table, nodes: list[Hashable]) -> tuple[list[Hashable], list[str], list[int]]:
    """The vertex, the text of the weight and the line, for each entry."""
    context, lookup = table.context, _Lookup(nodes)
    vertex_column, weight_column, named = _drop_heading(table, lookup)
    rows, lines = table.rows, table.lines
    one_row = len(rows) == 1 and len(rows[0]) == len(nodes) and not named
    if one_row and (len(nodes) != 2 or lookup.find(rows[0][0]) is None):
        rows, lines = [(cell,) for cell in rows[0]], lines * len(nodes)
    if all(len(row) == 1 for row in rows):
        if len(rows) != len(nodes):
            line = lines[min(len(nodes), len(lines) - 1)] if lines else None
            raise context.error(line, f"there are {len(rows)} weights for {len(nodes)} vertices")
        return nodes, [row[0] for row in rows], lines
    line_of: dict[Hashable, int] = {}
    for row, line in zip(rows, lines, strict=True):
        if len(row) <= max(vertex_column, weight_column) or len(row) > (named or 2):
            message = f"expected a vertex and its weight, not {len(row)} field(s)"
            raise context.error(line, f"{message}; among more columns, head these two 'vertex' and 'weight'")
        node = lookup.find(row[vertex_column])
        if node is None or node in line_of:
            fault = (
                "is not in the graph" if node is None else f"already has a weight, on line {line_of[node]}"
            )
            if table.delimiter == "," and all(map(str.isdigit, row)) and not named:
                fault += f"; if the comma is a decimal mark, pass {option('decimal', ',')}"
            elif table.text.guessed_at:
                fault += "; the file is not UTF-8, so it may need its encoding (--encoding)"
            raise context.error(line, f"vertex {shown(row[vertex_column])} {fault}")
        line_of[node] = line
    if missing := [node for node in nodes if node not in line_of]:
        raise context.error(lines[-1], f"the file ends with no weight for vertex {missing[0]!r}")
    return list(line_of), [row[weight_column] for row in rows], lines


def _drop_heading(table: Table, lookup: _Lookup) -> tuple[int, int, int]:
    """Remove a title and a header. Give the columns of vertices and weights, and the header's width or 0."""
    for k, row in enumerate(table.rows[:12]):
        names = list(map(column_name, row))
        weight = next((names.index(name) for name in _WEIGHT_HEADINGS if name in names), None)
        heads_data = any(len(below) == len(row) for below in table.rows[k + 1 : k + 2])
        if weight is not None and filled(row) > 1 and heads_data and not any(map(_is_numeric, row)):
            others = [j for j in range(len(row)) if j != weight]
            vertex = next((names.index(name) for name in _VERTEX_HEADINGS if name in names), others[0])
            table.drop_first(k + 1)
            return vertex, weight, len(row)
    # Dropping a faulty first entry here is safe, since its vertex is then found to have no weight.
    start = next((k for k, row in enumerate(table.rows) if _is_entry(row, table, lookup)), 0)
    if (
        start
        and len(table.rows[start]) == 1
        and column_name("".join(table.rows[start - 1])) in _VERTEX_HEADINGS
    ):
        raise table.context.error(
            table.lines[start - 1], "there is a column of vertices, but none of weights"
        )
    table.drop_first(start)
    return 0, 1, 0


def _is_entry(row: tuple[str, ...], table: Table, lookup: _Lookup) -> bool:
    if all(map(_is_numeric, row)):
        return True
    paired = len(row) > 1 and len(table.rows[-1]) > 1
    return paired and (lookup.find(row[0]) is not None or (len(row) == 2 and _is_numeric(row[1])))


class _Lookup:
    """Finds a node by its exact spelling, or else in any case and Unicode form if only one fits."""

    def __init__(self, nodes: list[Hashable]) -> None:
        self.exact = {str(node): node for node in nodes}
        self.loose: dict[str, Hashable] = {}
        for text, node in self.exact.items():
            key = loosened(text)
            self.loose[key] = None if key in self.loose else node

    def find(self, text: str) -> Hashable:
        return self.exact[text] if text in self.exact else self.loose.get(loosened(text))


def _decimal_mark(table: Table, cells: list[str], lines: list[int]) -> str:
    marks: dict[str, int] = {}
    doubtful = None
    for cell, line in zip(cells, lines, strict=True):
        found = re.findall("[.,]", cell)
        if COULD_BE_GROUPED.fullmatch(cell):
            # Semicolons go with decimal commas, and every other delimiter with decimal points.
            if (found[0] == ",") != (table.delimiter == ";"):
                doubtful = doubtful or (cell, line)
        elif found:
            repeated = found.count(found[-1]) > 1
            marks.setdefault(".,".replace(found[-1], "") if repeated else found[-1], line)
    if len(marks) > 1:
        raise table.context.error(max(marks.values()), "the weights mix decimal points and decimal commas")
    if doubtful and not (marks and next(iter(marks)) in doubtful[0]) and not _groups_are_shown(cells):
        raise table.context.error(doubtful[1], f"the weight {shown(doubtful[0])} is ambiguous: {_SETTLE}")
    return next(iter(marks), "," if table.delimiter == ";" else ".")


def _groups_are_shown(cells: list[str]) -> bool:
    return any(len(re.findall("[.,]", cell)) > 1 for cell in cells)


def _plain(cell: str, mark: str) -> str:
    """The number with a decimal point and no marks between thousands."""
    whole, point, rest = cell.replace("−", "-").partition(mark)
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,'’\s]\d{3})+", whole):
        whole = re.sub(r"[.,'’\s]", "", whole)
    elif mark == "," and "." in whole:
        return f"{cell} (with a decimal comma)"
    return whole + ("." if point else "") + rest

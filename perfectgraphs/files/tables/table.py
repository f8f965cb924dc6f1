"""Splitting delimited text into cells, for edge lists, matrices and weights."""

from __future__ import annotations

import csv
import math
import re
import sys
from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple

from ..plumbing.source import Text
from ..plumbing.values import MISSING, is_count, is_number, unshield_formula
from .edge_notation import typed_rows
from .lines import Lines

_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_AFTER_WORDS = re.compile(r"\s(\{.*\}$|[#%](\s.*)?$)")  # NetworkX's attributes, or a comment
_SAMPLE = 200
_FRACTION = re.compile(r"-?\d*\.\d+")

Cells = tuple[str, ...]


class Tally(NamedTuple):
    """What a line of counts is compared with: edges whose ends are all counts."""

    edges: int
    vertices: int
    top: int
    has: Callable[[str], bool]


class Table:
    """The rows that hold something. rows[k] came from lines[k]; cells have no space or quotes round them."""

    def __init__(
        self, text: Text, delimiters: str = "\t;,|", is_vertex: Callable[[str], bool] | None = None
    ) -> None:
        """`is_vertex` is for a table about a known graph, which holds no edges."""
        self.text, self.context = text, text.context
        self.rows: list[Cells] = self.context.timed([])
        self.lines: list[int] = []
        self.margin = 0  # empty columns dropped on the left
        self.typed = self.only_edges = False
        self.delimiter: str | None = None
        if self.context.max_memory < math.inf:
            self.context.reserve("cells", sum(map(text.data.count, b"\n \t,;|")))
        lines = Lines(text, is_vertex)
        self.comments = lines.comments
        stated = re.match(r'"?sep=(.)"?\n', text.read(10), re.I)  # Excel's first line
        if not stated and not is_vertex and (typed := typed_rows(lines)):
            self.typed, self.only_edges = True, typed[1]
            self.lines = [line for line, _ in typed[0]]
            self.rows.extend(cells for _, cells in typed[0])
            return
        self.delimiter = stated[1] if stated else _delimiter(lines, delimiters)
        for line, content in islice(lines, bool(stated), None):
            if any(cells := self.split(line, content)):
                self.rows.append(cells)
                self.lines.append(line)
        self._restore_header()
        self._drop_empty_margins()

    def _restore_header(self) -> None:
        """A spreadsheet heads its row numbers with #, and R's write.table does not head them at all."""
        if not self.rows or self.context.header is False:
            return
        top, below = self.rows[0], self.rows[1:]
        for line, comment in self.comments if self.delimiter else ():
            if line < self.lines[0] and re.match(rf"# *{re.escape(self.delimiter or '')}\s*\w", comment):
                cells = self.split(line, comment)
                if len(cells) == len(top) > 2 and all(row[0].isdigit() for row in self.rows[:_SAMPLE]):
                    self.rows.insert(0, cells)
                    self.lines.insert(0, line)
                    return
        if len(top) > 1 and below and all(len(row) == len(top) + 1 for row in below):
            side = {row[0] for row in below}
            counted = len(side) == len(below) and all(map(str.isdigit, side))
            measured = all(_FRACTION.fullmatch(row[-1]) for row in below)
            unused = not any(cell in top for row in below for cell in row)
            if counted and unused and not any(map(is_number, top)) and not (measured and len(top) == 2):
                self.rows[0] = ("", *top)

    def split(self, line: int, content: str) -> Cells:
        if self.delimiter is None:
            cells = self._words(line, content)
        elif '"' in content:
            cells = self._quoted_cells(line, content, self.delimiter)
        else:
            cells = content.split(self.delimiter)
        if "'" in content:
            cells = [unshield_formula(cell.strip()) for cell in cells]
        return tuple(
            map(sys.intern, map(str.strip, cells))
        )  # a label is stored once, however often it occurs

    def _words(self, line: int, content: str) -> list[str]:
        if '"' not in content or content.endswith("}"):
            content = (
                _AFTER_WORDS.sub("", content)
                if "{" in content or "#" in content or "%" in content
                else content
            )
            if '"' not in content:
                return content.split()
        words = _WORD.findall(content)
        if any(bare.startswith('"') for _, bare in words):
            raise self.context.error(line, "a quotation mark is not closed")
        return [bare or quoted.replace('""', '"') for quoted, bare in words]

    def _quoted_cells(self, line: int, content: str, delimiter: str) -> list[str]:
        try:
            reader = csv.reader([content, ""], delimiter=delimiter, skipinitialspace=True)
            cells = next(reader)
        except (csv.Error, ValueError, TypeError) as error:
            raise self.context.error(line, f"not valid CSV: {error}") from None
        if reader.line_num > 1:
            raise self.context.error(line, "a quotation mark is not closed on this line")
        return cells

    def _drop_empty_margins(self) -> None:
        """A spreadsheet saves the empty columns to either side of a table."""
        if self.delimiter is None or not self.rows:
            return
        left = 0
        while not any(row[left] for row in self.rows if left < len(row)):
            left += 1
        right = widest = max(map(len, self.rows))
        while not any(row[right - 1] for row in self.rows if right <= len(row)):
            right -= 1
        self.margin = left
        if left or right < widest:
            self.rows = self.context.timed([row[left:right] for row in self.rows])

    def labels(self, start: int, columns: Iterable[int] = (0, 1)) -> set[str]:
        """The names in these columns, from row `start` on."""
        cells = {row[j] for j in columns for row in islice(self.rows, start, None) if j < len(row)}
        return cells - {""} - MISSING

    def tally(self, start: int) -> Tally | None:
        labels = self.labels(start)
        if not all(map(is_count, labels)):
            return None
        return Tally(
            len(self.rows) - start, len(labels), max(map(int, labels), default=0), labels.__contains__
        )

    def drop_first(self, count: int) -> None:
        del self.rows[:count], self.lines[:count]


def filled(row: Cells) -> int:
    return len(row) - row.count("")


def _delimiter(text: Lines, delimiters: str) -> str | None:
    """The first delimiter that most lines have; None for spaces."""
    lines = (content.strip() for _, content in text)
    sample = islice((line[:2000] for line in lines if line), _SAMPLE)
    bare = (_AFTER_WORDS.sub("", _QUOTED.sub("x", line)) for line in sample)
    divided = [line for line in bare if re.search(r"[\s;,|]", line)]
    # Numbers with space between them may mix tabs and spaces, and may have decimal commas.
    spaced = sum(len(words) > 1 and all(map(_is_bare_number, words[:3])) for words in map(str.split, divided))
    if spaced == len(divided):
        return None
    for delimiter in delimiters:
        if 2 * sum(delimiter in line for line in divided) > len(divided):
            return delimiter if delimiter == "\t" or 2 * spaced <= len(divided) else None
    return None


def _is_bare_number(word: str) -> bool:
    return is_number(word) and word[0] != "," and word[-1] != ","


def column_name(cell: str) -> str:
    """A heading in lower case, without punctuation."""
    return re.sub(r"[\W_]+", "", cell.casefold())

"""Long edge lists and CSV files whose rows all have one simple shape, read on arrays.

The careful reader in edgelist.py is the judge of what a table means. Here it sees a sample: the first and
last lines, and a tally of the vertices. Whenever the other rows could change its mind, `read` declines and
leaves it the whole table, so this module never decides anything by itself.
"""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count, islice
from typing import TYPE_CHECKING, Any

from ...errors import FormatError
from ..plumbing.draft import Draft
from ..plumbing.options import Context
from ..plumbing.source import Text
from ..plumbing.values import MISSING, counts_in, is_count, is_number, whole_number
from . import columns, edgelist, matrix, plausible
from .heading import DEPTH, Heading, find_heading, has_commented_header, named_columns
from .non_edges import NO, is_only_data
from .table import Cells, Table, Tally

if TYPE_CHECKING:
    from ...core.arrays import Array

FEWEST_LINES = 400  # a shorter file is read as quickly with care
_SNIFFED_ROWS = 250  # more than any test of the delimiter or of typed text looks at
_LAST_ROWS = 3  # a matrix is told by these
_WIDEST = 50
_INTEGER = "(?:0|[1-9][0-9]{0,17}+)"
_NUMBER = r"[+-]?+[0-9]{1,30}+(?:\.[0-9]{0,30}+)?+(?:[eE][+-]?+[0-9]{1,9}+)?+"
_WORD = r"\w[\w.+:/@-]*+"
_EDGE_DATA = r" \{[^\n]*\}"  # NetworkX writes it after the two names
_NOT_NO = rf"(?!(?i:{'|'.join(map(re.escape, sorted(NO - {''})))})(?![\w.]))"


class _Declined(Exception):
    """Only the careful reader can tell."""


def _require(condition: object) -> None:
    if not condition:
        raise _Declined


def read(text: Text, may_be_matrix: bool) -> tuple[str, Draft] | None:
    """The name of the format and the graph, or None if the table needs the careful reader."""
    try:
        sample = _Sample(text, FEWEST_LINES)
        _require(not (may_be_matrix and matrix.looks_like(sample)))
        draft = _BodyReader(text, sample).read()
    except (_Declined, FormatError):
        return None
    sample.context = text.context
    edgelist.heed_comments(sample, draft)
    return "csv" if sample.delimiter else "edgelist", draft


class _Holding(Context):
    """Holds warnings back, since the careful reader would give them again."""

    held: list[tuple[int | None, str]]

    def warn(self, line: int | None, message: str) -> None:
        self.held.append((line, message))


class _Sample(Table):
    """The first and last lines. Once the body is known, it answers for the rows between them too."""

    body: _Body | None = None

    def __init__(self, text: Text, size: int) -> None:
        lines = [content for _, content in islice(text, size + 1)]
        _require(len(lines) > FEWEST_LINES)
        context = _Holding(*text.context._replace(encoding="utf-8", watch=None))
        context.held = self.held = list[tuple[int | None, str]]()
        last = _last_lines(text) if len(lines) > size else []
        super().__init__(Text("\n".join([*lines, *last, ""]).encode(), context))
        _require(len(self.rows) > _SNIFFED_ROWS and not self.typed and not self.margin)
        *above, self.top_text = lines[: self.lines[0]]
        _require(all(re.match(r"$|[#%](?![\w.$@])", content) for content in above))
        _require(self.top_text[:1] != "#" and self.split(0, self.top_text) == self.rows[0])
        self.top, self.top_line, self.width = self.rows[0], self.lines[0], len(self.rows[1])
        _require(1 < self.width <= _WIDEST and all(all(row) for row in self.rows[1 : DEPTH + 1]))

    def labels(self, start: int, columns: Iterable[int] = (0, 1)) -> set[str]:
        known = super().labels(start, columns)
        return known | set(filter(self.body.has, self.top)) if self.body and start < 2 else known

    def tally(self, start: int) -> Tally | None:
        return self.body.tally(start - 1) if self.body else None


def _last_lines(text: Text) -> list[str]:
    """The end is cut at a multiple of four bytes, so that wide encodings stay in step."""
    _require(text.encoding.lower() != "utf-16" or text.data[:2] == b"\xff\xfe")
    end = text.data[max(len(text.data) - 2**14, 0) // 4 * 4 :].decode(text.encoding, "replace")
    lines = [line for line in re.split("[\r\n]", end)[1:] if line.strip(" \t")][-_LAST_ROWS:]
    _require(len(lines) == _LAST_ROWS)
    return lines


class _Body:
    """The rows below the first: ends[k] are integers, or places in `names`. `lone` marks a vertex alone."""

    def __init__(self, ends: Array, lone: Array, names: dict[str, int] | None) -> None:
        self.ends, self.lone, self.names = ends, lone, names

    def has(self, cell: str, start: int = 0) -> bool:
        if self.names is not None:
            return cell in self.names
        return bool(re.fullmatch(_INTEGER, cell) and (self.ends[start:] == int(cell)).any())

    def tally(self, start: int) -> Tally | None:
        if self.names is not None:
            return None
        values = _distinct(self.ends[start:])
        return Tally(len(self.ends) - start, len(values), int(values[-1]), lambda cell: self.has(cell, start))


def _distinct(numbers: Array) -> Array:
    import numpy as np

    from ...inputs.indexed import without_repeats

    if not _is_compact(numbers):
        return without_repeats(np.sort(numbers, axis=None))
    seen = np.zeros(numbers.max() + 1, bool)
    seen[numbers] = True
    return np.flatnonzero(seen)


def _is_compact(numbers: Array) -> bool:
    """Whether a table with a place for every value is little larger than the numbers themselves."""
    return bool(numbers.max() < 2 * numbers.size)


class _BodyReader:
    def __init__(self, text: Text, sample: _Sample) -> None:
        self.text, self.context = text, text.context
        guess = Heading()
        with suppress(FormatError):  # without the tally, a doubt may be unfounded
            guess = find_heading(sample)
        self.pair, self.guess = guess.columns, guess
        if sample.width > 2 and not guess.stated:
            sample = _Sample(text, FEWEST_LINES + columns.JUDGED_ROWS)
        self.sample, self.width, self.delimiter = sample, sample.width, sample.delimiter
        _require(max(self.pair) < self.width and self.delimiter in (None, *"\t;,|"))
        ends = [cell for row in sample.rows[DEPTH:] for cell in self._ends(row) if cell]
        self.numbered = all(map(is_count, ends))
        # One name that is no number and no time settles every question about all the names.
        _require(self.numbered or any(cell[0].isalpha() and not is_number(cell) for cell in ends))
        by_name = any(isinstance(c, str) and not is_count(c) for c in self.context.columns or ())
        self.is_headed = bool(guess.names and (by_name or named_columns(guess.names) == self.pair))
        self.row = self._row_pattern()

    def _ends(self, row: Cells) -> list[str]:
        return [row[j] for j in self.pair if j < len(row)]

    def _row_pattern(self) -> str:
        """A further column that could say which pairs are edges must never say no."""
        words = f"{_WORD}(?: {_WORD})*+" if self.delimiter else _WORD
        spans, cells = columns.spans(self.sample.top), []
        for j in range(self.width):
            if j in self.pair:
                cell = _INTEGER if self.numbered else words
            else:
                cell = f"[+-]?+{words}" if self.is_headed and not spans else _NUMBER
                headings = [row[j] for row in (self.sample.top, self.guess.names or ()) if j < len(row)]
                seen = [row[j] for row in self.sample.rows[DEPTH:] if j < len(row)]
                if not all(is_only_data(heading, seen) for heading in headings or [""]):
                    cell = _NOT_NO + cell
            cells.append(f'(?:{cell}|"{cell}")' if b'"' in self.text.data else cell)
        self.first_cell = cells[0]
        if self.delimiter:
            return (re.escape(self.delimiter) + " ?+").join(cells) + " *+"
        data = f"(?:{_EDGE_DATA})?" if self.width == 2 and b"{" in self.text.data else ""
        return r"[ \t]*+" + r"[ \t]++".join(cells) + (f"{data} *+" if data else r"[ \t]*+")

    def _pieces(self) -> Iterator[tuple[str, bool]]:
        """Runs of rows, and whether they are vertices alone, as `write_graph` lists the isolated ones."""
        alone = self.width == 2 and self.guess.stated and self.pair == (0, 1) and self.text.ends_with_newline
        alone = alone and bool(self.delimiter or has_commented_header(self.sample))
        lone = self.first_cell + re.escape(self.delimiter or "") if alone else "(?!)"
        pattern = re.compile(rf"((?:{self.row}\n)+)|((?:{lone}\n)+)|\n+")
        for _, _, content in self.text.blocks(after=self.sample.top_line):
            _require(self.numbered or "--" not in content)  # it could be a typed edge
            done = 0
            while done < len(content):
                if (found := pattern.match(content, done)) is None:
                    raise _Declined
                if found.lastindex:
                    yield found[0], found.lastindex == 2
                done = found.end()

    def _vertices(self, rows: str, lone: bool, names: dict[str, int]) -> Array:
        """The ends of the rows that a pattern has matched, two to a row."""
        import numpy as np

        rows = (re.sub(_EDGE_DATA, "", rows) if "{" in rows else rows).replace('"', "")
        if self.numbered and self.width == 2:
            ends = counts_in(rows.replace(self.delimiter or " ", " "))
            return ends.repeat(2).reshape(-1, 2) if lone else ends.reshape(-1, 2)[:, list(self.pair)]
        if self.delimiter is None:
            cells = rows.split()
        else:
            cells = rows.replace(self.delimiter, "\n").split("\n")[:-1]
            cells = list(map(str.strip, cells)) if " " in rows else cells
        if lone:
            cells = [cell for cell in cells if cell for _ in range(2)]
        elif self.width > 2 or self.pair != (0, 1):
            tails, heads = (cells[j :: self.width] for j in self.pair)
            cells = tails + heads
            cells[::2], cells[1::2] = tails, heads
        if self.numbered:
            return counts_in(" ".join(cells)).reshape(-1, 2)
        return np.fromiter(map(names.__getitem__, cells), np.int64, len(cells)).reshape(-1, 2)

    def _body(self) -> _Body:
        import numpy as np

        names: dict[str, int] = defaultdict(count().__next__)
        ends, marks, size = [], [], 0
        for rows, lone in self._pieces():
            ends.append(self._vertices(rows, lone, names))
            marks.append(lone)
            self.context.reserve("edges", size := size + len(ends[-1]))
            self.context.reserve("vertices", len(names))
        alone = np.repeat(marks, list(map(len, ends)))
        return _Body(np.concatenate(ends), alone, None if self.numbered else names)

    def read(self) -> Draft:
        import numpy as np

        sample = self.sample
        sample.body = body = self._body()
        sample.held.clear()
        heading = find_heading(sample)
        draft = Draft(self.context, sample.lines[max(heading.rows - 1, 0)], ())
        self._check_heading(heading, body)
        ends, lone, names = body.ends, body.lone, body.names
        if heading.rows:
            ends, lone = ends[heading.rows - 1 :], lone[heading.rows - 1 :]
        else:
            _require(re.fullmatch(self.row, sample.top_text) and "--" not in sample.top_text)
            first = self._vertices(sample.top_text + "\n", False, {} if names is None else names)
            ends, lone = np.concatenate([first, ends]), np.concatenate([[False], lone])
        del body, sample.body
        sample.drop_first(heading.rows)
        self._check_rows(heading, ends, names)
        if names is None:
            draft.labels, ends = self._ascending(ends, heading.order)
        else:
            draft.labels, ends = _in_order_of_appearance(list(names), ends, first=0 if heading.rows else 2)
        n = len(draft.labels)
        # A table of all pairs may be a matrix written out, with zeros for the pairs that are not edges.
        _require(self.width == 2 or (heading.order is None and 2 * len(ends) < n * (n - 1)))
        for line, message in sample.held:
            self.context.warn(line, message)
        self.context.limit(None, "edges", len(ends))
        draft.add_edges(*(ends[~lone] if lone.any() else ends).T)
        return draft

    def _check_heading(self, heading: Heading, body: _Body) -> None:
        """Decline unless the rows that the sample lacks would leave this heading as it is."""
        top, names = self.sample.top, heading.names
        _require(heading.columns == self.pair and heading.stated == self.guess.stated)
        _require((heading.stated or self.pair == (0, 1)) and heading.rows <= (1 if names else 2))
        _require(len(names or ()) in (0, self.width) and (names == self.guess.names or not self.is_headed))
        if len(top) != self.width:
            _require(self.numbered and len(top) <= 2 and all(map(is_count, top)) and not names)
        if names or (heading.rows and not all(map(is_count, top))):
            _require(not any(map(body.has, self._ends(names or top))))
        for span in columns.spans(names or ()) if self.context.columns is None else ():
            _require(span == self.pair and names and names[span[0]].lower() == "from")
        if heading.rows and not self.numbered:
            others = [cell for j, cell in enumerate(top) if j not in self.pair]
            measured = others and not any(map(is_number, others))
            _require(heading.rows == 1 and (self.is_headed or self.context.header or measured))

    def _check_rows(self, heading: Heading, ends: Array, names: dict[str, int] | None) -> None:
        """Decline unless the rows can be nothing but edges."""
        sample = self.sample
        edgelist.check_widths(sample, heading)
        warned = len(sample.held)
        _require(plausible.ends(sample, heading) == self.pair and len(sample.held) == warned)
        last = sample.rows[-1]  # one word before numbers may head a row of totals
        words = {cell for cell in last if cell and not is_number(cell)}
        _require(len(words) != 1 or is_number(last[0]) or not any(map(is_number, last)))
        if self.width > 2:  # rows of 0 and 1 may be a damaged matrix
            _require(any(len({*row} - {"0", "1", *(heading.names or ())}) > 1 for row in sample.rows))
        spaced = re.search(r"[\s,;|]", "".join([*(names or ()), *sample.top]))
        if (self.width > 2 and not heading.stated) or (self.width == 2 and spaced):
            # With a row for each vertex, the rest of a row may be its neighbours.
            firsts = ends[:, self.pair.index(0)]
            _require(len(_distinct(firsts)) < len(firsts))

    def _ascending(self, ends: Array, order: int | None) -> tuple[list[Any], Array]:
        """The vertices, and the ends as places among them."""
        import numpy as np

        labels = _distinct(ends)
        if order is not None and order != len(labels):
            first = min(int(labels[0]), 1)
            _require(int(labels[-1]) < first + order and order <= self.context.max_vertices)
            self.context.reserve("vertices", order)
            labels = np.arange(first, first + order)
        if labels[-1] - labels[0] == len(labels) - 1:
            ends -= labels[0]
            return labels.tolist(), ends
        if not _is_compact(ends):
            return labels.tolist(), labels.searchsorted(ends)
        place = np.empty(labels[-1] + 1, np.int64)
        place[labels] = np.arange(len(labels))
        return labels.tolist(), place[ends]


def _in_order_of_appearance(names: list[str], ends: Array, first: int) -> tuple[list[Any], Array]:
    """The `first` ends were numbered last, and belong in front."""
    import numpy as np

    _require(MISSING.isdisjoint(names))
    # The careful reader warns of a few names among numbers, and of names that are spelt almost alike.
    numbers = [name for name in names if name[0].isdigit() and whole_number(name) is not None]
    _require(2 * len(numbers) <= len(names) and all(map(is_count, numbers)))
    joined = "\n".join([*names, ""])
    if (loose := unicodedata.normalize("NFKC", joined).casefold().replace(".\n", "\n")) != joined:
        long = [key for key, name in zip(loose.split("\n"), names, strict=False) if len(name) > 2]
        _require(len(set(long)) == len(long))
    if not first:
        return names, ends
    front = list(dict.fromkeys(ends.ravel()[:first].tolist()))
    order = np.concatenate([front, np.delete(np.arange(len(names)), front)])
    return list(map(names.__getitem__, order.tolist())), order.argsort()[ends]

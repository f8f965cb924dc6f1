"""The check behind all guessing about tables: is the graph that a reading gives one that anybody means?

An absurd graph is refused, with the choices. One that is only unlikely gets a warning.
"""

from __future__ import annotations

import re
from itertools import combinations
from typing import NamedTuple

from ..plumbing.draft import Draft
from ..plumbing.options import option
from ..plumbing.values import is_count, is_number, shown, to_float
from .columns import JUDGED_ROWS, MEASURE, RELATIVE, Column, Pair, advice, choose, is_id, is_index, is_simple
from .heading import Heading, are_twins, named_columns
from .table import Cells, Table, column_name

_FEW_ROWS = 200  # enough to judge a matrix, or columns that their headings chose
_APART = ", as the likely two share no vertex"
_IDENTITY = re.compile(r"(node|vertex|shared)?(id|name|label|key)|node|vertex|.+id")
_PROPERTY = re.compile(
    r"(node|vertex|shared|display|full)?(label|name|title|type|kind|description|size|degree|age|colou?r|x)"
)
_RELATION = re.compile(r"(edge|link)?(rel|relation(ship)?|interaction|predicate|verb)(type)?")


class _Doubt(NamedTuple):
    reason: str
    absurd: bool
    rivals: list[Pair]


def ends(table: Table, heading: Heading) -> Pair:
    """The columns that hold the ends of the edges."""
    pair, rival = choose(table, heading)
    if table.context.columns is not None or table.only_edges:
        return pair
    rows = table.rows[: _FEW_ROWS if heading.stated else JUDGED_ROWS]
    if not any(len(row) > max(pair) and row[pair[1]] for row in rows):
        return pair
    reading = _Reading(rows, heading, pair)
    if (doubt := reading.doubt(rival)) is None:
        return pair
    line, choices = table.lines[0], []
    for i, j in doubt.rivals if doubt.rivals and reading.loops(pair) == 1 else [*doubt.rivals, pair]:
        k = next(k for k, row in enumerate(rows) if len(row) > max(i, j))
        joined = f"line {table.lines[k]} joins {shown(rows[k][i])} and {shown(rows[k][j])}"
        choices.append(f"{advice(table, heading.names, (i, j))} if {joined}")
    if doubt.rivals:
        message = f"cannot tell which columns hold the edges{doubt.reason}: pass {', or '.join(choices)}"
    else:
        message = (
            f"this may not be a list of edges{doubt.reason}: export a table with a column for each end, "
            f"headed 'source' and 'target'; or pass {choices[0]}"
        )
    if doubt.rivals and not heading.names and table.delimiter is None and not table.typed:
        message += "; if names hold spaces, quote them instead"
    if doubt.absurd:
        raise table.context.error(line, message)
    table.context.warn(line, f"{message}, as it is read now")
    return pair


class _Reading:
    def __init__(self, rows: list[Cells], heading: Heading, pair: Pair) -> None:
        self.rows, self.heading, self.pair = rows, heading, pair
        self.width = width = max(map(len, rows))
        self.columns = {j: Column(rows, j) for j in {*range(min(width, 12)), *pair}}
        self.keys = [column_name(name) for name in heading.names or ()] + ["?"] * width

    def loops(self, pair: Pair) -> float:
        i, j = pair
        same = [row[i] == row[j] for row in self.rows if len(row) > max(pair) and row[i] and row[j]]
        return sum(same) / len(same) if same else 1.0

    def rivals(self, suggested: Pair | None) -> list[Pair]:
        """Other pairs of columns that give a sound graph, the likeliest first."""
        ranks = {}
        for i, j in combinations(sorted(self.columns), 2):
            x, y, keys = self.columns[i], self.columns[j], (self.keys[i], self.keys[j])
            twins, shared = are_twins(*keys), bool(x.overlap(y))
            if (i, j) != suggested:
                data = any(MEASURE.fullmatch(key) or (key != "?" and is_index(key)) for key in keys)
                measured = x.numeric and not all(map(is_count, x.values | y.values))
                if data or measured or x.numeric != y.numeric or not (twins or shared):
                    continue
            if {i, j} != set(self.pair) and self.loops((i, j)) <= 0.5:
                sound = is_simple(self.rows, (i, j))
                ranks[i, j] = twins, sound, shared, len(x.values | y.values), (i, j) == suggested, j
        return sorted(ranks, key=ranks.__getitem__, reverse=True)

    def doubt(self, suggested: Pair | None) -> _Doubt | None:
        """`suggested` is a second reading that the headings or an id column point to."""
        (i, j), rivals = self.pair, self.rivals(suggested)
        a, b = self.columns[i], self.columns[j]
        if self.heading.stated:  # only an id paired with a name is in doubt
            rivals = [(u, v) for u, v in rivals if named_columns((self.keys[u], self.keys[v]))]
            return _Doubt(_APART, True, rivals[:1]) if rivals and a.numeric != b.numeric else None
        if (loops := self.loops(self.pair)) > 0.5 and self.width > 2 and (rivals or loops == 1):
            return _Doubt(", as its rows would be loops", bool(rivals), rivals[:2])
        if a.overlap(b):
            return _Doubt("", True, rivals[:2]) if suggested else None
        # The two columns share no vertex. That is a bipartite graph, unless the table says otherwise.
        of_vertices = self._of_vertices()
        strong = any(are_twins(self.keys[u], self.keys[v]) or not self.columns[u].numeric for u, v in rivals)
        if of_vertices and of_vertices.absurd and self.heading.names and not strong:
            return of_vertices
        if suggested:
            return _Doubt("", True, rivals[:2])
        return self._of_others(rivals) or of_vertices

    def _of_vertices(self) -> _Doubt | None:
        """A table with a row for each vertex would match ids to labels or properties."""
        a, b = (self.columns[j] for j in self.pair)
        first, second = (self.keys[j] for j in self.pair)
        if not a.distinct or len(self.rows) < 2 or are_twins(first, second) or RELATIVE.fullmatch(second):
            return None
        keyed, matched = bool(_IDENTITY.fullmatch(first)), b.distinct and a.numeric != b.numeric
        described = keyed and (_PROPERTY.fullmatch(second) or MEASURE.fullmatch(second))
        absurd = bool(described) or (matched and (is_id(first) or (a.counter and not self.heading.names)))
        unlikely = len(self.rows) > 2 and (matched or (keyed and not second.endswith("id")))
        return _Doubt(", but of vertices, with a row for each", absurd, []) if absurd or unlikely else None

    def _of_others(self, rivals: list[Pair]) -> _Doubt | None:
        """A relation word or a second id may stand between the ends."""
        (i, j), rows, keys = self.pair, self.rows, self.keys
        a, b, c = self.columns[i], self.columns[j], self.columns.get(j + 1)
        if c and _RELATION.fullmatch(keys[j]):
            return _Doubt(", as one names a relation", True, self.rivals((i, j + 1))[:2])
        if i and is_id(keys[i - 1]) and RELATIVE.fullmatch(keys[i]) and not RELATIVE.fullmatch(keys[j]):
            return _Doubt(", as one names a relative of the id before it", False, [(i - 1, i)])
        mixed = a.numeric != b.numeric
        for rival in rivals:
            x, y = (self.columns[k] for k in rival)
            # Weights meet the vertices by chance, but then they take few values, or make loops.
            varied = 3 * min(len(x.values), len(y.values)) >= len(x.values | y.values)
            if varied and self.loops(rival) < 0.02 and (mixed or (len(rows) > 2 and rival != (i, j + 1))):
                # Ratings meet ids by chance too, so the words must be hubs, or leaves that link nothing.
                words, shared = b if a.numeric else a, x.overlap(y)
                hubs = len(words.values) <= 2 < len(rows) and shared > 0.3
                leaves = words.distinct and len(rows) > 3 and shared > 0.5
                worded = _PROPERTY.fullmatch(keys[j]) if self.heading.names else hubs or leaves
                return _Doubt(_APART, bool(worded) if mixed else self._in_step(rival), [rival])
        if c and c.values and a.numeric == c.numeric and not b.numeric and not MEASURE.fullmatch(keys[j + 1]):
            repeats = not is_simple(rows, self.pair) and is_simple(rows, (i, j + 1))
            between = all(map(is_count, c.values)) and not self.heading.names if c.numeric else repeats
            if between and len(b.values) < min(len(a.values), len(c.values)):
                return _Doubt(", as one may name a relation", False, [(i, j + 1)])
        return None

    def _in_step(self, rival: Pair) -> bool:
        """Whether one chosen column follows from the other, as a second id does, and not so in the rival."""

        def follows(i: int, j: int) -> bool:
            pairs = {(row[i], row[j]) for row in self.rows if len(row) > max(i, j)}
            return len(pairs) == len({second for _, second in pairs}) < len(self.rows)

        return follows(*self.pair) and not follows(*rival)


def check_matrix(table: Table, draft: Draft, rows: list[Cells], sides: int, guessed: bool) -> None:
    """Labels stand on so many `sides` of the rows. With two, the rows cannot be edges."""
    n, corner = len(rows), [row[:_FEW_ROWS] for row in rows[:_FEW_ROWS]]
    values = {to_float(cell) for cell in set().union(*corner) if is_number(cell)} - {0}
    if n < 3 or len(values) < 2:
        return
    tails, heads = draft.ends()
    loops = int((tails == heads).sum())
    filled = (len(tails) - loops) / (n * (n - 1))
    lopsided = any(row[j] != corner[j][i] for i, row in enumerate(corner) for j in range(i))
    listed = lopsided and sides < 2 and 2 * loops > n and all(is_count(v) for r in corner for v in r[:2])
    if listed and guessed:
        as_edges = option("format", "edgelist") if sides else advice(table, None, (0, 1))
        message = (
            "this could be a list of edges that happens to be square, as a matrix would be lopsided and "
            f"full of loops: pass {as_edges} if each row is an edge, or "
            f"{option('format', 'matrix')} if it is a matrix"
        )
        raise table.context.error(draft.line, message)
    if filled == 1 or (filled > 0.8 and loops == n and min(values) < 1):
        message = (
            "every entry but 0 is an edge, so these unequal numbers give a complete graph, or nearly: "
            "if they are correlations or distances, write 1 for the pairs that pass your "
            "threshold and 0 for the others"
        )
        if guessed and (loops or min(values) < 0):
            raise table.context.error(draft.line, f"{message}; if not, pass {option('format', 'matrix')}")
        table.context.warn(draft.line, message)

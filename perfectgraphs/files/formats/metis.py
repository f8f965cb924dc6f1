"""METIS: a header, then each vertex's neighbours on a line of their own."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING

from ..plumbing.draft import Draft, count_mismatch, numbered, positions
from ..plumbing.options import option
from ..plumbing.source import LineRun, Text
from ..plumbing.values import COUNT, GAP, counts_in, shown, to_weight

if TYPE_CHECKING:
    from ..plumbing.outline import Outline

_HEADER = re.compile(r"(\d{1,30})\s+(\d{1,30})(?:\s+0*([01]{1,3})(?:\s+(\d{1,9}))?)?\s*(?:%.*)?", re.A)
_ROW = rf"[ \t]*+(?:{COUNT}(?:{GAP}{COUNT})*+[ \t]*+)?"


def parse(text: Text) -> Iterator[Draft]:
    draft, weights_each = read(text)
    if weights_each > 1:
        text.context.warn(draft.line, f"each vertex has {weights_each} weights; using the first")
    yield draft


def _lines(text: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    return ((line, content.strip()) for line, content in text if not content.lstrip().startswith(("%", "#")))


class _Vertices:
    """The lines below the header."""

    def __init__(self, text: Text, line: int, header: re.Match[str]) -> None:
        self.context, self.n, self.m = text.context, int(header[1]), int(header[2])
        self.has_size, has_weight, self.has_edge_weight = map(int, (header[3] or "").zfill(3))
        self.weights_each = has_weight and (int(header[4] or 1) or 1)
        self.draft = numbered(self.context, line, self.n, self.m)
        self.first_neighbour = self.has_size + self.weights_each
        # A blank line is an isolated vertex, unless every vertex has a line without it.
        filled = (line for line, content in _lines(text) if content)
        self.skip_blanks = self.first_neighbour > 0 or any(islice(filled, self.n, self.n + 1))
        self.line_of, self.last_line = positions(), line

    def take(self, line: int, content: str) -> None:
        context, draft, v, first = self.context, self.draft, len(self.line_of), self.first_neighbour
        self.last_line = line
        if not content and (self.skip_blanks or v == self.n):
            return
        if v == self.n:
            raise context.error(
                line,
                f"more lines than the {self.n} vertices of the METIS header: the file holds several graphs, "
                f"or needs another format, such as {option('format', 'edgelist')}",
            )
        fields = content.split()
        if len(fields) < first or (self.has_edge_weight and (len(fields) - first) % 2):
            raise context.error(line, "a weight that the header promises is missing")
        if self.weights_each:
            draft.weights[v] = to_weight(fields[self.has_size], context, line)
        neighbours = fields[first :: 1 + self.has_edge_weight]
        draft.heads.extend([draft.position(line, neighbour) for neighbour in neighbours])
        draft.tails.extend([v] * len(neighbours))
        context.limit(line, "edges", len(draft.tails) // 2)
        self.line_of.append(line)

    def take_run(self, run: LineRun) -> bool:
        """Take many lines of whole numbers, unless one of them needs `take` to judge it."""
        import numpy as np

        draft, v, step = self.draft, len(self.line_of), 1 + self.has_edge_weight
        numbers = counts_in(run.content.replace("\n", " -1 "))  # -1 marks the end of a line
        stops = np.flatnonzero(numbers < 0)
        starts = np.concatenate([[0], stops[:-1] + 1])
        rows = np.flatnonzero(stops > starts) if self.skip_blanks else np.arange(run.size)
        starts = starts[rows]
        degrees, odd = np.divmod(stops[rows] - starts - self.first_neighbour, step)
        if v + len(rows) > self.n or odd.any() or (degrees < 0).any():
            return False
        offsets = starts + self.first_neighbour - step * (degrees.cumsum() - degrees)
        heads = numbers[offsets.repeat(degrees) + step * np.arange(degrees.sum())]
        if not draft.has_vertices(heads) or (len(draft.heads) + len(heads)) // 2 > self.context.max_edges:
            return False
        draft.add_edges(np.arange(v, v + len(rows)).repeat(degrees), heads - 1)
        if self.weights_each:
            draft.weights.update(enumerate(numbers[starts + self.has_size].tolist(), v))
        self.line_of.extend((rows + run.line).tolist())
        self.last_line = run.line + run.size - 1
        return True

    def finish(self) -> Draft:
        draft, n, m, arcs, error = self.draft, self.n, self.m, len(self.draft.tails), self.context.error
        # Editors trim the blank lines of isolated vertices from the end; the edge count shows none is lost.
        if len(self.line_of) < n and not (self.first_neighbour == 0 and arcs == 2 * m):
            raise error(self.last_line, count_mismatch(draft.line, n, len(self.line_of), "vertices"))
        if arc := draft.one_way_arc():
            u, v = arc[0] + 1, arc[1] + 1
            message = f"vertex {u} lists {v}, but {v} does not list {u}, as METIS requires"
            raise error(self.line_of[u - 1], message)
        tails, heads = draft.ends()
        loops, once = int((tails == heads).sum()), tails <= heads
        if 2 * m not in (arcs, arcs + loops, arcs - loops, 2 * arcs):
            raise error(self.last_line, count_mismatch(draft.line, m, arcs // 2, "edges"))
        draft.tails, draft.heads = positions(), positions()
        draft.add_edges(tails[once], heads[once])
        return draft


def read(text: Text) -> tuple[Draft, int]:
    """The graph, and how many weights each vertex has."""
    top, content = next((row for row in _lines(text) if row[1]), (1, ""))
    if not (header := _HEADER.fullmatch(content)):
        message = f"expected the METIS header 'VERTICES EDGES [FMT]', not {shown(content)}"
        raise text.context.error(top, message)
    vertices = _Vertices(text, top, header)
    for line, content in _lines(text.untaken([_ROW], vertices.take_run, after=top)):
        vertices.take(line, content)
    return vertices.finish(), vertices.weights_each


def write_metis(graph: Outline) -> Iterator[str]:
    graph.number_from(1)
    for label, weight in zip(graph.labels, graph.weights, strict=False):
        if weight < 0:
            message = f"vertex {shown(label)} has a negative weight, which METIS does not allow"
            raise graph.context.error(None, f"{message}; choose DIMACS, GraphML or GML")
    weights = graph.take_weights(whole_only=True)
    yield f"{graph.n} {graph.m}{' 10' if weights else ''}\n"
    for v in range(graph.n):
        yield " ".join(weights[v : v + 1] + [str(u + 1) for u in graph.neighbours(v)]) + "\n"

"""METIS: a header, then each vertex's neighbours on a line of their own."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from .draft import Draft, count_mismatch, numbered
from .options import option
from .source import Text
from .values import shown, to_weight

if TYPE_CHECKING:
    from .outline import Outline

_HEADER = re.compile(r"(\d{1,30})\s+(\d{1,30})(?:\s+0*([01]{1,3})(?:\s+(\d{1,9}))?)?\s*(?:%.*)?", re.A)


def parse(text: Text) -> Iterator[Draft]:
    draft, weights_each = read(text)
    if weights_each > 1:
        text.context.warn(draft.line, f"each vertex has {weights_each} weights; using the first")
    yield draft


def _lines(text: Text) -> Iterator[tuple[int, str]]:
    return ((line, content.strip()) for line, content in text if not content.lstrip().startswith(("%", "#")))


def read(text: Text) -> tuple[Draft, int]:
    """The graph, and how many weights each vertex has."""
    context, lines = text.context, _lines(text)
    line, content = next((row for row in lines if row[1]), (1, ""))
    if not (header := _HEADER.fullmatch(content)):
        raise context.error(line, f"expected the METIS header 'VERTICES EDGES [FMT]', not {shown(content)}")
    n, m = int(header[1]), int(header[2])
    has_size, has_weight, has_edge_weight = map(int, (header[3] or "").zfill(3))
    weights_each = has_weight and (int(header[4] or 1) or 1)
    draft, first_neighbour = numbered(context, line, n, m), has_size + weights_each
    # A blank line is an isolated vertex, unless every vertex has a line without it.
    skip_blanks = first_neighbour > 0 or sum(1 for _, content in _lines(text) if content) > n
    line_of: list[int] = []
    for line, content in lines:
        if not content and (skip_blanks or len(line_of) == n):
            continue
        if len(line_of) == n:
            raise context.error(
                line,
                f"more lines than the {n} vertices of the METIS header: the file holds several graphs, "
                f"or needs another format, such as {option('format', 'edgelist')}",
            )
        fields = content.split()
        if len(fields) < first_neighbour or (has_edge_weight and (len(fields) - first_neighbour) % 2):
            raise context.error(line, "a weight that the header promises is missing")
        if has_weight:
            draft.attributes[len(line_of)] = {"weight": to_weight(fields[has_size], context, line)}
        neighbours = fields[first_neighbour :: 1 + has_edge_weight]
        draft.heads += [draft.position(line, neighbour) for neighbour in neighbours]
        draft.tails += [len(line_of)] * len(neighbours)
        context.limit(line, "edges", len(draft.tails) // 2)
        line_of.append(line)
    _check(draft, m, line_of, line, blank_rows_possible=first_neighbour == 0)
    once = [arc for arc in draft.arcs() if arc[0] <= arc[1]]
    draft.tails, draft.heads = [u for u, _ in once], [v for _, v in once]
    return draft, weights_each


def _check(draft: Draft, m: int, line_of: list[int], last_line: int, blank_rows_possible: bool) -> None:
    n, arcs, error = len(draft.labels), len(draft.tails), draft.context.error
    # Editors trim the blank lines of isolated vertices from the end; the edge count shows that none is lost.
    if len(line_of) < n and not (blank_rows_possible and arcs == 2 * m):
        raise error(last_line, count_mismatch(draft.line, n, len(line_of), "vertices"))
    if arc := draft.one_way_arc():
        u, v = arc[0] + 1, arc[1] + 1
        raise error(line_of[u - 1], f"vertex {u} lists {v}, but {v} does not list {u}, as METIS requires")
    loops = sum(u == v for u, v in draft.arcs())
    if 2 * m not in (arcs, arcs + loops, arcs - loops, 2 * arcs):
        raise error(last_line, count_mismatch(draft.line, m, arcs // 2, "edges"))


def write_metis(graph: Outline) -> Iterator[str]:
    graph.number_from(1)
    weights = graph.take_weights(whole_only=True)
    yield f"{graph.n} {graph.m}{' 10' if weights else ''}\n"
    for v in range(graph.n):
        yield " ".join(weights[v : v + 1] + [str(u + 1) for u in graph.neighbours(v)]) + "\n"

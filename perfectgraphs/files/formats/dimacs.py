"""DIMACS, in ASCII and binary, and PACE, which is DIMACS without the letter before each edge."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NoReturn

from ..plumbing.draft import Draft, count_mismatch, numbered
from ..plumbing.options import Context, option
from ..plumbing.source import LineRun, Text
from ..plumbing.values import COUNT, GAP, counts_in, is_count, leading_pairs, shown, to_weight

if TYPE_CHECKING:
    from ..plumbing.outline import Outline

_NOT_GRAPHS = ("cnf", "wcnf", "sat", "hs")
_PAIR = f"{COUNT}{GAP}{COUNT}"
_SHAPES = [f"e {COUNT} {COUNT}"] + [  # the usual line comes first, since it is matched soonest
    rf"{start}{_PAIR}{value}[ \t]*+"
    for value, letters in (("", "eanv"), (f"{GAP}[0-9.+-]++", "ea"))
    for start in (*(letter + GAP for letter in letters), "")
]


@dataclass
class ListedDraft(Draft):
    """A graph with `f` lines, which list the colours that vertices may take.

    It is built only through `without_lists`, so that no answer ignores them unawares.
    """

    lists: dict[Any, list[Any]] = field(default_factory=dict)
    first_list: int = 0

    def without_lists(self) -> Draft:
        return Draft(**{name: getattr(self, name) for name in Draft.__dataclass_fields__})

    def parse(self) -> NoReturn:
        message = "expected an edge 'e U V' or a weight 'n V W'; only the command list-color reads f lines"
        raise self.context.error(self.first_list, message)

    def arrays(self) -> NoReturn:
        self.parse()


class _Problem:
    """One problem line and the lines that follow it."""

    def __init__(self, context: Context, line: int, fields: list[str]) -> None:
        self.context, self.bare = context, is_count(fields[0])
        counts = fields if self.bare else fields[1:]
        if counts and not is_count(counts[0]) and counts[0].lower() not in _NOT_GRAPHS:
            counts = counts[1:]
        if len(counts) != 2 or not all(map(is_count, counts)):
            raise context.error(line, f"expected 'p edge VERTICES EDGES', not {shown(' '.join(fields))}")
        self.stated = int(counts[1])
        self.draft = numbered(context, line, int(counts[0]), self.stated)
        self.geometric = self.ends_with_weight = False
        self.last_line = line
        self.lists: dict[int, list[int]] = {}
        self.first_list = 0

    def take(self, line: int, fields: list[str]) -> None:
        kind = fields[0].lower()
        self.last_line, self.ends_with_weight = line, False
        if kind in ("e", "a") and 3 <= len(fields) <= 6:
            self.draft.add_edge(line, fields[1], fields[2])
            self.draft.directed_if_asymmetric |= kind == "a"
        elif kind.isdigit() and len(fields) in (2, 3):
            self.draft.add_edge(line, fields[0], fields[1])
        elif kind in ("d", "x") or (kind == "v" and self.geometric):
            self.geometric |= kind == "d"  # then `v` lines hold coordinates, and not weights
        elif kind in ("n", "v") and len(fields) == 3:
            weight = to_weight(fields[2], self.context, line)
            if self.draft.weights.setdefault(self.draft.position(line, fields[1]), weight) != weight:
                raise self.context.error(line, f"vertex {fields[1]} already has another weight")
            self.ends_with_weight = True
        elif kind == "f":
            self._take_list(line, fields)
        else:
            message = f"expected an edge 'e U V' or a weight 'n V W', not {shown(' '.join(fields))}"
            raise self.context.error(line, message)

    def _take_list(self, line: int, fields: list[str]) -> None:
        if len(fields) < 3 or not all(map(is_count, fields[1:])):
            raise self.context.error(line, f"expected 'f VERTEX COLOUR...', not {shown(' '.join(fields))}")
        colors = sorted(set(map(int, fields[2:])))
        if self.lists.setdefault(self.draft.position(line, fields[1]) + 1, colors) != colors:
            raise self.context.error(line, f"vertex {fields[1]} already has another list of colours")
        self.first_list = self.first_list or line

    def take_run(self, run: LineRun) -> bool:
        """Take many lines of one shape, unless one of them needs `take` to judge it."""
        draft, kind = self.draft, run.content[0]
        numbers = run.content if kind.isdigit() else run.content.replace(kind, " ")
        if kind in "nv":
            vertices, weights = counts_in(numbers).reshape(-1, 2).T
            new = dict(zip((vertices - 1).tolist(), weights.tolist(), strict=True))
            repeats = len(new) < run.size or not draft.weights.keys().isdisjoint(new)
            if repeats or self.geometric or not draft.has_vertices(vertices):
                return False
            draft.weights.update(new)
        elif not draft.add_if_sound(leading_pairs(numbers, run.size)):
            return False
        draft.directed_if_asymmetric |= kind == "a"
        self.last_line, self.ends_with_weight = run.line + run.size - 1, kind in "nv"
        return True

    def finish(self) -> Draft:
        draft, found = self.draft, len(self.draft.tails)
        if found != self.stated:
            message = count_mismatch(draft.line, self.stated, found, "edges")
            if found < self.stated or self.bare:
                raise self.context.error(self.last_line, message)
            if draft.count_edges() != self.stated:
                self.context.warn(draft.line, f"{self.stated} edges are promised; reading all {found}")
        weighed = len(draft.weights)
        if self.ends_with_weight and max(draft.weights) + 1 == weighed < len(draft.labels):
            message = f"the weights stop at vertex {weighed}, so the rest weigh 1; is the file truncated?"
            self.context.warn(self.last_line, message)
        for position in range(len(draft.labels) if 0 < weighed < len(draft.labels) else 0):
            draft.weights.setdefault(position, 1)
        return (
            ListedDraft(**vars(draft), lists=self.lists, first_list=self.first_list) if self.lists else draft
        )


def _problems(text: Text) -> Iterator[_Problem]:
    problem: _Problem | None = None
    line = 1

    def take(run: LineRun) -> bool:
        return problem is not None and problem.take_run(run)

    for line, content in text.untaken(_SHAPES, take):
        fields = content.split()
        if not fields or fields[0][0] in "cC%#":
            continue
        if fields[0] in ("p", "P") or (problem is None and len(fields) == 2 and all(map(is_count, fields))):
            if problem is not None:
                yield problem
            problem = _Problem(text.context, line, fields)
        elif problem is not None:
            problem.take(line, fields)
        elif len(fields[0]) == 1 or is_count(fields[0]):  # anything else is a title
            break
    if problem is None:
        message = (
            f"expected 'p edge VERTICES EDGES' first; for bare edges pass {option('format', 'edgelist')}"
        )
        raise text.context.error(line, message)
    yield problem


def parse(text: Text) -> Iterator[Draft]:
    return (problem.finish() for problem in _problems(text))


def is_binary(data: bytes) -> bool:
    start = re.match(rb"([0-9]{1,9})\n(?=[cp]\s)", data)
    return bool(start and re.search(rb"^p\s", data[start.end() : start.end() + int(start[1])], re.M))


def parse_binary(data: bytes, context: Context) -> Iterator[Draft]:
    """The preamble's length, the preamble, then the lower triangle with each row padded to whole bytes."""
    import numpy as np

    start = data.index(b"\n")
    offset = start + 1 + int(data[:start])
    problem = next(_problems(Text(data[start:offset].rstrip(b"\0"), context)))
    draft = problem.draft
    size, found = sum(i // 8 + 1 for i in range(len(draft.labels))), max(len(data) - offset, 0)
    if found < size or data[offset + size :].strip():
        raise context.error(draft.line, count_mismatch(draft.line, size, found, "bytes of adjacency"))
    for i in range(len(draft.labels)):
        row = np.unpackbits(np.frombuffer(data, np.uint8, i // 8 + 1, offset), count=i + 1).nonzero()[0]
        draft.add_edges(np.full(len(row), i), row)
        context.limit(draft.line, "edges", len(draft.tails))
        offset += i // 8 + 1
    if problem.stated == 2 * len(draft.tails):  # counted both ways; the size has ruled out truncation
        problem.stated //= 2
    yield problem.finish()


def write_dimacs(graph: Outline) -> Iterator[str]:
    graph.number_from(1)
    yield f"p edge {graph.n} {graph.m}\n"
    for v, weight in enumerate(graph.take_weights(), 1):
        yield f"n {v} {weight}\n"
    for u, v in graph.edges():
        yield f"e {u + 1} {v + 1}\n"


def write_pace(graph: Outline) -> Iterator[str]:
    graph.number_from(1)
    yield f"p tw {graph.n} {graph.m}\n"
    for u, v in graph.edges():
        yield f"{u + 1} {v + 1}\n"

"""Pajek networks and projects. NetworkX's reader loses the edges of lists and of a second section."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ..plumbing.attributes import name_vertices
from ..plumbing.draft import Draft, count_mismatch, numbered
from ..plumbing.options import Context
from ..plumbing.source import Text
from ..plumbing.values import is_count, is_number, shown, to_float, to_weight

_WORD = re.compile(r'"(.*?)"(?!\S)|(\S+)')
_DATA = re.compile(r'\d+\s+(".*|[-+\d.\s]+)')
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_REMARKS = ("network", "description", "title", "comment")
_COLUMNS = ("vector", "partition", "permutation", "cluster", "hierarchy")


@dataclass
class _Section:
    line: int
    kind: str
    arguments: list[str]
    rows: list[tuple[int, str]]


def _words(context: Context, line: int, content: str) -> list[str]:
    if '"' not in content:
        return content.split()
    words = []
    for word in _WORD.finditer(content):
        if word[2] and word[2][0] == '"':
            raise context.error(line, "a quotation mark is not closed")
        words.append(word[2] or word[1])
    return words


def _sections(text: Text) -> list[_Section]:
    sections: list[_Section] = []
    for line, content in text:
        content = content.strip()
        if not content or content.startswith(("%", "#", "/*")):
            continue
        if content[0] == "*" and (sections or re.match(r"\* ?[A-Za-z][^*]*$", content)):
            kind, *arguments = content[1:].split() or [""]
            kind = kind.lower().partition(":")[0]
            if kind not in ("vertices", *_REMARKS, *_LINKS, *_COLUMNS):
                raise text.context.error(line, f"{shown(content)} is not a section of a Pajek file")
            sections.append(_Section(line, kind, arguments, text.context.timed([])))
        elif sections and sections[-1].kind not in _REMARKS:
            sections[-1].rows.append((line, content))
        elif _DATA.fullmatch(content):  # any other text here is a title
            raise text.context.error(line, "expected *Vertices and their number, as Pajek files start")
    return sections


class _Network:
    def __init__(self, context: Context, section: _Section) -> None:
        sizes = section.arguments[:2]
        if not sizes or not is_count(sizes[0]):
            raise context.error(section.line, "*Vertices needs the number of vertices")
        self.context, self.n = context, int(sizes[0])
        self.first_mode = int(sizes[1]) if len(sizes) > 1 and is_count(sizes[1]) else 0
        self.draft = numbered(context, section.line, self.n)
        self.labels: list[str | None] = [None] * self.n
        self.arcs: set[tuple[int, int]] = set()
        self.has_links = False
        for line, content in section.rows:
            self.describe(line, *_words(context, line, content))
        self.described = len(section.rows)

    def describe(self, line: int, number: str, label: str | None = None, *rest: str) -> None:
        v = self.draft.position(line, number)
        if self.labels[v] is not None:
            raise self.context.error(line, f"vertex {number} is described twice; is *Edges missing?")
        self.labels[v] = label
        start = next((k for k, word in enumerate(rest) if not is_number(word)), len(rest))
        if start >= 2:
            self.draft.attributes[v] = {"x": to_float(rest[0]), "y": to_float(rest[1])}
        pairs = [word for word in rest[start : start + 1] if word.lower() not in _SHAPES]
        pairs += rest[start + 1 :]
        for k, (name, value) in enumerate(pairwise(pairs)):
            if k % 2 == 0 or (name.lower() == "weight" and is_number(value)):
                self.assign(line, v, name, value)

    def assign(self, line: int, v: int, name: str, value: str) -> None:
        attributes = self.draft.attributes.setdefault(v, {})
        if name.lower() == "weight":
            attributes["weight"] = to_weight(value, self.context, line)
        else:
            attributes[name] = value

    def add_column(self, name: str, section: _Section) -> None:
        """A vector or partition of a project, which has one value for each vertex."""
        if len(section.rows) == self.n:
            for v, (line, content) in enumerate(section.rows):
                self.assign(line, v, name, content)
        elif name.lower() == "weight":
            message = count_mismatch(section.line, self.n, len(section.rows), "weights")
            raise self.context.error(None, message)

    def add_links(self, section: _Section) -> None:
        start, self.has_links = len(self.draft.tails), True
        if section.kind == "matrix":
            self.add_matrix(section)
        else:
            for line, content in section.rows:
                tail, *heads = content.split()
                if section.kind.endswith("list"):
                    heads = [head.removeprefix("-") for head in heads]  # the sign is that of its value
                elif not (heads := heads[:1]):
                    raise self.context.error(line, "an edge needs two ends; is the file truncated?")
                for head in heads:
                    self.draft.add_edge(line, tail, head)
        if section.kind.startswith("arcs") or (section.kind == "matrix" and not self.first_mode):
            self.arcs.update(zip(self.draft.tails[start:], self.draft.heads[start:], strict=True))

    def add_matrix(self, section: _Section) -> None:
        height, width, count = self.first_mode or self.n, self.n - self.first_mode, 0
        for line, content in section.rows:
            for entry in content.split():
                if math.isnan(value := to_float(entry)):
                    raise self.context.error(line, f"the entry {shown(entry)} is not a number")
                if value and count < height * width:
                    row, column = divmod(count, width)
                    self.draft.add_edge(line, str(row + 1), str(self.first_mode + column + 1))
                count += 1
        if count != height * width:
            raise self.context.error(None, count_mismatch(section.line, height * width, count, "entries"))

    def finish(self) -> Draft:
        if not self.has_links and 0 < self.described < self.n:
            message = count_mismatch(self.draft.line, self.n, self.described, "vertices")
            raise self.context.error(None, message)
        if not self.has_links and self.described and not any(self.labels):
            raise self.context.error(self.draft.line, "this is a Pajek partition or vector, not a network")
        self.draft.directed = any((v, u) not in self.arcs for u, v in self.arcs)
        name_vertices(self.draft, self.labels)
        return self.draft


def parse(text: Text) -> Iterator[Draft]:
    network, previous = None, _Section(0, "", [], [])
    for section in _sections(text):
        if section.kind == "vertices" and previous.kind in _COLUMNS:
            if network and previous.kind in ("vector", "partition"):
                name = " ".join(previous.arguments).strip('"') or previous.kind
                network.add_column(re.sub(r"(?i)\.(vec|clu)$", "", name), section)
        elif section.kind == "vertices":
            if network:
                yield network.finish()
            network = _Network(text.context, section)
        elif section.kind in _LINKS:
            if network is None:
                raise text.context.error(section.line, "*Vertices must come before the edges")
            network.add_links(section)
        previous = section
    if network:
        yield network.finish()

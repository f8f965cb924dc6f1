"""DOT, by the grammar at graphviz.org/doc/info/lang.html.

NetworkX's readers need Graphviz itself, or pydot, through which the edges inside subgraphs are lost.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..plumbing.attributes import finish, set_text, warn_of_twins
from ..plumbing.draft import Draft
from ..plumbing.id_graph import IdGraph
from ..plumbing.source import Text
from ..plumbing.values import shown

_MAX_DEPTH = 100
# Graphviz takes all beyond ASCII as letters, but a pasted space, dash or arrow is not meant as one.
_LETTER = r"A-Za-z_\xa1-\u1fff\u200b-\u2012\u2016-\u2027\u2030-\u218f\u2200-\u2fff\u3001-\U0010ffff"
_TOKEN = re.compile(
    r"(?:[\s\x1a\ufeff]|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+"
    r'(?:(?P<quoted>"(?:[^"\\]|\\.)*+")|(?P<mark>--|->|[{}\[\];,:=+<])'
    rf"|(?P<word>[{_LETTER}][{_LETTER}0-9]*+|-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?)(?![{_LETTER}.]))"
    r"(?!-[^->])|(?P<stray>\S++)|\Z)",
    re.S,
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
Attributes = dict[str, tuple[int, str]]


class _Token(NamedTuple):
    line: int
    kind: str  # "name", "end", a keyword or a mark
    text: str


def _tokens(text: Text) -> Iterator[_Token]:
    content, at, line, counted = text.read(), 0, 1, 0
    while (found := _TOKEN.match(content, at)) and (group := found.lastgroup):
        start, at, value = found.start(group), found.end(), found[group]
        line, counted = line + content.count("\n", counted, start), start
        if group == "stray":
            raise text.context.error(line, f"{shown(value)} is not valid DOT; check its quotation marks")
        if group == "quoted":
            yield _Token(line, "name", value[1:-1].replace("\\\n", "").replace('\\"', '"'))
        elif value == "<":
            depth = 1
            while depth:
                if not (angle := _ANGLE.search(content, at)):
                    raise text.context.error(line, "a < is never closed")
                depth, at = depth + (1 if angle[0] == "<" else -1), angle.end()
            yield _Token(line, "name", content[start + 1 : at - 1])
        else:
            yield _Token(
                line, value.lower() if group == "mark" or value.lower() in _KEYWORDS else "name", value
            )
    yield _Token(line, "end", "")


class _DotReader:
    def __init__(self, text: Text) -> None:
        self.context, self.tokens = text.context, _tokens(text)
        self.token = next(self.tokens)
        self.vertices: dict[str, list[Attributes]] = {}  # shared, until their cost is known
        self.given = 0
        self.subgraphs: dict[tuple[str, ...], tuple[dict[str, None], Attributes]] = {}
        self.edges: list[tuple[str, str]] = []

    def accept(self, *kinds: str) -> bool:
        if found := self.token.kind in kinds:
            self.context.check_time()
            self.token = next(self.tokens)
        return found

    def expect(self, *kinds: str) -> str:
        token = self.token
        if not self.accept(*kinds):
            wanted = "a name" if kinds == ("name",) else " or ".join(kinds)
            found = (
                "but the file ends: it is truncated" if token.kind == "end" else f"not {shown(token.text)}"
            )
            raise self.context.error(token.line, f"expected {wanted} in this DOT, {found}")
        return token.text

    def name(self) -> str:
        parts = [self.expect("name")]
        while self.accept("+"):
            parts.append(self.expect("name"))
        return "".join(parts)

    def graph(self) -> Draft:
        self.vertices, self.subgraphs, self.edges = {}, {}, []
        graph = IdGraph(self.context, line := self.token.line)
        self.accept("strict")
        directed = self.expect("graph", "digraph").lower() == "digraph"
        self.accept("name")
        self.block((), {}, {}, {})
        self.accept(";")
        for name, layers in self.vertices.items():
            graph.add_vertex(line, name)
            attributes = {key: value for layer in layers for key, value in layer.items()}
            for attribute, (at, value) in attributes.items():
                set_text(graph, at, attribute, name if value == r"\N" else value)
        for tail, head in self.edges:
            graph.add_edge(line, tail, head)
        graph.draft.directed = directed and bool(self.edges)
        warn_of_twins(draft := finish(graph))
        return draft

    def block(
        self, path: tuple[str, ...], members: dict[str, None], inherited: Attributes, own: Attributes
    ) -> None:
        """Statements in braces. `own` gathers the defaults for vertices that they set."""
        if len(path) > _MAX_DEPTH:
            raise self.context.error(self.token.line, "the subgraphs are nested too deeply")
        self.expect("{")
        defaults = None
        while not self.accept("}"):
            if self.token.kind == "end":
                self.expect("}")
            if self.accept("node"):
                own.update(self.attributes(required=True))
                defaults = None
            elif self.accept("graph", "edge"):
                self.attributes(required=True)
            elif not self.accept(";"):
                if defaults is None:
                    defaults = self.counted(inherited | own) if own else inherited
                self.statement(path, members, defaults)

    def counted(self, attributes: Attributes) -> Attributes:
        if attributes:
            self.given += len(attributes)
            self.context.expand("attributes", self.given)
        return attributes

    def statement(self, path: tuple[str, ...], members: dict[str, None], defaults: Attributes) -> None:
        line, first = self.token.line, self.name() if self.token.kind == "name" else None
        if first is not None and self.accept("="):
            self.name()
            return
        groups = [self.operand(path, defaults, first)]
        while self.accept("--", "->"):
            groups.append(self.operand(path, defaults, None))
            self.context.limit(line, "edges", len(self.edges) + len(groups[-2]) * len(groups[-1]))
            self.edges.extend((tail, head) for tail in groups[-2] for head in groups[-1])
        attributes = self.attributes()
        for group in groups:
            members.update(dict.fromkeys(group))
        if len(groups) == 1 and first is not None and attributes:
            for name in groups[0]:
                self.vertices[name].append(self.counted(attributes))

    def operand(self, path: tuple[str, ...], defaults: Attributes, first: str | None) -> list[str]:
        """A subgraph, or vertices with commas between them."""
        if first is None and self.token.kind in ("subgraph", "{"):
            named = self.accept("subgraph") and self.token.kind == "name"
            path = (*path, self.name() if named else "")
            members, own = self.subgraphs.setdefault(path, ({}, {})) if named else ({}, {})
            self.block(path, members, defaults, own)
            return list(members)
        names = [self.name() if first is None else first]
        while True:
            while self.accept(":"):  # a port
                self.name()
            if names[-1] not in self.vertices:
                self.vertices[names[-1]] = [self.counted(defaults)]
            self.context.limit(self.token.line, "vertices", len(self.vertices))
            if not self.accept(","):
                return names
            names.append(self.name())

    def attributes(self, required: bool = False) -> Attributes:
        found: Attributes = {}
        if required and self.token.kind != "[":
            self.expect("[")
        while self.accept("["):
            while not self.accept("]"):
                line, name = self.token.line, self.name()
                found[name] = line, self.name() if self.accept("=") else "true"
                self.accept(",", ";")
        return found


def parse(text: Text) -> Iterator[Draft]:
    reader = _DotReader(text)
    while reader.token.kind != "end":
        yield reader.graph()

"""GEXF, of any version. NetworkX's reader expands entities, and invents the vertices of stray edges."""

from __future__ import annotations

from collections.abc import Iterator

from ..plumbing.attributes import declared_value, set_text
from ..plumbing.draft import Draft
from ..plumbing.id_graph import IdGraph
from ..plumbing.source import Text
from .xml_reader import XmlReader

_PARENT = {"graph": "gexf", "nodes": "graph", "node": "nodes", "edge": "edges"}


class _Reader(XmlReader):
    def __init__(self, text: Text) -> None:
        super().__init__(text, "GEXF")
        self.values: dict[str, str] = {}
        self.titles: set[str] = set()
        self.of_nodes = self.timed = False

    def start(self, line: int, tag: str, fields: dict[str, str]) -> None:
        parent = self.path[-1] if self.path else None
        self.enter(line, tag, _PARENT.get(tag, parent) == parent)
        if tag in ("node", "edge", "spell"):
            self.timed |= not fields.keys().isdisjoint(("start", "end", "timestamp", "timestamps"))
        if tag == "edge":
            self.graph.add_edge(line, fields.get("source"), fields.get("target"))
            kind = fields.get("type")
            self.graph.draft.directed |= self.directed if kind is None else kind.lower() == "directed"
        elif tag == "node":
            self.graph.add_vertex(line, fields.get("id"))
            set_text(self.graph, line, "label", fields.get("label", ""))
            self.values = {}
        elif tag == "attvalue" and self.path[-3:-2] == ["node"]:
            self.assign(line, fields.get("for", fields.get("id", "")), fields.get("value", ""))
        elif tag == "position" and parent == "node":
            self.place(line, fields)
        elif tag == "graph":
            self.graph = IdGraph(self.context, line)
            self.directed = fields.get("defaultedgetype", "").lower() == "directed"
        elif tag == "attributes":
            self.of_nodes = fields.get("class", "node").lower() == "node"
        elif tag == "attribute" and self.of_nodes:
            self.key = fields.get("id", "")
            self.keys[self.key] = fields
            self.titles.add(self.title(self.key))
        elif tag == "default" and self.of_nodes:
            self.content = []
            self.parser.CharacterDataHandler = self.content.append

    def end(self, _: str) -> None:
        tag = self.path.pop()
        if tag == "graph":
            if self.timed:
                self.context.warn(None, "the graph changes with time; using all that it ever holds")
            self.finish_graph()
        elif tag == "default" and self.of_nodes:
            self.parser.CharacterDataHandler = None
            if value := "".join(self.content).strip():
                line = self.parser.CurrentLineNumber
                self.defaults.values[self.title(self.key)] = line, self.value(self.key, value)

    def title(self, key: str) -> str:
        return self.keys.get(key, {}).get("title", key)

    def assign(self, line: int, key: str, value: str) -> None:
        if self.values.setdefault(key, value) != value and self.title(key).lower() == "weight":
            raise self.context.error(line, "this vertex has several weights; export one moment of the graph")
        if value.strip():
            self.graph.set_attribute(line, self.title(key), self.value(key, value))

    def place(self, line: int, fields: dict[str, str]) -> None:
        """Coordinates become the attributes x and y, unless the file declares its own."""
        for axis in "xy":
            if axis in fields and axis not in self.titles:
                self.graph.set_attribute(line, axis, declared_value(axis, fields[axis], "double"))

    def value(self, key: str, text: str) -> object:
        return declared_value(self.title(key), text, self.keys.get(key, {}).get("type", ""))


def parse(text: Text) -> Iterator[Draft]:
    return _Reader(text).read()

"""GraphML, with the text of yEd's shapes as the attribute "label" when `label` asks for it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ..plumbing.attributes import set_text
from ..plumbing.draft import Draft
from ..plumbing.id_graph import IdGraph
from ..plumbing.source import Text
from .xml_reader import XmlReader

if TYPE_CHECKING:
    from ..plumbing.outline import Outline

_TYPES: dict[str, Callable[[str], Any]] = {
    "int": int,
    "long": int,
    "float": float,
    "double": float,
    "boolean": lambda text: text.lower() in ("true", "1"),
}
_PARENT = {"graph": "graphml", "node": "graph", "edge": "graph"}


class _Reader(XmlReader):
    def __init__(self, text: Text) -> None:
        super().__init__(text, "GraphML")
        self.wants_caption = (self.context.label or "").lower() == "label"
        self.caption_at = 0, 0  # the depth of yEd's label, and where its text starts in the content

    def start(self, line: int, tag: str, fields: dict[str, str]) -> None:
        path = self.path
        parent = path[-1] if path else None
        if parent in ("data", "default", ""):  # markup of other programs, such as yEd's shapes
            path.append("")
            if tag in ("nodelabel", "label") and self.wants_caption and path[2:4] == ["node", "data"]:
                self.caption_at = len(path), len(self.content)
            return
        self.enter(line, tag, tag not in ("hyperedge", "locator") and _PARENT.get(tag, parent) == parent)
        if tag == "edge":
            self.graph.add_edge(line, fields.get("source"), fields.get("target"))
            stated = fields.get("directed")
            self.graph.draft.directed |= self.directed if stated is None else stated.lower() in ("true", "1")
        elif tag == "node":
            self.graph.add_vertex(line, fields.get("id"))
        elif tag == "graph":
            self.graph = IdGraph(self.context, line)
            self.directed = fields.get("edgedefault", "").lower() == "directed"
        elif tag == "key":
            self.key = fields.get("id", "")
            self.keys[self.key] = fields
        elif (parent, tag) in (("node", "data"), ("key", "default")):
            self.key, self.content = fields.get("key", self.key if tag == "default" else ""), []
            self.parser.CharacterDataHandler = self.content.append

    def end(self, _: str) -> None:
        if len(self.path) == self.caption_at[0]:
            caption, self.caption_at = "".join(self.content[self.caption_at[1] :]).strip(), (0, 0)
            if "label" not in self.graph.draft.attributes.get(len(self.graph.position) - 1, {}):
                set_text(self.graph, self.parser.CurrentLineNumber, "label", caption)
        tag = self.path.pop()
        if tag == "graph":
            self.finish_graph()
        elif tag in ("data", "default") and self.parser.CharacterDataHandler:
            self.parser.CharacterDataHandler = None
            line, content = self.parser.CurrentLineNumber, "".join(self.content).strip()
            declared = self.keys.get(self.key, {})
            if "yfiles.type" in declared:
                return
            name, value = declared.get("attr.name", self.key), content
            if name.lower() != "weight":
                with suppress(ValueError):
                    value = _TYPES.get(declared.get("attr.type", "").lower(), str)(content)
            if tag == "data":
                self.graph.set_attribute(line, name, value)
            elif declared.get("for", "all").lower() in ("node", "all"):
                self.defaults.values[name] = line, value


def parse(text: Text) -> Iterator[Draft]:
    return _Reader(text).read()


def write_graphml(graph: Outline) -> Iterator[str]:
    ids = [
        re.sub(r"""[&<>"\t\n\r]""", lambda found: f"&#{ord(found[0])};", text) for text in graph.label_texts()
    ]
    weights = graph.take_weights()
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    if weights:
        kind = "long" if all(weight.lstrip("-").isdigit() for weight in weights) else "double"
        yield f'  <key id="weight" for="node" attr.name="weight" attr.type="{kind}"/>\n'
    yield '  <graph edgedefault="undirected">\n'
    for v, name in enumerate(ids):
        rest = f'><data key="weight">{weights[v]}</data></node>' if weights else "/>"
        yield f'    <node id="{name}"{rest}\n'
    for u, v in graph.edges():
        yield f'    <edge source="{ids[u]}" target="{ids[v]}"/>\n'
    yield "  </graph>\n</graphml>\n"

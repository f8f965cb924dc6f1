"""GML. NetworkX's reader refuses repeated edges, nodes without labels and text outside ASCII."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..plumbing.attributes import finish
from ..plumbing.draft import Draft
from ..plumbing.id_graph import IdGraph
from ..plumbing.source import Text
from ..plumbing.values import is_number, shown, to_float, whole_number

if TYPE_CHECKING:
    from ..plumbing.outline import Outline

_GAP = r"(?:\s|#[^\n]*+)*+"
_ITEM = re.compile(rf'{_GAP}(?:(\])|([^\W\d]\w*+){_GAP}(\[|"[^"]*+"|[^\s\[\]"]++)|(\S++)|\Z)')
_PLACES = (["node", "graphics"], ["node", "graphics", "center"])
Fields = dict[str, tuple[int, str]]


def _items(text: Text) -> Iterator[tuple[int, str, str]]:
    """Each key with its line and value. A list opens with the value "[" and closes with the key "]"."""
    content, line, counted = text.read(), 1, 0
    for item in text.context.paced(_ITEM.finditer(content)):
        if item.lastindex is None:
            return
        start = item.start(item.lastindex)
        line, counted = line + content.count("\n", counted, start), start
        if item[4]:
            raise text.context.error(
                line, f"expected a key and its value at {shown(item[4])}; is the GML truncated?"
            )
        yield line, item[1] or item[2], item[3]


def _string(value: str) -> str:
    if value[0] != '"':
        return value
    return re.sub(r"&#?\w{1,32};", lambda found: html.unescape(found[0]), value[1:-1])


def _typed(value: str) -> Any:
    if not is_number(value):
        return _string(value)
    return int(value) if value.lstrip("+-").isdigit() else to_float(value)


def _id(fields: Fields, key: str) -> str | None:
    if key not in fields:
        return None
    value = fields[key][1]
    number = None if value.isdigit() else whole_number(value)
    return _string(value) if number is None else str(number)


def parse(text: Text) -> Iterator[Draft]:
    context, line, opened_at = text.context, 1, 1
    path: list[str] = []
    graph, labels, fields = IdGraph(context, line), list[str | None](), Fields()
    for line, name, value in _items(text):
        key = name.lower()
        if key == "]":
            if not path:
                raise context.error(line, "this ] closes nothing")
            if path == ["graph", "edge"]:
                graph.add_edge(opened_at, _id(fields, "source"), _id(fields, "target"))
            elif path == ["graph", "node"]:
                labels.append(_add_vertex(graph, opened_at, fields))
            elif path == ["graph"]:
                yield finish(graph, labels)
            path.pop()
        elif value == "[":
            if key in ("node", "edge") and path != ["graph"] and not {"graphics", "style"} & set(path[:3]):
                raise context.error(line, f"this {key} is not directly inside a graph; is a bracket missing?")
            path.append(key)
            if path == ["graph"]:
                graph, labels = IdGraph(context, line), []
            elif len(path) == 2:
                fields, opened_at = {}, line
        elif len(path) == 2:
            structural = key in ("id", "label", "source", "target")
            if structural and key in fields:
                raise context.error(line, f"this {path[1]} has a second {key}")
            fields[key if structural else name] = line, value
        elif key in ("x", "y") and path[1:] in _PLACES:
            fields.setdefault(key, (line, value))
        elif path == ["graph"] and key == "directed":
            graph.draft.directed = _string(value).lower() not in ("0", "false")
    if path:
        raise context.error(line, "a [ is never closed: the file is truncated")


def _add_vertex(graph: IdGraph, line: int, fields: Fields) -> str | None:
    """Add the node, and return its label."""
    graph.add_vertex(line, _id(fields, "id"))
    for name, (at, value) in fields.items():
        if name not in ("id", "label"):
            graph.set_attribute(at, name, _string(value) if name.lower() == "weight" else _typed(value))
    return _string(fields["label"][1]) if "label" in fields else None


def write_gml(graph: Outline) -> Iterator[str]:
    weights = graph.take_weights()
    yield "graph [\n"
    for v, text in enumerate(graph.label_texts()):
        label = re.sub(r'[^ -~]|[&"]', lambda found: f"&#{ord(found[0])};", text)
        # A real number in GML needs its decimal point.
        weight = " weight " + re.sub(r"^(-?\d+)e", r"\1.0e", weights[v]) if weights else ""
        yield f'  node [ id {v} label "{label}"{weight} ]\n'
    for u, v in graph.edges():
        yield f"  edge [ source {u} target {v} ]\n"
    yield "]\n"

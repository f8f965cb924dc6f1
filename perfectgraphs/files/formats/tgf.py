"""Trivial Graph Format, as yEd writes it: vertices with their labels, a line with #, then edges."""

from __future__ import annotations

from collections.abc import Iterator

from ..plumbing.attributes import finish
from ..plumbing.draft import Draft
from ..plumbing.id_graph import IdGraph
from ..plumbing.options import option
from ..plumbing.source import Text
from ..plumbing.values import is_number


def _rows(text: Text) -> Iterator[tuple[int, list[str]]]:
    return ((line, words) for line, content in text if (words := content.split(None, 1)))


def looks_like(text: Text) -> bool:
    """A lone # follows distinct ids, and the rows below it join those ids."""
    labels: dict[str, str] = {}
    if b"#" not in text.data:
        return False
    rows = _rows(text)
    for line, (name, *label) in rows:  # noqa: B007
        if name == "#" and not label and labels:
            break
        if name in labels or name[0] in "#%":
            return False
        labels[name] = "".join(label).strip()
    else:
        return False
    edges = [words[0] in labels and words[1:] and words[1].split()[0] in labels for _, words in rows]
    is_serial = list(labels) == [str(k + 1) for k in range(len(labels))]
    if (
        is_serial
        and len(labels) > 1
        and all(label and not is_number(label.split()[0]) for label in labels.values())
    ):
        return any(edges) or not edges  # an edge that names no vertex is then a fault
    if not all(edges) or not any(labels.values()):
        return False
    others = [label.split()[0] for name, label in labels.items() if label and label != name]
    if others and (all(map(is_number, others)) or any(other in labels for other in others)):
        if not edges:
            return False
        message = f"this could be TGF or a list of edges: pass {option('format', 'tgf')} or 'edgelist'"
        raise text.context.error(line, message)
    return bool(edges) or all(map(is_number, labels))


def parse(text: Text) -> Iterator[Draft]:
    graph, labels, in_edges = IdGraph(text.context, 1), list[str | None](), False
    for line, (name, *rest) in _rows(text):
        if name[0] == "#" and name not in graph.position:
            in_edges = in_edges or bool(labels) or (name == "#" and not rest)
        elif in_edges:
            graph.add_edge(line, name, rest[0].split()[0] if rest else None)
        else:
            graph.add_vertex(line, name)
            labels.append(rest[0].strip() if rest else None)
    if not in_edges:
        raise text.context.error(None, "TGF needs a line with # after its vertices; is the file truncated?")
    yield finish(graph, labels)

"""Collecting a graph whose edges refer to its vertices by id, as in GraphML and GML."""

from __future__ import annotations

from typing import Any

from .draft import Draft
from .options import Context
from .values import shown, to_labels, to_weight


class IdGraph:
    def __init__(self, context: Context, line: int) -> None:
        self.draft = Draft(context, line, ())
        self.position: dict[str, int] = {}
        self.pending: list[tuple[int, str, str]] = []  # edges that came before their vertices

    def add_vertex(self, line: int, name: str | None) -> None:
        if name is None:
            raise self.draft.context.error(line, "this node has no id")
        if name in self.position:
            raise self.draft.context.error(line, f"the node id {shown(name)} is used twice")
        self.position[name] = len(self.position)
        self.draft.context.limit(line, "vertices", len(self.position))

    def set_attribute(self, line: int, name: str, value: Any) -> None:
        """Set an attribute of the latest vertex."""
        name, value = _attribute(self.draft.context, line, name, value)
        self.draft.attributes.setdefault(len(self.position) - 1, {})[name] = value

    def add_edge(self, line: int, tail: str | None, head: str | None) -> None:
        if tail is None or head is None:
            raise self.draft.context.error(line, "an edge needs a source and a target")
        if tail in self.position and head in self.position:
            self.draft.tails.append(self.position[tail])
            self.draft.heads.append(self.position[head])
        else:
            self.pending.append((line, tail, head))
        self.draft.context.limit(line, "edges", len(self.draft.tails) + len(self.pending))

    def finish(self) -> Draft:
        while self.pending:
            line, *ends = self.pending.pop()
            for end in ends:
                if end not in self.position:
                    raise self.draft.context.error(
                        line, f"the edge ends at {shown(end)}, which is not a node"
                    )
            self.add_edge(line, *ends)
        self.draft.labels = to_labels(list(self.position))
        return self.draft


class Defaults:
    """What every vertex has unless it says otherwise. It is given out last, when the cost is known."""

    def __init__(self) -> None:
        self.values: dict[str, tuple[int, Any]] = {}
        self.given = 0

    def give(self, graph: IdGraph) -> None:
        context, attributes, n = graph.draft.context, graph.draft.attributes, len(graph.position)
        if not self.values or not n:
            return
        self.given += n * len(self.values)
        context.expand("attributes", self.given)
        shared = dict(_attribute(context, line, name, value) for name, (line, value) in self.values.items())
        for v in range(n):
            context.check_time()
            attributes[v] = shared | attributes.get(v, {})


def _attribute(context: Context, line: int, name: str, value: Any) -> tuple[str, Any]:
    if name.lower() == "weight":
        return "weight", to_weight(str(value).strip(), context, line)
    return name, value

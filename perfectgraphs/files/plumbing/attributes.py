"""Vertex attributes that come as text, and naming the vertices by one of them."""

from __future__ import annotations

from typing import Any

from .draft import Draft
from .id_graph import IdGraph
from .options import option
from .values import is_number, loosened, shown, to_labels, whole_number


def set_text(graph: IdGraph, line: int, name: str, text: str) -> None:
    """Set an attribute of the latest vertex, unless it is blank."""
    if text.strip():
        graph.set_attribute(line, name, text)


def name_text(value: Any) -> str:
    """A name as text. A column of numbers often holds 7 as 7.0."""
    whole = whole_number(repr(value)) if isinstance(value, float) else None
    return str(value if whole is None else whole)


def declared_value(name: str, text: str, kind: str) -> Any:
    """The value of an attribute whose type the file declares. Text that does not fit stays text."""
    if name.lower() == "weight":  # read exactly when it is set
        return text
    kind = kind.lower()
    if kind in ("int", "integer", "long", "tinyint", "short") and (whole := whole_number(text)) is not None:
        return whole
    if kind in ("float", "double") and is_number(text):
        return float(text.lower().replace(",", ".").replace("d", "e"))
    return text.lower() in ("true", "1") if kind in ("bool", "boolean") else text


def warn_of_twins(draft: Draft) -> None:
    """Where vertices need no declaration, a slip in spelling makes a new one."""
    spelling: dict[str, str] = {}
    for name in draft.context.paced(draft.labels):
        if (
            isinstance(name, str)
            and len(name) > 2
            and (other := spelling.setdefault(loosened(name), name)) != name
        ):
            draft.context.warn(
                None, f"{shown(name)} and {shown(other)} differ only in spelling, but are two vertices"
            )
            return


def finish(graph: IdGraph, labels: list[str | None] | None = None) -> Draft:
    """`labels` are for formats whose ids are only serial numbers."""
    draft = graph.finish()
    name_vertices(draft, labels)
    return draft


def name_vertices(draft: Draft, labels: list[str | None] | None = None) -> None:
    """Replace the ids by the attribute that `label` asks for, or else by `labels` if they will do."""
    if draft.context.label is not None:
        draft.labels = _by_attribute(draft, draft.context.label, labels or [])
    elif labels is not None:
        present = [label for label in labels if label is not None]
        if len(set(present)) == len(labels):
            draft.labels = to_labels(present)
        elif any(present):
            draft.context.warn(draft.line, "labels are missing or repeated, so vertices go by their ids")


def _by_attribute(draft: Draft, wanted: str, labels: list[str | None]) -> list[Any]:
    columns: dict[str, dict[int, Any]] = {}
    for v, attributes in draft.attributes.items():
        for name, value in attributes.items():
            columns.setdefault(name, {})[v] = value
    if any(labels):
        columns["label"] = {v: label for v, label in enumerate(labels) if label is not None}
    columns.setdefault("id", dict(enumerate(draft.labels)))
    alike = [wanted] if wanted in columns else [name for name in columns if name.lower() == wanted.lower()]
    if len(alike) != 1 and draft.labels:
        known = ", ".join(map(shown, list(columns)[:20]))
        message = f"{option('label', wanted)} is not an attribute of the vertices, which have {known}"
        raise draft.context.error(None, message)
    owners: dict[str, Any] = {}
    for v, vertex in enumerate(draft.labels):
        text = name_text(columns[alike[0]].get(v, ""))
        if not text:
            raise draft.context.error(None, f"vertex {shown(vertex)} has no {shown(wanted)} to be named by")
        if text in owners:
            both = f"vertices {shown(owners[text])} and {shown(vertex)}"
            raise draft.context.error(None, f"{both} have the same {shown(wanted)}, {shown(text)}")
        owners[text] = vertex
    return to_labels(list(owners))

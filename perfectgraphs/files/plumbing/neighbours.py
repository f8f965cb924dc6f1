"""Collecting a graph from rows that each hold a vertex and its neighbours."""

from __future__ import annotations

from collections.abc import Iterable

from .attributes import warn_of_twins
from .draft import Draft, positions
from .options import Context
from .values import to_labels

Row = tuple[int, list[str]]


def draft_of(rows: Iterable[Row], context: Context) -> Draft:
    """As in an edge list, vertices ascend if they are integers, and otherwise come in the file's order."""
    draft, position = Draft(context, None, ()), dict[str, int]()
    for line, names in rows:
        tail, *heads = (position.setdefault(name, len(position)) for name in names)
        draft.tails.extend([tail] * len(heads))
        draft.heads.extend(heads)
        context.limit(line, "vertices", len(position))
        context.limit(line, "edges", len(draft.heads))
    draft.labels = labels = to_labels(list(position))
    if labels and isinstance(labels[0], int):
        draft.labels = sorted(labels)
        rank = {label: k for k, label in enumerate(draft.labels)}
        draft.tails, draft.heads = (
            positions(rank[labels[v]] for v in context.paced(ends)) for ends in (draft.tails, draft.heads)
        )
    warn_of_twins(draft)
    return draft

"""Sets of the user's nodes, and showing them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

from ..core.numerals import spelled

Nodes: TypeAlias = frozenset[Hashable]


def in_order(nodes: Iterable[Any]) -> list[Any]:
    """The nodes in a fixed order, whatever their types."""
    nodes = list(nodes)
    if set(map(type, nodes)) in ({int}, {str}):
        return sorted(nodes)
    try:
        return sorted(nodes, key=lambda node: in_order(node) if isinstance(node, frozenset) else node)
    except TypeError:
        return sorted(nodes, key=lambda node: (type(node).__name__, spelled(node)))


def brief(nodes: Iterable[Any], most: int = 8) -> str:
    shown = [spelled(node) for node in nodes]
    return ", ".join(shown if len(shown) <= most else [*shown[:most], f"... {len(shown)} in all"])

"""Long files of weights that leave the careful reader in weights.py nothing to doubt."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import TYPE_CHECKING

from ..plumbing.source import Text
from ..plumbing.values import to_weight

if TYPE_CHECKING:
    from ...inputs import Number

FEWEST_VERTICES = 400  # fewer are read as quickly with care
_HEADER = re.compile(r"(?:(?:vertex|node|id|label|name)[,\t ])?weight\n", re.I)
_NAME = r"\w[\w.+:/@-]*+"
_WEIGHT = r"-?+[0-9]{1,30}+(?:\.[0-9]{1,30}+)?+"


def read(text: Text, nodes: list[Hashable]) -> dict[Hashable, Number] | None:
    """One plain number for each node, alone or after the node's exact name. None for any other file."""
    if len(nodes) < FEWEST_VERTICES:
        return None
    start = text.read(1000)
    divider = found[0] if (found := re.search(r"[,\t ]", start.partition("\n")[0])) else ""
    rows = re.compile(rf"(?:{divider and _NAME + divider}{_WEIGHT}\n)*\n*")
    names: list[str] = []
    weights: list[Number] = []
    for _, _, content in text.blocks(after=1 if _HEADER.match(start) else 0):
        if not rows.fullmatch(content):
            return None
        cells = content.replace(",", " ").split()
        if divider:
            names += cells[::2]
            cells = cells[1::2]
        if "." in content:
            weights += [to_weight(cell, text.context, None) for cell in cells]
        else:
            weights += map(int, cells)
    if len(weights) != len(nodes):
        return None
    if divider and names != (spelt := list(map(str, nodes))):
        by_name = dict(zip(names, weights, strict=True))
        if len(by_name) < len(nodes) or by_name.keys() != set(spelt):
            return None
        weights = list(map(by_name.__getitem__, spelt))
    elif divider and len(set(names)) < len(nodes):
        return None
    return dict(zip(nodes, weights, strict=True))

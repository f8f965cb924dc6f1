"""Saying in words why a graph is perfect."""

from __future__ import annotations

from collections.abc import Iterable


class Reasons:
    """The decompositions and classes that were used, in order of first use."""

    def __init__(self) -> None:
        self.splits: dict[str, None] = {}
        self.classes: dict[str, None] = {}
        self.searched = False

    def __str__(self) -> str:
        search = "An exhaustive search found no odd hole and no odd antihole"
        classes = _listed(self.classes, "or")
        if not self.splits and not self.searched:
            return f"It is {classes}." if classes else "It has fewer than five vertices."
        if not self.splits and not classes:
            return f"{search}."
        if not self.splits:
            return f"{search} outside a part that is {classes}."
        split = f"It decomposes by {_listed(self.splits, 'and')}"
        if not self.searched:
            if not classes:
                return f"{split}, which leaves no piece of five or more vertices."
            return f"{split}. Every piece of five or more vertices is {classes}."
        if classes:
            return f"{split}, and a piece needs no search if it is {classes}. {search} in the rest."
        return f"{split}. {search} in the pieces."


def _listed(names: Iterable[str], conjunction: str) -> str:
    *others, last = [*names] or [""]
    return f"{', '.join(others)} {conjunction} {last}" if others else last

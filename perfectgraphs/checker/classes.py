"""The leaves of a certificate of perfection: that a graph is in a perfect class, by its witness."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from .exact import require
from .subgraph import Subgraph

_MOST_SEARCHED = 40  # vertices. The search may follow about 3^(n/3) paths from each
_PATHS, _VERTEX_PATHS = 5_000_000, 2000  # in all: a fixed number, and so many for each vertex of the graph


def _bipartite(graph: Subgraph) -> None:
    sides = graph.partition("sides")
    require(
        len(sides) <= 2 and all(graph.complement().is_clique(set(side)) for side in sides),
        "it has no two such sides",
    )


def _chordal(graph: Subgraph) -> None:
    """The later neighbours are a clique if the first sees the others (Rose, Tarjan and Lueker, 1976)."""
    place, left = {v: k for k, v in enumerate(graph.listed("order", every=True))}, set(graph.vertices)
    for v in place:
        left.remove(v)
        if later := graph[v] & left:
            first = min(later, key=place.__getitem__)
            require(graph.degree(first, later) == len(later) - 1, "a vertex is not simplicial in its turn")


def _line_of_bipartite(graph: Subgraph) -> None:
    left, right = (
        {v: star for star in map(set, graph.partition(key)) for v in star} for key in ("left", "right")
    )
    require(all(graph[v] == (left[v] | right[v]) - {v} for v in graph.vertices), "it is not that line graph")


def _generalized_split(graph: Subgraph) -> None:
    centre, outer = set(graph.listed("centre")), [set(clique) for clique in graph.lists("outer")]
    rest = set[int]().union(*outer)
    require(rest == graph.vertices - centre, "the outer sets are not the rest of the vertices")
    require(all(map(graph.is_clique, [centre, *outer])), "a set is not a clique")
    require(
        all(graph.degree(v, rest) == len(c) - 1 for c in outer for v in c), "an edge joins two outer cliques"
    )


def _comparability(graph: Subgraph) -> None:
    above = [row >> k << k for k, row in enumerate(graph.rows(graph.listed("order", every=True)))]
    for row in above:
        untried = row
        while untried:  # by induction from the top, those above a tried vertex need no try of their own
            k = _lowest(untried)
            require(not above[k] & ~row, "the orientation is not transitive")
            untried &= ~(above[k] | 1 << k)


def _weakly_chordal(graph: Subgraph) -> None:
    """The test of Berry, Bordat and Heggernes (2000), on the side with fewer edges."""
    rows = min(_both_sides(graph), key=lambda side: sum(map(int.bit_count, side)))
    everyone, opposite, split = (1 << len(rows)) - 1, [~row for row in rows], dict[int, list[int]]()
    for b, row in enumerate(rows):
        for c in _members(row >> b << b):
            near = row | rows[c]
            if not (row & ~rows[c] & ~(1 << c) and rows[c] & ~row & ~(1 << b)):
                continue  # one end sees all that the other does
            for _, reached in _components(rows, everyone & ~near):
                if (separator := reached & near) not in split:
                    split[separator] = [part for part, _ in _components(opposite, separator)]
                is_seen = all(not part & ~row or not part & ~rows[c] for part in split[separator])
                require(is_seen, "it has a hole or an antihole of five or more vertices")


class Search:
    """For leaves in no class. They share one allowance, so a short file cannot ask for hours of search."""

    def __init__(self, n: int) -> None:
        self.allowance = _PATHS + _VERTEX_PATHS * n

    def clears(self, graph: Subgraph) -> bool:
        """False if it would take too long. An odd hole or antihole is an error."""
        return len(graph.vertices) <= _MOST_SEARCHED and all(map(self._clears, _both_sides(graph)))

    def _clears(self, rows: list[int]) -> bool:
        """Every induced path is followed from its least vertex."""
        for first, row in enumerate(rows):
            later = ((1 << len(rows)) - 1) >> first + 1 << first + 1
            # A path's last vertex and length, the vertices that may follow, and those that may close it.
            paths = [(v, 2, later & ~row, row >> v + 1 << v + 1) for v in _members(row & later)]
            while paths:
                self.allowance -= 1
                if self.allowance < 0:
                    return False
                last, length, free, closers = paths.pop()
                require(
                    length < 4 or length % 2 or not closers & rows[last], "it has an odd hole or antihole"
                )
                if closers := closers & ~rows[last]:
                    paths += [
                        (v, length + 1, free & ~rows[last], closers) for v in _members(free & rows[last])
                    ]
        return True


def _both_sides(graph: Subgraph) -> list[list[int]]:
    return [side.rows(sorted(graph.vertices)) for side in (graph, graph.complement())]


def _components(rows: list[int], left: int) -> Iterator[tuple[int, int]]:
    """Each component of the vertices `left`, with all that it is adjacent to."""
    while left:
        before, reached, waiting = left, 0, left & -left
        while waiting:
            left ^= waiting
            while waiting:
                v = waiting.bit_length() - 1
                reached, waiting = reached | rows[v], waiting ^ 1 << v
            waiting = reached & left
        yield before ^ left, reached


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield _lowest(bits)
        bits &= bits - 1


CLASSES: dict[Any, Callable[[Subgraph], None]] = {
    "bipartite": _bipartite,
    "chordal": _chordal,
    "line_of_bipartite": _line_of_bipartite,
    "generalized_split": _generalized_split,
    "comparability": _comparability,
    "weakly_chordal": _weakly_chordal,
}

"""One step of a certificate of perfection, as a lesson speaks of it and draws it."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...results import Nodes
from ..pictures.diagram import Look
from ..pictures.witness import Witness
from ..scene import Scene, fill
from ..subject import Subject
from ..wording import listing

_MOST_PARTS = 6  # spelt out in one sentence


class Piece(NamedTuple):
    """The subgraph on `nodes`, or with `complement` its complement."""

    subject: Subject
    nodes: Sequence[Hashable]
    complement: bool = False

    @property
    def name(self) -> str:
        whole = len(self.nodes) == len(self.subject)
        name = "the whole graph" if whole else f"the piece on {self.subject.vertices(self.nodes)}"
        return "the complement of " * self.complement + name

    @property
    def other_side(self) -> Piece:
        return self._replace(complement=not self.complement)

    def caption(self, words: str) -> str:
        return f"In the complement: {words}" if self.complement else words[0].upper() + words[1:]

    def joined(self, u: Hashable, v: Hashable) -> bool:
        return u != v and self.subject.joined(u, v) != self.complement

    def plain(self, u: Hashable, v: Hashable) -> str:
        return "plain" * self.joined(u, v)

    def near(self, v: Hashable, among: set[Hashable]) -> set[Hashable]:
        adjacent = among.intersection(self.subject.graph[v])
        return adjacent if self.complement == self.subject.complement else among - adjacent - {v}

    def is_clique(self, nodes: Iterable[Hashable]) -> bool:
        return all(self.joined(u, v) for u, v in itertools.combinations(nodes, 2))

    def ordered(self, nodes: Iterable[Hashable]) -> list[Hashable]:
        return [self.subject.labels[i] for i in self.subject.numbers(nodes)]

    def sets(self, parts: Sequence[Collection[Hashable]]) -> str:
        return listing([self.subject.braced(part) for part in parts], _MOST_PARTS)


class Told(NamedTuple):
    """The witness is built only for a graph that is drawn."""

    heading: str
    text: str
    scene: Scene
    witness: Callable[[], Witness]


def lettered(sets: Iterable[Iterable[Hashable]], name: str, ringed: Nodes = frozenset()) -> Scene:
    return Scene(current=ringed, classes=tuple((frozenset(s), 1) for s in sets if s), class_name=name)


def numbered(scene: Scene, order: Sequence[Hashable], name: str) -> Scene:
    return replace(scene, tallies=tuple((v, f"#{k}") for k, v in enumerate(order, 1)), tally_name=name)


def looks_of(scene: Scene) -> dict[Hashable, Look]:
    """The colours and notes that the vertices have in the graph, for the witness to repeat."""
    tallies = dict(scene.tallies)
    return {
        v: Look(fill=fill(k), tally=tallies.get(v, "")) for k, (s, _) in enumerate(scene.classes) for v in s
    }

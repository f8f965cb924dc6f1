"""The method of Grötschel, Lovász and Schrijver: peel off an independent set that meets every largest clique.

The largest cliques are found as they are needed. A class that meets all the known ones is tried; a clique
that it misses joins them. In a perfect graph there is always such a class, and each new clique is linearly
independent of those known, so a colour needs at most n tries. With weights, a class is used as many times
as it can be; a vertex then runs out or another clique becomes largest, which happens at most n times.

Only the end needs proof: k colours and a clique of weight k. So calls are rough until one proves to have
missed a clique, and then the classes from that point are taken back.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.graph import Graph
from ..core.numerals import Scale
from ..core.run import Run
from ..sets.piece import NOTHING, Piece
from ..theta.rounding import extend
from ..theta.selection import reserve_matrices
from .palette import Palette, from_classes
from .searches import Effort, Searcher, efforts

_RESTARTS_ALLOWED = {Effort.HEURISTIC: 4, Effort.ROUGH: 25, Effort.CAREFUL: 50}  # before calls get harder
_COUNT_SCALE = 64  # a known clique, against the estimate of membership


class Colouring(NamedTuple):
    palette: Palette
    clique: Array  # the heaviest seen
    imperfect: bool = False


def greedy_classes(conflicts: Graph, weights: Array) -> list[tuple[Array, int]]:
    """Classes that exhaust the weights, with no promise of their number."""
    weights, classes, degrees = weights.copy(), [], conflicts.degrees()
    while len(live := np.flatnonzero(weights)):
        members = extend(conflicts, NOTHING, live[np.lexsort((-degrees[live], -weights[live]))])
        classes.append((members, int(weights[members].min())))
        weights[members] -= classes[-1][1]
    return classes


class Peeler:
    """Colours the complement of a piece with `colours` colours, or as many as its heaviest clique needs."""

    def __init__(self, piece: Piece, run: Run, presolve: bool, schedule: str) -> None:
        reserve_matrices(piece.n, run, low_rank=True)
        self.piece, self.run = piece.stored(False, run), run
        self.conflicts = piece.stored(True, run).graph
        self.cliques = Searcher(self.piece, run, presolve, schedule)
        self.sets = Searcher(
            self.piece._replace(view=piece.view.complement, scale=Scale()), run, presolve, schedule
        )
        self.efforts = efforts(run, presolve, schedule)
        self.residual = piece.weights.copy()
        self.left = 0  # colours
        self.classes: list[tuple[Array, int]] = []
        self.taken_back: list[Array] = []
        self.known = np.zeros((16, piece.n), np.bool_)  # cliques, one a row
        self.slack = np.zeros(0, np.int64)  # for each, `left` less its residual weight
        self.guide = np.zeros(piece.n)  # how much each vertex seems to lie in largest cliques
        self.proof = NOTHING
        self.restarts = 0
        self.imperfect = self.searched = False

    def colour(self, colours: int = 0, clique: Array = NOTHING) -> Colouring:
        self.left, self.proof = colours, clique
        if colours == 0:
            effort = Effort.CAREFUL if Effort.CAREFUL in self.efforts else Effort.EXACT
            clique = self.cliques.heavier(self.residual, 0, 2**62, effort).vertices
            self.guide += self.cliques.membership
        self._learn(clique)
        members = None
        while self.residual.any() and not self.run.expired() and not self._hopeless():
            if members is None or not self._meets_all(members):
                members = self._candidate()
            if members is None:
                if not self._missed_earlier():
                    break
            elif not self._try(members):
                members = None
        classes = self.classes + greedy_classes(self.conflicts, self.residual)
        return Colouring(from_classes(self.piece.n, classes), self.proof, self.imperfect)

    def _hopeless(self) -> bool:
        """Harder calls are sure to succeed only on a perfect graph, so first look for an obstruction."""
        if self.restarts < _RESTARTS_ALLOWED[Effort.ROUGH] or self.searched:
            return False
        from ..recognition import short_search

        self.searched, self.imperfect = True, short_search(self.conflicts, self.run) is not None
        return self.imperfect

    def _effort(self) -> Effort:
        return next(e for e in self.efforts if self.restarts < _RESTARTS_ALLOWED.get(e, math.inf))

    def _met(self, members: Array) -> Array:
        return np.asarray(self.known[: len(self.slack), members].any(axis=1))

    def _meets_all(self, members: Array) -> bool:
        return bool(self._met(members)[self.slack == 0].all())

    def _counts(self) -> tuple[Array, int]:
        """For each uncoloured vertex the known largest cliques through it, and their number."""
        largest = np.flatnonzero(self.slack == 0)
        return self.known[largest].sum(axis=0) * (self.residual > 0), len(largest)

    def _maximal(self, members: Array) -> Array:
        live = np.flatnonzero(self.residual)
        order = live[np.lexsort((-self.conflicts.degrees()[live], -self.residual[live], -self.guide[live]))]
        return extend(self.conflicts, members[self.residual[members] > 0], order)

    def _candidate(self) -> Array | None:
        """An independent set that meets every known largest clique, if a search short of exact finds one."""
        while self.taken_back:
            if self._meets_all(members := self._maximal(self.taken_back.pop())):
                return members
        counts, wanted = self._counts()
        if self._effort() in (Effort.ROUGH, Effort.CAREFUL):
            scores = (_COUNT_SCALE * (counts + self.guide * (self.residual > 0))).astype(np.int64)
            found = self.sets.heavier(scores, 0, 2**62, Effort.ROUGH)
            if self._meets_all(members := self._maximal(found.vertices)):
                return self._announce(members, wanted)
        for effort in self.efforts[:-1] or self.efforts:
            if (hitting := self._hit(effort)) is not None:
                return hitting
        return None

    def _hit(self, effort: Effort) -> Array | None:
        counts, wanted = self._counts()
        found = self.sets.heavier(counts, wanted - 1, wanted, effort) if wanted else None
        if found is None or found.weight == wanted:
            return self._announce(self._maximal(NOTHING if found is None else found.vertices), wanted)
        self.imperfect = effort == Effort.EXACT and (found.upper < wanted or found.imperfect)
        return None

    def _announce(self, members: Array, cliques: int) -> Array:
        self.run.emit("candidate", self.piece.names[members], cliques=cliques)
        return members

    def _try(self, members: Array) -> bool:
        """Use the class as often as the cliques allow. True if a new clique calls for another try."""
        missed = ~self._met(members)
        times = int(min(self.residual[members].min(), self.slack[missed].min(initial=self.left)))
        after = self.residual.copy()
        after[members] -= times
        found = self.cliques.heavier(after, self.left - times, self.left, self._effort(), self._any_largest())
        if found.weight > self.left - times:
            self.guide += self.cliques.membership
            return not self._learn(found.vertices)
        if not self.run.expired():
            self.guide[:] = self.cliques.membership
            self.residual, self.left = after, self.left - times
            self.slack[missed] -= times
            self.classes.append((members, times))
            names, unit = self.piece.names[members], self.piece.scale.unit
            self.run.emit("class", names, remaining=int(self.left * unit), multiplicity=int(times * unit))
        return False

    def _any_largest(self) -> Array:
        largest = np.flatnonzero(self.slack == 0)
        return np.flatnonzero(self.known[self.run.rng.choice(largest)]) if len(largest) else NOTHING

    def _missed_earlier(self) -> bool:
        """No class was found. True if there is a clique too heavy to be left, or a class after all."""
        exact_only = len(self.efforts) == 1
        for effort in self.efforts:
            found = self.cliques.heavier(self.residual, self.left, self.left + 1, effort)
            if found.weight > self.left:
                self.imperfect = False
                self._learn(found.vertices)
                return True
        if not exact_only and (members := self._hit(Effort.EXACT)) is not None:
            self.taken_back.append(members)
            return True
        self.imperfect = found.imperfect or (self.imperfect and found.upper <= self.left)
        if self.imperfect:
            names, scale = self.piece.names[self.residual > 0], self.piece.scale
            self.run.emit("stuck", names, lower=self.left, upper=found.upper, scale=scale, reason="no_class")
        return False

    def _learn(self, clique: Array) -> bool:
        """Add a clique, and take back the classes that it shows to be wrong. True if the colours changed."""
        piece, count, undone = self.piece, len(self.slack), 0
        clique = extend(piece.graph, clique, np.lexsort((-piece.weights, -self.residual)))
        if count == len(self.known):
            self.known = np.concatenate((self.known, np.zeros_like(self.known)))
        self.known[count, clique] = True
        self.slack = np.append(self.slack, self.left - self.residual[clique].sum())
        while self.slack[-1] < 0 and self.classes:
            members, times = self.classes.pop()
            self.residual[members] += times
            self.left += times
            self.slack[~self._met(members)] += times
            self.taken_back.append(members)
            undone += 1
        if undone:
            self.restarts += 1
            self.run.emit("restart", classes=undone)
        excess = max(-int(self.slack[-1]), 0)
        self.left, self.slack = self.left + excess, self.slack + excess
        if piece.weight(clique) > piece.weight(self.proof):
            self.proof = clique
        reason = "largest" if excess or count == 0 else "missed"
        shown = piece.names[clique[self.residual[clique] > 0]]
        self.run.emit(
            "clique", shown, lower=int(self.residual[clique].sum()), scale=piece.scale, reason=reason
        )
        return bool(undone or excess)

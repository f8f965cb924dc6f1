"""The main loop: reduce pieces while any can be, and share the search evenly among the rest."""

from __future__ import annotations

import heapq
import itertools
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.budget import SLICE, Budget, OutOfWork
from ..core.graph import Graph
from ..core.run import Run
from ..errors import TooLargeError
from .pieces import SMALLEST_HOLE, Found, Kind, Piece
from .reasons import Reasons
from .reduce import Basic, Imperfect, Outcome, reduce
from .search import HoleSearch

SHORT_SEARCH_WORK = 600_000_000
WORK_BETWEEN_EVENTS = 5 * SLICE


class Verdict(NamedTuple):
    """An obstruction as its kind and its vertices in order, or None and why the graph is perfect."""

    found: Found | None
    reason: str


def decide(graph: Graph, run: Run, complement: bool = False) -> Verdict:
    """Decide the graph, or its complement, exactly. Raises TimeLimitError rather than guess."""
    recognition = _Recognition(run, report=True)
    found = recognition.find(graph, "odd_antihole" if complement else "odd_hole")
    return Verdict(found, "" if found else str(recognition.reasons))


def short_search(graph: Graph, run: Run, complement: bool = False) -> Found | None:
    """An obstruction, if a fixed amount of work (about a second) finds one. None proves nothing."""
    recognition = _Recognition(run.for_work(SHORT_SEARCH_WORK), report=False)
    try:
        return recognition.find(graph, "odd_antihole" if complement else "odd_hole")
    except (OutOfWork, TooLargeError):
        return None


class _Search(NamedTuple):
    """A search under way. Tuples sort so that the one that has had least work goes next."""

    work: int
    ticket: int
    piece: Piece
    search: HoleSearch
    irreducible: int  # how many vertices were live when the reductions last failed


class _Recognition:
    def __init__(self, budget: Budget, report: bool) -> None:
        self.budget = budget
        self.report = report
        self.reported = 0
        self.reasons = Reasons()
        # Parts are built only when their turn comes, since together they can far outweigh their parent.
        self.parts: list[tuple[Piece, Array]] = []
        self.searches: list[_Search] = []
        self.tickets = itertools.count()

    def find(self, graph: Graph, kind: Kind) -> Found | None:
        """An obstruction, where an odd hole of `graph` counts as one of this `kind`."""
        if graph.n < SMALLEST_HOLE:
            return None
        found = self._examine(
            Piece(graph, kind, np.arange(graph.n), {"odd_hole", "odd_antihole"}, self.budget)
        )
        while not found and (self.parts or self.searches):
            self._report()
            if self.parts:
                parent, vertices = self.parts.pop()
                found = self._examine(parent.part(vertices))
            else:
                found = self._resume(heapq.heappop(self.searches))
        return found

    def _examine(self, piece: Piece) -> Found | None:
        if (outcome := reduce(piece)) is not None:
            return self._accept(piece, outcome)
        self.reasons.searched = True
        for side in piece.sides:
            if side.kind in piece.wanted:
                self._queue(piece, HoleSearch(side), side.n)
        return None

    def _accept(self, piece: Piece, outcome: Outcome) -> Found | None:
        if isinstance(outcome, Imperfect):
            return outcome.found
        if isinstance(outcome, Basic):
            self.reasons.classes[outcome.name] = None
        else:
            self.reasons.splits[outcome.name] = None
            large_enough = [part for part in outcome.parts if len(part) >= SMALLEST_HOLE]
            self.parts += [(piece, part) for part in sorted(large_enough, key=len, reverse=True)]
        return None

    def _queue(self, piece: Piece, search: HoleSearch, irreducible: int) -> None:
        heapq.heappush(self.searches, _Search(search.work, next(self.tickets), piece, search, irreducible))

    def _resume(self, turn: _Search) -> Found | None:
        _, _, piece, search, irreducible = turn
        rounds = search.rounds
        if (hole := search.advance(SLICE)) is not None:
            return piece.obstruction(search.side, hole)
        live = search.live()
        if len(live) < SMALLEST_HOLE:
            return None
        # What is left may now decompose. Small pieces finish sooner by searching on.
        if search.rounds > rounds and len(live) < irreducible and search.work > SLICE // 10:
            rest = piece.part(live, {search.side.kind})
            if (outcome := reduce(rest)) is not None:
                return self._accept(rest, outcome)
            irreducible = len(live)
        self._queue(piece, search, irreducible)
        return None

    def _report(self) -> None:
        run = self.budget
        if isinstance(run, Run) and run.callback and self.budget.spent >= self.reported + WORK_BETWEEN_EVENTS:
            self.reported = self.budget.spent
            undecided = [piece.labels[vertices] for piece, vertices in self.parts]
            undecided += [turn.piece.labels[turn.search.live()] for turn in self.searches]
            run.emit("search", remaining=len(np.unique(np.concatenate(undecided))))

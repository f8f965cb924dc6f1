"""How an engine, theta and local search share the time on an open piece. Each is best on some graphs."""

from __future__ import annotations

import math
from contextlib import suppress

from ..coloring.local.recolour import fewer_colours
from ..coloring.lower_bound import theta_bound
from ..core.run import Run
from ..errors import TimeLimitError, TooLargeError
from ..sets.heuristics.local_search import local_search
from ..sets.heuristics.partition import by_partition
from ..sets.piece import Piece, Question
from ..sets.self_reduction import FINEST, theta_call
from ..sets.solution import Solution
from ..theta.problem import Goal
from ..theta.tuning import ADMM_STEPS, eigen_seconds
from .cliques import maximal_cliques
from .colours import Colourability
from .covers import search_covers
from .sets import announce, announce_bounds, search_sets

_MOVES_PER_VERTEX = 30  # of tabu search: a good start saves an engine far more than this costs
_THETA_FIRST = 0.05  # modelled seconds. So cheap a call goes before the engine is even loaded
_CUTS_FIRST = 0.5  # modelled seconds, in which cuts settle most nearly perfect pieces
_FEW_NEIGHBOURS = 8  # on average. With more, long rounds of cuts cost more than they prune
_FEW_COLOURS = 12  # with more, clauses choke on the ways to permute them
_MOST_MEMBERS = 200_000  # of all maximal cliques, for an integer program that is not the only hope
_MOST_WEIGHT = 100  # of a vertex, for clauses
_MEMBER_BYTES = 1000
_MOST_LISTED = 10**8  # members, however much memory is allowed
_CLAUSE_SECONDS, _LONGEST_FIT, _FITS = 2e-7, 3, 3  # a fresh start often succeeds at once
_FIRST_TURN, _GROWTH = 0.25, 4  # modelled seconds of CaDiCaL after which the others get a turn
_SEARCH_SHARE, _BOUND_SHARE = 1 / 4, 1 / 8  # with these, all turns add at most two thirds to its time
_BOUNDS_FROM = 4  # modelled seconds: theta and the integer program do nothing with less than a share of this


def settle_set(piece: Piece, question: Question, best: Solution, run: Run) -> Solution:
    """Theta has not run. The engine gets half of what that would cost, then theta its turn."""
    moves, cost = _MOVES_PER_VERTEX * piece.n, ADMM_STEPS * eigen_seconds(piece.n)
    best = best.tighter(Solution.of(piece, local_search(piece, run, moves, best.upper, best.vertices)))
    announce_bounds(piece, question, best, run)
    if cost > _THETA_FIRST and piece.has_equal_weights():
        best = search_sets(piece, question, best, run, min(cost / 2, _CUTS_FIRST), "cuts")
    if cost > (2 * _CUTS_FIRST if piece.has_equal_weights() else _THETA_FIRST):
        best = by_engine(piece, question, best, run, cost / 2)
    if not (best.settles(question) or run.expired()):
        best = _theta_turn(piece, question, best, run, max(cost, _THETA_FIRST))
    return by_engine(piece, question, best, run)


def by_engine(
    piece: Piece, question: Question, best: Solution, run: Run, seconds: float = math.inf
) -> Solution:
    if piece.has_equal_weights():
        return search_sets(piece, question, best, run, seconds, "cores")
    sparse = 2 * piece.view.m <= _FEW_NEIGHBOURS * piece.n
    return search_sets(piece, question, best, run, seconds, "cycles" if sparse else "cuts")


def _theta_turn(piece: Piece, question: Question, best: Solution, run: Run, seconds: float) -> Solution:
    """It ends early once theta is known to lie well above the best set."""
    try:
        with run.nested():
            call = theta_call(piece, run, None)
            call.offer(best.vertices)
            while call.work < seconds and not (best.settles(question) or call.stalled or run.expired()):
                call.improve(Goal(FINEST, ceiling=best.enough(question) + 1))
                best = best.tighter(Solution(call.best_set, piece.weight(call.best_set), int(call.upper)))
                if call.upper - call.lower < (call.lower - best.enough(question) - 1) / 2:
                    break
            call.end()
    except TooLargeError:
        pass
    announce_bounds(piece, question, best, run)
    return best


def settle_cover(piece: Piece, question: Question, best: Solution, run: Run) -> Solution:
    """By an integer program if the classes are many and easily listed, or else by clauses."""
    if not best.proof:
        best = best.tighter(by_partition(piece, question, best.vertices, 0.0, run))
    heaviest = piece.weights.max()
    if best.enough(question) > _FEW_COLOURS and (heaviest > 1 or not piece.view.is_dense):
        affordable = min(run.max_memory / _MEMBER_BYTES, _MOST_LISTED)
        most = affordable if heaviest > _MOST_WEIGHT else _MOST_MEMBERS
        if (cliques := maximal_cliques(piece.view, most, run)) is not None:
            return search_covers(piece, question, best, run, cliques, math.inf)
    search = ColourSearch(piece, question, best, run)
    with run.keeping_work(), suppress(TimeLimitError):
        while search.fit():
            search.try_fewest()
    return search.best


class ColourSearch:
    """Asks CaDiCaL for the fewest colours that may do, and after each refusal for one more."""

    def __init__(self, piece: Piece, question: Question, best: Solution, run: Run) -> None:
        self.piece, self.question, self.best, self.run = piece, question, best, run
        self.seconds, self.due = 0.0, _FIRST_TURN

    def fit(self) -> bool:
        """A heuristic gets part of the time that writing the clauses would take. True if they are needed."""
        asked = self.question._replace(cutoff=self.best.enough(self.question))
        seconds = min(_CLAUSE_SECONDS * asked.cutoff * self.piece.view.complement.m, _LONGEST_FIT)
        for _ in range(_FITS if self.run.presolve and self.piece.has_equal_weights() else 0):
            if self._is_open():
                found = by_partition(self.piece, asked, self.best.vertices, seconds / _FITS, self.run)
                self.best = self.best.tighter(found)
        return self._is_open()

    def _is_open(self) -> bool:
        return not (self.best.settles(self.question) or self.run.expired())

    def try_fewest(self) -> None:
        piece, colours, before = self.piece, self.best.enough(self.question), self.seconds
        clauses = Colourability(piece, self.best.vertices, colours, self.run)
        while self.best.enough(self.question) == colours < self.best.upper and not self.run.expired():
            verdict = clauses.formula.advance()
            self.seconds = before + clauses.formula.seconds
            if verdict:
                self.best = self.best.tighter(Solution.of(piece, self.best.vertices, clauses.palette()))
            elif verdict is False:
                self.best = self.best._replace(floor=colours + 1)
            elif self.seconds > self.due:
                self._other_turns()
            announce(piece, self.best, self.run)

    def _other_turns(self) -> None:
        piece, question, run, seconds = self.piece, self.question, self.run, self.due
        self.due *= _GROWTH
        if run.presolve:
            self._local_search(_SEARCH_SHARE * seconds)
        if seconds < _BOUNDS_FROM or self.best.settles(question):
            return
        if (cliques := maximal_cliques(piece.view, _MOST_MEMBERS, run)) is not None:
            self.best = search_covers(piece, question, self.best, run, cliques, _BOUND_SHARE * seconds)
        elif piece.weights.max() == 1:
            bound = theta_bound(piece, self.best.vertices, self.best.upper, _BOUND_SHARE * seconds, run)
            self.best = self.best._replace(floor=max(self.best.floor, bound.colours))

    def _local_search(self, seconds: float) -> None:
        piece, run = self.piece, self.run
        if not piece.view.is_best_unbuilt:
            clique = local_search(piece, run, _MOVES_PER_VERTEX * piece.n, self.best.upper)
            self.best = self.best.tighter(Solution.of(piece, clique))
        if not self.best.settles(self.question):
            self.best = fewer_colours(piece, self.best, self.best.enough(self.question), seconds, run)

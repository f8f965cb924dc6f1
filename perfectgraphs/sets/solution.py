"""What the solvers return: a set, a bound, its proof, and why the two are apart if they are."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any, Literal, NamedTuple

from ..core.arrays import Array
from ..core.run import Run
from . import tuning
from .palette import Palette, total
from .piece import NOTHING, Piece, Question
from .proofs import Proof


class Stop(NamedTuple):
    """Why a question is still open. "not_perfect" comes with `evidence` among `vertices` of the input."""

    reason: Literal["memory", "time_limit", "not_perfect", "stalled"]
    evidence: Literal["obstruction", "fractional", "dead_end", "no_class"] | None = None
    vertices: Array = NOTHING


class Solution(NamedTuple):
    """An independent set, and a proved bound on every other."""

    vertices: Array
    weight: int
    upper: int
    proof: Proof | None = None  # of `upper`, if the question asks for one
    stop: Stop | None = None
    floor: int = 0  # an exact search has shown that no cover is smaller
    by: tuple[str, ...] = ()  # the methods that `upper` and `floor` rest on

    @staticmethod
    def of(piece: Piece, vertices: Array, cover: Palette | None = None) -> Solution:
        """A set, bounded by a cover or else by the total weight."""
        if cover is None:
            return Solution(vertices, piece.weight(vertices), int(piece.weights.sum()))
        return Solution(vertices, piece.weight(vertices), total(cover), Proof(cover))

    @staticmethod
    def optimal(piece: Piece, vertices: Array) -> Solution:
        return Solution(vertices, piece.weight(vertices), piece.weight(vertices))

    @property
    def cover(self) -> Palette:
        assert self.proof and self.proof.dual is None, "the question did not ask for a cover"
        return self.proof.cover

    @property
    def least(self) -> int:
        """The best lower bound on a cover."""
        return max(self.weight, self.floor)

    def enough(self, question: Question) -> int:
        """The largest upper bound that settles the question."""
        return max(question.limit(self.weight), self.floor)

    def settles(self, question: Question) -> bool:
        return self.upper <= self.enough(question) or self.weight >= question.target

    def tighter(self, other: Solution) -> Solution:
        """The heavier set and the lower bound of two answers for one piece."""
        heavier = other if other.weight > self.weight else self
        lower = other if (other.upper, not other.proof) < (self.upper, not self.proof) else self
        higher = other if other.floor > self.floor else self
        return Solution(
            *heavier[:2],
            lower.upper,
            lower.proof,
            self.stop if self.stop and self.stop.evidence else other.stop,
            higher.floor,
            joined(lower.by, higher.by) if higher.floor > heavier.weight else lower.by,
        )


def first_stop(answers: Iterable[Solution]) -> Stop | None:
    """The first evidence of imperfection, which is then evidence about the whole graph."""
    return next((answer.stop for answer in answers if answer.stop and answer.stop.evidence), None)


def why_open(run: Run, stop: Stop | None) -> Stop:
    """A limit that has been reached comes first: with more time or memory, the bounds might yet meet."""
    if run.refusal or run.expired():
        return Stop("memory" if run.refusal else "time_limit")
    return stop or Stop("stalled")


def is_narrow(lower: Any, upper: Any) -> bool:
    """Whether the bounds agree to the digits that theta can be relied on to reach."""
    return bool((upper - lower) * tuning.NARROW <= lower)


def joined(*credits: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(chain(*credits)))


def announce_bounds(piece: Piece, question: Question, best: Solution, run: Run) -> None:
    if question.offset is not None and run.callback:
        lower, upper = best.weight + question.offset, best.upper + question.offset
        names = piece.names[best.vertices]
        run.emit("bounds", names, lower=lower, upper=upper, remaining=piece.n, scale=piece.scale)

"""Applying a table of rules to a piece, and to the subproblems that they leave, without recursion."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from enum import IntEnum
from typing import NamedTuple, TypeAlias

import numpy as np

from ..core.run import Run
from ..errors import TimeLimitError, TooLargeError
from .heuristics.partition import by_partition
from .palette import side_by_side
from .piece import NOTHING, Piece, Question
from .solution import Solution, why_open


class Subproblem(NamedTuple):
    piece: Piece
    question: Question
    skip: object = None  # the function of a rule that is known to have nothing more to give


# Yields the subproblems that a rule leaves, is sent their answers, and lifts those and their proofs back.
Reduction: TypeAlias = Generator[Subproblem, Solution, Solution]


class Cost(IntEnum):
    """The order of the rules. Those before THETA are the presolve."""

    FIRST, LINEAR, HEURISTIC, SUPERLINEAR, CUBIC, THETA, OPEN = range(7)


class Rule(NamedTuple):
    """`apply` gets the best answer so far, and returns one of three things.

    None if the rule does not apply; a Solution, which may improve that one; or a Reduction, which is final.
    """

    name: str
    cost: Cost
    apply: Callable[[Piece, Question, Solution, Run], Solution | Reduction | None]


def solve(piece: Piece, question: Question, run: Run, rules: Sequence[Rule]) -> Solution:
    """Answer the question, or return the best that the rules can do and the reason why they stopped."""
    rules = [rule for rule in rules if run.presolve or rule.cost >= Cost.THETA]
    stack, answer = [_apply(rules, run, piece, question)], None
    while True:
        try:
            stack.append(_apply(rules, run, *stack[-1].send(answer)))  # type: ignore[arg-type]
            answer = None
        except StopIteration as finished:
            stack.pop()
            if not stack:
                return finished.value
            answer = finished.value


def _apply(rules: list[Rule], run: Run, piece: Piece, question: Question, skip: object = None) -> Reduction:
    best = Solution.of(piece, NOTHING if piece.hint is None else np.flatnonzero(piece.hint))
    if question.proof and best.settles(question):
        return Solution.of(piece, best.vertices, side_by_side(piece.weights.tolist()))
    for rule in rules:
        in_hand = best.proof if question.proof else best.weight
        if best.settles(question) or (in_hand and run.expired()):
            break
        try:
            found = None if rule.apply is skip else rule.apply(piece, question, best, run)
            if isinstance(found, Generator):
                best = best.tighter((yield from found))
                break
            best = best if found is None else best.tighter(found)
        except TooLargeError as refusal:
            run.stop(refusal)
        except TimeLimitError:
            pass
    if (question.proof and not best.proof) or not (best.weight or best.settles(question)):
        best = best.tighter(by_partition(piece, question, best.vertices, 0.0, run))
    return best._replace(stop=None if best.settles(question) else why_open(run, best.stop))

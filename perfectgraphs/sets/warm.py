"""Solving again on a graph that is kept between calls. Where the clique program was needed, it goes on."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..cliques.cover import cover_total
from ..cliques.dense import DenseProgram
from ..cliques.program import CliqueProgram
from ..cliques.separation import greedy_cliques
from ..cliques.warm import WarmStart
from ..core import tally
from ..core.arrays import Array
from ..core.run import Run
from ..core.view import View
from ..errors import TooLargeError
from ..structure.greedy import round_greedily
from . import tuning
from .piece import NOTHING, Piece, Question
from .rules import best_set
from .rules.clique_program import run_program
from .solution import Solution, announce_bounds

_COSTLY = frozenset(("clique program", "clique cutsets", "theta"))  # the other rules are as quick from cold


class Memory(NamedTuple):
    """What the last solves of one side of the graph have left."""

    is_costly: bool = False
    start: WarmStart | None = None
    failures: int = 0  # in a row. The program's bound is too weak for some graphs that are not perfect


def best_set_again(piece: Piece, question: Question, run: Run) -> Solution:
    side, memories = piece.view.is_complement, run.known.memories
    memory: Memory = memories.get(side, Memory())
    warm = None
    if memory.is_costly and memory.failures < tuning.WARM_FAILURES and _suits(piece, question, run):
        try:
            warm = tally.call("warm start", _from_memory, piece, question, memory, run)
        except TooLargeError:  # from cold, presolve may leave less to hold
            warm = None
        if warm and warm.settles(question):
            announce_bounds(piece, question, warm, run)
            return warm
    found = best_set(piece, question, run)
    if not memory.is_costly and not _COSTLY.isdisjoint(found.by):
        memories[side] = memory._replace(is_costly=True)
    return warm.tighter(found) if warm else found


def _suits(piece: Piece, question: Question, run: Run) -> bool:
    """The program runs on the whole graph, so the piece must be much of that."""
    resolves = question.eps * tuning.PROGRAM_RESOLUTION > 1 or piece.weights.sum() < tuning.PROGRAM_RESOLUTION
    large = piece.n >= max(tuning.WARM_LEAST_N, tuning.WARM_LEAST_SHARE * run.known.graph.n)
    return large and resolves and not piece.view.is_nearly_complete and not run.expired()


def _from_memory(piece: Piece, question: Question, memory: Memory, run: Run) -> Solution:
    graph, side = run.known.graph, piece.view.is_complement
    weights, view = np.zeros(graph.n, np.int64), View.of(graph, run, side)
    weights[piece.names] = piece.weights
    whole, start, found = Piece(view, weights, np.arange(graph.n), piece.scale), memory.start, None
    is_sparse = view.m <= tuning.LATE_PROGRAM_DENSEST * view.n**2
    if start and is_sparse:
        start, found = _settle(whole, question, start)
    if not (found and found.settles(question)):
        is_large = not is_sparse and view.n >= tuning.PROGRAM_LEAST_N
        program = (DenseProgram if is_large else CliqueProgram)(whole.graph, weights, run)
        if start:
            program.add_cliques(start.cliques, start.multiplicities * weights.mean())
            program.membership = start.membership.copy()
        begun = Solution.of(whole, found.vertices if found else NOTHING)
        found = run_program(program, whole, question._replace(offset=None), begun)
        start = WarmStart.of(program.cliques, program.membership, program.multiplicities / weights.mean())
    failures = 0 if found.settles(question) else memory.failures + (not run.expired())
    run.known.memories[side] = Memory(True, start, failures)
    vertices = found.vertices if piece.n == graph.n else piece.names.searchsorted(_weighty(found, weights))
    return Solution(vertices, found.weight, found.upper, by=("clique program",))


def _weighty(found: Solution, weights: Array) -> Array:
    return found.vertices[weights[found.vertices] > 0]


def _settle(whole: Piece, question: Question, start: WarmStart) -> tuple[WarmStart, Solution | None]:
    """A few short tries. Ties, and weights that have changed much, are left to the program itself."""
    graph, weights, found = whole.graph, whole.weights, None
    mean = weights.sum() / whole.n
    shares = np.where(weights > 0, weights / mean, -1.0)
    tolerance = tuning.WARM_TOLERANCE * max(question.eps, 1 / (mean * whole.n))
    allowance = min(tuning.WARM_SWEEPS * (len(start.cliques.members) + 4 * start.cliques.size), 10**8)
    for _ in range(tuning.WARM_TRIES):
        if len(start.cliques.members) > 4 * (graph.n + graph.m):  # the program drops those that are idle
            break
        start, work = start.settled(shares, tuning.WARM_STEP, tolerance, allowance)
        chosen = np.flatnonzero(round_greedily(graph, start.membership))
        upper = cover_total(start.cliques, start.multiplicities * mean, weights)
        found = Solution(chosen, whole.weight(chosen), upper)
        if found.settles(question):
            break
        seeds = np.flatnonzero(start.membership > 1e-3)
        if (overfilled := greedy_cliques(graph, start.membership, 1 + 1e-3, seeds)[0]).size:
            start = start.with_cliques(overfilled)
        elif work < allowance:
            if start.membership @ shares > (found.weight / mean) * (1 + 1e-9) and _is_tied(start.membership):
                break
            tolerance /= 10
    return start, found


def _is_tied(membership: Array) -> bool:
    return bool((abs(membership - 0.5) < 0.49).any())

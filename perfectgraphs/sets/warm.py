"""Solving again on a graph that is kept between calls. Where the clique program was needed, it goes on."""

from __future__ import annotations

from contextlib import suppress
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
from .chordal import by_elimination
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
    with suppress(TooLargeError):  # from cold, presolve may leave less to hold
        warm = _on_whole_graph(piece, question, memory, run) if side in memories else None
    if warm and warm.settles(question):
        announce_bounds(piece, question, warm, run)
        return warm
    found = best_set(piece, question, run)
    if not memory.is_costly:
        memories[side] = Memory(not _COSTLY.isdisjoint(found.by))
    return warm.tighter(found) if warm else found


def _on_whole_graph(piece: Piece, question: Question, memory: Memory, run: Run) -> Solution | None:
    """What is kept is about the whole graph, so the piece must be much of that. The rest weighs nothing."""
    graph, whole = run.known.graph, piece
    if piece.n < max(tuning.WARM_LEAST_N, tuning.WARM_LEAST_SHARE * graph.n) or piece.view.is_nearly_complete:
        return None
    if piece.n < graph.n:
        whole = Piece(
            View.of(graph, run, piece.view.is_complement), np.zeros(graph.n, np.int64), np.arange(graph.n)
        )
        whole.weights[piece.names] = piece.weights
    found, name = tally.call("chordal", by_elimination, whole, run), "chordal"
    resolves = question.eps * tuning.PROGRAM_RESOLUTION > 1 or piece.weights.sum() < tuning.PROGRAM_RESOLUTION
    if (
        not found
        and memory.is_costly
        and memory.failures < tuning.WARM_FAILURES
        and resolves
        and not run.expired()
    ):
        found, name = tally.call("warm start", _from_memory, whole, question, memory, run), "clique program"
    if found is None:
        return None
    vertices = found.vertices
    if piece.n < graph.n:
        vertices = piece.names.searchsorted(vertices[whole.weights[vertices] > 0])
    return Solution(vertices, found.weight, found.upper, by=(name,))


def _from_memory(whole: Piece, question: Question, memory: Memory, run: Run) -> Solution:
    start, found, mean = memory.start, None, whole.weights.sum() / whole.n
    is_sparse = whole.view.m <= tuning.LATE_PROGRAM_DENSEST * whole.n**2
    if start and is_sparse:
        start, found = _settle(whole, question, start, run)
    if not (found and found.settles(question)):
        is_large = not is_sparse and whole.n >= tuning.PROGRAM_LEAST_N
        program = (DenseProgram if is_large else CliqueProgram)(whole.graph, whole.weights, run)
        if start:
            program.add_cliques(start.cliques, start.multiplicities * mean)
            program.membership = start.membership.copy()
        begun = Solution.of(whole, found.vertices if found else NOTHING)
        found = run_program(program, whole, question._replace(offset=None), begun)
        start = WarmStart.of(program.cliques, program.membership, program.multiplicities / mean)
    failures = 0 if found.settles(question) else memory.failures + (not run.expired())
    run.known.memories[whole.view.is_complement] = Memory(True, start, failures)
    return found


def _settle(
    whole: Piece, question: Question, start: WarmStart, run: Run
) -> tuple[WarmStart, Solution | None]:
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
        if found.settles(question) or run.expired():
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

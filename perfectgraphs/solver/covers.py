"""A cover by fewest cliques, in the user's weights. It is a colouring of the complement."""

from __future__ import annotations

import math

import numpy as np

from ..coloring.solve import best_colouring
from ..sets.obstruction import find_obstruction
from ..sets.palette import from_classes, total, trimmed
from ..sets.piece import Question
from ..sets.proofs import Proof
from ..sets.solution import Solution
from ..sets.units import MOST_BITS, Units
from .instance import Instance
from .long_weights import scale_costs

_ENTRY_SECONDS, _ENTRIES_A_VERTEX, _MOST_ENTRIES = 2.5e-7, 20, 100  # a model of the time to list classes


def fewest_cliques(instance: Instance, *, exact: bool) -> Solution:
    """Each vertex is covered exactly as often as it weighs. The weights are whole."""
    _leave_time_to_list(instance)
    found = (
        _searched(instance) if exact else _in_weights(instance, best_colouring(instance.piece, instance.run))
    )
    if found.weight < found.upper or not instance.units.exact:  # some vertices have colours to spare
        return found._replace(proof=Proof(trimmed(found.cover, instance.weights.tolist())))
    return found


def _leave_time_to_list(instance: Instance) -> None:
    """Listing the classes cannot be cut short. A vertex may be in as many of them as it weighs."""
    run, piece = instance.run, instance.piece
    entries = piece.n * _ENTRIES_A_VERTEX + int(np.minimum(piece.weights, _MOST_ENTRIES).sum())
    run.deadline -= min(max(entries * _ENTRY_SECONDS - 0.5, 0.0), run.seconds_left() / 2)


def _in_weights(instance: Instance, answer: Solution) -> Solution:
    """From the solvers' units to the user's weights."""
    palette, clique, stop, by = answer.cover, answer.vertices, answer.stop, answer.by
    if (unit := math.ceil(instance.units.unit)) != 1:
        palette = [[(start * unit, end * unit) for start, end in runs] for runs in palette]
    lower, upper = instance.weight(clique), total(palette)
    if max(lower, answer.floor) < upper and instance.needs_refining(stop, lower, upper):
        scaled = scale_costs(instance, clique)
        clique, stop = scaled.vertices, scaled.stop
        if scaled.total < upper:
            classes = ((members, int(times)) for members, times in scaled.cover)
            palette, by = from_classes(instance.piece.n, classes), scaled.by
        lower, upper = instance.weight(clique), total(palette)
    return Solution(clique, lower, upper, Proof(palette), stop, answer.floor, by)


def _searched(instance: Instance) -> Solution:
    from ..exact.engines import require_engines
    from ..exact.rules import exact_colouring, finish

    require_engines()
    run = instance.run
    # Only a perfect graph is sure to need twice the colours for twice the weights.
    if (
        instance.units.unit != 1
        and sum(instance.weights.tolist()) < 2**MOST_BITS
        and find_obstruction(instance.piece, run)
    ):
        piece = instance.true_piece()
        instance = instance._replace(piece=piece, units=Units(piece.weights, 1, True))
    found = _in_weights(instance, exact_colouring(instance.piece, run))
    if found.least < found.upper and not run.expired():
        with run.keeping_work():
            found = finish(instance.true_piece(), Question(proof="cover"), found, run)
    return found

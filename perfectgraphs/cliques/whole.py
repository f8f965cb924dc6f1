"""From a fractional cover by cliques to a whole one.

Take the whole part of a cover whose total is under the set's weight plus one. The rest covers what is left
to within one of the set, and on a perfect graph that is enough: the program's value is a whole number, so
solving it again closes the gap. Raising multiplicities by less than the gap allows is therefore safe, and
always makes progress. Raising many at once is a guess, which the next solve confirms or refutes.
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.view import View
from ..structure.components import components
from .cover import CliqueCover, top_up
from .family import Cliques, places
from .program import CliqueProgram

_PULLS = 2  # rounds that drive a cover to a corner, where most multiplicities are whole
_GAP = 0.5  # to which what is left is solved, so that a multiplicity above one half can be raised safely
_BOLDEST, _MEEKEST = 0.25, 0.01  # the most by which a guess raises a multiplicity; below the second, no guess
_GUESS_PATIENCE = 6  # rounds without progress


def whole_cover(program: CliqueProgram, limit: int, patience: int) -> CliqueCover:
    """A cover with whole multiplicities, within `limit` if the program is solved and the graph is perfect.

    A solve is given up after `patience` rounds without progress.
    """
    names, boldness = np.arange(program.graph.n), _BOLDEST
    taken, times = Cliques.singletons(np.zeros(0)), []
    while (rounded := rounded_cover(program)).total > limit and program.upper == program.weight:
        cover, guessing = program.cover(), boldness >= _MEEKEST
        counts = _raised(program, boldness if guessing else 0.0)
        live, rest = _remainder(program, counts)
        wanted = program.weight - int(counts.sum())
        if _solve(rest, wanted, _GUESS_PATIENCE if guessing else patience):
            used = np.flatnonzero(counts)
            taken = taken.followed_by(cover.cliques.select(used, names))
            times.append(counts[used])
            limit -= int(counts.sum())
            program, names, boldness = rest, names[live], min(2 * max(boldness, _MEEKEST / 3), _BOLDEST)
        elif guessing and not program.run.expired():
            boldness /= 4
        else:
            break
    last = rounded.cliques.select(np.arange(rounded.cliques.size), names)
    return CliqueCover(taken.followed_by(last), np.concatenate([*times, rounded.counts]), 0)


def rounded_cover(program: CliqueProgram) -> CliqueCover:
    return top_up(program.cover().cliques, program.cover().multiplicities, program.weights, 0)


def _raised(program: CliqueProgram, boldness: float) -> Array:
    """The whole parts of the multiplicities, with those raised that are nearly whole or safe to raise."""
    cover, graph = program.cover(), program.graph
    counts = cover.counts >> cover.shift
    lacking = 1 - np.ldexp(cover.counts - (counts << cover.shift), -cover.shift)
    guessed = lacking < boldness
    # The components of what is left are separate problems, and each may raise one clique.
    live = np.flatnonzero(program.weights > cover.cliques.loads(counts + guessed, graph.n))
    part = np.full(graph.n, -1)
    for number, vertices in enumerate(components(View.of(graph.subgraph(live), program.run))):
        part[live[vertices]] = number
    own = np.maximum.reduceat(part[cover.cliques.members], cover.cliques.starts[:-1])
    safe = np.flatnonzero((own >= 0) & ~guessed & (lacking < 1 - float(cover.total - program.weight)))
    safe = safe[np.argsort(lacking[safe], kind="stable")]
    guessed[safe[np.unique(own[safe], return_index=True)[1]]] = True
    return counts + guessed


def _remainder(program: CliqueProgram, counts: Array) -> tuple[Array, CliqueProgram]:
    """The vertices that these counts leave short, and their program, started from this one."""
    cover, n = program.cover(), program.graph.n
    weights = program.weights - cover.cliques.loads(counts, n)
    live = np.flatnonzero(weights > 0)
    rest = type(program)(program.graph.subgraph(live), weights[live], program.run)
    fractions = np.ldexp(cover.counts - (counts << cover.shift), -cover.shift)
    left = np.flatnonzero(fractions > 0)
    rest.add_cliques(cover.cliques.select(left, places(live, n)), fractions[left])
    rest.offer(np.flatnonzero(program.chosen[live]))
    rest.membership, rest.sweeps = 1.0 * rest.chosen, max(rest.sweeps, program.sweeps / 2)
    return live, rest


def _solve(rest: CliqueProgram, wanted: int, patience: int) -> bool:
    """Whether so many cliques are enough for the remainder."""
    while rest.weight <= wanted and not (rest.stalled(patience) or rest.run.expired()):
        if rest.graph.n == 0 or (rest.rounds >= _PULLS and _has_safe_clique(rest, wanted)):
            return True
        rest.advance(pull=rest.rounds < _PULLS)
    return False


def _has_safe_clique(program: CliqueProgram, wanted: int) -> bool:
    return bool(program.bound - wanted < min(_GAP, program.cover().multiplicities.max()))

"""A proof of a set's bound that refers to the input graph alone, whatever reductions found the set."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..coloring.palette import Palette, to_classes, total
from ..coloring.solve import best_colouring, quick_colouring
from ..core.arrays import Array
from ..core.numerals import Scale
from ..errors import InputError
from ..results import Certificate, ThetaDual
from ..sets.piece import Answer, Ask
from ..structure.decompose import components
from ..theta.loop import ThetaCall
from ..theta.problem import Goal, Problem
from ..theta.selection import reserve_matrices
from .posing import Posed
from .theta import normalise


class _Proof(NamedTuple):
    bound: Any  # exact
    tight: bool
    palette: Palette | None = None
    dual: ThetaDual | None = None


def certify_set(posed: Posed, answer: Answer, ask: Ask, presolve: bool) -> tuple[Certificate, Any, bool]:
    """The certificate, the exact bound that it proves, and whether the graph proved to be imperfect."""
    prover, piece, run = _Prover(posed, answer, ask, presolve), posed.piece, posed.run
    everything, parts = np.arange(piece.n), components(piece.graph, piece.flipped)
    with run.nested():
        # One cover of everything saves a call for each of many small components.
        at_once = len(parts) > 1 and (presolve or run.expired())
        whole = prover.by_cover(everything, quick=True) if at_once else None
        if whole is not None and (whole.tight or run.expired()):
            proofs = [(everything, whole)]
        else:
            proofs = [(part, prover.prove(part)) for part in parts]
    cover = tuple(
        (posed.nodes(part[list(members)]), times * posed.units.unit)
        for part, proof in proofs
        for members, times in to_classes(proof.palette or [], run)
    )
    duals = tuple(proof.dual for _, proof in proofs if proof.dual)
    return Certificate(cover, duals), sum(proof.bound for _, proof in proofs), prover.imperfect


class _Prover:
    """Proves bounds for parts that have no edges between them."""

    def __init__(self, posed: Posed, answer: Answer, ask: Ask, presolve: bool) -> None:
        self.posed, self.run, self.ask, self.presolve = posed, posed.run, ask, presolve
        self.chosen = np.isin(np.arange(posed.piece.n), answer.vertices)
        # Rounded weights can make a set look best that is not, and then theta above it shows nothing.
        self.exact, self.imperfect = posed.units.exact and answer.upper == answer.weight, answer.imperfect

    def prove(self, part: Array) -> _Proof:
        """Try the proofs in order of cost, until one is tight or none can be."""
        proofs = []
        if self.presolve or len(part) == 1 or self.run.expired():
            proofs.append(self.by_cover(part, quick=True))
            if proofs[-1].tight or self.run.expired():
                return proofs[-1]
        with suppress(InputError):  # too large for theta, or weights beyond floating point
            proofs.append(self._by_dual(part))
        if not (proofs and (proofs[-1].tight or self.imperfect or self.run.expired())):
            with self.run.keeping_work():
                proofs.append(self.by_cover(part, quick=False))
        return min(proofs or [self.by_cover(part, quick=True)], key=lambda proof: proof.bound)

    def by_cover(self, part: Array, *, quick: bool) -> _Proof:
        piece, own = self.posed.piece.part(part), np.flatnonzero(self.chosen[part])
        if quick:
            palette = quick_colouring(piece, own, self.run)
        else:
            palette, _, imperfect = best_colouring(piece, self.run, self.presolve, "fast")
            self.imperfect |= imperfect
        tight = total(palette) <= self.ask.limit(piece.weight(own))
        return _Proof(total(palette) * self.posed.units.unit, tight, palette)

    def _by_dual(self, part: Array) -> _Proof:
        posed, run, eps = self.posed, self.run, self.ask.eps
        reserve_matrices(len(part), run, low_rank=True)
        piece, own = posed.piece.part(part).stored(False, run), np.flatnonzero(self.chosen[part])
        scaled, unit = normalise([posed.weights[v] for v in part])
        # Every set weighs a multiple of this, so the dual's bound can be rounded down to one.
        divisor = posed.units.unit if posed.units.exact else 0
        weight = posed.weight(part[own].tolist())
        ceiling = float(max(weight + divisor, weight * (1 + Fraction(eps))) / Fraction(unit))
        call = ThetaCall(
            Problem(piece.graph, scaled), run, piece.names, Scale(Fraction(unit)), seeks_set=True
        )
        call.offer(own)
        call.solve(Goal(max(eps, 1e-10), ceiling=ceiling, floor=ceiling))
        if call.lower > ceiling:  # no dual can close the gap, so settle for a good one
            call.solve(Goal(eps or 1e-4))
            self.imperfect |= self.exact
        bound = Fraction(call.upper * unit)
        dual = ThetaDual(tuple(posed.labels[v] for v in piece.names), float(bound), call.matrices()[1] * unit)
        tight = call.upper < ceiling or call.upper <= call.lower * (1 + eps)
        return _Proof(bound // divisor * divisor if divisor else bound, tight, dual=dual)

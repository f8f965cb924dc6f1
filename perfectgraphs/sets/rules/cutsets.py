"""Solving atom by atom, where cliques cut the piece or its complement apart.

Tarjan, "Decomposition by clique separators" (1985), sections 3.2 to 3.4.
"""

from __future__ import annotations

import numpy as np

from ...core.arrays import Array
from ...core.run import Run
from ...core.view import View
from ...structure.cutsets import Atom, decomposition
from ..palette import Palette, Runs, blank, first, gaps, total, translated
from ..piece import Piece, Question
from ..proofs import Proof, add_up
from ..solution import Solution, first_stop
from ..solve import Reduction, Subproblem

_CALL_COST = 20**3  # of solving a subproblem, however small, where n vertices cost n³


def by_atoms(piece: Piece, question: Question, best: Solution, run: Run) -> Reduction | None:
    atoms = None if piece.view.is_dense else _worth_splitting(piece.view, run, again=True)
    return _reweigh(piece._replace(hint=None), question, atoms, run) if atoms else None


def by_atoms_of_complement(piece: Piece, question: Question, best: Solution, run: Run) -> Reduction | None:
    # Colourings can be made to agree on a clique, but duals cannot.
    applies = piece.view.is_dense and question.proof != "any"
    atoms = _worth_splitting(piece.view.complement, run, again=False) if applies else None
    return _glue(piece, question, best, atoms, run) if atoms else None


def _worth_splitting(view: View, run: Run, again: bool) -> list[Atom] | None:
    """The atoms, unless solving them, and `again` for each vertex of a cutset, would cost more."""
    if view.n**3 < 2 * _CALL_COST or (atoms := decomposition(view, run)) is None:
        return None
    sizes, shared = np.array([(len(vertices), len(cutset)) for vertices, cutset in atoms], float).T
    cost = (sizes**3 + _CALL_COST + again * shared * ((sizes - shared) ** 3 + _CALL_COST)).sum()
    return atoms if cost < 0.8 * view.n**3 else None


def _reweigh(piece: Piece, question: Question, atoms: list[Atom], run: Run) -> Reduction:
    """A set holds at most one vertex of a cutset. Each pays what it would cost the atom, which then goes."""
    weights, asked = piece.weights.copy(), Question(question.eps / 2, checks=question.checks)
    choices: list[dict[int, Array]] = []
    found: list[Solution] = []
    parts, bounds = [], []
    for vertices, cutset in atoms:
        cutset, inner = cutset[weights[cutset] > 0], np.setdiff1d(vertices[weights[vertices] > 0], cutset)
        own = asked if len(cutset) else asked._replace(proof=question.proof)
        with run.nested():
            alone = yield Subproblem(piece.part(inner, weights), own)
        choice, shares = {-1: inner[alone.vertices]}, weights[vertices]
        for v in cutset.tolist():
            apart = np.setdiff1d(inner, piece.graph.neighbours(v), assume_unique=True)
            if np.isin(choice[-1], apart).all():
                choice[v], paid = choice[-1], 0
            else:
                found.append((yield Subproblem(piece.part(apart, weights), asked)))
                choice[v], paid = apart[found[-1].vertices], max(alone.upper - found[-1].upper, 0)
            shares[vertices.searchsorted(v)] = paid = min(paid, weights[v])
            weights[v] -= paid
        # With its cutset weighing just what was paid, the atom's bound is the same, so the proofs add up.
        part, bound = vertices[shares > 0], alone
        if question.proof and len(cutset):
            atom = piece.part(part).knowing(part.searchsorted(choice[-1]))
            atom = atom._replace(weights=shares[shares > 0])
            with run.nested():
                bound = yield Subproblem(atom, question.part(asked.eps, alone.upper))
        choices.append(choice)
        parts.append(part)
        bounds.append(bound)
        found += [alone, bound]
    chosen = np.zeros(piece.n, np.bool_)
    for choice in reversed(choices):
        chosen[choice[next((v for v in choice if v >= 0 and chosen[v]), -1)]] = True
    proof = add_up(parts, [b.proof for b in bounds if b.proof], piece.n) if question.proof else None
    vertices, upper = np.flatnonzero(chosen), sum(bound.upper for bound in bounds)
    return Solution(vertices, piece.weight(vertices), upper, proof, first_stop(found))


def _glue(piece: Piece, question: Question, best: Solution, atoms: list[Atom], run: Run) -> Reduction:
    """A set lies within one atom. Each atom's colours are renamed to agree on its cutset."""
    palette, found = blank(piece.n), []
    for vertices, cutset in reversed(atoms):
        with run.nested():
            asked = question._replace(cutoff=question.limit(best.weight), offset=None)
            found.append((yield Subproblem(piece.part(vertices), asked)))
        if found[-1].weight > best.weight:
            best = found[-1]._replace(vertices=vertices[found[-1].vertices])
        if question.proof:
            _rename(palette, found[-1].cover, vertices, cutset, piece.weights)
    upper = total(palette) if question.proof else max(answer.upper for answer in found)
    return Solution(*best[:2], upper, Proof(palette) if question.proof else None, first_stop(found))


def _rename(palette: Palette, inner: Palette, vertices: Array, cutset: Array, weights: Array) -> None:
    inner = [first(runs, weight) for runs, weight in zip(inner, weights[vertices].tolist(), strict=True)]
    old: Runs = [span for k in vertices.searchsorted(cutset).tolist() for span in inner[k]]
    new: Runs = [span for v in cutset.tolist() for span in palette[v]]
    others = gaps(old, total(inner))
    spare = sum(end - start for start, end in others)
    renamed = translated(inner, old + others, new + first(gaps(new, total([new]) + spare), spare))
    for v, runs in zip(vertices.tolist(), renamed, strict=True):
        palette[v] = palette[v] or runs

"""Turning an engine's proposals into proved bounds, without fast maths. docs/algorithms.md has the proofs."""

from __future__ import annotations

from ...core.run import Run
from .. import tuning
from ..problem import LOVASZ, Problem
from .dense import DenseProver
from .prover import Prover


def prover_for(problem: Problem, run: Run, arrays: bool, primal: bool) -> Prover:
    """The cheaper prover. Without `arrays`, nothing may be n × n. A dense `primal` needs the dense one."""
    n, m = problem.n, problem.graph.m
    small = n < tuning.SPARSE_LEAST_N or m > tuning.SPARSE_DENSITY * n**2
    if problem.variant != LOVASZ or run.method != "auto" or (arrays and (small or primal)):
        return DenseProver(problem, run)
    from .sparse import SparseProver

    prover = SparseProver(problem, run, arrays)
    return DenseProver(problem, run) if arrays and prover.pattern is None else prover

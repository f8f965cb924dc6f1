"""Turning what an engine proposes into proved bounds, without fast maths. docs/algorithms.md has the proofs.

The loop knows only a `Prover`, so another kind of proof is another subclass and a line in `prover_for`.
"""

from ...core.run import Run
from ..problem import Problem
from .dense import DenseProver
from .prover import Prover


def prover_for(problem: Problem, run: Run) -> Prover:
    return DenseProver(problem, run)

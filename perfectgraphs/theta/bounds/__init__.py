"""Turning an engine's proposals into proved bounds, without fast maths. docs/engines.md has the proofs."""

from __future__ import annotations

from ...core.run import Run
from .. import tuning
from ..problem import LOVASZ, Problem, Start
from .dense import DenseProver
from .prover import Prover


def prover_for(problem: Problem, run: Run, arrays: bool, start: Start | None, seeks_set: bool) -> Prover:
    """The cheaper prover. Without `arrays`, nothing may be n × n."""
    n, m = problem.n, problem.graph.m
    engines_fit = arrays and tuning.ENGINE_BYTES * n**2 <= run.max_memory
    small = n < tuning.SPARSE_LEAST_N
    unsuited = engines_fit if small else m > tuning.SPARSE_DENSITY * n**2
    begun = seeks_set and start is not None and start.primal is not None  # by a dense engine
    dense = unsuited or begun or tuning.sparse_bytes(n, m) > run.max_memory
    if problem.variant != LOVASZ or run.method != "auto" or (arrays and dense):
        return DenseProver(problem, run)
    from .sparse import SparseProver

    flops = tuning.SPARSE_FLOPS_SHARE * n**3 if engines_fit else tuning.most_flops(run.max_memory)
    prover = SparseProver(problem, run, arrays, flops)
    # Without a factor it still proves covers, but the search for a set has tried those itself.
    return DenseProver(problem, run) if arrays and seeks_set and prover.pattern is None else prover

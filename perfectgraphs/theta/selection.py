"""Which engine runs first, and when another takes over."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

from ..core import pace, tally
from ..core.run import Run
from ..errors import InputError
from . import tuning
from .bounds import suits_factored
from .bounds.dense import DenseProver
from .bounds.prover import Prover
from .engines import ENGINES, Engine, load
from .engines.base import reserve_matrices
from .problem import LOVASZ, VARIANTS, Start
from .tuning import eigen_seconds

METHODS = ("auto", *(name for name, (_, _, by_name, _) in ENGINES.items() if by_name))
PAPER_METHODS = ("mmw", "mmw-exact")


def check_method(method: object, variant: object = "lovasz") -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; the methods are {', '.join(METHODS)}")
    if variant not in VARIANTS:
        raise InputError(f"unknown variant {variant!r}; the variants are {', '.join(VARIANTS)}")
    if method in PAPER_METHODS and variant != "lovasz":
        raise InputError(
            f"method {method!r} supports only the variant lovasz; {variant!r} needs auto, ipm or admm"
        )


def reserve_theta(graph: Any, run: Run) -> None:
    """Refuse a set problem that no engine could hold. Only `graph.n` and `graph.m` are read."""
    size = tuning.PROOF_BYTES * graph.n**2
    size = min(size, tuning.sparse_bytes(graph.n, graph.m)) if run.method == "auto" else size
    run.reserve(size, f"theta on {graph.n} vertices")


def _is_on(name: str) -> bool:
    return name not in tally.switched_off


class Selector:
    """Hands out each engine at most once."""

    def __init__(self, prover: Prover, run: Run, rounds: bool, seeks_set: bool, arrays: bool) -> None:
        self.problem, self.run, self.rounds, self.seeks_set = prover.problem, run, rounds, seeks_set
        self.prover, self.fits = (
            prover,
            arrays and tuning.ENGINE_BYTES * prover.problem.n**2 <= run.max_memory,
        )
        self.untried = [name for name, (*_, automatic) in ENGINES.items() if automatic and _is_on(name)]
        # With sparse proofs, these go before any dense engine.
        self.sparse = [] if isinstance(prover, DenseProver) else list(filter(_is_on, ["cliques", "factored"]))
        if self.problem.variant != LOVASZ and run.method == "auto" and self._is_irregular:
            self.sparse = list(filter(_is_on, ["cliques", "signed"]))
        if self.fits and prover.seconds == math.inf and "factored" in self.sparse:
            self.sparse.remove("factored")
        self._engines: dict[str, Any] = {}

    def take(self, name: str) -> Engine:
        engine: Engine = self._engine(name)
        engine.proof_seconds, engine.proof_bytes = self.prover.seconds, self.prover.memory
        engine.reserve()
        self.untried = [other for other in self.untried if other != name]
        self.sparse = self.sparse[self.sparse.index(name) + 1 :] if name in self.sparse else self.sparse
        del self._engines[name]
        return engine

    def first(self, start: Start | None) -> str:
        if self.run.method != "auto":
            return self.run.method
        if not self.sparse:
            return "lowrank" if self._suits_low_rank(start) else self._cheapest()
        begun = start is not None and start.factor is not None and start.factor.shape[1] > 1
        if begun and self.prover.seconds < math.inf:  # the others have had their turn
            return self.sparse[-1]
        return "lowrank" if self.seeks_set and _is_on("lowrank") else self.sparse[0]

    def successor(self, engine: Engine, forecast: float) -> str | None:
        """The engine that should replace this one, which expects to need `forecast` more work."""
        if self.run.method != "auto" or not self.untried:
            return None
        if self.sparse:
            named = engine.name == "lowrank" and engine.iterations >= tuning.SPARSE_LOWRANK_STEPS
            return self.sparse[0] if named or engine.finished else None
        if engine.name == "cliques":
            return self._cheapest() if engine.finished else None
        if engine.name == "factored":
            return self._cheapest() if self._factored_is_over(engine) else None
        if engine.name == "lowrank":
            return self._cheapest() if self._low_rank_is_over(engine, forecast) else None
        if not (engine.steady or engine.finished):  # it is checked too rarely for a forecast
            return None
        rival = self._engine(name := self._cheapest()).seconds()
        slow = engine.work > tuning.RIVAL_SHARE * rival and forecast > tuning.SLOW_FORECAST * rival
        late = engine.work > rival and forecast > tuning.LATE_FORECAST * rival
        return name if rival < math.inf and (engine.finished or slow or late) else None

    @cached_property
    def _is_irregular(self) -> bool:
        return suits_factored(self.problem)

    def _engine(self, name: str) -> Any:
        if name not in self._engines:
            self._engines[name] = load(name)(self.problem, self.run, self.seeks_set)
        return self._engines[name]

    def _cheapest(self) -> str:
        reserve_matrices(self.problem.n, self.run)  # the search for symmetry is dense too
        return min(self.untried, key=lambda name: self._engine(name).seconds())

    def _suits_low_rank(self, start: Start | None) -> bool:
        problem, ipm = self.problem, self._engine("ipm")
        if pace.job.small or not _is_on("lowrank"):  # its vector instructions have no twin in Python
            return False
        if self.seeks_set:  # a start with a primal shows that it has already had its turn
            fresh = start is None or start.primal is None
            return fresh and ipm.plain_seconds() > tuning.LOWRANK_LEAST_SECONDS
        # On a large graph it is worth a quick try to prove that theta is the weight of a set.
        possible = self.rounds and start is None and problem.variant == LOVASZ
        return possible and problem.n >= tuning.LOWRANK_LEAST_N

    def _factored_is_over(self, engine: Any) -> bool:
        is_early = engine.work < tuning.FACTORED_UNRIVALLED * eigen_seconds(self.problem.n)
        if not self.fits or (is_early and not engine.finished):
            return False
        # Sparse graphs are degenerate, so a dense engine often takes longer than is modelled.
        patience: float = 1 if engine.is_slow else tuning.LOWRANK_PATIENCE
        if not self._is_irregular:
            patience *= tuning.RIVAL_SHARE
        if engine.tolerance < tuning.FACTORED_FINEST * engine.lower:
            patience = tuning.RIVAL_SHARE / 2
        return engine.finished or engine.work > patience * self._engine(self._cheapest()).seconds()

    def _low_rank_is_over(self, engine: Engine, forecast: float) -> bool:
        admm = tuning.LOWRANK_RIVAL_STEPS * eigen_seconds(self.problem.n)
        rival = min(self._engine("ipm").plain_seconds(), admm) * (1 if self.seeks_set else tuning.RIVAL_SHARE)
        if not self.seeks_set and engine.work > tuning.LOWRANK_UNRIVALLED * eigen_seconds(self.problem.n):
            rival = min(rival, tuning.RIVAL_SHARE * self._engine(self._cheapest()).seconds())
        patience = rival * (tuning.LOWRANK_PATIENCE if forecast < rival else tuning.RIVAL_SHARE)
        return engine.finished or (engine.exceeds_sets and not self.seeks_set) or engine.work > patience

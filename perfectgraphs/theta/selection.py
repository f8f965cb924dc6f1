"""Which engine runs first, and when another takes over. Costs are modelled seconds."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..core.run import Run
from ..errors import InputError
from .problem import LOVASZ, VARIANTS, Engine, Goal, Problem, Start, eigen_seconds, ipm_step_seconds

if TYPE_CHECKING:
    from .engines.interior import Unknowns

METHODS = ("auto", "ipm", "admm", "mmw", "mmw-exact")
PAPER_METHODS = ("mmw", "mmw-exact")

_IPM_STEPS = 15
_ADMM_STEPS = 150


def check_method(method: object, variant: object = "lovasz") -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; the methods are {', '.join(METHODS)}")
    if variant not in VARIANTS:
        raise InputError(f"unknown variant {variant!r}; the variants are {', '.join(VARIANTS)}")
    if method in PAPER_METHODS and variant != "lovasz":
        raise InputError(
            f"method {method!r} supports only the variant lovasz; {variant!r} needs auto, ipm or admm"
        )


def reserve_matrices(n: int, run: Run, low_rank: bool = False) -> None:
    """Refuse a graph whose matrices would not fit: the proofs', and the engine's unless it has low rank."""
    run.reserve((80.0 if low_rank else 240.0) * n**2, f"theta on {n} vertices")


class Selector:
    """Engines are imported when they are chosen, so that a small job loads only what it uses."""

    def __init__(self, problem: Problem, run: Run, rounds: bool, seeks_set: bool) -> None:
        self.problem, self.run, self.rounds, self.seeks_set = problem, run, rounds, seeks_set
        self.tried: set[str] = set()
        self._unknowns: Unknowns | None = None

    def first(self, goal: Goal, start: Start | None) -> Engine:
        name = self.run.method
        if name == "auto":
            name = "lowrank" if self._suits_low_rank(start) else self._cheaper()
        return self.build(name, goal, start)

    def successor(self, engine: Engine, forecast: float) -> str | None:
        """The engine that should replace this one, which expects to need `forecast` more work."""
        if self.run.method != "auto":
            return None
        if engine.name == "lowrank":
            rival = min(self._ipm_seconds(symmetry=False), 60 * eigen_seconds(self.problem.n))
            rival *= 1.0 if self.seeks_set else 0.25
            patience = 3 * rival if forecast < rival else 0.25 * rival
            fractional = not self.seeks_set and engine.exceeds_sets
            return self._cheaper() if engine.finished or fractional or engine.work > patience else None
        if engine.name == "ipm":
            return "admm" if engine.finished and "admm" not in self.tried else None
        if "ipm" in self.tried or (rival := self._ipm_seconds()) == math.inf:
            return None
        # Like renting skis: having spent a share of the rival's cost, wait only if the end is in sight.
        slow = engine.work > 0.25 * rival and forecast > 1.5 * rival
        return "ipm" if engine.finished or slow or (engine.work > rival and forecast > 0.3 * rival) else None

    def build(self, name: str, goal: Goal, start: Start | None) -> Engine:
        self.tried.add(name)
        problem, run = self.problem, self.run
        if name == "lowrank":
            from .engines.lowrank import LowRank

            return LowRank(problem, start, run.rng)
        reserve_matrices(problem.n, run)
        if name == "ipm":
            from .engines.interior import InteriorPoint

            unknowns = self._ipm_unknowns()
            run.reserve(unknowns.memory, f"the interior-point method with {unknowns.count} unknowns")
            return InteriorPoint(problem, unknowns, start)
        if name == "admm":
            from .engines.admm import Admm

            return Admm(problem, start)
        if name == "mmw":
            from .engines.mmw import Mmw

            return Mmw(problem, start)
        from .engines.mmw_exact import MmwExact

        return MmwExact(problem, goal, run.deadline < math.inf)

    def _suits_low_rank(self, start: Start | None) -> bool:
        problem = self.problem
        if self.seeks_set:  # a start with a primal shows that it has already had its turn
            return (start is None or start.primal is None) and self._ipm_seconds(symmetry=False) > 2e-3
        # On a large graph it is worth a quick try to prove that theta is the weight of a set.
        possible = self.rounds and start is None and problem.variant == LOVASZ
        return possible and problem.n >= 450 and self._ipm_seconds() > 30 * eigen_seconds(problem.n)

    def _cheaper(self) -> str:
        reserve_matrices(self.problem.n, self.run)
        steps = _ADMM_STEPS * (0.5 if self.seeks_set else 1.0)
        return "ipm" if self._ipm_seconds() < steps * eigen_seconds(self.problem.n) else "admm"

    def _ipm_seconds(self, symmetry: bool = True) -> float:
        if not symmetry:
            n, graph = self.problem.n, self.problem.graph
            count = min(graph.m, graph.non_edges + 2 * n) + 1
            return _IPM_STEPS * ipm_step_seconds(n, count, count)
        unknowns = self._ipm_unknowns()
        fits = unknowns.memory <= self.run.max_memory and 3 * unknowns.step_seconds < self.run.seconds_left()
        return _IPM_STEPS * unknowns.step_seconds if fits else math.inf

    def _ipm_unknowns(self) -> Unknowns:
        if self._unknowns is None:
            from .engines.interior import Unknowns
            from .symmetry import entry_classes

            worthwhile = self._ipm_seconds(symmetry=False) > max(5e-3, 50 * eigen_seconds(self.problem.n))
            classes = entry_classes(self.problem, self.run) if worthwhile else None
            self._unknowns = Unknowns(self.problem, classes)
        return self._unknowns

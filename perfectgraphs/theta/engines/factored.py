"""An augmented Lagrangian on a factor R of the primal, for theta of large sparse graphs.

It has the low-rank engine's steps (Burer and Monteiro, 2003), but R grows in rank and in precision, and
is itself the lower bound's proof. No one penalty serves both bounds: a high one makes R feasible but the
multipliers noisy, and a low one makes I + Y nearly semidefinite but leaves R infeasible. So the engine runs
in cycles of growing length, each with a phase for the primal and then one for the dual.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...core.arrays import Array
from ...errors import TooLargeError
from .. import tuning
from ..problem import Goal, Start
from .base import Engine
from .lagrangian import Lagrangian, lagrangian_bytes
from .lanes import WIDTH


class Factored(Engine):
    name = "factored"
    dense = steady = may_stall = False

    def reserve(self) -> None:
        n = self.problem.n
        if self.proof_seconds == math.inf:
            raise TooLargeError(
                f"theta on {n} vertices is not settled by a cover by cliques, and the graph has no small "
                f"separators, so its factor fills in beyond what {self.run.max_memory / 1e9:.3g} GB of "
                "memory allows; raise the limit with max_memory (in bytes) or --max-memory (in GB)"
            )
        self.run.reserve(self._bytes(WIDTH, np.float32), f"theta on {n} vertices")

    def begin(self, goal: Goal, start: Start | None) -> None:
        thin = None if start is None else start.factor
        rank = WIDTH if thin is None else -(-thin.shape[1] // WIDTH) * WIDTH
        if start is not None and thin is None:  # a cover's multipliers help, but its x is a local optimum
            start = start._replace(membership=1 / (1 + self.problem.graph.degrees()))
        self.state = state = Lagrangian(self.problem, rank if self._fits(rank, np.float32) else WIDTH, start)
        if thin is not None:  # any rotation of R is as good, so turn the one that sᵀR points to into column 0
            basis = np.linalg.qr(np.c_[self.problem.roots @ thin, np.eye(thin.shape[1])])[0]
            turned = (thin @ basis)[:, : state.R.shape[1]]
            state.R[:, : turned.shape[1]] = turned * (state.roots @ turned[:, 0]) / np.square(thin).sum()
        state.shake(tuning.FIRST_NOISE if thin is None or thin.shape[1] == 1 else tuning.NOISE, self.run.rng)
        self.gaps: list[float] = []  # after each cycle
        self.changed = 0  # the cycle at which the rank or the precision last rose
        self.dual_is_due, self.checked_at, self.spells = False, 0.0, self._cycles()

    def advance(self, goal: Goal) -> bool:
        self.dual_is_due = False
        if asked := next(self.spells) or self.work > self.checked_at + tuning.PROGRESS_SECONDS:
            self.checked_at = self.work
        return asked

    def _cycles(self) -> Iterator[bool]:
        """Spells of work. True ends a phase."""
        length = float(tuning.FIRST_PHASE)
        while True:
            yield from self._primal_phase(length)
            if not self._primal_lags():
                yield from self._dual_phase(length)
            self._adapt()
            length *= tuning.PHASE_GROWTH

    def _primal_phase(self, length: float) -> Iterator[bool]:
        top = tuning.PRIMAL_PENALTY * (1 + length / tuning.PENALTY_DOUBLING)
        rounds = int(length / tuning.PRIMAL_STEPS)
        last = int(tuning.POLISH_SHARE * rounds)
        for penalty in np.geomspace(tuning.PRIMAL_PENALTY, top, rounds - last):
            yield from self._update(penalty, 1.0, tuning.PRIMAL_STEPS)
        # A steep rise at the end makes R feasible. It would spoil the multipliers, so they are put back.
        kept = self.state.multipliers.copy()
        for penalty in np.geomspace(top, top * tuning.POLISH_RISE, last + 1)[1:]:
            yield from self._update(penalty, 1.0, tuning.PRIMAL_STEPS)
        self.state.multipliers[:] = kept
        yield True

    def _primal_lags(self) -> bool:
        """Whether R's value, which estimates theta, is much nearer to the upper bound than to the lower."""
        R = self.primal()
        value = np.square(self.problem.roots @ R).sum() / np.square(R).sum()
        return bool(self.upper - value < tuning.DUAL_IS_AHEAD * (self.upper - self.lower))

    def _dual_phase(self, length: float) -> Iterator[bool]:
        for penalty in tuning.DUAL_PENALTIES:
            # Columns that have died out could never find a direction in which I + Y is negative.
            self.state.shake(tuning.NOISE, self.run.rng)
            yield from self._update(penalty, 0.5, int(length / len(tuning.DUAL_PENALTIES)))
        self.dual_is_due = True
        yield True

    def _update(self, penalty: float, power: float, steps: int) -> Iterator[bool]:
        """Minimise, then update the multipliers. Short rows get a higher penalty, by the given power."""
        state = self.state
        shares = np.einsum("ij,ij->i", state.R, state.R) / np.maximum(state.roots, 1e-15) ** 2
        state.set_penalty(penalty / (shares + tuning.SHORTEST_ROW) ** power)
        spell = max(int(tuning.SPELL_SECONDS / state.step_seconds), 10)
        for done in range(0, steps, spell):
            taken = state.minimise(min(spell, steps - done))
            self.iterations, self.work = self.iterations + taken, self.work + taken * state.step_seconds
            if done + spell >= steps:
                state.update()
            yield False

    def _adapt(self) -> None:
        """If the gap has stopped shrinking, raise the rank or the precision, or else give up."""
        self.gaps.append(gap := (self.upper - self.lower) / self.upper)
        R, since = self.state.R, len(self.gaps) - 1 - self.changed
        rank, real = R.shape[1], R.dtype.type
        if not np.isfinite(R).all():
            self.finished = True
        elif since >= 2 and gap > tuning.SLOW_CYCLES * self.gaps[-3]:
            spectrum = np.linalg.eigvalsh((R.T @ R).astype(np.float64))
            # Some optimum has rank at most √(2m + 2) (Pataki, 1998).
            full = spectrum[0] > tuning.FULL_RANK * spectrum[-2] and rank**2 < 2 * self.problem.graph.m + 2
            if gap < tuning.SINGLE_GAP and real is np.float32 and self._fits(rank, np.float64):
                self.state, self.changed = self.state.resized(rank, np.float64), len(self.gaps) - 1
            elif full and self._fits(2 * rank, real):
                self.state, self.changed = self.state.resized(2 * rank, real), len(self.gaps) - 1
                self.state.shake(tuning.NOISE, self.run.rng)
        cycles = tuning.STALL_CYCLES
        self.finished |= len(self.gaps) > cycles and gap > tuning.STALL_CYCLES_RATIO * self.gaps[-1 - cycles]

    def _bytes(self, rank: int, real: type) -> float:
        """The state, and three copies of R in double precision for the proofs."""
        return lagrangian_bytes(self.problem, rank, real) + 24.0 * self.problem.n * rank

    def _fits(self, rank: int, real: type) -> bool:
        """The old state, of half the size, is held too while it is copied."""
        return 1.5 * self._bytes(rank, real) + self.proof_bytes <= self.run.max_memory

    def primal(self) -> Array:
        return self.state.R.astype(np.float64)

    def dual(self) -> tuple[Array, float] | None:
        wanted = self.dual_is_due or self.run.expired()
        return (self.state.multipliers, 0.0) if wanted else None

    def directions(self) -> Array:
        return self.state.directions()

    def restart(self, proved: Array) -> Start:
        return self.state.start()._replace(factor=np.nan_to_num(self.primal()))

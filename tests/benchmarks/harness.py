"""What every section shares: the options, the timing of our own calls, and the checking of answers."""

import gc
import time

from numba.core import event

import perfectgraphs as pg

NEGLIGIBLE_SHARE = 0.02
LONG_CALL = 2  # seconds
MOST_REPEATS = 10


class Bench:
    def __init__(self, cap=60, side_cap=5, only="", peers=True):
        self.cap, self.side_cap, self.only, self.peers = cap, side_cap, only, peers
        self.time_limit = max(cap, 60)
        self.compiling = 0.0
        self.checks = 0
        self.faults = []
        self._called = set()

    def wants(self, case):
        return self.only in case

    def time(self, solve, G, *arguments, **options):
        """The result and seconds of one call, without compilation.

        No warm-up reaches every kernel. A call that compiled one is repeated, or if that would take long,
        has the compiler's time taken off.
        """
        if solve not in self._called:  # a first call also imports modules
            self._called.add(solve)
            self.time(solve, pg.load_example("house"))
        if len(G) >= 100:  # or the call may pay for collecting what building the graph left behind
            gc.collect()
        for _ in range(MOST_REPEATS):
            spent = []
            with event.install_timer("numba:compiler_lock", spent.append):
                start = time.perf_counter()
                result = solve(G, *arguments, time_limit=self.time_limit, **options)
                seconds = time.perf_counter() - start
            seconds -= sum(spent)
            self.compiling += sum(spent)
            if sum(spent) <= NEGLIGIBLE_SHARE * seconds or LONG_CALL < seconds < self.time_limit / 2:
                break
        return result, seconds

    def check(self, case, holds, complaint):
        self.checks += 1
        if not holds:
            self.faults.append(f"{case}: {complaint}")
        return holds

    def verify(self, case, G, result, weight=None):
        try:
            return self.check(case, pg.verify(G, result, weight), "verify did not accept it")
        except pg.CertificateError as error:
            return self.check(case, False, f"verify says: {error}")

    def check_optimum(self, case, G, result, optimum, weight=None):
        """Whether the result is right and proved. An unproved one must still enclose the optimum."""
        lower, upper = bounds_of(result)
        right = self.check(case, lower <= optimum <= upper, f"[{lower}, {upper}] excludes {optimum}")
        right &= self.check(case, result.status != "not_perfect", "a perfect graph was called imperfect")
        right &= self.check(case, lower == upper or not result.optimal, "optimal, with the bounds apart")
        if isinstance(result, pg.SetResult):
            right &= self.check(case, is_valid_set(G, result, weight), "the set or its weight is not valid")
        if result.optimal and getattr(result, "certificate", True):
            right &= self.verify(case, G, result, weight)
        return right and result.optimal

    def report_compilation(self):
        if self.compiling:
            print(f"\nCompiling kernels, or loading them from the cache, took {self.compiling:.1f} s more.")
        self.compiling = 0.0

    def report_checks(self):
        """Returns the exit status."""
        print(f"\nChecks of answers: {self.checks - len(self.faults):,} passed, {len(self.faults)} failed.")
        for fault in self.faults:
            print(f"- **WRONG** {fault}")
        return 1 if self.faults else 0


def bounds_of(result):
    if isinstance(result, pg.SetResult):
        return result.weight, result.upper_bound
    if isinstance(result, pg.ColoringResult):
        return len(result.clique), result.num_colors
    if isinstance(result, pg.CoverResult):
        return len(result.independent_set), len(result.cliques)
    return result.lower_bound, result.total


def is_valid_set(G, result, weight):
    neighbours = len(result.nodes) - 1 if result.problem == "clique" else 0
    total = sum(G.nodes[v][weight] if weight else 1 for v in result.nodes)
    return total == result.weight and all(len(G[v].keys() & result.nodes) == neighbours for v in result.nodes)

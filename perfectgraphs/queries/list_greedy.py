"""Colouring the vertex with the fewest colours left first (Brélaz, 1979), and repairing by Kempe chains."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from ..core.run import Run
from .list_problem import Problem, bits, lowest

_WORK = 4  # arcs that repairs may read, for each arc of the graph


def greedy(problem: Problem, run: Run) -> list[int] | None:
    lists, degrees = problem.lists, problem.graph.degrees().tolist()
    left, held = lists.copy(), [0] * len(lists)  # `left` only sets the order, so repairs need not mend it
    waiting = [(mask.bit_count(), -degrees[v], v) for v, mask in enumerate(lists)]
    heapify(waiting)
    chains = _Chains(problem, held, run)
    while waiting:
        if held[v := heappop(waiting)[2]]:
            continue
        run.spend(0)
        neighbours, taken = problem.neighbours(v), 0
        for u in neighbours:
            taken |= held[u]
        if not (free := lists[v] & ~taken or chains.release(v, neighbours)):
            return None
        held[v] = colour = free & -free
        for u in neighbours:
            if left[u] & colour and not held[u]:
                left[u] ^= colour
                heappush(waiting, (left[u].bit_count(), -degrees[u], u))
    return list(map(lowest, held))


class _Chains:
    """`held` has the bit of each vertex's colour, or 0."""

    def __init__(self, problem: Problem, held: list[int], run: Run) -> None:
        self.problem, self.held, self.run = problem, held, run
        self.work = _WORK * 2 * problem.graph.m

    def release(self, v: int, neighbours: list[int]) -> int:
        """The bit of a colour of v that its neighbours have been made to give up, or 0."""
        holders: dict[int, list[int]] = {}
        for u in neighbours:
            holders.setdefault(self.held[u], []).append(u)
        around = set(neighbours)
        for wanted in sorted((1 << c for c in bits(self.problem.lists[v])), key=lambda c: len(holders[c])):
            others = ~wanted
            for u in holders[wanted]:
                others &= self.problem.lists[u]
            for other in sorted((1 << c for c in bits(others)), key=lambda c: c in holders):
                if self.work < 0:
                    return 0
                if self._swap(holders[wanted], wanted | other, around):
                    return wanted
        return 0

    def _swap(self, starts: list[int], pair: int, around: set[int]) -> bool:
        """Exchange two colours along the chains from `starts`, unless they come back or a list forbids it."""
        held, lists, chain, seen = self.held, self.problem.lists, starts.copy(), set(starts)
        for v in chain:
            self.run.spend(0)
            self.work -= len(neighbours := self.problem.neighbours(v))
            for u in neighbours:
                if held[u] & pair and u not in seen:
                    if u in around or pair & ~lists[u]:
                        return False
                    seen.add(u)
                    chain.append(u)
        for v in chain:
            held[v] ^= pair
        return True

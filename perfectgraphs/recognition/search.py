"""The exact search for an odd hole: grow induced paths from each edge, and close them by shortest paths."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Array
from ..core.bits import all_vertices, bit, lowest_bit, members
from ..core.budget import PAUSED, Budget
from ..core.jit import kernel
from ..core.view import View

ROUND_OVER = 0


class HoleSearch:
    """A search of one side, in rounds that allow each edge more and more paths.

    An edge whose paths are exhausted lies in no odd hole, and later paths avoid it. So a hard region cannot
    hide an easy hole elsewhere, and every round makes the next one smaller.
    """

    def __init__(self, view: View, budget: Budget) -> None:
        budget.reserve_bit_matrices(view.n, 10)  # with the other side's search
        self._rows, self._budget = view.rows, budget
        self.rounds = 0
        self.work = 0
        self._open_edges = view.rows.copy()
        self._open_degree = view.degrees()
        self._live = all_vertices(view.n)
        self._order = np.argsort(self._open_degree, kind="stable")
        self._path = np.zeros(view.n + 2, np.int64)
        self._free, self._closers, self._steps = np.zeros((3, view.n + 2, len(self._live)), np.uint64)
        self._state = np.zeros(6, np.int64)

    def live(self) -> Array:
        """The vertices that may still lie in an odd hole."""
        return members(self._live)

    def advance(self, allowance: int) -> Array | None:
        """Search for about `allowance` work, or to the end of the round. Returns any odd hole met."""
        # The third round is broad and shallow, in case the deep ones start off the wrong way.
        deepest = 2 if self.rounds == 2 else len(self._rows)
        quota = min(16**self.rounds, 2**52)
        length, work = _search(
            self._rows,
            self._open_edges,
            self._open_degree,
            self._live,
            self._order,
            self._path,
            self._free,
            self._closers,
            self._steps,
            self._state,
            deepest,
            quota,
            allowance,
        )
        self.work += work
        if length > 0:
            return self._path[:length]
        self._budget.spend(work)
        self.rounds += length == ROUND_OVER
        return None


@kernel
def _search(
    rows: Array,
    open_edges: Array,
    open_degree: Array,
    live: Array,
    order: Array,
    path: Array,
    free: Array,
    closers: Array,
    steps: Array,
    state: Array,
    deepest: int,
    quota: int,
    allowance: int,
) -> tuple[int, int]:
    """Returns the length of an odd hole, left in `path`, or ROUND_OVER or PAUSED; and the work.

    For the induced path path[:d + 1], steps[d] are the untried next vertices, free[d] those that may come
    after that, and closers[d] the neighbours of path[0] that may end the hole.
    """
    n, words = rows.shape
    position, start, depth = state[0], state[1], state[2]
    tries_left, cut_short, edges_begun = state[3], state[4], state[5]
    scratch = np.zeros((3, words), np.uint64)
    work = 0
    while work < allowance and position < n:
        work += 4 * words + 20
        root = order[position]
        if depth == 0:
            while start < n and not open_edges[root, start >> 6] >> np.uint64(start & 63):
                start = (start | 63) + 1
            if start >= n:
                position, start = position + 1, 0
                continue
            second = start + lowest_bit(open_edges[root, start >> 6] >> np.uint64(start & 63))
            path[0], path[1] = root, second
            start, depth, cut_short = second + 1, 1, 0
            # A few edges get a later round's quota now: where every shortest hole is even, they find one.
            tries_left = quota * (256 if edges_begun % 256 == 64 else 16 if edges_begun % 16 == 0 else 1)
            edges_begun += 1
            far = np.uint64(0)  # a hole has a vertex that sees neither end of the edge
            for k in range(words):
                free[1, k] = live[k] & ~rows[root, k]
                closers[1, k] = live[k] & open_edges[root, k]
                steps[1, k] = 0
                far |= free[1, k] & ~rows[second, k]
            free[1, root >> 6] &= ~bit(root)
            closers[1, second >> 6] &= ~bit(second)
            if not far or open_degree[root] < 2 or open_degree[second] < 2:
                continue
        else:
            k = 0
            while k < words and not steps[depth, k]:
                k += 1
            if k == words:
                depth -= 1
                if depth == 0 and not cut_short:
                    for end in range(2):
                        v, u = path[end], path[1 - end]
                        open_edges[v, u >> 6] ^= bit(u)
                        open_degree[v] -= 1
                        if open_degree[v] < 2:
                            live[v >> 6] &= ~bit(v)
                continue
            if tries_left == 0 or depth >= deepest:
                cut_short = 1
                depth = 0 if tries_left == 0 else depth - 1
                continue
            depth += 1
            path[depth] = 64 * k + lowest_bit(steps[depth - 1, k])
            steps[depth - 1, k] ^= bit(path[depth])
            for k in range(words):
                free[depth, k], closers[depth, k] = free[depth - 1, k], closers[depth - 1, k]
        tries_left -= 1
        length, scanned = _look_ahead(rows, open_edges, path, free, closers, steps, scratch, depth)
        work += scanned * (words + 6)
        if length:
            return length, work
    state[0], state[1], state[2] = position % n, start, depth
    state[3], state[4], state[5] = tries_left, cut_short, edges_begun
    return (PAUSED if position < n else ROUND_OVER), work


@kernel
def _look_ahead(
    rows: Array,
    open_edges: Array,
    path: Array,
    free: Array,
    closers: Array,
    steps: Array,
    scratch: Array,
    depth: int,
) -> tuple[int, int]:
    """Search breadth first from the end of the path; the layers go in steps[depth:].

    If a shortest way to a closer makes an odd hole, complete `path` and return its length. Otherwise return
    0, with no steps left if no way can be odd. The second value counts the rows that were read.
    """
    words = rows.shape[1]
    unseen, unmet, around = 0, 1, 2  # the rows of `scratch`
    end = path[depth]
    any_step = any_closer = met = maybe_odd = np.uint64(0)
    for k in range(words):
        steps[depth, k] = free[depth, k] & open_edges[end, k]
        scratch[unseen, k] = free[depth, k] = free[depth, k] & ~rows[end, k]
        scratch[unmet, k] = closers[depth, k] = closers[depth, k] & ~rows[end, k]
        any_step |= steps[depth, k]
        any_closer |= closers[depth, k]
    layer, scanned = depth, 2
    while any_step and any_closer:
        for k in range(words):
            scratch[around, k] = 0
        for k in range(words):
            word = steps[layer, k]
            while word:
                v = 64 * k + lowest_bit(word)
                word ^= bit(v)
                scanned += 1
                for j in range(words):
                    scratch[around, j] |= rows[v, j]
        scanned += 4
        odd = layer % 2 == 0  # a closer next to this layer makes a hole of layer + 3 vertices
        any_step = np.uint64(0)
        for k in range(words):
            reached = scratch[around, k]
            first_met = reached & scratch[unmet, k]
            if odd and first_met:
                path[layer + 2] = 64 * k + lowest_bit(first_met)
                for back in range(layer, depth - 1, -1):
                    j = 0
                    while not steps[back, j] & rows[path[back + 2], j]:
                        j += 1
                    path[back + 1] = 64 * j + lowest_bit(steps[back, j] & rows[path[back + 2], j])
                return layer + 3, scanned
            met |= first_met
            scratch[unmet, k] ^= first_met
            if odd:
                maybe_odd |= reached & closers[depth, k]
            if layer > depth:  # an edge within a layer changes parity, but a path has one first step only
                maybe_odd |= reached & steps[layer, k]
            steps[layer + 1, k] = reached & scratch[unseen, k]
            scratch[unseen, k] &= ~reached
            any_step |= steps[layer + 1, k]
        layer += 1
    for k in range(words):
        free[depth, k] &= ~scratch[unseen, k]
        closers[depth, k] &= ~scratch[unmet, k]
        if not (met and maybe_odd):
            steps[depth, k] = 0
    return 0, scanned

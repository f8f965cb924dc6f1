"""Compiling every kernel ahead of need, by solving graphs that between them reach all."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from functools import partial

import networkx as nx

from ..core import pace
from ..errors import PerfectGraphsWarning
from ..generators import generate
from .problems import solve

# One size for each build of the kernels (see core.jit).
_SIZES = (pace.SMALL // 2, 2 * pace.SMALL)
_FAMILIES = "bipartite chordal comparability cograph line generalized_split mixture glued twojoin joined"


def warm_up() -> None:
    """Compile every kernel now, or load it from the cache, so that no later call waits for the compiler.

    It takes a minute or two on a new installation, and seconds after that. From then on this process runs
    even the smallest graphs in compiled code, as timing needs.

    Examples
    --------
    >>> import perfectgraphs as pg
    >>> pg.warm_up()
    """
    pace.account.closed = True
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PerfectGraphsWarning)
        for job in jobs():
            job()


def jobs() -> Iterator[Callable[[], object]]:
    """A test fails if some kernel is reached by none of these. Add a job for it here."""
    for n in _SIZES:
        yield from _structured(n)
        yield from _theta(n)
    yield partial(solve, "theta", nx.cycle_graph(5), method="mmw-exact", eps=1.0)
    yield from _large()


def _structured(n: int) -> Iterator[Callable[[], object]]:
    for family in _FAMILIES.split():
        G = generate(family, n, seed=1, weights=(1, 9))
        for problem in ("mis", "clique"):
            yield partial(solve, problem, G, certify=True)
        for problem in ("color", "cover", "weighted-color", "weighted-cover", "check"):
            yield partial(solve, problem, G)
    for problem in ("mis", "color", "check"):
        yield partial(solve, problem, nx.gnp_random_graph(n, 4 / n, seed=1))


def _theta(n: int) -> Iterator[Callable[[], object]]:
    G = generate("generalized_split", n, seed=1, weights=(1, 9))
    for method in ("auto", "ipm", "admm", "mmw"):
        yield partial(solve, "theta", G, method=method, eps=1e-2 if method == "mmw" else 1e-7)
        yield partial(solve, "mis", G, method=method, presolve=False, certify=True)
    yield partial(solve, "theta", nx.circulant_graph(n + 1, range(1, n // 4)))  # symmetry


def _large() -> Iterator[Callable[[], object]]:
    """What only size brings out."""
    for family in ("timetable", "glued"):
        G = generate(family, 600, seed=1, weights=(1, 9))
        for problem in ("mis", "clique", "weighted-cover", "check"):
            yield partial(solve, problem, G)

"""What the set and colouring functions share: their options, and numbering the problem."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core.graph import Graph
from ..core.known import Known
from ..core.pace import begin_job
from ..core.run import Run
from ..core.view import View
from ..errors import InputError
from ..events import Event
from ..inputs import GraphLike, WeightSpec, index_graph, read_weights
from ..sets.piece import Piece
from ..sets.units import to_units
from ..solver.instance import Instance
from ..theta.selection import check_method

SCHEDULES = ("fast", "textbook")
TRIVIAL = ("total weight",)  # what proves an answer that no method was needed for


class Options(NamedTuple):
    """`max_weight_independent_set` describes them."""

    eps: float | None = None
    method: str = "auto"
    presolve: bool = True
    certify: bool = False
    strict: bool = True
    exact: bool = False
    schedule: str = "fast"
    complement: bool = False
    time_limit: float | None = None
    seed: int | None = 0
    callback: Callable[[Event], object] | None = None
    max_memory: float | None = None

    @staticmethod
    def among(arguments: Mapping[str, Any]) -> Options:
        """Those that a public function was given, from its `locals()`."""
        return Options(**{name: arguments[name] for name in Options._fields if name in arguments})

    def start(self) -> Run:
        check_method(self.method)
        if self.schedule not in SCHEDULES:
            raise InputError(f"unknown schedule {self.schedule!r}; the schedules are {', '.join(SCHEDULES)}")
        return Run(
            time_limit=self.time_limit,
            seed=self.seed,
            callback=self.callback,
            max_memory=self.max_memory,
            method=self.method,
            schedule=self.schedule,
            presolve=self.presolve,
        )


def pose(G: GraphLike, weight: WeightSpec, options: Options, *, cliques: bool = False) -> Instance:
    """The problem of a heaviest independent set, or with `cliques` that of the complement."""
    run = options.start()
    labels, indptr, indices = index_graph(G)
    begin_job(len(labels))
    run.labels, run.known = labels, Known(labels, Graph(indptr, indices))
    weights = read_weights(G, labels, weight)
    positive = np.arange(len(weights), dtype=np.int64)
    if not all(weights):
        positive, weights = positive[np.fromiter(map(bool, weights), bool)], list(filter(None, weights))
    units = to_units(weights)
    view = View.of(run.known.graph.subgraph(positive), run, cliques != bool(options.complement))
    return Instance(run, Piece(view, units.counts, positive, units.scale), weights, units)

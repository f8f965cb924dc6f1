"""Prices with a certificate. If no class costs more than b, the classes number at least (prices · w) / b."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..results import Certificate
from .instance import Instance
from .sets import Bounded, heaviest_set


class Priced(NamedTuple):
    bound: Fraction
    prices: Array  # whole numbers, for the vertices of the instance's piece
    certificate: Certificate | None  # None if the bound is only the word of a search
    by: tuple[str, ...]


def price(instance: Instance, prices: Array, *, exact: bool, eps: float = 0.0) -> tuple[Priced, Bounded]:
    """The bound on covers of the instance that these prices give, and the dearest class that was found."""
    run, piece = instance.run, instance.piece
    spread = np.zeros(run.known.graph.n, np.int64 if sum(prices.tolist()) < 2**61 else object)
    spread[piece.names] = prices
    searched, run.searched = run.searched, False
    with run.nested():
        pricing = Instance.of(run, spread, cliques=not piece.view.is_complement)
        found = heaviest_set(pricing, eps, certify=True, exact=exact)
    run.searched = searched
    bound = Fraction(prices.astype(object) @ instance.weights.astype(object), found.upper // 1)
    priced = Priced(bound, prices, None if found.searched else found.certificate, ("prices", *found.by))
    return priced, found._replace(vertices=np.flatnonzero(prices)[found.vertices])

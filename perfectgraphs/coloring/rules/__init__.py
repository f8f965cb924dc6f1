"""The rules for sets, and among them those that only a cover needs."""

from __future__ import annotations

from ...sets import rules
from ...sets.solve import Cost, Rule
from ..local.recolour import before_peeling
from ..peel import peel
from . import fitting, heaviest, light, quotient, sparse_peel

_COVERING = (
    Rule("a heaviest clique", Cost.FIRST, heaviest.at_the_start),
    Rule("a heaviest clique of a part", Cost.LINEAR, heaviest.clique_first),
    Rule("light vertices", Cost.SUPERLINEAR, light.colour_last),
    Rule("peeling a sparse graph", Cost.SUPERLINEAR, sparse_peel.if_sparse),
    Rule("longer fits", Cost.SUPERLINEAR, fitting.fit_again),
    Rule("modules, for a cover", Cost.SUPERLINEAR, quotient.by_quotient),
    Rule("recolouring, if not perfect", Cost.SUPERLINEAR, before_peeling),
    Rule("peeling a graph too large for matrices", Cost.THETA, sparse_peel.if_unbuilt),
    Rule("peeling", Cost.THETA, peel),
)
RULES = sorted(rules.RULES + _COVERING, key=lambda rule: rule.cost)

"""The rules for independent sets, cheapest first. Each sees only what those before it have left open."""

from __future__ import annotations

from ...core.run import Run
from ..fixing import by_theta
from ..heuristics import improve
from ..heuristics.guess import guess
from ..piece import Piece, Question
from ..solution import Solution
from ..solve import Cost, Rule, solve
from . import bipartite, clique_program, cutsets, line_graphs, neighbourhoods, orders, simplicial, splits

RULES = (
    Rule("neighbourhoods in a sparse complement", Cost.LINEAR, neighbourhoods.if_nearly_complete),
    Rule("simplicial and dominated vertices", Cost.LINEAR, simplicial.remove),
    Rule("bipartite", Cost.LINEAR, bipartite.by_flow),
    Rule("bipartite complement", Cost.LINEAR, bipartite.by_heaviest_edge),
    Rule("line graphs and their complements", Cost.LINEAR, line_graphs.by_root_graph),
    Rule("the clique program", Cost.LINEAR, clique_program.by_program),
    Rule("components", Cost.LINEAR, splits.by_components),
    Rule("components of the complement", Cost.LINEAR, splits.by_co_components),
    Rule("tabu search and a partition", Cost.HEURISTIC, guess),
    Rule("simplicial and dominated vertices, late", Cost.SUPERLINEAR, simplicial.remove_late),
    Rule("modules", Cost.SUPERLINEAR, splits.if_no_cover),
    Rule("chains", Cost.SUPERLINEAR, orders.by_chain),
    Rule("antichains", Cost.SUPERLINEAR, orders.by_antichain),
    Rule("the clique program, dense", Cost.SUPERLINEAR, clique_program.if_dense),
    Rule("neighbourhoods in the complement", Cost.SUPERLINEAR, neighbourhoods.if_dense),
    Rule("annealing, if not perfect", Cost.SUPERLINEAR, improve.before_theta),
    Rule("the clique program, on smaller pieces", Cost.CUBIC, clique_program.before_theta),
    Rule("clique cutsets", Cost.CUBIC, cutsets.by_atoms),
    Rule("clique cutsets of the complement", Cost.CUBIC, cutsets.by_atoms_of_complement),
    Rule("cliques that theta names", Cost.THETA, clique_program.guided_by_theta),
    Rule("theta", Cost.THETA, by_theta),
    Rule("longer annealing", Cost.OPEN, improve.after_theta),
)


def best_set(piece: Piece, question: Question, run: Run) -> Solution:
    return solve(piece, question, run, RULES)

"""The other solvers. Each takes a Boolean adjacency matrix A.

Programs return their `Outcome`. Libraries are imported only in a `Worker`, and return the call to be timed.
"""

import re
import sys
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
from capped import run_program

WARM_UP = nx.to_numpy_array(nx.cycle_graph(5), dtype=bool)
CP_SAT_WORKERS = 8


def edges(A, first=0):
    return (np.argwhere(np.triu(A)) + first).tolist()


def networkx_graph(A):
    G = nx.empty_graph(len(A))
    G.add_edges_from(edges(A))
    return G


def run_on_files(command, files, answer, cap):
    with tempfile.TemporaryDirectory() as folder:
        for name, lines in files.items():
            Path(folder, name).write_text("\n".join(map(str, lines)) + "\n")
        outcome = run_program(command, folder, cap)
    if outcome.stopped:
        return outcome
    found = re.search(answer, outcome.value) or sys.exit(f"{command[0]} gave no answer:\n{outcome.value}")
    return outcome._replace(value=float(found[1]))


def csdp(cap, A, eps):
    pairs = [f"{u} {v}" for u, v in edges(A, 1)]
    parameters = [f"{name}={eps}" for name in ("axtol", "atytol", "objtol")]
    files = {"graph": [len(A), len(pairs), *pairs], "param.csdp": parameters}
    return run_on_files(["csdp-theta", "graph"], files, r"Theta Number is\s+(\S+)", cap)


def cliquer(cap, A, weights):
    pairs = [f"e {u} {v}" for u, v in edges(A, 1)]
    lines = [f"p edge {len(A)} {len(pairs)}", *(f"n {v} {w}" for v, w in enumerate(weights, 1)), *pairs]
    return run_on_files(["cliquer", "-q", "-q", "graph"], {"graph": lines}, r"weight=(\d+)", cap)


def theta_model(A):
    import cvxpy as cp

    X = cp.Variable(A.shape, PSD=True)
    on_edges = [X[np.triu(A).nonzero()] == 0] if A.any() else []
    return cp.Problem(cp.Maximize(cp.sum(X)), [cp.trace(X) == 1, *on_edges])


def scs(A, eps):
    """SCS alone: CVXPY's translation of the model is not timed."""
    problem = theta_model(A)
    data, chain, _ = problem.get_problem_data("SCS")
    options = {"eps_abs": eps, "eps_rel": eps}
    return lambda: -chain.solve_via_data(problem, data, solver_opts=options)["info"]["pobj"]


def cvxpy_with_scs(A, eps):
    """All that a user of CVXPY pays for each graph."""
    return lambda: theta_model(A).solve("SCS", eps_abs=eps, eps_rel=eps)


def cp_sat(A, weights):
    """The heaviest independent set: a Boolean for each vertex, and a clause for each edge."""
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    chosen = [model.new_bool_var("") for _ in weights]
    absent = [~x for x in chosen]
    for u, v in edges(A):
        model.add_bool_or(absent[u], absent[v])
    model.maximize(cp_model.LinearExpr.weighted_sum(chosen, weights))
    solver.parameters.num_workers = CP_SAT_WORKERS
    return lambda: round(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


def networkx_clique(A, weights):
    sys.setrecursionlimit(10 * len(A) + 1000)
    G = networkx_graph(A)
    nx.set_node_attributes(G, dict(enumerate(weights)), "weight")
    return lambda: nx.max_weight_clique(G)[1]


def networkx_dsatur(A):
    G = networkx_graph(A)
    return lambda: len(set(nx.greedy_color(G, "DSATUR").values()))


def networkx_is_perfect(A):
    G = networkx_graph(A)
    return lambda: nx.is_perfect_graph(G)

"""The graphs that the benchmarks run on, with their known answers."""

import csv
import os
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import networkx as nx

import perfectgraphs as pg


def corpus():
    folder = os.environ.get("PERFECTGRAPHS_CORPUS")
    if not folder or not Path(folder, "built").is_dir():
        sys.exit("set PERFECTGRAPHS_CORPUS to the folder that holds built/ and published.tsv")
    return Path(folder)


def read_table(name):
    return list(csv.DictReader((corpus() / name).read_text("utf-8").splitlines(), delimiter="\t"))


def read_corpus_graph(name, complement=False):
    with warnings.catch_warnings(action="ignore", category=pg.PerfectGraphsWarning):
        G = pg.read_graph(corpus() / name)
    G.remove_edges_from(list(nx.selfloop_edges(G)))
    return nx.complement(G) if complement else G


def built_cases(bench, n, problems):
    """(case, G, solve, weight, optimum) for each wanted problem on each graph of built/ with n vertices."""
    for answers in read_table("built/answers.tsv"):
        G, name = None, answers["name"]
        for title, (solve, column) in problems.items():
            if int(answers["n"]) == n and bench.wants(case := f"{name} {title}"):
                G = G or read_built(name)
                yield case, G, solve, "weight" if "weighted" in column else None, int(answers[column])


def read_built(name):
    G = nx.read_graph6(corpus() / f"built/{name}.g6")
    weights = (corpus() / f"built/{name}.weights").read_text().split()
    nx.set_node_attributes(G, dict(enumerate(map(int, weights))), "weight")
    return G


def adjacency(G, complement=False):
    A = nx.to_numpy_array(G, dtype=bool, weight=None)
    if complement:
        A = ~A
        A.flat[:: len(A) + 1] = False
    return A


def all_graphs(order):
    """The graph6 line of every graph of this order."""
    geng = shutil.which("nauty-geng") or shutil.which("geng") or sys.exit("install nauty, for its geng")
    return subprocess.run([geng, "-q", str(order)], capture_output=True, check=True).stdout.split()

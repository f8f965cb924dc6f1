"""The graphs that the benchmarks run on, with their known answers."""

import csv
import math
import os
import shutil
import subprocess
import sys
import warnings
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np
from problems import Arrays
from scipy.spatial import KDTree

import perfectgraphs as pg

SPARSE = ["timetable", "routes", "glued", "twojoin"]
DENSE = ["joined", "generalized_split", "comparability"]
GEOMETRIC_DEGREE = 8
APPLIED_PROBLEMS = {
    "color": "colouring",
    "mis": "weighted set",
    "clique": "weighted clique",
    "theta": "theta",
}


class NoCorpus(Exception):
    pass


class Source(NamedTuple):
    """A graph that is made when it is needed.

    `known` has an interval for each problem, or on a perfect graph for each number of `PROBLEMS`.
    """

    name: str
    make: Callable[[], Arrays]
    perfect: bool = False
    known: dict | None = None

    def complement(self):
        return Source(f"{self.name} (complement)", lambda: self.make().complement(), self.perfect)


def _random(n, seed):
    return nx.gnp_random_graph(n, 0.5, seed)


def _torus(n, _):
    side = math.isqrt(n) | 1
    return nx.grid_2d_graph(side, side, periodic=True)


def _geometric(n, seed):
    G, points = nx.empty_graph(n), np.random.RandomState(seed).rand(n, 2)
    G.add_edges_from(sorted(KDTree(points).query_pairs(math.sqrt(GEOMETRIC_DEGREE / (math.pi * n)))))
    return G


IMPERFECT = {"random": _random, "torus": _torus, "geometric": _geometric}


def generated(family, n, seed):
    def make():
        if family in IMPERFECT:
            return Arrays.of(IMPERFECT[family](n, seed))
        return Arrays.of(pg.generators.generate(family, n, seed=seed, weights=(1, 100)))

    return Source(f"{family}-{n}" + (f" (seed {seed})" if seed else ""), make, family not in IMPERFECT)


def corpus():
    folder = os.environ.get("PERFECTGRAPHS_CORPUS")
    if not folder or not Path(folder).is_dir():
        raise NoCorpus
    return Path(folder)


def read_table(name):
    return list(csv.DictReader((corpus() / name).read_text("utf-8").splitlines(), delimiter="\t"))


def _read(file):
    path = corpus() / file
    with warnings.catch_warnings(action="ignore", category=pg.PerfectGraphsWarning):
        graph = Arrays.of(pg.read_graph(path))
    if (weights := path.with_suffix(".weights")).exists():
        return graph._replace(weights=list(map(int, weights.read_text().split())))
    return graph


def _stem(file):
    return Path(file.removesuffix(".gz").removesuffix(".xz")).stem


def built(name, folder="built"):
    answers = next(row for row in read_table(f"{folder}/answers.tsv") if row.pop("name") == name)
    known = {number: (int(value), int(value)) for number, value in answers.items()}
    return Source(f"{folder}/{name}", lambda: _read(f"{folder}/{name}.g6"), True, known)


def applied():
    """(source, problem, whether the answer is marked as proved) for the graphs from real tasks."""
    for row in read_table("applied/answers.tsv"):
        problem, file, text = APPLIED_PROBLEMS[row["problem"]], f"applied/{row['file']}", row["answer"]
        value = int(text) if text.isdigit() else float(text)
        slack = 0 if text.isdigit() else (1e-4 if problem == "theta" else 1e-6) * value
        known = {problem: (value - slack, value + slack)}
        yield (
            Source(_stem(file), lambda file=file: _read(file), False, known),
            problem,
            row["known"] == "proved",
        )


def _theta_interval(quantity, text):
    value = float(text)
    if quantity in ("alpha", "omega", "chi"):
        return (0, value) if quantity == "chi" else (value, math.inf)
    slack = 10.0 ** Decimal(text).as_tuple().exponent  # one unit in the last digit
    if quantity == "theta_complement":  # lab notes
        slack = max(slack, 1e-4 * value)
    return value - slack, value + slack


def published():
    """By name, (n, source) for each graph with a published θ, α, ω or χ. Some are about the complement."""
    rows, sources = read_table("published.tsv"), {}
    for n, file in sorted({(int(row["n"]), row["file"]) for row in rows if not row["file"].endswith(".b")}):
        values = {row["quantity"]: row["value"] for row in rows if row["file"] == file}
        lows, highs = zip(*(_theta_interval(*item) for item in values.items()), strict=True)
        source = Source(_stem(file), lambda file=file: _read(file))
        if values.keys() & {"theta_complement", "omega", "chi"}:
            source = source.complement()
        sources[_stem(file)] = n, source._replace(known={"theta": (max(lows), min(highs))})
    return sources


def all_graphs(order):
    """The graph6 line of every graph of this order."""
    geng = shutil.which("nauty-geng") or shutil.which("geng") or sys.exit("install nauty, for its geng")
    return subprocess.run([geng, "-q", str(order)], capture_output=True, check=True).stdout.split()

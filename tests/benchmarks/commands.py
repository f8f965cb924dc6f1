"""The command as a whole: how soon it starts, and what a second worker gives a batch."""

import json
import math
import os
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

import networkx as nx
from graphs import all_graphs
from tables import all_target, figure, header, row, target

import perfectgraphs as pg

COMMAND = Path(sysconfig.get_path("scripts"), "perfectgraphs")
DATASETS = Path(__file__).parents[2] / "datasets"
BASELINE = "import numba, networkx, scipy.linalg"
SMALL_JOBS = ["theta petersen.col", "mis random_mixture.col", "color random_mixture.col", "check rook.col"]
REPEATS = 5


def run(*command, **variables):
    environment = os.environ | variables
    start = time.perf_counter()
    done = subprocess.run(command, cwd=DATASETS, env=environment, capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} exited with status {done.returncode}:\n{done.stderr}")
    return done, seconds


def contents(folder):
    return {path: path.stat().st_mtime_ns for path in Path(folder).rglob("*.nb[ic]")}


def startup(bench):
    print(
        f"Each job starts with an empty kernel cache. Later runs are the best of {REPEATS}, taken in turn "
        f'with the baseline, `python -c "{BASELINE}"`.\n'
    )
    header("job", "first run", "kernels compiled", "later runs", "baseline", "later runs / baseline")
    announced, cached, quick = [], [], []
    for job in filter(bench.wants, SMALL_JOBS):
        with tempfile.TemporaryDirectory() as cache:
            first, compiling = run(COMMAND, *job.split(), NUMBA_CACHE_DIR=cache)
            kernels, ours, baseline = contents(cache), math.inf, math.inf
            for _ in range(REPEATS):
                later, seconds = run(COMMAND, *job.split(), NUMBA_CACHE_DIR=cache)
                ours, baseline = min(ours, seconds), min(baseline, run(sys.executable, "-c", BASELINE)[1])
            cached.append(contents(cache) == kernels and "compil" not in later.stderr.lower())
        announced.append(not kernels or "compil" in first.stderr.lower())
        quick.append(ours <= 1.5 * baseline)
        count = sum(path.suffix == ".nbc" for path in kernels)
        row(f"`{job}`", figure(compiling), count, *map(figure, (ours, baseline, ours / baseline)))
    print()
    imports = run(COMMAND, "--help", PYTHONPROFILEIMPORTTIME="1")[0].stderr.split()
    seconds = figure(run(COMMAND, "--help")[1])
    target(
        f"`--help` ({seconds} s) does not import numba", "perfectgraphs" in imports and "numba" not in imports
    )
    all_target("first runs that compile say so", announced)
    all_target("later runs compile nothing", cached)
    all_target("later runs take at most 1.5 times the baseline", quick)


def larger_graphs():
    graphs = (pg.generators.comparability(120, seed=seed) for seed in range(100))
    return [nx.to_graph6_bytes(G, header=False).strip() for G in graphs]


def batch(bench):
    print(
        "`perfectgraphs batch`, from start to exit. One job may use BLAS threads; each of two jobs has one.\n"
    )
    header("work", "graphs", "`--jobs 1`", "`--jobs 2`", "speed-up")
    workloads = {"theta, order 8": lambda: all_graphs(8), "theta, comparability, n = 120": larger_graphs}
    for case in filter(bench.wants, workloads):
        lines = workloads[case]()
        with tempfile.TemporaryDirectory() as folder:
            warm_up, everything = Path(folder, "warm_up.g6"), Path(folder, "all.g6")
            warm_up.write_bytes(b"\n".join(lines[:: len(lines) // 10]) + b"\n")
            everything.write_bytes(b"\n".join(lines) + b"\n")
            run(COMMAND, "batch", "theta", warm_up)
            runs = [run(COMMAND, "batch", "theta", everything, "--jobs", jobs) for jobs in "12"]
        one, two = ([json.loads(line) for line in done.stdout.splitlines()] for done, _ in runs)
        bench.check(case, len(one) == len(two) == len(lines), "lines are missing")
        agree = all(
            a["proved"] and b["proved"] and a["lower"] <= b["upper"] and b["lower"] <= a["upper"]
            for a, b in zip(one, two, strict=False)
        )
        bench.check(case, agree, "the two runs disagree, or a graph is not proved")
        times = [seconds for _, seconds in runs]
        row(case, f"{len(lines):,}", *map(figure, times), figure(times[0] / times[1]))

"""Time and peak memory of reading a graph. Run: python tests/benchmarks/reading.py"""

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import networkx as nx

from perfectgraphs.files import read_graph, write_graph

FIRST_VERTEX = {
    "dimacs": 1,
    "metis": 1,
    "mtx": 1,
    "csv": 1,
    "graphml": 1,
    "gml": 1,
    "graph6": 0,
    "sparse6": 0,
}


def peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage starts from the peak of the parent process
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def write_files(folder, edges):
    G = nx.gnm_random_graph(edges // 100, edges, seed=0)
    from_first = [G, nx.convert_node_labels_to_integers(G, 1)]
    for format, first in FIRST_VERTEX.items():
        write_graph(from_first[first], folder / f"graph.{format}")


def measure(path, edges):
    import numpy  # noqa: F401  (loaded first, so that its import is not counted as reading)

    before, start = peak_megabytes(), time.perf_counter()
    G = read_graph(path)
    seconds = time.perf_counter() - start
    assert G.number_of_edges() == edges
    return seconds, peak_megabytes() - before


def main(sizes=(10**5, 10**6)):
    print("| format | edges | file (MB) | time (s) | added peak memory (MB) |\n|---|--:|--:|--:|--:|")
    # A new process for each job, since a process's peak memory never falls.
    pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        for edges in sizes:
            pool.submit(write_files, Path(folder), edges).result()
            for format in FIRST_VERTEX:
                path = Path(folder) / f"graph.{format}"
                size = path.stat().st_size / 1e6
                seconds, megabytes = pool.submit(measure, path, edges).result()
                print(f"| {format} | {edges:,} | {size:.1f} | {seconds:.2f} | {megabytes:.0f} |")


if __name__ == "__main__":
    main()

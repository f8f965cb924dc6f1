"""The benchmark still runs, and notices a wrong answer. Nothing here depends on a time."""

import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

FOLDER = Path(__file__).parent / "benchmarks"


def run_benchmark(corpus, *arguments):
    command = [sys.executable, FOLDER / "run.py", *arguments, "--no-peers"]
    environment = os.environ | {"PERFECTGRAPHS_CORPUS": str(corpus)}
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(("alpha", "status", "verdict"), [(250, 0, "met"), (251, 1, "missed")])
def test_answers_are_checked_against_the_corpus(tmp_path, alpha, status, verdict):
    built = tmp_path / "built"
    built.mkdir()
    nx.write_graph6(nx.cycle_graph(500), built / "ring.g6")
    (built / "ring.weights").write_text("3\n" * 500)
    (built / "answers.tsv").write_text(f"name\tn\talpha\tomega\nring\t500\t{alpha}\t2\n")
    done = run_benchmark(tmp_path, "coloring500")
    assert done.returncode == status, done.stderr
    assert f"**{verdict}**" in done.stdout and ("**WRONG** ring cover" in done.stdout) == bool(status)


def test_theta_agrees_with_a_published_value(corpus):
    done = run_benchmark(corpus, "theta", "published", "--only", "theta2")
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("| theta2 | 100 | 497 |") == 2

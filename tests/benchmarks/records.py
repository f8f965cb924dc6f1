"""What each case gave, and the CSV file that holds it: a row for each solver, ours first."""

import csv
from typing import NamedTuple

from peers import PEERS
from processes import Outcome

OURS, RELEASE = "perfectgraphs", "release"


class Record(NamedTuple):
    section: str
    group: str
    graph: str
    problem: str
    n: int
    m: int
    runs: dict  # solver: Outcome

    @property
    def ours(self):
        return self.runs[OURS]

    @property
    def solved(self):
        return self.ours.status == "solved"

    def best_peer(self, proves=True):
        """The fastest peer that finished, or else one that was capped, or else None."""
        runs = {
            name: run
            for name, run in self.runs.items()
            if name not in (OURS, RELEASE) and (name not in PEERS or PEERS[name].proves) == proves
        }
        finished = [name for name in runs if runs[name].status in ("solved", "heuristic")]
        capped = [name for name in runs if runs[name].status == "capped"]
        return min(finished or capped, key=lambda name: runs[name].seconds, default=None)

    def ratio(self, solver):
        """(That solver's time over ours, whether it was stopped first), or None if there is no telling."""
        theirs = self.runs.get(solver)
        if not self.solved or theirs is None or theirs.status not in TIMED + STOPPED:
            return None
        return theirs.seconds / self.ours.seconds, theirs.status in STOPPED


TIMED, STOPPED = ("solved", "heuristic"), ("capped", "time_limit")
COLUMNS = [*Record._fields[:-1], "solver", *Outcome._fields]


def append(path, record):
    with path.open("a", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        if file.tell() == 0:
            writer.writerow(COLUMNS)
        writer.writerows([*record[:-1], solver, *outcome] for solver, outcome in record.runs.items())


def load(path):
    """Where a case was run more than once, the last run counts."""
    records = {}
    with path.open(newline="", encoding="utf-8") as file:
        for section, group, graph, problem, n, m, solver, status, *rest in list(csv.reader(file))[1:]:
            key = section, group, graph, problem
            if solver == OURS:
                records[key] = Record(*key, int(n), int(m), {})
            records[key].runs[solver] = Outcome(
                status, *(float(x) if x else None for x in rest[:6]), *rest[6:]
            )
    return list(records.values())

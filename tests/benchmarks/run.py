"""Time this library and its peers, check every answer, and print Markdown tables.

Set PERFECTGRAPHS_CORPUS to the corpus. The peers are the extra "bench" and Debian's coinor-csdp,
libopenblas0-pthread and cliquer; some sections also need nauty. The exit status is 1 if an answer is wrong.
"""

import argparse
import sys
from importlib import import_module

# name: module, function and its arguments. Child processes import this file, so sections load on use.
SECTIONS = {
    "theta": ("theta", "against_solvers"),
    "small": ("theta", "small_graphs"),
    "sets500": ("sets", "against_cp_sat", 500),
    "sets1500": ("sets", "against_cp_sat", 1500),
    "coloring500": ("coloring", "against_dsatur", 500),
    "coloring1500": ("coloring", "against_dsatur", 1500),
    "weighted": ("coloring", "weighted"),
    "published": ("published", "against_published"),
    "memory": ("memory", "time_and_memory"),
    "startup": ("commands", "startup"),
    "recognition": ("recognition", "against_networkx"),
    "batch": ("commands", "batch"),
    "reading": ("reading", "main"),
    "iterations": ("iterations", "main"),
}


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"default: {', '.join(SECTIONS)}")
    parser.add_argument(
        "--cap",
        type=float,
        default=60,
        metavar="SECONDS",
        help="when a peer is stopped (60); this library's time limit is the same, but never under 60",
    )
    parser.add_argument(
        "--side-cap",
        type=float,
        default=5,
        metavar="SECONDS",
        help="the same for Cliquer and NetworkX's cliques, which count in no target (5; 0 skips them)",
    )
    parser.add_argument("--only", default="", metavar="SUBSTRING", help="only the cases whose name holds it")
    parser.add_argument("--no-peers", dest="peers", action="store_false", help="time this library alone")
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    if not (options.cap > 0 and options.side_cap >= 0):
        parser.error("--cap must be above 0, and --side-cap at least 0")
    return options


def main():
    options = parse_options()
    sys.stdout.reconfigure(line_buffering=True)
    from harness import Bench
    from machine import describe_machine

    bench = Bench(options.cap, options.side_cap, options.only, options.peers)
    print(f"`python tests/benchmarks/run.py {' '.join(sys.argv[1:])}`\n\n{describe_machine()}\n")
    print(
        f"Times are in seconds, and ours include converting the NetworkX graph. A peer is stopped at "
        f"{bench.cap:g} s and then counts as {bench.cap:g} s. Our time limit is {bench.time_limit:g} s."
    )
    for name in options.sections or SECTIONS:
        module, function, *arguments = SECTIONS[name]
        section = getattr(import_module(module), function)
        print(f"\n## {name}\n")
        if function == "main":  # a program in its own right
            section()
        else:
            section(bench, *arguments)
        bench.report_compilation()
    return bench.report_checks()


if __name__ == "__main__":
    sys.exit(main())

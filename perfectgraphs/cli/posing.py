"""From the flags to a problem, its options and its graph."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from ..errors import InputError, warn
from ..files.plumbing.options import name_of
from ..inputs import read_weights
from ..inputs.indexed import ArrayGraph
from .console import note
from .loading import Lists, given, load_graph, memory_limit, what_was_read
from .parser import TUNING_FLAGS, TUNING_OF

UNWEIGHTED = ("color", "cover", "check", "list-color")


def pose(args: Namespace) -> tuple[str, dict[str, Any]]:
    """The name of the problem, and the solver's options."""
    plain = args.problem.removeprefix("weighted-")
    options = given(args, *TUNING_FLAGS, "certify", "complement", "time_limit", "seed")
    for flag in TUNING_FLAGS:
        if flag in options and flag not in TUNING_OF[plain].split():
            warn(f"--{flag} has no effect on {args.problem}")
            del options[flag]
    options |= memory_limit(args)
    if plain == "colorable":
        if len(counts := set(given(args, "k", "colors").values())) != 1:
            raise InputError("give the number of colours once, as in colorable FILE 3")
        options["k"] = counts.pop()
    if args.fractional:
        options.pop("weighted", None)
        return "fractional-color", options
    return f"weighted-{plain}" if options.pop("weighted", False) else args.problem, options


def load(args: Namespace, problem: str) -> tuple[ArrayGraph, Lists]:
    """The graph, and the colours that its file allows."""
    G, format, lists = load_graph(args, with_lists=problem == "list-color")
    if problem not in UNWEIGHTED:
        try:
            signed = not problem.startswith(("weighted-", "fractional-"))
            read_weights(G, G.indexed.labels, "weight", signed=signed)
        except InputError as error:  # the solver would say the same, but not in which file
            raise InputError(f"{name_of(args.file)}: {error}") from None
    elif args.weights is not None:
        can_weigh = args.handler == "solving.solve" and problem in ("color", "cover")
        warn(f"--weights has no effect on {problem}{' without --weighted' * can_weigh}")
    note(what_was_read(G, format, args, uses_weights=problem not in UNWEIGHTED))
    return G, lists

"""The commands that call a solver."""

from __future__ import annotations

import sys
from argparse import Namespace
from contextlib import suppress
from importlib import import_module
from typing import Any

from ..api import problems
from ..core.atomic import check_replaceable
from ..errors import InputError, NotPerfectError, PerfectGraphsError, TimeLimitError, missing_extra, warn
from ..files.plumbing.options import name_of
from ..inputs import read_weights
from ..inputs.indexed import ArrayGraph
from ..results import ColoringResult, CoverResult, Obstruction, Result
from .console import Exit, compile_notice, discard_output, note, printable, warn_of_name
from .loading import BatchInput, check_outputs, given, load_graph, memory_limit, read_options, what_was_read
from .parser import TUNING_FLAGS, TUNING_OF
from .progress import progress
from .report import describe, obstruction_line

_UNWEIGHTED = ("color", "cover", "check")


def solve(args: Namespace) -> Exit:
    problem, options = _pose(args)
    _check_writable(args, ("output", "plot", "table"))
    _check_table(args)
    _check_plot(args.plot)
    obstruction = None
    try:
        G = _load(args, problem)
        options |= given(args, "time_limit")  # what reading has left of it
        with compile_notice(), progress(problem, len(G.indexed.labels)) as callback:
            result = problems.solve(problem, G, strict=True, callback=callback, **options)
    except NotPerfectError as error:
        result, obstruction = error.best, error.obstruction
    except TimeLimitError:
        if problem == "check":
            _give_unknown(args)
        raise
    except KeyboardInterrupt as interrupt:
        if (best := getattr(interrupt, "best", None)) is not None:
            _deliver_interrupted(best, args)
        raise
    _deliver(result, args)
    status = _conclude(result, obstruction, bool(args.exact))
    if args.plot is not None:
        from ..teaching import draw

        draw(G, result, path=args.plot)
    return status


def explain(args: Namespace) -> Exit:
    from .. import teaching
    from . import lessons

    lessons.check_flags(args)
    problem, options = _pose(args)
    _check_writable(args, lessons.OUTPUTS, inputs=("pos",))
    G = _load(args, problem)
    options |= {"pos": lessons.read_layout(G, args), **given(args, "schedule", "time_limit")}
    with compile_notice():
        explanation = teaching.explain(G, problem, **options)
    try:
        print("\n".join(map(printable, str(explanation).split("\n"))))
    finally:
        lessons.write_files(explanation, args)
    return Exit.ANSWERED if problems.is_proved(explanation.result) else Exit.NOT_PROVED


def batch(args: Namespace) -> Exit:
    from ..batch import write_batch

    problem, options = _pose(args)
    if args.unweighted and problem not in _UNWEIGHTED:
        options["weight"] = None
    check_outputs(args)
    if _names_a_table(args.output):
        warn_of_name(args.output, "-o", "lines of JSON")
    read = BatchInput(args)
    with compile_notice():
        counts = write_batch(
            problem,
            args.file,
            output=args.output,
            jobs=args.jobs,
            scheduler=args.scheduler,
            read_options=read_options(args),
            options=options,
            on_read=read.follow,
        )
    if read.formats:
        note(str(read))
    if counts.not_proved or counts.errors:
        note(f"{counts.answered} answered, {counts.not_proved} not proved, {counts.errors} with an error")
        return Exit.NOT_PROVED
    return Exit.ANSWERED


def _pose(args: Namespace) -> tuple[str, dict[str, Any]]:
    """The name of the problem, and the solver's options."""
    plain = args.problem.removeprefix("weighted-")
    options = given(args, *TUNING_FLAGS, "certify", "complement", "time_limit", "seed")
    for flag in TUNING_FLAGS:
        if flag in options and flag not in TUNING_OF[plain].split():
            warn(f"--{flag} has no effect on {args.problem}")
            del options[flag]
    options |= memory_limit(args)
    return f"weighted-{plain}" if options.pop("weighted", False) else args.problem, options


def _load(args: Namespace, problem: str) -> ArrayGraph:
    G, format = load_graph(args)
    if problem not in _UNWEIGHTED:
        try:
            read_weights(G, G.indexed.labels, "weight")
        except InputError as error:  # the solver would say the same, but not in which file
            raise InputError(f"{name_of(args.file)}: {error}") from None
    elif args.weights is not None:
        can_weigh = args.handler == "solving.solve" and problem != "check"
        warn(f"--weights has no effect on {problem}{' without --weighted' * can_weigh}")
    note(what_was_read(G, format, args, uses_weights=problem not in _UNWEIGHTED))
    return G


def _check_writable(args: Namespace, outputs: tuple[str, ...], inputs: tuple[str, ...] = ()) -> None:
    check_outputs(args, outputs, inputs)
    for path in given(args, *outputs).values():
        if path != "-":
            check_replaceable(path)


def _check_plot(path: str | None) -> None:
    if path is None:
        return
    try:
        import_module("matplotlib")
    except ImportError as error:
        raise missing_extra("drawing", "matplotlib", "plot") from error
    if not path.lower().endswith((".png", ".svg")):
        raise InputError(f"{path}: a picture's name must end in .png or .svg")


def _check_table(args: Namespace) -> None:
    if _names_a_table(args.output):
        advice = (
            "" if args.problem in ("theta", "check") else "; --table FILE writes a table for a spreadsheet"
        )
        warn_of_name(args.output, "-o", "JSON", advice)
    if args.table is not None:
        from ..storage.table import table_suffix

        table_suffix(args.table)
        if args.table == "-" and _prints_json(args):
            raise InputError("the table and the JSON cannot both go to standard output")


def _names_a_table(path: str | None) -> bool:
    return (path or "").lower().endswith((".csv", ".tsv", ".tab", ".xlsx", ".xls", ".ods"))


def _prints_json(args: Namespace) -> bool:
    return bool(args.json) or args.output == "-"


def _deliver(result: Result, args: Namespace) -> None:
    try:
        _give(result, args)
    finally:  # if one destination fails, the others still get the answer
        _save(result, args)


def _deliver_interrupted(best: Result, args: Namespace) -> None:
    """The exit status stays that of Ctrl-C, so a failure to write has to be told here."""
    note("stopped by Ctrl-C: this is the best answer so far")
    try:
        with suppress(BrokenPipeError):  # Ctrl-C stops the rest of a pipeline too
            _deliver(best, args)
    except (PerfectGraphsError, OSError) as error:
        note(f"error: {error}")
    try:
        sys.stdout.flush()
    except OSError:
        discard_output()


def _give(result: Result, args: Namespace) -> None:
    if _prints_json(args):
        _write(result, "-", args)
    elif args.table != "-":
        print("\n".join(describe(result)))


def _save(result: Result, args: Namespace) -> None:
    try:
        if args.output not in (None, "-"):
            _write(result, args.output, args)
    finally:
        if args.table is not None:
            from ..storage.table import save_table

            save_table(result, args.table)


def _write(result: Result, path: str, args: Namespace) -> None:
    from ..storage import save_result

    save_result(result, path, certificate=args.certify is not False)


def _give_unknown(args: Namespace) -> None:
    """Recognition has no partial answer."""
    from ..storage import FORMAT, write_json

    verdict = {"perfect": None, "obstruction": None, "reason": "The time limit passed."}
    data = {"format": FORMAT, "problem": "perfection", **verdict, "complement": bool(args.complement)}
    if _prints_json(args):
        write_json(data, "-")
    else:
        print("unknown")
    if args.output not in (None, "-"):
        write_json(data, args.output)


def _classes_in(result: ColoringResult | CoverResult) -> int:
    return result.num_colors if isinstance(result, ColoringResult) else len(result.cliques)


def _conclude(result: Result, obstruction: Obstruction | None, exact: bool) -> Exit:
    if problems.is_proved(result):
        return Exit.ANSWERED
    status = getattr(result, "status", None)
    if status == "not_perfect":
        subject = "complement" if result.complement else "graph"
        witness = (
            f"it has an {obstruction_line(obstruction)}" if obstruction else "perfectgraphs check shows why"
        )
        verdict = "not proved optimal" + ("" if exact else " (--exact goes on until it is)")
        if isinstance(result, ColoringResult | CoverResult) and result.lower_bound == _classes_in(result):
            verdict = "theta shows that no fewer will do, but only --exact calls that optimal"
        note(f"{verdict}: the {subject} is not perfect; {witness}")
    elif status == "time_limit":
        note("not proved: the time limit passed before the bounds met")
    return Exit.NOT_PROVED

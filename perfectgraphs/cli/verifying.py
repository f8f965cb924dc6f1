"""The verify command. Like the checker, it imports no solver."""

from __future__ import annotations

from argparse import Namespace

from .. import checker
from ..errors import CertificateError, InputError, NoCertificateError
from ..inputs.indexed import ArrayGraph
from ..results import ListColoringResult, Result
from ..storage import load_results
from .console import Exit
from .loading import Lists, load_graph
from .report import headline


def verify(args: Namespace) -> Exit:
    G, _, lists = load_graph(args, with_lists=True)
    stored = load_results(args.result)
    statuses, uncertified = [], None
    for number, result in enumerate(stored, 1):
        place = f"set {number}: " * (len(stored) > 1)
        try:
            _check_question(result, args, lists)
            statuses.append(_verify(G, result, place))
        except CertificateError as error:
            error.args = (f"{place}{error}",)
            if not isinstance(error, NoCertificateError):
                raise
            uncertified = uncertified or error  # a later set may be plainly wrong
    if uncertified:
        raise uncertified
    if len(stored) > 1 or getattr(stored[0], "status", None) == "next_best":
        print("each set was checked alone; its rank, and that no set is missing, are not confirmed")
    return max(statuses)


def _check_question(result: Result, args: Namespace, lists: Lists) -> None:
    if args.complement and not result.complement:
        raise CertificateError("the result is about the graph itself, not its complement")
    if lists and not isinstance(result, ListColoringResult):
        raise InputError("the graph's file has f lines, which only a result of list-color heeds")
    for v, color in (getattr(result, "colors", None) or {}).items() if lists else ():
        if v in lists and color not in lists[v]:
            raise CertificateError(f"the f line of vertex {v} does not allow its colour, {color!r}")


def _verify(G: ArrayGraph, result: Result, place: str) -> Exit:
    try:
        checker.verify(G, result)
    except CertificateError as error:
        if error.confirmed is None:
            raise
        print(f"confirmed in part: {place}{error}")
        return Exit.NOT_PROVED
    print(f"verified: {place}{headline(result)}")
    if isinstance(result, ListColoringResult):
        print("the colours and conditions are those that the result records")
    elif getattr(result, "searched", False):
        print("that a search was run is only the file's word; the certificate proves the above without it")
    return Exit.ANSWERED

"""The verify command. Like the checker, it imports no solver."""

from __future__ import annotations

from argparse import Namespace

from .. import checker
from ..errors import CertificateError
from ..storage import load_result
from .console import Exit
from .loading import load_graph
from .report import headline


def verify(args: Namespace) -> Exit:
    G, _ = load_graph(args)
    result = load_result(args.result)
    if args.complement and not result.complement:
        raise CertificateError("the result is about the graph itself, not its complement")
    try:
        checker.verify(G, result)
    except CertificateError as error:
        if error.confirmed is None:
            raise
        print(f"confirmed in part: {error}")
        return Exit.NOT_PROVED
    print(f"verified: {headline(result)}")
    if getattr(result, "searched", False):
        print("that a search was run is only the file's word; the certificate proves the above without it")
    return Exit.ANSWERED

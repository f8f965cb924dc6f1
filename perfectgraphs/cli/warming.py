"""The warmup command."""

from __future__ import annotations

from argparse import Namespace

from ..api.warming import warm_up
from .console import Exit, compile_notice


def warmup(_: Namespace) -> Exit:
    with compile_notice("compiling every kernel for this machine, which takes a minute or two"):
        warm_up()
    print("every kernel is compiled")
    return Exit.ANSWERED

"""From the reader flags to a weighted graph, and guarding the files that were read."""

from __future__ import annotations

import os
from argparse import Namespace
from typing import Any

import networkx as nx

from ..errors import FormatError, InputError
from ..files import read_weights_file
from ..files.options import name_of
from ..files.reading import read_with_format


def given(args: Namespace, *names: str) -> dict[str, Any]:
    """The flags that were given, so that the library's own defaults hold for the rest."""
    return {name: value for name in names if (value := getattr(args, name)) is not None}


def read_options(args: Namespace) -> dict[str, Any]:
    limits = "max_vertices", "max_edges", "max_bytes"
    return given(args, "format", "encoding", "header", "columns", "label", *limits)


def load_graph(args: Namespace) -> tuple[nx.Graph, str]:
    """The graph, with the weights that the flags choose in its node attribute "weight", and its format."""
    if [args.file, args.weights, getattr(args, "result", None)].count("-") > 1:
        raise InputError("only one file can be read from standard input")
    G, format = read_with_format(args.file, index=args.index, **read_options(args))
    return reweigh(G, args), format


def what_was_read(G: nx.Graph, format: str, args: Namespace, uses_weights: bool) -> str:
    """Enough for a misread file to show before its answer is believed."""
    if args.unweighted:
        weights = "no weights (--unweighted)"
    elif args.weights is None and not any("weight" in attributes for _, attributes in G.nodes(data=True)):
        weights = "no vertex weights"
    else:
        weights = f"weights from {'the file' if args.weights is None else name_of(args.weights)}"
        weights += "" if uses_weights else " (not used)"
    n, m = len(G), G.number_of_edges()
    size = f"{n} {'vertex' if n == 1 else 'vertices'}, {m} {'edge' if m == 1 else 'edges'}"
    return f"read {name_of(args.file)} as {format}: {size}, {weights}"


def reweigh(G: nx.Graph, args: Namespace) -> nx.Graph:
    if args.weights is not None:
        weights = read_weights_file(args.weights, G, encoding=args.encoding, decimal=args.decimal)
        nx.set_node_attributes(G, weights, "weight")
    elif args.unweighted:
        for _, attributes in G.nodes(data=True):
            attributes.pop("weight", None)
    return G


def check_outputs(
    args: Namespace, outputs: tuple[str, ...] = ("output", "plot"), inputs: tuple[str, ...] = ()
) -> None:
    """Refuse, before any long work, an output that has no folder or would replace another file in use."""
    read = given(args, "file", "weights", *inputs).values()
    in_use = [os.path.realpath(path) for path in read if path != "-"]
    for path in given(args, *outputs).values():
        if path == "-":
            continue
        target = os.path.realpath(path)
        if os.path.isdir(target):
            raise FormatError(f"{path}: cannot write: it is a folder")
        if not os.path.exists(path) and not os.path.isdir(os.path.dirname(target)):
            raise FormatError(f"{path}: cannot write: there is no such folder")
        if target in in_use:
            raise FormatError(f"{path}: cannot write: this command already uses that file")
        in_use.append(target)

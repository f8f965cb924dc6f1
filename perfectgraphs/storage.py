"""Results as JSON, format 1. docs/certificates.md describes it."""

from __future__ import annotations

import dataclasses
import json
import math
import numbers
import os
import re
import reprlib
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from . import results
from .arrays import Array
from .atomic import replacing
from .errors import CertificateError, FormatError, InputError
from .files.options import FilePath, name_of
from .results import Certificate, Nodes, Obstruction, Result, ThetaDual, in_order

FORMAT = 1
_CLASSES: dict[str, type] = {
    "theta": results.ThetaResult,
    "independent_set": results.SetResult,
    "clique": results.SetResult,
    "coloring": results.ColoringResult,
    "cover": results.CoverResult,
    "weighted_coloring": results.WeightedColoringResult,
    "weighted_cover": results.WeightedCoverResult,
    "perfection": results.PerfectionResult,
}
_PROBLEM_OF = {kind: problem for problem, kind in _CLASSES.items()}


def result_to_dict(result: Result, *, certificate: bool = True) -> dict[str, Any]:
    """A result as plain data, ready for `json.dumps`.

    Parameters
    ----------
    result
        What a solver or `check_perfect` returned.
    certificate : bool
        False leaves out theta's matrices and a set's certificate, which can be large.

    Returns
    -------
    dict

    Raises
    ------
    InputError
        If a node is not a number, a string, or a tuple or frozenset of those.

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> data = pg.result_to_dict(pg.max_weight_independent_set(nx.path_graph("abc")))
    >>> data["format"], data["problem"], data["nodes"], data["weight"]
    (1, 'independent_set', ['a', 'c'], 2)
    """
    if type(result) not in _PROBLEM_OF:
        raise InputError(f"only the result of a solver can be stored, not {type(result).__name__}")
    data = {"format": FORMAT, "problem": _PROBLEM_OF[type(result)]}
    if isinstance(result, results.ThetaResult):
        data["value"] = float(result)
        if not certificate:
            result = dataclasses.replace(result, nodes=(), primal=None, dual=None)
    elif isinstance(result, results.SetResult) and not certificate:
        result = dataclasses.replace(result, certificate=None)
    return data | _write_record(result)


def result_from_dict(data: Mapping[str, Any]) -> Result:
    """The result that `result_to_dict` gave this data for. Unknown fields are ignored.

    Parameters
    ----------
    data : dict
        A line of a batch will do too.

    Returns
    -------
    result
        Not yet checked against any graph: `verify` does that.

    Raises
    ------
    FormatError
        If a field is missing or of the wrong type.
    CertificateError
        If the data contradicts itself in a way that the result could not show, as a vertex listed twice does.

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> result = pg.min_coloring(nx.grid_2d_graph(2, 3))
    >>> pg.result_from_dict(pg.result_to_dict(result)) == result
    True
    """
    if not isinstance(data, Mapping) or "format" not in data:
        raise FormatError('not a stored result: it is not an object with "format": 1')
    if type(data["format"]) is not int or data["format"] != FORMAT:
        raise FormatError(f"this version reads results of format 1, not {reprlib.repr(data['format'])}")
    problem = data.get("problem")
    if not isinstance(problem, str) or problem not in _CLASSES:
        raise FormatError(f"problem: expected one of {', '.join(_CLASSES)}, not {reprlib.repr(problem)}")
    try:
        result = _read_record(_CLASSES[problem], data)
    except RecursionError:
        raise FormatError("a vertex is nested too deeply") from None
    if problem == "theta" and _read_field(data, "value", _FLOAT) != result.upper:
        raise CertificateError(f"value is {data['value']}, but upper is {result.upper}")
    if problem == "coloring":
        node_of = {key: node for node, key in _color_keys(chain.from_iterable(result.classes)).items()}
        if unknown := result.colors.keys() - node_of.keys():
            raise CertificateError(f"colors names vertex {min(unknown)!r}, which is in no class")
        result = dataclasses.replace(result, colors={node_of[key]: c for key, c in result.colors.items()})
    return result


def save_result(result: Result, path: FilePath, *, certificate: bool = True) -> None:
    """Write a result as JSON. If writing fails, an existing file is left as it was.

    Parameters
    ----------
    result, certificate
        As for `result_to_dict`.
    path : str or path-like
        The file, or "-" for standard output.

    Examples
    --------
    >>> import networkx as nx, perfectgraphs as pg
    >>> pg.save_result(pg.check_perfect(nx.path_graph(4)), "-")
    {"format": 1, "problem": "perfection", "perfect": true, "obstruction": null, ...}
    """
    write_json(result_to_dict(result, certificate=certificate), path)


def load_result(path: FilePath) -> Result:
    """Read a result that `save_result` or the command wrote. Nothing in the file is ever run.

    Parameters
    ----------
    path : str or path-like
        The file, or "-" for standard input.

    Returns
    -------
    result

    Raises
    ------
    FormatError, CertificateError
        As for `result_from_dict`, and if the file cannot be read or is not JSON.

    Examples
    --------
    >>> import os, networkx as nx, perfectgraphs as pg
    >>> pg.save_result(pg.min_coloring(nx.cycle_graph(6)), "colouring.json")
    >>> pg.load_result("colouring.json").num_colors
    2
    >>> os.remove("colouring.json")
    """
    name = name_of(path)
    try:
        with open(0, "rb", closefd=False) if os.fspath(path) == "-" else open(path, "rb") as stream:
            return result_from_dict(json.loads(stream.read(), object_pairs_hook=_without_repeats))
    except (FormatError, CertificateError) as error:
        raise type(error)(f"{name}: {error}") from None
    except OSError as error:
        raise FormatError(f"{name}: cannot read: {error.strerror or error}") from error
    except json.JSONDecodeError as error:
        raise FormatError(f"{name}, line {error.lineno}: not one JSON result: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise FormatError(f"{name}: not a JSON result: {error}") from None


def write_json(data: Mapping[str, Any], path: FilePath) -> None:
    """Write one line of ASCII."""
    name = name_of(path, "standard output")
    try:
        text = json.dumps(data, allow_nan=False) + "\n"
    except ValueError as error:
        raise FormatError(f"{name}: cannot write the result as JSON: {error}") from None
    if os.fspath(path) == "-":
        sys.stdout.write(text)
    else:
        with replacing(path) as stream:
            stream.write(text.encode())


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Readers of JSON differ on which of two equal keys counts."""
    _distinct([key for key, _ in pairs], "key")
    return dict(pairs)


class _Codec(NamedTuple):
    write: Callable[[Any], Any]
    read: Callable[[Any], Any]


def _write_record(record: Any) -> dict[str, Any]:
    return {name: codec.write(getattr(record, name)) for name, codec in _FIELDS[type(record)].items()}


def _read_record(kind: type, data: Any) -> Any:
    _expect(data, "an object", isinstance(data, Mapping))
    return kind(**{name: _read_field(data, name, codec) for name, codec in _FIELDS[kind].items()})


def _read_field(data: Mapping[str, Any], name: str, codec: _Codec) -> Any:
    if name not in data:
        raise FormatError(f"the field {name} is missing")
    try:
        return codec.read(data[name])
    except (FormatError, CertificateError) as error:
        raise type(error)(f"{name}: {error}") from None


def _expect(value: Any, what: str, holds: bool) -> Any:
    if not holds:
        raise FormatError(f"expected {what}, not {reprlib.repr(value)}")
    return value


def _distinct(items: Iterable[Hashable], what: str = "vertex") -> Nodes:
    seen = set()
    for item in items:
        if item in seen:
            raise CertificateError(f"{what} {item!r} is listed twice")
        seen.add(item)
    return frozenset(seen)


def _write_number(number: Any) -> int | float | str:
    if isinstance(number, numbers.Integral):
        return int(number)
    return f"{number.numerator}/{number.denominator}" if isinstance(number, Fraction) else float(number)


def _read_number(value: Any) -> int | float | Fraction:
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,4300}/[1-9][0-9]{0,4299}", value):
        return Fraction(value)
    return _expect(value, 'a finite number or "p/q"', type(value) is int or _is_float(value))


def _is_float(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= sys.float_info.max


def _write_label(node: Any) -> Any:
    if type(node) in (int, str, bool):
        return node
    if isinstance(node, tuple):
        return [_write_label(part) for part in node]
    if isinstance(node, frozenset):
        return {"frozenset": _SET.write(node)}
    if isinstance(node, Fraction):
        return {"fraction": _write_number(node)}
    if isinstance(node, float | np.floating) and math.isinf(node):
        return {"float": str(float(node))}
    if isinstance(node, numbers.Real) and node == node:
        return _write_number(node)
    if isinstance(node, str) or node is None:
        return node and str.__str__(node)
    raise InputError(
        f"node {node!r} cannot be stored as JSON; relabel the graph with numbers, strings, tuples or frozensets"
    )


def _read_label(value: Any) -> Hashable:
    match value:
        case list():
            return tuple(map(_read_label, value))
        case {"frozenset": members}:
            return _SET.read(members)
        case {"fraction": str(text)}:
            return _read_number(text)
        case {"float": "inf" | "-inf" as text}:
            return float(text)
    return _expect(value, "a vertex", value is None or isinstance(value, int | str) or _is_float(value))


def _color_keys(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """A string is its own key, and any other node's is its JSON. If two would clash, strings are quoted."""
    labels = {node: _write_label(node) for node in nodes}
    keys = {
        node: str(label) if type(label) in (int, str) else json.dumps(label) for node, label in labels.items()
    }
    if len(set(keys.values())) < len(keys):
        return {node: json.dumps(label) for node, label in labels.items()}
    return keys


def _write_colors(colors: Mapping[Hashable, int]) -> dict[str, int]:
    return {key: int(colors[node]) for node, key in _color_keys(colors).items()}


def _read_colors(value: Any) -> dict[str, int]:
    _expect(value, "an object", isinstance(value, Mapping))
    return {_TEXT.read(key): _WHOLE.read(color) for key, color in value.items()}


def _read_matrix(rows: Any) -> Array:
    for row in _expect(rows, "a square matrix", isinstance(rows, list)):
        _expect(row, f"a row of {len(rows)} numbers", isinstance(row, list) and len(row) == len(rows))
        _expect(row, "a row of finite numbers", all(map(_is_float, row)))
    return np.array(rows, dtype=np.float64).reshape(len(rows), len(rows))


def _plain(kind: type, what: str) -> _Codec:
    return _Codec(kind, lambda value: _expect(value, what, type(value) is kind))


def _list_of(item: _Codec) -> _Codec:
    return _Codec(
        lambda items: list(map(item.write, items)),
        lambda value: tuple(map(item.read, _expect(value, "a list", isinstance(value, list)))),
    )


def _sets_with(multiplicity: _Codec) -> _Codec:
    def read(pair: Any) -> tuple[Nodes, Any]:
        _expect(pair, "a pair of a set and its multiplicity", isinstance(pair, list) and len(pair) == 2)
        return _SET.read(pair[0]), multiplicity.read(pair[1])

    return _list_of(_Codec(lambda pair: [_SET.write(pair[0]), multiplicity.write(pair[1])], read))


def _optional(codec: _Codec) -> _Codec:
    return _Codec(
        lambda value: None if value is None else codec.write(value),
        lambda value: None if value is None else codec.read(value),
    )


def _record(kind: type) -> _Codec:
    return _Codec(_write_record, lambda data: _read_record(kind, data))


_TEXT, _WHOLE, _FLAG = _plain(str, "a string"), _plain(int, "a whole number"), _plain(bool, "true or false")
_FLOAT = _Codec(float, lambda value: float(_expect(value, "a finite number", _is_float(value))))
_NUMBER = _Codec(_write_number, _read_number)
_MATRIX = _Codec(lambda matrix: np.asarray(matrix).tolist(), _read_matrix)
_SEQUENCE = _list_of(_Codec(_write_label, _read_label))
_SET = _Codec(lambda nodes: _SEQUENCE.write(in_order(nodes)), lambda value: _distinct(_SEQUENCE.read(value)))
_OUTCOME = {"status": _TEXT, "optimal": _FLAG, "theta_calls": _WHOLE, "complement": _FLAG}
_TOTALS = {"total": _WHOLE, "lower_bound": _WHOLE, "classes": _sets_with(_WHOLE)}

_FIELDS: dict[type, dict[str, _Codec]] = {
    results.ThetaResult: {
        "lower": _FLOAT,
        "upper": _FLOAT,
        "status": _TEXT,
        "method": _TEXT,
        "iterations": _WHOLE,
        "variant": _TEXT,
        "complement": _FLAG,
        "nodes": _SEQUENCE,
        "primal": _optional(_MATRIX),
        "dual": _optional(_MATRIX),
    },
    results.SetResult: {
        "problem": _TEXT,
        "nodes": _SET,
        "weight": _NUMBER,
        "upper_bound": _NUMBER,
        **_OUTCOME,
        "certificate": _optional(_record(Certificate)),
    },
    results.ColoringResult: {
        "num_colors": _WHOLE,
        "colors": _Codec(_write_colors, _read_colors),
        "classes": _list_of(_SET),
        "clique": _SET,
        **_OUTCOME,
    },
    results.CoverResult: {"cliques": _list_of(_SET), "independent_set": _SET, **_OUTCOME},
    results.WeightedColoringResult: {**_TOTALS, "clique": _SET, **_OUTCOME},
    results.WeightedCoverResult: {**_TOTALS, "independent_set": _SET, **_OUTCOME},
    results.PerfectionResult: {
        "perfect": _FLAG,
        "obstruction": _optional(_record(Obstruction)),
        "reason": _TEXT,
        "complement": _FLAG,
    },
    Certificate: {"cover": _sets_with(_NUMBER), "duals": _list_of(_record(ThetaDual))},
    ThetaDual: {"nodes": _SEQUENCE, "bound": _FLOAT, "matrix": _MATRIX},
    Obstruction: {"kind": _TEXT, "cycle": _SEQUENCE},
}

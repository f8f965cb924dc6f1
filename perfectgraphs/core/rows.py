"""Interpreting a plain loop over floats a whole row at a time, with the same roundings.

The loop must be `for k in range(...)`, and its statements `a[k] = ...`, `a[k] += ...` or `total += ...`, in
which k occurs only as a bare index. Then no turn depends on another, unless arrays overlap, which is checked
when the loop is reached.
"""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from .arrays import Array

_SHORTEST = 6  # a shorter loop is quicker turn by turn
_OPERATORS = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv"}
_CASTS = ("np.float32", "np.float64", "abs")


class _NotPlainError(Exception):
    pass


def by_rows(loop: ast.For) -> ast.If | None:
    """Source that does the loop's work if it can. The caller puts the loop itself in the `else`."""
    match loop:
        case ast.For(ast.Name(k), ast.Call(ast.Name("range"), [_] | [_, _] as limits), orelse=[]):
            writer = _Writer(k)
        case _:
            return None
    try:
        body = [line for statement in loop.body for line in writer.statement(statement)]
    except _NotPlainError:
        return None
    if not writer.rows or len(set(writer.totals) - writer.scalars) < len(writer.totals):
        return None
    rows, scalars = (", ".join(names) + "," * bool(names) for names in (writer.rows, sorted(writer.scalars)))
    span = f"(__span := __long_span({', '.join(map(ast.unparse, limits))}))"
    test = f"{span} and __are_apart(__span, __rows := ({rows}), {tuple(writer.written)}, ({scalars}))"
    found: Any = ast.parse(f"if {test}: {'; '.join(body)}; {k} = __span.stop - 1").body[0]
    return found


class _Writer:
    def __init__(self, k: str) -> None:
        self.k = k
        self.rows: list[str] = []
        self.written: set[int] = set()
        self.scalars: set[str] = set()
        self.totals: list[str] = []

    def statement(self, node: ast.stmt) -> list[str]:
        match node:
            case ast.AugAssign(ast.Name(total), ast.Add(), value) if self._varies(value) and total != self.k:
                self.totals.append(total)
                return [f"{total} = __total({total}, {self._value(value)})"]
            case ast.AugAssign(ast.Subscript() as target, op, value):
                return self.statement(ast.Assign([target], ast.BinOp(target, op, value), lineno=0))
            case ast.Assign(targets, value):
                places = [self._row(target) for target in targets]
                self.written.update(places)
                return ["".join(f"__rows[{place}][:] = " for place in places) + self._value(value)]
        raise _NotPlainError

    def _varies(self, node: ast.AST) -> bool:
        return any(isinstance(part, ast.Name) and part.id == self.k for part in ast.walk(node))

    def _value(self, node: ast.expr) -> str:
        match node:
            case ast.Constant(int() | float()):
                return ast.unparse(node)
            case ast.Name(name) if name != self.k:
                self.scalars.add(name)
                return name
            case ast.Subscript():
                return f"__rows[{self._row(node)}]"
            case ast.UnaryOp(ast.USub(), operand):
                return f"(-{self._value(operand)})"
            case ast.Call(function, [operand], []) if ast.unparse(function) in _CASTS:
                return f"{ast.unparse(function)}({self._value(operand)})"
            case ast.BinOp(left, ast.Pow(), ast.Constant(int(2))):
                return self._value(ast.BinOp(left, ast.Mult(), left))
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS and self._varies(node):
                return f"__{_OPERATORS[type(op)]}({self._value(left)}, {self._value(right)})"
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                self._value(left), self._value(right)
                return f"({ast.unparse(node)})"
        raise _NotPlainError

    def _row(self, node: ast.expr) -> int:
        match node:
            case ast.Subscript(ast.Name(array), ast.Tuple(indices)):
                pass
            case ast.Subscript(ast.Name(array), index):
                indices = [index]
            case _:
                raise _NotPlainError
        places = [ast.unparse(index) for index in indices]
        if places.count(self.k) != 1 or not all(isinstance(i, ast.Name | ast.Constant) for i in indices):
            raise _NotPlainError
        row = f"{array}[{', '.join('__span' if place == self.k else place for place in places)}]"
        self.rows += [row] * (row not in self.rows)
        return self.rows.index(row)


def _long_span(*limits: int) -> slice | None:
    start, stop = map(int, (0, *limits)[-2:])
    return slice(start, stop) if 0 <= start <= stop - _SHORTEST else None


def _are_apart(
    span: slice, rows: tuple[Any, ...], written: tuple[int, ...], scalars: tuple[Any, ...]
) -> bool:
    """Whether these are rows of floats, and each that is written is either apart from another or the same."""
    shape = (span.stop - span.start,)
    if not all(type(row) is np.ndarray and row.shape == shape and row.dtype.kind == "f" for row in rows):
        return False
    return all(map(np.isscalar, scalars)) and not any(
        np.may_share_memory(rows[i], row) and rows[i].__array_interface__ != row.__array_interface__
        for i in written
        for row in rows
        if row is not rows[i]
    )


def _precision(a: Any, b: Any) -> type:
    single = getattr(a, "dtype", None) == np.float32 == getattr(b, "dtype", None)
    return np.float32 if single else np.float64


def _on_rows(plain: Callable[[Any, Any], Array]) -> Callable[[Any, Any], Array]:
    def apply(a: Any, b: Any) -> Array:
        precision = _precision(a, b)
        return plain(precision(a), precision(b))

    return apply


def _total(start: Any, terms: Array) -> Any:
    """From left to right, as the loop adds."""
    return np.concatenate(((start,), terms), dtype=_precision(start, terms)).cumsum()[-1]


HELPERS: dict[str, Any] = {f"__{name}": _on_rows(getattr(operator, name)) for name in _OPERATORS.values()}
HELPERS |= {"__long_span": _long_span, "__are_apart": _are_apart, "__total": _total}

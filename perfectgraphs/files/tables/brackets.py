"""Edges in brackets: printed tuples, lists and dicts, Prolog facts, and NetworkX's tuples as vertices."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..plumbing.options import Context, option
from ..plumbing.values import is_number, shown
from .lines import Lines

Row = tuple[int, tuple[str, ...]]

_TOKEN = re.compile(r""""[^"]*"|'[^']*'|[\w.]*[(\[{]|[)\]},;:]|[^\s()\[\]{},;:]+""")
_START = re.compile(
    r"(?:(?i:edges|e) ?[=:]\s*|[\w ]{1,40}[=:]\s*(?=[(\[{]\s*([(\[{'\"]|\w+:|$)))?(?=[\w.]*[(\[{])"
)
_CLOSER = {"(": ")", "[": "]", "{": "}"}
_SCALAR = re.compile(r"(np|numpy)\.(u?int|float|str_)\d*")
_DEEPEST = 20


class _Item(NamedTuple):
    """A name, a comma or colon, or brackets with what is in them. `text` is then what opens them."""

    line: int
    text: str
    inner: list[_Item] | None = None

    @property
    def members(self) -> list[_Item]:
        return [item for item in self.inner or () if item.text not in (",", ";", ".")]

    @property
    def is_dict(self) -> bool:
        return self.text == "{" and (not self.inner or any(item.text == ":" for item in self.inner))

    def name(self) -> str:
        return unquoted(self.text) if self.inner is None else self._spelt()

    def _spelt(self) -> str:
        if self.inner is None:
            return self.text
        return self.text + ", ".join(item._spelt() for item in self.members) + _CLOSER[self.text[-1]]


def unquoted(name: str) -> str:
    return name[1:-1] if len(name) > 1 and name[0] == name[-1] and name[0] in "\"'" else name


def bracketed_rows(lines: Lines, sample: list[str]) -> tuple[list[Row], bool] | None:
    """The rows, and whether they can only be edges. None unless the whole text is in brackets."""
    titled = len(sample) > 1 and sample[0].endswith(":")
    if not _START.match(sample[titled].lstrip()) or (top := _parsed(lines, titled)) is None:
        return None
    context, items = lines.context, top.members
    if (rows := _tuples_as_vertices(items, sample, context)) is not None:
        return (rows, False) if rows else None
    if not items or any(item.inner is None for item in items):
        return None
    while len(items) == 1 and not items[0].is_dict and items[0].members:
        if any(item.inner is None for item in items[0].members):
            break
        items = items[0].members
    if len(items) == 1 and items[0].is_dict:
        return _dict_rows(items[0], context), True
    if all(len(item.members) < 2 for item in items):
        return None
    if len(kinds := sorted({item.text[:-1].lower() for item in items if len(item.members) > 1})) > 1:
        message = f"there are facts of several kinds, {shown(kinds[0])} and {shown(kinds[1])}"
        raise context.error(items[0].line, f"{message}: keep only the edges and the vertices")
    rows = []
    for item in context.paced(items):
        cells = tuple(member.name() for member in item.members if not member.is_dict)
        lone = len(cells) == 1 and re.fullmatch(r"(?i)(node|vertex|vtx|v)?.", item.text)
        if (len(cells) < 2 and not lone) or any(re.search(r"\d\.\.\d|^:$", cell) for cell in cells):
            raise context.error(item.line, f"{shown(item.name())} is neither an edge nor one vertex")
        rows.append((item.line, cells))
    return rows, bool(kinds[0]) and all(len(cells) <= 2 for _, cells in rows)


def _parsed(lines: Lines, titled: bool) -> _Item | None:
    stack: list[list[_Item]] = [[]]
    line = 0
    for k, (line, content) in enumerate(lines):
        if k < titled:
            continue
        content = re.sub(r"\s[#%](\s.*)?$", "", content).lstrip()
        start = _START.match(content) if k == titled else None
        for found in lines.context.paced(_TOKEN.finditer(content, start.end() if start else 0)):
            token = found[0]
            if token in (")", "]", "}"):
                if len(stack) == 1 or _CLOSER[stack[-2][-1].text[-1]] != token:
                    return None
                inner = stack.pop()
                if len(inner) == 1 and _SCALAR.fullmatch(stack[-1][-1].text[:-1]):
                    stack[-1][-1] = inner[0]
                elif any(item.text == "," for item in inner):
                    inner[:] = _with_spaces(inner)
            elif token[-1] in _CLOSER:
                if len(stack) > _DEEPEST:
                    raise lines.context.error(line, "the brackets are nested too deeply")
                stack[-1].append(_Item(line, token, inner := []))
                stack.append(inner)
            else:
                stack[-1].append(_Item(line, token))
    if len(stack) > 1:
        if len(stack[0]) == 1 and len(stack[1]) > 2:
            raise lines.context.error(line, "a bracket is not closed: the file is truncated")
        return None
    return _Item(1, "[", stack[0])


def _with_spaces(items: list[_Item]) -> list[_Item]:
    """Between commas, several words are one name."""
    joined: list[_Item] = []
    words: list[_Item] = []
    for item in [*items, _Item(0, ",")]:
        if (
            item.inner is None
            and item.text not in (",", ";", ":")
            and (not words or words[0].line == item.line)
        ):
            words.append(item)
            continue
        if words:
            joined.append(_Item(words[0].line, " ".join(word.text for word in words)))
        words = [item] if item.inner is None and item.text not in (",", ";", ":") else []
        joined += [] if words else [item]
    return joined


def _tuples_as_vertices(items: list[_Item], sample: list[str], context: Context) -> list[Row] | None:
    """Rows such as `(0, 0) (0, 1) {}`. No rows if the table's delimiter already tells the names apart."""
    by_line: dict[int, list[_Item]] = {}
    for item in items:
        by_line.setdefault(item.line, []).append(item)
    rows = list(by_line.values())
    if not rows or not all(
        len(row) > 1
        and row[0].text[-1] == row[1].text[-1] == "("
        and all(item.is_dict or is_number(item.text) for item in row[2:])
        for row in rows
    ):
        return None
    if any(row[0].text != "(" for row in rows) and sample[0].endswith("."):
        return None
    if all(re.search(r"\)[\t;]\w*\(", content) for content in sample):
        return []
    names = [item.name() for row in rows for item in row[:2]]
    pairs = all(len(item.members) == 2 for row in rows for item in row[:2])
    if pairs and len(set(names)) == len(names) and len(rows[0]) == 2 and context.columns is None:
        raise context.error(
            rows[0][0].line,
            f"{shown(names[0])} could be an edge, or the name of a vertex: put each edge on its own line, "
            f"or, only if each line joins two such names, pass {option('columns', (0, 1))}",
        )
    if all(re.fullmatch(r"[^\s,]+[ ,][^\s,]+", content) for content in sample) and not pairs:
        return []
    if not any(", " in content for content in sample):
        return [(row[0].line, tuple(item.name().replace(", ", ",") for item in row[:2])) for row in rows]
    return [(row[0].line, (row[0].name(), row[1].name())) for row in rows]


def _dict_rows(whole: _Item, context: Context) -> list[Row]:
    items, rows = whole.members, list[Row]()
    for k in range(0, len(items), 3):
        key, *rest = items[k : k + 3]
        if len(rest) < 2 or rest[0].text != ":" or rest[1].inner is None:
            raise context.error(
                key.line, f"expected a colon and a list of neighbours after {shown(key.name())}"
            )
        neighbours = rest[1].members[::3] if rest[1].is_dict else rest[1].members
        rows += [(key.line, (key.name(),)), *((v.line, (key.name(), v.name())) for v in neighbours)]
    keys = {cells[0] for _, cells in rows}
    for line, cells in rows:
        if cells[-1] not in keys and cells[-1].startswith(("(", "[", "{")):
            raise context.error(
                line, f"{shown(cells[-1])} is not a vertex: list only each vertex's neighbours"
            )
    return rows

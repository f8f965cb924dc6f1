"""From the flags that name vertices, colours and slots to the arguments of a query."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from ..core.numerals import spelled
from ..errors import InputError
from ..files.plumbing.values import is_count, is_number, loosened, whole_number
from ..results.nodes import brief, in_order
from .console import note
from .loading import Lists, given, on_the_clock

_MOST_COLORS = 10**7  # each is given a name, for the tables to be read by


def side_conditions(args: Namespace, labels: list[Hashable]) -> dict[str, Any]:
    flags = given(args, "include", "exclude")
    return {flag: list(_vertices(flag, texts, labels)) for flag, texts in flags.items()}


def _vertices(flag: str, texts: list[str], labels: list[Hashable]) -> Iterator[Hashable]:
    from ..files.slots import Lookup

    vertices = Lookup(labels)
    for text in texts:
        for name in (
            [text] if vertices.find(text) is not None else filter(None, map(str.strip, text.split(",")))
        ):
            if (vertex := vertices.find(name)) is None:
                raise InputError(f"--{flag} names {name!r}, which is not a vertex of the graph")
            yield vertex


def list_conditions(args: Namespace, labels: list[Hashable], listed: Lists) -> dict[str, Any]:
    """`listed` is what the graph's own file allows."""
    from ..files.slots import KINDS, Lookup, read_slots

    colors = None if args.colors is None else _colors(args.colors, listed)
    vertices, tables = Lookup(labels), dict[str, Lists]()
    for kind, path in given(args, *KINDS).items():
        with on_the_clock(args) as seconds:
            tables[kind] = read_slots(
                path, kind, vertices, colors, encoding=args.encoding, time_limit=seconds
            )
    if colors is None:
        names = _named_in([listed, *tables.values()])
        colors = in_order(set(names.values())) or None
        tables = {kind: {v: [names[s] for s in table[v]] for v in table} for kind, table in tables.items()}
        if colors:
            note(f"the colours are the {len(colors)} that the files name: {brief(colors, 12)}")
    allowed = dict(tables.get("allowed", {}))
    for v, slots in listed.items():
        allowed[v] = [slot for slot in slots if slot in allowed.get(v, slots)]
    return {
        "colors": len(colors) if isinstance(colors, range) and not colors.start else colors,
        "fixed": {v: slots[0] for v, slots in tables.get("fixed", {}).items()},
        "allowed": allowed,
        "forbidden": tables.get("forbidden"),
    }


def _colors(text: str, listed: Lists) -> Any:
    if is_count(text := text.strip()):
        if int(text) > _MOST_COLORS:
            raise InputError(f"--colors can be at most {_MOST_COLORS:,}")
        if listed and not any(0 in slots for slots in listed.values()):
            note(f"the colours are 1 to {text}, since f lines count from 1")
            return range(1, int(text) + 1)
        return range(int(text))
    if not (names := [name for name in map(str.strip, text.split(",")) if name]) or (
        len(names) == 1 and "," not in text and is_number(text)
    ):
        raise InputError(f"--colors takes a whole number, or names with commas between them, not {text!r}")
    return list(map(_color, names))


def _color(name: Hashable) -> Hashable:
    """A number is the same colour in a table, in an f line and in --colors."""
    return name if (number := whole_number(str(name))) is None else number


def _named_in(tables: Iterable[Lists]) -> dict[Hashable, Hashable]:
    """The colour for each spelling. With no list to go by, a slip would make a new colour."""
    names = {slot: _color(slot) for table in tables for slots in table.values() for slot in slots}
    seen = {loosened(str(color)): color for color in names.values()}
    for color in names.values():
        words = str(color).split()
        if (other := seen[loosened(str(color))]) != color:
            doubt = f"{spelled(color)} and {spelled(other)} could be one slot or two"
        elif len(words) > 1 and any(loosened(word) in seen for word in words):
            doubt = f"{spelled(color)} could be one slot or several"
        else:
            continue
        raise InputError(f"{doubt}: name the slots with --colors")
    return names

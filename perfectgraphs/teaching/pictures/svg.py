"""A step as SVG. The page assembles its graph from the same pieces, in which users' text is escaped."""

from __future__ import annotations

import math
from html import escape
from typing import NamedTuple

from ..names import columns, ems, key_lines
from ..resources import asset
from .diagram import Diagram, Label, Look, Sheet, margins


class Key(NamedTuple):
    """Each tag with its name, drawn from the origin to the right and down."""

    markup: str = ""
    width: int = 0
    height: int = 0


def _text(name: str, x: float, y: float, size: float, text: str) -> str:
    return f'<text class="{name}" x="{x}" y="{y}" dy=".35em" font-size="{size}">{escape(text)}</text>'


def marks(look: Look) -> str:
    """The shape and the signs of a vertex at the origin."""
    square = "proof" in look.states

    def outline(name: str, r: float, extra: str = "") -> str:
        box = f'x="{-r}" y="{-r}" width="{2 * r}" height="{2 * r}"'
        return f'<rect class="{name}" {box} rx="{1.5 if square else r}"{extra}/>'

    parts = [outline("ring", 13)] if "current" in look.states else []
    parts.append(outline("shape", 9.5 if square else 10, f' style="fill:{look.fill}"' if look.fill else ""))
    if look.badge:
        parts.append('<circle class="badge" cx="9.5" cy="-9.5" r="5.6"/>')
        parts.append(_text("sign", 9.5, -9.5, 6 if len(look.badge) > 1 else 8.5, look.badge))
    if look.tally:
        parts.append(_text("tally", -12, -13, 7.5, look.tally))
    return "".join(parts)


def words(label: Label) -> str:
    size = 8.5 if columns(label.inside) > 2 else 11.5
    inside = [_text("inside", 0, 0, size, label.inside)] * bool(label.inside)
    below = [_text("below", 0, 17 + 8 * row, 7.5, line) for row, line in enumerate(label.below)]
    return "".join([f"<title>{escape(label.name)}</title>", *inside, *below])


def key(sheet: Sheet) -> Key:
    if sheet.tags == sheet.names:
        return Key()
    entries = list(zip(sheet.tags, map(key_lines, sheet.names), strict=True))
    rows = -(-len(entries) // (2 if len(entries) <= 40 else 3))
    parts, x, height = [], 0, 0
    for start in range(0, len(entries), rows):
        column, y = entries[start : start + rows], 10
        for tag, lines in column:
            parts.append(_text("tag", x + 20, y, 8.5, tag))
            parts += [_text("name", x + 25, y + 11 * row, 8.5, line) for row, line in enumerate(lines)]
            y += 11 * len(lines) + 1
        x += 28 + round(8.5 * max(ems(line) for _, lines in column for line in lines))
        height = max(height, y)
    return Key("".join(parts), x, height)


def document(sheet: Sheet, diagram: Diagram, description: str) -> str:
    labels, points = sheet.labels(), sheet.points.tolist()
    side, top, foot = margins(labels)
    xs, ys = zip(*points or [(0, 0)], strict=True)
    width, height = max(xs) - min(xs) + 2 * side, max(ys) - min(ys) + top + foot
    names = key(sheet) if sheet.keyed else Key()
    spare = max(0, math.ceil((names.width - round(width, 1)) / 2))  # at each side, if the key is the wider
    left, bottom = min(xs) - side - spare, max(ys) + foot
    width, height = width + 2 * spare, height + names.height
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" class="graph" '
        f'width="{2 * width:.0f}" height="{2 * height:.0f}" '
        f'viewBox="{left:.1f} {min(ys) - top:.1f} {width:.1f} {height:.1f}">',
        f"<desc>{escape(description)}</desc>",
        f"<style>{asset('pictures', 'graph.css')}</style>",
    ]
    for u, v, style in diagram.lines(sheet.edges):
        ends = 'x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}"'.format(*points[u], *points[v])
        stroke = sheet.stroke * (2 if style == "strong" else 1)
        lines.append(f'<line class="edge {style}" {ends} stroke-width="{stroke}"/>')
    for (x, y), look, label in zip(points, diagram.looks, labels, strict=True):
        states = " ".join(("vertex", *look.states))
        lines.append(
            f'<g class="{states}" transform="translate({x:.1f},{y:.1f})">{marks(look)}{words(label)}</g>'
        )
    if names.markup:
        lines.append(f'<g class="graph" transform="translate({left:.1f},{bottom:.1f})">{names.markup}</g>')
    return "\n".join([*lines, "</svg>\n"])

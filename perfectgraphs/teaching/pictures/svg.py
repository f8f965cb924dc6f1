"""A step as SVG. The page assembles its graph from the same pieces, in which users' text is escaped."""

from __future__ import annotations

from html import escape

from ..resources import asset
from .diagram import IN_PRINT, Diagram, Label, Look, Sheet, margins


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
    inside = [_text("inside", 0, 0, 8.5 if len(label.inside) > 2 else 11.5, label.inside)] * bool(
        label.inside
    )
    below = [_text("below", 0, 17 + 8 * row, 7.5, line) for row, line in enumerate(label.below)]
    return "".join([f"<title>{escape(label.name)}</title>", *inside, *below])


def document(sheet: Sheet, diagram: Diagram, description: str) -> str:
    labels, points = sheet.labels(IN_PRINT), sheet.points.tolist()
    side, top, foot = margins(labels)
    xs, ys = zip(*points or [(0, 0)], strict=True)
    width, height = max(xs) - min(xs) + 2 * side, max(ys) - min(ys) + top + foot
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" class="graph" '
        f'width="{2 * width:.0f}" height="{2 * height:.0f}" '
        f'viewBox="{min(xs) - side:.1f} {min(ys) - top:.1f} {width:.1f} {height:.1f}">',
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
    return "\n".join([*lines, "</svg>\n"])

"""Filling the page's template. Users' text enters as escaped HTML or JSON, and the script sets it as text."""

from __future__ import annotations

import base64
import html
import json
import math
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from ..events import Event
from . import layout
from .recording import Call, bounds_of
from .scene import Scene, cycle_pairs, fill, obstruction_name
from .story import PAGE_LIMIT, Frame, Story
from .subject import Subject
from .wording import amount, between, count, letter


def render(title: str, story: Story) -> str:
    subject, frames = story.subject, story.frames
    drawn = len(subject) <= PAGE_LIMIT
    calls = {frame.call.number: frame.call for frame in frames if frame.call}
    most_classes = max(len(frame.scene.classes) for frame in frames)
    data = {
        "graph": _graph(subject) if drawn else None,
        "classes": [{"letter": letter(i), "fill": fill(i)} for i in range(most_classes)],
        "calls": {number: _call(call) for number, call in calls.items()},
        "steps": [_step(story, frame) for frame in frames],
    }
    notice = (
        f"This graph has {len(subject)} vertices, and the page draws at most {PAGE_LIMIT}. "
        "The steps and the bounds are still shown."
    )
    weighted = "weighted " * subject.weighted
    if story.cliques:
        terms = (f"ω, {story.best} clique", "θ of the complement", f"χ, {weighted}colours")
    else:
        terms = (f"α, {story.best} independent set", "θ, theta", f"{weighted}clique cover number")
    return Template(_asset("page.html")).substitute(
        title=html.escape(title),
        notice="" if drawn else notice,
        set_term=terms[0],
        theta_term=terms[1],
        cover_term=terms[2],
        transcript="\n".join(f"<li>{html.escape(frame.step.text)}</li>" for frame in frames),
        style=_asset("page.css"),
        script="\n".join(_asset(name) for name in ("graph.js", "panels.js", "player.js")),
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
    )


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _graph(subject: Subject) -> dict[str, Any]:
    weights = [amount(w).replace("about ", "≈") for w in subject.weights]
    return {
        "names": list(subject.names.values()),
        "weights": weights if subject.weighted else None,
        "points": layout.arrange(subject.adjacency).round(4).tolist(),
        "radius": layout.radius(len(subject)),
        "edges": subject.edges.tolist(),
    }


def _call(call: Call) -> dict[str, Any]:
    return {
        "title": f"Theta call {call.number}, on {count(len(call.end.nodes), 'vertex')}",
        "points": [_point(event) for event in (*call.iterations, call.end)],
    }


def _point(event: Event) -> list[float | None]:
    lower, upper = bounds_of(event)
    return [int(event.detail.get("iterations", 0)), float(lower), None if math.isinf(upper) else float(upper)]


def _step(story: Story, frame: Frame) -> dict[str, Any]:
    subject = story.subject
    step = {"heading": frame.heading, "sandwich": frame.sandwich, **_scene(subject, frame.scene)}
    if frame.call:
        events = (*frame.call.iterations, frame.call.end)
        event = frame.iteration or frame.call.end
        step["chart"] = {
            "call": frame.call.number,
            "shown": 1 + [id(other) for other in events].index(id(event)),
            "bounds": between(*bounds_of(event), story.unit),
            "target": None if frame.target is None else float(frame.target),
        }
        if "matrix" in event.detail and len(subject) <= PAGE_LIMIT:
            step["matrix"] = _matrix(subject, event)
    return step


def _scene(subject: Subject, scene: Scene) -> dict[str, Any]:
    marks: dict[str, Any] = {
        name: subject.numbers(getattr(scene, name)) for name in ("current", "kept", "deleted", "proof")
    }
    marks |= {"className": scene.class_name, "proofName": scene.proof_name}
    marks["classes"] = [subject.numbers(nodes) for nodes, _ in scene.classes]
    if scene.obstruction:
        marks["cycle"] = {
            "name": obstruction_name(scene.obstruction),
            "missing": scene.obstruction.kind == "odd_antihole",
            "pairs": [[subject.index[u], subject.index[v]] for u, v in cycle_pairs(scene.obstruction)],
        }
    return marks


def _matrix(subject: Subject, event: Event) -> dict[str, Any]:
    """X in the graph's vertex order, one signed byte an entry."""
    order = [subject.index[node] for node in event.nodes]
    matrix = np.zeros((len(subject), len(subject)))
    matrix[np.ix_(order, order)] = np.nan_to_num(event.detail["matrix"])
    largest = float(np.abs(matrix).max(initial=0)) or 1.0
    cells = np.round(127 * matrix / largest).astype(np.int8)
    return {"largest": f"{largest:.2g}", "cells": base64.b64encode(cells.tobytes()).decode()}

"""Where the vertices go: points of the unit square, the same on every run."""

from __future__ import annotations

import math
from collections.abc import Sequence

import networkx as nx
import numpy as np

from ...core.arrays import Array
from ..names import ems

_TIDY_LIMIT = 200  # past this many vertices, all pairs of distances cost too much
_SMALL = 12
_LONGEST_BELOW = 13  # characters


def spacing(n: int) -> float:
    """The distance that the layout tries to keep between vertices."""
    return min(0.25, 0.88 / math.sqrt(max(n, 1)))


def radius(n: int) -> float:
    """The radius of a vertex's disc that suits that spacing."""
    return min(0.062, 0.32 * spacing(n))


def radius_among(points: Array) -> float:
    """The same, but up to three times smaller if a teacher's layout has put vertices closer together."""
    n = len(points)
    nearest = _distances(points)[~np.eye(n, dtype=bool)].min(initial=1.0)
    return float(np.clip(0.42 * nearest, radius(n) / 3, radius(n)))


def names_fit_below(names: Sequence[str], centres: Array, rows: int = 1) -> bool:
    """Whether each name, with `rows` lines in all, clears the other vertices, their signs and their lines.

    The unit of `centres` is a tenth of a disc's radius, and y points down.
    """
    if max(map(len, names), default=0) > _LONGEST_BELOW:
        return False
    reach = np.array([3.75 * ems(name) for name in names])
    across, down = (axis - axis[:, None] for axis in centres.T)
    on_vertex = (np.abs(across) < reach[:, None] + 14) & (down > 0) & (down < 27 + 8 * rows)
    on_name = (np.abs(across) < reach[:, None] + np.maximum(reach, 14)) & (np.abs(down) < 8 * rows + 1)
    np.fill_diagonal(on_name, False)
    return not (on_vertex | on_name).any()


def in_unit_square(points: Array) -> Array:
    """Moved and scaled, with their shape kept."""
    if len(points) == 0:
        return points
    points = points / (np.abs(points).max() or 1)  # or differences could overflow
    low, high = points.min(axis=0), points.max(axis=0)
    return 0.5 + (points - (low + high) / 2) / ((high - low).max() or 1)


def arrange(adjacency: Array) -> Array:
    n = len(adjacency)
    if n < 2:
        return np.full((n, 2), 0.5)
    if n > _TIDY_LIMIT:
        found = nx.spring_layout(nx.from_numpy_array(adjacency), iterations=30, seed=0)
        return _fitted(np.array(list(found.values())))
    points = _spread(_fitted(_by_distance(adjacency)))
    if n <= _SMALL and _hides_an_edge(points, adjacency):
        offsets = points - points.mean(axis=0)
        return _circle(np.arctan2(offsets[:, 1], offsets[:, 0]).argsort().argsort())
    return points


def _circle(places: Array) -> Array:
    angles = 2 * np.pi * places / len(places)
    return 0.5 + 0.5 * np.column_stack([np.sin(angles), np.cos(angles)])


def _by_distance(adjacency: Array) -> Array:
    """Stress majorisation: distances on the page imitate distances in the graph."""
    n = len(adjacency)
    wanted = nx.floyd_warshall_numpy(nx.from_numpy_array(adjacency))
    wanted[np.isinf(wanted)] = wanted[np.isfinite(wanted)].max() + 1
    pull = np.divide(1, wanted**2, out=np.zeros((n, n)), where=wanted > 0)
    inverse = np.linalg.pinv(np.diag(pull.sum(axis=1)) - pull)
    rng = np.random.default_rng(0)
    tries = []
    for attempt in range(8 if n <= 30 else 2):
        points = _circle(np.arange(n)) if attempt == 0 else rng.random((n, 2))
        for _ in range(150):
            push = pull * wanted / np.maximum(_distances(points), 1e-9)
            points = inverse @ (push.sum(axis=1)[:, None] * points - push @ points)
        stress = float((pull * (_distances(points) - wanted) ** 2).sum())
        tries.append((round(stress, 3), attempt, points))
    return min(tries)[2]


def _distances(points: Array) -> Array:
    return np.hypot(*(axis[:, None] - axis for axis in points.T))


def _fitted(points: Array) -> Array:
    low, high = points.min(axis=0), points.max(axis=0)
    spans = np.maximum(high - low, max((high - low).max() / 2, 1e-9))
    return 0.5 + (points - (low + high) / 2) / spans


def _spread(points: Array) -> Array:
    """Push apart the vertices that would cover one another."""
    n = len(points)
    points = points + np.random.default_rng(0).normal(0, 1e-4, points.shape)
    for _ in range(300):
        distances = np.maximum(_distances(points), 1e-9)
        push = np.maximum(spacing(n) - distances, 0) / distances
        np.fill_diagonal(push, 0)
        if push.max() < 0.01:
            break
        points = np.clip(points + 0.3 * (push.sum(axis=1)[:, None] * points - push @ points), 0, 1)
    return np.clip(points, 0, 1)


def _hides_an_edge(points: Array, adjacency: Array) -> bool:
    """Whether an edge runs under a third vertex, where it would look like two edges."""
    for u, v in np.argwhere(np.triu(adjacency)):
        others, along = np.delete(points, [u, v], axis=0) - points[u], points[v] - points[u]
        nearest = np.clip(others @ along / (along @ along), 0, 1)[:, None] * along
        if (np.linalg.norm(others - nearest, axis=1) < 1.1 * radius(len(points))).any():
            return True
    return False

"""Pictures of results: checking the request, and writing the file."""

from __future__ import annotations

import os
from typing import Any

from ..core.atomic import replacing
from ..errors import InputError, TooLargeError, missing_extra
from ..inputs import GraphLike
from .pictures import layout
from .pictures.captions import picture_of
from .pictures.positions import Positions, given_points
from .subject import Subject

_FORMATS = ("png", "svg")
_MOST_VERTICES = 2000
_MOST_EDGES = 200_000


def draw(
    G: GraphLike,
    result: object,
    *,
    path: str | os.PathLike[str] | None = None,
    ax: Any = None,
    pos: Positions | None = None,
) -> Any:
    """Draw a graph with a result marked on it. It needs matplotlib, and no display.

    Parameters
    ----------
    G : graph, in any form that the solvers take
        At most 2,000 vertices and 200,000 edges. If the result is about the complement, that is drawn.
    result
        Any result of this library, an `Obstruction`, or None for the graph alone.
    path : str or path, optional
        A .png or .svg file to write.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure that pyplot does not manage.
    pos : mapping, optional
        Each node's (x, y).

    Returns
    -------
    matplotlib.figure.Figure
        Unless it is that of your `ax`, its `show()` opens a window and waits until that is closed.

    Raises
    ------
    MissingExtraError
        If matplotlib is not installed.

    Examples
    --------
    >>> import perfectgraphs as pg
    >>> G = pg.load_example("house")
    >>> figure = pg.draw(G, pg.min_coloring(G), path="house.svg")
    >>> figure.axes[0].get_title()
    '3 colours: optimal'
    """
    try:
        from .pictures import canvas
    except ImportError as error:
        raise missing_extra("drawing", "matplotlib", "plot") from error

    suffix = None if path is None else os.path.splitext(path)[1][1:].lower()
    if suffix is not None and suffix not in _FORMATS:
        raise InputError(f"{path}: a picture's name must end in .png or .svg")
    picture = picture_of(result)
    subject = Subject(G, None, picture.complement)
    if len(subject) > _MOST_VERTICES or subject.edge_count > _MOST_EDGES:
        raise TooLargeError(
            f"a picture holds at most {_MOST_VERTICES:,} vertices and {_MOST_EDGES:,} edges, and this one "
            f"would have {len(subject):,} and {subject.edge_count:,}"
        )
    for node in picture.nodes() - subject.index.keys():
        raise InputError(f"the result names node {node!r}, which is not in the graph")
    points = layout.arrange(subject.adjacency) if pos is None else given_points(subject.labels, pos)
    figure = canvas.paint(subject, picture, points, ax)
    if path is not None and suffix is not None:
        with replacing(path) as stream:
            canvas.write(figure, stream, suffix)
    return figure

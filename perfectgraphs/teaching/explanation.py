"""Recording a real run and handing it back as a lesson."""

from __future__ import annotations

import html
import os
from typing import Any

from ..core.atomic import replacing
from ..core.run import Run
from ..errors import InputError
from ..inputs import GraphLike, WeightSpec
from ..results import ColoringResult, SetResult, ThetaResult
from .color_story import tell_coloring
from .page import render
from .recording import Call, Recorder
from .set_story import tell_set
from .story import Step, Story
from .subject import Subject
from .theta_story import tell_theta

_PROBLEMS = ("mis", "clique", "color", "theta")
_SCHEDULES = ("textbook", "fast")
# The matrix weights methods would take too long to reach the accuracy of the others.
_THETA_EPS = {"mmw": 0.01, "mmw-exact": 0.5}


class Explanation:
    """A recorded run, as `explain` returns it. `str()` gives the sentences, and a notebook shows the page.

    Attributes
    ----------
    steps : tuple
        Each has a `kind`, its sentences as `text`, and the `nodes` concerned.
    result : SetResult, ColoringResult or ThetaResult
        What the run returned.

    Examples
    --------
    >>> import perfectgraphs as pg
    >>> lesson = pg.explain(pg.load_example("house"), "color")
    >>> lesson.result.num_colors, lesson.steps[0].kind
    (3, 'start')
    """

    def __init__(self, title: str, story: Story, result: SetResult | ColoringResult | ThetaResult) -> None:
        self._title, self._story = title, story
        self.steps: tuple[Step, ...] = tuple(frame.step for frame in story.frames)
        self.result = result

    def __str__(self) -> str:
        width = len(str(len(self.steps)))
        return "\n".join(f"{number:>{width}}. {step.text}" for number, step in enumerate(self.steps, 1))

    def __repr__(self) -> str:
        return f"Explanation({len(self.steps)} steps, {self.result!r})"

    def to_html(self) -> str:
        """The page: one HTML document that needs no network and no other file.

        Examples
        --------
        >>> import perfectgraphs as pg
        >>> pg.explain(pg.load_example("bull"), "mis").to_html()[:15]
        '<!doctype html>'
        """
        return render(self._title, self._story)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to `path`. If that fails, a file already there is left as it was.

        Examples
        --------
        >>> import perfectgraphs as pg
        >>> pg.explain(pg.load_example("bull"), "mis").save("bull.html")
        """
        page = self.to_html().encode()
        with replacing(path) as stream:
            stream.write(page)

    def _repr_html_(self) -> str:
        # A frame of its own keeps the page's styles, ids and keys from the notebook and from other pages.
        return (
            f'<iframe sandbox="allow-scripts" title="{html.escape(self._title)}" '
            f'style="width:100%;height:680px;border:1px solid #ccc" srcdoc="{html.escape(self.to_html())}">'
            "</iframe>"
        )


def explain(
    G: GraphLike,
    problem: str,
    *,
    weight: WeightSpec = "weight",
    method: str = "auto",
    schedule: str = "textbook",
    eps: float | None = None,
    complement: bool = False,
    time_limit: float | None = None,
    seed: int | None = 0,
) -> Explanation:
    """Solve a problem with presolve off, and tell step by step what the solver did and why it may.

    Parameters
    ----------
    G : graph, in any form that the solvers take
        It need not be perfect: the lesson then shows an odd hole or antihole, and where the argument breaks.
    problem : {"mis", "clique", "color", "theta"}
    weight : str, mapping, sequence or None
        As for `lovasz_theta`. A colouring ignores weights.
    method : str
        The theta engine. With "mmw" or "mmw-exact", the page for "theta" shows the matrix and the oracle.
    schedule : {"textbook", "fast"}
        One vertex a theta call, or the schedule that the solvers use by default.
    eps : float, optional
        Relative accuracy; not for "color". For "theta" the default is 1e-6, but 0.01 with "mmw" and 0.5
        with "mmw-exact".
    complement : bool
        Explain, and draw, the complement of `G`.
    time_limit : float, optional
        Seconds. The lesson then ends with the best answer so far.
    seed : int

    Returns
    -------
    Explanation
        Its page draws graphs of up to 100 vertices, and gives larger ones the sentences and bounds alone.

    Examples
    --------
    >>> import perfectgraphs as pg
    >>> lesson = pg.explain(pg.load_example("weighted_path"), "mis")
    >>> print(lesson)
    1. The graph has 5 vertices and 4 edges. We want a heaviest independent set...
    >>> lesson.result.weight
    8
    >>> lesson.save("path.html")
    """
    from ..api.coloring import min_coloring  # here, so that `draw` does not wait for numba to load
    from ..api.sets import max_weight_clique, max_weight_independent_set
    from ..api.theta import lovasz_theta
    from .further import FurtherCalls
    from .sandwich import tell_close

    for name, value, choices in (("problem", problem, _PROBLEMS), ("schedule", schedule, _SCHEDULES)):
        if value not in choices:
            raise InputError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")
    if problem == "color" and eps is not None:
        raise InputError("eps does not apply to a colouring, which is always exact")
    clock = Run(time_limit=time_limit, seed=seed)
    subject = Subject(G, None if problem == "color" else weight, bool(complement))
    story = Story(
        subject, cliques=problem in ("clique", "color"), unit=None if problem == "theta" else subject.unit
    )
    further = FurtherCalls(subject, story.cliques, clock)
    recorder = Recorder(matrices=problem == "theta")
    options: dict[str, Any] = {"method": method, "complement": complement, "callback": recorder}
    options |= {"time_limit": time_limit, "seed": seed}
    reduction: dict[str, Any] = {"presolve": False, "strict": False, "schedule": schedule}

    result: SetResult | ColoringResult | ThetaResult
    if problem == "theta":
        eps = _THETA_EPS.get(str(method), 1e-6) if eps is None else eps
        title = "The Lovász theta function"
        result = lovasz_theta(subject.graph, subject.weights, eps=eps, **options)
        calls = [further.with_early_bounds(call) for call in recorder.log if isinstance(call, Call)]
        tell_theta(story, calls, result)
    elif problem == "color":
        title = "Colouring by theta"
        result = min_coloring(subject.graph, **reduction, **options)
        tell_coloring(story, recorder.log, result)
    else:
        solve = max_weight_clique if story.cliques else max_weight_independent_set
        title = f"A {story.best} {story.noun} by theta"
        result = solve(subject.graph, subject.weights, eps=eps, **reduction, **options)
        tell_set(story, recorder.log, result)
    tell_close(story, further, result)
    return Explanation(title, story, result)

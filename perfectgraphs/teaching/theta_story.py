"""The lesson on theta itself: two bounds closing in."""

from __future__ import annotations

from collections.abc import Sequence

from ..events import Event
from ..results import ThetaResult
from .recording import Call, bounds_of
from .story import Story
from .wording import between, count

# The oracle's outcomes, as a heading and a sentence. σ is the value of X less the value being tested.
_OUTCOMES = {
    "no_feedback": (
        "Oracle: no feedback",
        "The value of X does not pass the value being tested (σ ≤ 0), so the oracle penalises no edge.",
    ),
    "feedback": (
        "Oracle: feedback",
        "X is too far from zero on the edges, so the oracle returns a penalty Y along those entries, "
        "which steers the next X away from them.",
    ),
    "primal": (
        "Oracle: primal solution",
        "X is so near zero on the edges that the oracle can round it to a feasible matrix: "
        "it clears those entries, and pads the diagonal to stay positive semidefinite.",
    ),
}

_ORACLES_PART = {
    "mmw": " An oracle tests each X against the lower bound so far. Whatever it says, this adaptive method "
    "then steps against X's entries on the edges.",
    "mmw-exact": " A search picks values to test, and an oracle answers for each X. "
    "The steps show how each test ends.",
}


def tell_theta(story: Story, calls: Sequence[Call], result: ThetaResult) -> None:
    value = "sum of entries, each times √(wᵢwⱼ)," if story.subject.weighted else "sum of entries"
    story.begin(
        f"Theta is the largest {value} of a positive semidefinite matrix X that has trace 1 and is zero on "
        "the edges. Each such X proves a lower bound, and each dual solution proves an upper bound."
        + _ORACLES_PART.get(result.method, "")
    )
    for call in calls:
        story.call = call
        for event in call.iterations:
            _iteration(story, event)
    story.learn_theta(result.lower, result.upper)
    ending = {
        "converged": "The bounds are as close as was asked",
        "time_limit": "Time ran out",
        "stalled": "The bounds stopped improving",
    }[result.status]
    text = f"{ending}: after {count(result.iterations, 'iteration')} of {result.method}, "
    story.tell("result", "The answer", f"{text}theta is {between(result.lower, result.upper)}.")


def _iteration(story: Story, event: Event) -> None:
    story.learn_theta(*bounds_of(event))
    when, bounds = f"Iteration {event.detail['iterations']}", between(*bounds_of(event))
    if event.detail.get("outcome") in _OUTCOMES:
        heading, what = _OUTCOMES[event.detail["outcome"]]
        text = f"{when}. {what} So far, theta is proved to be {bounds}."
    else:
        heading, text = "The bounds close in", f"{when}. Feasible solutions prove that theta is {bounds}."
    story.tell("theta_step", heading, text, iteration=event)

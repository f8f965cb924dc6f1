"""The lesson on theta itself: two bounds closing in, and where each came from."""

from __future__ import annotations

import math
from collections.abc import Sequence

import networkx as nx

from ...events import Event
from ...results import OrthonormalRepresentation, ThetaResult
from ..pictures.umbrella import umbrella_of
from ..wording import amount, between, count, interval, up
from .recording import Call, bounds_of
from .story import Story

_ROUNDING = 1e-9  # the share of a bound that can be allowance for rounding errors, at the sizes of a lesson

_HEADINGS = {
    "no_feedback": "Oracle: no feedback",
    "feedback": "Oracle: feedback",
    "primal": "Oracle: primal solution",
    "mean": "Oracle: no primal solution",
    "iteration": "The bounds close in",
}
_VERDICTS = {
    "no_feedback": "Its value does not pass {tested}, so the oracle has no feedback on it.",
    "feedback": "Its value passes {tested}, but by little next to its entries on the edges, so the oracle "
    "would penalise those.",
    "primal": "Its value passes {tested} by enough to pay for clearing its entries on the edges, so the "
    "oracle could repair it.",
}
_METHODS = {
    "mmw": " This method starts with no penalties, draws X from an exponential of J − Y, and then moves Y "
    "along X's entries on the edges. We also ask what the paper's oracle says of each X.",
    "mmw-exact": " A search picks values τ to test, and an oracle answers each X with penalties. "
    "The steps show how each test ends.",
}


def tell_theta(story: Story, calls: Sequence[Call], result: ThetaResult) -> None:
    entries = "√(wᵢwⱼ)" if story.subject.weighted else "1"
    value = "sum of entries, each times √(wᵢwⱼ)," if story.subject.weighted else "sum of entries"
    story.begin(
        "theta_start",
        f"Theta is the largest {value} of a positive semidefinite matrix X that has trace 1 and is zero on "
        "the edges. Each such X proves a lower bound. Any penalties Y on the edges prove an upper bound: the "
        f"largest eigenvalue of J − Y, where J has the entries {entries}." + _METHODS.get(result.method, ""),
    )
    for call in calls:
        story.call = call
        for event in call.iterations:
            _iteration(story, event)
    story.learn_theta(result.lower, result.upper)
    ending = {
        "converged": "The bounds are as close as was asked",
        "time_limit": "Time ran out",
    }.get(result.status, "The bounds stopped improving")
    engines = {event.detail["method"]: None for call in calls for event in call.iterations}
    text = f"{ending}: after {count(result.iterations, 'iteration')} "
    text += f"of {' and '.join(engines) or result.method}, theta is {between(result.lower, result.upper)}."
    if not result.iterations and result.status == "converged":
        text += f" An independent set gives the lower bound, and {_everything(story)} the upper."
    story.tell("result", "theta_answer", "The answer", text + closed_form(story))


def closed_form(story: Story) -> str:
    """A sentence on the exact value for an odd hole or antihole (Lovász, 1979), and otherwise nothing."""
    subject, n = story.subject, len(story.subject)
    if subject.weighted or n < 5 or n % 2 == 0 or subject.graph.size() not in (n, n * (n - 3) // 2):
        return ""
    flipped = subject.graph.size() != n
    cycle = nx.complement(subject.graph) if flipped else subject.graph
    if any(degree != 2 for _, degree in cycle.degree) or not nx.is_connected(cycle):
        return ""
    if n > 5 and flipped ^ subject.complement ^ story.cliques:
        return f" For the complement of an odd cycle, Lovász found theta exactly: here 1 + 1 / cos(π/{n})."
    value = f"{n} cos(π/{n}) / (1 + cos(π/{n}))"
    return f" For an odd cycle, Lovász found theta exactly: here {value}{' = √5' * (n == 5)}."


def _iteration(story: Story, event: Event) -> None:
    topic, opening = _what_ran(event)
    low, high = interval(*bounds_of(event))
    story.learn_theta(*bounds_of(event))
    text = f"{opening} Theta is proved to be {between(*bounds_of(event))}. "
    text += f"{_upper_source(story, event, high)} {_lower_source(story, event, low)}"
    story.tell("theta_step", topic, _HEADINGS[topic], text, iteration=event)


def _what_ran(event: Event) -> tuple[str, str]:
    """The step's topic, and its opening."""
    detail = event.detail
    when, outcome = f"Iteration {detail['iterations']}", detail.get("outcome")
    tested = f"τ = {detail['alpha']:.4g}" if "alpha" in detail else "τ"
    if detail.get("rerun"):
        return "iteration", f"{when} of a separate run, stopped here to show the progress."
    if outcome not in _VERDICTS:
        return "iteration", f"{when}."
    if detail["method"] == "mmw-exact":
        rounds = count(detail["iterations"] - detail["previous"], "round")
        test = f"{when} ends a test of {tested}, after {rounds}."
        if outcome == "primal":
            return (
                outcome,
                f"{test} X passes τ by enough to pay for a repair on the edges, so theta reaches τ.",
            )
        return "mean", f"{test} The oracle found no X that it could repair."
    source = (
        "With no penalties yet, J gives the first X." if detail["iterations"] == 1 else "J − Y gives a new X."
    )
    return outcome, f"{when}. {source} {_VERDICTS[outcome].format(tested=tested)}"


def _everything(story: Story) -> str:
    return "the total weight" if story.subject.weighted else "the number of vertices"


def _upper_source(story: Story, event: Event, shown: str) -> str:
    subject, now = story.subject, event.detail["iterations"]
    if bounds_of(event)[1] >= (total := subject.total(subject.labels)):
        return f"The upper bound is just {_everything(story)}, {amount(total)}, with a margin for rounding."
    if (since := event.detail.get("upper_since", now)) != now:
        return f"The upper bound still comes from the penalties of iteration {since}."
    penalties = {
        "mmw": "the penalties Y that earlier iterations put on the edges",
        "mmw-exact": "the mean of the oracle's penalties Y",
    }.get(event.detail["method"], "the engine's penalties Y")
    proof = f"at the best scale, no eigenvalue of J − Y exceeds {shown}"
    return f"The upper bound is new: with {penalties}, {proof}."


def _lower_source(story: Story, event: Event, shown: str) -> str:
    subject, now = story.subject, event.detail["iterations"]
    if (
        bounds_of(event)[0] <= max(subject.weights) * (1 + _ROUNDING)
        and event.detail.get("lower_from") != "matrix"
    ):
        return "The lower bound is just that of one vertex, which is an independent set."
    since = event.detail.get("lower_since", now)
    if event.detail.get("lower_from") == "set":
        return (
            f"The lower bound is the {story.quantity} of an independent set, rounded from iteration {since}."
        )
    if since != now:
        return f"The lower bound still comes from the X of iteration {since}."
    repair = "cleared on the edges and padded on the diagonal"
    return f"The lower bound is new: {repair}, X has value at least {shown}."


def tell_umbrella(story: Story, representation: OrthonormalRepresentation) -> None:
    umbrella, value = umbrella_of(representation), representation.value
    text = f"{story.theta} has a shape, Lovász's umbrella: a handle, and a unit rib for each vertex, with "
    text += f"ribs at right angles where vertices are {'not ' * (not story.cliques)}joined. "
    text += "A further call finds one in which "
    if story.subject.weighted:
        text += f"each rib's squared cosine with the handle is at least its weight over {up(value)}, "
    else:
        degrees = math.degrees(math.acos(min(value**-0.5, 1)))
        text += f"each rib is about {degrees:.0f}° from the handle. "
        text += f"The squared cosine is at least 1 / {up(value)}, "
    text += f"so theta is at most {up(value)}. {umbrella.caveat()}"
    story.tell("umbrella", "umbrella", "The umbrella", text, umbrella=umbrella)

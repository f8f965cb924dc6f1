"""The lesson on independent sets and cliques: self-reduction, one event at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..events import Event
from ..results import SetResult
from .recording import Call, bounds_of
from .scene import Scene
from .story import Story
from .wording import amount, between, down, up


def tell_set(story: Story, log: Sequence[Event | Call], result: SetResult) -> None:
    pairs = "every two" if story.cliques else "no two"
    story.begin(
        f"We want a {story.best} {story.noun}: vertices of which {pairs} are joined. "
        f"{story.theta.capitalize()} bounds its {story.quantity} from above, "
        "and equals it if the graph is perfect."
    )
    log = [entry for entry in log if isinstance(entry, Event) or entry.end.depth == 0]
    deleting = False
    for entry, following in zip(log, [*log[1:], None], strict=False):
        if isinstance(entry, Call):
            _call(story, entry, following)
        elif deleting and entry.kind == "bounds":
            deleting = False  # this one only sums up the deletions, and may speak of a part of the graph
        elif entry.kind == "bounds" and isinstance(following, Event) and following.kind == "bounds":
            continue  # the next one says more
        elif entry.kind in _TELLERS and (entry.nodes or entry.kind == "target"):
            deleting |= entry.kind == "target"
            _TELLERS[entry.kind](story, entry)
    story.call = next((entry for entry in log if isinstance(entry, Call)), None)
    _answer(story, result)


def _call(story: Story, call: Call, following: Event | Call | None) -> None:
    """A theta call gets a step of its own, unless the next step quotes it."""
    story.call, nodes, subject = call, call.end.nodes, story.subject
    whole = len(nodes) >= sum(w > 0 for w in subject.weights)
    if whole:
        story.learn_theta(*bounds_of(call.end))
    if isinstance(following, Event) and (
        following.kind == "target" or following.detail.get("reason") in ("survives", "needed", "fractional")
    ):
        return
    where = "the whole graph" if whole else subject.vertices(nodes)
    text = f"On {where}, {story.theta} is {between(*bounds_of(call.end), story.unit)}, "
    text += f"and no {story.noun} there can exceed it."
    story.tell("theta", "Ask theta", text, () if whole else nodes)


def _target(story: Story, event: Event) -> None:
    target, unit, (lower, upper) = event.detail["target"], story.unit, bounds_of(event)
    text = f"{_theta_of_the_rest(story)} is {between(lower, upper, unit)}"
    heading = "Set the target"
    story.exact_target = unit is not None and target - unit < lower and upper < target + unit
    if story.exact_target and lower > target:
        heading = "The argument breaks"
        text += (
            f". In a perfect graph it would be the {story.quantity} of {story.a_noun}, and none lies in that "
        )
        text += f"range. Still, none exceeds {amount(target)}, so we try for that target with no guarantee."
    elif story.exact_target:
        text += f", so if the graph is perfect it has {story.a_noun} of {story.subject.measure(target)}: "
        text += "that is the target."
    else:
        text += (
            f", so if the graph is perfect it has {story.a_noun} whose {story.quantity} lies in that range. "
        )
        text += f"The target is {amount(target)}."
    story.tell("target", heading, text, target=target)


def _bounds(story: Story, event: Event) -> None:
    subject, weight = story.subject, story.subject.total(event.nodes)
    story.known_set = f"≥ {down(weight)}"
    text = f"The best {story.noun} so far has {subject.measure(weight)}: {subject.vertices(event.nodes)}. "
    text += f"The bounds show that none exceeds {up(max(bounds_of(event)[1], weight))}."
    story.tell("bounds", "Best so far", text, event.nodes)


def _delete(story: Story, event: Event) -> None:
    subject, reason = story.subject, event.detail.get("reason")
    who, single = subject.vertices(event.nodes), len(event.nodes) == 1
    them = "it" if single else "them"
    lower, upper = bounds_of(event)
    target = None
    if reason == "survives":
        target = event.detail["target"]
        if story.exact_target and subject.unit and lower > target - subject.unit:
            shown, what = down(lower, above=target - subject.unit), subject.measure(target)
        else:
            shown, what = down(lower), f"at least that {story.quantity}"
        text = f"Without {who}, {_theta_of_the_rest(story)} is still at least {shown}, "
        text += f"so in a perfect graph {story.a_noun} of {what} survives: delete {them}."
    elif reason == "dual":
        text = _dual_sentence(story, f"through {who if single else 'any of ' + who}", lower, upper)
        text += f": delete {them}."
    elif reason == "neighbour":
        joined = "not joined" if story.cliques else "joined"
        text = f"{who} {'is' if single else 'are'} {joined} to a kept vertex, "
        text += f"so cannot be in the same {story.noun}: delete {them}."
    else:
        text = f"Delete {who}."
    story.scene = replace(story.scene, deleted=story.scene.deleted.union(event.nodes))
    story.tell("delete", "Delete", text, event.nodes, target=target)


def _keep(story: Story, event: Event) -> None:
    subject, reason = story.subject, event.detail.get("reason")
    who, single = subject.vertices(event.nodes), len(event.nodes) == 1
    them = "it" if single else "them"
    lower, upper = bounds_of(event)
    target = None
    if reason == "needed":
        target = event.detail["target"]
        text = f"Without {who}, {_theta_of_the_rest(story)} is at most {up(upper, below=target)}, "
        text += f"but {amount(target)} is still needed: keep {them}."
    elif reason == "dual":
        text = _dual_sentence(story, f"avoiding {who if single else 'any of ' + who}", lower, upper)
        text += f": keep {them}."
    elif reason == "isolated":
        joined = "every" if story.cliques else "no"
        text = f"{who} {'is' if single else 'are'} joined to {joined} other undecided vertex, "
        text += f"so taking {them} rules nothing out: keep {them}."
    else:
        text = f"Keep {who}."
    story.scene = replace(story.scene, kept=story.scene.kept.union(event.nodes))
    story.tell("keep", "Keep", text, event.nodes, target=target)


def _theta_of_the_rest(story: Story) -> str:
    decided = story.scene.kept or story.scene.deleted
    return f"{story.theta} on the undecided vertices" if decided else story.theta


def _dual_sentence(story: Story, which: str, best: float, upper: float) -> str:
    unit = story.subject.unit
    shown = up(upper, below=best + unit if unit else None)
    gain = "nothing" if upper <= best or (unit and upper < best + unit) else "too little"
    return (
        f"Theta's dual solution proves that no {story.noun} still in play {which} exceeds {shown}, "
        f"which gains {gain} on the best so far, {amount(best)}"
    )


def _answer(story: Story, result: SetResult) -> None:
    subject = story.subject
    found = f"{story.a_noun} of {subject.measure(result.weight)}"
    text = f"The answer is {found}: {subject.vertices(result.nodes)}. "
    if result.optimal:
        text += "It meets the proved upper bound, so it is optimal."
    else:
        why = {
            "time_limit": "Time ran out",
            "within_eps": "That is within the accuracy asked for",
        }.get(result.status, "The bounds stay apart")
        text += f"{why}: none exceeds {up(result.upper_bound)}, but this one is not proved optimal."
    story.known_set = known_weight(result)
    story.tell("result", "The answer", text, result.nodes, scene=Scene(kept=result.nodes))


def known_weight(result: SetResult) -> str:
    if result.optimal:
        return f"= {amount(result.weight)}".replace("= about", "≈")
    return f"≥ {down(result.weight)}"


_TELLERS = {"target": _target, "bounds": _bounds, "delete": _delete, "keep": _keep, "stuck": Story.stuck}

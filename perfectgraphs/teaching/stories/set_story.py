"""The lesson on independent sets and cliques: self-reduction, one event at a time."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from ...events import Event
from ...results import SetResult
from ..scene import Scene
from ..wording import amount, between, down, listing, up
from .recording import Call, bounds_of
from .story import Prediction, Story

_MOST_EXCLUDERS = 4  # named in one sentence
_ROUNDING = 1e-14


def tell_set(story: Story, log: Sequence[Event | Call], result: SetResult, settled: SetResult | None) -> None:
    """`settled` is the answer in exact arithmetic, if the run needed one."""
    story.begin(
        "set_start",
        f"We want a {story.best} {story.noun}: vertices of which {story.pairs} are joined. "
        f"{story.theta.capitalize()} bounds its {story.quantity} from above, "
        "and equals it if the graph is perfect.",
    )
    _drop_weightless(story)
    log = [entry for entry in log if isinstance(entry, Event) or entry.end.depth == 0]
    deleting = False
    for entry, following in zip(log, [*log[1:], None], strict=False):
        if isinstance(entry, Call):
            if not (deleting and _unsettled(story, entry, following)):
                _call(story, entry, following)
        elif deleting and entry.kind == "bounds":
            deleting = False  # this one only sums up the deletions, and may speak of a part of the graph
        elif entry.kind == "bounds" and isinstance(following, Event) and following.kind == "bounds":
            continue  # the next one says more
        elif entry.kind in _TELLERS and (entry.nodes or entry.kind == "target"):
            deleting |= entry.kind == "target"
            _TELLERS[entry.kind](story, entry)
    story.call = next((entry for entry in log if isinstance(entry, Call)), None)
    if settled:
        _exactly(story, result, settled)
    _answer(story, settled or result)


def _exactly(story: Story, rough: SetResult, settled: SetResult) -> None:
    text = f"Theta's upper bound stops at {up(rough.upper_bound, digits=10)}, short of a proof. "
    text += "So the solver goes on with its other methods, in exact arithmetic"
    text += ", and finds a heavier set." if settled.nodes != rough.nodes else "."
    story.tell("bounds", "exactly", "The last digits", text, settled.nodes)


def _drop_weightless(story: Story) -> None:
    subject = story.subject
    if nodes := [node for node, w in zip(subject.labels, subject.weights, strict=True) if not w]:
        weight = "weight 0 or less" if min(subject.signed) < 0 else "weight 0"
        text = f"{subject.vertices(nodes)} {'has' if len(nodes) == 1 else 'have'} {weight}, so cannot help"
        _decide(story, "delete", "weightless", text, nodes, ask=False)


def _unsettled(story: Story, call: Call, following: Event | Call | None) -> bool:
    """Tell of a call that ended with neither bound good enough. The solver drops its vertex in silence."""
    if isinstance(following, Event) and following.detail.get("reason") in ("survives", "needed"):
        return False
    story.call, nodes = call, _undecided(story).difference(call.end.nodes)
    if nodes:
        text = f"Without {story.subject.vertices(nodes)}, {_theta_of_the_rest(story)} is "
        text += f"{between(*bounds_of(call.end))}, which settles nothing. The solver goes on unproved"
        _decide(story, "delete", "unsettled", text, list(nodes), ask=False)
    return bool(nodes)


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
    story.tell("theta", "theta", "Ask theta", text, () if whole else nodes)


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
        text += f". In a perfect graph it is {_whole(story)}, the {story.quantity} of a {story.best} "
        text += f"{story.noun}, so the target is {amount(target)}."
    else:
        text += (
            f", so if the graph is perfect it has {story.a_noun} whose {story.quantity} lies in that range. "
        )
        text += f"The target is {amount(target)}."
    story.tell("target", "target", heading, text, target=target)


def _bounds(story: Story, event: Event) -> None:
    subject, weight = story.subject, story.subject.total(event.nodes)
    story.known_set = f"≥ {down(weight)}"
    text = f"The best {story.noun} so far has {subject.measure(weight)}: {subject.vertices(event.nodes)}. "
    upper = max(bounds_of(event)[1], weight)
    if story.unit is None and math.isclose(upper, weight, rel_tol=_ROUNDING):
        text += "The upper bound agrees with that, to within rounding."
    else:
        text += f"The bounds show that none exceeds {up(upper)}."
    story.tell("bounds", "bounds", "Best so far", text, event.nodes)


def _delete(story: Story, event: Event) -> None:
    subject, reason = story.subject, event.detail.get("reason", "")
    who, (lower, upper) = subject.vertices(event.nodes), bounds_of(event)
    target = event.detail["target"] if reason == "survives" else None
    if target is not None:
        text = (
            f"Without {who}, {_theta_of_the_rest(story)} is still at least {_survivor(story, lower, target)}"
        )
    elif reason == "dual":
        which = who if len(event.nodes) == 1 else f"any of {who}"
        reason, text = "dual_delete", _dual_sentence(story, f"through {which}", lower, upper)
    elif reason == "neighbour":
        text = f"{_excluders(story, event.nodes)}, so cannot be in the same {story.noun}"
    else:
        text = f"The solver has no more use for {who}"
    _decide(story, "delete", reason, text, event.nodes, target=target)


def _survivor(story: Story, lower: float, target: float) -> str:
    """A lower bound on theta, and the set that it promises."""
    unit = story.subject.unit
    if not (story.exact_target and unit and lower > target - unit):
        return (
            f"{down(lower)}, so in a perfect graph {story.a_noun} of at least that {story.quantity} survives"
        )
    return (
        f"{down(lower, above=target - unit)}. In a perfect graph it is {_whole(story)}, "
        f"so {story.a_noun} of {story.subject.measure(target)} survives"
    )


def _whole(story: Story) -> str:
    return "a whole number" if story.subject.unit == 1 else f"a multiple of {story.subject.unit}"


def _excluders(story: Story, nodes: Sequence[Hashable]) -> str:
    """As in "vertices 3 and 5 are joined to the kept vertex 4", which is the last kept if that will do."""
    subject, left, clauses = story.subject, list(nodes), list[str]()
    latest_first = (v for f in reversed(story.frames) if f.step.kind == "keep" for v in f.step.nodes)
    for kept in latest_first:
        if not left or len(clauses) == _MOST_EXCLUDERS:
            break
        if excluded := [v for v in left if subject.joined(kept, v) != story.cliques]:
            stands = f"{'is' if len(excluded) == 1 else 'are'} {story.conflicting}"
            clauses.append(f"{subject.vertices(excluded)} {stands} to the kept {subject.vertices([kept])}")
            left = [v for v in left if v not in excluded]
    if left:
        clauses.append(f"for {subject.vertices(left)} some other kept vertex does the same")
    return listing(clauses)


def _keep(story: Story, event: Event) -> None:
    reason, single = event.detail.get("reason", ""), len(event.nodes) == 1
    who, (lower, upper) = story.subject.vertices(event.nodes), bounds_of(event)
    target = event.detail["target"] if reason == "needed" else None
    if target is not None:
        text = f"Without {who}, {_theta_of_the_rest(story)} is at most {up(upper, below=target)}, "
        text += f"but {amount(target)} is still needed"
    elif reason == "dual":
        which = who if single else f"any of {who}"
        reason, text = "dual_keep", _dual_sentence(story, f"avoiding {which}", lower, upper)
    elif reason == "isolated" and single and len(_undecided(story)) == 1:
        text = f"{who} is the last undecided vertex, so taking it rules nothing out"
    elif reason == "isolated":
        text = f"{who} {'is' if single else 'are'} joined to {'every' if story.cliques else 'no'} other "
        text += f"undecided vertex, so taking {'it' if single else 'them'} rules nothing out"
    else:
        text = f"The solver takes {who}"
    _decide(story, "keep", reason, text, event.nodes, target=target)


def _decide(
    story: Story,
    kind: str,
    topic: str,
    grounds: str,
    nodes: Sequence[Hashable],
    *,
    target: float | None = None,
    ask: bool = True,
) -> None:
    """Keep or delete `nodes`."""
    before, heading = replace(story.scene, current=frozenset(nodes)), kind.capitalize()
    prompt = f"Keep or delete {story.subject.vertices(nodes)}?"
    if target is not None:
        prompt = f"The undecided vertices must supply {story.a_noun} of {story.subject.measure(target)}. "
        prompt += f"We delete {story.subject.vertices(nodes)} if they can do without it. Keep or delete?"
    if kind == "keep":
        story.scene = replace(story.scene, kept=before.kept.union(nodes))
    else:
        story.scene = replace(story.scene, deleted=before.deleted.union(nodes))
    question = Prediction(prompt, ("Keep", "Delete"), heading, before) if ask else None
    text = f"{grounds}: {kind} {'it' if len(nodes) == 1 else 'them'}."
    story.tell(kind, topic, heading, text, nodes, target=target, question=question)


def _undecided(story: Story) -> set[Hashable]:
    return set(story.subject.labels) - story.scene.kept - story.scene.deleted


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
    if any(frame.step.kind == "bounds" for frame in story.frames):
        text += "The deletions only looked for a better one. " * bool(result.nodes & story.scene.deleted)
    elif result.nodes - story.scene.kept:
        text += "It was completed greedily. "
    if result.optimal:
        text += "It meets the proved upper bound, so it is optimal."
    else:
        why = {
            "time_limit": "Time ran out",
            "within_eps": "That is within the accuracy asked for",
        }.get(result.status, "The bounds stay apart")
        bound = up(result.upper_bound, digits=10 if result.status == "within_eps" else 4)
        text += f"{why}: none exceeds {bound}, but this one is not proved optimal."
    story.known_set = known_weight(result)
    story.tell("result", "set_answer", "The answer", text, result.nodes, scene=Scene(kept=result.nodes))


def known_weight(result: SetResult) -> str:
    if result.optimal:
        return f"= {amount(result.weight)}".replace("= about", "≈")
    return f"≥ {down(result.weight)}"


_TELLERS: dict[str, Callable[[Story, Event], None]] = {
    "target": _target,
    "bounds": _bounds,
    "delete": _delete,
    "keep": _keep,
    "stuck": Story.stuck,
}

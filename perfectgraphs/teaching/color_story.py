"""The lesson on colouring: peel off independent sets that meet every largest clique."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..events import Event
from ..results import ColoringResult
from .recording import Call, bounds_of
from .scene import partition_scene
from .story import Story
from .wording import count, letter


def tell_coloring(story: Story, log: Sequence[Event | Call], result: ColoringResult) -> None:
    story.begin(
        "We want the fewest colours such that joined vertices differ. A clique needs a colour for each "
        "vertex, so the plan is to give each colour to an independent set that meets every largest clique."
    )
    first = None  # of the calls behind a step; the later ones are its self-reduction
    for entry in log:
        if isinstance(entry, Call):
            first = first or entry
        elif entry.kind in _TELLERS:
            if first and len(story.frames) == 1 and entry.kind == "clique":
                story.learn_theta(*bounds_of(first.end))
            story.call, first = first, None
            _TELLERS[entry.kind](story, entry)
    story.call = next((entry for entry in log if isinstance(entry, Call)), None)
    _answer(story, result)


def _clique(story: Story, event: Event) -> None:
    who, size = story.subject.vertices(event.nodes), len(event.nodes)
    if story.frames[-1].step.kind == "restart" and event.detail.get("reason") == "missed":
        text = f"The overlooked clique of {size}, {who}, joins the list of cliques to meet."
        story.tell("clique", "A clique is missed", text, event.nodes)
        return
    if event.detail.get("reason") == "missed":
        text = f"The set being tried misses a clique of {size}: {who}. It would still need "
        text += f"{count(size, 'colour')} afterwards, so it joins the list of cliques to meet."
        story.tell("clique", "A clique is missed", text, event.nodes)
        return
    text = f"Theta of the complement leads to a clique of {size}: {who}. "
    if story.scene.classes:
        text += f"These uncoloured vertices need {count(size, 'more colour')}."
    else:
        text += f"So any colouring needs at least {count(size, 'colour')}."
        story.scene = replace(story.scene, proof=frozenset(event.nodes))
        story.known_set = f"≥ {size}"
    story.tell("clique", "Find a clique", text, event.nodes)


def _candidate(story: Story, event: Event) -> None:
    known = event.detail["cliques"]
    cliques = {1: "the one listed clique", 2: "both listed cliques"}.get(known, f"all {known} listed cliques")
    text = "Weigh each vertex by the listed cliques through it, and ask theta for a heavy independent set. "
    text += f"Made maximal, the candidate, {story.subject.vertices(event.nodes)}, meets {cliques}."
    story.tell("candidate", "Try a candidate", text, event.nodes)


def _class(story: Story, event: Event) -> None:
    classes, single = story.scene.classes, len(event.nodes) == 1
    text = f"Give colour {letter(len(classes))} to {story.subject.vertices(event.nodes)}"
    text += "." if single else ", no two of which are joined."
    left = len(story.subject) - len(event.nodes) - sum(len(nodes) for nodes, _ in classes)
    if not left:
        text += " Every vertex now has a colour."
    elif event.remaining:
        text += f" The search finds no clique of {event.remaining + 1} in the rest, "
        text += f"so we go on with {count(event.remaining, 'colour')} for {count(left, 'vertex')}."
    story.scene = replace(story.scene, classes=(*classes, (frozenset(event.nodes), 1)))
    story.tell("class", "Give a colour", text, event.nodes)


def _restart(story: Story, event: Event) -> None:
    classes, taken = story.scene.classes, event.detail["classes"]
    story.scene = replace(story.scene, classes=classes[: len(classes) - taken])
    text = f"A rough theta call had overlooked a clique, so we take back {count(taken, 'colour')}."
    freed = [node for nodes, _ in classes[len(classes) - taken :] for node in nodes]
    story.tell("restart", "Take back", text, freed)


def _answer(story: Story, result: ColoringResult) -> None:
    size = len(result.clique)
    text = f"The answer uses {count(result.num_colors, 'colour')}. "
    if sum(len(nodes) for nodes, _ in story.scene.classes) < len(story.subject):
        text = "Time ran out. " * (result.status == "time_limit") + f"The rest is coloured greedily. {text}"
    if not result.optimal:
        text += f"The largest clique found has {count(size, 'vertex')}, so this is not proved optimal."
    elif size:
        text += f"The clique on {story.subject.vertices(result.clique)} needs as many, so it is optimal."
    story.known_set = f"{'=' if result.optimal else '≥'} {size}"
    story.known_cover = f"{'=' if result.optimal else '≤'} {result.num_colors}"
    scene = partition_scene(result)
    if set(scene.classes) == set(story.scene.classes):  # the letters stay as the steps gave them
        scene = replace(scene, classes=story.scene.classes)
    story.tell("result", "The answer", text.strip(), result.clique, scene=scene)


_TELLERS = {
    "clique": _clique,
    "candidate": _candidate,
    "class": _class,
    "restart": _restart,
    "stuck": Story.stuck,
}

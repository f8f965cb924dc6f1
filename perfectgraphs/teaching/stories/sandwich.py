"""The close of every lesson: the hole or antihole if there is one, then α ≤ θ ≤ cover number."""

from __future__ import annotations

import sys
from dataclasses import replace
from fractions import Fraction

from ...results import ColoringResult, SetResult, ThetaResult
from ..pictures.diagram import Look
from ..pictures.umbrella import Umbrella, umbrella_of
from ..pictures.witness import Witness
from ..pictures.witness_layouts import Row, rows
from ..scene import Scene, fill, partition_scene
from ..wording import amount, as_written, between, count, letter, up
from .extra_calls import FurtherCalls
from .set_story import known_weight
from .story import PAGE_LIMIT, Story
from .theta_story import closed_form, tell_umbrella


def tell_close(story: Story, further: FurtherCalls, result: ThetaResult | SetResult | ColoringResult) -> None:
    small, broke = 0 < len(story.subject) <= PAGE_LIMIT, result.status == "not_perfect"
    answer, call, story.call = story.frames[-1].scene, story.call, None
    representation = further.representation() if small and any(story.subject.weights) else None
    # The last step has room for the umbrella, unless it shows a chart or a weighted cover.
    apart = isinstance(result, ThetaResult) or story.subject.weighted
    if representation and apart:
        tell_umbrella(story, representation)
    if (small or broke) and (found := further.obstruction()):
        story.show_obstruction(found, proved_anyway=result.status in ("optimal", "converged"))
    elif broke:
        text = "The graph has an odd hole or antihole, but a short search did not find one to draw."
        story.tell("obstruction", "obstruction", "Not perfect", text)
    if representation is None:
        return
    if isinstance(result, ThetaResult):
        story.call = call
        _sandwich(story, further, result, answer, result, None)
    else:
        _sandwich(
            story,
            further,
            result,
            answer,
            representation.theta,
            None if apart else umbrella_of(representation),
        )


def _sandwich(
    story: Story,
    further: FurtherCalls,
    result: ThetaResult | SetResult | ColoringResult,
    answer: Scene,
    theta: ThetaResult,
    umbrella: Umbrella | None,
) -> None:
    best = result if isinstance(result, SetResult) else further.best_set()
    cover, scale = (result, Fraction(1)) if isinstance(result, ColoringResult) else further.cover()
    scene = replace(answer if cover is result else partition_scene(cover), proof_name=story.noun)
    if len(scene.proof) != best.weight or cover is not result:
        scene = replace(scene, proof=best.nodes)
    subject, total = story.subject, sum(times for _, times in scene.classes) / scale
    # Floats that tie as decimals need not tie in binary, so the cover's own set may be the one that meets it.
    sets = (best.nodes, partition_scene(cover).proof)
    meets = best.optimal and total in (
        sum(as_written(subject.weights[i]) for i in subject.numbers(s)) for s in sets
    )
    exact = meets or (cover.optimal and scale == 1 and subject.unit is not None)
    story.known_set = known_weight(best)
    story.learn_theta(theta.lower, theta.upper)
    story.known_cover = (
        f"= {_shown(story, total)}".replace("= about", "≈") if exact else f"≤ {up(total, digits=6)}"
    )
    text = _sentences(story, best, theta, total)
    if meets:
        text += "Theta is sandwiched between the other two, so all three are equal."
    else:
        text += "Theta always lies between the other two, and in a perfect graph the best of each meet it."
    text += closed_form(story)
    witness = _cover(story, scene, scale, total) if subject.weighted else None
    story.tell("sandwich", "sandwich", "The sandwich", text, scene=scene, umbrella=umbrella, witness=witness)


def _shown(story: Story, value: Fraction) -> str:
    """In decimals if the weights are."""
    decimal = any(isinstance(w, float) for w in story.subject.weights) and value < sys.float_info.max
    return amount(float(value) if decimal else value)


def _sentences(story: Story, best: SetResult, theta: ThetaResult, total: Fraction) -> str:
    part = "independent set" if story.cliques else "clique"
    if story.subject.weighted:
        cover = f"{part}s of total multiplicity {_shown(story, total)} cover each vertex up to its weight"
    else:
        cover = f"{count(int(total), part)} can cover every vertex"
    text = f"There is {story.a_noun} of {story.subject.measure(best.weight)}, "
    return text + f"{story.theta} is {between(theta.lower, theta.upper, story.unit)}, and {cover}. "


def _cover(story: Story, scene: Scene, scale: Fraction, total: Fraction) -> Witness:
    """Every set with its multiplicity, since the graph shows only one letter at each vertex."""
    subject = story.subject
    listed: list[Row] = [
        [
            f"{letter(k)}:",
            f"{_shown(story, times / scale)} ×",
            *((subject.labels[i], Look(fill=fill(k))) for i in subject.numbers(nodes)),
        ]
        for k, (nodes, times) in enumerate(scene.classes)
    ]
    return rows(
        story.worded(f"The {{parts}} of the cover. Their multiplicities add up to {_shown(story, total)}."),
        listed,
    )

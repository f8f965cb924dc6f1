"""The close of every lesson: the hole or antihole if there is one, then α ≤ θ ≤ cover number."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from ...results import ColoringResult, SetResult, ThetaResult
from ..pictures.umbrella import Umbrella, umbrella_of
from ..scene import Scene, partition_scene
from ..wording import amount, between, count, up
from .extra_calls import FurtherCalls
from .set_story import known_weight
from .story import PAGE_LIMIT, Story
from .theta_story import tell_umbrella


def tell_close(story: Story, further: FurtherCalls, result: ThetaResult | SetResult | ColoringResult) -> None:
    small, broke = 0 < len(story.subject) <= PAGE_LIMIT, result.status == "not_perfect"
    answer, call, story.call = story.frames[-1].scene, story.call, None
    representation = further.representation() if small and any(story.subject.weights) else None
    if representation and isinstance(result, ThetaResult):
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
        _sandwich(story, further, result, answer, representation.theta, umbrella_of(representation))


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
    total = sum(times for _, times in scene.classes) / scale
    exact = total == best.weight or (cover.optimal and scale == 1 and story.subject.unit is not None)
    story.known_set = known_weight(best)
    story.learn_theta(theta.lower, theta.upper)
    story.known_cover = f"= {total}" if exact and len(str(total)) < 13 else f"≤ {up(total, digits=6)}"
    text = _sentences(story, best, theta, total)
    story.tell("sandwich", "sandwich", "The sandwich", text, scene=scene, umbrella=umbrella)


def _sentences(story: Story, best: SetResult, theta: ThetaResult, total: Fraction) -> str:
    part = "independent set" if story.cliques else "clique"
    if story.subject.weighted:
        shown = amount(total) if total in (best.weight, int(total)) else up(total, digits=6)
        cover = f"{part}s of total multiplicity {shown} cover each vertex up to its weight"
    else:
        cover = f"{count(int(total), part)} can cover every vertex"
    text = f"There is {story.a_noun} of {story.subject.measure(best.weight)}, "
    text += f"{story.theta} is {between(theta.lower, theta.upper, story.unit)}, and {cover}. "
    if best.optimal and total == best.weight:
        return text + "Theta is sandwiched between the other two, so all three are equal."
    return text + "Theta always lies between the other two, and in a perfect graph the best of each meet it."

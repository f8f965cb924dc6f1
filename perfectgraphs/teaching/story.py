"""The steps of a lesson, and what the lessons on all problems have in common."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace

from ..events import Event
from ..results import Obstruction
from .recording import Call, bounds_of
from .scene import Scene, obstruction_name
from .subject import Subject
from .wording import between, count, interval, listing

PAGE_LIMIT = 100  # vertices; more cannot be told apart on a screen


@dataclass(frozen=True)
class Step:
    """One thing that happened, in words; see `Explanation`."""

    kind: str
    text: str
    nodes: tuple[Hashable, ...] = ()


@dataclass(frozen=True, eq=False)
class Frame:
    """A step with all that the page shows beside it.

    `sandwich` is what is known so far of the set, theta and the cover. The chart follows `call` as far as
    `iteration` (None for all of it), and rules a line at `target`.
    """

    step: Step
    heading: str
    scene: Scene
    sandwich: tuple[str, ...]
    call: Call | None = None
    iteration: Event | None = None
    target: float | None = None


@dataclass(eq=False)
class Story:
    """Frames in the making. With `cliques`, the sandwich is ω ≤ θ(complement) ≤ χ."""

    subject: Subject
    cliques: bool
    frames: list[Frame] = field(default_factory=list)
    scene: Scene = field(default_factory=Scene)
    call: Call | None = None
    unit: int | None = None  # theta is shown only closely enough to place it among the multiples of this
    exact_target: bool = False
    known_set: str = "?"
    known_theta: str = "?"
    known_cover: str = "?"

    @property
    def noun(self) -> str:
        return "clique" if self.cliques else "independent set"

    @property
    def a_noun(self) -> str:
        return "a clique" if self.cliques else "an independent set"

    @property
    def theta(self) -> str:
        return "theta of the complement" if self.cliques else "theta"

    @property
    def best(self) -> str:
        return "heaviest" if self.subject.weighted else "largest"

    def tell(
        self,
        kind: str,
        heading: str,
        text: str,
        nodes: Iterable[Hashable] = (),
        *,
        scene: Scene | None = None,
        iteration: Event | None = None,
        target: float | None = None,
    ) -> None:
        """Add a step. Unless it has a `scene` of its own, it rings `nodes` in the standing scene."""
        ordered = tuple(self.subject.labels[i] for i in self.subject.numbers(nodes))
        scene = scene or replace(self.scene, current=frozenset(ordered))
        if len(self.subject) > PAGE_LIMIT:
            scene = Scene()  # never drawn, and a scene a step would take quadratic memory
        step = Step(kind, text[0].upper() + text[1:], ordered)
        known = (self.known_set, self.known_theta, self.known_cover)
        self.frames.append(Frame(step, heading, scene, known, self.call, iteration, target))

    def begin(self, aim: str) -> None:
        subject = self.subject
        graph = "The graph, which is the complement of the input," if subject.complement else "The graph"
        size = f"{count(len(subject), 'vertex')} and {count(subject.edge_count, 'edge')}"
        self.tell("start", "The problem", f"{graph} has {size}. {aim}")

    def learn_theta(self, lower: float, upper: float) -> None:
        low, high = interval(lower, upper, self.unit)
        self.known_theta = f"= {low}" if low == high else f"{low} to {high}"

    def stuck(self, event: Event) -> None:
        nodes = event.nodes
        where = "the whole graph" if len(nodes) == len(self.subject) else self.subject.vertices(nodes)
        reason = event.detail.get("reason")
        if reason == "fractional":
            why = f"On {where}, {self.theta} is {between(*bounds_of(event), self.unit)}. "
            why += f"In a perfect graph it would equal the {self.quantity} of {self.a_noun}, "
            why += "but no such value lies in that range."
        elif reason == "dead_end":
            why = f"Theta promised {self.a_noun} that the deletions did not deliver. "
            why += "In a perfect graph every such promise is kept."
        elif reason == "no_class":
            why = f"On {where}, theta leads to no independent set that meets all the listed cliques. "
            why += "In a perfect graph it would, as every class of a best colouring meets them."
        else:
            why = f"On {where}, the argument for perfect graphs fails."
        self.tell("stuck", "The argument breaks", f"{why} So the graph is not perfect.", nodes)

    @property
    def quantity(self) -> str:
        return "weight" if self.subject.weighted else "size"

    def show_obstruction(self, obstruction: Obstruction, *, proved_anyway: bool) -> None:
        cycle, half = obstruction.cycle, len(obstruction.cycle) // 2
        names = listing([self.subject.names[node] for node in cycle], 25)
        if obstruction.kind == "odd_hole":
            shape = "each is joined to the next round the cycle, and to no other of them"
            gap = "needs 3 colours, though its largest clique has 2 vertices"
        else:
            shape = "each is joined to all the others except its two neighbours round the cycle"
            gap = f"needs {half + 1} colours, though its largest clique has {half} vertices"
        text = f"Vertices {names} form an {obstruction_name(obstruction)}: {shape}. "
        text += f"That subgraph {gap}, so the graph is not perfect."
        if proved_anyway:
            text += " The proved bounds hold all the same, as they do on any graph."
        self.tell("obstruction", "Not perfect", text, cycle, scene=Scene(obstruction=obstruction))

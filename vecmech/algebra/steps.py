"""The record of a calculation: its steps in order, each with its sentence, its equations and its results."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, IntEnum
from typing import TYPE_CHECKING, Any, Protocol

from vecmech import names
from vecmech.algebra.block import Block
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Q, Quantity, Relation
from vecmech.algebra.term import Substitution
from vecmech.document.shown import Look, Shown, as_text
from vecmech.messages import message

if TYPE_CHECKING:
    from vecmech.document.blocks import Section


class Stage(IntEnum):
    """The parts of a course's analysis of a linkage, in their order."""

    DATA = 0
    POSITIONS = 1
    VELOCITIES = 2
    ACCELERATIONS = 3
    LOADS = 4
    REACTIONS = 5
    CHECK = 6
    OTHER = 7  # of any other calculation


class LinkGroup(Protocol):
    """What a step works on, such as an Assur group."""

    @property
    def links(self) -> tuple[str, ...]: ...
    @property
    def symbol(self) -> str: ...
    @property
    def title(self) -> str: ...
    @property
    def class_(self) -> int: ...


@dataclass(frozen=True, eq=False, repr=False)
class Step(Shown):
    """Either one Given/Find block and what it finds, or some definitions.

    Each result has a name that is unique in its calculation, and remembers its expression in terms of earlier results.
    """

    key: str  # of its sentence, as "topic.key"
    about: Mapping[str, str]  # the links and points that it concerns, which its sentence may name
    results: tuple[Quantity, ...]
    stage: Stage = Stage.OTHER
    group: LinkGroup | None = None
    role: Enum | None = None  # by which code finds it. Each calculation has its own roles
    inline: bool = False  # its results are short values, which stand side by side

    @property
    def link(self) -> str | None:
        """The link that it is about."""
        return self.about.get("link")

    @property
    def other(self) -> str | None:
        """The link on which that one slides or turns."""
        return self.about.get("other")

    @property
    def point(self) -> str | None:
        return self.about.get("point")

    @property
    def purpose(self) -> str:
        """For users' programs. vecmech itself goes by `role`."""
        return self.key.partition(".")[2] if self.stage is Stage.OTHER else self.key.removeprefix("steps.")

    @property
    def sentence(self) -> str:
        """What it does, in the current language."""
        return message(self.key, **self.about) if self.key else ""

    @property
    def block(self) -> Block | None:
        """The Given/Find block that it solves."""
        first = self.results[0]
        return first.args[0] if first.op == "found" else None

    @property
    def equations(self) -> tuple[Relation, ...]:
        """Those of its block. A step of definitions has none."""
        return self.block.relations if self.block else ()

    def redone(self, substitution: Substitution) -> "Step":
        return replace(self, results=tuple(map(substitution, self.results)))

    def __section__(self, look: Look) -> "Section":
        from vecmech.algebra.typesetting.sections import step_blocks

        return step_blocks([self], look)

    __repr__ = as_text


class Steps(tuple[Step, ...], Shown):
    """Steps in the order of a hand calculation."""

    def select(self, stage: str | None = None, *, link: str | int | None = None) -> "Steps":
        """The steps of one stage, such as "velocities", of the group that holds `link`, or of both."""
        chosen = list(self)
        if link is not None:
            links = dict.fromkeys(member for step in self if step.group for member in step.group.links)
            member = names.find(link, links, "these steps have no link")
            chosen = [step for step in chosen if step.group and member in step.group.links]
        if stage is not None:
            stages = {each.name.lower(): each for each in Stage if each is not Stage.OTHER}
            wanted = stages[names.find(stage, stages, "there is no stage")]
            chosen = [step for step in chosen if step.stage is wanted]
        return Steps(chosen)

    def result(self, name: str) -> Any:
        """The scalar or vector with this symbol, such as "a_CB^n". It remembers the step that gave it."""
        results = {result.name or "": result for step in self for result in step.results}
        return results[names.find(name, results, "these steps have no result")]

    def __section__(self, look: Look) -> "Section":
        from vecmech.algebra.typesetting.sections import steps_section

        return steps_section(self, look)

    __repr__ = as_text


class Record:
    """Collects a topic's steps as they are taken. Each `key` names a sentence of that topic."""

    def __init__(self, topic: str, earlier: Iterable[Step] = ()) -> None:
        self.topic, self.steps = topic, list(earlier)

    def note(self, key: str, *results: Quantity, role: Enum | None = None, inline: bool = False) -> None:
        self.steps.append(Step(f"{self.topic}.{key}", {}, results, role=role, inline=inline))

    def define(self, key: str, symbol: str, value: Q) -> Q:
        self.note(key, result := value.named(symbol))
        return result

    def find(self, key: str, given: Given, *unknowns: Quantity) -> Any:
        """As `Given.find` returns them."""
        found = given.find(*unknowns)
        self.note(key, *(found if len(unknowns) > 1 else [found]))
        return found

"""Every assembly of a mechanism at its start."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from vecmech.algebra.newton import TOUCH
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.tape import Array
from vecmech.analysis.choices import CLEAR, EFFORT, Choices
from vecmech.analysis.run import Posed
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.wording import Inputs, in_words, near_lines
from vecmech.document.blocks import Section
from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError
from vecmech.messages import message

_MOST = 1024
_EFFORT = 8 * EFFORT


@dataclass(frozen=True, eq=False)
class Pose:
    """One assembly."""

    points: Mapping[str, Vector]  # positions, the frame's too
    links: Mapping[str, Scalar]  # angles of the moving links
    lines: tuple[str, ...]  # of a [near] table that selects it
    taken: bool  # whether the mechanism's own [near] does

    @property
    def near(self) -> dict[str, Any]:
        """Those lines, as the `near` of a `Mechanism`."""
        return tomllib.loads("\n".join(self.lines))


class Assemblies(Sequence[Pose], Shown):
    """A list of assemblies, which may be empty. Where it is not sure to be `complete`, its `notes` say why."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme, model, choices = scheme, scheme.model, Choices(scheme)
        start = model.input.start.si
        self.start = Inputs(model, [start])
        self._doubts = [
            ("searched", choices.open[k].group.symbol) for k, f in choices.finders.items() if not f.complete
        ]
        columns = _closing(choices, start, self._doubts)
        self._dead = np.zeros(0, bool)
        self.run = Posed(scheme, start, columns)
        self._poses: list[Pose] = []
        if columns.shape[1]:
            self._list(choices, start, columns)

    def _list(self, choices: Choices, start: float, columns: Array) -> None:
        scheme, trial = self.scheme, choices.trial(start, columns)
        lines = near_lines(scheme.model, trial.points, scheme.sheet.size) if trial.points else [()] * len(columns.T)
        taken = -1
        if (best := choices.best(start)).shape[1]:
            gaps = np.abs(np.sin((columns - best[:, :1]) / 2))  # angles may differ by turns
            taken = int(gaps.sum(axis=0).argmin())
        links = scheme.structure.links
        points = self.run.values([motion[0] for motion in scheme.points.values()])
        angles = self.run.values([scheme.sheet.phi[link] for link in links])
        for number, own in enumerate(lines):
            places = {point: r.at(number) for point, r in zip(scheme.points, points, strict=True)}
            turns = {link: phi.at(number) for link, phi in zip(links, angles, strict=True)}
            self._poses.append(Pose(places, turns, own, number == taken))
        self._dead = np.asarray((trial.margins <= CLEAR).any(axis=0))

    @property
    def complete(self) -> bool:
        return not self._doubts

    @property
    def notes(self) -> tuple[str, ...]:
        """In the current language."""
        notes = [message(f"assemblies.{key}", group=group) for key, group in self._doubts]
        lines = [pose.lines for pose in self]
        for key, marks in (("dead", self._dead), ("alike", [lines.count(own) > 1 for own in lines])):
            if numbers := [str(number) for number, marked in enumerate(marks, 1) if marked]:
                notes.append(message(f"assemblies.{key}", numbers=in_words(numbers)))
        if len(self) > 1 and self.scheme.model.drivers[0].working_stroke:
            notes.append(message("assemblies.own_start"))
        return tuple(notes)

    @overload
    def __getitem__(self, index: int) -> Pose: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Pose]: ...
    def __getitem__(self, index: int | slice) -> Pose | Sequence[Pose]:
        return self._poses[index]

    def __len__(self) -> int:
        return len(self._poses)

    def __section__(self, look: Look) -> Section:
        from vecmech.analysis.assemblies_section import assemblies_section

        return assemblies_section(self, look)

    def __repr__(self) -> str:
        return f"<{len(self)} assembl{'y' if len(self) == 1 else 'ies'} at {self.start}>"


def _closing(choices: Choices, start: float, doubts: list[tuple[str, str]]) -> Array:
    """Each way of each group, with each way of those before it that closes. Adds a note's key and group to `doubts`."""
    kept, assemblies = choices.any, choices.sheet.assemblies
    for depth in range(len(choices.open) + 1):
        kept = choices.branched(start, kept, depth - 1, _EFFORT) if depth else kept
        if not kept.shape[1]:
            break
        trial = choices.trial(start, kept, depth)
        least = np.array([-TOUCH if each.has_choice else TOUCH for each in assemblies])[: len(trial.margins), None]
        closes = (trial.margins >= least).all(axis=0)
        if depth:
            own = choices.open[depth - 1]
            dead = np.abs(trial.margins[assemblies.index(own)]) <= TOUCH
            loose = dead & np.isnan(sum(trial.angles[link] for link in own.group.links))
            if loose.any() or (own.block is not None and dead.any()):
                doubts.append(("loose" if loose.any() else "merged", own.group.symbol))
            twin = dead & (kept[choices.rows[depth - 1]][0] < 0) & (own.sign is not None)  # both signs give one pose
            closes &= ~loose & ~twin
        kept = kept[:, closes]
        if kept.shape[1] > _MOST:
            raise VecmechError(f"it has over {_MOST} assemblies, too many to list; list those of its first groups")
    return kept

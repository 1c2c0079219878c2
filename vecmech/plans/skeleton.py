"""A linkage as points, links and slides, and its picture in the conventional signs."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from vecmech.document.drawing.scales import unit
from vecmech.document.drawing.shapes import Circle, Label, Line, Place, Shape, Tone, Weight
from vecmech.plans.signs import BLOCK, HINGE, block, hatched, outline_order, point_symbol, support

_OVERHANG = BLOCK.real + 4  # of a guide, beyond the slider's origin at the end of its travel


@dataclass(frozen=True, eq=False)
class Slide:
    slider: str
    on: str
    origin: str  # the slider's point that stays on the guide
    e: Place  # the unit vector along the guide


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Links that share a point are hinged there. Over several positions, each guide covers its slider's travel."""

    points: Mapping[str, Place]
    links: Mapping[str, Sequence[str]]  # the frame too
    slides: Sequence[Slide]
    frame: str
    unlettered: Collection[str] = field(default_factory=set)
    sleeves: bool = True  # whether a block may be drawn away from its slider's origin

    def scaled(self, scale: float) -> "Skeleton":
        return replace(self, points={name: place / scale for name, place in self.points.items()})

    @cached_property
    def _sample(self) -> int:
        """The first frame in which the most points exist."""
        return int(np.argmax(np.atleast_1d(sum(np.isfinite(place) for place in self.points.values()))))

    def once(self, z: Place) -> complex:
        """For what is the same in every frame."""
        return complex(z[self._sample] if isinstance(z, np.ndarray) else z)

    @cached_property
    def middle(self) -> Place:
        return sum(self.points.values()) / len(self.points)

    @cached_property
    def hinges(self) -> list[str]:
        return [point for point in self.points if sum(point in own for own in self.links.values()) > 1]

    @cached_property
    def outlines(self) -> dict[str, tuple[Place, ...]]:
        orders = {k: outline_order({p: self.once(self.points[p]) for p in own}) for k, own in self.links.items()}
        return {link: tuple(self.points[point] for point in order) for link, order in orders.items()}

    def _seen_from(self, slide: Slide, place: Place) -> Any:
        """The slider's origin from a place, in the guide's axes."""
        return (self.points[slide.origin] - place) * np.conj(slide.e)

    def _bracket(self, slide: Slide) -> list[tuple[Place, Place]]:
        """A slider's body: a bar along the guide, and a stub from it to each point beside it."""
        origin = self.points[slide.origin]
        own = [self.points[point] for point in self.links[slide.slider]]
        lengths = [-self.once(self._seen_from(slide, place)).real for place in own]
        bar = origin + min(lengths) * slide.e, origin + max(lengths) * slide.e
        bars = [bar, *((origin + length * slide.e, place) for length, place in zip(lengths, own, strict=True))]
        return [(start, end) for start, end in bars if abs(self.once(end - start)) > 0.01]

    def seat(self, slide: Slide) -> Place:
        """Where a slider's block is drawn: at its origin, or further along its bar if a second pair is there."""
        origin, (start, end) = self.points[slide.origin], (self._bracket(slide) or [(0j, 0j)])[0]
        crowded = any(o is not slide and (o.on == slide.slider or o.origin == slide.origin) for o in self.slides)
        long = abs(self.once((end - start) * np.conj(slide.e)).real) > 5 * BLOCK.real
        return (0.4 * start + 0.6 * end) if crowded and long and self.sleeves else origin

    def guide(self, slide: Slide) -> tuple[Place, Place, tuple[Place, Place] | None]:
        """The ends of a guide, and on a moving link the bar that ties it to that link's nearest point."""
        origin, fixed = self.seat(slide), slide.on == self.frame
        own = [] if fixed else [self.points[point] for point in self.links[slide.on]]
        seen = [self.once(self._seen_from(slide, place)) for place in own]
        ranks = [(round(abs(z.imag), 3), abs(z.real)) for z in seen]
        base = own[ranks.index(min(ranks))] if own else self.once(origin) if fixed else origin
        travel = ((origin - base) * np.conj(slide.e)).real
        low, high = np.fmin.reduce(travel, None) - _OVERHANG, np.fmax.reduce(travel, None) + _OVERHANG
        foot = origin - travel * slide.e
        if not own:
            return foot + low * slide.e, foot + high * slide.e, None
        return foot + min(low, 0) * slide.e, foot + max(high, 0) * slide.e, (base, foot)

    def _away(self, place: complex, across: complex) -> complex:
        """Of the two ways across, the one that leads from the mechanism, or else down."""
        middle = np.atleast_1d(self.middle)
        lean = float(np.nansum(((place - middle) * np.conj(across)).real)) / len(middle)
        return across * (
            np.sign(lean)
            if abs(lean) > (25 if abs(across.imag) > 0.5 else 3)
            else -1
            if (across * (1 - 0.01j)).imag > 0
            else 1
        )

    def _down(self, hinge: str, links: Collection[str]) -> complex:
        """A support stands under its hinge, or over it if the links hang."""
        others = [p for k in links if k != self.frame and hinge in self.links[k] for p in self.links[k] if p != hinge]
        others += [s.origin for s in self.slides if s.on in links and s.on != self.frame and hinge in self.links[s.on]]
        rises = [np.atleast_1d(unit(self.points[other] - self.points[hinge])).imag for other in others]
        return 1j if rises and np.mean([np.nansum(rise) / len(rise) for rise in rises]) < -0.6 else -1j

    def ground(self, links: Collection[str], held: bool = True) -> Iterator[Shape]:
        """The frame, where it holds these links. If they are not `held`, only its guides' axes are left."""
        numbers = []
        for hinge in self.hinges if held else ():
            if hinge in self.links[self.frame] and any(hinge in self.links[link] for link in links):
                at, down = self.once(self.points[hinge]), self._down(hinge, links)
                yield from support(at, down)
                numbers.append(Label(at + 6 * down + 2, self.frame, "text", towards=1 + down, leader=True))
        for slide in self.slides:
            if {slide.slider, slide.on} - {self.frame} <= set(links) and self.frame in (slide.slider, slide.on):
                if slide.slider == self.frame:
                    start, end = (self.once(self.points[slide.origin] + k * BLOCK.real * slide.e) for k in (-1, 1))
                else:
                    start, end = map(self.once, self.guide(slide)[:2])
                yield Line((start, end), "thin", "faint", dashed=True)
                if held and np.isfinite(start + end):
                    side = self._away((start + end) / 2, 1j * self.once(slide.e))
                    yield from hatched(start + side * BLOCK.imag, end + side * BLOCK.imag, side)
                    foot = end + side * (BLOCK.imag + 0.8) - 2 * unit(end - start)
                    numbers.append(Label(foot, self.frame, "text", towards=side, leader=True))
        yield from numbers[:1]

    def bodies(self, links: Collection[str], ghost: bool = False) -> Iterator[Shape]:
        """Bars, plates, guides and sliders. A ghost is thin, and hides nothing."""
        look: tuple[Weight, Tone] = ("thin", "faint") if ghost else ("bold", "ink")
        sliders = [slide for slide in self.slides if slide.slider in links]
        outlines = [self.outlines[link] for link in links if link not in [slide.slider for slide in sliders]]
        outlines += [bar for slide in sliders for bar in self._bracket(slide)]
        for corners in outlines:
            if len(corners) > 2 and not ghost:
                yield Line(corners, *look, fill="tint")
        for corners in outlines:
            if len(corners) > 1:
                yield Line((*corners, *corners[:1] * (len(corners) > 2)), *look)
        for slide in self.slides:
            if slide.on in links:
                start, end, tie = self.guide(slide)
                yield Line((start, end), *look)
                yield from [Line(tie, *look)] if tie and abs(self.once(tie[1] - tie[0])) > 0.01 else []
            elif slide.slider in links and slide.on != self.frame:
                origin, reach = self.seat(slide), (_OVERHANG + 3) * slide.e
                yield Line((origin - reach, origin + reach), dashed=True)
        for slide in self.slides:
            origin = self.seat(slide)
            if slide.slider in links or (slide.slider == self.frame and slide.on in links):
                yield block(origin, slide.e, "thin" if ghost else "normal", look[1], filled=not ghost)
            elif slide.on in links:
                yield replace(block(origin, slide.e, "thin", "ink", filled=False), dashed=True)
        pins = [self.points[slide.origin] for slide in self.slides if self.seat(slide) is self.points[slide.origin]]
        carriers = [self.outlines[slide.on] for slide in self.slides]
        for corners in () if ghost else outlines:  # a rod that is hinged to a block is seen right up to its pin
            if any(corner is pin for corner in corners for pin in pins) and not any(corners is c for c in carriers):
                yield Line((*corners, *corners[: len(corners) > 2]), *look)

    def marks(self, links: Collection[str], among: Collection[str] | None = None) -> Iterator[Shape]:
        """Hinges, points with their letters, and the links' numbers."""
        own = {point for link in links for point in self.links[link]}
        for name, place in self.points.items():
            if name in own and name not in self.unlettered and (among is None or name in among):
                yield Circle(place, HINGE) if name in self.hinges else Circle(place, 0.55, fill="solid")
                yield Label(place, point_symbol(name), towards=self._clear_of_links(name))
        origins = {slide.slider: (self.seat(slide), slide.e) for slide in self.slides}
        for link in links:
            if link != self.frame and (self.links[link] or link in origins):
                yield self._number(link, origins.get(link))

    def _clear_of_links(self, name: str) -> Place:
        place = self.points[name]
        corners = [z for k, own in self.links.items() if name in own and k != self.frame for z in self.outlines[k]]
        if name not in self.hinges and len(corners) == 2 and not any(z is place for z in corners):
            return 1j * unit(corners[1] - corners[0])
        if name in self.links[self.frame] and name in self.hinges:
            return -1 - 0.4 * self._down(name, self.links)
        return unit(0.05j + sum(unit(place - corner) for corner in corners))

    def _number(self, link: str, seat: tuple[Place, Place] | None) -> Label:
        corners = self.outlines[link]
        carried = [self.guide(slide)[:2] for slide in self.slides if slide.on == link]
        if len(corners) > 2 and not seat:
            middle = sum(corners) / len(corners)
            return Label(
                (middle + corners[0] + corners[1]) / 3,
                link,
                "text",
                towards=-1j * unit(corners[1] - corners[0]),
                leader=True,
            )
        if (len(corners) == 2 or carried) and not seat:
            start, end = corners if len(corners) == 2 else carried[0]
            at, side = 0.62 * start + 0.38 * end, -1j * unit(end - start)
            return Label(at, link, "text", towards=side, along=0.22 * (end - start), leader=True)
        origin, e = seat or (corners[0], 0j)
        return Label(
            origin + e * (2.8 + BLOCK.imag * 1j), link, "text", towards=e * (0.6 + 1j), along=1.8 * e, leader=True
        )

    def shapes(self) -> list[Shape]:
        moving = [link for link in self.links if link != self.frame]
        return [*self.ground(moving), *self.bodies(moving), *self.marks(self.links)]

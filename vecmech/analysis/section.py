"""A solution as tables: its structure, motion, forces and checks."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.tape import Array
from vecmech.algebra.typesetting.display_units import display_unit, unit_text
from vecmech.algebra.units import Dimension
from vecmech.analysis.checks import Checks
from vecmech.analysis.noise import inputs_around, unseen, vanishes
from vecmech.analysis.printed_angles import printed_inputs
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import inputs_text, system_of
from vecmech.document.blocks import Heading, Section, Table, tabulated
from vecmech.document.numbers import direction, number_text
from vecmech.document.shown import Look
from vecmech.groups.friction import ENDS
from vecmech.groups.iteration import APPROXIMATIONS
from vecmech.messages import message, sentences_of
from vecmech.names import joined

SOUND = 1e-8  # the largest residual of a check that passes
_NOISE = 1e-10  # as a fraction of the largest value of its kind
_FEW = 100  # positions. Of more, only those are examined for remainders at which some result is small:
_SUSPECT = 1e7  # below so many times the noise
_MOST_ROWS = 72  # a solution with more positions shows as one line, unless it is passed to `show`
_COLUMNS = 8  # of results, side by side


Item = tuple[str, dict[str, Scalar | Vector]]  # a label and its fields; a vector stands for its angle
Listed = tuple[str, str, list[Item]]  # the keys of its title and of its items' label, and the items

say = sentences_of("tables")


def solution_section(solution: Solution, look: Look) -> Section:
    if look.brief and len(solution.run.positions) > _MOST_ROWS:
        return
    system, figures = look.system, look.figures
    model, structure = solution.scheme.model, solution.structure
    if model.title:
        yield Heading(model.title, 1)
    yield Heading(say("structure"))
    yield from structure.__section__(look)
    names = [[link, solution.link(link).name] for link in (model.frame, *structure.links)]
    yield Table("", [say("link"), say("name")], names)

    checks, single = solution.verify() if solution.forces else None, len(solution.run.positions) == 1
    sections, rubs = _sections(solution, checks, single), bool(checks and model.friction)

    def again(moved: Solution) -> list[Scalar | Vector]:
        return _fields(_sections(moved, checks and moved.verify(), single))

    values = _fields(sections)
    printed = dict(zip(map(id, values), without_noise(solution, values, again, figures), strict=True))
    writer = _SolutionTables(solution, system or system_of(model), figures, printed)
    if len(writer.inputs) == 1:
        yield say("at", position=writer.only_position)
    for title, label, items in sections:
        if items:
            yield Heading(say(title))
            yield from writer.tables(say(label), items)
    yield from friction_sentences(solution) if rubs else ()
    yield say("legend")
    if checks:
        verdict = "unchecked" if math.isnan(checks.worst) else "passed" if checks.worst < SOUND else "failed"
        yield say(f"{verdict}", worst=f"{checks.worst:.0e}" if checks.worst else "0")


def checks_section(checks: Checks, look: Look) -> Section:
    """Each residual in per cent, at the position where it is largest."""

    def per_cent(residual: Scalar) -> str:
        return number_text(round(100 * float(np.fmax.reduce(np.ravel(residual.si))), 6), max(look.figures - 1, 1))

    rows = [[link, per_cent(sums.forces), per_cent(sums.moments)] for link, sums in checks.links.items()]
    yield tabulated([(say("link"), ""), ("ΣF", "%"), ("ΣM", "%")], rows, say("link_residuals"))
    rows = [[", ".join(links), per_cent(residual)] for links, residual in checks.groups.items()]
    rows.append([say("all_links"), per_cent(checks.power)])
    yield tabulated([(say("group_links"), ""), ("ΣP", "%")], rows, say("group_residuals"))
    if rows := [["–".join(links), per_cent(residual)] for links, residual in checks.friction.items()]:
        yield tabulated([(message("structure.pair"), ""), ("ΔN", "%")], rows)


def _sections(solution: Solution, checks: Checks | None, single: bool) -> list[Listed]:
    """The tables of a `single` position have room for more fields."""
    sections = list(_kinematics(solution, single))
    if checks:
        sections += _forces(solution, checks, single)
        sections += _friction(solution, single) if solution.scheme.model.friction else ()
    return sections


def _fields(sections: list[Listed]) -> list[Scalar | Vector]:
    return [value for *_, items in sections for _, fields in items for value in fields.values()]


def _kinematics(solution: Solution, single: bool) -> Iterator[Listed]:
    scheme = solution.scheme
    links = map(solution.link, solution.structure.links)
    yield "links", "link", [(k.id, {"φ": k.angle, "ω": k.omega.z, "ε": k.epsilon.z}) for k in links]
    fixed = scheme.model.links[scheme.model.frame].points
    points: list[Item] = []
    for point in (solution.point(name) for name in scheme.points if name not in fixed):
        r, v, a = point.position, point.velocity, point.acceleration
        fields: dict[str, Scalar | Vector] = {"x": r.x, "y": r.y, "v": v.size, "∠v": v, "a": a.size, "∠a": a}
        brief = {symbol: value for symbol, value in fields.items() if isinstance(value, Scalar)}
        points.append((point.name, fields if single else dict(brief)))
    yield "points", "point", points
    slides = map(solution.slide, scheme.slides)
    yield (
        "slides",
        "slider",
        [(s.id, {"s": s.position, "v": s.velocity, "a": s.acceleration, "a_cor": s.coriolis.size}) for s in slides],
    )


def _forces(solution: Solution, checks: Checks, single: bool) -> Iterator[Listed]:
    reactions: list[Item] = []
    for reaction in solution.reactions:
        force = reaction.force
        fields: dict[str, Scalar | Vector] = {"R": force.size, "∠R": force}
        if single:
            fields |= {"Rx": force.x, "Ry": force.y, "Rn": reaction.normal.size, "Rt": reaction.tangential.size}
        if reaction.has_moment:
            fields["M"] = reaction.moment.z
        reactions.append((joined(reaction.by, reaction.on), fields))
    yield "reactions", "structure.pair", reactions

    if not solution.scheme.model.is_plain:
        yield from _drives(solution, checks)
        return
    sheet, driver = solution.scheme.sheet, solution.scheme.model.driver
    symbol = "M_b" if driver.turns else "F_b"
    drive: dict[str, Scalar | Vector] = {symbol: solution.balancing}
    drive |= {say("by_power", symbol=symbol): checks.balancing, say("residual"): checks.power}
    if sheet.at_pin:
        pivot = solution.reaction(sheet.model.frame, driver.link, balancing="force")
        drive |= {"F_b": force_at_pin(solution), f"{pivot.force.name} (F_b)": pivot.force.size}
    yield "balancing_moment" if driver.turns else "balancing_force", "driver", [(driver.link, drive)]


def force_at_pin(solution: Solution) -> Scalar:
    """The balancing force on a crank, with the sign of its moment."""
    size = solution.balancing_force.size
    return Scalar.leaf((size.si * np.sign(solution.balancing.si),), size.unit, "F_b")


def _drives(solution: Solution, checks: Checks) -> Iterator[Listed]:
    items: list[Item] = []
    for drive in solution.drivers:
        *symbols, effort = ("φ", "ω", "ε", "M_b") if kinds.is_angle(drive.position.unit) else ("s", "v", "a", "F_b")
        fields: dict[str, Scalar | Vector] = dict(
            zip(symbols, (drive.position, drive.speed, drive.acceleration), strict=True)
        )
        fields |= {effort: drive.balancing, say("by_power", symbol=effort): checks.drivers[drive.link]}
        if solution.scheme.model.duration is None:
            del fields[symbols[0]]  # it is the input
        items.append((drive.link, fields | {"P": drive.power}))
    yield "drivers.drives", "link", items


def _friction(solution: Solution, single: bool) -> Iterator[Listed]:
    friction, pairs, approximations = solution.friction, list[Item](), list[Item]()
    for pair in friction.pairs:
        fields: dict[str, Scalar | Vector] = {"N": pair.pressing}
        fields |= {f"N{end}": force for end, force in zip(ENDS, pair.contacts, strict=False)}
        fields |= {"M_f": pair.friction.z} if pair.at else {"F_f": pair.friction.size}
        pairs.append((joined(pair.by, pair.on), fields | {"P_f": pair.loss}))
        first = zip(APPROXIMATIONS, pair.approximations, strict=True)
        approximations.append((joined(pair.by, pair.on), {**dict(first), "N": pair.pressing}))
    yield "loads.approximations", "structure.pair", approximations if single else []
    yield "loads.friction", "structure.pair", pairs
    whole: dict[str, Scalar | Vector] = {"P_f": friction.loss, "η": friction.efficiency.to("%")}
    yield "loads.efficiency", "driver", [(solution.drivers[0].link, whole)]


def friction_sentences(solution: Solution) -> Iterator[str]:
    """Which way the power flows, where the mechanism is self-locking, and its efficiency over the cycle."""
    friction, run = solution.friction, solution.run
    held = np.ravel(friction.self_locking) & ~np.ravel(friction.jammed)
    for key, where in {"loads_drive": friction.loads_drive, "held": held, "jammed_at": friction.jammed}.items():
        if np.any(where):
            yield message(f"loads.{key}", positions=inputs_text(run.scheme.model, run.positions[np.ravel(where)]))
    if math.isnan(efficiency := friction.cycle_efficiency.si):
        yield message("loads.no_cycle_efficiency")
    else:
        yield message("loads.cycle_efficiency", efficiency=number_text(100 * efficiency))


def noise_levels(values: Iterable[Scalar | Vector], size: float) -> dict[Dimension, float]:
    """For each kind of result, what is only rounding. `size` is the mechanism's.

    A kind may be noise throughout, as ε is in a parallelogram. Its level then comes from the others.
    """
    largest: dict[Dimension, float] = {}
    for value in values:
        own = float(np.fmax.reduce(np.ravel(abs(value).si), initial=0))
        largest[value.dimension] = max(largest.get(value.dimension, 0), own)

    def of(kind: kinds.Kind) -> float:
        return largest.get(kind.unit.dimension, 0.0)

    rate = max(of(kinds.ANGULAR_VELOCITY), of(kinds.VELOCITY) / size)
    floors = {kinds.VELOCITY: rate * size, kinds.ACCELERATION: rate**2 * size, kinds.ANGULAR_VELOCITY: rate}
    floors |= {kinds.ANGULAR_ACCELERATION: rate**2, kinds.MOMENT: of(kinds.FORCE) * size}
    largest |= {kind.unit.dimension: max(floor, of(kind)) for kind, floor in floors.items()}
    return {dimension: _NOISE * value for dimension, value in largest.items()}


def without_noise(
    solution: Solution,
    values: Sequence[Scalar | Vector],
    again: Callable[[Solution], Sequence[Scalar | Vector]],
    figures: int = 4,
) -> list[Array]:
    """Each result as it is printed: in SI, in the shape (positions, components), and with noise as 0.

    `again` gives the same results of a solution at other inputs.
    """
    run, levels = solution.run, noise_levels(values, solution.scheme.sheet.size)

    def table(value: Scalar | Vector, count: int) -> Array:
        return np.broadcast_to(np.reshape(value.si, (-1, value.width)), (count, value.width))

    printed = [table(value, len(run.positions)).copy() for value in values]
    suspect = np.full(len(run.positions), len(run.positions) <= _FEW)
    for value, numbers in zip(values, printed, strict=True):
        if value.dimension != Dimension():
            numbers[np.abs(numbers) <= levels[value.dimension]] = 0
            suspect |= ((numbers != 0) & (np.abs(numbers) < _SUSPECT * levels[value.dimension])).any(axis=1)
    if not suspect.any():
        return printed
    inputs = inputs_around(run.analysis, run.positions[suspect], figures)
    moved = unseen(lambda: again(Solution(run.moved_to(inputs.ravel(), False, solution.forces), solution.forces)))
    for numbers, value in zip(printed, moved or (), strict=False):
        around = table(value, inputs.size).reshape(*inputs.shape, -1)
        numbers[suspect] = np.where(vanishes(numbers[suspect], around), 0, numbers[suspect])
    return printed


class _SolutionTables:
    def __init__(self, solution: Solution, system: str, figures: int, printed: dict[int, Array]) -> None:
        self.system, self.figures, self.printed = system, figures, printed
        unit, run = display_unit(solution.input, system), solution.run
        self.inputs = [number_text(round(x / unit.scale, 9), 6) for x in printed_inputs(run.analysis, run.positions)]
        self.analysis, model = run.analysis, solution.scheme.model
        self.symbol = model.input.symbol
        self.relative = {f"phi_{model.subscript(each)}" for each in model.drivers if each.on != model.frame}
        given = solution.scheme.model.input
        self.input_header = given.symbol.replace("phi", "φ", 1), unit_text(unit)
        self.only_position = f"{self.input_header[0]} = {self.inputs[0]}{' ' * (not given.turns)}{unit_text(unit)}"

    def _column(self, value: Scalar | Vector) -> tuple[str, list[str]]:
        numbers, *across = self.printed[id(value)].T
        if across:
            return "°", _angles(np.where((numbers == 0) & (across[0] == 0), np.nan, np.arctan2(across[0], numbers)))
        if kinds.is_angle(value.unit) and value.name == self.symbol:
            return "°", _angles(printed_inputs(self.analysis, numbers), wrap=False)
        if kinds.is_angle(value.unit):
            return "°", _angles(numbers, wrap=value.name not in self.relative)
        if value.dimension == Dimension() and value.unit.factors:
            return "%", [number_text(x, self.figures) for x in numbers / value.unit.scale]
        if value.dimension == Dimension():
            return "", [number_text(x, 1) for x in np.ravel(value.si)]
        unit = display_unit(value, self.system)
        return unit_text(unit), [number_text(x, self.figures) for x in numbers / unit.scale]

    def tables(self, label: str, items: list[Item]) -> Iterator[Table]:
        """One position has a row for each item. Several have a row each, and the items side by side."""
        columns = [(name, {symbol: self._column(v) for symbol, v in fields.items()}) for name, fields in items]
        if len(self.inputs) == 1:
            units = {symbol: unit for _, fields in columns for symbol, (unit, _) in fields.items()}
            rows = [[name, *(fields[s][1][0] if s in fields else "" for s in units)] for name, fields in columns]
            yield tabulated([(label, ""), *units.items()], rows)
            return
        while columns:
            headers = [(say("position"), ""), self.input_header]
            cells = [[str(index) for index in range(len(self.inputs))], self.inputs]
            while columns and (len(cells) == 2 or len(cells) + len(columns[0][1]) <= _COLUMNS + 2):
                name, fields = columns.pop(0)
                for symbol, (unit, texts) in fields.items():
                    headers.append((_of(symbol, name) if label != say("driver") else symbol, unit))
                    cells.append(texts)
            yield replace(tabulated(headers, list(zip(*cells, strict=True))), keys=2)


def _of(heading: str, name: str) -> str:
    """The name goes on the heading's symbol, which is its first word."""
    symbol, space, words = heading.partition(" ")
    return f"{symbol}_{name}{space}{words}"


def _angles(radians: Array, wrap: bool = True) -> list[str]:
    degrees = np.round(np.degrees(radians), 2)
    return [number_text(x, 5) for x in (direction(degrees) if wrap else degrees)]

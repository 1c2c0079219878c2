"""The machine's chapter, for a crank that turns fully with something to drive."""

from collections.abc import Callable

from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.document.blocks import Column, Heading, Numbers, Paragraph, Section, untitled, warning
from vecmech.document.text import Text, said, typeset
from vecmech.dynamics.machine import Machine, is_a_machine
from vecmech.dynamics.request import FlywheelRequest, read_request
from vecmech.dynamics.section import machine_section, motion_columns
from vecmech.dynamics.wording import MachineMeasures, say
from vecmech.errors import VecmechError
from vecmech.linkage.project import Chapter, Project
from vecmech.messages import message


def _of_machine(project: Project, section: Callable[[Machine], Section], instead: Callable[[str], Section]) -> Section:
    """A machine that nobody asked for may fail, and `instead` then takes the reason."""
    request = project.request(FlywheelRequest)
    if request is None and not is_a_machine(project.analysis):
        return ()
    try:
        machine = Machine(project.analysis, request or read_request(None, None), project.positions)
        blocks = list(section(machine))
        project.passed &= machine.passed
    except VecmechError as error:
        if request is not None:
            raise
        return instead(error.problem)
    if request is None and not machine.runs:
        project.advice.append(message("machine.flywheel_advice"))
    elif request is not None and machine.runs:
        project.conclusions.append(_conclusion(machine, MachineMeasures(machine, project.style)))
    return blocks


def _conclusion(machine: Machine, units: MachineMeasures) -> Text:
    figures = {"flywheel": machine.flywheel, "delta": machine.fluctuation, "power": abs(machine.mean_power)}
    about = {key: typeset(units.text(value)) for key, value in figures.items()}
    wheel = "flywheel_found" if machine.flywheel.si else "no_flywheel_found"
    power = "power_found" if machine.work.si > 0 else "engine_found" if machine.work.si else "idle_found"
    return *said(f"machine.{wheel}", **about), " ", *said(f"machine.{power}", **about)


def _pages(project: Project) -> Section:
    def section(machine: Machine) -> Section:
        yield Heading(say("title" if machine.runs else "title_constant"), 1)
        steps = machine.steps_at(float(project.worked[0].run.positions[0]))
        yield from untitled(machine_section(machine, project.style, steps))

    return _of_machine(
        project, section, lambda reason: [Heading(say("title"), 1), Paragraph(said("document.left_out", reason=reason))]
    )


def _numbers(project: Project) -> Section:
    def section(machine: Machine) -> Section:
        units = MachineMeasures(machine, project.style)
        yield from map(warning, machine.cautions)
        columns = [Column(c.name or "", unit_text(units.unit(c)), units.numbers(c)) for c in motion_columns(machine)]
        yield Numbers(say("sheet"), columns)

    return _of_machine(project, section, lambda _: ())


CHAPTERS = [Chapter("machine", 160, _pages, _numbers, FlywheelRequest)]

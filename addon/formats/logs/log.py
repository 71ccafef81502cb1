"""Any program's log: its steps as frames, with orbitals on those that print them."""

import re
from bisect import bisect
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ... import progress
from ...model.system import Frame, System
from ...model.units import HARTREE
from ..format import PROBE_BYTES, Format, Probe
from ..passage import Passage
from ..quantum.calculation import Calculation
from ..quantum.steps import assemble
from ..text import read_text
from .follow import Follower
from .printout import Printout
from .program import Program
from .programs import PROGRAMS

WAIT = "Wait for the job to finish, or copy the whole file"
UNCONVERGED = re.compile(
    r"SCF IS UNCONVERGED|Convergence failure -- run|SCF NOT CONVERGED|SCF failed to converge"
)
PATH_POINT = re.compile(r"\n +Point Number: +(\d+) +Path Number: +(\d+)")  # Gaussian's IRC


def program_of(text: str) -> Program | None:
    """The one whose banner comes first, since a log may name other programs further down."""
    found = [(m.start(), k) for k, p in enumerate(PROGRAMS) if (m := re.search(p.signature, text))]
    return PROGRAMS[min(found)[1]] if found else None


def matches(probe: Probe) -> bool:
    return not probe.binary and program_of(probe.text) is not None


def read(path: Path) -> System:
    program = program_of(Probe.of(path).text)
    assert program
    follower = Follower(_as_printed(read_text(path)), program)
    follower.run()
    text = follower.lines.text
    file = Passage(path, text, 0, len(text))
    finished = follower.facts["metadata"].get("success") or re.search(
        program.finished or "(?!)", text
    )
    steps, notes = _steps(follower)
    if not steps and follower.stumble and finished:
        cause = f"This line of a {program.name} log is not understood, and no geometry was found"
        raise file.part(follower.stumble - 1).error(cause, program.cure)
    if not steps:
        cause = f"This {program.name} log {'holds no' if finished else 'ends before any'} geometry"
        raise file.part(len(text) - 1).error(cause, program.cure if finished else WAIT)

    if not finished:
        count = sum(step.energy is not None for step in steps)
        notes.append(f"The job is still running or was stopped: it has {count} complete steps.")
    if UNCONVERGED.search(text):
        notes.append("An SCF did not converge, so its orbitals and energy are doubtful.")
    frames, atoms = [], None
    for step in progress.track(steps, "Verifying the steps"):
        calculation, frame = _verified(step, str(path), program)
        if frame.wavefunction or atoms is None:
            atoms = calculation.atoms()
        if not step.orbitals and (step is not steps[-1] or any(s.orbitals for s in steps)):
            frame = replace(frame, problem=None)
        elif not step.orbitals and not finished and not program.lack:
            cure = f"{WAIT}. If the orbitals are still missing: {program.cure}"
            problem = file.part(len(text) - 1).error("The log ends before the job does", cure)
            frame = replace(frame, problem=problem)
        frames.append(frame)
        notes += calculation.notes
    assert atoms
    return assemble(atoms, frames, str(path), f"{program.name} log", notes)


def _as_printed(text: str) -> str:
    """cclib counts columns and lines, so undo what editors and transfers do to them."""
    if "\n\n" in text and not re.search(r"[^\n]\n[^\n]", text[:PROBE_BYTES]):
        text = text.replace("\n\n", "\n")
    return text.expandtabs() if "\t" in text else text


def _verified(step: Printout, source: str, program: Program) -> tuple[Calculation, Frame]:
    try:
        calculation = step.calculation(source, program)
    except (ValueError, IndexError, TypeError):
        calculation = replace(step, orbitals=None).calculation(source, program)
        calculation.lack = "Its basis is not understood"
    frame = calculation.frame()
    if step.earlier:
        # A line search may have moved the atoms without saying so, which the overlaps betray.
        other = _verified(step.earlier, source, program)
        if other[0].error < calculation.error / 2:
            return other
    return calculation, frame


def _steps(follower: Follower) -> tuple[list[Printout], list[str]]:
    """The steps worth showing, in their order."""
    program, text, steps = follower.program, follower.lines.text, follower.steps
    final = follower.final_geometry()
    if final and (not steps or program.last_step_only):
        energies = np.ravel(follower.facts.get("scfenergies", ()))
        final.energy = float(energies[-1]) * HARTREE if len(energies) else None
        steps = [final]
    steps = [step for step in steps if len(step.numbers) == len(step.positions) > 0]
    if not steps:
        return [], []
    for match in re.finditer(program.total_energy or "(?!)", text):
        for step in _steps_at(steps, [match]):
            step.energy = float(match[1]) * HARTREE

    alike = [step for step in steps if np.array_equal(step.numbers, steps[-1].numbers)]
    notes = ["It holds several molecules, of which the last was read."] * (len(alike) < len(steps))
    if program.last_step_only:
        return alike[-1:], notes
    if points := list(PATH_POINT.finditer(text)):
        points.sort(key=lambda point: int(point[1]) * (1 if point[2] == "1" else -1))
        return _steps_at(alike, points) or alike, notes
    converged = _steps_at(alike, re.finditer(program.converged or "(?!)", text))
    if len(converged) > 1:
        notes.append(f"Of its {len(alike)} steps, the {len(converged)} converged points are shown.")
        return converged, notes
    return alike, notes


def _steps_at(steps: list[Printout], marks: Iterable[re.Match[str]]) -> list[Printout]:
    """The last step before each mark in the text, each only once."""
    ends = [step.end for step in steps]
    places = dict.fromkeys(bisect(ends, mark.start() + 1) for mark in marks)
    return [steps[place - 1] for place in places if place]


FORMAT = Format("Log", (".log", ".out", ".c4"), matches, read)

"""Any program's log: its steps as frames, with orbitals on those that print them."""

import re
from dataclasses import replace
from pathlib import Path

from ... import progress
from ...model.system import Frame, System
from ..format import PROBE_BYTES, Format, Probe
from ..passage import Passage
from ..quantum.calculation import Calculation
from ..quantum.steps import assemble
from ..text import read_text
from .follow import Follower
from .printout import Printout
from .program import Program
from .programs import PROGRAMS
from .stages import steps_of

WAIT = "Wait for the job to finish, or copy the whole file"
UNCONVERGED = re.compile(
    r"SCF IS UNCONVERGED|Convergence failure -- run|SCF NOT CONVERGED|SCF failed to converge"
)


def program_of(text: str) -> Program | None:
    """The one whose banner comes first, since a log may name other programs further down."""
    found = [(m.start(), k) for k, p in enumerate(PROGRAMS) if (m := re.search(p.signature, text))]
    return PROGRAMS[min(found)[1]] if found else None


def matches(probe: Probe) -> bool:
    return program_of(probe.text) is not None


def read(path: Path) -> System:
    program = program_of(Probe.of(path).text)
    assert program
    follower = Follower(_as_printed(read_text(path)), program)
    follower.run()
    text = follower.lines.text
    file = Passage(path, text, 0, len(text))
    finished = bool(follower.facts["metadata"].get("success"))
    if program.finished:
        finished = re.search(program.finished, text) is not None
    steps, notes = steps_of(follower, finished)
    if not steps and follower.stumble and finished:
        cause = f"This line of a {program.name} log is not understood, and no geometry was found"
        raise file.part(follower.stumble - 1).error(cause, program.cure)
    if not steps:
        cause = f"This {program.name} log {'holds no' if finished else 'ends before any'} geometry"
        raise file.part(len(text) - 1).error(cause, program.cure if finished else WAIT)

    if not finished:
        count = sum(step.energy is not None for step in steps)
        notes.append(f"The job is still running or was stopped. Complete steps: {count}.")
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
    if step.rival:
        # Orbitals are less orthonormal at any geometry but their own.
        other = _verified(step.rival, source, program)
        if other[0].error < calculation.error / 2:
            return other
    return calculation, frame


FORMAT = Format("Log", (".log", ".out", ".c4"), matches, read)

"""Any program's log: its steps as frames, with orbitals on those that print them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ... import progress
from ...errors import ReadError
from ...model.system import Frame, System
from ..format import Format, Probe
from ..passage import Passage
from ..quantum.calculation import Calculation
from ..quantum.steps import assemble
from ..text import read_text
from .follow import Follower
from .printout import Printout
from .program import Program
from .programs import PROGRAMS
from .restore import ORIGINAL, as_printed
from .stages import steps_of

WAIT = "Wait for the job to finish, or copy the whole file"
_OF_ATOMS, _OF_ORBITALS = "coord|geom|orient|struct", "basis|orbital|vector"  # words of headings
UNCONVERGED = re.compile(
    r"SCF IS UNCONVERGED|Convergence failure -- run|SCF NOT CONVERGED|SCF failed to converge"
)


def program_of(text: str) -> Program | None:
    """The one whose banner comes first, since a log may name other programs further down."""
    text = re.sub(r"[ \t]+", " ", text)
    for flags in (re.NOFLAG, re.IGNORECASE):
        banners = (re.search(program.signature, text, flags) for program in PROGRAMS)
        if found := [(banner.start(), k) for k, banner in enumerate(banners) if banner]:
            break
    return PROGRAMS[min(found)[1]] if found else None


def matches(probe: Probe) -> bool:
    return program_of(probe.text) is not None


def read(path: Path) -> System:
    program = program_of(Probe.of(path).text)
    assert program
    follower = Follower(path, as_printed(read_text(path), program, path), program)
    follower.run()
    finished = _has_finished(follower)
    steps, notes = steps_of(follower, finished)
    if not steps:
        raise _without_geometry(follower, finished)
    notes += _doubts(follower, steps, finished)
    frames, atoms = [], None
    for step in progress.track(steps, "Verifying the steps"):
        calculation, frame = _verified(step, str(path), program)
        if frame.wavefunction or atoms is None:
            atoms = calculation.atoms()
        if not step.orbitals and (step is not steps[-1] or any(s.orbitals for s in steps)):
            frame = replace(frame, problem=None)
        elif not step.orbitals and not finished and not program.lack:
            cure = f"{WAIT}. If the orbitals are still missing: {program.cure}"
            problem = follower.last_line().error("The log ends before the job does", cure)
            frame = replace(frame, problem=problem)
        elif frame.problem and not program.lack and (stumble := _stumble(follower, _OF_ORBITALS)):
            cause = f"{frame.problem.cause.rstrip('.')}; this line is not understood"
            frame = replace(frame, problem=stumble.error(cause, program.cure))
        frames.append(frame)
        notes += calculation.notes
    assert atoms
    return assemble(atoms, frames, str(path), f"{program.name} log", notes)


def _has_finished(follower: Follower) -> bool:
    if pattern := follower.program.finished:
        return re.search(pattern, follower.lines.text) is not None
    return bool(follower.facts["metadata"].get("success")) or follower.more_jobs


def _without_geometry(follower: Follower, finished: bool) -> ReadError:
    program = follower.program
    if not finished:
        return follower.last_line().error(f"This {program.name} log ends before any geometry", WAIT)
    if stumble := _stumble(follower, _OF_ATOMS) or _stumble(follower, ""):
        cause = f"This line is not as {program.name} prints it, and no geometry was found"
        return stumble.error(cause, ORIGINAL)
    return follower.last_line().error(f"This {program.name} log holds no geometry", program.cure)


def _doubts(follower: Follower, steps: list[Printout], finished: bool) -> Iterator[str]:
    if not finished:
        count = sum(step.energy is not None for step in steps)
        yield f"The job is still running or was stopped. Complete steps: {count}."
    if follower.more_jobs:
        yield "It holds several jobs, of which the first was read."
    for heading, line in follower.stumbles.items():
        if heading in follower.headings:
            yield f"Line {line.line:,} is not understood, so a step or its orbitals may be lost."
    if (stated := follower.facts.get("natom", 0)) > (found := len(steps[-1].numbers)):
        yield f"It states {stated:,} atoms, but only {found:,} were found."
    if UNCONVERGED.search(follower.lines.text):
        yield "An SCF did not converge, so its orbitals and energy are doubtful."


def _stumble(follower: Follower, pattern: str) -> Passage | None:
    """The first line that was not understood under such a heading."""
    stumbles = follower.stumbles.items()
    return next((line for heading, line in stumbles if re.search(pattern, heading, re.I)), None)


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

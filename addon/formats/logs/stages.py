"""Chooses and orders the steps of a log that are worth showing."""

import re
from bisect import bisect
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...model.units import HARTREE
from ..quantum.steps import same_shape
from .follow import Follower
from .printout import Printout

PATH_POINT = re.compile(r"\n +Point Number: +(\d+) +Path Number: +(\d+)")  # Gaussian's IRC
NOTICEABLE = 0.01  # Å


def steps_of(follower: Follower, finished: bool) -> tuple[list[Printout], list[str]]:
    """Every step, or only the converged points of a scan or a path; and notes that say so."""
    program, text = follower.program, follower.lines.text
    steps = [s for s in _with_final(follower, finished) if len(s.numbers) == len(s.positions) > 0]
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


def _with_final(follower: Follower, finished: bool) -> list[Printout]:
    """The steps with an energy, and what is to be made of a geometry printed after them."""
    steps, final = list(follower.steps), follower.final_geometry()
    if final is None:
        return steps
    if not finished:
        final.orbitals = None  # a guess
    if follower.program.last_step_only or not steps:
        energies = np.ravel(follower.facts.get("scfenergies", ()))
        final.energy = float(energies[-1]) * HARTREE if len(energies) else None
        earlier = follower.facts.get("atomcoords", [])[:-1]  # of a method that cclib does not know
        return [*(Printout(final.numbers, np.array(places, float)) for places in earlier), final]
    last = steps[-1]
    if finished and not same_shape(last.positions, final.positions, NOTICEABLE):
        return [*steps, replace(final, end=len(follower.lines.text))]
    if final.orbitals and not last.orbitals:
        final.energy = last.energy
        steps[-1] = replace(last, orbitals=final.orbitals, facts=final.facts, rival=final)
    return steps


def _steps_at(steps: list[Printout], marks: Iterable[re.Match[str]]) -> list[Printout]:
    """The last step before each mark in the text, each only once."""
    ends = [step.end for step in steps]
    places = dict.fromkeys(bisect(ends, mark.start() + 1) for mark in marks)
    return [steps[place - 1] for place in places if place]

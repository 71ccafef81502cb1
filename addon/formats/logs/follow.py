"""Follows cclib's parser through a log, to learn which energy and orbitals go with which geometry.

cclib's own result keeps only the last orbitals, and does not say which step they belong to.
"""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ... import limits, progress
from ...errors import ReadError
from ...model.units import HARTREE
from ..passage import Passage
from ..quantum.steps import same_place
from .lines import Lines
from .parsers import new_parser
from .printout import Printout, parsed_orbitals
from .program import Program
from .restore import ORIGINAL, break_in_atoms
from .tables import NamedOrbitals

GEOMETRIES = ("inputcoords", "atomcoords")
ENERGIES = ("scfenergies", "mpenergies", "ccenergies")
ORBITALS = ("mocoeffs", "nocoeffs")
REPORT_EVERY = 1 << 18  # characters


class Follower:
    def __init__(self, path: Path, text: str, program: Program) -> None:
        self.path, self.program = path, program
        self.parser = new_parser(program.parser, len(text))
        self.facts: dict[str, Any] = vars(self.parser)
        for pattern, replacement in program.respell.items():
            text = re.sub(pattern, replacement, text)
        self.lines = Lines(text)
        self.steps: list[Printout] = []  # each with an energy
        self.newest: Printout | None = None  # a geometry that has no energy yet
        # The lines that cclib could not read, by the heading that it was under
        self.stumbles: dict[str, Passage] = {}
        self.headings: set[str] = set()  # under which it found a geometry, an energy or orbitals
        self.more_jobs = False  # whether it stopped where another job starts
        self._seen: dict[str, tuple[Any, int, Any]] = {}
        self._uncollected = False  # whether the parser holds orbitals of the last step
        self._rerun: float | None = None  # the energy of a further SCF at the last step

    def run(self) -> None:
        program, lines, reported = self.program, self.lines, 0
        heading = re.compile(program.heading or "(?!)")
        if program.multireference and re.search(program.multireference, lines.text):
            self.facts["multireference"] = True
        for line in lines:
            if lines.place > reported + REPORT_EVERY:
                reported = lines.place
                progress.report("Reading the log", reported / len(lines.text))
            try:
                if heading.match(line):
                    self._read_table(line)
                    self.headings.add(line.strip())
                else:
                    self.parser.extract(lines, line)
                    self._notice(line)
            except ReadError:
                raise
            except Exception as error:  # cclib meets an unexpected line with any kind of error
                if type(error).__name__ == "StopParsing":
                    self.more_jobs = True
                    break
                if not lines.exhausted:
                    self.stumbles.setdefault(line.strip(), self.at(lines.place - 1))
                self._changed(ORBITALS)  # half a table is worth nothing
        self._collect()
        if program.needs_finishing:
            with suppress(Exception):
                self.parser.after_parsing()
                for step in self.steps:
                    step.facts = {**step.facts, **self._facts("coreelectrons", "charge")}

    def at(self, place: int) -> Passage:
        return Passage(self.path, self.lines.text, place, len(self.lines.text))

    def last_line(self) -> Passage:
        return self.at(len(self.lines.text) - 1)

    def _read_table(self, heading: str) -> None:
        assert self.program.read_table
        step = self._current()
        before = step.orbitals if step else None
        orbitals = self.program.read_table(heading, self.lines, self.facts, before)
        if step and orbitals is not before:
            self._attach(step, None if self.lines.exhausted else orbitals)

    def _attach(self, step: Printout, orbitals: NamedOrbitals | None) -> None:
        if self._rerun is not None:  # a line search may have moved the atoms without saying so
            step.rival = replace(step) if step.orbitals else None
            step.energy, self._rerun = self._rerun, None
        step.orbitals, step.facts = orbitals, self._facts()

    def _current(self) -> Printout | None:
        """The geometry that orbitals printed now belong to."""
        last, newest = self.steps[-1] if self.steps else None, self.newest
        moved = newest and not (last and same_place(newest.positions, last.positions))
        return newest if moved else last

    def _notice(self, heading: str) -> None:
        if (atoms := self.facts.get("natom", 0)) > len(self.lines.text):
            limits.check_room(atoms, "atoms", 0, self.path, self.at(self.lines.place - 1).line)
        for name in self._changed(GEOMETRIES + ENERGIES + ORBITALS):
            self.headings.add(heading.strip())
            latest = self.facts[name][-1]
            if name in ORBITALS:
                self._uncollected = not self.lines.exhausted
            elif name in ENERGIES:
                self._add_energy(float(np.ravel(latest)[-1]) * HARTREE, name == "scfenergies")
            elif len(latest):
                if blank := break_in_atoms(self.lines.text, self.lines.place):
                    raise self.at(blank).error("A blank line breaks its table of atoms", ORIGINAL)
                self._collect()
                if self.program.orbitals_first:
                    self._forget_orbitals()
                positions = np.array(latest, float).reshape(-1, 3)
                self.newest = Printout(np.empty(0, int), positions)
            elif not (self.lines.exhausted or self.program.last_step_only):
                # A table of atoms in which the parser found none.
                self.stumbles.setdefault(heading.strip(), self.at(self.lines.place - 1))

    def _changed(self, names: tuple[str, ...]) -> list[str]:
        """Which of these lists the parser has replaced, extended or changed at the end."""
        changed = []
        for name in names:
            values = self.facts.get(name)
            if values is not None and len(values):
                last = values[-1] if isinstance(values, list) else values
                before = self._seen.get(name)
                if before is None or before[2] is not last or before[1] != len(values):
                    self._seen[name] = values, len(values), last
                    changed.append(name)
        return changed

    def _add_energy(self, energy: float, scf: bool) -> None:
        """A geometry's first SCF energy counts, and then any correlated one."""
        if scf and not self.program.orbitals_first:
            self._collect()
            self._forget_orbitals()
        if step := self.newest:
            step.numbers, step.facts = self.numbers(), self._facts()
            # Orbitals that came before their geometry's energy were a guess.
            step.orbitals, step.energy, step.end = None, energy or None, self.lines.place
            if self.steps and same_place(self.steps[-1].positions, step.positions):
                earlier = self.steps.pop()
                if earlier.orbitals:  # kept, unless this calculation prints its own
                    step.orbitals, step.facts = earlier.orbitals, earlier.facts
                step.end = earlier.end
            self.steps.append(step)
            self.newest = self._rerun = None
            self._uncollected = "mocoeffs" in self.facts and self.program.orbitals_first
        elif self.steps and scf:
            self._rerun = energy
        elif self.steps:
            self.steps[-1].energy = energy

    def _collect(self) -> None:
        """Take the parser's orbitals as late as possible, since their energies may come last."""
        step = self._current()
        if step and self._uncollected:
            with suppress(ValueError, KeyError, TypeError):
                self._attach(step, parsed_orbitals(self.facts, self.program, HARTREE))
        self._uncollected = False

    def _forget_orbitals(self) -> None:
        """Some parsers append each SCF's orbitals to the last, as if they were another spin."""
        for name in ORBITALS:
            self.facts.pop(name, None)

    def _facts(self, *names: str) -> dict[str, Any]:
        names = names or ("gbasis", "coreelectrons", "nuclear_charges", "charge")
        return {name: self.facts[name] for name in names if name in self.facts}

    def numbers(self) -> Any:
        return np.array(self.facts.get("atomnos", self.facts.get("inputatoms", ())), int)

    def final_geometry(self) -> Printout | None:
        """The geometry printed last, if no energy followed it."""
        if self.newest:
            self.newest.numbers, self.newest.facts = self.numbers(), self._facts()
        return self.newest

"""The Molden format, in the dialects of the programs that write it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ... import limits
from ...errors import ReadError
from ...model.harmonics import LETTERS
from ...model.system import Frame, System
from ...model.units import BOHR, HARTREE, Floats, Ints
from ..format import Format, Probe
from ..passage import CUT_SHORT, UNFINISHED, Passage
from .calculation import Calculation
from .conventions import Contraction, molden_labels
from .dialects import readings
from .molden_orbitals import read_orbitals
from .nuclei import element_in, nucleus

Sections = dict[str, list[Passage]]  # each starts just after its name's closing bracket

CURE = "Write the Molden file again from the program, with its basis and orbitals"
HEADING = re.compile(r"\[([\w \t-]{1,30})\]")
SIGNATURE = re.compile(r"^[ \t]*\[\s*(molden\s+format|atoms\s*\][ \t(]*(au|ang))", re.I | re.M)
SHELL = re.compile(rf"\s*(sp|[{LETTERS}])\s+(\d{{1,9}})(?=\s|$)", re.I)
PURE_FLAGS = {"5d": {2, 3}, "5d7f": {2, 3}, "5d10f": {2}, "7f": {3}, "9g": {4, 5, 6, 7}}


def matches(probe: Probe) -> bool:
    return SIGNATURE.search(probe.text[:4096]) is not None


def read(path: Path) -> System:
    file = Passage.of(path)
    sections = _sections(file)
    steps, notes = _steps(sections)
    if "atoms" in sections:
        numbers, charges, positions = _atoms(sections["atoms"][0])
    elif steps:
        numbers, positions = steps[-1]
        charges = numbers.astype(float)
    elif "fr-coord" in sections:
        numbers, positions = _geometry(list(sections["fr-coord"][0].lines()))
        charges, positions = numbers.astype(float), positions * BOHR
    else:
        raise file.error_at_end("It has no [Atoms] section")
    _apply_core_potentials(sections, numbers, charges)
    calculation = Calculation(str(path), numbers, positions, charges, cure=CURE, notes=notes)
    energies = _energies(sections)
    calculation.energy = energies[-1] if energies else None

    if "sto" in sections:
        calculation.lack = "Its basis is of Slater functions, and only Gaussians can be drawn"
        calculation.cure = "Write the orbitals as cube files"
    elif "gto" in sections and "mo" in sections:
        _add_orbitals(calculation, sections)
    elif "gto" in sections and sections["gto"][0].ends_file:
        raise file.error_at_end("It ends in its basis, before any [MO] section")
    else:
        calculation.lack = f"It has no [{'MO' if 'gto' in sections else 'GTO'}] section"
    frames = [
        Frame(
            positions, energy=energies[k] if len(energies) == len(steps) else None, source=str(path)
        )
        for k, (_, positions) in enumerate(steps)
        if len(positions) == len(numbers)
    ]
    system = calculation.system("Molden", frames)
    if calculation.orbitals and system.frames[-1].problem and not file.whole.endswith("\n"):
        raise file.error_at_end("It ends in the middle of a line, and its orbitals do not verify")
    return system


def _sections(file: Passage) -> Sections:
    text, headings = file.whole, []
    place = text.find("[")
    while place >= 0:
        before = text[max(place - 80, 0) : place].rpartition("\n")[2]
        if not before.strip() and (heading := HEADING.match(text, place)):
            headings.append(heading)
        place = text.find("[", place + 1)
    sections: Sections = {}
    ends = [heading.start() for heading in headings[1:]] + [file.end]
    for heading, end in zip(headings, ends, strict=False):
        name = "".join(heading[1].lower().split())
        sections.setdefault(name, []).append(file.part(heading.end(), end))
    return sections


def _atoms(section: Passage) -> tuple[Ints, Floats, Floats]:
    heading = section.take_line("the atoms", blank=True)
    unit = heading.text.lower()
    if not re.search(r"a\.?u|bohr|ang", unit):
        raise heading.error("[Atoms] names no unit", "Add AU or Angs after it")
    rows = []
    for line in section.lines():
        _, charge, *position = line.after_words(1).floats("an atom's number, charge and place", 5)
        rows.append([*nucleus(line.words()[0], charge), *position])
    if not rows:
        raise section.error_at_end("[Atoms] lists no atoms")
    table = np.array(rows)
    return table[:, 0].astype(int), table[:, 1], table[:, 2:] * (1 if "ang" in unit else BOHR)


def _apply_core_potentials(sections: Sections, numbers: Ints, charges: Floats) -> None:
    """[Pseudo] and [Nval] give the charge that is left; [Core] the electrons that are gone."""
    for name in ("pseudo", "nval", "core"):
        for line in (line for section in sections.get(name, ()) for line in section.lines()):
            match = re.fullmatch(
                r"\s*(?:([a-z]\S*)\s+)?(?:(\d{1,9})[\s:]+)?:?\s*(\d{1,3})(\.0*)?\s*",
                line.text,
                re.I,
            )
            if not match or not (match[1] or match[2]):
                raise line.error(f"Expected an atom and a number of electrons in [{name.title()}]")
            if match[2]:
                chosen = np.arange(len(numbers)) == int(match[2]) - 1
            else:
                chosen = numbers == element_in(match[1])
            chosen &= charges > 0
            charges[chosen] = numbers[chosen] - int(match[3]) if name == "core" else int(match[3])


def _geometry(lines: list[Passage]) -> tuple[Ints, Floats]:
    numbers = np.array([element_in(line.words()[0]) or 0 for line in lines], int)
    places = [line.after_words(1).floats("an atom's place", 3) for line in lines]
    return numbers, np.reshape(places, (-1, 3))


def _steps(sections: Sections) -> tuple[list[tuple[Ints, Floats]], list[str]]:
    """The geometries of an optimisation, where they are given as XYZ; and a note if one is cut."""
    steps: list[tuple[Ints, Floats]] = []
    for section in sections.get("geometries", ())[:1]:
        if "xyz" in section.take_line("geometries", blank=True).text.lower():
            section.end = section.start + len(section.text.rstrip())
            try:
                while len(section):
                    count = section.take_line("a number of atoms").integer("a number of atoms")
                    section.take_line("a title", blank=True)
                    steps.append(_geometry([section.take_line("an atom") for _ in range(count)]))
            except ReadError as error:
                if not steps or error.cure != CUT_SHORT:
                    raise
                return steps, [UNFINISHED.format(len(steps) + 1)]
    return steps, []


def _energies(sections: Sections) -> list[float]:
    """Total energies in eV: one for each geometry, or that of the last SCF iteration."""
    for name, pattern in (
        ("geoconv", r"(?i)energy\s+([-+.\dde\s]+)$"),
        ("scfconv", r"(?i)\n([-+.\dde\s]+)$"),
    ):
        for section in sections.get(name, ()):
            found = list(
                re.compile(pattern, re.M).finditer(section.whole, section.start, section.end)
            )
            if found:
                values = section.part(*found[-1].span(1)).floats("energies") * HARTREE
                return values.tolist() if name == "geoconv" else values[-1:].tolist()
    return []


def _contractions(section: Passage) -> Iterator[Contraction]:
    """The shells of [GTO], all Cartesian for now."""
    section.take_line("the basis", blank=True)
    section.end = section.start + len(section.text.rstrip())
    center = -1
    while len(section):
        line = section.take_line("a shell")
        if not (match := SHELL.match(line.text)):
            center = int(line.ints("an atom's number, or a shell such as 's 3 1.00'")[0]) - 1
            continue
        letters, count = match[1].lower(), limits.PRIMITIVES.check(int(match[2]), line.path)
        scale = line.after_words(2).floats("a scale factor")[:1].sum() or 1.0
        start = section.start
        for _ in range(count):
            section.take_line("a primitive")
        primitives = section.part(start, section.start)
        table = primitives.floats("primitives", count * (1 + len(letters)))
        exponents, *columns = table.reshape(count, 1 + len(letters)).T
        for letter, column in zip(letters, columns, strict=True):
            labels = molden_labels(LETTERS.index(letter), False)
            yield Contraction(center, labels, exponents * scale**2, column)


def _add_orbitals(calculation: Calculation, sections: Sections) -> None:
    contractions = list(_contractions(sections["gto"][0]))
    most = sum(len(contraction.labels) for contraction in contractions)
    table = read_orbitals(sections["mo"], limits.BASIS_FUNCTIONS.check(most, calculation.source))
    pure = set().union(*(degrees for flag, degrees in PURE_FLAGS.items() if flag in sections))
    if "10f" in sections:
        pure.discard(3)
    program = _program(sections)
    calculation.readings = list(readings(contractions, pure, table.coefficients.shape[1], program))

    # CFOUR, and PySCF when it is given no occupations, count one spin of a closed shell.
    electrons, total = table.occupations.sum(), calculation.charges.sum()
    single = not table.beta.any() and np.isin(table.occupations, (0, 1)).all()
    if single and 2 * electrons == total and (electrons > 1 or program == "CFOUR"):
        table = replace(table, occupations=2 * table.occupations)
        calculation.notes.append("It lists one spin only, and was taken as a closed shell.")
    calculation.orbitals = table


def _program(sections: Sections) -> str:
    """The program that wrote the file, where that shows."""
    headings = sections.get("moldenformat", [])
    words = " ".join(part.text for part in headings + sections.get("title", [])).lower()
    if "orca_2mkl" in words:
        return "ORCA"
    return "CFOUR" if len(headings) > 1 else ""


FORMAT = Format("Molden", (".molden", ".input", ".mold", ".molf"), matches, read)

"""AIMPAC's wfn format, alone or inside a punch file of GAMESS."""

import re
from pathlib import Path

import numpy as np

from ... import limits
from ...model.system import System
from ...model.units import BOHR, HARTREE, Bools, Floats, Ints
from ..format import Format, Probe
from ..passage import Passage
from .calculation import Calculation, OrbitalTable
from .nuclei import nucleus
from .primitives import add_primitives

COUNTS = re.compile(
    r"^[ \t]*(\w+)\s+(\d{1,9})\s+MOL\s+ORBITALS\s+(\d{1,9})\s+PRIMITIVES\s+(\d{1,9})\s+NUCLEI",
    re.I | re.M,
)
PUNCH = re.compile(r"\s*\$DATA\s", re.I)
ATOM = re.compile(r"\s*([a-z]*)[^(]*\([^)]*\)(.*)CHARGE\s*=(.*)", re.I)
ORBITAL = re.compile(r"\n[ \t]*MO[ \t]*(\d{1,9})[^=\n]*=([^=\n]*?)ORB[^=\n]*=(.*)", re.I)
END = re.compile(r"\n[ \t]*END\s+DATA", re.I)
ENERGY = re.compile(r"ENERGY\s*=\s*(-\d+\.\d+)", re.I)
SPINS = re.compile(r"\$MOSPIN\s+\$END([\s123]+)", re.I)


def matches(probe: Probe) -> bool:
    return COUNTS.search(probe.text[:2048]) is not None or PUNCH.match(probe.text) is not None


def read(path: Path) -> System:
    file = Passage.of(path)
    counts = COUNTS.search(file.whole)
    if not counts:
        cure = "Open the log instead, or set AIMPAC=.TRUE. in $CONTRL"
        raise file.error("This GAMESS punch file holds no wfn section", cure)
    orbitals, primitives, atoms = (int(count) for count in counts.groups()[1:])
    if counts[1].upper() in ("SLATER", "STO"):
        raise file.error("Its basis is of Slater functions", "Write the orbitals as cube files")
    limits.BASIS_FUNCTIONS.check(primitives, path, 2)
    rest = file.part(counts.end())
    rest.take_line("the atoms", blank=True)
    table = np.reshape([_atom(rest.take_line("an atom")) for _ in range(atoms)], (-1, 5))
    calculation = Calculation(str(path), table[:, 0].astype(int), table[:, 2:] * BOHR, table[:, 1])

    place = rest.part(rest.start)
    centers = _integers(rest, "CENTRE ASSIGNMENTS", primitives)
    types = _integers(rest, "TYPE ASSIGNMENTS", primitives)
    exponents: list[float] = []
    while len(exponents) < primitives:
        exponents += rest.take_line("exponents").after_words(1).floats("exponents").tolist()
    if not len(centers) == len(types) == len(exponents) == primitives:
        raise place.error(f"It does not list {primitives} centres, types and exponents")
    if not (end := END.search(file.whole, rest.start - 1)):
        raise file.error_at_end("It ends before END DATA")
    found = _orbitals(rest.part(rest.start - 1, end.start()), orbitals, primitives)
    add_primitives(calculation, place, centers, types, np.array(exponents), found)
    if energy := ENERGY.search(file.whole, end.end()):
        calculation.energy = float(energy[1]) * HARTREE
    return calculation.system("wfn")


def _atom(line: Passage) -> list[float]:
    if not (match := ATOM.match(line.whole, line.start, line.end)):
        raise line.error("Expected an atom with its centre, place and charge")
    charge = line.part(*match.span(3)).number("a nuclear charge")
    return [*nucleus(match[1], charge), *line.part(*match.span(2)).floats("an atom's place", 3)]


def _integers(rest: Passage, heading: str, count: int) -> Ints:
    """Lists of three columns a number, which run together from 100 on."""
    values: list[int] = []
    while len(values) < count:
        line = rest.take_line(heading)
        if not line.text.lstrip().upper().startswith(heading[:4]):
            raise line.error(f"Expected {heading}")
        for word in line.after_words(1).text.upper().replace("ASSIGNMENTS", "").split():
            if not word.isdecimal():
                raise line.error(f"Expected whole numbers after {heading}")
            values += [int(word[max(end - 3, 0) : end]) for end in range(len(word), 0, -3)][::-1]
    return np.array(values, int)


def _orbitals(text: Passage, count: int, primitives: int) -> OrbitalTable:
    headings = list(ORBITAL.finditer(text.whole, text.start, text.end))
    if len(headings) != count or not count:
        raise text.error_at_end(f"It promises {count} orbitals and holds {len(headings)}")
    ends = [heading.start() for heading in headings[1:]] + [text.end]
    rows = [
        text.part(heading.end(), end).floats(f"orbital {heading[1]}", primitives)
        for heading, end in zip(headings, ends, strict=True)
    ]
    numbers = np.array([int(heading[1]) for heading in headings])
    occupations = np.array([text.part(*h.span(2)).number("an occupation") for h in headings])
    energies = np.array([text.part(*h.span(3)).number("an energy") for h in headings])
    stated = SPINS.search(text.whole, text.end)
    if stated and len(stated[1].split()) == count:
        beta = np.array(stated[1].split()) == "2"
    else:
        beta = _guess_beta(numbers, energies, occupations)
    energies = energies * HARTREE if energies.any() else np.full(count, np.nan)
    return OrbitalTable(np.array(rows), energies, occupations, beta)


def _guess_beta(numbers: Ints, energies: Floats, occupations: Floats) -> Bools:
    """The format has no spins: the beta orbitals start where the list starts over."""
    if len(numbers) > 1 and occupations.max() < 1.05:
        restarts = np.diff(numbers) != 1, np.diff(occupations) - 0.5, -np.diff(energies) - 1e-5
        for restart in restarts:
            if restart.max() > 0:
                return np.arange(len(numbers)) > restart.argmax()
    return np.zeros(len(numbers), bool)


FORMAT = Format("wfn", (".wfn",), matches, read)

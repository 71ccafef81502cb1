"""Molekel's mkl format, which ORCA writes."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from ... import limits
from ...model.harmonics import LETTERS
from ...model.system import System
from ...model.units import HARTREE, Floats
from ..format import Format, Probe
from ..passage import Passage
from .calculation import Calculation, OrbitalTable
from .conventions import Contraction, molden_labels
from .dialects import conventions_for
from .verify import Reading

SIGNATURE = re.compile(r"^[ \t]*\$MKL\b", re.I | re.M)
HEADING = re.compile(r"\n[ \t]*\$(\w+)[^\n]*")
SHELL = re.compile(rf"\n[ \t]*(?:\$\$|(\d{{1,3}})[ \t]+(sp|[{LETTERS}])(?=\s)[^\n]*)", re.I)


def matches(probe: Probe) -> bool:
    return SIGNATURE.search(probe.text[:1024]) is not None


def read(path: Path) -> System:
    file = Passage.of(path)
    headings = list(HEADING.finditer(file.whole))
    if not headings or headings[-1][1].upper() != "END":
        raise file.error_at_end("It ends without $END")
    sections = {
        heading[1].upper(): file.part(heading.end(), following.start())
        for heading, following in pairwise(headings)
    }
    if "COORD" not in sections:
        raise file.error_at_end("It has no $COORD")
    table = np.reshape([line.floats("an atom", 4) for line in sections["COORD"].lines()], (-1, 4))
    numbers = table[:, 0].clip(-1, 999).astype(int)
    calculation = Calculation(str(path), numbers, table[:, 1:], numbers.astype(float))
    calculation.cure = "Write it again with orca_2mkl NAME -mkl"
    if "CHAR_MULT" in sections:
        calculation.net_charge = sections["CHAR_MULT"].floats("charge and multiplicity", 2)[0]
    if "BASIS" in sections and "COEFF_ALPHA" in sections:
        shells = list(_contractions(sections["BASIS"]))
        program = "ORCA" if "ORCA" in file.whole[:200].upper() else ""
        calculation.readings = [Reading(shells, way) for way in conventions_for(shells, program)]
        calculation.orbitals = _orbitals(sections, sum(len(shell.labels) for shell in shells))
    return calculation.system("Molekel")


def _contractions(section: Passage) -> Iterator[Contraction]:
    marks, center = list(SHELL.finditer(section.whole, section.start, section.end)), 0
    ends = [mark.start() for mark in marks[1:]] + [section.end]
    for mark, end in zip(marks, ends, strict=False):
        if not mark[1]:
            center += mark is not marks[0]
            continue
        letters, body = mark[2].lower(), section.part(mark.end(), end)
        values = body.floats("primitives")
        if len(values) % (1 + len(letters)):
            raise body.error("A primitive lacks its exponent or coefficient")
        exponents, *columns = values.reshape(-1, 1 + len(letters)).T
        limits.PRIMITIVES.check(len(exponents), body.path)
        for degree, column in zip(map(LETTERS.index, letters), columns, strict=True):
            labels = molden_labels(degree, int(mark[1]) == 2 * degree + 1)
            yield Contraction(center, labels, exponents, column)


def _orbitals(sections: dict[str, Passage], size: int) -> OrbitalTable:
    sets, occupations = [], []
    for spin in ("ALPHA", "BETA"):
        if section := sections.get(f"COEFF_{spin}"):
            sets.append(_columns(section, size))
            if f"OCC_{spin}" not in sections:
                raise section.error_at_end(f"It has no $OCC_{spin}")
            occupations.append(sections[f"OCC_{spin}"].floats("occupations", len(sets[-1])))
    table = np.vstack(sets)
    beta = np.arange(len(table)) >= len(sets[0])
    return OrbitalTable(table[:, 1:], table[:, 0] * HARTREE, np.concatenate(occupations), beta)


def _columns(section: Passage, size: int) -> Floats:
    """A row for each orbital: its energy, and then its coefficients."""
    lines, blocks = list(section.lines()), []
    if not lines or len(lines) % (size + 2):
        raise section.error_at_end(f"Its orbitals do not fit a basis of {size} functions")
    for first in range(0, len(lines), size + 2):
        columns = len(lines[first].words())
        block = section.part(lines[first].end, lines[first + size + 1].end)
        blocks.append(block.floats("orbitals", columns * (size + 1)).reshape(-1, columns).T)
    return np.vstack(blocks)


FORMAT = Format("Molekel", (".mkl",), matches, read)

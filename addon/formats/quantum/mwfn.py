"""Multiwfn's mwfn format."""

import re
from pathlib import Path

import numpy as np

from ...model.system import System
from ...model.units import HARTREE
from ..format import Format, Probe
from ..passage import Passage
from .calculation import Calculation, OrbitalTable
from .packed import unpack_readings

# A list's "$Name", a value's "Name=", or a comment.
ENTRY = re.compile(r"\n[ \t]*(?:\$([^\n]*)|(\w+)[ \t]*=|#[^\n]*)")
SIGNATURE = re.compile(r"^[ \t]*wfntype\s*=", re.I | re.M)
BETA = 2


class Entries:
    def __init__(self, file: Passage) -> None:
        self.file = file
        self.found: dict[str, list[Passage]] = {}
        entries = list(ENTRY.finditer(file.whole))
        ends = [entry.start() for entry in entries[1:]] + [file.end]
        for entry, end in zip(entries, ends, strict=False):
            name = " ".join((entry[1] or entry[2] or "").lower().split())
            self.found.setdefault(name, []).append(file.part(entry.end(), end))

    def __getitem__(self, name: str) -> Passage:
        return self.all(name, None)[0]

    def all(self, name: str, count: int | None) -> list[Passage]:
        found = self.found.get(name, [])
        if not found or count not in (None, len(found)):
            raise self.file.error_at_end(f"It lacks an entry {name.title()!r}")
        return found

    def number(self, name: str) -> float | None:
        return self[name].number(name) if name in self.found else None


def matches(probe: Probe) -> bool:
    return SIGNATURE.search(probe.text[:4096]) is not None


def read(path: Path) -> System:
    entries = Entries(Passage.of(path))
    rows = [line.after_words(2).floats("an atom", 5) for line in entries["centers"].lines()]
    table = np.reshape(rows, (-1, 5))
    numbers = table[:, 0].clip(-1, 999).astype(int)
    calculation = Calculation(str(path), numbers, table[:, 2:], table[:, 1])
    energy = entries.number("e_tot")
    calculation.energy = energy * HARTREE if energy else None
    calculation.net_charge = entries.number("charge")
    calculation.electrons = sum(entries.number(name) or 0 for name in ("naelec", "nbelec")) or None
    if entries.number("ndim"):
        calculation.lack = "It is a periodic calculation, whose orbitals cannot be drawn"
        calculation.cure = "Write them as cube files"
        return calculation.system("mwfn")

    calculation.readings = readings = unpack_readings(
        entries["shell types"],
        entries["shell types"].ints("shell types"),
        entries["shell centers"].ints("shell centres") - 1,
        entries["shell contraction degrees"].ints("contraction degrees"),
        entries["primitive exponents"].floats("exponents"),
        entries["contraction coefficients"].floats("contraction coefficients"),
    )
    count = len(entries.all("index", None))
    spins, energies, occupations = (
        np.array([entry.number(name) for entry in entries.all(name, count)])
        for name in ("type", "energy", "occ")
    )
    size = len(readings[0])
    coefficients = np.array([row.floats("an orbital", size) for row in entries.all("coeff", count)])
    # The format wants as many orbitals as functions, and Multiwfn pads the list with zeros.
    real = coefficients.any(axis=1)
    calculation.orbitals = OrbitalTable(
        coefficients[real], energies[real] * HARTREE, occupations[real], spins[real] == BETA
    )
    return calculation.system("mwfn")


FORMAT = Format("mwfn", (".mwfn",), matches, read)

"""AIMAll's extended wavefunction format, wfx."""

import re
from itertools import pairwise
from pathlib import Path

import numpy as np

from ...model.system import System
from ...model.units import BOHR, HARTREE
from ..format import Format, Probe
from ..passage import Passage
from .calculation import Calculation, OrbitalTable
from .primitives import add_primitives

TAG = re.compile(r"<([^<>\n]{1,120})>")
SIGNATURE = re.compile(r"^[ \t]*<\s*number\s+of\s+(nuclei|primitives)\s*>", re.I | re.M)


class Tags:
    """What follows each tag, up to the next. A missing closing tag therefore does no harm."""

    def __init__(self, file: Passage) -> None:
        self.file = file
        self.found: dict[str, list[Passage]] = {}
        tags = list(TAG.finditer(file.whole))
        for tag, following in pairwise(tags):
            name = " ".join(tag[1].lower().split())
            self.found.setdefault(name, []).append(file.part(tag.end(), following.start()))

    def __getitem__(self, name: str) -> Passage:
        if name not in self.found:
            raise self.file.error_at_end(f"It ends without a whole <{name.title()}>")
        return self.found[name][0]

    def number(self, name: str) -> float | None:
        text = self[name].text.strip().lower() if name in self.found else ""
        return self[name].number(name) if text not in ("", "nan", "unknown") else None


def matches(probe: Probe) -> bool:
    return SIGNATURE.search(probe.text) is not None


def read(path: Path) -> System:
    tags = Tags(Passage.of(path))
    numbers = tags["atomic numbers"].ints("atomic numbers")
    charges = tags["nuclear charges"].floats("nuclear charges", len(numbers))
    positions = tags["nuclear cartesian coordinates"].floats("coordinates", 3 * len(numbers))
    calculation = Calculation(str(path), numbers, positions.reshape(-1, 3) * BOHR, charges)
    calculation.electrons = tags.number("number of electrons")
    calculation.net_charge = tags.number("net charge")
    energy = tags.number("energy = t + vne + vee + vnn")
    calculation.energy = energy * HARTREE if energy else None

    centers = tags["primitive centers"].ints("primitive centres")
    types = tags["primitive types"].ints("primitive types", len(centers))
    exponents = tags["primitive exponents"].floats("exponents", len(centers))
    orbitals = _orbitals(tags, len(centers))
    add_primitives(calculation, tags["primitive types"], centers, types, exponents, orbitals)
    return calculation.system("wfx")


def _orbitals(tags: Tags, primitives: int) -> OrbitalTable:
    occupations = tags["molecular orbital occupation numbers"].floats("occupations")
    count = len(occupations)
    energies = tags["molecular orbital energies"].floats("orbital energies", count)
    spins = tags["molecular orbital spin types"]
    beta = [line.text.strip().lower() == "beta" for line in spins.lines()]
    if len(beta) != count:
        raise spins.error(f"It gives {len(beta)} spins for {count} orbitals")
    bodies = tags.found.get("/mo number", [])
    if len(bodies) != count or not count:
        raise tags.file.error_at_end(f"It promises {count} orbitals and holds {len(bodies)}")
    rows = [body.floats("an orbital's coefficients", primitives) for body in bodies]
    energies = energies * HARTREE if energies.any() else np.full(count, np.nan)
    return OrbitalTable(np.array(rows), energies, occupations, np.array(beta))


FORMAT = Format("wfx", (".wfx",), matches, read)

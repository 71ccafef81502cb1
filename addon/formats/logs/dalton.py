"""DALTON's logs, whose orbitals cclib does not read. They are over symmetry-adapted functions."""

import re
from typing import Any

import numpy as np

from ...model.units import HARTREE, Floats
from ..fortran import floats
from ..quantum.calculation import OrbitalTable
from .lines import Lines
from .program import Program
from .tables import Layout, NamedOrbitals, blocks

LAYOUT = Layout(
    columns=re.compile(r" *Orbital +((?:\d+\s+)+)$"),
    row=re.compile(r" *(\d+) [^:]+:\S+ +([-\d.* ]+)$"),
    decimals=4,
)
FUNCTION = re.compile(r"(?m)^ *\d+ +\S+ +(?:# ?\d+ +)?(\d[a-z]\S*) +\d")
COMBINATION = re.compile(r"(?m)^ *\d+ +\S+ +\d[a-z]\S* +(\d+(?: *[-+] *\d+)*) *$")
LEVELS = re.compile(r"(?m)^ *(\d) (?: *[A-Za-z]\S*)? +((?:-?\d+\.\d+\s+)+)")


def read_table(
    heading: str, lines: Lines, facts: dict[str, Any], before: NamedOrbitals | None
) -> NamedOrbitals | None:
    """The first species' heading starts the table, which holds closed-shell SCF orbitals."""
    earlier = lines.text[: lines.place]
    if facts.get("mult", 1) != 1 or re.search(r"Wave function type +\W+ (MC|CI)", earlier):
        return None
    names = FUNCTION.findall(_after(earlier, "Contracted Orbitals"))[: facts["nbasis"]]
    species = _species(earlier, len(names))
    filled = floats(_after(earlier, "Orbital occupations :").partition("\n")[0])
    table = _after(earlier, " Sym  ").partition("E(LUMO)")[0]
    levels = {int(number) - 1: floats(values) for number, values in LEVELS.findall(table)}
    rows = {k: np.full((len(values), len(names)), np.nan) for k, values in levels.items()}

    while number := re.match(r" *Molecular orbitals for symmetry species +(\d)", heading):
        k = int(number[1]) - 1
        for block in blocks(lines, LAYOUT):
            # Rows whose coefficients are all small are left out, and then the block is dropped.
            if len(block.rows) == len(species[k]):
                for orbital, row in zip(
                    block.numbers, block.coefficients() @ species[k], strict=True
                ):
                    rows[k][orbital - 1 : orbital] = row
        heading = next(lines)
    lines.put_back(heading)

    energies = np.concatenate(list(levels.values())) * HARTREE
    occupations = np.concatenate([2.0 * (np.arange(len(levels[k])) < filled[k]) for k in levels])
    ranking = np.argsort(energies, kind="stable")
    by_atom = np.concatenate(facts["atombasis"])
    coefficients = np.vstack(list(rows.values()))[np.ix_(ranking, by_atom)]
    beta = np.zeros(len(ranking), bool)
    found = OrbitalTable(coefficients, energies[ranking], occupations[ranking], beta)
    return NamedOrbitals(found, [names[function] for function in by_atom])


def _after(text: str, phrase: str) -> str:
    return text[text.rindex(phrase) + len(phrase) :]


def _species(text: str, size: int) -> list[Floats]:
    """For each species, its functions as signed sums of the atoms' functions."""
    if "Number of orbitals in each symmetry:" not in text:
        return [np.eye(size)]
    counts, _, listing = _after(text, "Number of orbitals in each symmetry:").partition("\n")
    matrix = np.zeros((size, size))
    for row, terms in zip(matrix, COMBINATION.findall(listing)[:size], strict=True):
        signed = floats(terms.replace(" ", "")).astype(int)
        row[np.abs(signed) - 1] = np.sign(signed)
    return np.split(matrix, np.cumsum(floats(counts).astype(int))[:-1])


DALTON = Program(
    "DALTON",
    "DALTON",
    signature=r"Dalton - An Electronic Structure Program",
    cure="Open the file molden.inp from the archive that DALTON writes",
    heading=r" *Molecular orbitals for symmetry species +1",
    read_table=read_table,
)

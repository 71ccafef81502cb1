"""Psi4's logs. cclib drops the names of the rows, whose order depends on the basis."""

import re
from typing import Any

import numpy as np

from ...model.harmonics import Labels, cartesian_labels, pure_labels
from ...model.units import HARTREE
from ..quantum.conventions import STANDARD, Convention
from .lines import Lines
from .program import Program
from .tables import Layout, NamedOrbitals, blocks, joined, one_spin

LAYOUT = Layout(
    columns=re.compile(r" {12,}((?:\d+\s+)+)$"),
    row=re.compile(r" *\d+ +((?:[A-Za-z]\S* +\S+)?) *(-?\d+\.[-\d. ]+)$"),
    decimals=7,
    footer=re.compile(r" *(Ene|Sym|Occ) "),
)


def read_table(
    heading: str, lines: Lines, facts: dict[str, Any], before: NamedOrbitals | None
) -> NamedOrbitals | None:
    if not (found := list(blocks(lines, LAYOUT))):
        return before
    energies, occupations = (
        np.hstack([block.values(block.others[line].split(None, 1)[1]) for block in found])[0]
        for line in (0, 2)
    )
    found[0].names = [name.rpartition(" ")[2] for name in found[0].names]
    orbitals = one_spin(found, energies * HARTREE, occupations)
    return joined(before, orbitals) if before and "Beta" in heading else orbitals


def order(degree: int, pure: bool) -> Labels:
    if pure and degree == 1:
        return pure_labels(1, (0, 1, -1))
    return pure_labels(degree) if pure else cartesian_labels(degree)


PSI4 = Program(
    "Psi4",
    "Psi4",
    signature=r"Psi4: An Open-Source Ab Initio",
    cure="Set print_basis true and print_mos true, or write a Molden file with molden(wfn, NAME)",
    conventions=[Convention(cartesian="axial"), STANDARD],
    order=order,
    heading=r" *==> (Alpha |Beta )?Molecular Orbitals <==",
    read_table=read_table,
    converged=r"Optimization is complete",
)

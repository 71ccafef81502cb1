"""ORCA's logs. cclib loses occupations, ghosts and core potentials, so those are read here."""

import re
from typing import Any

import numpy as np

from ...model.units import HARTREE
from ..quantum.conventions import ORCA_SIGNS, Convention
from .lines import Lines
from .program import Program
from .tables import Block, Layout, NamedOrbitals, blocks, joined, one_spin

LAYOUT = Layout(
    columns=re.compile(r" {12,}((?:\d+\s+)+)$"),
    row=re.compile(
        r" *\d+[A-Za-z]{1,2}\S* +\d+(s|p[xyz]|d(?:x2y2|z2|[xyz]{2})|[f-k][+-]?\d) *([-\d.* ]+)$"
    ),
    decimals=6,
)
NUCLEUS = re.compile(r" *\d+ +(\S+) +(-?\d+\.\d+)\*? ")


def read_table(
    heading: str, lines: Lines, facts: dict[str, Any], before: NamedOrbitals | None
) -> NamedOrbitals | None:
    if "COORDINATES" in heading:
        next(lines), next(lines)
        charges = []
        while nucleus := NUCLEUS.match(next(lines)):
            charges += [] if nucleus[1].endswith(">") else [float(nucleus[2])]
        facts["nuclear_charges"] = charges
        return before
    if not (found := list(blocks(lines, LAYOUT))):
        return before
    restart = next(
        (k for k, block in enumerate(found) if k and block.numbers[0] <= found[k - 1].numbers[0]),
        None,
    )
    alpha = _one_spin(found[:restart])
    return joined(alpha, _one_spin(found[restart:])) if restart else alpha


def _one_spin(found: list[Block]) -> NamedOrbitals:
    energies, occupations = (
        np.hstack([block.values(block.others[line]) for block in found])[0] for line in (0, 1)
    )
    return one_spin(found, energies * HARTREE, occupations, first=0)


ORCA = Program(
    "ORCA",
    "ORCA",
    signature=r"\* O R C A \*",
    cure="Add the keywords PrintBasis PrintMOs, or open what orca_2mkl NAME -molden writes",
    conventions=[Convention(flipped=ORCA_SIGNS)],
    heading=r"MOLECULAR ORBITALS|CARTESIAN COORDINATES \(A\.U\.\)",
    read_table=read_table,
    total_energy=r"\nFINAL SINGLE POINT ENERGY +(-?\d+\.\d+)",
    respell={r"(\n  [A-Z][a-z]?):": r"\1 "},  # a ghost's colon
    converged=r"OPTIMIZATION RUN DONE",
)

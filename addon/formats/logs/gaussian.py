"""Gaussian's logs. cclib drops the orbitals of pop=regular, so the tables are read here."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.units import HARTREE
from .lines import Lines
from .program import Program
from .tables import Layout, NamedOrbitals, blocks, joined, one_spin

LAYOUT = Layout(
    columns=re.compile(r" {12,}((?:\d+\s+)+)$"),
    row=re.compile(r" *\d+ .{0,12}?\d(S|P[XYZ]|[D-I][ +-]\d|[XYZ]{2,}) *([-\d.* ]+)$"),
    decimals=5,
)
ELECTRONS = re.compile(r"(\d+) alpha electrons +(\d+) beta electrons")


def read_table(
    heading: str, lines: Lines, facts: dict[str, Any], before: NamedOrbitals | None
) -> NamedOrbitals | None:
    counts = lines.text.rfind(" alpha electrons", 0, lines.place)
    found = list(blocks(lines, LAYOUT))
    natural, canonical = "Natural" in heading, before and np.isfinite(before.table.energies).any()
    if facts.get("counterpoise") or facts.get("oniom") or not found or (natural and canonical):
        return before
    values = np.hstack([block.values(block.others[-1].partition("--")[2]) for block in found])[0]
    if natural:
        orbitals = one_spin(found, np.full(len(values), np.nan), values)
    else:
        electrons = ELECTRONS.search(lines.text, max(counts - 9, 0))
        assert electrons
        numbers = np.concatenate([block.numbers for block in found])
        alpha, beta = (1.0 * (numbers <= int(count)) for count in electrons.groups())
        occupations = alpha if "Alpha" in heading else beta if "Beta" in heading else alpha + beta
        orbitals = one_spin(found, values * HARTREE, occupations)
        orbitals = replace(orbitals, occupations_known=not facts.get("multireference"))
    return joined(before, orbitals) if before and "Beta" in heading else orbitals


GAUSSIAN = Program(
    "Gaussian",
    "Gaussian",
    signature=r"Gaussian, Inc\.|Entering Gaussian System",
    cure="Add gfinput pop=full to the route, or open the fchk file that formchk makes",
    heading=r" +(Alpha |Beta )?(Molecular|Natural) Orbital Coefficients",
    read_table=read_table,
    multireference=r"(?i)\n no\. active orbitals",
    blank_lines=False,
    d_exponents=True,
    converged=r"\n (Optimization completed|Optimization stopped)",
)

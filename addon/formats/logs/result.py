"""A result that the user has parsed with cclib."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import ReadError
from ...model.system import Frame, System
from .printout import Printout, parsed_orbitals
from .program import Program
from .programs import PROGRAMS

SOURCE = "cclib result"
ANY_PROGRAM = Program("", "", "", cure="Open the file itself, or a Molden or fchk file")


def from_cclib(result: Any) -> System:
    """Its orbitals are taken to belong to its last geometry, and verified there."""
    facts = vars(result)
    if "atomcoords" not in facts or "atomnos" not in facts:
        raise ReadError(SOURCE, "It holds no geometry", ANY_PROGRAM.cure)
    package = facts.get("metadata", {}).get("package", "").lower()
    named = (
        program for program in PROGRAMS if package in (program.parser.lower(), program.name.lower())
    )
    program = next(named, ANY_PROGRAM)
    geometries = np.asarray(facts["atomcoords"], float)
    known = list(facts.get("scfenergies", ()))
    energies = known if len(known) == len(geometries) else [None] * len(geometries)
    steps = [
        Frame(positions, energy=energy, source=SOURCE)
        for positions, energy in zip(geometries, energies, strict=True)
    ]
    last = Printout(
        np.asarray(facts["atomnos"]), geometries[-1], known[-1] if known else None, facts=facts
    )
    last = replace(last, orbitals=parsed_orbitals(facts, program, unit=1))
    return last.calculation(SOURCE, program).system(f"{program.name} log".strip(), steps)

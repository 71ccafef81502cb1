"""`Printout`: what a log has printed about one geometry, and its way to a `Calculation`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...model.units import Floats, Ints
from ..quantum.calculation import Calculation, OrbitalTable
from ..quantum.verify import Reading
from .functions import by_names, by_order, radials_of
from .program import Program
from .tables import NamedOrbitals


@dataclass(eq=False)
class Printout:
    numbers: Ints
    positions: Floats  # Å
    energy: float | None = None  # eV
    orbitals: NamedOrbitals | None = None
    facts: Mapping[str, Any] = field(default_factory=dict)  # cclib's attributes, by their names
    end: int = 0  # where in the text its energy was printed
    rival: "Printout | None" = None  # another pairing of geometry and orbitals that may be meant

    def calculation(self, source: str, program: Program) -> Calculation:
        charges = self.facts.get("nuclear_charges", self.numbers - self._cores())
        if len(charges) != len(self.numbers):
            charges = self.numbers
        result = Calculation(source, self.numbers, self.positions, np.array(charges, float))
        result.energy, result.cure = self.energy, program.cure
        result.net_charge = self.facts.get("charge")
        basis = self.facts.get("gbasis")
        if program.lack:
            result.lack = program.lack
        elif not basis or self.orbitals is None:
            needed = {"basis": basis, "full set of orbital coefficients": self.orbitals}
            missing = [name for name, found in needed.items() if not found]
            result.lack = f"The log prints no {' and no '.join(missing)}"
        else:
            _add_orbitals(result, self.orbitals, basis, program)
        return result

    def _cores(self) -> Ints:
        cores = np.asarray(self.facts.get("coreelectrons", ()), int)
        return cores if len(cores) == len(self.numbers) else np.zeros(len(self.numbers), int)


def _add_orbitals(
    result: Calculation, orbitals: NamedOrbitals, basis: Sequence[Any], program: Program
) -> None:
    atoms, table = radials_of(basis), orbitals.table
    width = table.coefficients.shape[1]
    if len(orbitals.names) == width and (named := by_names(atoms, orbitals.names)):
        layouts, table = [named[0]], replace(table, coefficients=table.coefficients[:, named[1]])
    else:
        layouts = list(by_order(atoms, program.order, width))
    result.readings = [Reading(shells, way) for shells in layouts for way in program.conventions]
    result.orbitals, result.occupations_known = table, orbitals.occupations_known


def parsed_orbitals(
    facts: Mapping[str, Any], program: Program, unit: float
) -> NamedOrbitals | None:
    """The orbitals in cclib's arrays, whose energies are in multiples of `unit` eV."""
    names = list(facts.get("aonames", ())) if program.names_rows else []
    if not len(facts.get("mocoeffs", ())):
        if "nocoeffs" not in facts:
            return None
        rows, occupations = _rows(facts["nocoeffs"]), np.array(facts["nooccnos"], float)
        count = min(len(rows), len(occupations))
        nothing = np.full(count, np.nan)
        return NamedOrbitals(
            OrbitalTable(rows[:count], nothing, occupations[:count], nothing > 0), names
        )

    spins = 2 if len(facts["mocoeffs"]) > 1 and len(facts.get("homos", ())) != 1 else 1
    sets = [_rows(rows) for rows in facts["mocoeffs"][-spins:]]
    if spins == 1 and len(facts.get("homos", ())) == len(facts.get("moenergies", ())) == 2:
        # Unrestricted, with only the alpha orbitals printed.
        spins, sets = 2, [sets[0], np.full_like(sets[0], np.nan)]
    levels: list[Any] = [*[[]] * spins, *facts.get("moenergies", ())][-spins:]
    energies = [
        np.append(np.array(known, float), np.full(len(rows), np.nan))[: len(rows)] * unit
        for rows, known in zip(sets, levels, strict=True)
    ]
    alpha, beta = _electrons(facts, spins)
    ranks = [_ranks(known) for known in energies]
    filled = [ranks[0] < alpha, ranks[-1] < beta]
    occupations = np.concatenate(filled) * 1.0 if spins == 2 else filled[0] * 1.0 + filled[1]
    is_beta = np.arange(len(occupations)) >= len(sets[0])
    table = OrbitalTable(np.vstack(sets), np.concatenate(energies), occupations, is_beta)
    return NamedOrbitals(table, names, not facts.get("multireference"))


def _rows(coefficients: Any) -> Floats:
    """cclib leaves zeros or NaN where the log prints nothing."""
    rows = np.array(coefficients, float, ndmin=2)
    rows[~rows.any(axis=1)] = np.nan
    return rows


def _ranks(energies: Floats) -> Ints:
    """Each orbital's place from the lowest, since some programs list them by symmetry."""
    known = np.flatnonzero(np.isfinite(energies))
    ranks = np.arange(len(energies))
    ranks[known[np.argsort(energies[known], kind="stable")]] = known
    return ranks


def _electrons(facts: Mapping[str, Any], spins: int) -> tuple[int, int]:
    """How many are alpha and how many beta."""
    cores = int(np.sum(facts.get("coreelectrons", 0)))
    total = int(np.sum(facts["atomnos"]) - facts.get("charge", 0))
    unpaired = int(facts.get("mult", 1)) - 1
    counts = [int(homo) + 1 for homo in facts.get("homos", ())][-2:]
    if not counts:
        return (total - cores + unpaired + 1) // 2, (total - cores - unpaired) // 2
    alpha, beta = (
        counts
        if len(counts) == 2 and (spins == 2 or unpaired)
        else (counts[-1], counts[-1] - unpaired)
    )
    # For GAMESS, cclib counts the electrons of core potentials too.
    hidden = cores // 2 if alpha + beta == total else 0
    return alpha - hidden, beta - hidden

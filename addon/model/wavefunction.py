"""Orbitals over a basis."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .basis import Basis
from .units import Bools, Floats, Ints

Spin = Literal["alpha", "beta"]
Kind = Literal["restricted", "open-shell", "unrestricted", "natural"]

WHOLE = 1e-3  # how near a whole number an occupation must be to count as one


@dataclass(frozen=True)
class Orbital:
    name: str  # unique in its wavefunction and accepted by `Dataset.field`: "12", "12 beta"
    number: int  # from 1, within its spin
    spin: Spin  # "alpha" too where one set of orbitals serves both spins
    energy: float | None  # eV
    occupation: float
    label: str = ""  # "HOMO", "LUMO+1", "HOMO-2 beta"


@dataclass(frozen=True, eq=False)
class Wavefunction:
    basis: Basis
    coefficients: Floats  # (orbitals, functions)
    orbitals: tuple[Orbital, ...]  # one for each row of `coefficients`
    nuclear_charges: Floats  # (atoms,) less a core potential's electrons, and 0 for a ghost
    kind: Kind = "restricted"
    complete: bool = True  # whether every occupied orbital is here, as a density needs
    approximate: str = ""  # the method's name, where the orbitals are only a model's
    charges_known: bool = True  # False where core potentials leave `nuclear_charges` in doubt


def kind_of(occupations: Floats, beta: Bools | None = None) -> Kind:
    if beta is not None and beta.any():
        return "unrestricted"
    if np.any(np.abs(occupations - np.rint(occupations)) > WHOLE):
        return "natural"
    return "open-shell" if np.any(np.rint(occupations) == 1) else "restricted"


def name_orbitals(
    energies: Floats | None,
    occupations: Floats,
    beta: Bools | None = None,
    numbers: Ints | None = None,
) -> tuple[Orbital, ...]:
    """Orbitals in the order given, numbered within each spin and labelled from its frontier.

    Energies are in eV, and NaN where unknown. Without `numbers`, each spin counts from 1.
    """
    count = len(occupations)
    energies = np.full(count, np.nan) if energies is None else energies
    beta = np.zeros(count, bool) if beta is None else beta
    if numbers is None:
        numbers = np.where(beta, np.cumsum(beta), np.cumsum(~beta))
    orbitals = {}
    for rows in (np.flatnonzero(~beta), np.flatnonzero(beta)):
        labels = _frontier_labels(energies[rows], occupations[rows], 1 if beta.any() else 2)
        for row, label in zip(rows.tolist(), labels, strict=True):
            suffix = " beta" if beta[row] else ""
            orbitals[row] = Orbital(
                name=f"{numbers[row]}{suffix}",
                number=int(numbers[row]),
                spin="beta" if beta[row] else "alpha",
                energy=float(energies[row]) if np.isfinite(energies[row]) else None,
                occupation=float(occupations[row]),
                label=label + suffix,
            )
    return tuple(orbitals[row] for row in range(count))


def _frontier_labels(energies: Floats, occupations: Floats, capacity: int) -> list[str]:
    """Canonical orbitals rank by energy, the occupied first; natural ones by occupation."""
    if not np.isfinite(energies).all():
        energies = np.zeros(len(energies))
    if kind_of(occupations) == "natural":
        ranking = np.lexsort((energies, -occupations.round(6)))
        needed = np.ceil(occupations.sum() / capacity - 0.05)
        filled = int(max(needed, np.sum(occupations > 0.495 * capacity)))
    else:
        ranking = np.lexsort((energies, -np.rint(occupations)))
        filled = int(np.sum(occupations > 0.5))
    steps = np.argsort(ranking) - filled
    return [
        (f"LUMO{step:+d}" if step >= 0 else f"HOMO{step + 1:+d}").removesuffix("+0")
        for step in steps.tolist()
    ]

"""Orbitals over a basis."""

from dataclasses import dataclass
from typing import Literal

from .basis import Basis
from .units import Floats

Spin = Literal["alpha", "beta"]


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
    kind: Literal["restricted", "open-shell", "unrestricted", "natural"] = "restricted"
    complete: bool = True  # whether every occupied orbital is here, as a density needs
    approximate: str = ""  # the method's name, where the orbitals are only a model's

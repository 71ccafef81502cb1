"""Approximate orbitals from a geometry alone: Hoffmann, "An Extended Hückel Theory"."""

from dataclasses import replace

import numpy as np

from ... import progress
from ...errors import UsageError
from ...model.basis import Basis
from ...model.frames import DerivedFrames
from ...model.overlap import overlap
from ...model.system import Atoms, Frame, System
from ...model.units import Floats
from ...model.wavefunction import Wavefunction, kind_of, name_orbitals
from .fitness import check_fitness
from .parameters import ELEMENTS
from .slater import gaussian_shell

METHOD = "extended Hückel"
K = 1.75  # Wolfsberg and Helmholz's constant
MOST_AT_ONCE = 200  # frames; those of a longer trajectory are solved when they are asked for


class Huckel:
    """The model of one molecule, to be solved at any geometry."""

    def __init__(self, system: System, charge: int | None = None) -> None:
        atoms, frame = system.atoms, system.frames[system.main]
        check_fitness(atoms, frame, system.source)
        self.charge = stated_charge(atoms, frame) if charge is None else charge
        elements = [ELEMENTS[number] for number in atoms.numbers.tolist()]
        slaters = [(atom, each) for atom, element in enumerate(elements) for each in element.shells]
        self._shells = tuple(replace(gaussian_shell(each), center=atom) for atom, each in slaters)
        self._cores = np.array([element.electrons for element in elements], float)
        own = np.array([each.energy for _, each in slaters for _ in range(2 * each.degree + 1)])
        electrons = self._cores.sum() - self.charge
        if electrons % 1 or not 0 < electrons <= 2 * len(own):
            low, high = self._cores.sum() - 2 * len(own), self._cores.sum() - 1
            raise UsageError(f"The charge must be a whole number from {low:g} to {high:g}.")
        self.occupations = np.clip(electrons - 2 * np.arange(len(own)), 0, 2)
        # Weighted as by Ammeter et al., which keeps unlike orbitals from mixing the wrong way.
        sums = own[:, None] + own
        unlike = ((own[:, None] - own) / sums) ** 2
        self._couplings = (K + unlike + (1 - K) * unlike**2) * sums / 2
        np.fill_diagonal(self._couplings, own)

    def basis(self, positions: Floats) -> Basis:
        return Basis(np.array(positions, float), np.arange(len(positions)), self._shells)

    def solve(self, positions: Floats) -> tuple[Floats, Floats, Floats]:
        """The energies in eV, the orbitals as rows, and the overlap matrix."""
        from scipy.linalg import eigh

        overlaps = overlap(self.basis(positions))
        # A turning bond may drive one atom into another.
        energies, columns = eigh(
            self._couplings * overlaps, overlaps + 1e-11 * np.eye(len(overlaps))
        )
        # LAPACK's signs differ from one machine to the next; a lopsided sum's do not.
        signs = np.where(np.sqrt(np.arange(2.0, len(columns) + 2)) @ columns < 0, -1, 1)
        return energies, (columns * signs).T, overlaps

    def wavefunction(self, positions: Floats, energies: Floats, orbitals: Floats) -> Wavefunction:
        named, kind = name_orbitals(energies, self.occupations), kind_of(self.occupations)
        basis = self.basis(positions)
        return Wavefunction(basis, orbitals, named, self._cores, kind, approximate=METHOD)

    def __call__(self, frame: Frame) -> Frame:
        """The frame with orbitals. A total energy from a real calculation is kept."""
        energies, orbitals, _ = self.solve(frame.positions)
        modeled = frame.energy is None or bool(
            frame.wavefunction and frame.wavefunction.approximate
        )
        return replace(
            frame,
            wavefunction=self.wavefunction(frame.positions, energies, orbitals),
            energy=float(self.occupations @ energies) if modeled else frame.energy,
            problem=None,
        )


def with_huckel(system: System, charge: int | None = None) -> System:
    model, frames = Huckel(system, charge), system.frames
    if len(frames) <= MOST_AT_ONCE:
        frames = tuple(map(model, progress.track(frames, "Solving extended Hückel")))
    else:
        frames = DerivedFrames(frames, change=model)
    notes = [f"The orbitals are approximate: {METHOD} theory, at a charge of {model.charge}."]
    if 1 in model.occupations:
        notes.append("The Hückel orbitals hold an odd electron. Set the charge if this is an ion.")
    kept = (note for note in system.notes if "Hückel" not in note)
    return replace(system, frames=frames, notes=(*kept, *notes))


def stated_charge(atoms: Atoms, frame: Frame) -> int:
    """What the file's orbitals or formal charges imply, or else 0."""
    if (known := frame.wavefunction) and known.complete and known.charges_known:
        return round(known.nuclear_charges.sum() - sum(o.occupation for o in known.orbitals))
    return round(float(np.sum(atoms.attributes.get("formal_charge", 0))))

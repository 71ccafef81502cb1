"""Counts electrons where a file is silent on core potentials, ghosts or missing orbitals."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.basis import Basis
from ...model.harmonics import make_shell
from ...model.overlap import overlap, overlap_times
from ...model.units import Bools, Floats, Ints
from ...model.wavefunction import Wavefunction

CORE_SIZES = np.array([2, 10, 18, 28, 36, 46, 54, 60, 68, 78, 92])
LANTHANIDES = range(58, 72)  # their potentials may hold any number of 4f electrons
ONE_S = 8 / (9 * np.pi)  # times Z², the exponent of the one Gaussian that best fits a 1s orbital
LARGEST_CHARGE = 4  # of a molecule that we take on trust to be an ion


@dataclass(frozen=True)
class Census:
    wavefunction: Wavefunction
    notes: tuple[str, ...] = ()


def take_census(
    wavefunction: Wavefunction, numbers: Ints, electrons: float | None, net_charge: float | None
) -> Census:
    """Settle `nuclear_charges`, `charges_known` and `complete`, given what the file states."""
    occupations = np.array([orbital.occupation for orbital in wavefunction.orbitals])
    present, charges = occupations.sum(), wavefunction.nuclear_charges.copy()
    unreduced = (charges == numbers) & (numbers > 2)
    possible, filled = _cores(wavefunction, numbers, occupations)
    coreless, emptied = unreduced & ~possible, unreduced & possible & ~filled
    notes, known = [], True
    if net_charge is not None and _balanced(charges.sum(), present, net_charge):
        if not coreless.any():
            return Census(wavefunction)
        net_charge = None  # it may have been worked out from the full nuclear charges

    if coreless.any() or (emptied.any() and filled.any()):
        populations = _populations(wavefunction, occupations, len(numbers))
        if (renamed := coreless & (charges - populations < 1.2)).any():
            coreless &= ~renamed
            notes.append(
                f"Atom {renamed.argmax() + 1} has no core: the file may give the charge left by a "
                "core potential in place of its element."
            )
        inferred = np.where(coreless, charges - _core_sizes(numbers, populations), charges)
        ghosts = (populations < 0.2) & (charges > 0) & emptied.any()
        inferred[ghosts] = 0
        plausible = np.all(np.abs(inferred - populations)[coreless] < 3.5)
        if plausible and _balanced(inferred.sum(), present, net_charge):
            charges, emptied = inferred, emptied & ~ghosts
            if coreless.any():
                notes.append("The file does not state its core potentials; they were inferred.")
            if ghosts.any():
                notes.append(f"Atoms with no electrons were taken as ghosts: {ghosts.sum()}.")
        elif coreless.any():
            known = False

    balanced = _balanced(charges.sum(), present, net_charge)
    if electrons is not None and abs(present - electrons) < 0.02:
        complete, known = True, known and (balanced or net_charge is None)
    elif net_charge is not None and known:
        complete = balanced
    elif electrons is not None and known and not notes:
        complete = False
    else:
        whole = abs(present - round(present)) < 0.02 and present > 0.5
        every_orbital = _spans_basis(wavefunction) and not emptied.any()
        complete = whole and (every_orbital or (balanced and not emptied.any()))
    if not complete:
        notes.append("The file lacks some occupied orbitals, so it gives no density or potential.")
    elif not known:
        notes.append("The file does not state its core potentials, so it gives no potential.")
    settled = replace(
        wavefunction, nuclear_charges=charges, complete=bool(complete), charges_known=bool(known)
    )
    return Census(settled, tuple(notes))


def _balanced(protons: float, electrons: float, net_charge: float | None) -> bool:
    """Whether they leave the stated charge, or else a likely one."""
    if net_charge is None:
        return abs(protons - electrons) <= min(LARGEST_CHARGE, protons / 2) + 0.1
    return abs(protons - electrons - net_charge) < 0.02


def _spans_basis(wavefunction: Wavefunction) -> bool:
    """Whether there are about as many orbitals as pure basis functions."""
    size = sum(min(len(s.labels), 2 * s.degree + 1) for s in wavefunction.basis.shells)
    return sum(orbital.spin == "alpha" for orbital in wavefunction.orbitals) >= 0.9 * size


def _cores(wavefunction: Wavefunction, numbers: Ints, occupations: Floats) -> tuple[Bools, Bools]:
    """For each atom, whether its basis could hold a 1s core, and whether electrons are in one."""
    basis, heavy = wavefunction.basis, np.flatnonzero(numbers > 2)
    possible, filled = np.zeros((2, len(numbers)), bool)
    centers = np.flatnonzero(np.isin(basis.atoms, heavy))
    if not len(centers):
        return possible, filled
    atoms = basis.atoms[centers]
    shells = [
        make_shell(center, ("s",), np.array([ONE_S * (number - 0.3) ** 2]), np.ones(1))
        for center, number in zip(centers.tolist(), numbers[atoms], strict=True)
    ]
    overlaps = overlap(Basis(basis.centers, basis.atoms, tuple(shells)), basis)
    occupied = occupations > 1e-3
    in_core = (overlaps @ wavefunction.coefficients[occupied].T) ** 2 @ occupations[occupied]
    filled[atoms] = in_core > 0.5
    possible[atoms] = filled[atoms] | (np.abs(overlaps).max(axis=1) > 0.9)
    return possible, filled


def _populations(wavefunction: Wavefunction, occupations: Floats, count: int) -> Floats:
    """Mulliken's number of electrons on each atom."""
    basis, occupied = wavefunction.basis, occupations > 1e-3
    orbitals = wavefunction.coefficients[occupied].T
    shares = (overlap_times(basis, basis, orbitals) * orbitals) @ occupations[occupied]
    owners = np.repeat([basis.atoms[s.center] for s in basis.shells], np.diff(basis.offsets))
    return np.bincount(owners + 1, shares, count + 1)[1:]


def _core_sizes(numbers: Ints, populations: Floats) -> Floats:
    """The usual core that leaves each atom nearest to neutral, or NaN where none is usual."""
    misfits = np.abs((numbers - populations)[:, None] - CORE_SIZES)
    sizes = CORE_SIZES[np.where(numbers[:, None] > CORE_SIZES, misfits, np.inf).argmin(axis=1)]
    return np.where(np.isin(numbers, LANTHANIDES) & (sizes > 28), np.nan, sizes)

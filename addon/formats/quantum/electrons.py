"""Counts electrons where a file is silent on core potentials, ghosts or missing orbitals."""

from dataclasses import dataclass, replace
from itertools import compress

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
    present, stated = occupations.sum(), wavefunction.nuclear_charges
    unreduced = (stated == numbers) & (numbers > 2)
    possible, filled = _cores(wavefunction, numbers, occupations)
    coreless, emptied = unreduced & ~possible, unreduced & possible & ~filled
    if net_charge is not None and _balanced(stated, present, net_charge):
        if not coreless.any():
            return Census(wavefunction)
        net_charge = None  # it may have been worked out from the full nuclear charges

    charges, known, notes = stated, True, []
    if coreless.any() or 0.5 < stated.sum() - present < 0.8 * stated.sum():
        populations = _populations(wavefunction, occupations, coreless | emptied | (numbers < 3))
        inferred, remarks = _inferred(
            stated, numbers, populations, coreless, emptied, net_charge is not None
        )
        if _balanced(inferred, present, net_charge):
            charges, emptied, notes = inferred, emptied & (inferred > 0), remarks
        else:
            known = not coreless.any()

    balanced = _balanced(charges, present, net_charge)
    if electrons is not None and abs(present - electrons) < 0.02:
        complete, known = True, known and (balanced or net_charge is None)
    elif net_charge is not None and known:
        complete = balanced
    elif electrons is not None and known and not notes:
        complete = False
    else:
        whole = abs(present - round(present)) < 0.02 and present > 0.5
        complete = whole and not emptied.any() and (balanced or _spans_basis(wavefunction))
    if not complete:
        notes.append("The file lacks some occupied orbitals, so it gives no density or potential.")
        if occupations.all() or not occupations.any():
            notes.append("HOMO and LUMO are counted among the orbitals that it has.")
    elif not known:
        notes.append("The file does not state its core potentials, so it gives no potential.")
    settled = replace(
        wavefunction, nuclear_charges=charges, complete=bool(complete), charges_known=bool(known)
    )
    return Census(settled, tuple(notes))


def _inferred(
    stated: Floats,
    numbers: Ints,
    populations: Floats,
    coreless: Bools,
    emptied: Bools,
    charge_stated: bool,
) -> tuple[Floats, list[str]]:
    """The nuclear charges that the atoms' electrons suggest, with NaN where they suggest none."""
    notes = []
    if (renamed := coreless & (stated - populations < 1.2)).any():
        notes.append(
            f"Atom {renamed.argmax() + 1} has no core: the file may give the charge left by a "
            "core potential in place of its element."
        )
    reduced = coreless & ~renamed
    charges = np.where(reduced, stated - _core_sizes(numbers, populations), stated)
    charges[reduced & (np.abs(charges - populations) > 3.5)] = np.nan
    if reduced.any():
        notes.append("The file does not state its core potentials; they were inferred.")
    # An empty core shows a ghost. But a light atom with no electrons may be a bare proton.
    bare = (numbers < 3) & (stated > 0) & (np.abs(populations) < 0.2)
    if bare.any() and not (emptied.any() or charge_stated):
        notes.append(f"Atom {bare.argmax() + 1} has hardly any electrons, and may be a ghost.")
    elif (ghosts := (emptied & (populations < 1)) | bare).any():
        charges[ghosts] = 0
        notes.append(f"Atoms with no electrons were taken as ghosts: {ghosts.sum()}.")
    return charges, notes


def _balanced(charges: Floats, electrons: float, net_charge: float | None) -> bool:
    """Whether they leave the stated charge, or else a likely one."""
    protons = float(charges.sum())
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


def _populations(wavefunction: Wavefunction, occupations: Floats, wanted: Bools) -> Floats:
    """Mulliken's number of electrons on each atom that is wanted, and NaN on the others."""
    basis, occupied = wavefunction.basis, occupations > 1e-3
    atoms = basis.atoms[[shell.center for shell in basis.shells]]
    chosen, sizes = np.isin(atoms, np.flatnonzero(wanted)), np.diff(basis.offsets)
    if not chosen.any():
        return np.where(wanted, 0.0, np.nan)
    part = replace(basis, shells=tuple(compress(basis.shells, chosen)))
    orbitals, rows = wavefunction.coefficients[occupied].T, np.repeat(chosen, sizes)
    shares = (overlap_times(part, basis, orbitals) * orbitals[rows]) @ occupations[occupied]
    populations = np.bincount(np.repeat(atoms, sizes)[rows], shares, len(wanted))
    return np.where(wanted, populations, np.nan)


def _core_sizes(numbers: Ints, populations: Floats) -> Floats:
    """The usual core that leaves each atom nearest to neutral, or NaN where none is usual."""
    misfits = np.abs((numbers - populations)[:, None] - CORE_SIZES)
    sizes = CORE_SIZES[np.where(numbers[:, None] > CORE_SIZES, misfits, np.inf).argmin(axis=1)]
    return np.where(np.isin(numbers, LANTHANIDES) & (sizes > 28), np.nan, sizes)

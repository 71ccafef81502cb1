"""A live PySCF calculation. PySCF itself is never imported here."""

from typing import Any

import numpy as np

from ...model.harmonics import cartesian_labels, pure_labels
from ...model.system import System
from ...model.units import BOHR, HARTREE
from .calculation import Calculation, OrbitalTable
from .conventions import Contraction, Convention
from .nuclei import element_in
from .verify import Reading

SOURCE = "PySCF calculation"


def from_pyscf(method: Any) -> System:
    """An SCF or CASSCF object, a correlated method's reference, or a bare molecule."""
    molecule = getattr(method, "mol", method)
    numbers = np.array(
        [element_in(molecule.atom_pure_symbol(k)) or 0 for k in range(molecule.natm)], int
    )
    positions, charges = molecule.atom_coords() * BOHR, molecule.atom_charges().astype(float)
    calculation = Calculation(SOURCE, numbers, positions, charges, net_charge=molecule.charge)
    calculation.cure = "Run a real, molecular SCF or CASSCF calculation first"
    if hasattr(molecule, "lattice_vectors"):
        calculation.lack = "It is periodic"
        return calculation.system("PySCF")
    # A second-order SCF has a reference too, but that is only its guess.
    if hasattr(method, "_scf") and not (hasattr(method, "ncas") or hasattr(method, "get_occ")):
        correlated, method = method, method._scf
        calculation.notes.append("Its orbitals, density and potential are those of the SCF.")
        if getattr(correlated, "e_corr", None) is not None:
            calculation.energy = float(correlated.e_tot) * HARTREE
    if getattr(method, "mo_coeff", None) is not None and _has_run(method):
        energy = calculation.energy or float(np.ravel(method.e_tot)[0]) * HARTREE
        calculation.energy = energy or None
        if not np.all(getattr(method, "converged", True)):
            calculation.notes.append("The calculation did not converge.")
        if np.size(method.e_tot) > 1:
            calculation.notes.append("Of its several states, the lowest is shown.")
        _add_orbitals(calculation, molecule, method)
    return calculation.system("PySCF")


def _has_run(method: Any) -> bool:
    return getattr(method, "ci" if hasattr(method, "ncas") else "mo_occ", None) is not None


def _add_orbitals(calculation: Calculation, molecule: Any, method: Any) -> None:
    coefficients, energies = np.asarray(method.mo_coeff), None
    if np.iscomplexobj(coefficients) or coefficients.shape[-2] != molecule.nao:
        calculation.lack = "Its orbitals are complex or mix the spins"
        return
    if not hasattr(method, "ncas"):
        energies, occupations = method.mo_energy, method.mo_occ
    elif coefficients.ndim == 2:
        coefficients, occupations = _natural(method)
    else:
        calculation.lack = "Its active space is unrestricted"
        return
    rows = np.swapaxes(coefficients, -1, -2).reshape(-1, molecule.nao)
    energies = np.full(len(rows), np.nan) if energies is None else np.ravel(energies) * HARTREE
    beta = np.arange(len(rows)) >= coefficients.shape[-1]
    calculation.orbitals = OrbitalTable(rows, energies, np.ravel(occupations).astype(float), beta)

    shells = []
    for shell in range(molecule.nbas):
        degree, center = int(molecule.bas_angular(shell)), int(molecule.bas_atom(shell))
        pure = degree > 1 and not molecule.cart
        labels = (
            pure_labels(degree, range(-degree, degree + 1)) if pure else cartesian_labels(degree)
        )
        for column in molecule.bas_ctr_coeff(shell).T:
            shells.append(Contraction(center, labels, molecule.bas_exp(shell), column))
    calculation.readings = [Reading(shells, Convention(cartesian="radial"))]


def _natural(method: Any) -> tuple[Any, Any]:
    """A CAS wavefunction's natural orbitals and their occupations."""
    state = method.ci[0] if np.size(method.e_tot) > 1 else method.ci
    coefficients, density = np.asarray(method.mo_coeff), np.asarray(method.make_rdm1(ci=state))
    inverse = np.linalg.pinv(coefficients)
    matrix = inverse @ density @ inverse.T
    active = slice(method.ncore, method.ncore + method.ncas)
    values, vectors = np.linalg.eigh(matrix[active, active])
    coefficients, occupations = coefficients.copy(), np.diag(matrix).round(10)
    coefficients[:, active] = coefficients[:, active] @ vectors[:, ::-1]
    occupations[active] = values[::-1]
    return coefficients, occupations

"""Seconds for PySCF's density on a grid, and its potential at the points of a surface.

Usage: peer_fields.py FILE.molden POINTS.npy      (ours.py fields writes the points)
"""

import json
import sys
import time

import numpy as np
from pyscf.data.nist import BOHR
from pyscf.dft import numint
from pyscf.tools import molden
from workload import GRID_MARGIN, GRID_SPACING

BLOCK = 56 * 200
INTEGRAL_BLOCK = 600


def density(mol, coefficients, occupations):
    """By its quickest way: screened, and from the occupied orbitals rather than their matrix."""
    atoms = mol.atom_coords() * BOHR
    shape = np.ceil((np.ptp(atoms, axis=0) + 2 * GRID_MARGIN) / GRID_SPACING).astype(int) + 1
    points = np.indices(shape).reshape(3, -1).T * GRID_SPACING + atoms.min(axis=0) - GRID_MARGIN
    start, total = time.perf_counter(), 0.0
    for first in range(0, len(points), BLOCK):
        block = np.asfortranarray(points[first : first + BLOCK] / BOHR)
        screen = numint.make_mask(mol, block, cutoff=1e-6)
        functions = numint.eval_ao(mol, block, non0tab=screen)
        total += numint.eval_rho2(mol, functions, coefficients, occupations, screen).sum()
    return time.perf_counter() - start, total * (GRID_SPACING / BOHR) ** 3


def potential(mol, coefficients, occupations, points):
    start, matrix = time.perf_counter(), (coefficients * occupations) @ coefficients.T
    values = (mol.atom_charges() / np.linalg.norm(points[:, None] - mol.atom_coords(), axis=2)).sum(
        1
    )
    for first in range(0, len(points), INTEGRAL_BLOCK):
        part = slice(first, first + INTEGRAL_BLOCK)
        integrals = mol.intor("int1e_grids", grids=points[part], hermi=1)
        values[part] -= np.einsum("pij,ij->p", integrals, matrix)
    return time.perf_counter() - start, values.min()


def main(path, points):
    mol, _, coefficients, occupations, *_ = molden.load(path)
    density_s, electrons = density(mol, coefficients, occupations)
    esp_s, lowest = potential(mol, coefficients, occupations, np.load(points) / BOHR)
    figures = {"density_s": density_s, "electrons": electrons, "esp_s": esp_s, "lowest": lowest}
    print(json.dumps({"program": "pyscf", **figures}))


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Datasets and independent references for the tests of fields."""

from functools import cache

import numpy as np
from molumen import formats
from molumen.dataset import Dataset
from molumen.fields.grid import GridField
from molumen.model.elements import COVALENT_RADII
from molumen.model.grid import Grid, Lattice
from pyscf.data.nist import BOHR

from support.calculations import molden_file

SKEWED = np.array([[0.3, 0.02, 0.0], [0.1, 0.25, 0.03], [-0.05, 0.08, 0.35]])


@cache
def dataset(name="water"):
    return Dataset(formats.read(molden_file(name)))


def pyscf_density(result, points, spin=False):
    matrices = np.asarray(result.make_rdm1())
    if matrices.ndim == 3:
        matrices = matrices[0] - matrices[1] if spin else matrices.sum(axis=0)
    functions = result.mol.eval_gto("GTOval", points / BOHR)
    return np.einsum("pi,pi->p", functions @ matrices, functions)


def pyscf_potential(result, points):
    mol, matrices = result.mol, np.asarray(result.make_rdm1())
    matrix = matrices.sum(axis=0) if matrices.ndim == 3 else matrices
    distances = np.linalg.norm(points[:, None] / BOHR - mol.atom_coords(), axis=2)
    electrons = np.einsum("pij,ij->p", mol.intor("int1e_grids", grids=points / BOHR), matrix)
    return (mol.atom_charges() / distances).sum(axis=1) - electrons


def uncut_sum(numbers, positions, points):
    """The approximate density as Reda et al. define it, and its gradient."""
    widths = COVALENT_RADII[numbers]
    offsets = points[:, None] - positions
    terms = np.sqrt(widths) * np.exp(-(offsets**2).sum(axis=2) / widths**2)
    return terms.sum(axis=1), np.einsum("pa,pak->pk", -2 * terms / widths**2, offsets)


def central_differences(field, points, step=1e-5):
    shifts = step * np.eye(3)
    return np.column_stack([field(points + s) - field(points - s) for s in shifts]) / (2 * step)


def grid_of(function, filter="catmull-rom", steps=SKEWED, shape=(9, 8, 7), periodic=False):
    lattice = Lattice(np.array([-1.0, -1.2, -0.9]), steps, shape)
    return GridField(Grid("grid", lattice, function(lattice.points()), periodic), filter)

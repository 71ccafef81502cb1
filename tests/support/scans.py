"""Molecules turned about a bond by RDKit, and their orbitals from PySCF."""

from functools import cache

import numpy as np
from molumen.dataset import Dataset, from_arrays
from molumen.formats import read
from pyscf import gto, scf
from pyscf.tools import molden
from rdkit import Chem
from rdkit.Chem import AllChem, rdMolTransforms
from scipy.spatial.transform import Rotation

# A SMILES, and the atoms of the dihedral that is turned.
ACROLEIN = "C=CC=O", (0, 1, 2, 3)
BUTADIENE = "C=CC=C", (0, 1, 2, 3)
BUTANE = "CCCC", (0, 1, 2, 3)
DIFLUOROETHANE = "FCCF", (0, 1, 2, 3)
ETHANE = "CC", (2, 0, 1, 5)
GLYOXAL = "O=CC=O", (0, 1, 2, 3)
METHANOL = "CO", (2, 0, 1, 5)
PEROXIDE = "OO", (2, 0, 1, 3)


@cache
def _relaxed(smiles):
    molecule = Chem.AddHs(Chem.MolFromSmiles(smiles))
    AllChem.EmbedMolecule(molecule, randomSeed=1)
    for chain in molecule.GetSubstructMatches(Chem.MolFromSmarts("*=C-!@C=*")):
        rdMolTransforms.SetDihedralDeg(molecule.GetConformer(), *chain, 180)
    AllChem.MMFFOptimizeMolecule(molecule, maxIters=2000)
    return molecule


def molecule_with(smiles, angles=None):
    """An RDKit molecule with the dihedrals {(i, j, k, l): degrees}."""
    molecule = Chem.Mol(_relaxed(smiles))
    for chain, angle in (angles or {}).items():
        rdMolTransforms.SetDihedralDeg(molecule.GetConformer(), *chain, float(angle))
    return molecule


def numbers_of(smiles):
    return np.array([atom.GetAtomicNum() for atom in _relaxed(smiles).GetAtoms()])


def geometry(scan, angle):
    smiles, chain = scan
    return molecule_with(smiles, {chain: angle}).GetConformer().GetPositions()


def plain(smiles):
    return from_arrays(numbers_of(smiles), _relaxed(smiles).GetConformer().GetPositions())


def tumbled(positions, seed):
    random = np.random.default_rng(seed)
    return Rotation.from_quat(random.normal(size=4)).apply(positions) + random.normal(size=3)


def distances(positions):
    return np.linalg.norm(positions[:, None] - positions, axis=-1)


def solve(numbers, positions, basis="6-31G", **options):
    atoms = list(zip(numbers.tolist(), positions, strict=True))
    result = scf.HF(gto.M(atom=atoms, basis=basis, verbose=0, **options))
    result.chkfile = None
    return result.run(conv_tol=1e-8)


def write_key(path, result, seed=0):
    """A Molden file whose orbitals have random signs."""
    signs = np.random.default_rng(seed).choice([-1, 1], np.shape(result.mo_energy))
    result = result.copy()
    result.mo_coeff = np.asarray(result.mo_coeff) * signs[..., None, :]
    molden.from_scf(result, str(path))
    return path


def series(folder, scan, angles, basis="6-31G", **options):
    """A dataset whose keys each lie in another orientation."""
    numbers, paths = numbers_of(scan[0]), []
    for key, angle in enumerate(angles):
        result = solve(numbers, tumbled(geometry(scan, angle), key), basis, **options)
        paths.append(write_key(folder / f"key{key}.molden", result, key))
    return Dataset(read(paths))


def projections(field, result, coefficients=None):
    """The field's norm, and its overlaps with the orbitals of a calculation, by quadrature."""
    from pyscf.data.nist import BOHR
    from pyscf.dft import gen_grid

    grid = gen_grid.Grids(result.mol)
    grid.level = 1
    grid.build()
    coefficients = result.mo_coeff if coefficients is None else coefficients
    values = field(grid.coords * BOHR)
    orbitals = result.mol.eval_gto("GTOval", grid.coords) @ coefficients
    return np.sqrt(grid.weights @ values**2), (grid.weights * values) @ orbitals


def likeness(one, other, positions):
    """The cosine between two fields, from points around the atoms."""
    random = np.random.default_rng(0)
    points = random.choice(positions, 250) + random.normal(0, 0.7, (250, 3))
    a, b = one(points), other(points)
    return a @ b / np.sqrt((a @ a) * (b @ b))

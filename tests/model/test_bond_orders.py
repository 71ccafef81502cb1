import numpy as np
import pytest
from molumen.model.bond_orders import bond_orders
from rdkit import Chem
from rdkit.Chem import AllChem

MOLECULES = [
    "CC",
    "O",
    "C=CC=C",
    "CC#N",
    "C#CC=O",
    "C=C=C",
    "CC(=O)NC",
    "CC(=S)N",
    "CC(=O)O",
    "CS(=O)(=O)C",
    "C1CCCCC1",
    "C1=CC=CC1",
    "O=C1C=CC(=O)C=C1",
    "c1ccccc1-c1ccncc1",
    "c1ccc2[nH]ccc2c1",
    "c1ccoc1",
    "c1ccsc1",
]


def orders_of(smiles, hydrogens=True):
    """Ours and RDKit's, with 1.5 for aromatic."""
    molecule = Chem.AddHs(Chem.MolFromSmiles(smiles))
    AllChem.EmbedMolecule(molecule, randomSeed=1)
    AllChem.MMFFOptimizeMolecule(molecule)
    molecule = Chem.RemoveHs(molecule) if not hydrogens else molecule
    Chem.SanitizeMol(molecule)
    numbers = np.array([atom.GetAtomicNum() for atom in molecule.GetAtoms()])
    pairs = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in molecule.GetBonds()]
    bonds, points = np.array(pairs, int).reshape(-1, 2), molecule.GetConformer().GetPositions()
    found = bond_orders(numbers, bonds, points[bonds[:, 1]] - points[bonds[:, 0]])
    orders = found.orders.astype(float)
    orders[found.ring_bonds] = 1.5
    return orders.tolist(), [bond.GetBondTypeAsDouble() for bond in molecule.GetBonds()]


@pytest.mark.parametrize("hydrogens", [True, False])
@pytest.mark.parametrize("smiles", MOLECULES)
def test_orders_are_rdkits(smiles, hydrogens):
    ours, theirs = orders_of(smiles, hydrogens)
    assert ours == theirs


@pytest.mark.parametrize("smiles", ["C[N+](=O)[O-]", "CC(=O)[O-]", "NC(N)=[NH2+]"])
def test_a_resonant_group_gets_one_lewis_structure(smiles):
    ours, theirs = orders_of(smiles)
    assert sorted(ours) == sorted(theirs)

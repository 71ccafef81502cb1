import numpy as np
import pytest
from molumen.dataset import from_arrays
from molumen.errors import ReadError, UsageError
from molumen.fields.huckel.parameters import ELEMENTS
from molumen.fields.huckel.slater import gaussian_shell
from molumen.model.overlap import overlap
from rdkit import Chem
from rdkit.Chem import AllChem, rdEHTTools
from support import scans


def yaehmop(molecule):
    done, result = rdEHTTools.RunMol(molecule, keepOverlapAndHamiltonianMatrices=True)
    assert done
    return result


def ours(molecule):
    numbers = [atom.GetAtomicNum() for atom in molecule.GetAtoms()]
    positions = molecule.GetConformer().GetPositions()
    return from_arrays(numbers, positions).huckel(Chem.GetFormalCharge(molecule))


@pytest.mark.parametrize("smiles", ["C=CC=O", "c1ccsc1N", "C[NH+]=CC(F)Cl", "BrCP(C)[SiH2]I"])
def test_energies_and_shapes_are_those_of_yaehmop(smiles):
    from scipy.linalg import eigh

    molecule = scans.molecule_with(smiles)
    data, result = ours(molecule), yaehmop(molecule)
    wavefunction = data.frame.wavefunction
    filled = sum(orbital.occupation > 0 for orbital in data.orbitals)
    assert 2 * filled == result.numElectrons
    energies = [orbital.energy for orbital in data.orbitals]
    assert np.allclose(energies[: filled + 1], result.GetOrbitalEnergies()[: filled + 1], atol=0.02)

    # Its matrices are triangles, over the functions in the same order as ours.
    triangles = result.GetHamiltonian(), result.GetOverlapMatrix()
    hamiltonian, overlaps = (m + m.T - np.diag(np.diag(m)) for m in triangles)
    assert np.allclose(overlap(wavefunction.basis), overlaps, atol=1e-3)
    cosines = np.diag(wavefunction.coefficients @ overlaps @ eigh(hamiltonian, overlaps)[1])
    assert np.abs(cosines[filled - 2 : filled + 1]).min() > 0.999


def test_d_shells_agree_with_yaehmop_too():
    molecule = Chem.MolFromSmiles("Cl[Ti](Cl)(Cl)Cl")
    AllChem.EmbedMolecule(molecule, randomSeed=1)
    energies = [orbital.energy for orbital in ours(molecule).orbitals]
    assert np.allclose(energies[:21], yaehmop(molecule).GetOrbitalEnergies()[:21], atol=0.02)


def test_every_shell_has_the_shape_of_its_slater_function():
    r = np.geomspace(1e-4, 60, 2000)[:, None]

    def unit(values):
        return values * r**1.5 / np.linalg.norm(values * r**1.5, axis=0)

    for slater in {shell for element in ELEMENTS.values() for shell in element.shells}:
        shell = gaussian_shell(slater)
        exact = unit(r ** (slater.n - 1) * np.exp(-r * slater.zetas)) @ slater.weights
        fitted = unit(r**shell.degree * np.exp(-r * r * shell.exponents) @ shell.weights[:, None])
        assert exact @ fitted / np.linalg.norm(exact) > 0.999998


def test_the_orbitals_are_labelled_approximate():
    data = scans.plain("C=O").huckel()
    assert data.frame.wavefunction.approximate == "extended Hückel"
    assert "approximate" in data.notes[0]
    assert "approximate" in data.field("HOMO").name


def test_the_charge_fills_the_orbitals():
    allyl = scans.plain("C=C[CH2+]")
    assert "odd electron" in allyl.huckel().notes[-1]
    assert sum(orbital.occupation for orbital in allyl.huckel(1).huckel().orbitals) == 16
    with pytest.raises(UsageError, match="charge"):
        allyl.huckel(40)


def test_structures_that_would_mislead_are_refused():
    ethanol = scans.plain("CCO")
    flat = scans.molecule_with("CCO")
    AllChem.Compute2DCoords(flat)
    flat = flat.GetConformer().GetPositions() * 0.9
    for numbers, positions, words in [
        (ethanol.numbers[:3], ethanol.positions[:3], "hydrogen atoms are missing"),
        (ethanol.numbers, flat, "flat drawing"),
        (ethanol.numbers, ethanol.positions / 10, "Å apart"),
        ([92], [[0, 0, 0]], "no parameters for uranium"),
    ]:
        with pytest.raises(ReadError, match=words):
            from_arrays(numbers, positions).huckel()
    assert scans.plain("O=C=O").huckel().orbitals

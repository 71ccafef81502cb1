import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen import formats
from molumen.model import overlap as overlap_module
from molumen.model.basis import Basis
from molumen.model.harmonics import cartesian_labels, make_shell, pure_labels
from molumen.model.overlap import overlap, overlap_times
from molumen.model.units import BOHR
from pyscf import gto
from support.calculations import calculation


def basis_of(name):
    return formats.read(calculation(name)).frames[0].wavefunction.basis


def normalized(matrix, mol):
    norms = np.sqrt(mol.intor("int1e_ovlp").diagonal())
    return matrix / np.outer(norms, norms)


@pytest.mark.parametrize("name", ["water", "up-to-h", "cartesian-up-to-h"])
@pytest.mark.parametrize("block", [1 << 20, 1 << 8])
def test_overlaps_are_pyscfs_at_one_geometry_and_between_two(name, block, monkeypatch):
    monkeypatch.setattr(overlap_module, "BLOCK", block)
    mol, basis = calculation(name).mol, basis_of(name)
    np.testing.assert_allclose(overlap(basis), normalized(mol.intor("int1e_ovlp"), mol), atol=1e-9)

    places = basis.centers + np.random.default_rng(1).normal(0, 0.4, basis.centers.shape)
    moved = Basis(places, basis.atoms, basis.shells)
    other = mol.set_geom_(places / BOHR, unit="bohr", inplace=False)
    expected = normalized(gto.intor_cross("int1e_ovlp", mol, other), mol)
    np.testing.assert_allclose(overlap(basis, moved), expected, atol=1e-9)
    np.testing.assert_allclose(
        overlap_times(basis, moved, expected[0]), expected @ expected[0], atol=1e-8
    )


def test_distant_bases_do_not_overlap():
    basis = basis_of("water")
    assert not overlap(basis, Basis(basis.centers + 50, basis.atoms, basis.shells)).any()


@given(
    st.integers(0, 7),
    st.lists(st.tuples(st.floats(0.01, 1e4), st.floats(0.1, 2)), min_size=1, max_size=4),
)
def test_harmonics_are_orthonormal_and_cartesian_functions_normalised(degree, primitives):
    def own_overlaps(labels):
        shell = make_shell(0, labels, *np.array(primitives).T)
        return overlap(Basis(np.zeros((1, 3)), np.zeros(1, int), (shell,)))

    np.testing.assert_allclose(
        own_overlaps(pure_labels(degree)), np.eye(2 * degree + 1), atol=1e-10
    )
    np.testing.assert_allclose(own_overlaps(cartesian_labels(degree)).diagonal(), 1, atol=1e-10)

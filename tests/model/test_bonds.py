import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.dataset import from_arrays
from molumen.errors import UsageError
from molumen.model import elements
from molumen.model.bonds import find_bonds
from molumen.model.system import Atoms, Frame


def bonds_by_brute_force(numbers, frame):
    shifts = np.zeros((1, 3))
    if frame.cell is not None:
        turns = itertools.product(*(range(-3, 4) if on else [0] for on in frame.periodic))
        shifts = np.array(list(turns)) @ frame.cell
    apart = frame.positions[:, None, None] - frame.positions[None, :, None] + shifts
    distances = np.linalg.norm(apart, axis=-1)
    radii = elements.COVALENT_RADII[numbers]
    near = (distances <= (radii[:, None] + radii + 0.4)[..., None]) & (distances > 0.4)
    return np.argwhere(np.triu(near.any(axis=2), 1) & (numbers > 0) & (numbers > 0)[:, None])


@given(
    seed=st.integers(0, 999),
    side=st.sampled_from([4.5, 7.0, 12.0]),
    skew=st.sampled_from([0.0, 0.3]),
    periodic=st.tuples(*[st.booleans()] * 3),
)
def test_bonds_equal_a_search_of_all_images(seed, side, skew, periodic):
    random = np.random.default_rng(seed)
    cell = side * (np.eye(3) + skew * np.tril(random.uniform(-1, 1, (3, 3)), -1))
    numbers = random.choice([0, 1, 1, 6, 8, 16, 26], 40)
    positions = random.uniform(-0.4, 1.4, (40, 3)) @ cell
    frame = Frame(positions, cell, random.normal(size=3), periodic=periodic)
    found = find_bonds(Atoms(numbers), frame)
    assert found.tolist() == bonds_by_brute_force(numbers, frame).tolist()


def test_a_diamond_crystal_has_four_bonds_an_atom_across_many_batches():
    corners = np.indices((14, 14, 14)).reshape(3, -1).T
    face = np.array([[0, 0, 0], [0, 2, 2], [2, 0, 2], [2, 2, 0]]) / 4
    positions = (corners[:, None] + [*face, *(face + 0.25)]).reshape(-1, 3) * 3.567
    data = from_arrays(np.full(len(positions), 6), positions.astype("f4"), cell=[14 * 3.567] * 3)
    assert set(np.bincount(data.bonds.ravel())) == {4}
    assert np.linalg.norm(data.bond_vectors, axis=1) == pytest.approx(1.5446, abs=1e-3)


def test_a_far_outlier_costs_no_memory():
    data = from_arrays([1, 1, 1], [[0, 0, 0], [0.74, 0, 0], [1e12, -1e12, 1e12]])
    assert data.bonds.tolist() == [[0, 1]]


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ({}, [[0, 1], [1, 2]]),
        ({"ghost": [False, False, True]}, [[0, 1]]),
        ({"resindex": [0, 1, 1], "residue": ["NA", "LIG", "LIG"]}, [[1, 2]]),
        ({"altloc": ["", "A", "B"]}, [[0, 1]]),
    ],
)
def test_ghosts_ions_and_other_conformers_have_no_bonds(attributes, expected):
    data = from_arrays([6, 6, 6], [[0, 0, 0], [1.5, 0, 0], [3, 0, 0]], **attributes)
    assert data.bonds.tolist() == expected


def test_atoms_in_one_heap_are_refused_before_memory_runs_out():
    with pytest.raises(UsageError, match="lengths are in Å"):
        _ = from_arrays(np.full(100_000, 6), np.zeros((100_000, 3))).bonds


def test_tables_agree_with_other_libraries():
    import periodictable
    from pyscf.data import elements as theirs

    assert elements.SYMBOLS[1:].tolist() == theirs.ELEMENTS[1:119]
    assert elements.MASSES[1:93] == pytest.approx(theirs.MASSES[1:93], abs=1e-3)
    cordero = [periodictable.elements[z].covalent_radius for z in range(1, 97)]
    assert elements.COVALENT_RADII[1:97] == pytest.approx(cordero)
    assert elements.VDW_RADII[[1, 6, 7, 8, 16]].tolist() == [1.2, 1.7, 1.55, 1.52, 1.8]
    assert elements.numbers_of(["cl", " FE", "D", "Carbon", "Qq"]).tolist() == [17, 26, 1, 6, -1]

import pickle

import numpy as np
import pytest
from molumen.dataset import from_arrays
from molumen.errors import UsageError


def stretching():
    """H₂ over five frames, 0.7 to 1.5 Å long."""
    return from_arrays([1, 1], [[[0, 0, 0], [0.7 + 0.2 * k, 0, 0]] for k in range(5)])


def test_arrays_are_not_copied():
    numbers, positions = np.full(9, 6, np.uint8), np.ones((9, 3), np.float32)
    data = from_arrays(numbers, positions, dipoles=positions)
    assert data.numbers is numbers and data.positions is positions and data.dipoles is positions


@pytest.mark.parametrize(
    ("numbers", "positions", "options", "message"),
    [
        ([], [], {}, "at least one atom"),
        ([119], [[0, 0, 0]], {}, "119 is no element"),
        ([1.5], [[0, 0, 0]], {}, "1.5 is no element"),
        (["Qq"], [[0, 0, 0]], {}, "Qq is no element"),
        ([1, 1], [[0, 0, 0]], {}, r"shape \(2, 3\)"),
        ([1, 1], [[0, 0, 0], [0, 0]], {}, "differ in length"),
        ([1, 1], [[0, 0, 0], [0, np.nan, 0]], {}, "atom 1"),
        ([1], [["a", "b", "c"]], {}, "real numbers"),
        ([1], [[0, 0, 0]], {"dipoles": [1, 0, 0]}, "dipoles must have"),
        ([1], [[0, 0, 0]], {"cell": [1, 1, 0]}, "enclose a volume"),
        ([1], [[0, 0, 0]], {"charge": [1, 2]}, "charge must have"),
    ],
)
def test_bad_arrays_are_named(numbers, positions, options, message):
    with pytest.raises(UsageError, match=message):
        from_arrays(numbers, positions, **options)


def test_frames_slices_and_times():
    data = stretching()
    assert repr(data) == "<Dataset arrays: 2 atoms, 5 frames>"
    assert [frame.positions[1, 0] for frame in data[::-2]] == pytest.approx([1.5, 1.1, 0.7])
    assert data.at(1.5).positions[1, 0] == pytest.approx(1.0)
    assert data.at(4).positions is data[-1].positions
    with pytest.raises(UsageError, match="from 0 to 4"):
        data.at(4.1)
    with pytest.raises(IndexError):
        data[5]


def test_bonds_break_in_a_reaction_but_not_in_a_force_field():
    assert [len(frame.bonds) for frame in stretching()] == [1, 1, 0, 0, 0]
    line = np.arange(3000)[:, None] * [1.5, 0, 0]
    polymer = from_arrays([6] * 3000, [line, 2 * line], residue=["PE"] * 3000)
    assert polymer[1].bonds is polymer.bonds
    assert len(pickle.loads(pickle.dumps(polymer[1])).bonds) == 2999


def test_a_dataset_pickles_after_use():
    data = stretching().with_elements({"H": "He"})
    data.select("element He")
    copy = pickle.loads(pickle.dumps(data[1:]))
    assert (len(copy), copy.numbers.tolist(), copy.positions[1, 0]) == (4, [2, 2], 0.7 + 0.2)


def test_types_take_elements():
    data = from_arrays([0, 0, 0], np.eye(3), type=[10, 2, 10])
    assert data.categories("type").labels == ("2", "10")
    assert data.with_elements({10: "si", "2": 8}).numbers.tolist() == [14, 8, 14]
    with pytest.raises(UsageError, match="'Sx' is no element"):
        data.with_elements({2: "Sx"})
    with pytest.raises(UsageError, match="The types are 2, 10"):
        data.with_elements({1: "O"})
    with pytest.raises(UsageError, match="Choose from type, element"):
        data.attribute("colour")


def test_magnets_grow_with_the_moment():
    moments = [[0, 0, 0], [1, 0, 0], [0, 2, 0]]
    data = from_arrays([0] * 3, np.eye(3), moments, type=list("abc"), radius=[0.5] * 3)
    none, weak, strong = (model.magnet_length for model in data.dipole_models.values())
    assert none == 0 and 1 < weak < strong
    assert data.dipole_models["a"].radii == (0.5, 0.5)


def test_a_residue_longer_than_half_the_box_has_its_whole_dipole():
    chain = np.arange(8.0)[:, None] * [1, 0, 0] + [6, 1, 1]
    data = from_arrays([6] * 8, chain % 10, cell=[10] * 3, charge=[-1, 0, 0, 0, 0, 0, 0, 1])
    summed = data.residue_dipoles()
    assert summed.dipoles[0] == pytest.approx([7, 0, 0])
    assert summed.positions[0] == pytest.approx([9.5, 1, 1])
    with pytest.raises(UsageError, match="no partial charges"):
        stretching().residue_dipoles()

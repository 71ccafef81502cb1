"""On files that LAMMPS wrote from the inputs beside them."""

import numpy as np
import pytest
from molumen.dataset import read
from molumen.errors import UsageError
from support.simulations import LAMMPS

DATA = (LAMMPS / "water.data").read_text()


def test_a_tilted_box_is_the_same_in_dumps_and_data():
    plain, scaled, data = (
        read(LAMMPS / name) for name in ("dipoles.dump", "scaled.dump", "dipoles.data")
    )
    spacing = 2 ** (1 / 3)
    for each in (plain, scaled, data):
        assert each.cell / spacing == pytest.approx(
            np.array([[3, 0, 0], [1, 3, 0], [0.5, 0.25, 2]])
        )
        assert each.frame.cell_origin == pytest.approx([-spacing, 0, 0])
        assert each.positions == pytest.approx(plain.positions, abs=2e-5)
        assert not each.numbers.any()
    assert scaled[2].positions == pytest.approx(plain[2].positions, abs=2e-5)


def test_dipoles_keep_their_moment_while_they_turn():
    data = read(LAMMPS / "dipoles.dump")
    moments = np.where(data.attribute("type") == 1, 1.5, 0)
    assert data.at(1.5).attribute("moment") == pytest.approx(moments, abs=1e-4)
    assert [model.magnet_length > 0 for model in data.dipole_models.values()] == [True, False]


def test_quaternions_and_a_lost_particle():
    data = read(LAMMPS / "ellipsoids.dump")
    assert data.dipoles == pytest.approx(np.array([[1, 0, 0], [0, -1, 0], [0, 0, 1]]), abs=1e-6)
    assert data.with_dipole_axis((2, 0, 0)).dipoles[0] == pytest.approx([0, 0, -1], abs=1e-6)
    assert data[1].attribute("radius")[0] == data.attribute("radius")[0]
    assert data.frame.periodic == (True, True, False)
    assert [len(frame.numbers) for frame in data.with_elements({1: "Ar"})] == [3, 2]
    assert data.with_elements({1: "Ar"}).at(0.7).numbers.tolist() == [18, 18]
    with pytest.raises(UsageError, match="no orientations"):
        read(LAMMPS / "water.dump").with_dipole_axis((1, 0, 0))


def test_a_data_file_gives_a_dump_its_elements_bonds_and_charges():
    data = read([LAMMPS / "water.dump", LAMMPS / "water.data"])
    assert (len(data), data.numbers.tolist()) == (3, [8, 1, 1] * 2)
    assert data.notes == ("Elements were guessed: type 1 is O, 2 is H.",)
    assert np.linalg.norm(data[2].bond_vectors, axis=1) == pytest.approx([1] * 4)
    assert data[2].positions[0] == pytest.approx([6, 5, 5])
    expected = np.array([[0, 0.492, 0], [0, 0, 0.492]])
    assert data.residue_dipoles()[2].dipoles == pytest.approx(expected)


def test_types_alone_are_beads_until_they_are_mapped():
    assert not read(LAMMPS / "water.dump").numbers.any()
    data = read(LAMMPS / "water.dump", elements={1: "O", 2: "H"})
    assert (len(data[1].bonds), data.notes) == (4, ())


def test_rows_in_any_order(opened):
    lines = (LAMMPS / "water.dump").read_text().splitlines()
    lines[9:15] = lines[14:8:-1]
    assert (
        opened("\n".join(lines)).positions.tolist()
        == read(LAMMPS / "water.dump").positions.tolist()
    )


@pytest.mark.parametrize(
    ("style", "row"),
    [
        ("atomic", "1 2 1.5 2.5 3.5"),
        ("charge", "1 2 -0.5 1.5 2.5 3.5"),
        ("molecular", "1 7 2 1.5 2.5 3.5"),
        ("full", "1 7 2 0.0 1.5 2.5 3.5"),
        ("sphere", "1 2 1.0 1.0 1.5 2.5 3.5"),
        ("dipole", "1 2 0.0 1.5 2.5 3.5 0.0 0.0 1.0"),
    ],
)
@pytest.mark.parametrize("flags", ["", " 0 -1 0"])
@pytest.mark.parametrize("named", [True, False])
def test_atom_styles(opened, style, row, flags, named):
    box = "".join(f"0 9 {axis}lo {axis}hi\n" for axis in "xyz")
    data = opened(f"\n1 atoms\n{box}\nAtoms{f' # {style}' * named}\n\n{row}{flags}\n")
    assert (data.positions.tolist(), data.attribute("type")[0]) == ([[1.5, 2.5, 3.5]], 2)
    assert named or style in data.notes[0]


def test_a_comment_names_a_hydrogen_that_was_made_heavy(opened):
    heavy = DATA.replace("1 15.9994", "1 10.0 # OW").replace("2 1.008", "2 4.0 # HW")
    assert opened(heavy).numbers.tolist() == [8, 1, 1] * 2


def test_a_point_particle_is_still_seen(opened):
    header = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n3\nITEM: ATOMS type x y z diameter\n"
    data = opened(header + "1 0 0 0 3\n1 2 0 0 0\n1 4 0 0 nan\n")
    assert data.attribute("radius").tolist() == [1.5, 1, 1]

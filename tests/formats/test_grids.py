import io

import molumen
import mrcfile
import numpy as np
import pytest
from gridData import Grid as TheirGrid
from iodata import load_one
from molumen.formats.grids.cube import write_cube
from molumen.model.units import BOHR, HARTREE
from support import grid_files as files
from support.grid_files import CELL, NUMBERS, ORIGIN, POSITIONS, STEPS, VALUES


def assert_grid(grid, values=VALUES, origin=ORIGIN, steps=STEPS, periodic=False):
    np.testing.assert_allclose(grid.values, values, atol=1e-6)
    np.testing.assert_allclose(grid.lattice.origin, origin, atol=1e-6)
    np.testing.assert_allclose(grid.lattice.steps, steps, atol=1e-6)
    assert grid.lattice.shape == values.shape and grid.periodic == periodic


def assert_atoms(data):
    assert data.numbers.tolist() == NUMBERS
    np.testing.assert_allclose(data.positions, POSITIONS, atol=1e-6)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"angstrom": True},
        {"width": 1},
        {"width": 5},
        {"orbitals": [7]},
        {"titles": "\n\n"},
        {"titles": "2\n1 2.0 3.0 4.0\n"},
    ],
)
def test_cube_variants(opened, options):
    data = opened(files.cube(**options))
    assert_atoms(data)
    assert_grid(*data.frame.grids)
    assert data.field("grid")(ORIGIN + np.array([[1, 2, 3]]) @ STEPS) == pytest.approx(
        VALUES[1, 2, 3], abs=1e-5
    )


@pytest.mark.parametrize(("orbitals", "last"), [((), "grid 12"), (range(21, 33), "MO 32")])
def test_several_sets_in_one_cube(opened, orbitals, last):
    values = VALUES[..., None] + np.arange(12)
    grids = opened(files.cube(values, orbitals)).frame.grids
    assert grids[-1].name == last
    for k, grid in enumerate(grids):
        assert_grid(grid, values[..., k])


def test_a_written_cube_is_read_alike_by_us_and_by_iodata(opened, tmp_path):
    data, stream = opened(files.cube()), io.StringIO()
    write_cube(stream, data.atoms, data.frame, data.frame.grids[0].lattice, VALUES, "Two\nlines")
    again = opened(stream.getvalue(), "again.cube")
    assert_atoms(again)
    assert_grid(*again.frame.grids)
    theirs = load_one(str(tmp_path / "again.cube")).cube
    np.testing.assert_allclose(theirs.data, VALUES)
    np.testing.assert_allclose(theirs.axes * BOHR, STEPS, atol=1e-6)


@pytest.mark.parametrize(
    "options", [{}, {"symbols": ""}, {"scale": "2 2 2"}, {"scale": str(-np.linalg.det(CELL))}]
)
def test_chgcar_is_a_periodic_density_in_atomic_units(opened, options):
    data = opened(files.chgcar(spin=True, **options), "CHGCAR")
    assert_atoms(data)
    np.testing.assert_allclose(data.cell, CELL, atol=1e-6)
    total, magnetization = data.frame.grids
    assert_grid(total, origin=0, periodic=True)
    assert_grid(magnetization, -VALUES, origin=0, periodic=True)


def test_locpot_is_converted_from_electronvolts(opened):
    (grid,) = opened(files.chgcar(), "LOCPOT").frame.grids
    np.testing.assert_allclose(
        grid.values * HARTREE, VALUES * np.linalg.det(CELL) / BOHR**3, rtol=1e-6
    )


@pytest.mark.parametrize("crystal", [False, True])
def test_xsf(opened, crystal):
    data = opened(files.xsf(crystal))
    assert_atoms(data)
    assert_grid(*data.frame.grids, periodic=crystal)


def test_animated_xsf(opened):
    data = opened("ANIMSTEPS 2\nATOMS 1\n8 0 0 0 .1 .1 .1\nATOMS 2\n8 0 0 1 .1 .1 .1\n")
    assert [step.positions[0, 2] for step in data] == [0, 1]


def test_an_xsf_whose_cell_is_flat_has_none(opened):
    data = opened("CRYSTAL\nPRIMVEC\n1 0 0\n2 0 0\n0 0 1\nPRIMCOORD\n2 1\n8 0 0 0\n1 0 0 1\n")
    assert data.cell is None and data.bonds.tolist() == [[0, 1]]


def test_opendx(opened, tmp_path):
    assert_grid(*opened(files.opendx()).frame.grids)
    TheirGrid(VALUES, origin=ORIGIN, delta=[0.5, 0.4, 0.3]).export(str(tmp_path / "theirs.dx"))
    assert_grid(*molumen.read(tmp_path / "theirs.dx").frame.grids, steps=np.diag([0.5, 0.4, 0.3]))


def test_ccp4_in_a_triclinic_cell(opened):
    data = opened(files.ccp4())
    assert len(data.numbers) == 0
    assert_grid(*data.frame.grids, origin=0)


def test_mrc_with_permuted_axes_and_a_start(tmp_path):
    with mrcfile.new(tmp_path / "map.gz", compression="gzip") as file:
        file.set_data(VALUES.transpose(1, 0, 2).astype(np.float32))  # sections y, rows x, columns z
        header = file.header
        header.mapc, header.mapr, header.maps = 3, 1, 2
        header.nxstart, header.nystart, header.nzstart = 1, 2, 3
        header.mx = header.my = header.mz = 10
        header.cella = (5, 4, 3)
    (grid,) = molumen.read(tmp_path / "map.gz").frame.grids
    assert_grid(grid, origin=[1.0, 1.2, 0.3], steps=np.diag([0.5, 0.4, 0.3]))

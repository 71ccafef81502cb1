from dataclasses import replace

import molumen
import numpy as np
import pytest
from molumen.dataset import Dataset
from molumen.errors import ReadError
from molumen.examples import example
from molumen.formats import read
from molumen.model.grid import Grid, Lattice
from molumen.model.system import Atoms, Frame, System
from pyscf.tools import cubegen
from support import scans
from support.calculations import points_near
from support.scans import likeness, tumbled

LATTICE = Lattice.covering(np.array([[-3.5] * 3, [3.5] * 3]), 0.2)


@pytest.fixture(scope="module")
def ethane():
    return Dataset(read(example("ethane")))


def as_cubes(data, *sets):
    """Each set is one array of values for each key."""
    frames = [
        Frame(
            frame.positions,
            grids=tuple(
                Grid(f"grid {n}" if n else "grid", LATTICE, v) for n, v in enumerate(values)
            ),
            source=f"key{k}.cube",
        )
        for k, (frame, *values) in enumerate(zip(data.system.frames, *sets, strict=False))
    ]
    return Dataset(replace(data.system, frames=tuple(frames)))


def sampled(data, name, count):
    morph = data.morph(name)
    return [morph.at(k).sample(LATTICE) for k in range(count)]


def test_cubes_are_cross_faded_with_their_signs_matched(ethane):
    a, b, c = sampled(ethane, "HOMO", 3)
    morph = as_cubes(ethane, [a, -b, c]).morph("grid")
    assert np.allclose(morph.at(0.25).grid.values, 0.75 * a + 0.25 * b, atol=1e-7)
    assert np.allclose(morph.at(1.5).grid.values, (b + c) / 2, atol=1e-7)
    assert np.allclose(morph.positions(1.5), ethane.morph().positions(1.5))
    assert not morph.notes


def test_a_cube_in_another_orientation_is_aligned(ethane):
    cubes = as_cubes(ethane, sampled(ethane, "HOMO", 2))
    first, second = cubes.system.frames
    origin, *tips = tumbled(np.vstack([LATTICE.origin, LATTICE.origin + LATTICE.steps]), 4)
    grid = replace(second.grids[0], lattice=Lattice(origin, tips - origin, LATTICE.shape))
    second = replace(second, positions=tumbled(second.positions, 4), grids=(grid,))
    morph = Dataset(replace(cubes.system, frames=(first, second))).morph("grid")
    points = points_near(ethane.positions, spread=0.5)
    assert np.allclose(morph.at(0.5)(points), cubes.morph("grid").at(0.5)(points), atol=1e-4)


def test_a_loop_of_cubes_with_a_reversed_sign_takes_two_turns(ethane):
    morph = as_cubes(ethane, sampled(ethane, "HOMO", 12)).morph("grid")
    assert morph.laps == 2
    for seam in (12, 24):
        assert likeness(morph.at(seam - 0.01), morph.at(seam + 0.01), ethane.positions) > 0.999


def test_orbitals_that_swap_places_in_a_cube_are_followed(ethane):
    (a, b), (c, d) = sampled(ethane, "HOMO", 2), sampled(ethane, "HOMO-2", 2)
    cubes = as_cubes(ethane, [a, d], [c, b])
    assert np.array_equal(cubes.morph("grid").at(1).grid.values, b)
    assert "overlap by only" in cubes.morph("grid", follow="energy").notes[0]


def test_a_key_with_no_grid_is_refused(ethane):
    cubes = as_cubes(ethane, sampled(ethane, "HOMO", 1))
    frames = (*cubes.system.frames, ethane.system.frames[1])
    with pytest.raises(ReadError, match=r"ethane-02.*no grid"):
        Dataset(replace(cubes.system, frames=frames)).morph("grid")


def test_cube_files_picked_out_of_order(tmp_path):
    for angle in (120, 150, 180, 90):
        result = scans.solve(
            scans.numbers_of("OO"), scans.geometry(scans.PEROXIDE, angle), "STO-3G"
        )
        homo = result.mo_coeff[:, 8] * (-1) ** (angle // 30)
        cubegen.orbital(result.mol, str(tmp_path / f"key{angle}.cube"), homo, 24, 24, 24)
    morph = molumen.read(sorted(tmp_path.glob("*.cube"))).morph()
    assert morph.coordinate.values.tolist() == [90, 120, 150, 180]
    # Its two lone pairs swap places past 90°, which one cube a key cannot follow.
    assert [note.split(",")[0] for note in morph.notes] == ["From 90° to 120°"]
    truth = scans.solve(scans.numbers_of("OO"), morph.positions(2.5), "STO-3G")
    norm, overlaps = scans.projections(morph.at(2.5), truth)
    assert abs(overlaps[8]) / norm > 0.97
    assert norm > 0.9


@pytest.mark.parametrize("periodic", [False, True])
def test_grids_with_no_atoms_fade_too_and_a_density_keeps_its_sign(periodic):
    values = np.random.default_rng(0).random((2, *LATTICE.shape)) - 0.5
    values[1] -= 0.2 * values[0]
    frames = tuple(
        Frame(np.empty((0, 3)), grids=(Grid("grid", LATTICE, v, periodic),)) for v in values
    )
    morph = Dataset(System(Atoms(np.empty(0, int)), frames)).morph()
    assert np.allclose(morph.at(0.5).grid.values, values.mean(axis=0))

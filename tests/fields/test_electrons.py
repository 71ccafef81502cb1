import pickle
from dataclasses import replace

import molumen
import numpy as np
import pytest
from molumen import formats, progress
from molumen.fields.lookup import field_named
from molumen.model.grid import Lattice
from pyscf import gto, scf
from pyscf.tools import molden
from support.calculations import calculation, points_near
from support.fields import central_differences, dataset, pyscf_density, pyscf_potential

KINDS = ["water", "cartesian", "unrestricted", "open-shell", "ghost", "core-potential", "up-to-g"]


@pytest.mark.parametrize("name", KINDS)
def test_density_is_pyscfs(name):
    data = dataset(name)
    points = np.vstack([points_near(data.positions), data.positions])
    wanted = pyscf_density(calculation(name), points)
    assert np.abs(data.field("density")(points) - wanted).max() < 1e-6


@pytest.mark.parametrize("name", ["unrestricted", "open-shell"])
def test_spin_density_is_pyscfs(name):
    data = dataset(name)
    lattice = Lattice.covering(np.array([[-2.0] * 3, [2.0] * 3]), 0.21)
    points = lattice.points().reshape(-1, 3)
    wanted = pyscf_density(calculation(name), points, spin=True)
    assert np.abs(data.field("spin")(points) - wanted).max() < 1e-7
    assert np.abs(data.field("spin").sample(lattice).ravel() - wanted).max() < 1e-5


def test_a_closed_shell_has_no_spin():
    spin = dataset().field("spin")
    assert not spin(dataset().positions).any()
    assert not spin.sample(Lattice.covering(spin.box(0.002), 0.5)).any()


@pytest.mark.parametrize("name", ["water", "core-potential", "up-to-g"])
def test_density_on_fine_uneven_unsorted_axes(name):
    random = np.random.default_rng(1)
    axes = [random.permutation(np.linspace(-1.5, 1.5, n) ** 3) for n in (70, 64, 60)]
    picks = random.integers(0, 60, (3, 4000))
    points = np.column_stack([axis[pick] for axis, pick in zip(axes, picks, strict=True)])
    values = dataset(name).field("density").sample_axes(axes)[*picks]
    np.testing.assert_allclose(values, pyscf_density(calculation(name), points), 1e-6, 1e-5)


@pytest.mark.parametrize("name", KINDS)
def test_potential_is_pyscfs_near_and_far(name):
    data, result = dataset(name), calculation(name)
    points = np.vstack([points_near(data.positions, 150, spread) for spread in (0.3, 1.5, 5)])
    errors = np.abs(data.field("esp")(points) - pyscf_potential(result, points))
    assert errors[pyscf_density(result, points) < 0.01].max() < 1e-4
    assert errors.max() < 5e-4


def test_potential_inside_the_empty_cores_of_core_potentials(tmp_path):
    mol = gto.M(atom="Na 0 0 0; Cl 1.3 1.4 1.2", basis="lanl2dz", ecp="lanl2dz", verbose=0)
    result = scf.RHF(mol).run()
    molden.from_scf(result, str(tmp_path / "salt.molden"))
    data = molumen.Dataset(formats.read(tmp_path / "salt.molden"))
    points = points_near(data.positions, 200, 0.04)
    assert np.abs(data.field("esp")(points) - pyscf_potential(result, points)).max() < 5e-4


@pytest.mark.parametrize(
    "atoms, options, spread, tolerance",
    [
        ("Li 0 0 0; Li 0 0 2.7", {"basis": "aug-cc-pVDZ"}, 1.5, 1e-4),
        (
            "Pt 0 0 0; H 0 0 1.5; H 0 1.5 0",
            {"basis": "def2-svp", "ecp": {"Pt": "def2-svp"}},
            0.1,
            3e-4,
        ),
    ],
)
def test_potential_of_thin_tails_and_of_large_core_charges(atoms, options, spread, tolerance):
    result = scf.RHF(gto.M(atom=atoms, verbose=0, **options)).run()
    data = molumen.read(result)
    points = points_near(data.positions, 300, spread)
    errors = np.abs(data.field("esp")(points) - pyscf_potential(result, points))
    assert errors[pyscf_density(result, points) < 0.01].max() < tolerance


def test_potential_of_a_diffuse_anion(tmp_path):
    mol = gto.M(atom="O 0 0 0; H 0.5 0.6 0.55", basis="aug-cc-pVDZ", charge=-1, verbose=0)
    result = scf.RHF(mol).run()
    molden.from_scf(result, str(tmp_path / "anion.molden"))
    esp = molumen.Dataset(formats.read(tmp_path / "anion.molden")).field("esp")
    points = np.random.default_rng(0).normal(size=(200, 3)) * np.geomspace(2, 200, 200)[:, None]
    outer = points[pyscf_density(result, points) < 0.01]
    assert np.abs(esp(outer) - pyscf_potential(result, outer)).max() < 1e-4
    # A unit charge's potential is 0.03 at 17.6 Å.
    assert (np.abs(esp.box(0.03)) > 17.6).all() and (np.abs(esp.box(0.03)) < 25).all()


def test_potential_on_a_lattice_is_that_at_its_points():
    esp = dataset().field("esp")
    lattice = Lattice.covering(np.array([[-9.0, -2, -2], [14.0, 2, 2]]), 0.37)
    np.testing.assert_allclose(esp.sample(lattice), esp(lattice.points()), 1e-4, 2e-5)


@pytest.mark.parametrize("name", ["density", "spin", "esp"])
def test_gradients_and_box(name):
    data = dataset("unrestricted")
    field, points = data.field(name), points_near(data.positions, 60)
    np.testing.assert_allclose(
        field.gradient(points), central_differences(field, points), 1e-3, 1e-4
    )
    low, high = field.box(field.default_level)
    points = points_near(data.positions, 1500, 3)
    outside = points[((points < low) | (points > high)).any(axis=1)]
    assert len(outside) > 100 and np.abs(field(outside)).max() < field.default_level


def test_the_potential_reports_progress_and_pickles():
    data, tasks = dataset("minimal"), set()
    with progress.listening(lambda task, share: tasks.add(task)):
        values = data.field("esp")([[2, 0, 0]])
    assert "Computing the potential" in tasks
    assert pickle.loads(pickle.dumps(data.field("esp")))([[2, 0, 0]]) == values


@pytest.mark.parametrize(
    ("change", "name", "cause"),
    [
        ({"complete": False}, "density", "lacks some occupied"),
        ({"complete": False}, "spin", "lacks some occupied"),
        ({"complete": False}, "esp", "lacks some occupied"),
        ({"charges_known": False}, "esp", "core potentials"),
        ({"kind": "natural"}, "spin", "natural orbitals"),
    ],
)
def test_what_the_file_cannot_give_is_refused(change, name, cause):
    data = dataset()
    frame = replace(data.frame, wavefunction=replace(data.frame.wavefunction, **change))
    with pytest.raises(molumen.ReadError, match=cause):
        field_named(data.system.atoms, frame, name)

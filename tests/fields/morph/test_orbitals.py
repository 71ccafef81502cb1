import pickle
from dataclasses import replace

import numpy as np
import pytest
from molumen.dataset import Dataset
from molumen.errors import ReadError, UsageError
from molumen.examples import example
from molumen.fields.gaussian import GaussianField
from molumen.fields.morph.shells import ShellTurner
from molumen.formats import read
from scipy.spatial.transform import Rotation
from support import scans
from support.calculations import molden_file, points_near
from support.scans import ETHANE, GLYOXAL, METHANOL, PEROXIDE, likeness, projections, solve


@pytest.fixture(scope="module")
def butadiene():
    return Dataset(read(example("butadiene")))


def with_frames(data, frames):
    return Dataset(replace(data.system, frames=tuple(frames)))


def least_likeness(morph, times):
    fields = [morph.at(t) for t in times]
    return min(
        likeness(before, after, morph.positions(t))
        for before, after, t in zip(fields, fields[1:], times, strict=False)
    )


@pytest.mark.parametrize("name", ["up-to-g", "cartesian-up-to-g"])
def test_turning_shells_turns_the_orbital(name):
    wavefunction = read(molden_file(name)).frames[0].wavefunction
    basis, turn = wavefunction.basis, Rotation.from_rotvec([0.4, -1.1, 0.7]).as_matrix()
    mixed = np.random.default_rng(0).normal(size=(1, len(basis)))
    turned = ShellTurner(basis).turned(mixed, np.array([turn, turn]))
    after = GaussianField(replace(basis.lower(turned[0]), centers=basis.centers @ turn.T))
    points = points_near(basis.centers)
    assert np.allclose(after(points @ turn.T), GaussianField(basis.lower(mixed[0]))(points))


@pytest.mark.parametrize(
    ("scan", "angles", "basis"),
    [
        (ETHANE, (0, 60), "6-31G*"),
        (GLYOXAL, (180, 120), "6-31G"),
        (METHANOL, (0, 60), "6-31G*"),
        (PEROXIDE, (120, 180), "6-31G*"),
    ],
)
def test_halfway_between_keys_60_degrees_apart_lie_true_orbitals(tmp_path, scan, angles, basis):
    data = scans.series(tmp_path, scan, angles, basis)
    truth = solve(data.numbers, data.morph().positions(0.5), basis)
    for name, row in (("HOMO", truth.mol.nelec[0] - 1), ("LUMO", truth.mol.nelec[0])):
        norm, overlaps = projections(data.morph(name).at(0.5), truth)
        alike = np.abs(truth.mo_energy - truth.mo_energy[row]) < 1e-4
        assert norm == pytest.approx(1, abs=1e-3)
        assert np.linalg.norm(overlaps[alike]) > 0.99


def test_beta_orbitals_are_followed_among_themselves(tmp_path):
    data = scans.series(tmp_path, ("[CH2]O", (2, 0, 1, 4)), (60, 30, 0), spin=1)
    morph = data.morph("HOMO beta")
    truth = solve(data.numbers, morph.positions(0.5), spin=1)
    overlaps = projections(morph.at(0.5), truth, truth.mo_coeff[1])[1]
    assert abs(overlaps[truth.mol.nelec[1] - 1]) > 0.99
    # At 0° it nearly meets the orbital below, and mixes with it.
    truth = solve(data.numbers, morph.positions(1.75), spin=1)
    assert abs(projections(morph.at(1.75), truth, truth.mo_coeff[1])[1]).max() > 0.99
    assert not morph.notes


def test_at_a_key_it_is_that_keys_orbital(butadiene):
    morph, points = butadiene.morph("LUMO"), points_near(butadiene.positions)
    assert np.allclose(morph.at(0)(points), butadiene.field("LUMO")(points), atol=1e-12)
    assert np.allclose(abs(morph.at(2)(points)), abs(butadiene[2].field("LUMO")(points)))
    assert np.allclose(morph.at(2 - 1e-7)(points), morph.at(2)(points), atol=1e-6)
    assert np.array_equal(pickle.loads(pickle.dumps(morph)).at(1.5)(points), morph.at(1.5)(points))


def test_an_orbital_is_followed_through_a_crossing_unless_energy_order_is_asked(butadiene):
    by_overlap, by_energy = butadiene.morph("HOMO"), butadiene.morph("HOMO", follow="energy")
    cis, positions = butadiene[7], by_overlap.positions(7)
    assert abs(likeness(by_overlap.at(7), cis.field("HOMO-1"), positions)) > 0.9999
    assert abs(likeness(by_energy.at(7), cis.field("HOMO"), positions)) > 0.9999
    assert (by_overlap.label(7), by_energy.label(7)) == ("HOMO → HOMO-1", "HOMO")
    assert not any("add a key" in note for note in by_overlap.notes + butadiene.morph("LUMO").notes)
    assert any("overlaps its successor by only" in note for note in by_energy.notes)
    assert least_likeness(by_energy, np.arange(2.9, 3.2, 0.004)) > 0.97
    assert abs(likeness(by_energy.at(2.9), by_energy.at(3.2), positions)) < 0.5


def test_a_reversed_sign_takes_a_second_turn_and_never_jumps():
    morph = Dataset(read(example("ethane"))).morph("HOMO")
    assert morph.laps == 2
    assert ["sign reversed" in note for note in morph.notes] == [True]
    assert likeness(morph.at(0), morph.at(12), morph.positions(0)) < -0.999
    times = morph.times(96)
    assert least_likeness(morph, [-0.25, *times, 24]) > 0.98


def test_random_signs_and_mixtures_of_degenerate_orbitals_change_nothing():
    data, random = Dataset(read(example("ethane")[:4])), np.random.default_rng(1)
    frames = [data.system.frames[0]]
    for frame in data.system.frames[1:]:
        rows, angle = frame.wavefunction.coefficients.copy(), random.uniform(0, 6)
        rows[7:9] = [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]] @ rows[7:9]
        rows *= random.choice([-1, 1], (len(rows), 1))
        frames.append(replace(frame, wavefunction=replace(frame.wavefunction, coefficients=rows)))
    points = points_near(data.positions)
    for name in ("HOMO", "HOMO-1", "LUMO"):
        scrambled, clean = with_frames(data, frames).morph(name), data.morph(name)
        assert np.allclose(scrambled.at(2.6)(points), clean.at(2.6)(points), atol=1e-5)


def test_the_density_between_keys_is_that_of_a_fresh_calculation(tmp_path):
    data = scans.series(tmp_path, PEROXIDE, (100, 130))
    morph = data.morph("density")
    truth, points = solve(data.numbers, morph.positions(0.5)), points_near(morph.positions(0.5))
    orbitals = truth.mol.eval_gto("GTOval", points / 0.52917721092) @ truth.mo_coeff
    assert np.allclose(morph.at(0.5)(points), orbitals**2 @ truth.mo_occ, rtol=0.01, atol=1e-5)


def test_where_only_some_steps_have_orbitals_the_atoms_move_and_it_says_which(butadiene):
    frames = butadiene.system.frames[:6]
    kept = [f if k in (1, 2, 5) else replace(f, wavefunction=None) for k, f in enumerate(frames)]
    morph = with_frames(butadiene, kept).morph("LUMO")
    assert "steps 2-3, 6 of 6" in morph.notes[0]
    assert [morph.covers(t) for t in (0, 1, 1.5, 2.5, 5)] == [False, True, True, False, True]
    assert np.allclose(morph.positions(3.5), butadiene.morph().positions(3.5))
    assert abs(likeness(morph.at(5), butadiene[5].field("LUMO"), morph.positions(5))) > 0.9999
    with pytest.raises(ReadError, match=r"steps 2-3, 6 of 6 have orbitals.* none at −75°"):
        morph.at(3.5)


def test_a_full_turn_with_orbitals_only_at_its_end_shows_them(butadiene):
    frames = butadiene.system.frames[::3]
    bare = [replace(frame, wavefunction=None) for frame in frames]
    morph = with_frames(butadiene, [*bare, frames[0]]).morph("HOMO")
    assert likeness(morph.at(5), butadiene.field("HOMO"), butadiene.positions) > 0.9999


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"basis": "STO-3G"}, "12 functions, not 22"),
        ({"basis": "3-21G"}, "the s shell on O1 with exponents"),
        ({"charge": 2}, "16 electrons, not 18"),
    ],
)
def test_unlike_keys_are_refused_by_name(tmp_path, options, words):
    numbers = scans.numbers_of("OO")
    paths = [
        scans.write_key(tmp_path / name, solve(numbers, scans.geometry(PEROXIDE, angle), **how))
        for name, angle, how in [("good.molden", 90, {}), ("odd.molden", 120, options)]
    ]
    with pytest.raises(ReadError, match=rf"odd\.molden: .*good\.molden: {words}"):
        Dataset(read(paths)).morph("HOMO")


def test_wrong_names_and_options_are_refused(butadiene):
    with pytest.raises(ReadError, match="no field named"):
        butadiene.morph("HOMER")
    with pytest.raises(UsageError, match="overlap"):
        butadiene.morph(follow="shape")


def test_the_scans_of_other_programs(shared_data):
    for path in sorted((shared_data / "scans").iterdir()):
        data = Dataset(read(path))
        morph = data.morph("HOMO")
        assert morph.coordinate.kind == ("distance" if "methanol" in path.name else "dihedral")
        held = [bool(frame.wavefunction) for frame in data.system.frames]
        assert all(held) or "orbitals" in morph.notes[0]
        bonded = tuple(data.bonds.T)
        lengths = [scans.distances(morph.positions(t))[bonded] for t in (1, 1.5, 2)]
        assert np.allclose(lengths[1], (lengths[0] + lengths[2]) / 2, atol=1e-3)

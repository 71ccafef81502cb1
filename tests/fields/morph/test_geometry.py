import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.dataset import from_arrays
from molumen.errors import UsageError
from molumen.fields.morph.finding import scan_order
from rdkit.Chem import AllChem
from support import scans
from support.scans import BUTADIENE, BUTANE, ETHANE, PEROXIDE, distances, geometry, tumbled


def morph_of(scan, angles, tumble=True):
    keys = [geometry(scan, angle) for angle in angles]
    keys = [tumbled(key, seed) for seed, key in enumerate(keys)] if tumble else keys
    return from_arrays(scans.numbers_of(scan[0]), np.array(keys)).morph()


@pytest.mark.parametrize(
    "scan", [ETHANE, PEROXIDE, BUTANE, ("C=Cc1ccccc1", (0, 1, 2, 3)), ("N#CCC=O", (1, 2, 3, 4))]
)
def test_a_rigid_turn_is_exact_between_tumbled_keys(scan):
    morph = morph_of(scan, [10, 70, 190])
    for t, angle in [(0.5, 40), (1.25, 100), (1.9, 178)]:
        true = distances(geometry(scan, angle))
        assert np.abs(distances(morph.positions(t)) - true).max() < 1e-5


def test_keys_that_share_a_frame_stay_in_it_whichever_side_turns():
    for scan in [("CCCCO", (0, 1, 2, 3)), ("CCCCO", (3, 2, 1, 0))]:
        morph = morph_of(scan, [0, 60, 120], tumble=False)
        assert np.abs(morph.positions(1.5) - geometry(scan, 90)).max() < 1e-6
        assert np.array_equal(morph.positions(2), geometry(scan, 120))


def test_the_first_key_and_the_larger_side_stay_still():
    scan = "CCc1ccccc1", (0, 1, 2, 3)
    morph, first = morph_of(scan, [0, 60, 120]), tumbled(geometry(scan, 0), 0)
    assert np.array_equal(morph.positions(0), first)
    assert np.allclose(morph.positions(1.7)[1:8], first[1:8], atol=1e-6)


@given(st.lists(st.floats(-170, 170), min_size=3, max_size=3), st.floats(0, 1))
def test_several_bonds_may_turn_at_once(sweeps, share):
    chains = [(0, 1, 2, 3), (1, 2, 3, 4), (2, 3, 4, 5)]

    def at(share):
        angles = {chain: 180 + share * sweep for chain, sweep in zip(chains, sweeps, strict=True)}
        return scans.molecule_with("CCCCCC", angles).GetConformer().GetPositions()

    morph = from_arrays(scans.numbers_of("CCCCCC"), np.array([at(0), tumbled(at(1), 1)])).morph()
    assert np.abs(distances(morph.positions(share)) - distances(at(share))).max() < 1e-4


def test_a_ring_keeps_its_bonds_while_it_puckers():
    molecule = scans.molecule_with("C1CCCCC1")
    AllChem.EmbedMultipleConfs(molecule, 2, randomSeed=3)
    keys = np.array([conformer.GetPositions() for conformer in molecule.GetConformers()])
    data = from_arrays(scans.numbers_of("C1CCCCC1"), keys)
    assert np.abs(distances(keys[0]) - distances(keys[1])).max() > 0.5
    bonded = tuple(data.bonds.T)
    halfway = (distances(keys[0]) + distances(keys[1])) / 2
    assert np.abs(distances(data.morph().positions(0.5)) - halfway)[bonded].max() < 1e-3


@pytest.mark.parametrize(
    ("angles", "values", "loops"),
    [
        ([-180, -150, -95, -90, 0], [-180, -150, -95, -90, 0], False),
        ([180, 120, 60], [180, 120, 60], False),
        ([0, 120, 240], [0, 120, 240, 360], True),
        ([0, 90, 180, 270, 360], [0, 90, 180, 270, 360], True),
        ([30, -90, -210], [30, -90, -210, -330], True),
    ],
)
def test_the_dihedral_is_found(angles, values, loops):
    coordinate = morph_of(BUTADIENE, angles).coordinate
    assert coordinate.label == "Dihedral C1–C2–C3–C4"
    assert (coordinate.values.tolist(), coordinate.loops) == (values, loops)


def test_uneven_steps_and_loops_convert_between_angles_and_frames():
    morph = morph_of(BUTADIENE, [0, 100, 120, 240])
    assert [morph.time(angle) for angle in (50, 110, 300, 410, -60)] == pytest.approx(
        [0.5, 1.5, 3.5, 4.5, -0.5]
    )
    assert morph.coordinate.value(4.5) == pytest.approx(410)
    assert np.allclose(distances(morph.positions(3.5)), distances(geometry(BUTADIENE, 300)))
    assert np.allclose(morph.positions(4 - 1e-9), morph.positions(0), atol=1e-6)


def water(angle, length):
    turn = np.radians(angle)
    return [[0, 0, 0], [0.96, 0, 0], [length * np.cos(turn), length * np.sin(turn), 0]]


def test_bends_stretches_and_optimisations_are_told_apart():
    bend = from_arrays([8, 1, 1], [water(angle, 0.96) for angle in (90, 135, 180)]).morph()
    assert bend.coordinate.label == "Angle H2–O1–H3"
    assert np.allclose(bend.positions(1.5), water(157.5, 0.96), atol=1e-6)
    stretch = from_arrays([8, 1, 1], [water(104, length) for length in (0.9, 1.5, 3.0)]).morph()
    assert stretch.coordinate.text(stretch.coordinate.value(1.5)) == "2.250 Å"
    assert np.allclose(distances(stretch.positions(1.5))[0], [0, 0.96, 2.25])
    search = from_arrays([8, 1, 1], [water(angle, 0.96) for angle in (90, 110, 103, 104)]).morph()
    assert search.coordinate.label == "Step"


def test_a_linear_molecule_is_aligned_too():
    keys = [tumbled([[0, 0, 0], [0, 0, length]], seed) for seed, length in enumerate((0.7, 0.9))]
    halfway = from_arrays([1, 1], np.array(keys)).morph().positions(0.5)
    assert np.allclose(np.diff(halfway, axis=0), np.diff(keys[0], axis=0) * 0.8 / 0.7)


@pytest.mark.parametrize(
    ("angles", "expected"),
    [
        ([0, 120, 150, 30, 60], [0, 30, 60, 120, 150]),
        ([0, 120, 180, 240, 300, 60], [0, 60, 120, 180, 240, 300]),
        ([-120, -180, -60, 0], [-180, -120, -60, 0]),
        ([0, 120, 240, 360, 60], [0, 60, 120, 240, 0]),
        ([150, 100, 0], None),
        ([0, 60, 0], None),
    ],
)
def test_unsorted_keys_are_sorted_by_their_coordinate(angles, expected):
    keys = np.array([tumbled(geometry(BUTANE, angle), k) for k, angle in enumerate(angles)])
    order = scan_order(scans.numbers_of("CCCC"), keys, scans.plain("CCCC").bonds.astype(int))
    if expected is None:
        assert order is None
    else:
        assert np.array_equal(np.array(angles)[order] % 360, np.array(expected) % 360)


def test_snapshots_of_a_vibration_keep_their_order():
    keys = np.array([water(104 + 9 * np.sin(k), 0.96 + 0.03 * np.cos(2 * k)) for k in range(7)])
    assert scan_order(np.array([8, 1, 1]), keys, np.array([[0, 1], [0, 2]])) is None


@pytest.mark.parametrize("t", [-0.5, 2.5, np.nan])
def test_t_outside_the_keys_is_refused(t):
    with pytest.raises(UsageError, match="from 0 to 2"):
        morph_of(BUTANE, [0, 30, 60]).positions(t)


def test_separate_molecules_approach_as_rigid_bodies():
    def dimer(gap):
        return np.vstack([water(104, 0.96), np.add(water(104, 0.96), (-gap, -0.3, 0))])

    keys = np.array([tumbled(dimer(gap), seed) for seed, gap in enumerate((5, 4, 3))])
    morph = from_arrays([8, 1, 1] * 2, keys).morph()
    assert morph.coordinate.kind == "distance"
    assert np.abs(distances(morph.positions(1.5)) - distances(dimer(3.5))).max() < 0.01


@pytest.mark.parametrize("keys", [[[[0, 0, 0]], [[2, 0, 0]]], [water(104, 0.96)] * 2])
def test_a_series_in_which_nothing_changes_shape_is_labelled_by_step(keys):
    morph = from_arrays([8, 1, 1][: len(keys[0])], np.array(keys, float)).morph()
    assert morph.coordinate.values.tolist() == [1, 2]
    assert np.allclose(morph.positions(0.5), keys[0])

import numpy as np
import pytest
from molumen.dataset import from_arrays
from molumen.errors import UsageError
from molumen.fields.morph import Twist
from rdkit.Chem import rdEHTTools
from support import scans
from support.scans import distances, likeness


@pytest.mark.parametrize(
    ("smiles", "bonds"),
    [
        ("C=Cc1ccccc1", [(0, 1), (1, 2)]),
        ("CC#CC", [(0, 1), (1, 2), (2, 3)]),
        ("CC#N", []),
        ("C1CC1", []),
    ],
)
def test_bonds_that_can_turn(smiles, bonds):
    assert list(Twist(scans.plain(smiles).system).rotors) == bonds


def test_several_bonds_turn_to_their_dihedrals_and_the_orbital_is_solved_there():
    data = scans.plain("C=CC=CCO")
    morph = data.morph("LUMO", bond=(2, 1), angles={(3, 4): 50})
    t = morph.time(-140)
    true = scans.molecule_with("C=CC=CCO", {(0, 1, 2, 3): -140, (2, 3, 4, 5): 50})
    positions = morph.positions(t)
    assert np.allclose(distances(positions), distances(true.GetConformer().GetPositions()))
    fresh = from_arrays(data.numbers, positions).huckel().field("LUMO")
    assert abs(likeness(morph.at(t), fresh, positions)) > 0.99999
    assert "approximate" in morph.at(t).name


def test_a_drag_is_smooth_through_crossings_and_agrees_with_a_jump():
    data = scans.plain("C=CC=C")
    dragged, jumped = (data.morph("HOMO", bond=(1, 2)) for _ in range(2))
    before = dragged.at(0)
    for t in np.linspace(0, 12, 121)[1:]:
        now = dragged.at(t)
        assert likeness(before, now, dragged.positions(t)) > 0.97
        before = now
    assert likeness(before, jumped.at(12), dragged.positions(12)) > 0.9999
    assert dragged.label(12).startswith("HOMO → HOMO-")
    assert data.morph("HOMO", bond=(1, 2), follow="energy").label(12) == "HOMO"


def test_ethanes_barrier_and_reversed_sign():
    morph = scans.plain("CC").morph("HOMO-1", bond=(0, 1))
    staggered, eclipsed = (
        rdEHTTools.RunMol(scans.molecule_with("CC", {(2, 0, 1, 5): angle}))[1].totalEnergy
        for angle in (60, 0)
    )
    assert np.ptp(morph.energies.total) == pytest.approx(eclipsed - staggered, abs=0.002)
    assert morph.laps == 2
    assert likeness(morph.at(0), morph.at(24), morph.positions(0)) < -0.999


def test_a_bond_that_cannot_turn_is_refused_with_those_that_can():
    with pytest.raises(UsageError, match=r"3–\w+4 is not a bond that can turn.*C1–C2, C2–C3"):
        scans.plain("C=Cc1ccccc1").morph(bond=(2, 3))

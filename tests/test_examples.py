import molumen
import pytest
from molumen.examples import TITLES

NAKAS_ANGLES = [-180, -150, -120, -110, -105, -100, -95, -90, -85, -80, -75, -70, -60, -30, 0]


@pytest.mark.parametrize("name", TITLES)
def test_every_example_opens_with_its_frontier_orbitals(name):
    data = molumen.read(molumen.example(name))
    assert {"HOMO", "LUMO"} <= {orbital.label for orbital in data.orbitals}


def test_retinal_is_the_papers_model():
    data = molumen.read(molumen.example("retinal"))
    assert sorted(data.numbers) == [1] * 16 + [6] * 12 + [7]
    assert [orbital.number for orbital in data.orbitals] == list(range(43, 52))
    homo, lumo = data.morph("HOMO"), data.morph("LUMO")
    assert homo.coordinate.values.tolist() == NAKAS_ANGLES
    assert homo.notes == lumo.notes == ()
    # Its figure 4: at −90° the HOMO lies on the nitrogen's side and the LUMO on the other.
    t, nitrogen = homo.time(-90), data.numbers.tolist().index(7)
    positions = homo.positions(t)
    for morph, side in ((homo, 1), (lumo, -1)):
        points = positions[data.numbers > 1, None] + [[0.4, 0, 0], [0, 0.4, 0], [0, 0, 0.4]]
        weights = (morph.at(t)(points) ** 2).sum(axis=1)
        assert weights[9 : nitrogen + 2].sum() / weights.sum() == pytest.approx(
            (1 + side) / 2, abs=0.15
        )


def test_an_unknown_example_lists_the_others():
    with pytest.raises(molumen.MolumenError, match="ethane, butadiene"):
        molumen.example("benzene")

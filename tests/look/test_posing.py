import pickle

import molumen
import numpy as np
import pytest
from molumen.look.following import Following
from molumen.look.overlays.energy_chart import BLACK, HIGHLIGHTS
from molumen.look.overlays.energy_plot import EnergyPlot, plot_share
from molumen.look.particles.atoms import AtomsLayer
from molumen.look.posing import Caption, Moment, aim, posed
from molumen.look.surfaces.isosurface import Isosurface
from molumen.look.volumes.volume import Volume
from support import scans

SIZE = 400, 224


@pytest.fixture(scope="module")
def data():
    return molumen.read(molumen.example("ethane")[:5])


def staged(data):
    morphs = [data.morph("HOMO"), data.morph("LUMO")]
    figure = molumen.Figure(SIZE, samples=1)
    figure.add_atoms(data)
    figure.add_isosurface(morphs[0].first)
    figure.look(*aim(figure.layers, morphs, SIZE))
    return figure, list(figure.layers), morphs


def test_two_orbitals_stand_side_by_side_in_the_picture_and_clear_of_the_plot(data):
    figure, layers, morphs = staged(data)
    for t in (0, 2.5):
        figure.layers = posed(layers, Moment(morphs, t))
        covered = np.isfinite(figure.depth())
        columns = np.flatnonzero(covered.any(axis=0))
        assert (np.diff(columns) > 1).sum() == 1
        assert columns[0] > 0 and columns[-1] < SIZE[0] * (1 - plot_share(SIZE))
        assert not covered[[0, -1]].any()
    assert layers[0].data is data
    assert len(pickle.loads(pickle.dumps(figure.layers))) == len(figure.layers)


def test_the_posed_surface_is_the_morphs_own(data):
    figure, layers, morphs = staged(data)
    figure.layers = posed(layers[1:], Moment(morphs[:1], 1.5), plot=False, captions=False)
    depth = figure.depth()
    figure.layers = []
    figure.add_isosurface(morphs[0].at(1.5))
    assert np.isfinite(depth).sum() > 500
    assert np.array_equal(depth, figure.depth())


def test_a_cloud_keeps_one_range_for_the_whole_way(data):
    morph = data.morph("HOMO")
    clouds = [posed([Volume(morph.first)], Moment([morph], t))[0] for t in (0, 2.5)]
    assert clouds[0].transfer().values == clouds[1].transfer().values
    assert clouds[0].field is not clouds[1].field


def test_huckel_orbitals_are_captioned_as_approximate():
    morph = scans.plain("OO").morph("HOMO", bond=(0, 1))
    captions = [layer.text for layer in posed([], Moment([morph], 0)) if isinstance(layer, Caption)]
    assert captions == ["HOMO (approximate)"]


def test_the_marker_rides_the_curves(data):
    def dots(t):
        card, *marks = EnergyPlot([data.morph("HOMO")], t).sprites(None, (1280, 720))
        found = {}
        for mark in marks:
            height, width, _ = mark.pixels.shape
            *ink, alpha = mark.pixels[height // 2, width // 2].tolist()
            if height == width and alpha == 255:
                x, y = mark.left + width // 2 - card.left, mark.top + height // 2 - card.top
                near = card.pixels[y - 2 : y + 3, x - 2 : x + 3, :3].astype(int)
                assert np.abs(near - ink).max(axis=2).min() < 30
                found[tuple(ink)] = x, y
        assert found.keys() == {BLACK, HIGHLIGHTS[0]}
        return found[BLACK]

    eclipsed, between, staggered = dots(0), dots(0.5), dots(2)
    assert between[0] - eclipsed[0] == pytest.approx((staggered[0] - eclipsed[0]) / 4, abs=1.5)
    # Ethane's barrier is a cosine, which has fallen by a seventh at 15°.
    fallen = (between[1] - eclipsed[1]) / (staggered[1] - eclipsed[1])
    assert fallen == pytest.approx((1 - np.cos(np.pi / 4)) / 2, abs=0.05)


def test_a_series_with_no_energies_has_no_plot():
    keys = [scans.geometry(scans.PEROXIDE, angle) for angle in (90, 120)]
    morph = molumen.from_arrays([8, 8, 1, 1], np.array(keys)).morph()
    assert EnergyPlot([morph]).sprites(None, SIZE) == []
    with pytest.raises(molumen.MolumenError, match="list of morphs"):
        EnergyPlot(morph).check()


def test_a_painted_surface_keeps_one_key_for_the_whole_way(data):
    morph = data.morph("HOMO")
    surface = Isosurface(morph.first, color_field=data.field("LUMO"))
    scales = [posed([surface], Moment([morph], t))[0].color_scale() for t in (0, 2.5)]
    assert scales[0].limits == scales[1].limits == surface.color_scale().limits


def test_a_density_beside_an_orbital_has_its_own_level(data):
    morphs = [data.morph("HOMO"), data.morph("density")]
    layers = posed([Isosurface(morphs[0].first)], Moment(morphs, 0), plot=False, captions=False)
    assert [layer.level for layer in layers] == pytest.approx([0.05, 0.002])


def test_a_trajectorys_own_fields_follow_it_and_others_stay(data):
    own, foreign = Isosurface(data.field("LUMO")), Isosurface(data[4].field("HOMO"))
    atoms, fixed = AtomsLayer(data), foreign.field
    Following([atoms, own, foreign], data, 4)(2)  # at frame 2.67, which has no orbitals
    assert np.array_equal(atoms.data.positions, data[3].positions)
    assert own.field is data[3].field("LUMO") and foreign.field is fixed

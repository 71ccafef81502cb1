from itertools import combinations

import molumen
import numpy as np
import pytest
from molumen.look.overlays.energy_plot import EnergyPlot
from molumen.look.overlays.layout import arranged


def cover(sprites, size):
    covered = np.zeros(size[::-1], bool)
    for sprite in sprites:
        height, width, _ = sprite.pixels.shape
        assert 0 <= sprite.left <= size[0] - width and 0 <= sprite.top <= size[1] - height
        covered[sprite.top : sprite.top + height, sprite.left : sprite.left + width] = True
    return covered


@pytest.mark.parametrize("corner", ["bottom-left", "top-right"])
def test_cards_that_want_one_corner_do_not_cover_each_other(corner):
    data, figure = molumen.read(molumen.example("ethane")[:3]), molumen.Figure(size=(900, 500))
    atoms = figure.add_atoms(data, color_by="z")
    figure.add_scale_bar(corner=corner)
    for _ in range(4):
        figure.add_color_bar(atoms, corner=corner)
    plot = figure.add(EnergyPlot([data.morph("HOMO")], corner=corner))
    camera = figure.shot().camera
    alone = [cover(arranged([layer], camera, figure.size), figure.size) for layer in figure.layers]
    together = cover(arranged(figure.layers, camera, figure.size), figure.size)
    assert together.sum() == sum(each.sum() for each in alone)
    assert together[alone[figure.layers.index(plot)]].all()  # the largest has stayed


def test_labels_and_measures_do_not_cover_each_other():
    figure = molumen.Figure(size=(640, 400))
    atoms = figure.add_atoms(molumen.read(molumen.example("caffeine")))
    for indices in ((0, 1), (0, 1), (0, 1, 2), (0, 1, 2, 3)):
        figure.add_measure(atoms, indices)
    labels, camera = figure.add_labels(atoms), figure.shot().camera
    text = [each for each in arranged(figure.layers, camera, figure.size) if each.role != "line"]
    assert len(text) == 4 + len(labels.sprites(camera, figure.size))
    masks = [cover([sprite], figure.size) for sprite in text]
    assert not any((one & other).any() for one, other in combinations(masks, 2))


def test_the_automatic_camera_keeps_the_scene_from_under_a_color_bar():
    block = molumen.from_arrays([6] * 24, 2.0 * np.indices((4, 3, 2)).reshape(3, -1).T)
    figure = molumen.Figure(size=(300, 200), samples=1)
    atoms = figure.add_atoms(block, "cpk", color_by="x")
    before = np.isfinite(figure.depth())
    bar = figure.add_color_bar(atoms)
    card = cover(arranged([bar], figure.shot().camera, figure.size), figure.size)
    after = np.isfinite(figure.depth())
    assert (before & card).any() and not (after & card).any()
    assert after.sum() > 0.35 * before.sum()


@pytest.mark.parametrize(("background", "ink"), [("navy", 255), ("white", 26)])
def test_a_bar_stands_out_from_its_background(background, ink):
    figure = molumen.Figure(size=(200, 200), samples=1, background=background)
    figure.add_scale_bar(size=0.1)
    bar, _ = arranged(figure.layers, figure.shot().camera, figure.size)
    assert figure.render()[bar.top + 2, bar.left + 5].tolist() == [ink, ink, ink, 255]

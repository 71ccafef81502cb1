import molumen
import numpy as np
import pytest


def figure_of(positions):
    figure = molumen.Figure(size=(200, 100), samples=1)
    atoms = figure.add_atoms(molumen.from_arrays([6] * len(positions), positions))
    figure.look((0, 0, 20), (0, 0, 0), ortho=10)
    return figure, atoms


def sprites(figure, layer):
    return layer.sprites(figure.shot().camera, figure.size)


def bar_length(figure, bar):
    return (sprites(figure, bar)[0].pixels[1, :, 0] < 128).sum()


def test_labels_stand_on_the_atoms_that_can_be_seen():
    figure, atoms = figure_of([[3, 2, 0], [3, 2, -4], [-5, 0, 0], [40, 0, 0]])
    found = sprites(figure, figure.add_labels(atoms, size=0.1))
    middles = [(s.left + s.pixels.shape[1] / 2, s.top + s.pixels.shape[0] / 2) for s in found]
    assert np.array(middles) == pytest.approx(np.array([(130, 30), (50, 50)]), abs=1.5)


@pytest.mark.parametrize(
    "indices, value", [((0, 1), 2.0), ((0, 1, 2), 90.0), ((0, 1, 2, 3), 45.0), ((3, 2, 1, 0), 45.0)]
)
def test_measures(indices, value):
    figure, atoms = figure_of([[2, 0, 0], [0, 0, 0], [0, 0, 3], [1, 1, 3]])
    bare = figure.render()
    assert figure.add_measure(atoms, indices).value() == pytest.approx(value)
    assert not np.array_equal(figure.render(), bare)


def test_the_scale_bar_is_as_long_as_it_says():
    figure, _ = figure_of([[-2, 0, 0], [2, 0, 0]])
    bar = figure.add_scale_bar(4)
    assert bar_length(figure, bar) == 40
    figure.look((0, 0, 20), (0, 0, 0), fov=40)
    between_atoms = 4 * 100 / (2 * 20 * np.tan(np.radians(20)))
    assert bar_length(figure, bar) == round(between_atoms)


def test_a_users_text_is_only_text():
    figure, atoms = figure_of([[0, 0, 0]])
    (sprite,) = sprites(figure, figure.add_labels(atoms, text={0: "<b>$α_1$\n{x}"}, size=0.1))
    assert sprite.pixels.shape[1] > 4 * sprite.pixels.shape[0]


def test_a_scale_bar_may_come_before_what_it_measures():
    figure = molumen.Figure(size=(200, 100))
    bar = figure.add_scale_bar(4)
    figure.add_atoms(molumen.from_arrays([6], [[0, 0, -20]]))
    figure.look((0, 0, 20), (0, 0, 0), fov=40)
    assert bar_length(figure, bar) == round(4 * 100 / (2 * 40 * np.tan(np.radians(20))))


@pytest.mark.parametrize("selection", [[1], np.array([1]), np.array([False, True]), "index 1", 1])
def test_labels_take_any_kind_of_selection(selection):
    figure, atoms = figure_of([[3, 2, 0], [-5, 0, 0]])
    (sprite,) = sprites(figure, figure.add_labels(atoms, selection=selection))
    assert sprite.left + sprite.pixels.shape[1] / 2 == pytest.approx(50, abs=1.5)

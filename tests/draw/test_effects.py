import molumen
import numpy as np
import pytest
from molumen.draw.effects import margin
from molumen.draw.offscreen import render_pixels
from molumen.look.lighting import Look
from molumen.look.particles.atoms import Rule


def scene(points, size=(100, 100), samples=1, background=None):
    """White spheres of 1.7 Å, at 0.1 Å a pixel."""
    figure = molumen.Figure(size, samples, background)
    white = Rule(np.ones(len(points), bool), "white")
    figure.add_atoms(molumen.from_arrays([6] * len(points), points), "cpk", rules=(white,))
    figure.look((0, 0, 50), (0, 0, 0), ortho=size[1] / 10)
    return figure


def with_and_without(figure, **effects):
    plain = figure.render().astype(int)
    figure.lighting = Look(**effects)
    return figure.render().astype(int), plain


def test_occlusion_darkens_a_hollow_and_leaves_a_lone_sphere():
    ring = [(2.2 * np.cos(a), 2.2 * np.sin(a), 1.2) for a in np.arange(6) * np.pi / 3]
    shaded, plain = with_and_without(scene([(0, 0, -1), *ring]), occlusion=1)
    assert shaded[50, 50, 0] < 0.7 * plain[50, 50, 0]
    assert np.array_equal(shaded[..., 3], plain[..., 3])
    shaded, plain = with_and_without(scene([(0, 0, 0)]), occlusion=1)
    assert np.abs(shaded - plain).max() <= 2


@pytest.mark.parametrize("background", [None, (0.0, 0.0, 1.0)])
def test_depth_cueing_fades_the_far_sphere_into_the_background(background):
    figure = scene([(-2.5, 0, 20), (2.5, 0, -20)], background=background)
    cued, plain = with_and_without(figure, depth_cue=1)
    assert np.array_equal(cued[:, :50], plain[:, :50])
    assert cued[50, 75] == pytest.approx([0, 0, 255 if background else 0, 255], abs=15)


@pytest.mark.parametrize("width", [6, 15, 50])
def test_an_outline_lies_outside_and_has_its_width(width):
    lined, plain = with_and_without(scene([(0, 0, 0)], samples=16), outline=width)
    radius = np.sqrt(lined[..., 3].sum() / 255 / np.pi)
    assert radius - 17 == pytest.approx(width / 10, abs=0.3)
    inner = np.hypot(*np.indices((100, 100)) - 49.5) < 16
    assert np.abs(lined - plain)[inner].max() <= 2


def test_an_outline_parts_a_sphere_from_the_one_behind():
    figure = scene([(-1, 0, 3), (1, 0, -3)])
    lined, plain = with_and_without(figure, outline=20, outline_color=(1, 0, 0))
    assert np.flatnonzero((lined[50] != plain[50]).any(axis=1)).tolist() == [21, 22, 57, 58, 77, 78]
    assert lined[50, 57].tolist() == [255, 0, 0, 255]


def test_tiles_with_their_margin_match_the_whole():
    figure = scene(np.random.default_rng(0).uniform(-6, 6, (60, 3)), (120, 100), samples=2)
    figure.lighting = Look(occlusion=1, depth_cue=0.5, outline=15)
    shot = figure.shot()
    whole, m = render_pixels(shot), margin(shot)
    for left, bottom in ((41, 33), (0, 0)):
        tile = render_pixels(shot, (left - m, bottom - m, 30 + 2 * m, 30 + 2 * m))[m:-m, m:-m]
        assert np.array_equal(tile, whole[::-1][bottom : bottom + 30, left : left + 30][::-1])
    figure.lighting = Look(depth_cue=1)
    assert margin(figure.shot()) == 0


@pytest.mark.parametrize("samples, saturation", [(1, 1), (4, 1), (1, 0.3)])
def test_a_background_looks_as_if_the_clear_picture_lay_on_it(samples, saturation):
    data, background = molumen.read(molumen.example("water")), np.array([0.9, 0.5, 0.2])
    figure = molumen.Figure((48, 40), samples)
    figure.lighting = molumen.Look(saturation=saturation)
    figure.add_atoms(data)
    figure.add_volume(data.field("HOMO"))
    clear = figure.render() / 255
    figure.background = tuple(background)
    expected = clear[..., :3] * clear[..., 3:] + background * (1 - clear[..., 3:])
    pixels = figure.render()
    assert (pixels[..., 3] == 255).all()
    assert np.abs(pixels[..., :3] - 255 * expected).max() < 2.5

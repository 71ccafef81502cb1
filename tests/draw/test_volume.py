"""Volume pictures against a plain NumPy integration of the same rays, in levels of 255."""

from dataclasses import replace

import molumen
import numpy as np
import pytest
from molumen import Plane, Shape
from molumen.draw.device.buffers import texture
from molumen.draw.device.target import Targets
from molumen.draw.offscreen import render_pixels
from molumen.draw.renderer import draw_sample, painter_of, prepare
from molumen.draw.volumes.stacking import stack
from molumen.fields.gaussian import GaussianField
from molumen.fields.grid import GridField
from molumen.look.presets import bundled_presets
from molumen.model.grid import Grid, Lattice
from molumen.model.terms import Terms
from support.volumes import integrate, premultiplied, some_pixels

EYE, SPAN = np.array([5.0, 3.0, 7.0]), (5.0, 13.0)
SHELLS = (Shape(center=0.2, width=0, opacity=0.3), Shape(center=0.7, width=0, opacity=0.6))


@pytest.fixture(scope="module")
def water():
    return molumen.read(molumen.example("water"))


def blob(center=(0, 0, 0), polynomial=(0.3,), exponent=1.0):
    terms = Terms(
        np.array([center], float), np.zeros(1, int), np.array([exponent]), np.array([polynomial])
    )
    return GaussianField(terms)


def figure_of(field, size=(240, 180), **options):
    figure = molumen.Figure(size, samples=1)
    figure.add_volume(field, **options)
    figure.look(EYE, (0, 0, 0))
    return figure


def errors(figure, volumes=None, count=80, span=SPAN, step=0.008, sheets=lambda rows, columns: ()):
    picture = figure.render()
    assert (picture[..., 3] > 20).mean() > 0.01
    rows, columns = some_pixels(picture, count)
    volumes = volumes or figure.layers
    expected = integrate(figure.shot(), volumes, rows, columns, span, step, sheets(rows, columns))
    return np.abs(premultiplied(picture)[rows, columns] - expected).max(axis=1)


def difference(first, second):
    return np.abs(premultiplied(first) - premultiplied(second)).max(axis=2)


def test_a_uniform_ball_obeys_beers_law():
    figure = figure_of(blob(), (65, 65), range=(0.3 / np.e, 1), density=0.7, lighting="none")
    figure.layers[0].shapes = [Shape("uniform", 0.5, 1, opacity=1, color="red")]
    assert figure.render()[32, 32] == pytest.approx([255, 0, 0, 255 * (1 - np.exp(-1.4))], abs=1.5)


@pytest.mark.parametrize("method", ["grid", "exact"])
@pytest.mark.parametrize("name", ["HOMO-1", "LUMO"])
def test_the_default_cloud(water, name, method):
    assert errors(figure_of(water.field(name), method=method)).max() < 4


@pytest.mark.parametrize("preset", [n for n, p in bundled_presets("volume").items() if not p.field])
def test_every_preset(water, preset):
    figure = figure_of(water.field("HOMO-1"), (160, 120), preset=preset)
    if figure.layers[0].lighting == "specular":
        figure.layers[0].lighting = "diffuse"
    found = errors(figure, count=50, step=0.004)
    assert np.median(found) < 1.5
    assert np.percentile(found, 90) < 5


@pytest.mark.parametrize("kind", ["uniform", "gaussian", "left-half", "right-half", "sinusoidal"])
def test_shapes_with_a_gradient_window_and_a_color_map(kind):
    shape = Shape(kind, -0.5, 0.7, 0.6, color_map="viridis", mirror=False, gradient=(0.3, 0.6))
    figure = figure_of(blob(polynomial=(0, 0.5, 0, 0)), (160, 120), shapes=[shape], scale="linear")
    figure.layers[0].gradient_range = (0.0, 0.35)
    assert np.percentile(errors(figure), 95) < 4


@pytest.mark.parametrize("height", [0.6, 0.05])
@pytest.mark.parametrize("name", ["2", "density"])
def test_the_grid_is_true_at_a_nucleus_at_any_zoom(water, name, height):
    field, nucleus = water.field(name), water.positions[0]
    top = abs(field([nucleus])[0])
    figure = figure_of(field, (96, 96), method="grid", range=(top / 30, top))
    figure.look(nucleus + EYE, nucleus, ortho=height)
    depth = np.linalg.norm(EYE)
    assert errors(figure, count=30, span=(depth - 1.8, depth + 1.8), step=0.002).max() < 4


def test_a_close_up_of_surfaces_takes_the_basis_functions(water):
    figure = figure_of(water.field("HOMO"), (32, 32), shapes=SHELLS)
    figure.render()
    (layer,) = figure.layers
    assert painter_of(layer).sampler(layer, pixel=0.02).shader == "volumes/volume_cached.glsl"
    assert painter_of(layer).sampler(layer, pixel=0.0005).shader == "volumes/volume_terms.glsl"


def test_sparse_rays_give_the_picture_of_a_ray_for_every_pixel(water):
    figure = figure_of(water.field("LUMO"), (320, 240))
    figure.add_atoms(water)
    figure.look(EYE / 2, (0, 0, 0))
    sparse = figure.render()
    figure.layers[0].method = "exact"
    assert difference(sparse, figure.render()).max() < 5


@pytest.mark.parametrize("preset", ["cloud", "contours"])
def test_quality_leaves_the_opacity_alone(water, preset):
    figure, totals = figure_of(water.field("HOMO"), (120, 90), preset=preset), []
    for figure.layers[0].quality in (0.25, 1, 4):
        totals.append(figure.render()[..., 3].mean())
    assert totals[:2] == pytest.approx([totals[2]] * 2, rel=0.02)


@pytest.mark.parametrize("quality", [0.25, 4])
def test_a_spike_is_a_clean_sphere_at_any_step(quality):
    spike = Shape(center=0.0, width=0, opacity=0.4)
    figure = figure_of(blob(), (150, 150), shapes=[spike], range=(0.3 / np.e, 1), quality=quality)
    figure.look(EYE, (0, 0, 0), ortho=3)
    alpha = figure.render()[..., 3]
    radii = np.hypot(*(np.indices(alpha.shape) - 74.5)) / 50
    assert (np.abs(alpha[radii < 0.995] - 255 * (1 - 0.6**2)) < 1).all()
    assert not alpha[radii > 1.005].any()


def test_highlights_add_only_light(water):
    figure = figure_of(water.field("HOMO"), preset="shiny")
    shiny = premultiplied(figure.render())
    figure.layers[0].lighting = "diffuse"
    gain = shiny - premultiplied(figure.render())
    assert gain[..., :3].min() > -3 and gain[..., :3].max() > 40
    assert np.abs(gain[..., 3]).max() <= 2


def test_a_clipped_mirrored_stretched_volume_from_within(water):
    transform = np.diag([-1.3, 0.8, 1, 1])
    transform[:3, 3] = 0.2, 0.1, 0
    clip = Plane((0, 0.1, 0), (0.3, 1, 0.2))
    figure = figure_of(water.field("LUMO"), clip=clip, transform=transform, density=3)
    assert errors(figure).max() < 4
    figure.look((0.3, -0.5, 0.6), (0, 0, 0), fov=80)
    assert errors(figure, span=(0.001, 6)).max() < 4


@pytest.mark.parametrize("skew", [0, 0.06])
def test_a_grid_ends_at_its_faces(skew):
    lattice = Lattice(
        np.array([-2, -0.6, -2.0]), 0.2 * np.eye(3) + skew * np.eye(3, k=1), (21, 14, 21)
    )
    grid = GridField(Grid("grid", lattice, blob(polynomial=(0.05, 0.5, 0, 0)).sample(lattice)))
    assert errors(figure_of(grid, (120, 90)), count=40, step=0.005).max() < 4


def test_atoms_end_the_rays(water):
    figure = figure_of(water.field("LUMO"))
    volume, atoms = figure.layers[0], figure.add_atoms(water)
    volume.visible = False
    depth, colors = figure.depth(), figure.render() / 255
    volume.visible = True
    assert atoms.visible and np.isfinite(depth).any()
    found = errors(figure, [volume], 200, sheets=lambda *at: [(depth[at], colors[at])])
    assert found.max() < 4


def test_other_objects_end_the_rays(water):
    shot = figure_of(water.field("LUMO")).shot()
    wall = texture(np.full((180, 240, 1), 9.0))
    picture = draw_sample(*prepare(shot, Targets()), wall).picture.read_floats()
    rows, columns = some_pixels(picture, 60)
    expected = integrate(shot, shot.layers, rows, columns, (SPAN[0], 9.0))
    assert np.abs(255 * picture[rows, columns] - expected).max() < 4


def test_a_translucent_surface_lies_within_the_volume():
    figure = figure_of(blob(), density=1.5)
    volume = figure.layers[0]
    # Its far half is cut away, which leaves one sheet whose colour and depth can be read.
    surface = figure.add_isosurface(blob(), 0.2, opacity=0.6, colors=("red", "red"))
    surface.clip = Plane(tuple(EYE / 30), tuple(-EYE))
    volume.visible = False
    depth, colors = figure.depth(), figure.render() / 255
    volume.visible = True
    found = errors(figure, [volume], 200, sheets=lambda *at: [(depth[at], colors[at])])
    assert found.max() < 4


@pytest.mark.parametrize("count", [2, 3])
def test_overlapping_volumes_interleave(count):
    figure = molumen.Figure((120, 90), samples=1)
    figure.look(EYE, (0, 0, 0))
    places = [(0.4, 0, 0.3), (-0.3, 0.1, -0.4), (0, 0.5, 0.1)]
    for place, color in zip(places[:count], ("red", "blue", "lime"), strict=False):
        figure.add_volume(blob(place), colors=(color, color), density=4)
    assert errors(figure).max() < 6
    picture = figure.render()
    figure.layers.reverse()
    assert difference(picture, figure.render()).max() < 4


@pytest.mark.parametrize("ortho", [None, 4])
@pytest.mark.parametrize("side", [1, -1])
def test_volumes_that_lie_apart_are_stacked_by_depth(side, ortho):
    figure, placed = figure_of(blob(exponent=3), (80, 60), density=3), np.diag([-1.0, 1, -1, 1])
    placed[2, 3] = 2.6
    figure.add_volume(blob(exponent=3), colors=("red", "red"), density=3, transform=placed)
    figure.look((0.5, 0.3, 1.3 + 9 * side), (0, 0, 1.3), fov=20, ortho=ortho)
    assert len(stack(prepare(figure.shot(), Targets())[1])[0]) == 2
    assert errors(figure, count=40).max() < 4


def test_surfaces_of_two_volumes_pierce_each_other():
    figure = figure_of(blob((0.4, 0, 0)), shapes=[Shape(width=0, opacity=1, color="red")])
    figure.add_volume(blob((-0.4, 0, 0)), shapes=[Shape(width=0, opacity=1, color="blue")])
    assert np.percentile(errors(figure), 97) < 4


def test_tiles_equal_the_whole(water):
    figure = figure_of(water.field("LUMO"), (300, 200))
    figure.add_atoms(water)
    figure.look(EYE / 2, (0, 0, 0))
    shot = figure.shot()
    tile = render_pixels(shot, (131, 77, 70, 51))
    assert difference(tile, render_pixels(shot)[200 - 77 - 51 : 200 - 77, 131:201]).max() <= 1


def test_rays_too_long_for_one_pass_lose_nothing(water, monkeypatch):
    figure = figure_of(water.field("LUMO"), (80, 60), method="exact")
    whole = figure.render()
    monkeypatch.setattr("molumen.draw.volumes.samplers.MOST_LOOPS", 2000)
    assert painter_of(figure.layers[0]).sampler(figure.layers[0]).slabs(1) > 2
    assert difference(whole, figure.render()).max() < 4


@pytest.mark.parametrize(
    "options",
    [{"shapes": []}, {"density": 0}, {"range": (5, 9)}, {"field": blob(polynomial=(0.0,))}],
)
def test_nothing_to_show_is_a_clear_picture(options):
    figure = figure_of(blob(), (32, 32))
    figure.layers[0] = replace(figure.layers[0], **options)
    assert not figure.render().any()


def test_a_draft_is_near_the_finished_picture(water):
    shot = figure_of(water.field("LUMO")).shot()
    draft, finished = (
        draw_sample(*prepare(shot, Targets(), draft=draft)).picture.read_floats()
        for draft in (True, False)
    )
    assert 0 < 255 * np.abs(draft - finished).max() < 8

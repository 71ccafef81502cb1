"""Isosurfaces against PySCF, closed forms and a NumPy ray caster."""

import molumen
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from molumen.draw.device.context import ensure_gpu
from molumen.draw.surfaces import guide
from molumen.draw.surfaces.surface import upload_surface
from molumen.fields.grid import GridField
from molumen.model.grid import Grid, Lattice
from scipy.ndimage import map_coordinates
from support.calculations import calculation, molden_file, orbital_values
from support.gaussians import random_field, s_function
from support.rays import pixel_rays, surface_errors

TOLERANCE = 0.005  # Å
LEVEL = 0.05
BALL = s_function((0, 0, 0), exponent=1.0)
RADIUS = np.sqrt(np.log(1 / LEVEL))
AHEAD = {"eye": (0, 0, 8), "target": np.zeros(3)}


def figure_of(field, camera, size=(48, 40), level=LEVEL, **options):
    figure = molumen.Figure(size=size, samples=1)
    figure.add_isosurface(field, level, **options)
    figure.look(**camera)
    return figure


def assert_exact(field, camera, span, size=(20, 16), level=LEVEL, step=0.01):
    depth = figure_of(field, camera, size, level).depth()
    off, missed = surface_errors(field, level, *pixel_rays(size, **camera), depth, span, step)
    assert off.max(initial=0) < TOLERANCE
    assert missed.max(initial=0) < TOLERANCE
    return depth


def sphere_depths(origins, directions, radius, center=(0, 0, 0)):
    """Near and far, NaN where the ray misses."""
    offsets, square = origins - center, (directions**2).sum(axis=-1)
    middle = -(offsets * directions).sum(axis=-1) / square
    with np.errstate(invalid="ignore"):
        half = np.sqrt(middle**2 - ((offsets**2).sum(axis=-1) - radius**2) / square)
    return middle - half, middle + half


@pytest.mark.parametrize("name, number", [("water", 2), ("water", 5), ("up-to-g", 30)])
def test_hits_lie_on_pyscfs_surface_with_its_normals_and_signs(name, number):
    field = molumen.read(molden_file(name)).field(str(number))
    camera, size = {"eye": (3, 4, 5), "target": np.zeros(3), "ortho": 4.0}, (64, 64)
    figure = figure_of(field, camera, size, colors=((1, 0, 0), (0, 0, 1)))
    head_lamp, dark = molumen.Light((0, 0, 1), 1.0), molumen.Light((0, 0, 1), 0.0)
    figure.lighting = molumen.Look(key=head_lamp, fill=dark, ambient=0, specular=0, rim=0)
    depth, pixels = figure.depth(), figure.render()
    hit = np.isfinite(depth)
    origins, directions = pixel_rays(size, **camera)
    values, gradients = orbital_values(
        calculation(name), origins[hit] + depth[hit, None] * directions[hit]
    )
    values, gradients = values[:, number - 1], gradients[:, number - 1]
    slopes = np.linalg.norm(gradients, axis=1)

    assert hit.sum() > 200
    assert (np.abs(np.abs(values) - LEVEL) / slopes).max() < TOLERANCE
    assert np.array_equal(pixels[hit][:, 0] > pixels[hit][:, 2], values > 0)
    facing = np.abs(gradients @ directions[0, 0]) / slopes
    expected = 255 * (1.055 * (0.9 * facing + 0.1) ** (1 / 2.4) - 0.055)
    assert np.abs(pixels[hit][:, :3].max(axis=1) - expected).max() < 2


@pytest.mark.parametrize("height", [6.0, 0.8, 0.1])
@pytest.mark.parametrize("name", ["2", "HOMO-1", "LUMO"])
def test_no_lobe_is_missed_at_any_zoom(name, height):
    data = molumen.read(molumen.example("water"))
    distance = min(height, 4)
    eye = data.positions[0] + distance * np.array([0.6, 0.48, 0.64])
    camera = {"eye": eye, "target": data.positions[0], "ortho": height}
    depth = assert_exact(data.field(name), camera, (0, 2 * distance), step=distance / 100)
    assert np.isfinite(depth).any()


def test_a_lobe_far_thinner_than_the_grid_is_drawn():
    field = BALL - s_function((2.33, 0.11, 0.07), exponent=4000, height=-0.1)
    camera = {"eye": (2.33, 0.11, 5), "target": np.array([2.33, 0.11, 0]), "ortho": 0.04}
    depth = assert_exact(field, camera, (4.9, 4.96), step=0.001)
    assert 0.25 < np.isfinite(depth).mean() < 0.5


@settings(max_examples=12)
@given(st.integers(0, 10_000), st.sampled_from([0.01, 0.05, 0.2]))
def test_any_sum_of_terms_is_exact(seed, level):
    eye = np.random.default_rng(seed).normal(size=3)
    camera = {"eye": 7 * eye / np.linalg.norm(eye), "target": np.zeros(3)}
    assert_exact(random_field(seed), camera, (2, 12), level=level, step=0.04, size=(14, 12))


@given(st.integers(0, 10_000))
def test_the_guide_doubts_wherever_it_is_wrong(seed):
    field, rng = random_field(seed), np.random.default_rng(seed)
    made = guide.guide_for(field, LEVEL)
    points = rng.choice(field.nuclei, 3000) + rng.normal(size=(3000, 3)) * rng.random((3000, 1))
    places = (points - made.lattice.origin) / made.lattice.steps[0, 0]
    inside = ((places > 0) & (places < np.array(made.lattice.shape) - 1)).all(axis=1)
    points, places = points[inside], places[inside]
    *slopes, offset = (map_coordinates(made.samples[..., k], places.T, order=1) for k in range(4))
    guessed = offset + 0.5 * (slopes * places.T).sum(axis=0)
    blocks = tuple((places.T // 2).astype(int))
    for k, (start, end) in enumerate(made.cores.ranges[blocks]):
        cores = made.cores.entries[start:end]
        d = places[k] - cores[:, :3]
        linear = cores[:, 4] + (cores[:, 5:] * d).sum(axis=1)
        guessed[k] += linear @ 2 ** (cores[:, 3] * (d * d).sum(axis=1))
    assert (np.abs(guessed - field(points)) < made.doubt[blocks] + 0.01 * LEVEL).all()


@pytest.mark.parametrize("name, level", [("LUMO+4", 0.003), ("HOMO-6", 0.01), ("3", 0.1)])
def test_among_steep_lobes_every_hit_is_the_first_crossing(name, level):
    data = molumen.read(molumen.example("caffeine"))
    atom = data.positions[data.numbers == 7][0]
    camera = {"eye": atom + np.array([0.54, 0.43, 0.58]), "target": atom, "ortho": 4}
    assert_exact(data.field(name), camera, (0.002, 1.5), (32, 32), level, step=0.05)


@pytest.mark.parametrize("height", [5, 12, 40])
def test_skipping_whole_tiles_loses_no_pixel(height, monkeypatch):
    field = molumen.read(molumen.example("caffeine")).field("HOMO-3")
    figure = figure_of(
        field, {"eye": (5, 9, 30), "target": np.zeros(3), "ortho": height}, (400, 400)
    )
    depth = figure.depth()
    monkeypatch.setattr("molumen.draw.surfaces.isosurface.TILE", 1)
    one_by_one = figure.depth()
    assert np.isfinite(depth).sum() > 500
    assert (~np.isclose(depth, one_by_one, atol=0.01)).sum() <= 4  # rays that graze


def test_from_inside_a_lobe_its_inner_face_shows():
    camera = {"eye": (0.3, 0.2, 0.1), "target": np.array([1.0, 1, 1]), "fov": 100}
    far = sphere_depths(*pixel_rays((48, 40), **camera), RADIUS)[1]
    assert np.abs(figure_of(BALL, camera).depth() - far).max() < TOLERANCE


def test_a_clip_plane_opens_the_lobe():
    depth = figure_of(BALL, AHEAD, clip=molumen.Plane((0, 0, 0.5), (0, 0, 1))).depth()
    near, far = sphere_depths(*pixel_rays((48, 40), **AHEAD), RADIUS)
    expected = np.where(near >= 7.5, near, far)
    assert np.nanmax(np.abs(depth - expected)) < 0.02
    assert np.array_equal(np.isfinite(depth), np.isfinite(expected))


def test_it_follows_its_transform_far_from_the_origin():
    center = np.array([9000.0, -7000, 4000])
    transform = np.diag([-2.0, 2, 2, 1])
    transform[:3, 3] = center - transform[:3, :3] @ (500, 0, 0)
    camera = {"eye": center + np.array([0, 0, 20]), "target": center}
    depth = figure_of(s_function((500, 0, 0), 1.0), camera, transform=transform).depth()
    near = sphere_depths(*pixel_rays((48, 40), **camera), 2 * RADIUS, center)[0]
    assert np.array_equal(np.isfinite(depth), np.isfinite(near))
    assert np.nanmax(np.abs(depth - near)) < 2 * TOLERANCE


def test_translucent_faces_add_up_and_atoms_show_through():
    figure = figure_of(BALL, AHEAD, (41, 41), opacity=0.5, colors=((0, 0, 1), (0, 0, 1)))
    figure.lighting = molumen.Look(specular=0, rim=0)
    one_face = 1 - 0.5**0.5
    assert figure.render()[20, 20, 3] / 255 == pytest.approx(1 - (1 - one_face) ** 2, abs=0.01)

    layer = figure.layers.pop()
    figure.add_atoms(molumen.from_arrays([8], [[0, 0, 0]]))
    bare = figure.render()[20, 20]
    figure.add(layer)
    assert figure.render()[20, 20, 0] == pytest.approx(bare[0] * (1 - one_face), abs=2)
    assert figure.depth()[20, 20] == pytest.approx(8 - RADIUS, abs=TOLERANCE)


def test_anti_aliasing_gives_each_edge_pixel_its_share():
    figure = figure_of(BALL, {**AHEAD, "ortho": 5}, (40, 40))
    figure.samples = 16
    alpha = figure.render()[..., 3] / 255
    assert alpha.sum() * (5 / 40) ** 2 == pytest.approx(np.pi * RADIUS**2, rel=0.004)
    assert ((alpha > 0) & (alpha < 1)).sum() > 60


@pytest.mark.parametrize("filter", ["linear", "b-spline", "catmull-rom"])
def test_a_skewed_grid_that_ends_inside_a_lobe(filter):
    steps = 0.25 * np.array([[1, 0, 0], [0.4, 1, 0], [0, 0.2, 1]])
    lattice = Lattice(np.array([-3.5, -3, -2.5]), steps, (24, 24, 14))
    field = GridField(Grid("grid", lattice, BALL.sample(lattice)), filter)
    depth = assert_exact(field, AHEAD, (7.27, 10.4), step=0.02)
    assert np.isfinite(depth).sum() > 100


@pytest.mark.parametrize("filter", ["linear", "bounded"])
def test_single_points_of_a_coarse_grid_make_whole_lobes(filter):
    values = np.zeros((9, 9, 9), np.float32)
    values[tuple(np.random.default_rng(0).integers(2, 7, (3, 12)))] = 1
    lattice = Lattice(np.full(3, -1.6), 0.4 * np.eye(3), values.shape)
    field = GridField(Grid("grid", lattice, values), filter)
    camera = {"eye": (3, 4, 5), "target": np.zeros(3), "ortho": 2.5}
    for level in (0.15, 0.5):
        assert np.isfinite(assert_exact(field, camera, (5.2, 9), (32, 32), level, 0.03)).sum() > 80


def test_the_density_surface_is_within_the_tolerance_too():
    field = molumen.read(molumen.example("water")).field("density")
    assert np.isfinite(assert_exact(field, AHEAD, (5, 11), level=0.002, step=0.1)).any()


def test_another_field_paints_it():
    ramp = s_function((3, 0, 0), exponent=0.05)
    figure = figure_of(BALL, AHEAD, color_field=ramp, color_map="gray", color_range=(0.3, 0.9))
    dark = molumen.Light((0, 0, 1), 0.0)
    figure.lighting = molumen.Look(key=dark, fill=dark, ambient=1, specular=0, rim=0)
    origins, directions = pixel_rays((48, 41), **AHEAD)
    figure.size = (48, 41)
    depth, pixels = figure.depth()[20], figure.render()[20]
    hit = np.isfinite(depth)
    values = ramp(origins[20, hit] + depth[hit, None] * directions[20, hit])
    assert np.abs(pixels[hit, 0] - 255 * np.clip((values - 0.3) / 0.6, 0, 1)).max() < 3


def test_flip_swaps_the_colours_and_a_level_too_high_draws_nothing():
    figure = figure_of(BALL, AHEAD)
    plain = figure.render()[20, 24]
    figure.layers[0].flip = True
    flipped = figure.render()[20, 24]
    assert plain[2] > plain[0] and flipped[0] > flipped[2]
    figure.layers[0].level = 1.2
    assert not figure.render().any()


@pytest.mark.parametrize("options", [{"level": 0}, {"level": np.nan}, {"opacity": 2}])
def test_senseless_settings_are_refused(options):
    with pytest.raises(molumen.MolumenError, match=next(iter(options))):
        molumen.Figure().add_isosurface(BALL, **options)


def test_a_density_too_wide_for_a_faithful_grid_is_refused():
    field = molumen.from_arrays([6, 6], [[0, 0, 0], [300, 300, 300]]).field("approximate-density")
    with pytest.raises(molumen.MolumenError, match="spike"):
        figure_of(field, AHEAD).render()


def test_a_misspelt_setting_is_not_ignored():
    with pytest.raises(AttributeError, match="levle"):
        figure_of(BALL, AHEAD).layers[0].levle = 0.1


def test_no_texture_of_an_orbital_has_a_side_that_is_a_power_of_two():
    """Each mix of such sides would have llvmpipe compile the shader again."""
    ensure_gpu()
    data = molumen.read(molumen.example("caffeine"))
    for number in range(30, 40):
        inputs = upload_surface(data.field(str(number)), LEVEL).inputs
        volumes = [inputs[name] for name in ("guide_samples", "guide_blocks", "term_cells")]
        sides = [side for each in volumes for side in (each.width, each.height)]
        sides += [inputs[name].height for name in ("guide_cores", "term_rows")]
        assert all(side.bit_count() > 1 for side in sides)

"""Both ways of drawing shapes against the NumPy ray caster."""

from dataclasses import replace

import molumen
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from molumen import progress
from molumen.draw.matcaps import matcap_paths
from molumen.draw.offscreen import render_pixels
from molumen.draw.particles import crowds, shape_grid, shapes
from molumen.draw.particles.impostors import Impostors
from molumen.draw.renderer import painter_of
from molumen.errors import Cancelled, MolumenError
from molumen.look.clip import Plane
from molumen.look.colors.color import to_linear, to_srgb
from molumen.look.lighting import Light, Look
from molumen.look.particles.atoms import AtomsLayer, Rule
from molumen.look.particles.cell import CellLayer
from molumen.look.particles.dipoles import DipolesLayer
from molumen.model import cells
from PIL import Image
from support.ray_caster import cast, wrong_share
from support.rays import pixel_rays

SIZE = (81, 61)
EDGES = 0.002  # the share of pixels whose rays may graze an edge
GLYPH = {"separation": 1.6, "radii": (1.2, 0.9), "magnet_radius": 0.4, "magnet_length": 5.5}
OUTSIDE = {"eye": (12, 9, 40), "target": (0, 0, 0)}
CAMERAS = {
    "outside": OUTSIDE,
    "along the rows": {"eye": (6, -45, 9), "target": (0, 0, 0), "up": (0, 0, 1)},
    "parallel": {"eye": (-30, 25, 20), "target": (0, 0, 0), "ortho": 24},
    "down an axis": {"eye": (0, 0, 30), "target": (0, 0, 0), "ortho": 18},
    "inside": {"eye": (1, 2, 3), "target": (-8, 0, -5), "fov": 60},
    "inside, in packets": {"eye": (1, 2, 8), "target": (-2, 0, -5), "fov": 20},
    "wide": {"eye": (3, 2, 10), "target": (0, 0, 0), "fov": 150},
}
SKEWED = np.array([[-1.5, 0.3, 0, 1], [0, 0.6, 0.2, -2], [0.1, 0, 1, 3], [0, 0, 0, 1]])


def mixture(count=220, side=15, shift=0.0):
    random = np.random.default_rng(1)
    positions = random.uniform(-side / 2, side / 2, (count, 3)) + shift
    dipoles = random.normal(size=(count, 3)) * (np.arange(count) % 9 > 0)[:, None]
    return molumen.from_arrays(random.choice([1, 6, 7, 8, 16], count), positions, dipoles)


LAYERS = {
    "cpk": lambda data: AtomsLayer(data, "cpk"),
    "ball-and-stick": AtomsLayer,
    "glyphs": lambda data: DipolesLayer(data, **GLYPH),
}


def figure_of(layer, camera, size=SIZE, samples=1):
    figure = molumen.Figure(size, samples)
    figure.add(layer)
    figure.look(**camera)
    return figure


def expected(layer, camera, size=SIZE):
    return cast(layer.shapes(), *pixel_rays(size, **camera), layer.transform)


@pytest.fixture
def use(monkeypatch):
    """Fixes the method that would else be chosen by speed."""
    return lambda grid: monkeypatch.setattr(crowds, "grid_is_faster", lambda crowd, view: grid)


@pytest.fixture
def check(use):
    def both_methods(layer, camera, size=SIZE):
        depth = expected(layer, camera, size).depth
        for grid in (False, True):
            use(grid)
            assert wrong_share(figure_of(layer, camera, size).depth(), depth) <= EDGES, grid

    return both_methods


@pytest.mark.parametrize("kind", LAYERS)
def test_depths_are_exact_from_every_side(check, kind):
    layer = LAYERS[kind](mixture())
    for camera in CAMERAS.values():
        check(layer, camera)


@pytest.mark.parametrize("kind", LAYERS)
def test_depths_are_exact_when_skewed_and_mirrored(check, kind):
    check(replace(LAYERS[kind](mixture()), transform=SKEWED), OUTSIDE)


def test_depths_are_exact_far_from_the_origin_and_from_the_eye(check):
    far = np.array([40_000.0, -25_000, 9_000])
    check(AtomsLayer(mixture(shift=far)), {"eye": np.add(far, (12, 9, 40)), "target": far})
    check(AtomsLayer(mixture(), "cpk"), {"eye": (600, 900, 1500), "target": (0, 0, 0), "fov": 0.6})


@pytest.mark.parametrize("kind", ["cpk", "ball-and-stick"])
def test_the_clip_plane_hides_whole_shapes(check, kind):
    layer = replace(LAYERS[kind](mixture(shift=2)), clip=Plane((1, 2, 3), (1, 1, 2)))
    assert 0 < len(layer.shapes().spheres) < 220
    check(layer, OUTSIDE)


@settings(max_examples=12)
@given(st.integers(0, 999), st.integers(1, 300), st.tuples(*[st.floats(0, 60)] * 3))
def test_the_grid_finds_the_nearest_in_any_cloud(seed, count, extent):
    random = np.random.default_rng(seed)
    points = random.normal(size=(count, 3)) * extent / 4
    layer = AtomsLayer(molumen.from_arrays(random.integers(1, 60, count), points), "cpk")
    camera = {"eye": points[0] + random.normal(size=3) * 40, "target": points[0], "fov": 35}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(crowds, "grid_is_faster", lambda crowd, view: True)
        depth = figure_of(layer, camera).depth()
    assert wrong_share(depth, expected(layer, camera).depth) <= EDGES


def test_giants_and_strays_are_drawn_apart(check):
    points = np.vstack([mixture(400).positions, [(0, 0, -30), (3000, 0, 0)]])
    radii = np.append(np.full(400, 0.5), [12, 0.5])
    layer = AtomsLayer(molumen.from_arrays(np.zeros(402, int), points, radius=radii), "cpk")
    found = crowds.crowds_of(*shapes.records_of(layer.shapes()))
    assert [len(crowd.records) for crowd in found] == [400, 2]
    check(layer, OUTSIDE)


def test_many_balls_and_sticks_are_one_crowd(check, monkeypatch):
    apart = figure_of(AtomsLayer(mixture()), OUTSIDE).render().astype(int)
    monkeypatch.setattr(shapes, "MANY", 100)
    layer = AtomsLayer(mixture())
    assert len(shapes.records_of(layer.shapes())) == 1
    assert np.quantile(np.abs(figure_of(layer, OUTSIDE).render() - apart), 0.998) <= 1
    check(layer, OUTSIDE)


def test_many_atoms_are_sorted_before_the_draw_and_can_be_cancelled(monkeypatch):
    layer, shares = AtomsLayer(mixture(), "cpk"), []
    for module in (shapes, cells):
        monkeypatch.setattr(module, "MANY", 100)

    def cancel(task, share):
        if share > 0.3:
            raise Cancelled

    with progress.listening(cancel), pytest.raises(Cancelled):
        painter_of(layer).update(layer)
    with progress.listening(lambda task, share: shares.append(share)):
        painter_of(layer).update(layer)
    assert len(shares) > 5 and shares == sorted(shares) and shares[-1] == 1
    monkeypatch.delattr(shape_grid, "sort_into_cells")
    monkeypatch.setattr(crowds, "grid_is_faster", lambda crowd, view: True)
    assert wrong_share(figure_of(layer, OUTSIDE).depth(), expected(layer, OUTSIDE).depth) <= EDGES


def test_a_walk_in_many_passes_gives_the_same_picture(use, monkeypatch):
    use(True)
    layer = AtomsLayer(mixture(), "cpk", atom_scale=0.4)
    figure = figure_of(layer, OUTSIDE)
    whole = figure.render()
    monkeypatch.setattr(shape_grid, "MOST_LOOPS", 400)
    monkeypatch.delattr(Impostors, "draw")
    assert np.abs(figure.render().astype(int) - whole).max() <= 1


@pytest.mark.parametrize("length", [0, 400])
def test_more_atoms_on_one_ray_than_a_loop_may_visit(use, length):
    """The ray just misses 90,000 atoms, in a heap or a line, and meets the one behind them."""
    use(True)
    points = np.zeros((90_001, 3))
    points[:-1, 0], points[:, 2] = 1.75, np.linspace(0, -length, len(points))
    points[-1, 2] -= 5
    layer = AtomsLayer(molumen.from_arrays(np.full(len(points), 6), points), "cpk")
    camera = {"eye": (0, 0, 10), "target": (0, 0, 0), "ortho": 0.01}
    assert figure_of(layer, camera, (2, 2)).depth() == pytest.approx(length + 13.3, abs=0.01)


@pytest.mark.parametrize("grid", [False, True])
@pytest.mark.parametrize("kind", LAYERS)
def test_colors_and_normals(use, kind, grid):
    use(grid)
    layer = LAYERS[kind](mixture())
    camera = {"eye": (0, 0, 30), "target": (0, 0, 0), "fov": 12}
    hits, figure = expected(layer, camera), figure_of(layer, camera)
    lamp = np.array([0.6, 0.0, 0.8])
    dark = Light((0, 0, 1), 0)
    figure.lighting = Look(dark, Light(tuple(lamp), 1), ambient=0, specular=0, rim=0)
    lit = to_srgb(to_linear(hits.color) * np.maximum(hits.normal @ lamp, 0)[..., None])
    pixels = figure.render()
    assert np.mean((pixels[..., 3] == 255) != np.isfinite(hits.depth)) <= EDGES
    assert np.mean(np.abs(pixels[..., :3] - 255 * lit).max(axis=2) > 2) <= EDGES


def test_molecules_move_apart_and_intersect():
    first, second = AtomsLayer(mixture(40), "cpk"), AtomsLayer(mixture(40), "cpk")
    figure = figure_of(first, OUTSIDE)
    figure.add(second)
    figure.depth()
    second.transform = SKEWED
    nearest = np.minimum(expected(first, OUTSIDE).depth, expected(second, OUTSIDE).depth)
    assert wrong_share(figure.depth(), nearest) <= EDGES


def test_a_changed_layer_is_drawn_anew():
    layer, camera = AtomsLayer(mixture(60)), {**OUTSIDE, "fov": 14}
    figure = figure_of(layer, camera)
    changes = {
        "style": "cpk",
        "data": mixture(60, side=10),
        "positions": mixture(60).positions[::-1],
        "rules": (Rule(tuple(range(30)), hide=True),),
        "atom_scale": 0.5,
    }
    for name, value in changes.items():
        figure.depth()
        setattr(layer, name, value)
        assert wrong_share(figure.depth(), expected(layer, camera).depth) <= EDGES, name
    layer.rules = (Rule(tuple(range(60)), hide=True),)
    assert not figure.render().any()


@pytest.mark.parametrize("grid", [False, True])
def test_a_tile_is_part_of_the_whole(use, grid):
    use(grid)
    shot = figure_of(AtomsLayer(mixture(), "cpk"), OUTSIDE, samples=2).shot()
    tile, whole = render_pixels(shot, (23, 17, 31, 21)), render_pixels(shot)
    assert np.array_equal(tile, whole[-38:-17, 23:54])


def test_the_box_is_drawn():
    data = molumen.from_arrays([6], [(0, 0, 0)], cell=[(9, 0, 0), (2, 8, 0), (1, 1, 7)])
    layer = CellLayer(data, radius=0.3)
    assert wrong_share(figure_of(layer, OUTSIDE).depth(), expected(layer, OUTSIDE).depth) <= EDGES


def test_glyphs_under_a_pixel_cover_as_much_as_they_should(use):
    use(False)
    layer = DipolesLayer(mixture(3000, side=600), **GLYPH)
    camera = {"eye": (0, 0, 900), "target": (0, 0, 0), "ortho": 640}
    dots = figure_of(layer, camera, (64, 64), 32).render()[..., 3].mean()
    glyphs = figure_of(layer, camera, (400, 400)).render()[..., 3].mean()
    assert dots == pytest.approx(glyphs, rel=0.08)


@pytest.mark.parametrize("camera", ["parallel", "inside"])
def test_stamps_have_exact_depths(check, camera):
    layer = AtomsLayer(mixture(), "cpk", shading="stamp", transform=np.diag([-1.2, 1.2, 1.2, 1]))
    check(layer, CAMERAS[camera])


def test_stamps_look_as_lit_spheres_do(use):
    use(False)
    lit, stamped = (
        figure_of(AtomsLayer(mixture(), "cpk", shading=shading), CAMERAS["parallel"]).render()
        for shading in ("lit", "stamp")
    )
    assert np.mean(np.abs(lit.astype(int) - stamped) > 3) < 0.005


def test_stamps_are_placed_to_a_fraction_of_a_pixel():
    middles = []
    for x in (0.0, 0.07, 0.2):  # a pixel is 0.25 Å
        layer = AtomsLayer(molumen.from_arrays([6], [(x, 0, 0)]), "cpk", shading="stamp")
        camera = {"eye": (0, 0, 9), "target": (0, 0, 0), "ortho": 5}
        cover = figure_of(layer, camera, (20, 20), 128).render()[..., 3].sum(axis=0) / 255
        assert cover.sum() / 16 == pytest.approx(np.pi * 1.7**2, rel=0.01)
        middles.append(np.average(np.arange(20), weights=cover) / 4)
    assert np.diff(middles) == pytest.approx([0.07, 0.13], abs=0.005)


@pytest.mark.parametrize("ortho", [None, 4])
def test_a_matcap_is_stamped_upright(ortho):
    quarters = np.array([[(1, 0, 0), (0, 1, 0)], [(0, 0, 1), (1, 1, 0)]], float)
    layer = AtomsLayer(
        molumen.from_arrays([6], [(0, 0, 0)]),
        "cpk",
        rules=(Rule((0,), "white"),),
        shading="stamp",
        matcap=quarters.repeat(16, axis=0).repeat(16, axis=1),
    )
    camera = {"eye": (5, 4, 4), "target": (0, 0, 0), "ortho": ortho}
    assert figure_of(layer, camera, (20, 20)).render()[6::8, 6::8, :3] == pytest.approx(
        255 * quarters
    )


def test_blenders_matcaps_can_be_named(tmp_path):
    layer = AtomsLayer(mixture(20), "cpk", shading="stamp")
    figure = figure_of(layer, OUTSIDE)
    pictures = set()
    for layer.matcap in list(matcap_paths())[:4]:
        pictures.add(figure.render().tobytes())
    assert len(pictures) == 4
    Image.new("RGB", (8, 8), "blue").save(tmp_path / "blue.png")
    layer.matcap = str(tmp_path / "blue.png")
    assert figure.render().any(axis=(0, 1)).tolist() == [False, False, True, True]
    causes = {"chalk": "pearl"}
    for path in (tmp_path / "text.png", tmp_path / "text.exr"):
        path.write_text("words")
        causes[str(path)] = "no picture"
    for layer.matcap, cause in causes.items():
        with pytest.raises(MolumenError, match=cause):
            figure.render()

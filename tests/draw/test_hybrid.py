from dataclasses import replace

import molumen
import numpy as np
import pytest
from molumen import Plane, Shape
from molumen.draw.hybrid import rays, samplers
from molumen.draw.hybrid.density import precomputed, summed_density
from molumen.draw.hybrid.macrocells import block_extremes
from molumen.draw.offscreen import render_pixels
from molumen.look.volumes.volume import Volume
from support.volumes import integrate, premultiplied, some_pixels

OUTSIDE = {"eye": (4, 7, 34), "target": (0, 0, 0), "fov": 12}
INSIDE = {"eye": (0.3, 0.2, 0.5), "target": (5, 1, -6), "fov": 30}


def cluster(seed=0):
    """Some 300 bonded atoms of two elements, around a hollow."""
    random = np.random.default_rng(seed)
    points = (np.indices((8, 8, 8)).reshape(3, -1).T - 3.5) * 1.5
    points += random.uniform(-0.15, 0.15, points.shape)
    points = points[(np.linalg.norm(points, axis=1) > 2.8) & (random.random(512) < 0.65)]
    return molumen.from_arrays(random.choice([6, 8], len(points)), points)


DATA = cluster()


@pytest.fixture(params=["own samples", "shared samples"])
def sharing(request, monkeypatch):
    if request.param == "shared samples":
        monkeypatch.setattr(rays, "FEW", 0)
        monkeypatch.setattr(rays, "SHARING", 0.15)


def hybrid(view=OUTSIDE, data=DATA, atoms=None, **options):
    figure = molumen.Figure((200, 150), samples=1)
    figure.add_atoms(data, **atoms or {})
    figure.add_volume(data.field("approximate-density"), "hybrid", **options)
    figure.look(**view)
    return figure


def errors(figure, field=None, count=120, farthest=45):
    """Levels by which some pixels differ from tiny NumPy steps up to the first opaque thing."""
    picture, volume = figure.render(), figure.layers[1]
    volume.visible = False
    rows, columns = some_pixels(picture, count)
    solid = figure.depth()[rows, columns], figure.render()[rows, columns] / 255
    volume.visible = True
    shot = figure.shot()
    span = max(np.linalg.norm(shot.camera.view[:3, 3]) - 14, 0.001), farthest
    wanted = integrate(
        shot, [replace(volume, field=field or volume.field)], rows, columns, span, 0.02, [solid]
    )
    return np.abs(premultiplied(picture)[rows, columns] - wanted).max(axis=1)


@pytest.mark.parametrize(("view", "farthest"), [(OUTSIDE, 47), (INSIDE, 12)])
def test_balls_sticks_and_summed_density_are_numpys(view, farthest, sharing):
    found = errors(hybrid(view), farthest=farthest)
    assert np.median(found) < 2 and np.quantile(found, 0.95) < 7


@pytest.mark.parametrize("filter", ["b-spline", "catmull-rom", "linear"])
def test_a_precomputed_grid_is_drawn_through_its_filter(filter, sharing):
    figure = hybrid(INSIDE, atoms={"bond_scale": 0}, method="grid", filter=filter)
    found = errors(figure, precomputed(figure.layers[1].field, filter), farthest=12)
    assert np.median(found) < 2 and np.quantile(found, 0.95) < 7


def test_the_two_modes_agree_and_size_chooses(monkeypatch):
    exact, grid = (hybrid(method=method).render() for method in ("exact", "grid"))
    assert 0 < np.abs(premultiplied(exact) - premultiplied(grid)).mean() < 2
    assert np.array_equal(hybrid().render(), exact)
    monkeypatch.setattr(samplers, "MOST_SUMMED", 100)
    assert np.array_equal(hybrid().render(), grid)


@pytest.mark.parametrize("quality", [0.25, 1, 3])
def test_a_spike_is_a_clean_surface_at_any_step(quality):
    shapes = [Shape(center=0.5, width=0, opacity=1, color="orange")]
    figure = hybrid(shapes=shapes, quality=quality)
    assert np.quantile(errors(figure), 0.95) < 5


def test_the_clip_plane_and_other_layers_cut_into_it(sharing):
    plane = Plane((0, 0, 1), (0.3, 0, 1))
    figure = hybrid(atoms={"clip": plane}, clip=plane)
    figure.add_atoms(molumen.from_arrays([55], [[1, 1, -1]]), "cpk")
    found = errors(figure)
    assert np.median(found) < 2 and np.quantile(found, 0.95) < 7


def test_a_translucent_sheet_lies_at_its_depth():
    figure = hybrid()
    plain = premultiplied(figure.render())
    field = DATA.field("approximate-density")
    sheet = figure.add_slice(field, Plane((0, 0, 3)), opacity=0.002, contours=0)
    assert np.abs(premultiplied(figure.render()) - plain).mean() < 1.5
    sheet.opacity = 0.99
    nearly = premultiplied(figure.render())
    sheet.opacity = 1.0
    assert (
        np.abs(premultiplied(figure.render()) - nearly).mean() < 1.5 < np.abs(nearly - plain).mean()
    )


@pytest.mark.parametrize("method", ["exact", "grid"])
def test_tiles_equal_the_whole_picture(method, sharing):
    shot = hybrid(method=method).shot()
    whole, tile = render_pixels(shot), render_pixels(shot, (61, 33, 75, 50))
    assert (
        np.abs(premultiplied(tile) - premultiplied(whole[150 - 83 : 150 - 33, 61:136])).max() <= 1.5
    )


def test_scouts_miss_nothing_in_a_close_up(monkeypatch):
    figure = hybrid({**INSIDE, "fov": 20}, method="grid", density=4)
    figure.size = 400, 300
    monkeypatch.setattr(rays, "FEW", 0)
    scouted, tile = figure.render().astype(int), render_pixels(figure.shot(), (61, 33, 75, 50))
    assert np.abs(tile - scouted[300 - 83 : 300 - 33, 61:136]).max() <= 1
    monkeypatch.setattr(rays, "WIDEST_SCOUT", 0.0)
    assert 0 < np.abs(figure.render() - scouted).max() <= 2
    figure.layers[0].visible = False
    assert np.abs(figure.render() - scouted).max() > 20  # so there were shapes to miss


def test_many_passes_equal_one(monkeypatch, sharing):
    figure = hybrid()
    once = premultiplied(figure.render())
    monkeypatch.setattr(rays, "MOST_LOOPS", 4000)
    assert np.quantile(np.abs(premultiplied(figure.render()) - once), 0.99) < 3


@pytest.mark.parametrize("method", ["exact", "grid"])
def test_cells_leave_no_seams(method):
    """A far atom moves every cell's border, and must change nothing else."""
    shifted = molumen.from_arrays(
        [*DATA.numbers, 6], np.vstack([DATA.positions, [-9.3, -8.1, 9.7]])
    )
    first, second = (
        premultiplied(hybrid(INSIDE, data, method=method).render()) for data in (DATA, shifted)
    )
    assert np.quantile(np.abs(first - second), 0.999) < 3


def test_it_follows_a_trajectory():
    figure, later = hybrid(), cluster(seed=1)
    before = figure.render()
    figure.layers[0].data, figure.layers[1].field = later, later.field("approximate-density")
    assert np.array_equal(figure.render(), hybrid(data=later).render())
    assert not np.array_equal(figure.render(), before)


def test_a_small_molecule_needs_no_settings():
    data = molumen.read(molumen.example("caffeine"))
    figure = molumen.Figure((200, 150), samples=1)
    figure.add_atoms(data)
    alone = figure.render()
    figure.add_volume(data.field("approximate-density"))
    alpha = figure.render()[..., 3]
    assert (alpha == 255).sum() > 0.5 * (alone[..., 3] == 255).sum() and (
        (alpha > 30) & (alpha < 230)
    ).mean() > 0.1
    figure.look((1, 2, 16), (0, 0, 0))
    assert np.quantile(errors(figure, farthest=24), 0.95) < 7


def test_a_small_molecule_shares_no_samples(monkeypatch):
    figure = hybrid(INSIDE)
    picture = figure.render()
    monkeypatch.setattr(rays, "SHARING", 0.0)
    assert np.array_equal(figure.render(), picture)


def test_summing_skips_the_space_between_atoms():
    """With a transfer function that shows even faint values."""
    field = molumen.from_arrays([6, 6], [[0, 0, 0], [30, 30, 30]]).field("approximate-density")
    transfer = Volume(field, scale="linear", range=(0, 0.4)).transfer()
    assert 0 < summed_density(field, 0.004, 0.0004).macrocells.visible(transfer).mean() < 0.05


def test_macrocells_know_their_extremes():
    values = np.random.default_rng(0).random((14, 9, 12))
    lows, highs = block_extremes(values, 4, 3)
    assert lows.shape == (3, 2, 3)
    for i, j, k in np.ndindex(lows.shape):
        block = values[4 * i : 4 * i + 7, 4 * j : 4 * j + 7, 4 * k : 4 * k + 7]
        assert (lows[i, j, k], highs[i, j, k]) == (block.min(), block.max())

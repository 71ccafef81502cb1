import numpy as np
import pytest
from molumen.fields.grid import KERNELS, GridField
from molumen.model.grid import Lattice
from scipy import ndimage
from support.fields import central_differences, grid_of

PLACES = np.random.default_rng(0).uniform(1, 5, (200, 3))


def noise(points):
    return np.random.default_rng(1).normal(size=points.shape[:-1])


def points_at(field, places):
    return field.grid.lattice.origin + places @ field.grid.lattice.steps


@pytest.mark.parametrize(("filter", "order"), [("linear", 1), ("b-spline", 3)])
def test_periodic_skewed_grid_is_scipys(filter, order):
    field, places = grid_of(noise, filter, periodic=True), 9 * PLACES - 20
    wanted = ndimage.map_coordinates(
        field.grid.values, places.T, order=order, mode="grid-wrap", prefilter=False
    )
    np.testing.assert_allclose(field(points_at(field, places)), wanted, atol=1e-12)


def test_catmull_rom_keeps_every_value_and_any_parabola():
    field = grid_of(noise)
    np.testing.assert_allclose(field(field.grid.lattice.points()), field.grid.values, atol=1e-12)
    field = grid_of(lambda p: p[..., 0] ** 2 - p[..., 1] * p[..., 2])
    x, y, z = points_at(field, PLACES).T
    np.testing.assert_allclose(field(points_at(field, PLACES)), x**2 - y * z, atol=1e-12)


@pytest.mark.parametrize("filter", KERNELS)
def test_gradients_and_lattices(filter):
    field = grid_of(noise, filter)
    points = points_at(field, PLACES)
    np.testing.assert_allclose(
        field.gradient(points), central_differences(field, points, 1e-7), atol=1e-5
    )
    aligned = grid_of(noise, filter, np.diag([0.3, -0.2, 0.25]))
    lattice = Lattice.covering(np.array([[-3.0] * 3, [2.0] * 3]), 0.237)
    np.testing.assert_allclose(aligned.sample(lattice), aligned(lattice.points()), atol=1e-5)


def test_by_default_a_nucleus_on_a_point_does_not_ring():
    values = np.full((9, 8, 7), 1e-4)
    values[3, 3, 3] = 300
    plain = grid_of(lambda points: values, steps=0.3 * np.eye(3))
    field, points = GridField(plain.grid), points_at(plain, PLACES)
    far = np.abs(PLACES - 3).max(axis=1) > 1
    assert plain(points).min() < -1 and field(points).min() > 0 and field(points)[far].max() < 3e-4
    np.testing.assert_allclose(field(field.grid.lattice.points()), values, 1e-6)
    np.testing.assert_allclose(
        field.gradient(points), central_differences(field, points, 1e-7), atol=1e-3
    )
    lattice = Lattice.covering(field.box(1), 0.11)
    np.testing.assert_allclose(field.sample(lattice), field(lattice.points()), atol=1e-3)


def test_it_is_zero_outside_and_its_box_is_tight():
    field = grid_of(
        lambda p: np.exp(-9 * (p**2).sum(-1)), steps=0.1 * np.eye(3), shape=(50, 50, 50)
    )
    assert not field([[9, 0, 0], [np.nan, 0, 0]]).any() and not field.signed
    radius = np.sqrt(np.log(10) / 9)
    assert (np.abs(field.box(0.1)) > radius).all() and (
        np.abs(field.box(0.1)) < radius + 0.35
    ).all()


def test_grids_on_one_lattice_differ_by_a_grid():
    first, second = grid_of(noise), grid_of(lambda p: p[..., 0])
    points = points_at(first, PLACES)
    assert isinstance(first - second, GridField)
    np.testing.assert_allclose((first - second)(points), first(points) - points[:, 0], atol=1e-12)

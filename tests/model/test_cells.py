import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.model.cells import bounds_of, sort_into_cells, spacing_of


@given(st.integers(1, 900), st.floats(0.7, 9), st.integers(0, 2))
def test_each_point_is_once_in_its_own_cell(count, size, row_axis):
    points = np.random.default_rng(count).normal(size=(count, 3)) * (9, 4, 1)
    box = bounds_of(points)
    assert np.array_equal(box, [points.min(axis=0), points.max(axis=0)])
    grid = sort_into_cells(points, box, size, row_axis)
    assert sorted(grid.order) == list(range(count))
    places = (points[grid.order] - box[0]) @ grid.to_cells[:, :3].T
    cells = np.arange(np.prod(grid.counts)).repeat(np.diff(grid.starts[:: grid.pieces]))
    inside = places - np.transpose(np.unravel_index(cells, grid.counts, order="F"))
    assert np.abs(inside - 0.5).max() <= 0.5 + 1e-9


def test_clearances_never_promise_too_much():
    points = np.random.default_rng(0).uniform(0, (100, 20, 20), (12, 3))
    grid = sort_into_cells(points, bounds_of(points), 1.0)
    clearances, side = grid.clearances()
    cells, full = np.indices(grid.counts[::-1]).reshape(3, -1).T, np.argwhere(grid.populations)
    empty_around = np.maximum(np.abs(cells[:, None] - full).max(axis=2).min(axis=1) - 1, 0)
    promised = clearances[tuple((cells // side).T)]
    assert (promised <= empty_around).all()
    assert promised.mean() > 0.5 * empty_around.mean()


def test_spacing_is_that_inside_the_droplets():
    droplet = np.random.default_rng(0).uniform(0, 60, (27_000, 3))
    points = np.vstack([droplet, droplet + 700])
    assert spacing_of(points, bounds_of(points)) == pytest.approx(2, rel=0.15)

import itertools
from dataclasses import replace

import molumen
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.fields.approximate.elements import fit_elements
from molumen.fields.approximate.field import ApproximateDensity
from molumen.model.grid import Lattice
from support.calculations import points_near
from support.fields import dataset, uncut_sum

CELL = np.array([[6.0, 0, 0], [2.5, 5, 0], [-1, 1.5, 7]])


def test_a_carbon_atom_is_the_papers():
    field = molumen.from_arrays([6], [[0, 0, 0]]).field("approximate-density")
    assert field([[1, 0, 0]])[0] == pytest.approx(np.sqrt(0.76) * np.exp(-1 / 0.76**2))


@given(st.integers(0, 999), st.sampled_from([(6,), (1, 8), (8, 13), (1, 55, 79)]))
def test_it_is_the_uncut_sum(seed, elements):
    random = np.random.default_rng(seed)
    numbers, positions = random.choice(elements, 200), 500 + random.uniform(0, 12, (200, 3))
    field = molumen.from_arrays(numbers, positions).field("approximate-density")
    lattice = Lattice.covering(field.box(0.01), 1.9)
    points = lattice.points().reshape(-1, 3)
    values, gradients = uncut_sum(numbers, positions, points)
    assert np.abs(field(points) - values).max() < 1e-3
    assert np.abs(field.gradient(points) - gradients).max() < 3e-3
    assert np.abs(field.sample(lattice).ravel() - values).max() < 1e-3
    assert values.reshape(lattice.shape)[[0, -1]].max() < 0.01


@pytest.mark.parametrize("periodic", [(True, True, True), (True, True, False)])
def test_a_skewed_periodic_box(periodic):
    random = np.random.default_rng(0)
    numbers, positions = random.choice([8, 14], 12), random.uniform(-0.4, 1.4, (12, 3)) @ CELL
    data = molumen.from_arrays(numbers, positions, cell=CELL)
    field = ApproximateDensity(data.system.atoms, replace(data.frame, periodic=periodic))
    turns = np.array(list(itertools.product(*(range(-4, 5) if p else [0] for p in periodic))))
    images = (positions + (turns @ CELL)[:, None]).reshape(-1, 3)
    lattice = Lattice.covering(field.box(0.01) - [[0], [2.0]], 2.0)
    points = np.vstack([lattice.points().reshape(-1, 3), random.uniform(-1, 2, (50, 3)) @ CELL])
    values = uncut_sum(np.tile(numbers, len(turns)), images, points)[0]
    assert np.abs(field(points) - values).max() < 2e-4
    assert np.abs(field.sample(lattice).ravel() - values[:-50]).max() < 2e-4


def test_widths_and_weights_by_element():
    data = molumen.from_arrays([6, 8, 1], [[0, 0, 0], [20, 0, 0], [40, 0, 0]])
    field = data.field("approximate-density(C=2, o = 0.5/3, H=1/0)")
    wanted = [np.sqrt(2) * np.exp(-1 / 4), 3 * np.exp(-4), 0]
    np.testing.assert_allclose(field(data.positions - [1, 0, 0]), wanted, 1e-6)
    with pytest.raises(molumen.MolumenError, match="sets no element"):
        data.field("approximate-density(Qq=1)")
    with pytest.raises(molumen.MolumenError, match="width must lie"):
        data.field("approximate-density(C=0)")


def test_ghosts_have_no_density():
    data = dataset("ghost")
    assert data.field("approximate-density")(data.positions[3]) < 1e-4


def test_a_fit_finds_known_settings():
    data = dataset()
    known = data.field("approximate-density(O=0.9/1.7, H=0.55/0.3)")
    fitted = fit_elements(data.field("approximate-density"), known)
    np.testing.assert_allclose([fitted[8], fitted[1]], [(0.9, 1.7), (0.55, 0.3)], 0.01)


def test_a_fit_follows_a_real_density_and_carries_over_by_name():
    data = dataset()
    points = points_near(data.positions, 2000)
    fitted, true = data.field("approximate-density(fit)"), data.field("density")(points)
    errors = [
        np.abs(f(points) ** 0.5 - true**0.5).mean()
        for f in (fitted, data.field("approximate-density"))
    ]
    assert errors[0] < 0.7 * errors[1]
    np.testing.assert_allclose(data.field(fitted.name)(points), fitted(points), 0.01, 1e-5)


def test_a_coarse_grid_keeps_the_integral():
    positions = np.random.default_rng(0).uniform(0, 30, (300, 3))
    field = molumen.from_arrays(np.full(300, 8), positions).field("approximate-density")
    grid = field.on_grid(1.6, level=1e-6).grid
    total = grid.values.sum() * np.linalg.det(grid.lattice.steps)
    assert total == pytest.approx(300 * np.pi**1.5 * 0.66**3.5, rel=0.02)

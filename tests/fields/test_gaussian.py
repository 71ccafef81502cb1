import molumen
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.fields.enclosed import share_enclosed
from molumen.fields.gaussian import term_reach
from molumen.model.grid import Lattice
from molumen.model.polynomials import monomials_up_to
from scipy.stats import chi
from support.gaussians import random_field, s_function

seeds = st.integers(0, 10_000)


def plain_terms(terms, points):
    """(points, terms), straight from the definition."""
    offsets = points[:, None] - terms.centers[terms.owners]
    monomials = (offsets[:, :, None] ** monomials_up_to(terms.degree)).prod(axis=-1)
    decay = np.exp(-terms.exponents * (offsets**2).sum(axis=-1))
    return (monomials * terms.polynomials).sum(axis=-1) * decay


@given(seeds)
def test_values_and_gradients_follow_the_definition(seed):
    field, points = random_field(seed), np.random.default_rng(seed).normal(size=(40, 3))
    assert field(points) == pytest.approx(plain_terms(field.terms, points).sum(axis=1), abs=1e-11)
    slopes = [(field(points + h) - field(points - h)) / 2e-6 for h in 1e-6 * np.eye(3)]
    assert field.gradient(points) == pytest.approx(np.transpose(slopes), abs=1e-6)


@given(seeds, st.permutations([5, 9, 14]))
def test_a_grid_holds_the_same_values(seed, shape):
    field, lattice = random_field(seed), Lattice(np.full(3, -1.5), 0.23 * np.eye(3), tuple(shape))
    assert field.sample(lattice) == pytest.approx(field(lattice.points()), abs=1e-5)


def test_a_grid_made_in_blocks_does_too():
    field = molumen.read(molumen.example("caffeine")).field("30")
    lattice = Lattice.covering(field.box(1e-3), 0.1)
    some = (slice(1, None, 9),) * 3
    assert field.sample(lattice)[some] == pytest.approx(field(lattice.points()[some]), abs=1e-5)


@given(seeds, st.sampled_from([1e-4, 0.05]))
def test_nothing_outside_the_box_or_a_terms_reach_attains_the_level(seed, level):
    field, rng = random_field(seed), np.random.default_rng(seed)
    box, terms = field.box(level), field.terms
    points = rng.uniform(box[0] - 0.3, box[1] + 0.3, (400, 3))
    assert np.abs(field(points[((points < box[0]) | (points > box[1])).any(axis=1)])).max() < level
    distances = np.linalg.norm(points[:, None] - terms.centers[terms.owners], axis=-1)
    assert np.abs(plain_terms(terms, points))[distances > term_reach(terms, level)].max() <= level


@pytest.mark.parametrize("exponent", [0.5, 300])
@pytest.mark.parametrize("share", [0.5, 0.9])
def test_the_level_that_encloses_a_share_of_a_gaussian(exponent, share):
    field = s_function((1, 2, 3), exponent)
    level = molumen.level_enclosing(field, share)
    assert chi(3).cdf(np.sqrt(-4 * np.log(level))) == pytest.approx(share, abs=0.02)
    assert share_enclosed(field, level) == pytest.approx(share, abs=1e-3)


def test_points_of_the_wrong_shape_are_refused():
    with pytest.raises(molumen.MolumenError, match="shape"):
        s_function((0, 0, 0), 1)(np.zeros((3, 2)))

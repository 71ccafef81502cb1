"""Gaussian fields with no calculation behind them."""

import numpy as np
from molumen.fields.gaussian import GaussianField
from molumen.model.polynomials import monomials_up_to
from molumen.model.terms import Terms


def s_function(center, exponent, height=1.0):
    centers, polynomial = np.array([center], float), np.array([[height]])
    return GaussianField(Terms(centers, np.zeros(1, int), np.array([exponent], float), polynomial))


def random_field(seed, degree=5):
    """Three centres, with terms from diffuse to as tight as a core's, and up to h."""
    rng = np.random.default_rng(seed)
    exponents, degrees = np.exp(rng.uniform(-0.5, 6, 12)), rng.integers(0, degree + 1, 12)
    exponents[0], degrees[0] = 1.0, 1
    sums = monomials_up_to(degree).sum(axis=1)
    polynomials = rng.normal(size=(12, len(sums))) * (sums == degrees[:, None])
    polynomials *= 0.3 * exponents[:, None] ** (degrees[:, None] / 2)
    polynomials[0, 1] = 1.0
    centers = rng.uniform(-1.2, 1.2, (3, 3))
    return GaussianField(Terms(centers, np.repeat(np.arange(3), 4), exponents, polynomials))

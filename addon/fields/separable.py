"""Gaussian terms on a grid: each is a sum of X(x) · Y(y) · Z(z), so a grid is a matrix product."""

from collections.abc import Sequence

import numpy as np

from ..model.polynomials import monomials_up_to
from ..model.terms import Terms
from ..model.units import Floats

TINY = 1e-12  # factors under this become zero: a product of three must not be denormal


class Products:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms

    def sample(self, axes: Sequence[Floats]) -> Floats:
        terms = self.terms
        term, monomial = np.nonzero(terms.polynomials)
        powers = monomials_up_to(terms.degree)[monomial]
        factors = []
        for axis, coordinates in enumerate(axes):
            offsets = coordinates - terms.centers[terms.owners[term], axis, None]
            factor = offsets ** powers[:, axis, None] * np.exp(
                -np.minimum(terms.exponents[term, None] * offsets**2, 80)
            )
            if axis == 0:
                factor *= terms.polynomials[term, monomial, None]
            factors.append(np.where(np.abs(factor) < TINY, 0, factor).astype(np.float32))
        x, y, z = factors
        planes = (y[:, :, None] * z[:, None, :]).reshape(len(term), y.shape[1] * z.shape[1])
        return (x.T @ planes).reshape(*(len(coordinates) for coordinates in axes))

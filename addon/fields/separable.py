"""Gaussian terms on a grid: each is a sum of X(x) · Y(y) · Z(z), so a grid is a matrix product."""

from collections.abc import Sequence

import numpy as np

from ..model.polynomials import monomials_up_to
from ..model.terms import Terms
from ..model.units import Floats, Ints

TINY = 1e-12  # factors under this become zero: a product of three must not be denormal
BLOCK_WORK = 4e7  # multiplications; halving a smaller block costs more than it can save
BLOCK_SIDE = 24  # points; a narrower block no longer sheds terms, and slows the product


def sample_terms(terms: Terms, axes: Sequence[Floats], floor: float = 1e-10) -> Floats:
    """Values (x, y, z) as float32, leaving out whatever stays under `floor` in a block."""
    shape = np.array([len(coordinates) for coordinates in axes])
    # The product runs along the longest axis, since the planes across it are made one by one.
    order = np.roll(np.arange(3), -int(np.argmax(shape)))
    values = np.empty(shape, np.float32)
    if values.size:
        _fill(values.transpose(order), _factors(terms, axes, order), floor)
    return values


def _factors(terms: Terms, axes: Sequence[Floats], order: Ints) -> list[Floats]:
    """x (rows, nx), y (rows, j, ny) and z (rows, j, nz), with a row for each term and power of x.

    The field is the sum of x · y · z over rows and j.
    """
    side = terms.degree + 1
    cube = np.zeros((len(terms), side, side, side), np.float32)
    cube[:, *monomials_up_to(terms.degree).T[order]] = terms.polynomials
    term, power = np.nonzero(cube.any(axis=(2, 3)))
    x, y, z = (_powers_times_gaussian(terms, axis, axes[axis]) for axis in order)
    return [_flush(x[term, power]), _flush(y[term]), _flush(cube[term, power] @ z[term])]


def _powers_times_gaussian(terms: Terms, axis: int, coordinates: Floats) -> Floats:
    offsets = (coordinates - terms.centers[:, axis, None]).astype(np.float32)[terms.owners]
    powers = terms.exponents.astype(np.float32)[:, None] * offsets**2
    factors = np.empty((len(terms), terms.degree + 1, len(coordinates)), np.float32)
    factors[:, 0] = np.exp(-np.minimum(powers, 40)) * (powers < 40)
    for power in range(terms.degree):
        factors[:, power + 1] = factors[:, power] * offsets
    return factors


def _flush(factors: Floats) -> Floats:
    return factors * (np.abs(factors) >= TINY)


def _fill(values: Floats, factors: Sequence[Floats], floor: float) -> None:
    x, y, z = factors
    peaks = np.abs(x).max(axis=1) * (np.abs(y).max(axis=2) * np.abs(z).max(axis=2)).sum(axis=1)
    factors = [factor[peaks > floor] for factor in (x, y, z)]
    rows = len(factors[0])
    # Cutting across x repeats the planes, so that axis is left longer.
    lengths = np.divide(values.shape, (2.5, 1, 1))
    axis = int(np.argmax(lengths))
    if rows * values.size > BLOCK_WORK and lengths[axis] >= 2 * BLOCK_SIDE:
        middle = values.shape[axis] // 2
        whole = factors[axis]
        for half in (slice(None, middle), slice(middle, None)):
            factors[axis] = whole[..., half]
            _fill(values[(slice(None),) * axis + (half,)], factors, floor)
        return
    x, y, z = factors
    planes = (y.transpose(0, 2, 1) @ z).reshape(rows, values[0].size)
    values[...] = (x.T @ planes).reshape(values.shape)

"""Polynomials in x, y and z, as coefficients over one fixed order of monomials."""

from functools import cache
from math import comb

import numpy as np

from .units import Floats, Ints


@cache
def monomials(degree: int) -> Ints:
    """Powers (m, 3) of the monomials of exactly this degree: xx, xy, xz, yy, yz, zz."""
    return np.array(
        [(i, j, degree - i - j) for i in range(degree, -1, -1) for j in range(degree - i, -1, -1)]
    )


@cache
def monomials_up_to(degree: int) -> Ints:
    """Powers of 1, x, y, z, xx, xy, …: each degree's monomials after those of the one before."""
    return np.concatenate([monomials(lower) for lower in range(degree + 1)])


def count_up_to(degree: int) -> int:
    """How many monomials have at most this degree."""
    return comb(degree + 3, 3)


def span(degree: int) -> slice:
    """Where `monomials(degree)` stand in `monomials_up_to`."""
    return slice(count_up_to(degree - 1), count_up_to(degree))


def monomial_values(offsets: Floats, degree: int) -> Floats:
    """`monomials_up_to(degree)` at offsets (…, 3), as (…, m)."""
    powers = monomials_up_to(degree)
    table = np.ones((*offsets.shape, degree + 1), offsets.dtype)
    for power in range(degree):
        table[..., power + 1] = table[..., power] * offsets
    return table[..., 0, powers[:, 0]] * table[..., 1, powers[:, 1]] * table[..., 2, powers[:, 2]]


@cache
def derivatives(degree: int) -> Floats:
    """Matrices (3, m, m): `coefficients @ derivatives(degree)[axis]` is the derivative."""
    powers = monomials_up_to(degree)
    lowered = powers[None] - np.eye(3, dtype=int)[:, None]
    matches = (lowered[:, :, None] == powers).all(axis=-1)
    return matches * powers.T[:, :, None].astype(float)

"""Normalised Gaussian shells, from the labels of their functions.

A label is the shell's letter and then either Cartesian factors, as in "px" and "dxy", or the
order m of a real solid harmonic, as in "d0", "d+2" (x² − y²) and "d-2" (xy). Harmonics carry no
Condon–Shortley sign: "f+3" is x³ − 3xy².
"""

from collections.abc import Iterable
from functools import cache
from math import comb, gamma, pi, prod

import numpy as np

from .basis import Shell
from .polynomials import monomials
from .units import Floats

LETTERS = "spdfghik"
Labels = tuple[str, ...]


def degree_of(label: str) -> int:
    return LETTERS.index(label[0])


def order_of(label: str) -> int | None:
    """The m of a solid harmonic, or None for a Cartesian function."""
    return int(label[1:]) if label[-1].isdigit() else None


def powers_of(label: str) -> tuple[int, int, int]:
    return label.count("x"), label.count("y"), label.count("z")


def pure_labels(degree: int, orders: Iterable[int] | None = None) -> Labels:
    """Labels for these m: by default 0, +1, −1, +2, …, and x, y, z for a p shell."""
    if orders is None:
        alternating = [0, *(sign * m for m in range(1, degree + 1) for sign in (1, -1))]
        orders = (1, -1, 0) if degree == 1 else alternating
    if degree < 2:
        return tuple(("pz", "px", "py")[m] if degree else "s" for m in orders)
    return tuple(f"{LETTERS[degree]}{m:+d}" if m else f"{LETTERS[degree]}0" for m in orders)


def cartesian_labels(degree: int, factors: str | None = None) -> Labels:
    """Labels for factors such as "xx yy zz xy xz yz": by default in alphabetical order."""
    words = ["x" * i + "y" * j + "z" * k for i, j, k in monomials(degree)]
    words = factors.lower().split() if factors else words
    return tuple(LETTERS[degree] + "".join(sorted(word)) for word in words)


def make_shell(center: int, labels: Labels, exponents: Floats, coefficients: Floats) -> Shell:
    """A shell whose functions each have norm 1. `coefficients` are of normalised primitives."""
    degree = degree_of(labels[0])
    used = coefficients != 0
    exponents, coefficients = exponents[used], coefficients[used]
    weights = coefficients * primitive_norms(degree, exponents)
    weights /= contraction_norm(degree, exponents, coefficients)
    return Shell(center, degree, exponents, weights, angular_parts(labels), labels)


def primitive_norms(degree: int, exponents: Floats) -> Floats:
    """The factors N that make ∫ (N rˡ exp(−αr²))² r² dr equal 1."""
    return np.sqrt(2 * (2 * exponents) ** (degree + 1.5) / gamma(degree + 1.5))


def contraction_norm(degree: int, exponents: Floats, coefficients: Floats) -> float:
    """The norm of a sum of normalised primitives."""
    roots = np.sqrt(exponents)
    overlaps = (2 * roots * roots[:, None] / (exponents + exponents[:, None])) ** (degree + 1.5)
    return float(np.sqrt(coefficients @ overlaps @ coefficients))


def odd_factorial(power: int) -> int:
    """(2·power − 1)!!, to which the squared norm of xᵖ exp(−αr²) is proportional."""
    return prod(range(2 * power - 1, 0, -2))


@cache
def angular_parts(labels: Labels) -> Floats:
    """A polynomial for each label, over `monomials`, of norm 1 on the unit sphere."""
    degree = degree_of(labels[0])
    rows = np.array([_polynomial(label) for label in labels])
    norms = np.einsum("fm,mn,fn->f", rows, _sphere_overlaps(degree), rows)
    return rows / np.sqrt(norms)[:, None]


def _polynomial(label: str) -> Floats:
    """Helgaker, Jørgensen and Olsen, Molecular Electronic-Structure Theory, equation 6.4.47."""
    degree, order = degree_of(label), order_of(label)
    powers = monomials(degree)
    if order is None:
        return (powers == powers_of(label)).all(axis=1).astype(float)
    m, row = abs(order), np.zeros(len(powers))
    for t in range((degree - m) // 2 + 1):
        for u in range(t + 1):
            for v in range(order < 0, m + 1, 2):
                size = comb(degree, t) * comb(degree - t, m + t) * comb(t, u) * comb(m, v) / 4**t
                term = (2 * t + m - 2 * u - v, 2 * u + v, degree - 2 * t - m)
                row[(powers == term).all(axis=1)] += (-1) ** (t + v // 2) * size
    return row


@cache
def _sphere_overlaps(degree: int) -> Floats:
    """The integral of each product of two monomials over the unit sphere."""
    summed = monomials(degree)[:, None] + monomials(degree)
    moments = np.array([0 if n % 2 else odd_factorial(n // 2) for n in range(2 * degree + 1)])
    return 4 * pi * moments[summed].prod(axis=-1) / odd_factorial(degree + 1)

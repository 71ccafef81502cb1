"""The ways in which programs order, sign and normalise their basis functions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import pi, prod, sqrt
from typing import Literal

import numpy as np

from ...model.basis import Shell
from ...model.harmonics import (
    LETTERS,
    Labels,
    cartesian_labels,
    contraction_norm,
    degree_of,
    make_shell,
    odd_factorial,
    order_of,
    powers_of,
    primitive_norms,
    pure_labels,
)
from ...model.units import Floats

# Which Cartesian functions have norm 1: each of them, only those like xx, or only those like xy;
# "turbomole" is each times √(2l − 1)!!; "radial" normalises the radial part alone from d on;
# "none" is the bare xⁱyʲzᵏ exp(−αr²).
Scaling = Literal["each", "axial", "mixed", "turbomole", "radial", "none"]

# The degrees that programs make pure: all, none, or as in Gaussian's 5D 10F and 6D 7F.
PURE_DEGREES = (range(len(LETTERS)), (), (2,), range(3, len(LETTERS)))

_SHARED_ORDERS = {2: "xx yy zz xy xz yz", 3: "xxx yyy zzz xyy xxy xxz xzz yzz yyz xyz"}
_MOLDEN_G = "xxxx yyyy zzzz xxxy xxxz yyyx yyyz zzzx zzzy xxyy xxzz yyzz xxyz yyxz zzxy"


@cache
def gaussian_labels(degree: int, pure: bool) -> Labels:
    """A shell's functions in the order of Gaussian, and of fchk and mwfn files."""
    if pure or degree < 2:
        return pure_labels(degree)
    if degree in _SHARED_ORDERS:
        return cartesian_labels(degree, _SHARED_ORDERS[degree])
    return cartesian_labels(degree)[::-1]


@cache
def molden_labels(degree: int, pure: bool) -> Labels:
    if degree == 4 and not pure:
        return cartesian_labels(4, _MOLDEN_G)
    return gaussian_labels(degree, pure)


@dataclass(frozen=True, eq=False)
class Contraction:
    """A shell as a file prints it."""

    center: int
    labels: Labels
    exponents: Floats
    coefficients: Floats

    @property
    def degree(self) -> int:
        return degree_of(self.labels[0])


@dataclass(frozen=True)
class Convention:
    """What a file's numbers mean. The default is Gaussian's, and the Molden format's."""

    repair: str = ""  # what the user is told when a file turns out to follow it
    bare_primitives: bool = False  # contraction coefficients include the primitives' norms
    unit_contractions: bool = True  # the program normalises each contraction before use
    cartesian: Scaling = "each"
    flipped: tuple[int, ...] = ()  # the m of solid harmonics that have the opposite sign

    def apply(self, contractions: Sequence[Contraction]) -> tuple[tuple[Shell, ...], Floats]:
        """Shells of normalised functions, and the file's own functions as multiples of those."""
        shells, factors = [], []
        for item in contractions:
            degree, coefficients = item.degree, item.coefficients
            if self.bare_primitives:
                coefficients = coefficients / primitive_norms(degree, item.exponents)
            shells.append(make_shell(item.center, item.labels, item.exponents, coefficients))
            factor = _angular_factors(item.labels, self.cartesian, self.flipped)
            if not self.unit_contractions:
                factor = factor * contraction_norm(degree, item.exponents, coefficients)
            factors.append(factor)
        return tuple(shells), np.concatenate(factors)


@cache
def _angular_factors(labels: Labels, scaling: Scaling, flipped: tuple[int, ...]) -> Floats:
    return np.array([_angular_factor(label, scaling, flipped) for label in labels])


def _angular_factor(label: str, scaling: Scaling, flipped: tuple[int, ...]) -> float:
    if (order := order_of(label)) is not None:
        return -1.0 if order in flipped else 1.0
    degree, own = degree_of(label), prod(odd_factorial(power) for power in powers_of(label))
    on_sphere = 4 * pi * own / odd_factorial(degree + 1)
    squares = {
        "each": 1,
        "axial": own / odd_factorial(degree),
        "mixed": own,
        "turbomole": odd_factorial(degree),
        "radial": on_sphere if degree > 1 else 1,
        "none": on_sphere,
    }
    return sqrt(squares[scaling])


STANDARD = Convention()
ORCA_SIGNS = (3, -3, 4, -4)
ORCA = Convention(
    "Repaired ORCA's normalisation of primitives and its signs of f, g and h functions.",
    bare_primitives=True,
    flipped=ORCA_SIGNS,
)
BARE = Convention(
    "Repaired contraction coefficients that include the primitives' norms.",
    bare_primitives=True,
)
TURBOMOLE = Convention(
    "Repaired Turbomole's normalisation of Cartesian functions.", cartesian="turbomole"
)
CFOUR = Convention("Repaired CFOUR's normalisation of Cartesian functions.", cartesian="mixed")
PSI4 = Convention("Repaired Psi4's normalisation of Cartesian functions.", cartesian="axial")
UNNORMALIZED = Convention(
    "Took the contractions as they are printed, since the orbitals do not normalise them.",
    unit_contractions=False,
)

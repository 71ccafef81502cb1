"""A basis given as flat arrays, as fchk and mwfn files give it."""

from dataclasses import replace

import numpy as np

from ...model.harmonics import LETTERS
from ...model.units import Floats, Ints
from ..passage import Passage
from .conventions import CFOUR, PSI4, STANDARD, UNNORMALIZED, Contraction, gaussian_labels
from .verify import Reading

SP = -1  # other types are the degree, negative where the shell is pure


def unpack_readings(
    place: Passage,
    types: Ints,
    centers: Ints,
    sizes: Ints,
    exponents: Floats,
    coefficients: Floats,
    p_coefficients: Floats | None = None,
) -> list[Reading]:
    """`centers` count from 0, and `p_coefficients` are those of the p half of sp shells."""
    if len(types) != len(centers) or len(types) != len(sizes) or np.any(sizes < 1):
        raise place.error("Its lists of shell types, centres and sizes disagree")
    if np.any(np.abs(types) >= len(LETTERS)):
        raise place.error(f"It has a shell beyond {LETTERS[-1]}", "Use a smaller basis")
    p_coefficients = coefficients if p_coefficients is None else p_coefficients
    if not sizes.sum() == len(exponents) == len(coefficients) == len(p_coefficients):
        raise place.error("Its shells' sizes do not add up to its number of primitives")
    shells = []
    for kind, center, size, end in zip(types, centers, sizes, np.cumsum(sizes), strict=True):
        part = slice(end - size, end)
        labels = gaussian_labels(0 if kind == SP else abs(int(kind)), bool(kind < 0))
        shells.append(Contraction(int(center), labels, exponents[part], coefficients[part]))
        if kind == SP:
            labels = gaussian_labels(1, False)
            shells.append(replace(shells[-1], labels=labels, coefficients=p_coefficients[part]))
    others = (PSI4, CFOUR) if np.any(types > 1) else ()
    return [Reading(shells, convention) for convention in (STANDARD, *others, UNNORMALIZED)]

"""Orbitals over bare Cartesian primitives, as wfn and wfx files give them."""

from dataclasses import replace

import numpy as np

from ...model.harmonics import cartesian_labels
from ...model.units import Floats, Ints
from ..passage import Passage
from .calculation import Calculation, OrbitalTable
from .conventions import Contraction, Convention, gaussian_labels, molden_labels
from .verify import Reading

# The labels of types 1, 2, 3, …, as AIMAll's description of the wfx format lists them.
TYPES = (
    *(label for degree in range(3) for label in gaussian_labels(degree, False)),
    *cartesian_labels(3, "xxx yyy zzz xxy xxz yyz xyy xzz yzz xyz"),
    *molden_labels(4, False),
    *(label for degree in (5, 6) for label in gaussian_labels(degree, False)),
)
DEGREES = np.array([len(label) - 1 for label in TYPES])
UNSCALED = Convention(bare_primitives=True, unit_contractions=False, cartesian="none")


def add_primitives(
    calculation: Calculation,
    place: Passage,
    centers: Ints,
    types: Ints,
    exponents: Floats,
    orbitals: OrbitalTable,
) -> None:
    """Gather the primitives, whose centres and types count from 1, into shells."""
    if not len(types) or types.min() < 1 or types.max() > len(TYPES):
        raise place.error(f"It has no primitives, or a type outside 1 to {len(TYPES)}")
    keys = np.column_stack([centers - 1, DEGREES[types - 1], -exponents, types - 1])
    distinct, column = np.unique(keys, axis=0, return_inverse=True)
    merged = np.zeros((len(distinct), len(orbitals.coefficients)))
    np.add.at(merged, column.ravel(), orbitals.coefficients.T)
    breaks = np.flatnonzero(np.diff(distinct[:, :3], axis=0).any(axis=1)) + 1
    shells = [
        Contraction(
            int(rows[0, 0]), tuple(TYPES[int(k)] for k in rows[:, 3]), -rows[:1, 2], np.ones(1)
        )
        for rows in np.split(distinct, breaks)
    ]
    calculation.readings = [Reading(shells, UNSCALED)]
    calculation.orbitals = replace(orbitals, coefficients=np.ascontiguousarray(merged.T))

"""Electron density and spin density: weighted sums of squared orbitals."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ... import progress
from ...model.basis import Basis
from ...model.polynomials import derivatives, monomial_values, monomials_up_to
from ...model.terms import Terms
from ...model.units import Floats
from ...model.wavefunction import Wavefunction
from ..base import Field
from ..gaussian import GaussianField, term_reach
from .collocation import collocate
from .hermite import Cloud, Primitives, pair_clouds

FLOOR = 3e-8  # what one pair of primitives may be off by on a grid
NEGLIGIBLE = 1e-11  # a primitive's share of an orbital, below which it is skipped
BLOCK = 1 << 18  # points times monomials at a time, so that the work stays in the cache


def electron_density(wavefunction: Wavefunction) -> "DensityField":
    occupations = np.array([orbital.occupation for orbital in wavefunction.orbitals], float)
    return DensityField(wavefunction.basis, wavefunction.coefficients, occupations, "density")


def spin_density(wavefunction: Wavefunction) -> "DensityField":
    """Alpha less beta."""
    weights = np.array([orbital.occupation for orbital in wavefunction.orbitals], float)
    if wavefunction.kind == "unrestricted":
        weights *= [1 if orbital.spin == "alpha" else -1 for orbital in wavefunction.orbitals]
    else:
        weights = np.minimum(weights, 2 - weights)
    return DensityField(wavefunction.basis, wavefunction.coefficients, weights, "spin")


class DensityField(Field):
    """Σ weight · orbital², in electrons per bohr³."""

    default_level = 0.002

    def __init__(self, basis: Basis, coefficients: Floats, weights: Floats, name: str) -> None:
        self.name, self.signed = name, name != "density"
        self.weights, self.nuclei = weights[weights != 0], basis.centers
        owners, exponents, matrix = basis.lowering
        shares = matrix @ coefficients[weights != 0].T
        sizes = np.sqrt(shares**2 @ np.abs(self.weights))
        # A sum of terms that is nowhere smaller than the root of the density.
        self.envelope = Terms(basis.centers, owners, exponents, sizes.reshape(len(owners), -1))
        self._terms, self._monomials = np.nonzero(self.envelope.polynomials)
        self._shares = shares[sizes != 0]  # (monomials of all terms, orbitals)

    def values(self, points: Floats) -> Floats:
        return self._evaluate(points, gradients=False)[0]

    def values_and_gradients(self, points: Floats) -> tuple[Floats, Floats]:
        return self._evaluate(points, gradients=True)

    def box(self, level: float) -> Floats:
        return GaussianField(self.envelope).box(np.sqrt(level))

    def sample_axes(self, axes: Sequence[Floats]) -> Floats:
        values = collocate(self.clouds, axes, FLOOR, f"Computing the {self.name}")
        return values if self.signed else np.maximum(values, 0, out=values)

    @cached_property
    def clouds(self) -> list[Cloud]:
        envelope = self.envelope
        degrees = monomials_up_to(envelope.degree).sum(axis=1)
        # Whole degrees, so that zeros by symmetry do not split the terms into many small groups.
        patterns = (envelope.polynomials != 0) @ (degrees[:, None] == degrees)
        groups = []
        for pattern in np.unique(patterns[patterns.any(axis=1)], axis=0):
            members = (patterns == pattern).all(axis=1)
            rows = members[self._terms]
            shares = np.zeros((members.sum(), pattern.sum(), len(self.weights)))
            places = (
                np.cumsum(members)[self._terms[rows]],
                np.cumsum(pattern)[self._monomials[rows]],
            )
            shares[places[0] - 1, places[1] - 1] = self._shares[rows]
            groups.append(
                Primitives(
                    envelope.centers[envelope.owners[members]],
                    envelope.exponents[members],
                    monomials_up_to(envelope.degree)[pattern],
                    shares,
                )
            )
        return pair_clouds(groups, self.weights, FLOOR)

    @cached_property
    def _reach(self) -> Floats:
        return term_reach(self.envelope, NEGLIGIBLE)

    def _evaluate(self, points: Floats, gradients: bool) -> tuple[Floats, Floats]:
        envelope = self.envelope
        values, slopes = np.zeros(len(points)), np.zeros((len(points), 3))
        step = max(BLOCK // max(len(self._terms), 1), 64)
        for start in progress.track(range(0, len(points), step), f"Computing the {self.name}"):
            block = slice(start, start + step)
            offsets = points[block] - envelope.centers[:, None]
            squares = np.einsum("cpk,cpk->cp", offsets, offsets)
            near = ~(squares.min(axis=1)[envelope.owners] > self._reach**2)
            rows = np.flatnonzero(near[self._terms])
            terms, shares = self._terms[rows], self._shares[rows]
            owners, monomials = envelope.owners[terms], self._monomials[rows]

            powers = -envelope.exponents[near, None] * squares[envelope.owners[near]]
            radial = np.exp(np.maximum(powers, -80.0))[np.cumsum(near)[terms] - 1]
            table = np.ascontiguousarray(monomial_values(offsets, envelope.degree).swapaxes(1, 2))
            functions = radial * table[owners, monomials]
            orbitals = shares.T @ functions
            values[block] = self.weights @ orbitals**2
            if gradients:
                partners = shares @ (2 * self.weights[:, None] * orbitals)
                decay = -2 * envelope.exponents[terms, None] * functions * partners
                partners *= radial
                for axis, derivative in enumerate(derivatives(envelope.degree)):
                    lowered = (derivative @ table)[owners, monomials]
                    slopes[block, axis] = np.einsum("rp,rp->p", partners, lowered)
                    slopes[block, axis] += np.einsum("rp,rp->p", decay, offsets[owners, :, axis])
        return values, slopes

"""Orbitals, and any other field that is a plain sum of Gaussian terms."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..model.polynomials import derivatives, monomial_values, monomials_up_to
from ..model.terms import Terms
from ..model.units import Floats, Ints
from .base import Field
from .separable import sample_terms

NEGLIGIBLE = 1e-13  # a centre's whole share of a value, below which it is skipped
BLOCK = 1 << 15  # points at a time, so that the work stays in the processor's cache


class GaussianField(Field):
    def __init__(self, terms: Terms, name: str = "orbital") -> None:
        self.terms = terms.select(terms.polynomials.any(axis=1))
        self.name = name
        self.nuclei = terms.centers[np.unique(self.terms.owners)]

    def values(self, points: Floats) -> Floats:
        values = np.zeros(len(points))
        for near, offsets, radial, terms in self._by_center(points):
            monomials = monomial_values(offsets, self.terms.degree)
            values[near] += np.einsum("pm,pm->p", radial @ self.terms.polynomials[terms], monomials)
        return values

    def values_and_gradients(self, points: Floats) -> tuple[Floats, Floats]:
        polynomials = self.terms.polynomials
        # Per term: P, its three derivatives, and the −2αP that the exponential's derivative gives.
        parts = np.stack(
            [
                polynomials,
                *(polynomials @ derivatives(self.terms.degree)),
                -2 * self.terms.exponents[:, None] * polynomials,
            ],
            axis=1,
        )
        values, gradients = np.zeros(len(points)), np.zeros((len(points), 3))
        for near, offsets, radial, terms in self._by_center(points):
            monomials = monomial_values(offsets, self.terms.degree)
            sums = np.einsum("pkm,pm->pk", np.tensordot(radial, parts[terms], 1), monomials)
            values[near] += sums[:, 0]
            gradients[near] += sums[:, 1:4] + sums[:, 4:] * offsets
        return values, gradients

    def box(self, level: float) -> Floats:
        terms, reaches = self.terms, term_reach(self.terms, level * 1e-4)
        if not reaches.any():
            return np.array([terms.centers.min(axis=0), terms.centers.max(axis=0)])
        # Move each of the six faces inwards for as long as all terms together stay under the level.
        heights = amplitudes(terms) * (reaches > 0)[:, None]
        term, degree = np.nonzero(heights)
        places = np.concatenate([-terms.centers.T, terms.centers.T])[:, terms.owners[term]]
        inner, outer = places.min(axis=1), (places + reaches[term]).max(axis=1)
        logs, exponents = np.log(heights[term, degree]), terms.exponents[term]
        crests = _crests(terms)[term, degree] + 1e-9
        for _ in range(8):
            middle = (inner + outer) / 2
            radii = np.maximum(middle[:, None] - places, crests)
            powers = np.maximum(logs + degree * np.log(radii) - exponents * radii**2, -80)
            under = np.exp(powers).sum(axis=1) < level
            inner, outer = np.where(under, [inner, middle], [middle, outer])
        return np.sort([-outer[:3], outer[3:]], axis=0)

    def sample_axes(self, axes: Sequence[Floats]) -> Floats:
        return sample_terms(self.terms, axes)

    def _by_center(self, points: Floats) -> Iterator[tuple[Ints, Floats, Floats, slice]]:
        """For each centre: the points near it, their offsets, its Gaussians there, its terms."""
        terms = self.terms
        radii = reach(terms, NEGLIGIBLE)
        starts = np.searchsorted(terms.owners, np.arange(len(terms.centers) + 1))
        for first in range(0, len(points), BLOCK):
            for center in np.flatnonzero(radii):
                offsets = points[first : first + BLOCK] - terms.centers[center]
                squares = np.einsum("pk,pk->p", offsets, offsets)
                near = np.flatnonzero(~(squares > radii[center] ** 2))
                own = slice(starts[center], starts[center + 1])
                powers = np.multiply.outer(squares[near], -terms.exponents[own])
                # Underflow is many times slower than a tiny result.
                yield first + near, offsets[near], np.exp(np.maximum(powers, -80.0)), own


def amplitudes(terms: Terms) -> Floats:
    """(t, degree + 1): a term is at most Σ amplitude[d] · rᵈ · exp(−αr²) at distance r."""
    powers = monomials_up_to(terms.degree)
    degrees = powers.sum(axis=1)
    # Cauchy–Schwarz under the multinomial weights, with which the monomials' squares sum to r²ᵈ.
    factorials = np.cumprod([1, *range(1, terms.degree + 1)])
    weights = factorials[powers].prod(axis=1) / factorials[degrees]
    return np.sqrt((terms.polynomials**2 * weights) @ np.eye(terms.degree + 1)[degrees])


def term_peaks(terms: Terms) -> Floats:
    """For each term, a bound on its absolute value."""
    degrees = np.arange(terms.degree + 1)
    return (amplitudes(terms) * _crests(terms) ** degrees * np.exp(-degrees / 2)).sum(axis=1)


def _crests(terms: Terms) -> Floats:
    """(t, degree + 1): where rᵈ · exp(−αr²) is highest."""
    return np.sqrt(np.arange(terms.degree + 1) / (2 * terms.exponents[:, None]))


def term_reach(terms: Terms, floor: float) -> Floats:
    """For each term, a distance beyond which it stays under `floor`; 0 if it does everywhere."""
    heights, exponents = amplitudes(terms), terms.exponents
    degrees = np.arange(terms.degree + 1)
    peaks = term_peaks(terms)
    # r ↦ √(ln(P(r)/floor)/α) rises with r, so iterating it from above stays above the answer.
    radii = np.sqrt((60 + np.log(np.maximum(peaks / floor, 1))) / exponents)
    for _ in range(3):
        envelope = (heights * radii[:, None] ** degrees).sum(axis=1)
        radii = np.sqrt(np.log(np.maximum(envelope / floor, 1)) / exponents)
    return np.where(peaks > floor, radii, 0.0)


def reach(terms: Terms, floor: float) -> Floats:
    """For each centre, a distance beyond which each of its terms stays under `floor`."""
    radii = np.zeros(len(terms.centers))
    np.maximum.at(radii, terms.owners, term_reach(terms, floor))
    return radii

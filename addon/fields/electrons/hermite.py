"""A density as a cloud of Hermite Gaussians, one for each pair of primitives.

In this form (McMurchie and Davidson's) a Gaussian's coefficients are its multipoles, which stay
when its exponent changes. That is what makes the potential cheap.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from ...model.polynomials import monomials_up_to
from ...model.units import Bools, Floats, Ints

PAIR_WORK = 1 << 22  # numbers in the largest array of one batch of pairs


@dataclass(frozen=True, eq=False)
class Cloud:
    """Σ moments[t, u, v] · ∂ᵗ∂ᵘ∂ᵛ (p/π)^(3/2) exp(−p|r − c|²), differentiated by the centre c."""

    centers: Floats  # (n, 3) Å
    exponents: Floats  # (n,) Å⁻²
    moments: Floats  # (n, degree + 1, degree + 1, degree + 1)

    def __len__(self) -> int:
        return len(self.exponents)

    @property
    def degree(self) -> int:
        return self.moments.shape[1] - 1

    def select(self, keep: Bools | Ints) -> "Cloud":
        return Cloud(self.centers[keep], self.exponents[keep], self.moments[keep])

    @cached_property
    def heights(self) -> Floats:
        """(n, degree + 1): about the largest value that the derivatives of each order take."""
        powers = monomials_up_to(self.degree)
        orders = np.arange(self.degree + 1)
        sums = np.abs(self.moments[:, *powers.T]) @ (powers.sum(axis=1)[:, None] == orders)
        exponents = self.exponents[:, None]
        return sums * np.sqrt(2 * exponents) ** orders * (exponents / np.pi) ** 1.5

    def folds(self, floor: float) -> Floats:
        """p·r² at the distance r beyond which each Gaussian stays under `floor`."""
        folds = np.log(np.maximum(self.heights.sum(axis=1) / floor, 1))
        for _ in range(2 * bool(self.degree)):
            growth = np.sqrt(np.maximum(2 * folds, 1))[:, None] ** np.arange(self.degree + 1)
            folds = np.log(np.maximum((self.heights * growth).sum(axis=1) / floor, 1))
        return folds

    def reach(self, floor: float) -> Floats:
        return np.sqrt(self.folds(floor) / self.exponents)

    def evaluate(self, points: Floats, gradients: bool) -> Floats:
        """(points, 4): the value and, if asked for, the gradient."""
        x, y, z = (
            hermite_functions(
                points[:, axis, None] - self.centers[:, axis],
                self.exponents,
                self.degree + gradients,
            )
            for axis in range(3)
        )
        sums = np.zeros((len(points), 4))
        for t, u, v in monomials_up_to(self.degree):
            moments = self.moments[:, t, u, v]
            sums[:, 0] += (x[t] * y[u] * z[v]) @ moments
            for axis in range(3 * gradients):
                i, j, k = t + (axis == 0), u + (axis == 1), v + (axis == 2)
                sums[:, 1 + axis] -= (x[i] * y[j] * z[k]) @ moments
        return sums


def hermite_functions(offsets: Floats, exponents: Floats, degree: int) -> Floats:
    """(degree + 1, …): √(p/π) · exp(−p · offset²) and its derivatives by the centre."""
    functions = np.empty((degree + 1, *offsets.shape), offsets.dtype)
    slopes = 2 * exponents * offsets
    powers = 0.5 * slopes * offsets
    # A hard zero keeps products of three clear of the slow denormal numbers.
    functions[0] = np.exp(-np.minimum(powers, 24)) * (powers < 24) * np.sqrt(exponents / np.pi)
    for order in range(degree):
        functions[order + 1] = slopes * functions[order]
        if order:
            functions[order + 1] -= 2 * order * exponents * functions[order - 1]
    return functions


def merged(clouds: list[Cloud]) -> list[Cloud]:
    """One cloud for each degree that has any Gaussians."""
    degrees = sorted({cloud.degree for cloud in clouds if len(cloud)})
    groups = ([cloud for cloud in clouds if cloud.degree == degree] for degree in degrees)
    return [
        Cloud(
            np.concatenate([cloud.centers for cloud in group]),
            np.concatenate([cloud.exponents for cloud in group]),
            np.concatenate([cloud.moments for cloud in group]),
        )
        for group in groups
    ]


@dataclass(frozen=True, eq=False)
class Primitives:
    """Gaussians that carry the same monomials, and each monomial's share in every orbital."""

    centers: Floats  # (n, 3) Å
    exponents: Floats  # (n,) Å⁻²
    powers: Ints  # (m, 3)
    coefficients: Floats  # (n, m, orbitals)


def pair_clouds(groups: list[Primitives], weights: Floats, floor: float) -> list[Cloud]:
    """Σ weight · orbital², without the products that stay under `floor`."""
    clouds = []
    for first, second in combinations_with_replacement(groups, 2):
        for cloud in _products(first, second, weights, floor):
            clouds.append(cloud.select(cloud.heights.sum(axis=1) > floor))
    return merged(clouds)


def _products(
    first: Primitives, second: Primitives, weights: Floats, floor: float
) -> Iterator[Cloud]:
    m, n = len(first.powers), len(second.powers)
    degrees = [int(group.powers.sum(axis=1).max()) for group in (first, second)]
    side = sum(degrees) + 1
    right = (second.coefficients * weights).reshape(-1, len(weights)).T
    step = max(PAIR_WORK // (len(second.exponents) * m * n * side**2), 1)
    for start in range(0, len(first.exponents), step):
        rows = np.arange(start, min(start + step, len(first.exponents)))
        alpha, beta = first.exponents[rows, None], second.exponents
        apart = second.centers - first.centers[rows, None]
        squares = np.einsum("abk,abk->ab", apart, apart)
        overlaps = np.exp(-np.minimum(alpha * beta / (alpha + beta) * squares, 80))
        # A pair stands for both of its orders.
        overlaps *= 1 + np.sign(np.arange(len(beta)) - rows[:, None]) if first is second else 2
        blocks = (first.coefficients[rows].reshape(-1, len(weights)) @ right).reshape(
            len(rows), m, -1, n
        )
        lever = np.sqrt(squares) + 1 / np.sqrt(alpha + beta)
        bounds = np.abs(blocks).sum(axis=1).sum(axis=2) * np.maximum(lever, 1) ** (side - 1)
        a, b = np.nonzero(overlaps * bounds > floor)

        exponents = alpha[a, 0] + beta[b]
        from_first = apart[a, b] * (beta[b] / exponents)[:, None]
        tables = _expansions(from_first, from_first - apart[a, b], exponents, *degrees)
        x, y, z = (
            tables[first.powers[:, axis, None], second.powers[:, axis], :, axis]
            .reshape(m * n, side, len(a))
            .transpose(2, 0, 1)
            for axis in range(3)
        )
        scales = overlaps[a, b] * (np.pi / exponents) ** 1.5
        x = x * (blocks[a, :, b].reshape(len(a), m * n) * scales[:, None])[:, :, None]
        planes = (y[..., None] * z[..., None, :]).reshape(len(a), m * n, side**2)
        moments = (x.transpose(0, 2, 1) @ planes).reshape(len(a), side, side, side)
        yield Cloud(first.centers[rows[a]] + from_first, exponents, moments)


def _expansions(
    from_first: Floats, from_second: Floats, exponents: Floats, first: int, second: int
) -> Floats:
    """(i, j, t, axis, pair): the share of Hermite function t in (x − a)ⁱ(x − b)ʲ · Gaussian."""
    side = first + second + 1
    tables = np.zeros((first + 1, second + 1, side, 3, len(exponents)))
    tables[0, 0, 0] = 1
    for i, j in list(np.ndindex(first + 1, second + 1))[1:]:
        lower, shift = (tables[i, j - 1], from_second) if j else (tables[i - 1, j], from_first)
        tables[i, j] = shift.T * lower
        tables[i, j, 1:] += lower[:-1] / (2 * exponents)
        tables[i, j, :-1] += np.arange(1, side)[:, None, None] * lower[1:]
    return tables

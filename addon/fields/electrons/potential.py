"""The electrostatic potential, split as Ewald did.

Nuclei and tight pairs of primitives are widened, keeping their multipoles, until a lattice can
hold all the charge; Poisson's equation is solved there. What the widening changed dies out within
about an ångström of each nucleus, and is added back as a cloud of Gaussians.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import count, pairwise

import numpy as np

from ... import progress
from ...errors import UsageError
from ...model.grid import Lattice
from ...model.units import BOHR, Floats, Ints
from ..base import Field
from .collocation import collocate
from .density import DensityField
from .hermite import Cloud, merged
from .poisson import Spline, solve

TASK = "Computing the potential"
SPACING = 0.18  # Å
TIGHTEST = 9.0  # Å⁻²: the largest exponent that this spacing resolves, for a small charge
SMALL_CHARGE = 0.03  # electrons
NUCLEUS = 1e8  # Å⁻²: a point charge from 0.0003 Å outwards, yet finite at its centre
MARGIN = 3.0  # Å around the nuclei, at least; each wider lattice doubles it
WIDEST = 40  # doublings, beyond which the potential is zero
MOST_POINTS = 80_000_000
CHARGE_FLOOR = 2e-7  # per bohr³, for one Gaussian
DIFFUSE = 0.6  # Å⁻²: under this exponent, a tail beneath that floor holds charge that matters
POTENTIAL_FLOOR = 1e-6  # for one Gaussian, in atomic units
PANEL = 1.5  # of ln(width²), for one Gauss–Legendre rule
ORDERS = (1, 2, 4, 6)  # of that rule, for Gaussians whose potentials lie between these:
STRENGTHS = (POTENTIAL_FLOOR, 1e-5, 1e-3, 0.1, np.inf)
BLOCK = 1 << 16  # points times Gaussians at a time


class PotentialField(Field):
    """Of the nuclei and the electrons, in hartree per elementary charge."""

    name = "esp"
    default_level = 0.03

    def __init__(self, density: DensityField, positions: Floats, charges: Floats) -> None:
        self.density = density
        self.nuclei, self.charges = np.asarray(positions, float), np.asarray(charges, float)
        self._splines: dict[int, Spline] = {}

    def values(self, points: Floats) -> Floats:
        values = self._near_field(points, gradients=False)[:, 0]
        levels = self._levels(points)
        for level in np.unique(levels[levels < WIDEST]):
            values[levels == level] += self._spline(level).values(points[levels == level])
        return values

    def values_and_gradients(self, points: Floats) -> tuple[Floats, Floats]:
        sums = self._near_field(points, gradients=True)
        levels = self._levels(points)
        for level in np.unique(levels[levels < WIDEST]):
            smooth = self._spline(level).values_and_gradients(points[levels == level])
            sums[levels == level] += np.column_stack(smooth)
        return sums[:, 0], sums[:, 1:]

    def box(self, level: float) -> Floats:
        for doublings in count():
            spline = self._spline(doublings)
            lattice, box = spline.grid.lattice, self._box(doublings)
            above = np.argwhere(np.abs(spline.grid.values) >= 0.9 * level)
            inner = (above > 0).all() and (above < np.array(lattice.shape) - 1).all()
            if inner or doublings == WIDEST - 1:
                break
        points = np.vstack([lattice.origin + above @ lattice.steps, self.nuclei])
        slack = 1.5 + lattice.steps[0, 0]  # the near field, and one cell
        return np.clip([points.min(axis=0) - slack, points.max(axis=0) + slack], *box)

    def sample_axes(self, axes: Sequence[Floats]) -> Floats:
        values = np.zeros([len(coordinates) for coordinates in axes], np.float32)
        if not values.size:
            return values
        corners = np.array([[coordinates.min(), coordinates.max()] for coordinates in axes]).T
        for level in range(min(int(self._levels(corners).max()), WIDEST - 1), -1, -1):
            box = self._box(level)
            inside = [(axes[k] >= box[0, k]) & (axes[k] <= box[1, k]) for k in range(3)]
            if all(chosen.any() for chosen in inside):
                part = self._spline(level).sample_axes([axes[k][inside[k]] for k in range(3)])
                if part.shape == values.shape:
                    values = part
                else:
                    values[np.ix_(*inside)] = part
        return values + collocate(self._corrections, axes, POTENTIAL_FLOOR, TASK)

    @cached_property
    def _charge(self) -> list[Cloud]:
        """All of it, per bohr³."""
        exponents = np.full(len(self.charges), NUCLEUS)
        nuclei = Cloud(self.nuclei, exponents, BOHR**3 * self.charges.reshape(-1, 1, 1, 1))
        electrons = [Cloud(c.centers, c.exponents, -c.moments) for c in self.density.clouds]
        return merged([nuclei, *electrons])

    @cached_property
    def _smooth_charge(self) -> tuple[Lattice, Floats]:
        clouds = [Cloud(c.centers, _widened(c), c.moments) for c in self._charge]
        widest = min(float(cloud.exponents.min()) for cloud in clouds)
        floor = CHARGE_FLOOR * min(widest / DIFFUSE, 1.0)
        centers = np.vstack([self.nuclei, *(cloud.centers for cloud in clouds)])
        radii = np.concatenate(
            [np.full(len(self.nuclei), MARGIN), *(c.reach(10 * floor) for c in clouds)]
        )[:, None]
        box = np.array([(centers - radii).min(axis=0), (centers + radii).max(axis=0)])
        lattice = Lattice.covering(box, SPACING)
        if np.prod(lattice.shape, dtype=float) > MOST_POINTS:
            size = " × ".join(f"{side:.0f}" for side in box[1] - box[0])
            raise UsageError(
                f"The electrons spread over {size} Å, too far to compute their potential. "
                "Have the program write it to a cube file, and open that."
            )
        return lattice, collocate(clouds, lattice.axes(), floor, TASK)

    def _box(self, level: int) -> Floats:
        return self._smooth_charge[0].box() + MARGIN * (2.0**level - 1) * np.array([[-1], [1]])

    def _levels(self, points: Floats) -> Ints:
        """The first lattice that holds each point."""
        low, high = self._box(0)
        outside = np.maximum(low - points, points - high).max(axis=1, initial=0)
        return np.fmin(np.ceil(np.log2(1 + outside / MARGIN)), WIDEST).astype(int)

    def _spline(self, level: int) -> Spline:
        if level not in self._splines:
            lattice, charge = self._smooth_charge
            clearance = MARGIN * 2.0 ** (level - 1) if level else 0.0
            target = Lattice.covering(self._box(level), clearance / 7) if level else lattice
            self._splines[level] = solve(lattice, charge, target, clearance, TASK)
        return self._splines[level]

    @cached_property
    def _corrections(self) -> list[Cloud]:
        return merged([_correction(cloud) for cloud in self._charge])

    @cached_property
    def _corrections_by_atom(self) -> list[tuple[Floats, list[tuple[Cloud, Floats]]]]:
        """Each atom's place and its clouds, with how far from it each Gaussian can be felt."""
        parts: list[list[tuple[Cloud, Floats]]] = [[] for _ in self.nuclei]
        for cloud in self._corrections:
            owners, least = np.zeros(len(cloud), int), np.full(len(cloud), np.inf)
            for atom, position in enumerate(self.nuclei):
                offsets = cloud.centers - position
                squares = np.einsum("nk,nk->n", offsets, offsets)
                owners[squares < least] = atom
                np.minimum(least, squares, out=least)
            radii = np.sqrt(least) + cloud.reach(POTENTIAL_FLOOR)
            for atom in np.unique(owners):
                parts[atom].append((cloud.select(owners == atom), radii[owners == atom]))
        return list(zip(self.nuclei, parts, strict=True))

    def _near_field(self, points: Floats, gradients: bool) -> Floats:
        sums = np.zeros((len(points), 4))
        sums[np.isnan(points).any(axis=1)] = np.nan
        for position, parts in progress.track(self._corrections_by_atom, TASK):
            offsets = points - position
            distances = np.sqrt(np.einsum("pk,pk->p", offsets, offsets))
            near = np.flatnonzero(distances < max((radii.max() for _, radii in parts), default=0))
            near = near[np.argsort(distances[near])]
            for cloud, radii in parts:
                start = 0
                while start < len(near) and (felt := radii > distances[near[start]]).any():
                    block = near[start : start + 1 + BLOCK // (4 * felt.sum())]
                    sums[block] += cloud.select(felt).evaluate(points[block], gradients)
                    start += len(block)
        return sums


def _widened(cloud: Cloud) -> Floats:
    """Exponents for the lattice, whose error goes with the charge and their fourth power."""
    # A multipole counts as the charge whose Gaussian would be as high.
    orders = np.indices(cloud.moments.shape[1:]).sum(axis=0)
    charges = np.tensordot(np.abs(cloud.moments), (2 * TIGHTEST) ** (orders / 2), 3) / BOHR**3
    allowed = TIGHTEST * np.maximum(charges / SMALL_CHARGE, 1) ** -0.25
    return np.minimum(cloud.exponents, np.maximum(allowed, TIGHTEST / 3))


def _correction(cloud: Cloud) -> Cloud:
    """The potential of a cloud less that of its widened self.

    A Gaussian of exponent 1/4s obeys the heat equation in s, so that difference is 4π times the
    integral of the same Gaussian over s, from its own width to the widened one.
    """
    cloud = cloud.select(cloud.exponents > _widened(cloud))
    widened = _widened(cloud)
    spans = np.log(cloud.exponents / widened)
    strengths = cloud.heights.sum(axis=1) * 2 * np.pi / (BOHR**2 * cloud.exponents)
    parts = [cloud.select(np.arange(0))]
    for order, (weakest, strongest) in zip(ORDERS, pairwise(STRENGTHS), strict=True):
        chosen = np.flatnonzero((strengths > weakest) & (strengths <= strongest))
        panels = np.ceil(spans[chosen] / PANEL).astype(int)
        owners = np.repeat(chosen, panels)
        widths = np.repeat(spans[chosen] / panels, panels)
        steps = np.arange(len(owners)) - np.repeat(np.cumsum(panels) - panels, panels)
        for node, weight in zip(*np.polynomial.legendre.leggauss(order), strict=True):
            exponents = widened[owners] * np.exp(widths * (steps + (node + 1) / 2))
            scales = np.pi / (BOHR**2 * exponents) * widths * weight / 2
            moments = cloud.moments[owners] * scales[:, None, None, None]
            parts.append(Cloud(cloud.centers[owners], exponents, moments))
    return (merged(parts) or parts)[0]

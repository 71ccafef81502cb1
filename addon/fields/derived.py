"""Fields made of other fields: a difference, and the magnitude of a gradient."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..errors import UsageError
from ..model.grid import Grid
from ..model.terms import Terms
from ..model.units import Floats
from .base import Field
from .gaussian import GaussianField
from .grid import GridField

NUDGE = 1e-4  # Å, for second derivatives
SAMPLE_NUDGE = 2e-3  # Å: float32 samples need a longer step
STEEPNESS = 3.0  # Å⁻¹: about how fast an electron's tail decays


def difference(first: Field, second: Field) -> Field:
    """`first` − `second`, in the simplest kind of field that can hold it."""
    if not isinstance(first, Field) or not isinstance(second, Field):
        raise UsageError('A difference needs two fields, such as data.field("density").')
    subtracted = f"({second.name})" if " − " in second.name else second.name
    name = f"{first.name} − {subtracted}"
    if isinstance(first, GaussianField) and isinstance(second, GaussianField):
        return GaussianField(_subtract_terms(first.terms, second.terms), name)
    if isinstance(first, GridField) and isinstance(second, GridField) and _alike(first, second):
        grid = first.grid
        values = grid.values - second.grid.values
        return GridField(Grid(name, grid.lattice, values, grid.periodic), first.filter)
    return Difference(first, second, name)


class Difference(Field):
    def __init__(self, first: Field, second: Field, name: str) -> None:
        self.first, self.second, self.name = first, second, name
        self.default_level = min(first.default_level, second.default_level)
        self.nuclei = np.unique(np.vstack([first.nuclei, second.nuclei]), axis=0)

    def values(self, points: Floats) -> Floats:
        return self.first.values(points) - self.second.values(points)

    def values_and_gradients(self, points: Floats) -> tuple[Floats, Floats]:
        first, second = (part.values_and_gradients(points) for part in (self.first, self.second))
        return first[0] - second[0], first[1] - second[1]

    def box(self, level: float) -> Floats:
        corners = np.concatenate([self.first.box(level / 2), self.second.box(level / 2)])
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    def sample_axes(self, axes: Sequence[Floats]) -> Floats:
        return self.first.sample_axes(axes) - self.second.sample_axes(axes)


class GradientMagnitude(Field):
    """|∇field|, in atomic units per Å."""

    signed = False

    def __init__(self, field: Field) -> None:
        self.field, self.name, self.nuclei = field, f"gradient({field.name})", field.nuclei

    @cached_property
    def default_level(self) -> float:  # type: ignore[override]
        return float(f"{STEEPNESS * self.field.default_level:.1g}")

    def values(self, points: Floats) -> Floats:
        return np.linalg.norm(self.field.values_and_gradients(points)[1], axis=1)

    def values_and_gradients(self, points: Floats) -> tuple[Floats, Floats]:
        """∇|∇f| is the Hessian times the unit gradient: one central difference along it."""
        gradients = self.field.values_and_gradients(points)[1]
        lengths = np.linalg.norm(gradients, axis=1)
        step = NUDGE * gradients / np.maximum(lengths, 1e-300)[:, None]
        ahead, behind = (self.field.values_and_gradients(points + s)[1] for s in (step, -step))
        return lengths, (ahead - behind) / (2 * NUDGE)

    def box(self, level: float) -> Floats:
        """A tail falls by less than a factor of e in 0.02 Å, and a grid's within one cell."""
        return self.field.box(level / 50)

    def sample_axes(self, axes: Sequence[Floats]) -> Floats:
        squares = np.zeros([len(coordinates) for coordinates in axes], np.float32)
        for axis, coordinates in enumerate(axes):
            # Both sides in one call, so that whatever it leaves out is left out of both.
            paired = np.add.outer(coordinates, [-SAMPLE_NUDGE, SAMPLE_NUDGE]).ravel()
            values = self.field.sample_axes([paired if k == axis else axes[k] for k in range(3)])
            values = np.moveaxis(values, axis, 0)
            squares += np.moveaxis(values[1::2] - values[::2], 0, axis) ** 2
        return np.sqrt(squares) / np.float32(2 * SAMPLE_NUDGE)


def _subtract_terms(first: Terms, second: Terms) -> Terms:
    keys = [
        np.column_stack([part.centers[part.owners], part.exponents]) for part in (first, second)
    ]
    merged, rows = np.unique(np.concatenate(keys), axis=0, return_inverse=True)
    widths = first.polynomials.shape[1], second.polynomials.shape[1]
    polynomials = np.zeros((len(merged), max(widths)))
    np.add.at(polynomials[:, : widths[0]], rows.ravel()[: len(first)], first.polynomials)
    np.subtract.at(polynomials[:, : widths[1]], rows.ravel()[len(first) :], second.polynomials)
    centers, owners = np.unique(merged[:, :3], axis=0, return_inverse=True)
    return Terms(centers, owners.ravel(), merged[:, 3], polynomials)


def _alike(first: GridField, second: GridField) -> bool:
    a, b = first.grid, second.grid
    return (
        (first.filter, a.periodic, a.lattice.shape) == (second.filter, b.periodic, b.lattice.shape)
        and np.allclose(a.lattice.origin, b.lattice.origin, rtol=0, atol=1e-6)
        and np.allclose(a.lattice.steps, b.lattice.steps, rtol=0, atol=1e-8)
    )

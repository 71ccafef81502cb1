"""Values on a lattice, filtered into a smooth field."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np

from ..errors import UsageError
from ..model.grid import Grid, Lattice
from ..model.units import Bools, Floats, Ints
from .base import Field

Filter = Literal["linear", "b-spline", "catmull-rom"]
# Rows for 1, t, t² and t³; columns for the points at −1, 0, 1 and 2.
KERNELS: dict[str, Floats] = {
    "linear": np.array([[0, 1, 0, 0], [0, -1, 1, 0], [0, 0, 0, 0], [0, 0, 0, 0]], float),
    "b-spline": np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6,
    "catmull-rom": np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2,
}
# Beside a nucleus Catmull-Rom rings, which gives a density lobes that it does not have. The default
# filter is the same, but holds an unsigned field within these multiples of the linear one.
KERNELS["bounded"], BOUNDS = KERNELS["catmull-rom"], (0.25, 2.0)
BLOCK = 1 << 13  # points at a time
EDGE = 1e-4  # cells by which a point may miss the lattice through rounding
ENCLOSED = 0.85  # the share of Σ value² inside the default surface of a grid of unknown kind


class GridField(Field):
    """Zero outside its lattice, unless that is periodic."""

    def __init__(self, grid: Grid, filter: str = "bounded") -> None:
        if filter not in KERNELS:
            raise UsageError(f"There is no filter {filter!r}. Choose {', '.join(KERNELS)}.")
        self.grid, self.filter, self.name = grid, filter, grid.name
        self.kernel = KERNELS[filter]
        # A plane-wave density dips a little below zero; a peak at a nucleus sets no scale.
        some = grid.values.flat[:: 1 + grid.values.size // 20_011]
        high = max(float(np.quantile(some, 0.999)), 1e-6 * float(grid.values.max()))
        self.signed = float(grid.values.min()) < -1e-3 * high

    @cached_property
    def default_level(self) -> float:  # type: ignore[override]
        """A grid does not say what it holds, so the level comes from its values."""
        sizes = np.abs(self.grid.values.ravel()[:: 1 + self.grid.values.size // 200_003])
        sizes = np.sort(sizes.astype(float))
        weights = np.cumsum(sizes**2 if self.signed else sizes)
        level = sizes[np.searchsorted(weights, (1 - ENCLOSED) * weights[-1])]
        # Cusps at nuclei, or a solid that fills its cell, must not shrink or hide the surface.
        level = np.clip(level, *np.quantile(sizes, [0.5, 0.99]))
        return float(f"{level:.1g}") or float(sizes[-1] / 2) or Field.default_level

    @property
    def is_bounded(self) -> bool:
        return self.filter == "bounded" and not self.signed

    @property
    def cells(self) -> Ints:
        """How many cells lie along each axis."""
        return np.array(self.grid.lattice.shape) - (not self.grid.periodic)

    @cached_property
    def to_index(self) -> Floats:
        """(3, 3): (point − origin) @ to_index is the point's place in the lattice."""
        return np.linalg.inv(self.grid.lattice.steps)

    @cached_property
    def padded(self) -> Floats:
        """The values, with the one point before and two after that a cubic filter reaches for."""
        if self.grid.periodic:
            return np.pad(self.grid.values, (1, 2), mode="wrap")
        return np.pad(self.grid.values, (1, 2), mode="reflect", reflect_type="odd")

    def holds(self, points: Floats) -> Bools:
        """Whether points (…, 3) lie within the lattice, or within its first cell if periodic."""
        places = (points - self.grid.lattice.origin) @ self.to_index
        return np.asarray(((places >= -EDGE) & (places <= self.cells + EDGE)).all(axis=-1))

    def values(self, points: Floats) -> Floats:
        values = self._filtered(points, orders=1)[:, 0, 0, 0]
        return _bounded(values, self._linear.values(points)) if self.is_bounded else values

    def values_and_gradients(self, points: Floats) -> tuple[Floats, Floats]:
        sums = self._filtered(points, orders=2)
        slopes = np.column_stack([sums[:, 1, 0, 0], sums[:, 0, 1, 0], sums[:, 0, 0, 1]])
        values, gradients = sums[:, 0, 0, 0], slopes @ self.to_index.T
        if not self.is_bounded:
            return values, gradients
        linear, linear_gradients = self._linear.values_and_gradients(points)
        held = _bounded(values, linear)
        factors = np.where(np.abs(held) > np.abs(linear), BOUNDS[1], BOUNDS[0])[:, None]
        return held, np.where((held == values)[:, None], gradients, factors * linear_gradients)

    def box(self, level: float) -> Floats:
        """A periodic grid's is that of one cell."""
        lattice, low, high = self.grid.lattice, np.zeros(3, int), self.cells
        if not self.grid.periodic:
            # Catmull-Rom's weights can nearly double the largest value that they meet.
            above = (self.grid.values >= level / 2) | (self.grid.values <= -level / 2)
            if above.any():
                used = [np.flatnonzero(above.any(axis=pair)) for pair in ((1, 2), (0, 2), (0, 1))]
                low = np.maximum([indices[0] - 2 for indices in used], 0)
                high = np.minimum([indices[-1] + 2 for indices in used], high)
        nx, ny, nz = (high - low + 1).tolist()
        return Lattice(lattice.origin + low @ lattice.steps, lattice.steps, (nx, ny, nz)).box()

    def sample_axes(self, axes: Sequence[Floats]) -> Floats:
        own = self.grid.lattice
        if not own.aligned:
            return super().sample_axes(axes)
        matrices = []
        for axis, coordinates in enumerate(axes):
            places = (coordinates - own.origin[axis]) / own.steps[axis, axis]
            first, weights = self._weights(places, self.cells[axis], orders=1)
            matrix = np.zeros((len(places), self.padded.shape[axis]), np.float32)
            np.put_along_axis(
                matrix, first[:, None] + np.arange(len(self.kernel)), weights[:, 0], axis=1
            )
            matrices.append(matrix)
        values = transform_axes(self.padded.astype(np.float32, copy=False), matrices)
        return _bounded(values, self._linear.sample_axes(axes)) if self.is_bounded else values

    @cached_property
    def _linear(self) -> "GridField":
        linear = GridField(self.grid, "linear")
        linear.padded = self.padded
        return linear

    def _filtered(self, points: Floats, orders: int) -> Floats:
        """(n, orders, orders, orders): the derivatives of each order along the lattice's axes."""
        width = len(self.kernel)
        windows = np.lib.stride_tricks.sliding_window_view(self.padded, (width,) * 3)
        sums = np.empty((len(points), orders, orders, orders))
        for start in range(0, len(points), BLOCK):
            places = (points[start : start + BLOCK] - self.grid.lattice.origin) @ self.to_index
            (i, x), (j, y), (k, z) = (
                self._weights(places[:, axis], self.cells[axis], orders) for axis in range(3)
            )
            planes = (x @ windows[i, j, k].reshape(-1, width, width**2)).reshape(
                -1, orders, width, width
            )
            sums[start : start + BLOCK] = y[:, None] @ planes @ z[:, None].swapaxes(2, 3)
        return sums

    def _weights(self, places: Floats, cells: int, orders: int) -> tuple[Ints, Floats]:
        """The first padded point that each place needs, and the weights (n, orders, points)."""
        if self.grid.periodic:
            places = places % cells
        inside = (places >= -EDGE) & (places <= cells + EDGE)
        places = np.where(inside, places, 0)
        first = np.clip(places.astype(int), 0, max(cells - 1, 0))
        powers = np.vander(places - first, len(self.kernel), increasing=True) * inside[:, None]
        slopes = np.diag(np.arange(1, len(self.kernel)), k=1) @ self.kernel
        return first, np.stack([powers @ kernel for kernel in (self.kernel, slopes)[:orders]], 1)


def as_grid(field: Field, box: Floats, spacing: float = 0.1, most: int = 4_000_000) -> GridField:
    """A grid as it is; any other field sampled over a box, on about `most` points at most."""
    if isinstance(field, GridField):
        return field
    spacing = max(spacing, float(np.prod(box[1] - box[0]) / most) ** (1 / 3))
    lattice = Lattice.covering(box, spacing)
    sampled = GridField(Grid(field.name, lattice, field.sample(lattice)))
    sampled.signed, sampled.default_level = field.signed, field.default_level
    return sampled


def _bounded(values: Floats, linear: Floats) -> Floats:
    first, second = (bound * linear for bound in BOUNDS)
    return np.clip(values, np.minimum(first, second), np.maximum(first, second))


def transform_axes(values: Floats, matrices: Sequence[Floats]) -> Floats:
    """Apply a matrix (new, old) along each of the three axes."""
    x, y, z = matrices
    values = (values.reshape(-1, values.shape[2]) @ z.T).reshape(*values.shape[:2], len(z))
    values = y @ values
    return (x @ values.reshape(len(values), -1)).reshape(len(x), len(y), len(z))

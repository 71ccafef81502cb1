"""Lattices of points, and values sampled on them."""

from dataclasses import dataclass

import numpy as np

from .units import Floats


@dataclass(frozen=True, eq=False)
class Lattice:
    """Point (i, j, k) lies at origin + (i, j, k) @ steps."""

    origin: Floats  # (3,) Å
    steps: Floats  # (3, 3) Å, a row for each axis
    shape: tuple[int, int, int]

    @classmethod
    def covering(cls, box: Floats, spacing: float) -> "Lattice":
        """A cubic lattice over a box, given as its lowest and highest corner."""
        nx, ny, nz = (np.ceil((box[1] - box[0]) / spacing).astype(int) + 1).tolist()
        return cls(np.array(box[0], float), spacing * np.eye(3), (nx, ny, nz))

    @property
    def aligned(self) -> bool:
        """Whether its axes are x, y and z."""
        return not np.any(self.steps - np.diag(np.diag(self.steps)))

    def axes(self) -> list[Floats]:
        """The x, y and z coordinates of an aligned lattice."""
        return [self.origin[k] + self.steps[k, k] * np.arange(self.shape[k]) for k in range(3)]

    def points(self) -> Floats:
        """All points, as (*shape, 3)."""
        return self.origin + np.moveaxis(np.indices(self.shape), 0, -1) @ self.steps

    def box(self) -> Floats:
        corners = np.indices((2, 2, 2)).reshape(3, -1).T * (np.array(self.shape) - 1)
        points = self.origin + corners @ self.steps
        return np.array([points.min(axis=0), points.max(axis=0)])


@dataclass(frozen=True, eq=False)
class Grid:
    name: str  # "grid" for a file's first set of values
    lattice: Lattice
    values: Floats  # lattice.shape
    periodic: bool = False  # whether index `shape` is index 0 again, as in a crystal

"""What every scalar field can do."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..errors import UsageError
from ..model.grid import Lattice
from ..model.units import Floats


class Field(ABC):
    """A function of position in Å, in atomic units. It never changes, so caches go by identity."""

    name: str = "field"
    signed: bool = True  # whether it takes both signs, so that a level means ±level
    default_level: float = 0.05
    nuclei: Floats = np.empty((0, 3))  # where it may be sharper than any grid

    def __call__(self, points: ArrayLike) -> Floats:
        """Values (n,) at points (n, 3)."""
        array = _as_points(points)
        return self.values(array.reshape(-1, 3)).reshape(array.shape[:-1])

    def gradient(self, points: ArrayLike) -> Floats:
        """Gradients (n, 3), per Å, at points (n, 3)."""
        array = _as_points(points)
        return self.values_and_gradients(array.reshape(-1, 3))[1].reshape(array.shape)

    @abstractmethod
    def values(self, points: Floats) -> Floats: ...

    @abstractmethod
    def values_and_gradients(self, points: Floats) -> tuple[Floats, Floats]: ...

    @abstractmethod
    def box(self, level: float) -> Floats:
        """The lowest and highest corner (2, 3) of a box outside which |value| < level."""

    def sample(self, lattice: Lattice) -> Floats:
        """Values on a lattice, as float32 of its shape."""
        if lattice.aligned:
            return self.sample_axes(lattice.axes())
        return self(lattice.points()).astype(np.float32)

    def sample_axes(self, axes: Sequence[Floats]) -> Floats:
        """Values (x, y, z) as float32 wherever three coordinates meet, evenly spaced or not."""
        return self(np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)).astype(np.float32)

    def __sub__(self, other: "Field") -> "Field":
        from .derived import difference

        return difference(self, other)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"


def _as_points(points: ArrayLike) -> Floats:
    array = np.asarray(points, dtype=float)
    if array.shape[-1:] != (3,):
        raise UsageError(f"Points must have the shape (n, 3), not {array.shape}.")
    return array

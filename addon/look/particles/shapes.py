"""Spheres and sticks as arrays: the one form that painters, baking and picking all start from."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from ...model.units import Bools, Floats, Ints
from ..clip import Plane

MOST_COLORS = 1024  # in one palette
MOST_LANDMARKS = 4000


@dataclass(frozen=True, eq=False)
class Parts:
    """Many shapes of one kind. Every array but the palette has a row for each."""

    palette: Floats  # (k, 3) sRGB
    shades: Ints  # rows of the palette
    atoms: Ints  # which of the dataset's atoms each one shows

    def __len__(self) -> int:
        return len(self.shades)

    @property
    def colors(self) -> Floats:
        return self.palette.astype(np.float32)[self.shades]

    def take(self, which: Bools | Ints | slice) -> Self:
        if isinstance(which, np.ndarray) and which.dtype == bool and which.all():
            return self
        names = (field.name for field in fields(self) if field.name not in ("palette", "sizes"))
        return replace(self, **{name: getattr(self, name)[which] for name in names})


@dataclass(frozen=True, eq=False)
class Spheres(Parts):
    centers: Floats  # (n, 3)
    radii: Floats  # (n,)

    def clipped(self, plane: Plane | None) -> "Spheres":
        return self.take(is_kept(self.centers, plane)) if plane else self


@dataclass(frozen=True, eq=False)
class Sticks(Parts):
    """Cylinders with flat ends. `shades` and `atoms` are (m, 2): one for each half."""

    starts: Floats  # (m, 3)
    ends: Floats
    radii: Floats  # (m,)

    @classmethod
    def none(cls) -> "Sticks":
        pairs, points = np.empty((0, 2), np.int32), np.empty((0, 3))
        return cls(points, pairs, pairs, points, points, np.empty(0))

    @classmethod
    def joined(cls, first: "Sticks", *others: "Sticks") -> "Sticks":
        """Of sticks that share a palette."""
        arrays = {
            field.name: np.concatenate([getattr(part, field.name) for part in (first, *others)])
            for field in fields(cls)[1:]
        }
        return cls(first.palette, **arrays)

    def clipped(self, plane: Plane | None) -> "Sticks":
        return self.take(is_kept(self.starts, plane) & is_kept(self.ends, plane)) if plane else self


@dataclass(frozen=True, eq=False)
class Shapes:
    spheres: Spheres
    sticks: Sticks

    def clipped(self, plane: Plane | None) -> "Shapes":
        return Shapes(self.spheres.clipped(plane), self.sticks.clipped(plane))


def is_kept(points: Floats, plane: Plane) -> Bools:
    equation = plane.equation()
    return points @ equation[:3] + equation[3] <= 0


def landmarks_of(centers: Floats, radii: Floats) -> Floats:
    """A sample (k, 4) of the spheres, with those that lie farthest out in 26 directions."""
    chosen = np.arange(0, len(centers), 1 + len(centers) // MOST_LANDMARKS)
    if len(chosen) < len(centers):
        directions = (np.indices((3, 3, 3)).reshape(3, -1).T[:13] - 1).astype(centers.dtype)
        heights = (centers @ direction for direction in directions)
        chosen = np.append(chosen, [(height.argmin(), height.argmax()) for height in heights])
    return np.column_stack([centers[chosen], radii[chosen]]).astype(float)

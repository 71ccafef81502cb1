"""The surface on which a field equals ±level."""

from dataclasses import dataclass

import numpy as np

from ...errors import UsageError
from ...fields.base import Field
from ...model.grid import Lattice
from ...model.units import Floats
from ..clip import Plane
from ..colors.color import NEGATIVE, POSITIVE, Color, ColorLike, as_color
from ..layer import Layer
from .surface_colors import SurfaceColors, surface_colors


@dataclass(eq=False)
class Isosurface(Layer):
    field: Field
    level: float = 0.05
    opacity: float = 1.0
    colors: tuple[ColorLike, ColorLike] = (POSITIVE, NEGATIVE)
    flip: bool = False  # an orbital's sign is arbitrary: this swaps the two colours
    clip: Plane | None = None
    color_field: Field | None = None  # colours the surface in place of `colors`
    color_map: str | None = None  # None: a diverging map for a signed field, else a sequential one
    color_range: tuple[float, float] | None = None  # None: from the values on the surface

    def check(self) -> None:
        if not isinstance(self.field, Field):
            raise UsageError('An isosurface needs a field, such as data.field("HOMO").')
        if not 0 < abs(self.level) < np.inf:
            raise UsageError(f"The level must be a number other than zero, not {self.level}.")
        if not 0 <= self.opacity <= 1:
            raise UsageError(f"The opacity must lie between 0 and 1, not at {self.opacity}.")

    def lobe_colors(self) -> tuple[Color, Color]:
        """Of the surfaces at +|level| and at −|level|."""
        positive, negative = map(as_color, self.colors)
        return (negative, positive) if self.flip else (positive, negative)

    def surface_colors(self) -> SurfaceColors | None:
        """What `color_field` paints on the surface."""
        if self.color_field is None:
            return None
        return surface_colors(
            self.field, abs(self.level), self.color_field, self.color_map, self.color_range
        )

    def landmarks(self) -> Floats:
        box = self.field.box(abs(self.level))
        spacing = max(np.prod(box[1] - box[0]) / 40_000, 1e-9) ** (1 / 3)
        lattice = Lattice.covering(box, spacing)
        points = lattice.points()[np.abs(self.field.sample(lattice)) >= abs(self.level)]
        points = points[:: 1 + len(points) // 4000]
        return np.column_stack([points, np.full(len(points), spacing)])

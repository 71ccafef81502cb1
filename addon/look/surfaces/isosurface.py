"""The surface on which a field equals ±level."""

from dataclasses import dataclass
from numbers import Real

import numpy as np

from ...checks import check_between, check_positive
from ...fields.base import Field
from ...model.grid import Lattice
from ...model.units import Floats
from ..clip import Plane, check_plane
from ..colors.color import NEGATIVE, POSITIVE, Color, ColorLike, sign_colors
from ..colors.color_scale import check_colors
from ..layer import Layer, check_field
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
        super().check()
        check_field("field", self.field)
        check_positive("level", abs(self.level) if isinstance(self.level, Real) else self.level)
        check_between("opacity", self.opacity, 0, 1)
        check_plane("clip", self.clip)
        self.lobe_colors()
        if self.color_field is not None:
            check_field("color_field", self.color_field)
            check_colors(self.color_map, self.color_range)

    def lobe_colors(self) -> tuple[Color, Color]:
        """Of the surfaces at +|level| and at −|level|."""
        return sign_colors(self.colors, self.flip)

    def color_scale(self) -> SurfaceColors | None:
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

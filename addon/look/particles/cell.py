"""The edges of the periodic box."""

from dataclasses import dataclass

import numpy as np

from ...checks import check_between
from ...model.units import Floats
from ..colors.color import ColorLike, as_color
from .layer import ShapesLayer
from .shapes import Shapes, Spheres, Sticks

CORNERS = np.indices((2, 2, 2)).reshape(3, -1).T
EDGES = np.argwhere(np.triu(np.abs(CORNERS[:, None] - CORNERS).sum(axis=2) == 1))
THICKNESS = 0.002  # the default radius, as a share of the box's diagonal


@dataclass(eq=False)
class CellLayer(ShapesLayer):
    """Shows nothing where the frame has no box."""

    radius: float | None = None  # Å; None suits the size of the box
    color: ColorLike = (0.45, 0.47, 0.5)

    def check(self) -> None:
        super().check()
        as_color(self.color)
        if self.radius is not None:
            check_between("radius", self.radius, 0)

    def shapes(self) -> Shapes:
        """Their `atoms` are all −1."""
        frame = self.data.frame
        cell = np.zeros((3, 3)) if frame.cell is None else frame.cell
        corners = CORNERS @ cell + (0 if frame.cell_origin is None else frame.cell_origin)
        radius = THICKNESS * np.linalg.norm(cell) if self.radius is None else self.radius
        palette, shades = np.array([as_color(self.color)]), np.zeros(len(corners), int)
        joints = Spheres(palette, shades, shades - 1, corners, np.full(len(corners), radius))
        starts, ends = corners[EDGES.T]
        radii = np.full(len(EDGES), radius)
        edges = Sticks(palette, shades[EDGES], shades[EDGES] - 1, starts, ends, radii)
        least = 0 if cell.any() else np.inf
        return Shapes(joints.take(joints.radii > least), edges.take(edges.radii > least))

    def landmarks(self) -> Floats:
        joints = self.shapes().spheres
        return np.column_stack([joints.centers, joints.radii])

"""Shapes ray cast through a grid of cells, at a cost that follows the pixels and not the shapes."""

from functools import cached_property
from typing import Any

import numpy as np

from ...model.cells import fitting_size, report_sorting, sort_into_cells, spacing_of
from ..device.context import state
from ..device.loops import MOST_LOOPS, MOST_PASSES
from ..device.program import program
from ..silhouette import silhouette
from ..view import View, box_corners
from .cells import CellTextures
from .records import Records


class ShapeGrid:
    def __init__(self, records: Records) -> None:
        self._records = records
        self._cells: CellTextures | None = None

    @cached_property
    def spacing(self) -> float:
        return spacing_of(self._records.places, self._records.centers_box)

    @cached_property
    def cell_size(self) -> float:
        records = self._records
        # A slab then takes four rows at most, and rays that go far take fewer slabs.
        is_solid = records.reach > self.spacing / 2
        wanted = max(1.4 * records.reach, (1.0 if is_solid else 1.35) * self.spacing)
        return fitting_size(records.centers_box, wanted, len(records))

    def draw(self, view: View, defines: dict[str, Any], inputs: dict[str, Any]) -> bool:
        """False, with nothing drawn, if shapes are so heaped up that no pass could get through."""
        records = self._records
        cells = self.cells(view)
        spread = packet_spread(view, records, cells.size)
        slabs = MOST_LOOPS // (cells.loops_in_slab(spread, "SPHERES" not in defines) + 2)
        if slabs * MOST_PASSES < max(cells.counts):
            return False

        side = 2 if spread else 1
        size = (-(-view.size[0] // side), -(-view.size[1] // side))
        # Packets overhang a picture of odd size, and must reach beyond all that is shaded.
        overhung = (-1, -1, *(2 * np.divide(view.size, size) / side - 1))
        search_area = silhouette(view, records.box, margin=3)
        search = defines | cells.defines
        found: list[Any] = [None, None]
        for index, first in enumerate(range(0, max(cells.counts), slabs)):
            target = view.targets.get(f"found {index % 2} {side}", size, "RGBA32F", "RGBA32F")
            with target.bound(), state():
                program("particles/shape_search.glsl", RESUMED=index > 0, **search).draw(
                    search_area,
                    rectangle=overhung,
                    packet_side=float(side),
                    slab_range=(first, first + slabs),
                    earlier_colors=found[0],
                    earlier_depths=found[1],
                    **cells.inputs,
                    **inputs,
                )
            found = target.colors
        program("particles/shape_unpack.glsl").draw(
            silhouette(view, records.box, margin=1),
            rectangle=view.rectangle(),
            found_colors=found[0],
            found_depths=found[1],
            packets=(0, 0, side - 1, 0),
            **view.inputs,
        )
        return True

    def cells(self, view: View | None = None) -> CellTextures:
        """The grid and its shapes on the GPU. They are sorted at the first call."""
        if self._cells is None:
            records = self._records
            # Rays cross rows faster than they follow them. A view mostly turns about its up, and
            # seldom looks along a system's longest side.
            lengths = np.ptp(records.box, axis=0) * (1, 1.2, 1)
            along = int(np.argmax(np.abs(view.to_view[1, :3]) if view else lengths))
            grid = sort_into_cells(records.places, records.centers_box, self.cell_size, along)
            cells = CellTextures(grid, records.box, records.reach)
            report_sorting(len(records), 0.7)
            cells.inputs |= records.textures(grid.order)
            report_sorting(len(records), 1.0)
            self._cells = cells
        return self._cells


def packet_spread(view: View, records: Records, cell_size: float) -> float:
    """How far apart the rays of 2 × 2 pixels get; 0 if too far to be worth walking together."""
    diagonals = np.array([[1, 1], [1, -1], [0, 0]])
    origins, directions = (np.linalg.norm(rays @ diagonals, axis=0).max() for rays in view.rays)
    farthest = max((box_corners(records.box) @ -view.to_view[2]).max(), 0)
    spread = float(origins + directions * farthest)
    # No ray's direction is shorter than this, since its depth grows by 1.
    shortest = 1 / np.linalg.norm(view.to_view[2, :3])
    return spread if spread < 4 * cell_size and directions < 0.015 * shortest else 0.0

"""Shapes ray cast through a grid of cells, at a cost that follows the pixels and not the shapes."""

from functools import cached_property
from typing import Any

import numpy as np

from ...model.cells import fitting_size, sort_into_cells, spacing_of
from ..device.context import state
from ..device.program import program
from ..silhouette import silhouette
from ..view import View, box_corners
from .cells import CellTextures
from .records import Records

MOST_STEPS = 60_000  # of all loops in one pass: llvmpipe cuts them off at 65,535 without a word
MOST_PASSES = 64
GEOMETRY = {"SPHERES", "STICKS", "GLYPHS", "DOTS", "CLIPPED"}  # the defines that a search heeds


class ShapeGrid:
    def __init__(self, records: Records) -> None:
        self._records = records
        self._built: tuple[CellTextures, dict[str, Any]] | None = None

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
        cells, textures = self.build(view)
        spread = packet_spread(view, records, cells.size)
        rows, points = cells.most_in_slab(spread)
        sifting = 1 if "SPHERES" in defines else 3
        slabs = MOST_STEPS // (sifting * (rows + points) + 1)
        if slabs * MOST_PASSES < max(cells.counts):
            return False

        side = 2 if spread else 1
        size = (-(-view.size[0] // side), -(-view.size[1] // side))
        # Packets overhang a picture of odd size, and must reach beyond all that is shaded.
        overhung = (-1, -1, *(2 * np.divide(view.size, size) / side - 1))
        search_area = silhouette(view, records.box, margin=3)
        search = {name: defines[name] for name in defines.keys() & GEOMETRY} | cells.defines
        found: list[Any] = [None, None]
        for index, first in enumerate(range(0, max(cells.counts), slabs)):
            target = view.targets.get(f"found {index % 2} {side}", size, "RGBA32F", "RGBA32F")
            with target.bound(), state():
                program("particles/shape_search.glsl", RESUMED=index > 0, **search).draw(
                    search_area,
                    rectangle=overhung,
                    box_low=(*records.box[0], side),
                    box_high=(*records.box[1], 1.001 * records.reach),
                    slab_range=(first, first + slabs),
                    earlier_shapes=found[0],
                    earlier_depths=found[1],
                    **cells.inputs,
                    **textures,
                    **inputs,
                )
            found = target.colors
        program(
            "particles/shape_shade.glsl", INDEX_BIAS=cells.defines["INDEX_BIAS"], **defines
        ).draw(
            silhouette(view, records.box, margin=1),
            rectangle=view.rectangle(),
            found_shapes=found[0],
            found_depths=found[1],
            packet_shift=side - 1,
            **textures,
            **inputs,
        )
        return True

    def build(self, view: View) -> tuple[CellTextures, dict[str, Any]]:
        if self._built is None:
            records = self._records
            # Rays cross rows faster than they follow them, and a view mostly turns about its up.
            up = int(np.argmax(np.abs(view.to_view[1, :3])))
            grid = sort_into_cells(records.places, records.centers_box, self.cell_size, up)
            self._built = CellTextures(grid, records.reach), records.textures(grid.order)
        return self._built


def packet_spread(view: View, records: Records, cell_size: float) -> float:
    """How far apart the rays of 2 × 2 pixels get; 0 if too far to be worth walking together."""
    diagonals = np.array([[1, 1], [1, -1], [0, 0]])
    origins, directions = (np.linalg.norm(rays @ diagonals, axis=0).max() for rays in view.rays)
    farthest = max((box_corners(records.box) @ -view.to_view[2]).max(), 0)
    spread = float(origins + directions * farthest)
    # No ray's direction is shorter than this, since its depth grows by 1.
    shortest = 1 / np.linalg.norm(view.to_view[2, :3])
    return spread if spread < 4 * cell_size and directions < 0.015 * shortest else 0.0

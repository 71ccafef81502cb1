"""A grid of cells on the GPU, as cells.glsl takes it."""

from typing import Any

import numpy as np

from ..model.cells import PIECES, CellGrid
from .buffers import table, texture, uniforms

# Textures hold floats, which count only to 2²⁴. Added to this, an index is the bits of a float.
INDEX_BIAS = 1 << 28
RUN = 4  # cells; the length of row by which crowding is measured


class CellTextures:
    def __init__(self, grid: CellGrid, reach: float) -> None:
        """`reach` is how far from its point anything extends."""
        self.size, self.counts = grid.size, grid.counts
        self.reach = reach / grid.size + 1e-3  # in cells; the rest is for rounding
        clearances, side = grid.clearances()
        skipping = bool(np.mean(clearances > 1) > 0.05)
        self.defines: dict[str, Any] = {"INDEX_BIAS": INDEX_BIAS, "SKIPPING": skipping}
        self.inputs = {
            "cells": uniforms(*grid.to_cells, (*grid.counts, PIECES), (self.reach, 1 / side)),
            "cell_starts": table((grid.starts + INDEX_BIAS).view(np.float32)[:, None]),
            "clearances": texture(clearances[..., None]) if skipping else None,
        }
        span = min(RUN * PIECES, len(grid.starts) - 1)
        self._fullest_run = int((grid.starts[span:] - grid.starts[:-span]).max())

    def most_in_slab(self, spread: float) -> tuple[int, int]:
        """The most rows and points that one slab can hold for rays that lie `spread` apart."""
        # Slopes are under 1.1, and a footprint may reach into one more cell than it is wide.
        width = int(np.ceil(3 * self.reach + 1.1 + 2.2 * spread / self.size)) + 1
        x, y, z = (min(width, count) for count in self.counts)
        runs = max(max(y, z) * -(-x // RUN), y * z)
        return y * z, runs * self._fullest_run

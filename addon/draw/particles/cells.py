"""A grid of cells on the GPU, as cells.glsl takes it."""

from typing import Any

import numpy as np
from gpu.types import GPUTexture

from ...model.cells import CellGrid
from ...model.units import Floats, Ints
from ..device.buffers import table, texture, uneven, uniforms

# Textures hold floats, which count only to 2²⁴. Added to this, an index is the bits of a float.
INDEX_BIAS = 1 << 28
BATCH = 4  # rows, as in `next_runs`


class CellTextures:
    def __init__(self, grid: CellGrid, box: Floats, reach: float) -> None:
        """`reach` is how far from its point anything extends, and `box` holds it all."""
        self.size, self.counts = grid.size, grid.counts
        self.reach = reach / grid.size + 1e-3  # in cells; the rest is for rounding
        clearances, side = grid.clearances()
        skipping = bool(np.mean(clearances > 1) > 0.05)
        self.defines: dict[str, Any] = {"INDEX_BIAS": INDEX_BIAS, "SKIPPING": skipping}
        self.inputs = {
            "cells": uniforms(
                *grid.to_cells,
                (*grid.counts, grid.pieces),
                (self.reach, 1 / side),
                box[0],
                (*box[1], 1.001 * reach),
            ),
            "cell_starts": index_table(grid.starts),
            "clearances": texture(uneven(clearances[..., None])) if skipping else None,
        }
        self._fullest_line, self._fullest_patch = _crowding(grid.populations)

    def loops_in_slab(self, spread: float, sifted: bool) -> int:
        """The most loop steps that a walk takes in one slab, for rays `spread` apart.

        Neighbouring pixels run in step, so each batch of rows counts with its fullest.
        """
        # Slopes are under 1.1, and a footprint may reach into one more cell than it is wide.
        width = int(np.ceil(3 * self.reach + 1.1 + 2.1 * spread / self.size)) + 1
        batches = -(-width // BATCH)
        along_rows = (width - 1) * batches * self._fullest_line
        return (width**2 + batches**2 * self._fullest_patch + along_rows) * (3 if sifted else 1)


def index_table(indices: Ints) -> GPUTexture:
    return table((indices + INDEX_BIAS).view(np.float32)[:, None])


def _crowding(populations: Ints) -> tuple[int, int]:
    """The most points that a batch of rows holds in one cell of each, and in four cells of each."""
    lines = [_batch_sums(populations, axis) for axis in (0, 1)]
    patches = (_batch_sums(line, 2) for line in lines)
    return int(max(line.max() for line in lines)), int(max(patch.max() for patch in patches))


def _batch_sums(counts: Ints, axis: int) -> Ints:
    """Over every four neighbours along an axis."""
    counts = np.moveaxis(counts, axis, 0)
    if len(counts) < BATCH:
        return np.moveaxis(counts.sum(axis=0, keepdims=True), 0, axis)
    pairs = counts[1:] + counts[:-1]
    return np.moveaxis(pairs[2:] + pairs[:-2], 0, axis)

"""Macrocells: blocks of space that know their least and greatest value, so that rays skip them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...look.volumes.transfer import Transfer
from ...model.units import Bools, Floats
from ..device.buffers import texture, uniforms
from ..fields.blocks import in_blocks
from ..volumes.transfer import INVISIBLE

BINS = 1024  # of the values, among which the visible ones are looked for


@dataclass(frozen=True, eq=False)
class Macrocells:
    corner: Floats  # of the first one, in the shader's frame
    sides: Floats  # (3,) Å
    lows: Floats  # (x, y, z)
    highs: Floats

    def visible(self, transfer: Transfer) -> Bools:
        """Which ones hold a value that the transfer function shows."""
        top = max(float(self.highs.max()), 1e-12)
        # Roots give the bins to the small values, where a logarithmic axis has its detail.
        borders = top * np.linspace(0, 1, BINS + 1) ** 2
        heights = np.linspace(0, 1, 16 if transfer.uses_gradient else 1)
        extinction = transfer.classify(borders, transfer.gradients.value(heights)[:, None])[1]
        seen = extinction.max(axis=0) > INVISIBLE
        seen = seen[:-1] | seen[1:]
        levels = [surface.value for surface in transfer.surfaces() if 0 <= surface.value < top]
        seen[np.searchsorted(borders, levels, "right") - 1] = True
        counts = np.append(0, np.cumsum(seen))
        first, last = (
            np.minimum(np.sqrt(np.maximum(ends, 0) / top) * BINS, BINS - 1).astype(int)
            for ends in (self.lows, self.highs)
        )
        # The first bin can be wide, and must not make a cell of nothing but zeros show.
        return (counts[last + 1] > counts[first]) & (self.highs > transfer.floor())

    def inputs(self, transfer: Transfer) -> dict[str, Any]:
        """Of macrocells.glsl."""
        from scipy.ndimage import distance_transform_cdt

        visible = self.visible(transfer)
        distances = (
            distance_transform_cdt(~visible) if visible.any() else np.full(visible.shape, 2048)
        )
        return {
            "macrocells": uniforms((*self.corner, transfer.floor()), 1 / self.sides, visible.shape),
            "macrocell_distances": texture(distances[..., None]),
        }


def block_extremes(values: Floats, side: int, overlap: int) -> tuple[Floats, Floats]:
    """The least and greatest of each block of side³ values and the `overlap` that follow."""
    return in_blocks(np.minimum, values, side, overlap), in_blocks(
        np.maximum, values, side, overlap
    )

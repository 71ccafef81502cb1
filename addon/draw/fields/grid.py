"""Any field on the GPU, as the lattice that grid.glsl filters."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...fields.grid import GridField
from ..device.buffers import texture, uniforms


class GridTexture:
    """`origin` is where the shader's frame has its zero, as in `View.shifted`."""

    def __init__(self, field: GridField, origin: ArrayLike = (0, 0, 0)) -> None:
        self.field = field
        padded = field.padded
        offset = (np.asarray(origin) - field.grid.lattice.origin) @ field.to_index
        # The array's last axis is the texture's first.
        to_index = np.column_stack([field.to_index.T, offset])[::-1]
        self.defines: dict[str, Any] = {
            "GRID_LINEAR": field.filter == "linear",
            "GRID_BOUNDED": field.is_bounded,
            "GRID_B_SPLINE": field.filter == "b-spline",
        }
        self.inputs: dict[str, Any] = {
            "grid_values": texture(padded[..., None]),
            "grid_layout": uniforms(to_index, field.cells[::-1], 1 / np.array(padded.shape[::-1])),
        }

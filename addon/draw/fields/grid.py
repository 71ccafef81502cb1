"""Any field on the GPU, as the lattice that grid.glsl filters."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...fields.grid import GridField
from ..device.buffers import texture, uniforms


class GridTexture:
    """`origin` is where the shader's frame has its zero, as in `View.shifted`.

    Only a `sampled` one has the trilinear fetch; any other is read as an image.
    """

    def __init__(
        self, field: GridField, origin: ArrayLike = (0, 0, 0), sampled: bool = False
    ) -> None:
        self.field = field
        padded = field.padded
        offset = (np.asarray(origin) - field.grid.lattice.origin) @ field.to_index
        # The array's last axis is the texture's first.
        to_index = np.column_stack([field.to_index.T, offset])[::-1]
        self.defines: dict[str, Any] = {
            "GRID_AS_IMAGE": not sampled,
            "GRID_LINEAR": field.filter == "linear",
            "GRID_BOUNDED": field.is_bounded,
            "GRID_B_SPLINE": field.filter == "b-spline",
        }
        self.inputs: dict[str, Any] = {
            "grid_values": texture(padded[..., None]),
            "grid_layout": uniforms(to_index, field.cells[::-1], 1 / np.array(padded.shape[::-1])),
        }

"""What a lattice holds, block by block."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def in_blocks(combine: np.ufunc, values: NDArray[Any], side: int, overlap: int = 0) -> NDArray[Any]:
    """Each block of side³ values, with the `overlap` that follow, combined into one.

    The last block along an axis may be thinner.
    """
    for axis in range(3):
        lines = np.moveaxis(values, axis, 0)
        blocks = lines[: len(lines) - overlap : side].copy(order="K")
        for shift in range(1, side + overlap):
            part = lines[shift::side][: len(blocks)]
            combine(blocks[: len(part)], part, out=blocks[: len(part)])
        values = np.moveaxis(blocks, 0, axis)
    return values

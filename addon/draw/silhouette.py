"""The polygon that a box covers in the picture, which is much less than the rectangle around it."""

import numpy as np
from gpu.types import GPUBatch

from ..model.units import Floats
from .buffers import batch
from .view import View, box_corners

SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])


def silhouette(view: View, box: Floats, margin: float) -> GPUBatch:
    """`corner`s for rectangle.glsl, from 0 to 1 across the region, and `margin` pixels wider."""
    clip = box_corners(box) @ view.to_clip.T
    corners = SQUARE.astype(float)
    # Corners far off the screen would be rounded too coarsely.
    if (np.abs(clip[:, :2]) < 16 * clip[:, 3:]).all():
        corners = clip[:, :2] / clip[:, 3:]
    points = (corners[:, None] + SQUARE * 2 * margin / np.array(view.size)).reshape(-1, 2)
    ordered = sorted(map(tuple, points.tolist()))
    hull = np.array(_chain(ordered) + _chain(ordered[::-1]))
    fan = [(0, k, k + 1) for k in range(1, len(hull) - 1)]
    return batch("TRIS", corner=(hull[np.ravel(fan)] + 1) / 2)


def _chain(points: list[tuple[float, ...]]) -> list[tuple[float, ...]]:
    """Half of Andrew's convex hull. SciPy's would take longer to import than a picture to draw."""
    chain: list[tuple[float, ...]] = []
    for x, y in points:
        while len(chain) > 1:
            (ax, ay), (bx, by) = chain[-2:]
            if (bx - ax) * (y - ay) > (by - ay) * (x - ax):
                break
            chain.pop()
        chain.append((x, y))
    return chain[:-1]

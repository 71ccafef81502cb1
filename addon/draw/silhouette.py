"""The polygon that a thing covers in the picture, which is much less than its rectangle."""

import numpy as np
from gpu.types import GPUBatch

from ..model.units import Floats
from .device.buffers import batch
from .view import View, box_corners

SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
DIRECTIONS = np.array([(np.cos(k * np.pi / 5), np.sin(k * np.pi / 5)) for k in range(10)])


def silhouette(view: View, box: Floats, margin: float) -> GPUBatch:
    """`corner`s for rectangle.glsl, from 0 to 1 across the region, and `margin` pixels wider."""
    clip = box_corners(box) @ view.to_clip.T
    corners = SQUARE.astype(float)
    # Corners far off the screen would be rounded too coarsely.
    if (np.abs(clip[:, :2]) < 16 * clip[:, 3:]).all():
        corners = clip[:, :2] / clip[:, 3:]
    points = (corners[:, None] + SQUARE * 2 * margin / np.array(view.size)).reshape(-1, 2)
    ordered = sorted(map(tuple, points.tolist()))
    return _fan(np.array(_chain(ordered) + _chain(ordered[::-1])))


def silhouette_of_balls(view: View, centers: Floats, radius: float, margin: float) -> GPUBatch:
    """As `silhouette`, around many balls: the polygon of their tangents in a few directions."""
    clip = centers @ view.to_clip[:, :3].T + view.to_clip[:, 3]
    across, ahead = view.to_clip[:2, :3], radius * np.linalg.norm(view.to_clip[3, :3])
    if (16 * clip[:, 3] - np.abs(clip[:, :2]).max(axis=1) <= 32 * ahead).any():
        return _fan(SQUARE * (1 + 2 * margin / np.array(view.size)))
    normals = DIRECTIONS * view.size  # evenly spread in pixels, in which they measure
    along = clip[:, :2] @ normals.T / clip[:, 3:]
    slack = radius * np.linalg.norm(normals @ across, axis=1) + ahead * np.abs(along)
    tangents = (along + slack / (clip[:, 3:] - ahead)).max(axis=0) + 2 * margin
    pairs = np.column_stack([np.arange(len(normals)), np.roll(np.arange(len(normals)), -1)])
    return _fan(np.linalg.solve(normals[pairs], tangents[pairs, None])[..., 0])


def _fan(hull: Floats) -> GPUBatch:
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

"""A camera's rays and a ray caster for fields, in plain NumPy."""

import numpy as np


def pixel_rays(size, eye, target, up=(0, 1, 0), fov=30, ortho=None):
    """Origins and directions (h, w, 3), top row first; the ray's parameter is depth."""
    eye = np.asarray(eye, float)
    ahead = (target - eye) / np.linalg.norm(target - eye)
    right = np.cross(ahead, up) / np.linalg.norm(np.cross(ahead, up))
    x, y = np.meshgrid(*(np.arange(n) + 0.5 - n / 2 for n in size))
    across = (x[..., None] * right - y[..., None] * np.cross(right, ahead)) / size[1]
    if ortho:
        return eye + ortho * across, np.broadcast_to(ahead, across.shape)
    return np.broadcast_to(eye, across.shape), ahead + 2 * np.tan(np.radians(fov) / 2) * across


def surface_errors(field, level, origins, directions, depth, span, step=0.01):
    """In Å: how far each hit is from the surface, and how deep its ray got into one before.

    Both are the distance in value over the slope.
    """
    hit = np.isfinite(depth)
    points = origins[hit] + depth[hit, None] * directions[hit]
    off = np.abs(np.abs(field(points)) - level) / np.linalg.norm(field.gradient(points), axis=-1)

    depths = np.arange(*span, step)
    points = origins[..., None, :] + depths[:, None] * directions[..., None, :]
    values = field(points)
    sides = np.sign(values) * (np.abs(values) > level)
    passed = (sides != sides[..., :1]) & (depths < depth[..., None])
    slopes = np.linalg.norm(field.gradient(points[passed]), axis=-1)
    return off, np.abs(np.abs(values[passed]) - level) / slopes

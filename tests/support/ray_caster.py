"""A plain ray caster in float64, which tries every shape on every ray."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Hits:
    depth: np.ndarray  # (h, w), inf where nothing is
    normal: np.ndarray  # (h, w, 3) in the shapes' frame
    color: np.ndarray  # (h, w, 3) sRGB, unlit
    atom: np.ndarray  # (h, w)


def cast(shapes, origins, directions, transform=None, near=1e-3):
    size = origins.shape[:2]
    inverse = np.eye(4) if transform is None else np.linalg.inv(transform)
    o = origins.reshape(-1, 3) @ inverse[:3, :3].T + inverse[:3, 3]
    d = directions.reshape(-1, 3) @ inverse[:3, :3].T
    depth, atom = np.full(len(o), np.inf), np.full(len(o), -1)
    normal, color = np.zeros_like(o), np.zeros_like(o)

    def keep(t):
        t = np.where(t >= near, t, np.inf)
        which = t.argmin(axis=1)
        rays = np.flatnonzero(t.min(axis=1) < depth)
        depth[rays] = t[rays, which[rays]]
        return rays, which[rays], o[rays] + depth[rays, None] * d[rays]

    spheres, sticks = shapes.spheres, shapes.sticks
    dd, od, oo = (np.sum(a * b, axis=1)[:, None] for a, b in ((d, d), (o, d), (o, o)))
    with np.errstate(invalid="ignore", divide="ignore"):
        for first in range(0, len(spheres), 32):
            part = spheres.take(slice(first, first + 32))
            c = part.centers.astype(float)
            b = d @ c.T - od
            gap = oo - 2 * o @ c.T + np.sum(c * c, axis=1) - part.radii.astype(float) ** 2
            rays, which, points = keep((b - np.sqrt(b * b - dd * gap)) / dd)
            normal[rays], color[rays] = points - c[which], part.colors[which]
            atom[rays] = part.atoms[which]
        for first in range(0, len(sticks), 32):
            part = sticks.take(slice(first, first + 32))
            p, r2 = part.starts.astype(float), part.radii.astype(float) ** 2
            length = np.linalg.norm(part.ends - p, axis=1)
            u = (part.ends - p) / length[:, None]
            du, ou = d @ u.T, o @ u.T - np.sum(p * u, axis=1)
            a, b = dd - du**2, od - d @ p.T - du * ou
            gap = oo - 2 * o @ p.T + np.sum(p * p, axis=1) - ou**2 - r2
            side = (-b - np.sqrt(b * b - a * gap)) / a
            side[np.abs(ou + side * du - length / 2) > length / 2] = np.nan
            cap = (np.where(du > 0, 0, length) - ou) / du
            cap[a * cap**2 + 2 * b * cap + gap > 0] = np.nan
            for t in (side, cap):
                rays, which, points = keep(t)
                height = np.sum((points - p[which]) * u[which], axis=1)
                half = (height > length[which] / 2).astype(int)
                radial = points - p[which] - height[:, None] * u[which]
                normal[rays] = radial if t is side else u[which] * (2 * half[:, None] - 1)
                color[rays], atom[rays] = part.colors[which, half], part.atoms[which, half]
    normal /= np.maximum(np.linalg.norm(normal, axis=1, keepdims=True), 1e-30)
    return Hits(*(a.reshape(*size, *a.shape[1:]) for a in (depth, normal, color, atom)))


def wrong_share(depth, expected, tolerance=0.01):
    """Of the covered pixels. A ray that grazes an edge may fall on either side of it."""
    covered = np.isfinite(depth) | np.isfinite(expected)
    assert covered.any()
    return np.mean(~np.isclose(depth, expected, rtol=0, atol=tolerance)[covered])

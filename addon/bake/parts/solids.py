"""Spheres and sticks as triangles, for formats that have no instances."""

import numpy as np

from ...errors import UsageError
from ...model.rotations import normalized
from .part import Form, Geometry
from .triangles import sheet_triangles

MOST_SHAPES = 100_000
VERTICES = 600_000  # about how many all the shapes of one part may have


def as_mesh(geometry: Geometry, form: Form) -> Geometry:
    """Each shape is a profile turned about its axis."""
    if form == "mesh":
        return geometry
    count, radii = len(geometry.points), geometry.attributes["radius"][:, None]
    if count > MOST_SHAPES:
        raise UsageError(f"{count:,} {form} are too many for a mesh. Show at most {MOST_SHAPES:,}.")
    sides = int(np.clip(np.sqrt(2 * VERTICES / count), 8, 40))
    if form == "spheres":
        angles = np.linspace(0, np.pi, sides // 2 + 1)
        profile = slopes = np.column_stack([np.sin(angles), np.cos(angles)])
        axes = radii * (0, 0, 1)
    else:  # the rims come twice, with the cap's normal and with the side's
        profile = np.array([(0, 1), (1, 1), (1, 1), (1, -1), (1, -1), (0, -1)])
        slopes = np.array([(0, 1), (0, 1), (1, 0), (1, 0), (0, -1), (0, -1)])
        axes = geometry.attributes["axis"] / 2
    along = normalized(axes.astype(float))
    first = normalized(np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)]))
    second = np.cross(along, first)
    turns = np.linspace(0, 2 * np.pi, sides + 1)
    ring = np.column_stack([np.cos(turns), np.sin(turns), np.ones_like(turns)])
    places, normals = (
        (each[:, None, [0, 0, 1]] * ring).reshape(-1, 3) for each in (profile, slopes)
    )
    points = geometry.points[:, None] + places @ np.stack([radii * first, radii * second, axes], 1)
    attributes = {
        "custom_normal": (normals @ np.stack([first, second, along], 1)).reshape(-1, 3),
        "Color": np.repeat(geometry.attributes["Color"], len(places), axis=0),
    }
    starts = len(places) * np.arange(count)[:, None, None]
    triangles = starts + sheet_triangles(len(profile), len(ring))
    return Geometry(points.reshape(-1, 3), attributes, triangles.reshape(-1, 3))

"""The periodic box."""

import numpy as np
from numpy.typing import ArrayLike

from .system import Frame
from .units import Floats


def is_periodic(frame: Frame) -> bool:
    return frame.cell is not None and any(frame.periodic)


def cell_from_parameters(lengths: ArrayLike, degrees: ArrayLike) -> Floats | None:
    """Edges as rows, with a along x and b in the xy plane; None if they enclose nothing."""
    cos_a, cos_b, cos_c = np.cos(np.radians(np.asarray(degrees, float))).round(12)
    with np.errstate(all="ignore"):
        sin_c = np.sqrt(1 - cos_c**2)
        y = (cos_a - cos_b * cos_c) / sin_c
        axes = np.array([[1, 0, 0], [cos_c, sin_c, 0], [cos_b, y, np.sqrt(1 - cos_b**2 - y**2)]])
        return usable_cell(axes * np.asarray(lengths, float)[:, None])


def usable_cell(edges: Floats) -> Floats | None:
    """Programs write zeros, or worse, for "no box"."""
    return edges if np.all(np.abs(edges) < 1e9) and abs(np.linalg.det(edges)) > 1e-9 else None


def minimum_image(vectors: Floats, frame: Frame) -> Floats:
    """Displacements (n, 3) taken the short way through the frame's box, if it has one."""
    if frame.cell is None or not is_periodic(frame):
        return vectors
    to_fractions = np.linalg.inv(frame.cell) * frame.periodic
    turns = np.rint(vectors @ to_fractions.astype(vectors.dtype))
    return vectors - turns @ frame.cell.astype(vectors.dtype)


def fractions(points: Floats, frame: Frame) -> Floats:
    """Coordinates along the edges of the frame's box: from 0 to 1 inside it."""
    assert frame.cell is not None
    if frame.cell_origin is not None:
        points = points - frame.cell_origin.astype(points.dtype)
    return points @ np.linalg.inv(frame.cell).astype(points.dtype)


def heights(cell: Floats) -> Floats:
    """The distances between opposite faces."""
    return 1 / np.linalg.norm(np.linalg.inv(cell), axis=0)

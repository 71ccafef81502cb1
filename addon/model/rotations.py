"""Many rotations at once, as unit quaternions (n, 4) with w first.

SciPy's `Slerp` follows one body through many keys, and not many bodies between two.
"""

import numpy as np

from .units import Floats

_TINY = 1e-12


def normalized(rows: Floats) -> Floats:
    """Rows of length 1; a row of zeros stays so."""
    return rows / np.maximum(np.sqrt(_dot(rows, rows)), _TINY)


def as_orientations(quaternions: Floats) -> Floats:
    """Unit quaternions from a file's rounded ones. Four zeros stand for no rotation."""
    unit = normalized(quaternions)
    unit[~unit.any(axis=1), 0] = 1
    return unit


def rotate(quaternions: Floats, vectors: Floats, back: bool = False) -> Floats:
    """Vectors from each body's frame to the world's, or `back`."""
    w, axis = quaternions[:, :1] * (-1 if back else 1), quaternions[:, 1:]
    twice = 2 * np.cross(axis, vectors)
    return vectors + w * twice + np.cross(axis, twice)


def slerp(start: Floats, end: Floats, share: float) -> Floats:
    """Turn at a steady rate, the short way: q and −q are the same rotation."""
    return _along_arc(start, np.where(_dot(start, end) < 0, -end, end), share)


def swing(start: Floats, end: Floats, share: float) -> Floats:
    """Vectors whose directions follow great circles while their lengths change steadily."""
    first, last = np.sqrt(_dot(start, start)), np.sqrt(_dot(end, end))
    one, other = start / np.maximum(first, _TINY), end / np.maximum(last, _TINY)
    directions = _along_arc(one, other, share)
    # Any great circle joins opposite directions.
    flipped = np.flatnonzero(_dot(one, other) < -1 + 1e-6)
    aside = normalized(np.cross(one[flipped], np.eye(3)[np.abs(one[flipped]).argmin(axis=1)]))
    directions[flipped] = np.cos(np.pi * share) * one[flipped] + np.sin(np.pi * share) * aside
    return directions * (first + share * (last - first))


def _along_arc(start: Floats, end: Floats, share: float) -> Floats:
    angle = np.maximum(np.arccos(np.clip(_dot(start, end), -1, 1)), 1e-4)
    return normalized(np.sin((1 - share) * angle) * start + np.sin(share * angle) * end)


def _dot(one: Floats, other: Floats) -> Floats:
    return np.einsum("ij,ij->i", one, other)[:, None]

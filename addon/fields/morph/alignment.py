"""Turns every key onto the first, since programs reorient each geometry as they please."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...model.units import Bools, Floats, Ints
from .coordinate import Coordinate
from .graph import sides

UNMOVED = 1e-3  # Å


@dataclass(frozen=True, eq=False)
class Motion:
    rotation: Floats  # (3, 3)
    shift: Floats

    def __call__(self, points: Floats) -> Floats:
        return points @ self.rotation.T + self.shift


STAY = Motion(np.eye(3), np.zeros(3))


def nearest_rotations(matrices: Floats) -> tuple[Floats, Floats]:
    """For sums of target ⊗ source (…, 3, 3): Kabsch's rotations, and the singular values."""
    left, strengths, right = np.linalg.svd(matrices)
    left[..., 2] *= np.sign(np.linalg.det(left @ right))[..., None]
    return left @ right, strengths


def rotations_by(vectors: Floats) -> Floats:
    """Matrices (…, 3, 3) that turn about these vectors, by their lengths in radians."""
    angles = np.linalg.norm(vectors, axis=-1)[..., None, None]
    cross = np.cross(np.eye(3), vectors[..., None, :])
    sine, half = np.sinc(angles / np.pi), np.sinc(angles / (2 * np.pi))
    return np.eye(3) + sine * cross + half**2 / 2 * (cross @ cross)


def best_fit(moving: Floats, target: Floats) -> Motion:
    here, there = moving.mean(axis=0), target.mean(axis=0)
    # The bias keeps a linear molecule from spinning about its axis.
    rotation = nearest_rotations((target - there).T @ (moving - here) + 1e-9 * np.eye(3))[0]
    return Motion(rotation, there - rotation @ here)


def alignments(positions: Floats, bonds: Ints, coordinate: Coordinate) -> list[Motion]:
    """A motion for each key (k, n, 3). Keys that already share a frame stay where they are."""
    if _share_a_frame(positions):
        return [STAY] * len(positions)
    anchor, motions = _anchor(positions.shape[1], bonds, coordinate), [STAY]
    for before, key in pairwise(positions):
        motions.append(best_fit(key[anchor], motions[-1](before[anchor])))
    return motions


def _share_a_frame(positions: Floats) -> bool:
    fixed = positions[0, np.ptp(positions, axis=0).max(axis=1) < UNMOVED]
    if not len(fixed):
        return not positions.shape[1]
    if np.linalg.matrix_rank(fixed - fixed[0], tol=0.1) >= 2:
        return True
    return all(
        np.linalg.norm(key - before) <= 2.5 * np.linalg.norm(best_fit(key, before)(key) - before)
        for before, key in pairwise(positions)
    )


def _anchor(count: int, bonds: Ints, coordinate: Coordinate) -> Bools:
    """The atoms to hold still: the larger side of a turning bond, or else all of them."""
    axis = coordinate.atoms[1:3]
    halves = sides(bonds, count, *axis) if coordinate.kind == "dihedral" else None
    if halves is None:
        return np.ones(count, bool)
    anchor = max(halves, key=lambda half: (half.sum(), -half.argmax()))
    anchor[list(axis)] = True
    return anchor

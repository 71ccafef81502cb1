"""Finds new molecules a place where their atoms collide with no other's."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from bpy.types import Context, Object
from mathutils import Vector

from ..model.units import Floats
from . import storage
from .objects import MARGIN, landmarks
from .stage import live

# Å between nuclei. Even a hydrogen bond is longer, so a ligand stays in its protein.
COLLISION = 1.4


def extents(context: Context, molecules: Sequence[Object]) -> dict[int, Floats]:
    """Points (k, 3) in the world, for these and all other visible molecules, by `session_uid`."""
    staged, found = live.evaluate(context.evaluated_depsgraph_get(), wait=False), defaultdict(list)
    for layer, owner in staged.owners.items():
        if hasattr(layer, "data"):  # a morph may show its atoms turned, and twice
            found[owner].append(_placed(landmarks(layer.data), layer.transform))
    for obj in molecules:
        if obj.session_uid not in found:
            points = _placed(landmarks(storage.load(obj)), np.array(obj.matrix_world))
            found[obj.session_uid].append(points)
    return {owner: np.vstack(parts) for owner, parts in found.items()}


def move_aside(obj: Object, points: Floats, others: Floats, axes: Floats) -> Floats:
    """If its points collide with the others, move it to their right. Returns its new points.

    `axes` holds the rows right, up and back.
    """
    from scipy.spatial import KDTree

    if KDTree(others).query(points)[0].min() > COLLISION:
        return points
    own, theirs = points @ axes.T, others @ axes.T
    shift = (theirs.min(axis=0) + theirs.max(axis=0) - own.min(axis=0) - own.max(axis=0)) / 2
    shift[0] = theirs[:, 0].max() - own[:, 0].min() + 2.5 * MARGIN
    obj.location += Vector(shift @ axes)
    return points + shift @ axes


def _placed(points: Floats, matrix: Floats) -> Floats:
    return points @ matrix[:3, :3].T + matrix[:3, 3]

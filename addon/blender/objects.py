"""Datasets → objects."""

import re
from collections.abc import Iterable
from itertools import product
from pathlib import Path

import bpy
import numpy as np
from bpy.types import Collection, Context, Mesh, Object

from ..dataset import Dataset
from ..look.layer import Layer
from ..look.particles.cell import CellLayer
from ..model.units import Floats
from . import storage
from .feature import hooks

MARGIN = 1.8  # Å from the outermost nuclei, so that View Selected takes in lobes and spheres
MOST_LANDMARKS = 4000
ENDINGS = r"(\.[A-Za-z]\w{0,8})+$"  # all of .molden.gz, and nothing of orca6.0_scan


def add_object(data: Dataset, collection: Collection, name: str = "") -> Object:
    """A new molecule in the collection, with the defaults that suit its data."""
    data = data.as_shown()
    name = name or re.sub(ENDINGS, "", Path(data.system.source).name) or "Molecule"
    mesh = _bounds(name, data)
    obj = bpy.data.objects.new(name, mesh)
    try:
        storage.save(obj, data)
        obj.molumen.step = 1 + data.described
        for _, hook in hooks("imported"):
            hook(obj, data)
    except BaseException:
        bpy.data.batch_remove([part for part in (obj.molumen.store, obj, mesh) if part])
        raise
    collection.objects.link(obj)
    return obj


def add_objects(context: Context, datasets: Iterable[Dataset]) -> list[Object]:
    """As Blender adds any object: to the active collection, and selected."""
    if context.mode != "OBJECT" and bpy.ops.object.mode_set.poll():
        bpy.ops.object.mode_set(mode="OBJECT")
    molecules = [add_object(data, context.collection) for data in datasets]
    context.view_layer.update()
    select_only(context, *molecules)
    return molecules


def select_only(context: Context, *objects: Object) -> None:
    """Select these, and make the last one active."""
    for obj in context.selected_objects:
        obj.select_set(False)
    for obj in objects:
        obj.select_set(True)
    context.view_layer.objects.active = objects[-1]


def extent(obj: Object, layers: Iterable[Layer]) -> Floats:
    """Points (k, 3) in the world: its nuclei where these layers of its show them, and its box."""
    parts = [
        (
            layer.landmarks()[:, :3] if isinstance(layer, CellLayer) else landmarks(layer.data),
            layer.transform,
        )
        for layer in layers
        if hasattr(layer, "data")
    ] or [(landmarks(storage.load(obj)), np.array(obj.matrix_world))]
    return np.vstack([points @ matrix[:3, :3].T + matrix[:3, 3] for points, matrix in parts])


def landmarks(data: Dataset) -> Floats:
    """Points (k, 3) that show its extent: some of its nuclei, or else its grids' corners."""
    positions = data.positions
    if len(positions):
        return positions[:: 1 + len(positions) // MOST_LANDMARKS]
    boxes = [grid.lattice.box() for grid in data.frame.grids] or [np.zeros((2, 3))]
    return np.array([corner for box in boxes for corner in product(*box.T)])


def _bounds(name: str, data: Dataset) -> Mesh:
    """A mesh that gives the object its size and draws nothing: its two faces have no area.

    Its one loose vertex, inside an atom, lets a box select the object.
    """
    points = landmarks(data)
    low, high = points.min(axis=0) - MARGIN, points.max(axis=0) + MARGIN
    central = points[np.argmin(np.linalg.norm(points - (low + high) / 2, axis=1))]
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata([low, low, low, high, high, high, central], [], [(0, 1, 2), (3, 4, 5)])
    return mesh

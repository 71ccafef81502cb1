"""Atoms, bonds, dipoles and the cell, as points with attributes."""

import numpy as np

from ...look.lighting import Look
from ...look.particles.layer import ShapesLayer
from ...look.particles.shapes import Spheres, Sticks
from ...model.units import Floats, Ints
from .part import Form, Geometry, Part, gloss, linear_rgba

MOST_INSTANCES = 20_000  # Cycles draws more as points and curves, which have no far side to outline


def shapes_parts(layer: ShapesLayer, look: Look) -> list[Part]:
    shapes, numbers = layer.shapes(), layer.data.numbers
    spheres, sticks = _spheres(shapes.spheres, numbers, look), _sticks(shapes.sticks, numbers, look)
    thin: Form = "strands" if len(sticks.points) > MOST_INSTANCES else "sticks"
    forms: dict[Form, Geometry] = {"spheres": spheres, thin: sticks}
    parts = [
        Part(form.title(), form, geometry, "solid", gloss(look))
        for form, geometry in forms.items()
        if len(geometry.points)
    ]
    if max(len(spheres.points), len(sticks.points)) > MOST_INSTANCES:
        return parts
    return [each for part in parts for each in part.outlined(look)]


def _spheres(spheres: Spheres, numbers: Ints, look: Look) -> Geometry:
    colors = linear_rgba(spheres.palette, look)[spheres.shades]
    return _points(spheres.centers, spheres.radii, colors, spheres.atoms, numbers)


def _sticks(sticks: Sticks, numbers: Ints, look: Look) -> Geometry:
    """A stick of two colours becomes two."""
    halved = sticks.shades[:, 0] != sticks.shades[:, 1]
    rows = np.append(np.arange(len(sticks)), np.flatnonzero(halved))
    second = (np.arange(len(rows)) >= len(sticks)).astype(np.int8)
    axes = ((sticks.ends - sticks.starts) / (1 + halved[:, None])).astype(np.float32)[rows]
    centers = sticks.starts[rows] + axes * (np.float32(0.5) + second[:, None])
    colors = linear_rgba(sticks.palette, look)[sticks.shades[rows, second]]
    atoms = sticks.atoms[rows, second]
    return _points(centers, sticks.radii[rows], colors, atoms, numbers, axis=axes)


def _points(
    centers: Floats, radii: Floats, colors: Floats, atoms: Ints, numbers: Ints, **others: Floats
) -> Geometry:
    attributes = {
        "radius": radii.astype(np.float32),
        "Color": colors,
        "atom": atoms.astype(np.int32),
        "element": np.append(numbers, 0).astype(np.int32)[atoms],  # the cell's atom is −1
    }
    return Geometry(centers.astype(np.float32), attributes | others)

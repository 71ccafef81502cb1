"""One field at one level, uploaded for isosurface.glsl."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import UsageError
from ...fields.approximate.field import ApproximateDensity
from ...fields.base import Field
from ...fields.gaussian import GaussianField
from ...fields.grid import GridField, as_grid
from ...look.colors.color import to_linear
from ...look.surfaces.surface_colors import SurfaceColors
from ...model.blas import one_thread
from ...model.grid import Lattice
from ...model.units import Bools, Floats
from ..device.buffers import table, texture, uneven, uniforms
from ..fields.blocks import in_blocks
from ..fields.grid import GridTexture
from ..fields.terms import TermTable
from ..view import CORNERS
from .guide import NEGLIGIBLE, grid_blocks, guide_for, skips

GRID_SPACING = 0.1  # Å, for a field that the GPU cannot evaluate itself
GRID_POINTS = 200_000, 16_000_000  # the fewest and the most
COARSEST_FOR_ATOMS = 0.35  # Å; a coarser grid would pass over single atoms
FINE_SPACING = 0.25  # Å; on a coarser grid, the bounded filter has creases beside nuclei
PAINT_POINTS = 2_000_000


@dataclass(frozen=True, eq=False)
class Surface:
    box: Floats
    origin: Floats  # of the shader's frame
    defines: dict[str, Any]
    inputs: dict[str, Any]
    cover: tuple[Floats, float]  # the centres and the radius of balls that hold it, in that frame


def upload_surface(field: Field, level: float) -> Surface | None:
    """None where the field nowhere crosses the level."""
    if isinstance(field, GaussianField):
        with one_thread():
            return _gaussian_surface(field, level)
    box = field.box(level)
    if not (box[1] > box[0]).all():
        return None
    volume = np.prod(box[1] - box[0])
    if isinstance(field, ApproximateDensity) and volume > GRID_POINTS[1] * COARSEST_FOR_ATOMS**3:
        raise UsageError(
            "These atoms fill too much space for an isosurface of their density. Show it as a "
            "volume with a spike in its transfer function, which is exact at any size."
        )
    spacing = min(GRID_SPACING, (volume / GRID_POINTS[0]) ** (1 / 3))
    return _grid_surface(as_grid(field, box, spacing, GRID_POINTS[1]), level)


def upload_paint(colors: SurfaceColors, surface: Surface) -> dict[str, Any]:
    """The inputs of paint.glsl, on a grid so fine that one trilinear fetch will do."""
    spacing = max(np.prod(surface.box[1] - surface.box[0]) / PAINT_POINTS, 1e-9) ** (1 / 3)
    lattice = Lattice.covering(surface.box, spacing)
    low, high = colors.limits
    shares = (colors.grid.sample(lattice) - low) / ((high - low) or 1)
    scale = 1 / (spacing * np.array(lattice.shape))
    return {
        "paint_shares": texture(shares[..., None]),
        "paint_colors": texture(np.pad(to_linear(colors.table), ((0, 0), (0, 1)))[None], "16F"),
        "paint": uniforms(scale, (surface.origin - lattice.origin + spacing / 2) * scale),
    }


def _gaussian_surface(field: GaussianField, level: float) -> Surface | None:
    guide = guide_for(field, level)
    if guide is None or not guide.near.any():
        return None
    origin, cell = guide.lattice.origin, 4 * guide.lattice.steps[0, 0]
    wanted = in_blocks(np.logical_or, guide.near, 2)
    terms = TermTable(field.terms, NEGLIGIBLE * level, origin, origin, cell, wanted)
    samples = uneven(guide.samples)
    starts, ends = np.moveaxis(2 * guide.cores.ranges, -1, 0)  # an entry has two rows
    inputs = {
        "guide_samples": texture(samples),
        "guide_texel": 1 / np.array(samples.shape[:3]),
        "guide_cores": table(guide.cores.entries.reshape(-1, 4)),
        **_guide_inputs(guide.lattice, level, skips(guide.near), guide.doubt, starts, ends),
        **terms.inputs,
    }
    defines = {"GAUSSIAN": True, **terms.defines}
    return Surface(guide.lattice.box(), origin, defines, inputs, _cover(guide.lattice, guide.near))


def _grid_surface(field: GridField, level: float) -> Surface | None:
    near = grid_blocks(field, level)
    if not near.any():
        return None
    nx, ny, nz = (field.cells + 1).tolist()
    lattice = Lattice(field.grid.lattice.origin, field.grid.lattice.steps, (nx, ny, nz))
    grid = GridTexture(field, lattice.origin)
    faces = (field.grid.values.take([0, -1], axis) for axis in range(3))
    is_open = field.grid.periodic or any(np.abs(face).max() > 0.9 * level for face in faces)
    inputs = {**grid.inputs, **_guide_inputs(lattice, level, skips(near))}
    is_coarse = np.linalg.norm(lattice.steps, axis=1).max() > FINE_SPACING
    is_creased = field.filter == "linear" or (field.is_bounded and is_coarse)
    defines = {"OPEN": bool(is_open), "CREASED": bool(is_creased), **grid.defines}
    return Surface(lattice.box(), lattice.origin, defines, inputs, _cover(lattice, near))


def _cover(lattice: Lattice, near: Bools) -> tuple[Floats, float]:
    """Balls whose convex hull holds the surface: a block between two others adds nothing to it."""
    outermost = near.copy()
    for axis in range(3):
        ends = np.zeros_like(near)
        last = near.shape[axis] - 1 - np.flip(near, axis).argmax(axis, keepdims=True)
        for end in (near.argmax(axis, keepdims=True), last):
            np.put_along_axis(ends, end, True, axis)
        outermost &= ends
    steps = 2 * lattice.steps
    radius = np.linalg.norm((CORNERS - 0.5) @ steps, axis=1).max()
    return (np.argwhere(outermost) + 0.5) @ steps, float(radius)


def _guide_inputs(lattice: Lattice, level: float, *blocks: Floats) -> dict[str, Any]:
    layout = uniforms(*np.linalg.inv(lattice.steps).T, (*np.subtract(lattice.shape, 1), level))
    return {"guide": layout, "guide_blocks": texture(uneven(np.stack(blocks, axis=-1)))}

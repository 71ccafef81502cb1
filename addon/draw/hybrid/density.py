"""The paper's two ways to learn the density along a ray: from a grid, or from the atoms."""

from dataclasses import dataclass
from math import log
from typing import Any

import numpy as np

from ...fields.approximate.field import CUTOFF, ApproximateDensity
from ...fields.grid import GridField
from ...model.cells import bounds_of, fitting_size, report_sorting, sort_into_cells
from ...model.units import Floats, Ints
from ..device.buffers import table, texture, uniforms
from ..fields.grid import GridTexture
from ..particles.cells import INDEX_BIAS, index_table
from .macrocells import Macrocells, block_extremes

MOST_POINTS = 128_000_000  # of a grid, at four bytes each
FINE_POINTS = 4_000_000  # a grid is finer than the atoms need while it has no more than this
LONGEST_SIDE = 2040  # points; many GPUs end a 3D texture at 2,048
GRID_FLOOR = 1e-3  # the grid ends where the density falls under this
SPLINE_BLUR = 1 / 3 - 1 / 4  # the variance of a cubic B-spline, less that of a quadratic one
BLOCK = 4  # grid cells along a macrocell
MOST_MACROCELLS = 2_000_000
FEWEST_FOLDS = 6.0  # of a Gaussian before it is cut, which keeps 99.3 % of its integral
LOG2_E = 1 / log(2)
LEVELS = (1 << 14) - 1  # an atom's exponent and weight share 28 bits


@dataclass(frozen=True, eq=False)
class Density:
    """What density.glsl reads, in a frame whose origin is the middle of `box`."""

    box: Floats
    step: float  # Å over which the field is nearly cubic
    loops: int  # the most loop steps that one sample takes
    macrocells: Macrocells
    defines: dict[str, Any]
    inputs: dict[str, Any]


def typical_width(field: ApproximateDensity) -> float:
    """The narrowest that matters: a few narrower atoms must not set the pace for millions."""
    widths = field.sources[1]
    return float(np.quantile(widths[:: 1 + len(widths) // 10_007], 0.05))


def precomputed(field: ApproximateDensity, filter: str, blur: float = 0.0) -> GridField:
    """The finest grid that is worth its memory."""
    width, sides = typical_width(field), np.ptp(field.box(GRID_FLOOR), axis=0)
    wanted = np.clip(np.cbrt(sides.prod() / FINE_POINTS), 0.25 * width, 0.8 * width)
    spacing = max(wanted, np.cbrt(sides.prod() / MOST_POINTS), sides.max() / LONGEST_SIDE)
    return field.on_grid(float(spacing), filter, GRID_FLOOR, blur)


def gridded_density(field: ApproximateDensity, filter: str) -> Density:
    grid = precomputed(field, filter, SPLINE_BLUR * (filter == "b-spline"))
    box, spacing = grid.grid.lattice.box(), grid.grid.lattice.steps.max()
    lattice, origin = grid.grid.lattice, box.mean(axis=0)
    lows, highs = block_extremes(grid.padded, BLOCK, 3)
    if filter == "catmull-rom":  # it overshoots its points
        lows, highs = lows - (highs - lows) / 8, highs + (highs - lows) / 8
    cells = Macrocells(lattice.origin - origin, BLOCK * np.diag(lattice.steps), lows, highs)
    if filter == "b-spline":
        scale = 1 / np.diag(lattice.steps)
        spline = uniforms(scale, (origin - lattice.origin) * scale + 1, lattice.shape)
        defines = {"GRID_B_SPLINE": True}
        squares = _in_squares(grid.padded)
        del grid  # two more copies, which the upload can do without
        inputs = {"spline": spline, "grid_squares": texture(squares)}
    else:
        uploaded = GridTexture(grid, origin, sampled=filter == "linear")
        defines, inputs = uploaded.defines, uploaded.inputs
    step = float(np.hypot(typical_width(field), spacing))
    loops = 25 * (filter == "catmull-rom")
    return Density(box, step, loops, cells, {"GRIDDED": True, **defines}, inputs)


def _in_squares(values: Floats) -> Floats:
    """(x, y, z) → (x / 2, y / 2, z, 4), so that one load brings four points."""
    x, y, z = values.shape
    squares = np.zeros((-(-x // 2), -(-y // 2), z, 4), np.float32)
    for row, square in enumerate(squares):  # a slab at a time, which stays in the cache
        for corner, (i, j) in enumerate(np.ndindex(2, 2)):
            part = values[min(2 * row + i, x - 1), j::2]
            square[: len(part), :, corner] = part
    return squares


def summed_density(field: ApproximateDensity, floor: float, unseen: float) -> Density:
    """Nothing under `floor` shows, and each atom is left out where it falls under `unseen`."""
    centers, widths, weights, _ = field.sources
    cutoff = float(np.sqrt(np.clip(np.log(weights.max() / unseen), FEWEST_FOLDS, CUTOFF**2)))
    box = field.box(floor)
    origin, reach = box.mean(axis=0), cutoff * float(widths.max())
    atoms = np.empty((len(centers), 4), np.float32)
    for axis in range(3):
        np.subtract(centers[:, axis], origin[axis], out=atoms[:, axis], casting="same_kind")
    exponents, exponent_range = _quantized(np.float32(LOG2_E) / widths**2)
    heights, height_range = _quantized(weights)
    atoms[:, 3] = ((exponents << 14 | heights) + INDEX_BIAS).view(np.float32)

    bounds = bounds_of(atoms)
    grid = sort_into_cells(atoms, bounds, fitting_size(bounds, reach, len(atoms)))
    layout = uniforms(
        (*bounds[0], 1 / grid.size),
        (*grid.counts, grid.pieces),
        (*exponent_range, *height_range),
        (reach / grid.size, LOG2_E * cutoff**2),
    )
    inputs = {
        "sources": layout,
        "source_atoms": table(atoms.take(grid.order, axis=0)),
        "source_starts": index_table(grid.starts),
    }
    span = min(3 * grid.pieces, len(grid.starts) - 1)
    fullest_row = int((grid.starts[span:] - grid.starts[:-span]).max())
    cells = _reached_cells(atoms, box - origin, min(field.reach(floor), reach))
    report_sorting(len(atoms), 1.0)
    return Density(
        box, typical_width(field), 9 * (fullest_row + 2), cells, {"INDEX_BIAS": INDEX_BIAS}, inputs
    )


def _quantized(values: Floats) -> tuple[Ints, tuple[float, float]]:
    """Whole numbers up to `LEVELS`, and the start and step that give the values back."""
    low = float(values.min())
    step = (float(values.max()) - low) / LEVELS or 1.0
    return np.rint((values - low) / step).astype(np.int32), (low, step)


def _reached_cells(centers: Floats, box: Floats, reach: float) -> Macrocells:
    """Anything may show within `reach` of an atom, and nothing elsewhere."""
    from scipy.ndimage import maximum_filter

    sides = box[1] - box[0]
    side = max(reach / 2, np.cbrt(sides.prod() / MOST_MACROCELLS), sides.max() / LONGEST_SIDE)
    reached = np.zeros((sides // side).astype(int) + 1, np.uint8)
    places = [
        np.clip((centers[:, k] - np.float32(box[0, k])) / np.float32(side), 0, count - 1).astype(
            np.int32
        )
        for k, count in enumerate(reached.shape)
    ]
    reached[*places] = 1
    reached = maximum_filter(reached, 2 * int(np.ceil(reach / side)) + 1)
    return Macrocells(
        box[0], np.full(3, side), np.zeros(reached.shape, np.float32), np.float32(1e4) * reached
    )

"""Any field as one texture: an even grid, and a brick around each nucleus that matters."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ... import progress
from ...fields.base import Field
from ...fields.grid import transform_axes
from ...look.survey import lattice_over
from ...model.grid import Lattice
from ...model.units import Floats, Ints
from ..device.buffers import texture, uneven, uniforms
from ..surfaces.guide import skips

MOST_POINTS = 3_000_000
FEW_BRICKS, MOST_BRICKS = 50, 400  # few are done before progress is worth showing
STEP = 1.7  # spacings along a ray at a quality of 1, away from nuclei
BRICK = 20  # points a side, as in volume_cached.glsl
_U = np.arange(BRICK) - (BRICK - 1) / 2
BRICK_OFFSETS = _U * np.abs(_U) / (BRICK - 2)  # in spacings of the grid, which its last one equals
PROBES = np.vstack([r * np.vstack([np.eye(3), -np.eye(3)]) for r in (0.02, 0.08, 0.2)])


@dataclass(frozen=True, eq=False)
class FieldCache:
    box: Floats
    spacing: float
    inputs: dict[str, Any]  # of volume_cached.glsl, in a frame with its origin at the box's middle


def cache_field(field: Field, floor: float, spacing: float) -> FieldCache | None:
    """None if the field's magnitude nowhere reaches `floor`."""
    around = np.abs(field(field.nuclei[:, None] + PROBES)).max(axis=1, initial=0)
    strongest = np.argsort(-around)[:MOST_BRICKS]
    nuclei = field.nuclei[strongest[around[strongest] > 0.6 * floor]]
    box = _tight_box(field, floor, field.nuclei[around > 0.6 * floor])
    if box is None or not (box[0] < box[1]).all():
        return None
    sides = box[1] - box[0]
    spacing = max(spacing, (np.prod(sides) / MOST_POINTS) ** (1 / 3), sides.max() / 999)
    nx, ny, nz = np.maximum(2 * np.ceil(sides / spacing / 2).astype(int) + 1, BRICK + 1).tolist()
    origin, spacings = box.mean(axis=0), sides / (nx - 1, ny - 1, nz - 1)
    axes = Lattice(box[0], np.diag(spacings), (nx, ny, nz)).axes()

    # Bricks are stacked behind the grid, in slots of their own size.
    slots = np.array(np.unravel_index(np.arange(len(nuclei)), (999, ny // BRICK, nz // BRICK))).T
    slots[:, 0] += -(-nx // BRICK)
    samples = np.zeros((max(nx, BRICK * (slots[:, 0].max(initial=0) + 1)), ny, nz, 4), np.float32)
    values = _sample_into(samples[:nx], field, axes, origin, even=True)
    cells = _clear_cells(values, floor, spacings.min(), (nuclei - box[0]) / spacings)
    offsets = spacing * BRICK_OFFSETS
    reported = progress.track(nuclei, "Sampling nuclei") if len(nuclei) > FEW_BRICKS else nuclei
    for nucleus, slot in zip(reported, slots, strict=True):
        window = tuple(slice(start, start + BRICK) for start in BRICK * slot)
        _sample_into(samples[window], field, nucleus[:, None] + offsets, origin, even=False)
    _mark_bricks(cells, [axis[1::2] for axis in axes], nuclei, origin, slots, offsets[-1] + spacing)

    samples = uneven(samples)
    layout = uniforms(
        -sides / 2,
        (*sides / 2, STEP * spacing),
        1 / spacings,
        (*1 / np.array(samples.shape[:3]), (BRICK - 2) / spacing),
    )
    inputs = {
        "cache": layout,
        "cache_cells": texture(uneven(cells)),
        "cache_samples": texture(samples),
    }
    return FieldCache(box, spacing, inputs)


def _tight_box(field: Field, floor: float, nuclei: Floats) -> Floats | None:
    sure = field.box(floor)
    lattice = lattice_over(sure, 40_000)
    marks, spacing = np.abs(field.sample(lattice)) >= 0.7 * floor, lattice.steps[0, 0]
    ends = [*(nuclei - 0.3), *(nuclei + 0.3)]
    if marks.any():
        used = [axis[marks.any(axis=(k - 1, k - 2))] for k, axis in enumerate(lattice.axes())]
        ends += [[axis[0] - spacing for axis in used], [axis[-1] + spacing for axis in used]]
    return np.clip([np.min(ends, axis=0), np.max(ends, axis=0)], *sure) if ends else None


def _sample_into(
    samples: Floats, field: Field, axes: Sequence[Floats], origin: Floats, even: bool
) -> Floats:
    """Fill (x, y, z, 4) as volume_cached.glsl reads it, and return the plain values."""
    values = np.nan_to_num(field.sample_axes(axes), copy=False, posinf=0, neginf=0)
    sharpeners, derivatives = zip(*(_stencils(len(axis), even) for axis in axes), strict=True)
    sharp = transform_axes(values, sharpeners)
    x, y, z = (d / np.float32(np.ptp(axis)) for d, axis in zip(derivatives, axes, strict=True))
    slopes = (x @ sharp.reshape(len(x), -1)).reshape(sharp.shape), y @ sharp, sharp @ z.T
    rest = values.copy()
    for axis, slope in enumerate(slopes):
        samples[..., axis] = slope
        slope *= (0.5 * (axes[axis] - origin[axis])).astype(np.float32)[:, *(None,) * (2 - axis)]
        rest -= slope
    samples[..., 3] = rest
    return values


@lru_cache(maxsize=64)
def _stencils(count: int, even: bool) -> tuple[Floats, Floats]:
    """Matrices for a grid's or a brick's axis of length 1: one takes out in advance the blur that
    interpolation adds to the gradient, and one differentiates."""
    places = np.linspace(0, 1, count) if even else BRICK_OFFSETS / np.ptp(BRICK_OFFSETS)
    neighbors = np.clip(np.arange(count) - 2, 0, count - 5)[:, None] + np.arange(5)
    taylor = np.linalg.inv((places[neighbors] - places[:, None])[..., None] ** np.arange(5))
    slope, half_bend = np.zeros((2, count, count))
    np.put_along_axis(slope, neighbors, taylor[:, 1], axis=1)
    np.put_along_axis(half_bend, neighbors, taylor[:, 2], axis=1)
    sharpener = np.eye(count) - np.gradient(places)[:, None] ** 2 / 6 * half_bend
    return sharpener.astype(np.float32), slope.astype(np.float32)


def _clear_cells(values: Floats, floor: float, spacing: float, nuclei: Floats) -> Floats:
    """For each cell of 2³, minus the distance that a ray may skip from anywhere in it."""
    shows = np.abs(values) >= 0.9 * floor
    for _ in range(3):
        shows = np.moveaxis(shows[:-1:2] | shows[1::2] | shows[2::2], 0, -1)
    shows = np.ascontiguousarray(shows)
    shows[tuple(np.clip(nuclei // 2, 0, np.array(shows.shape) - 1).astype(int).T)] = True
    cells = np.zeros((*shows.shape, 4), np.float32)
    cells[..., 3] = -2 * spacing * np.maximum(skips(shows) - 1, 0)
    return cells


def _mark_bricks(
    cells: Floats,
    middles: list[Floats],
    nuclei: Floats,
    origin: Floats,
    slots: Ints,
    reach: float,
) -> None:
    """Give each cell that touches a brick the nearest nucleus and the slot of its brick."""
    nearest = np.full(cells.shape[:3], np.inf)
    for nucleus, slot in zip(nuclei, slots, strict=True):
        offsets = [middle - center for middle, center in zip(middles, nucleus, strict=True)]
        window = tuple(slice(*np.searchsorted(offset, (-reach, reach))) for offset in offsets)
        x, y, z = (offset[part] ** 2 for offset, part in zip(offsets, window, strict=True))
        squares = x[:, None, None] + y[:, None] + z
        cells[window][squares < nearest[window]] = (*(nucleus - origin), slot @ (4096, 64, 1))
        np.minimum(nearest[window], squares, out=nearest[window])

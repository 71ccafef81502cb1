"""Millions of round Gaussians on a grid, as one small matrix product for each block of it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ... import progress
from ...model.blas import one_thread
from ...model.units import Floats, Ints

# A block's length along x, y and z, in reaches. The product runs along z, where length is cheap.
BLOCK = (3.0, 3.0, 7.0)
FEWEST = (6, 6, 16)  # points a side, under which a block is not worth its overhead
MOST = (48, 48, 128)


def splat(
    centers: Floats,
    widths: Floats,
    weights: Floats,
    axes: Sequence[Floats],
    cutoff: float,
    task: str,
) -> Floats:
    """Σ weight · exp(−x²/width²) as float32 (x, y, z), each out to at least `cutoff` widths."""
    values = np.zeros([len(coordinates) for coordinates in axes], np.float32)
    if not len(centers) or not values.size:
        return values
    reach = cutoff * float(widths.max())
    origin = np.array([coordinates[0] for coordinates in axes])
    local = [(coordinates - coordinates[0]).astype(np.float32) for coordinates in axes]
    blocks = [_blocks(local[k], reach, k) for k in range(3)]

    # Rows x, y, z, 1 / width and weight, sorted along one axis after another.
    order = np.argsort(centers[:, 0])
    atoms = np.empty((5, len(order)), np.float32)
    for k in range(3):
        atoms[k] = centers[:, k][order] - origin[k]
    atoms[3], atoms[4] = 1 / widths[order], weights[order]
    del order
    with one_thread():
        for xs, in_slab in progress.track(_runs(atoms[0], blocks[0]), task):
            slab = _sorted_within_reach(atoms[:, in_slab], 0, local[0][xs], cutoff)
            for ys, in_rod in _runs(slab[1], blocks[1]):
                rod = _sorted_within_reach(slab[:, in_rod], 1, local[1][ys], cutoff)
                x, y = _factors(rod, 0, local[0][xs]) * rod[4], _factors(rod, 1, local[1][ys])
                for zs, own in _runs(rod[2], blocks[2]):
                    planes = (x[:, None, own] * y[:, own]).reshape(len(x) * len(y), -1)
                    block = planes @ _factors(rod[:, own], 2, local[2][zs]).T
                    values[xs, ys, zs] = block.reshape(len(x), len(y), -1)
    return values


def _blocks(coordinates: Floats, reach: float, axis: int) -> tuple[Ints, Floats]:
    """Where each block starts (and the last ends), and the span (2, blocks) of its atoms."""
    spacing = max(float(np.ptp(coordinates)), 1e-9) / len(coordinates)
    size = int(np.clip(BLOCK[axis] * reach / spacing, FEWEST[axis], MOST[axis]))
    starts = np.arange(0, len(coordinates), size)
    low, high = np.minimum.reduceat(coordinates, starts), np.maximum.reduceat(coordinates, starts)
    return np.append(starts, len(coordinates)), np.array([low - reach, high + reach], np.float32)


def _runs(places: Floats, blocks: tuple[Ints, Floats]) -> list[tuple[slice, slice]]:
    """For each block that has any, its points and its atoms, whose `places` rise."""
    firsts, lasts = np.searchsorted(places, blocks[1]).tolist()
    return [
        (slice(*points), slice(first, last))
        for points, first, last in zip(pairwise(blocks[0].tolist()), firsts, lasts, strict=True)
        if last > first
    ]


def _sorted_within_reach(atoms: Floats, axis: int, coordinates: Floats, cutoff: float) -> Floats:
    """Those that reach these coordinates by their own width, in order along the next axis."""
    gaps = np.maximum(coordinates.min() - atoms[axis], atoms[axis] - coordinates.max())
    near = np.flatnonzero(gaps * atoms[3] < cutoff)
    return atoms.take(near[np.argsort(atoms[axis + 1, near])], axis=1)


def _factors(atoms: Floats, axis: int, coordinates: Floats) -> Floats:
    """(coordinates, atoms). The floor keeps a product of three from being a slow denormal."""
    factors = coordinates[:, None] - atoms[axis]
    factors *= atoms[3]
    np.square(factors, out=factors)
    np.minimum(factors, 24, out=factors)
    return np.exp(np.negative(factors, out=factors), out=factors)

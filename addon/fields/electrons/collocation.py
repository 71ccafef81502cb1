"""Clouds of Gaussians on a grid, in a time that grows only with their number.

Each Gaussian goes onto the coarsest lattice that resolves it, where it covers some twenty points
a side whatever its width. Neighbours share one matrix product, and each lattice is then carried
to the wanted points by sinc interpolation, which is exact for what it holds.
"""

from collections.abc import Sequence

import numpy as np

from ... import progress
from ...model.units import Bools, Floats, Ints
from ..grid import transform_axes
from .hermite import Cloud, hermite_functions

RATIO = 1.6  # of one lattice's spacing to the next finer one's
DIRECT = -(1 << 20)  # the level of Gaussians that go straight onto the wanted points
BATCH_WORK = 3e6  # multiplications; halving a smaller batch costs more than it can save
MOST_PLANE_POINTS = 1 << 21  # in one batch


def collocate(clouds: Sequence[Cloud], axes: Sequence[Floats], floor: float, task: str) -> Floats:
    """Values (x, y, z) as float32. Each Gaussian is right to within `floor`."""
    orders = [np.argsort(coordinates, kind="stable") for coordinates in axes]
    if any((np.diff(order) < 0).any() for order in orders):
        rising = [coordinates[order] for coordinates, order in zip(axes, orders, strict=True)]
        return collocate(clouds, rising, floor, task)[np.ix_(*map(np.argsort, orders))]
    values = np.zeros([len(coordinates) for coordinates in axes], np.float32)
    if not clouds or not values.size:
        return values

    centers = np.concatenate([cloud.centers for cloud in clouds])
    exponents = np.concatenate([cloud.exponents for cloud in clouds])
    folds = np.concatenate([cloud.folds(floor) for cloud in clouds])
    reach = np.sqrt(folds / exponents)[:, None]
    low, high = centers - reach, centers + reach
    first, last = _windows(axes, low, high)
    direct_work = (last - first).prod(axis=1, dtype=float)
    # A Gaussian's spectrum falls to the floor after as many e-folds as it does itself.
    widest = np.pi / (2 * np.sqrt(exponents * np.maximum(folds, 3)))
    levels = np.floor(np.log(widest) / np.log(RATIO)).astype(int)
    levels[direct_work < 1.5 * (2 * reach[:, 0] / RATIO**levels + 1) ** 3] = DIRECT

    for level in progress.track(
        sorted({*levels[direct_work > 0].tolist(), DIRECT}, reverse=True), task
    ):
        chosen = np.flatnonzero((levels == level) & (direct_work > 0))
        if level == DIRECT:
            _add(values, clouds, axes, chosen, first[chosen], last[chosen])
            continue
        spacing, corner = RATIO**level, low[chosen].min(axis=0)
        shape = np.ceil((high[chosen].max(axis=0) - corner) / spacing).astype(int) + 1
        if shape.prod(dtype=float) > values.size:
            levels[chosen] = DIRECT
            continue
        own = [corner[k] + spacing * np.arange(shape[k]) for k in range(3)]
        coarse = np.zeros(shape, np.float32)
        _add(coarse, clouds, own, chosen, *_windows(own, low[chosen], high[chosen]))
        sincs = [
            np.sinc((axes[k][:, None] - own[k]) / spacing).astype(np.float32) for k in range(3)
        ]
        values += transform_axes(coarse, sincs)
    return values


def _windows(axes: Sequence[Floats], low: Floats, high: Floats) -> tuple[Ints, Ints]:
    """For boxes (n, 3), the first point inside and the first beyond, along each axis."""
    first, last = (
        np.column_stack([np.searchsorted(axes[k], corners[:, k]) for k in range(3)])
        for corners in (low, high)
    )
    return first, last


def _add(
    values: Floats,
    clouds: Sequence[Cloud],
    axes: Sequence[Floats],
    chosen: Ints,
    first: Ints,
    last: Ints,
) -> None:
    """Add the chosen Gaussians, which are counted through all the clouds, within their windows."""
    start = 0
    for cloud in clouds:
        own = slice(*np.searchsorted(chosen, (start, start + len(cloud))))
        # Rows of (−first, last), so that one maximum gives the window of a whole batch.
        batches = [(chosen[own] - start, np.vstack([-first[own].T, last[own].T]))]
        start += len(cloud)
        while batches:
            members, bounds = batches.pop()
            if not len(members):
                continue
            window = bounds.max(axis=1)
            if (half := _worthwhile_half(bounds, window, cloud.degree + 1)) is not None:
                batches += [(members[side], bounds[:, side]) for side in (half, ~half)]
                continue
            region = tuple(slice(-window[k], window[k + 3]) for k in range(3))
            values[region] += _patch(cloud.select(members), [axes[k][region[k]] for k in range(3)])


def _worthwhile_half(bounds: Ints, window: Ints, rows: int) -> Bools | None:
    """Which members to set apart, if a batch is too large or its window is mostly empty."""
    count, sides = bounds.shape[1], window[:3] + window[3:]
    too_large = count > 1 and count * rows * sides[1] * sides[2] > MOST_PLANE_POINTS
    if not too_large and count * rows * sides.prod() < BATCH_WORK:
        return None
    means = bounds.mean(axis=1)
    waste = (window - means) / np.maximum(sides, 1)[[0, 1, 2, 0, 1, 2]]
    face = int(waste.argmax())
    if waste[face] * count * rows * sides.prod() > BATCH_WORK:
        return bounds[face] > means[face]
    return np.arange(count) < count // 2 if too_large else None


def _patch(cloud: Cloud, axes: Sequence[Floats]) -> Floats:
    sizes = [len(coordinates) for coordinates in axes]
    offsets = np.concatenate(axes) - np.repeat(cloud.centers, sizes, axis=1)
    exponents = cloud.exponents.astype(np.float32)[:, None]
    functions = hermite_functions(offsets.astype(np.float32), exponents, cloud.degree)
    x, y, z = np.split(functions, np.cumsum(sizes[:2]), axis=2)
    if cloud.degree:
        moments = cloud.moments.astype(np.float32).transpose(1, 0, 2, 3)
        planes = y.transpose(1, 2, 0) @ (moments @ z.transpose(1, 0, 2))
    else:
        planes = np.einsum("ny,nz->nyz", y[0] * cloud.moments[:, 0, 0].astype(np.float32), z[0])
    rows = len(cloud) * (cloud.degree + 1)
    return (x.reshape(rows, sizes[0]).T @ planes.reshape(rows, sizes[1] * sizes[2])).reshape(sizes)

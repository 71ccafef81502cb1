"""Points sorted into a grid of cubic cells, each point once. cells.glsl walks rays through it."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from .. import progress
from .units import Floats, Ints

MOST_CELLS = 12_000_000
MANY = 2_000_000  # points, which take long enough to sort that progress is worth showing
MOST_BLOCKS = 64  # along an axis
MOST_CLEARANCE = 12  # blocks


@dataclass(frozen=True, eq=False)
class CellGrid:
    """The grid's own x is the direction of its rows, whose cells are neighbours in memory."""

    to_cells: Floats  # (3, 4) points → the grid's frame, where cells have unit size
    size: float  # of a cell
    counts: tuple[int, int, int]  # cells along the grid's x, y and z
    pieces: int  # into which a cell is cut along x, which narrows a search at no cost in fetches
    order: Ints  # (n,) the points, piece by piece
    starts: Ints  # (pieces + 1,) where each piece's points start in that order

    @cached_property
    def populations(self) -> Ints:
        """(z, y, x) the number of points in each cell."""
        return np.diff(self.starts[:: self.pieces]).reshape(self.counts[::-1])

    def clearances(self) -> tuple[Floats, int]:
        """Macrocells: for each block (z, y, x), how many cells all around it are empty.

        Also the side of a block, in cells.
        """
        side = 1 << int(np.ceil(np.log2(max(max(self.counts) / MOST_BLOCKS, 1))))
        near = self.populations > 0
        near = np.pad(near, [(0, -count % side) for count in near.shape])
        for axis in range(3):
            slices = np.moveaxis(near, axis, 0)
            merged = reduce(np.logical_or, (slices[first::side] for first in range(side)))
            near = np.moveaxis(merged, 0, axis)
        clearances = np.zeros(near.shape, np.float32)
        for _ in range(MOST_CLEARANCE):
            for axis in range(3):
                line = np.moveaxis(near, axis, 0)
                line[1:] |= line[:-1].copy()
                line[:-1] |= line[1:].copy()
            if near.all():
                break
            clearances[~near] += side
        return clearances, side


def bounds_of(points: Floats) -> Floats:
    """The box (2, 3) around points (n, k ≥ 3). NumPy is slow along short rows, so join them."""
    count, width = points.shape
    whole = count // 256 * 256
    joined = points[:whole].reshape(-1, 256 * width)
    if whole:
        extremes = np.array([joined.min(axis=0), joined.max(axis=0)]).reshape(-1, width)
        points = np.concatenate([extremes, points[whole:]])
    return np.array([points.min(axis=0), points.max(axis=0)], float)[:, :3]


def spacing_of(points: Floats, box: Floats) -> float:
    """The side of the cube that a typical point has to itself, where the points are."""
    sample = points[:: 1 + len(points) // 20_000, :3] - box[0]
    extent = np.maximum(box[1] - box[0], 1e-3)
    side = extent.max()
    while True:
        # Shrink the bins until a point shares its own with about a dozen others.
        counts = (extent / side).astype(int) + 1
        bins = np.ravel_multi_index((sample / side).astype(int).T, counts, mode="clip")
        crowds = np.unique(bins, return_counts=True)[1]
        company = max(float(crowds @ crowds) / len(sample) - 1, 1.0)
        if company < 24 or side < extent.max() / 2000:
            return float(side / np.cbrt(company * len(points) / len(sample)))
        side /= max(np.cbrt(company / 12), 1.2)


def fitting_size(box: Floats, size: float, count: int) -> float:
    """The least size from `size` up at which the box has not too many cells for `count` points."""
    most = min(max(16 * count, 1 << 18), MOST_CELLS)
    while np.prod((box[1] - box[0]) // size + 1) > most or np.ptp(box, axis=0).max() > 4000 * size:
        size *= 1.05
    return size


def sort_into_cells(points: Floats, box: Floats, size: float, row_axis: int = 0) -> CellGrid:
    """`points` (n, k ≥ 3) lie in `box`; rows run along the axis numbered `row_axis`."""
    axes = np.roll(np.arange(3), -row_axis)
    x, y, z = (int(count) for count in ((box[1] - box[0]) // size + 1)[axes])
    pieces = 4 if 4 * x * y * z < MOST_CELLS else 2
    numbers = np.zeros(len(points), np.int32)
    for k, (count, cuts) in enumerate([(z, 1), (y, 1), (x * pieces, pieces)]):
        report_sorting(len(points), k / 20)
        axis = axes[2 - k]
        places = points[:, axis] - points.dtype.type(box[0, axis])
        places *= cuts / size
        numbers *= count
        numbers += np.minimum(places, count - 1, out=places).astype(np.int32)

    # Sorting numbers is several times faster than `argsort`, so the index rides in the key.
    keys = numbers.astype(np.int64)
    keys <<= 32
    keys |= np.arange(len(points))
    report_sorting(len(points), 0.2)
    keys.sort()
    report_sorting(len(points), 0.4)
    order = keys.astype(np.int32)
    keys >>= 32
    starts = np.zeros(x * pieces * y * z + 1, np.int32)
    np.cumsum(np.bincount(keys, minlength=len(starts) - 1), out=starts[1:])
    to_cells = np.column_stack([np.eye(3), -box[0]])[axes] / size
    return CellGrid(to_cells, size, (x, y, z), pieces, order, starts)


def report_sorting(count: int, share: float) -> None:
    """`sort_into_cells` does the first half of the task, and its caller the rest."""
    if count >= MANY:
        progress.report("Sorting the atoms", share)

"""Pairs of points within a distance, found through a grid of cells, and across the periodic box."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .. import progress
from ..errors import UsageError
from .periodic import fractions, heights, is_periodic
from .system import Frame
from .units import Bytes, Floats, Ints

_BATCH = 16_384  # points at a time: their candidates then stay in the processor's cache
_MOST_CANDIDATES = 1_500  # of one point, on average; more means a wrong distance or unit
_CELLS = 2**20  # along an axis, so that a cell's number fits in 64 bits

Pairs = tuple[Ints, Ints, Floats]  # one atom, the other, and their squared distance


def close_pairs(
    frame: Frame, distance: float, first: Ints, second: Ints | None = None
) -> Iterator[Pairs]:
    """Batches of the pairs within `first`, or between it and `second`, that are this close.

    A pair comes once for each periodic image that is close enough, so normally once.
    """
    if not len(first) or (second is not None and not len(second)):
        return
    groups = [_with_images(frame, each, distance) for each in (first, second) if each is not None]
    low = np.min([[axis.min() for axis in points.T] for points, _, _ in groups], axis=0)
    high = np.max([[axis.max() for axis in points.T] for points, _, _ in groups], axis=0)
    size = np.maximum(distance * 1.001, (high.astype(float) - low) / _CELLS)
    _, columns, layers = ((high - low) / size).astype(np.int64) + 4
    strides = np.array([columns * layers, layers, 1])
    grids = [_Grid.of(*group, low, size, strides) for group in groups]
    del groups
    ours, theirs = grids[0], grids[-1]
    # Three cells in a row along z are consecutive, so nine runs cover all 27 neighbours.
    rows = [x * strides[0] + y * strides[1] for x in (-1, 0, 1) for y in (-1, 0, 1)]
    rows = rows[4:] if ours is theirs else rows
    budget = _MOST_CANDIDATES * max(len(ours.cells), 30_000)
    for start in range(0, len(ours.cells), _BATCH):
        progress.report("Finding neighbors", start / len(ours.cells))
        cells = ours.cells[start : start + _BATCH]
        points = np.arange(start, start + len(cells))
        for row in rows:
            begin, end = theirs.runs(cells + row)
            if ours is theirs and row == 0:
                begin = points + 1
            budget -= int((end - begin).sum())
            if budget < 0:
                raise UsageError(
                    f"The atoms have thousands of neighbors within {distance:.3g} Å. "
                    "Check that the lengths are in Å, and that the distance is not too large."
                )
            for i, j in _candidates(points, begin, end):
                squares = sum(
                    (a[i] - b[j]) ** 2 for a, b in zip(ours.axes, theirs.axes, strict=True)
                )
                near = np.flatnonzero(squares <= distance**2)
                # Two images that were moved along the same edge repeat another pair.
                near = near[ours.moves[i[near]] & theirs.moves[j[near]] == 0]
                yield ours.atoms[i[near]], theirs.atoms[j[near]], np.take(squares, near)


@dataclass(frozen=True)
class _Grid:
    """Points in the order of their cells."""

    cells: Ints
    axes: list[Floats]  # x, y and z
    atoms: Ints
    moves: Bytes  # a bit for each edge of the box along which this image was moved

    @classmethod
    def of(
        cls, points: Floats, atoms: Ints, moves: Bytes, low: Floats, size: Floats, strides: Ints
    ) -> "_Grid":
        cells = np.zeros(len(points), np.int64)
        for k in range(3):
            along = np.subtract(points[:, k], low[k], dtype=float) / size[k]
            cells += (along.astype(np.int64) + 1) * strides[k]
        order = np.argsort(cells)
        return cls(cells[order], [axis[order] for axis in points.T], atoms[order], moves[order])

    def runs(self, centers: Ints) -> tuple[Ints, Ints]:
        """Where the points of cells c − 1 to c + 1 begin and end, for ascending c."""
        first, last = np.searchsorted(self.cells, [centers[0] - 1, centers[-1] + 2])
        window = self.cells[first:last]
        return first + window.searchsorted(centers - 1), first + window.searchsorted(centers + 2)


def _candidates(points: Ints, begin: Ints, end: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Each point with each index of its run, about a million at a time."""
    counts = end - begin
    totals = np.cumsum(counts)
    cuts = np.unique([0, *totals.searchsorted(np.arange(2**20, totals[-1], 2**20)), len(counts)])
    for a, b in pairwise(cuts):
        steps = np.arange(totals[a] - counts[a], totals[b - 1])
        yield (
            np.repeat(points[a:b], counts[a:b]),
            steps + np.repeat(end[a:b] - totals[a:b], counts[a:b]),
        )


def _with_images(frame: Frame, atoms: Ints, distance: float) -> tuple[Floats, Ints, Bytes]:
    """The atoms wrapped into the box, and beyond each upper face those near the lower one."""
    points, atoms = frame.positions.take(atoms, axis=0), atoms.astype(np.int32)
    moves = np.zeros(len(atoms), np.uint8)
    if frame.cell is None or not is_periodic(frame):
        return points, atoms, moves
    cell = frame.cell.astype(points.dtype)
    inside = fractions(points, frame)
    turns = np.floor(inside) * np.array(frame.periodic, points.dtype)
    points -= turns @ cell
    near_face = inside - turns <= 1.001 * distance / heights(frame.cell)
    for k in np.flatnonzero(frame.periodic).tolist():
        copied = np.flatnonzero(near_face[:, k])
        points = np.concatenate([points, points[copied] + cell[k]])
        atoms = np.concatenate([atoms, atoms[copied]])
        moves = np.concatenate([moves, moves[copied] | (1 << k)])
        near_face = np.concatenate([near_face, near_face[copied]])
    return points, atoms, moves

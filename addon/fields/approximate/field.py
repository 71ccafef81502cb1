"""Σ weight · exp(−x²/width²) over any number of atoms."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import progress
from ...errors import UsageError
from ...model.cells import bounds_of
from ...model.elements import COVALENT_RADII, SYMBOLS
from ...model.grid import Grid, Lattice
from ...model.periodic import heights, is_periodic
from ...model.system import Atoms, Frame
from ...model.units import Floats, Ints
from ..base import Field
from ..grid import GridField
from .splat import splat

if TYPE_CHECKING:
    from scipy.spatial import cKDTree

Elements = Mapping[int, tuple[float, float]]  # atomic number → width in Å, and weight

CUTOFF = 3.4  # widths, where a Gaussian has fallen to 1e-5
GRID_CUTOFF = 2.7  # likewise to 7e-4, which no picture shows
NARROWEST = 0.7  # of a grid's spacing: a narrower Gaussian would fall between its points
OPEN_MARGIN = 8.0  # Å beyond the atoms, along an edge that is not periodic
SLACK = 1.5  # Å by which a lattice may overhang the cell and still be sampled quickly
BLOCK = 1 << 14  # points at a time
TASK = "Computing the approximate density"


class ApproximateDensity(Field):
    """An atom's width is its covalent radius and its weight the root of that, unless set."""

    signed = False
    default_level = 0.1

    def __init__(self, atoms: Atoms, frame: Frame, elements: Elements | None = None) -> None:
        self.elements = dict(elements or {})
        settings = ", ".join(f"{SYMBOLS[z]}={w:.4g}/{h:.4g}" for z, (w, h) in self.elements.items())
        self.name = f"approximate-density({settings})" if settings else "approximate-density"
        self.atoms, self.positions = atoms, frame.positions
        self.cell = frame.cell if is_periodic(frame) else None
        self.cell_origin = np.zeros(3) if frame.cell_origin is None else frame.cell_origin
        self.periodic = np.array(frame.periodic) & (self.cell is not None)

    def __getstate__(self) -> dict[str, Any]:
        return {
            key: value for key, value in self.__dict__.items() if key not in ("_tree", "sources")
        }

    @cached_property
    def sources(self) -> tuple[Floats, Floats, Floats, Ints]:
        """Every Gaussian's centre, width, weight and atomic number.

        In a periodic box these are all the images that reach into the bounds of one cell.
        """
        numbers = self.atoms.numbers
        table = np.column_stack([COVALENT_RADII, np.sqrt(COVALENT_RADII)]).astype(np.float32)
        for number, setting in self.elements.items():
            table[number] = setting
        widths, weights = table[:, 0][numbers], table[:, 1][numbers]
        if 0 not in self.elements and (beads := numbers == 0).any():
            # The paper takes a van der Waals radius to be twice the covalent one.
            radii = self.atoms.attributes.get("radius", np.full(len(numbers), 1.5))
            widths[beads] = radii[beads] / 2
            weights[beads] = np.sqrt(widths[beads])
        real = (weights > 0) & ~np.asarray(self.atoms.attributes.get("ghost", False), bool)
        centers = self.positions
        if not real.all():
            centers, widths, weights, numbers = (
                centers[real],
                widths[real],
                weights[real],
                numbers[real],
            )
        if self.cell is None or not len(centers):
            return centers, widths, weights, numbers
        centers, originals = self._images(centers, self.cell, CUTOFF * float(widths.max()))
        return centers, widths[originals], weights[originals], numbers[originals]

    def values(self, points: Floats) -> Floats:
        _, widths, weights, _ = self.sources
        values = np.zeros(len(points))
        for block, rows, atoms, offsets in self.neighbors(points):
            squares = np.einsum("pk,pk->p", offsets, offsets)
            terms = weights[atoms] * np.exp(-squares / widths[atoms] ** 2)
            values[block] = np.bincount(rows, terms, len(block))
        return values

    def values_and_gradients(self, points: Floats) -> tuple[Floats, Floats]:
        _, widths, weights, _ = self.sources
        sums = np.zeros((4, len(points)))
        for block, rows, atoms, offsets in self.neighbors(points):
            exponents = widths[atoms].astype(float) ** -2
            terms = weights[atoms] * np.exp(-exponents * np.einsum("pk,pk->p", offsets, offsets))
            for row, parts in enumerate([terms, *(offsets.T * (-2 * exponents * terms))]):
                sums[row, block] = np.bincount(rows, parts, len(block))
        return sums[0], sums[1:].T

    def neighbors(
        self, points: Floats, reach: float | None = None
    ) -> Iterator[tuple[Ints, Ints, Ints, Floats]]:
        """Batches: some points, and for each close pair its row among them, source and offset."""
        from scipy.spatial import cKDTree

        centers, widths, _, _ = self.sources
        finite = np.flatnonzero(np.isfinite(points).all(axis=1) & bool(len(centers)))
        for start in progress.track(range(0, len(finite), BLOCK), TASK):
            block = finite[start : start + BLOCK]
            wrapped = self._wrapped(points[block])
            pairs = cKDTree(wrapped).sparse_distance_matrix(
                self._tree, reach or CUTOFF * widths.max(), output_type="ndarray"
            )
            yield block, pairs["i"], pairs["j"], wrapped[pairs["i"]] - centers[pairs["j"]]

    def reach(self, level: float) -> float:
        """How far from the nearest atom the density can be as high as `level`."""
        _, widths, weights, _ = self.sources
        # A flat face of a solid is about three times as dense as one atom.
        folds = np.clip(np.log(4 * weights.max() / level), 1, CUTOFF**2)
        return float(widths.max() * np.sqrt(folds))

    def box(self, level: float) -> Floats:
        """A periodic system's is that of one cell."""
        if not len(self.sources[0]):
            return np.array([[0.0] * 3, [1.0] * 3])
        box = self._bounds + self.reach(level) * np.array([[-1], [1]])
        return box if self.cell is None else np.clip(box, *self._cell_bounds)

    def sample_axes(self, axes: Sequence[Floats]) -> Floats:
        if self.cell is not None:
            low, high = self._cell_bounds + np.array([[-SLACK], [SLACK]])
            if any(((axes[k] < low[k]) | (axes[k] > high[k])).any() for k in range(3)):
                return super().sample_axes(axes)
        centers, widths, weights, _ = self.sources
        return splat(centers, widths, weights, axes, CUTOFF, TASK)

    def on_grid(
        self, spacing: float, filter: str = "b-spline", level: float = 1e-3, blur: float = 0.0
    ) -> GridField:
        """Precomputed. An atom too narrow for the spacing is widened, keeping its integral.

        So is every atom by `blur`, a variance in square spacings.
        """
        centers, widths, weights, _ = self.sources
        box = self.box(level)
        shape = np.maximum(np.ceil((box[1] - box[0]) / spacing), 1).astype(int)
        nx, ny, nz = (shape + 1).tolist()
        lattice = Lattice(box[0], np.diag((box[1] - box[0]) / shape), (nx, ny, nz))
        widened = np.maximum(widths, np.float32(NARROWEST * spacing))
        widened = np.hypot(widened, np.float32(spacing * np.sqrt(2 * blur)))
        values = splat(
            centers, widened, weights * (widths / widened) ** 3, lattice.axes(), GRID_CUTOFF, TASK
        )
        grid = GridField(Grid(self.name, lattice, values), filter)
        grid.default_level = self.default_level
        return grid

    @cached_property
    def _bounds(self) -> Floats:
        return bounds_of(self.sources[0])

    @cached_property
    def _tree(self) -> "cKDTree":
        from scipy.spatial import cKDTree

        return cKDTree(self.sources[0], balanced_tree=False, compact_nodes=False)

    def _wrapped(self, points: Floats) -> Floats:
        if self.cell is None:
            return points
        turns = np.floor((points - self.cell_origin) @ np.linalg.inv(self.cell)) * self.periodic
        return points - (turns @ self.cell).astype(points.dtype)

    @cached_property
    def _cell_bounds(self) -> Floats:
        """The box around the cell, whose open edges are stretched to hold all of the density."""
        assert self.cell is not None
        first, last = np.zeros(3), np.ones(3)
        for k in np.flatnonzero(~self.periodic):
            along = (self.positions - self.cell_origin) @ np.linalg.inv(self.cell)[:, k]
            margin = OPEN_MARGIN / heights(self.cell)[k]
            first[k], last[k] = along.min() - margin, along.max() + margin
        edges = self.cell * (last - first)[:, None]
        return Lattice(self.cell_origin + first @ self.cell, edges, (2, 2, 2)).box()

    def _images(self, centers: Floats, cell: Floats, reach: float) -> tuple[Floats, Ints]:
        """The images within reach of the cell's bounds, and which atom each one is."""
        low, high = self._cell_bounds - self.cell_origin
        inverse, margins = np.linalg.inv(cell), (reach + SLACK) / heights(cell)
        spans = np.where(np.indices((2, 2, 2)).reshape(3, -1).T, high, low) @ inverse
        lowest, highest = spans.min(axis=0) - margins, spans.max(axis=0) + margins
        if np.prod((highest - lowest)[self.periodic]) > 2e4:
            raise UsageError("The periodic box is far smaller than an atom. Check its lengths.")
        centers, originals = self._wrapped(centers), np.arange(len(centers), dtype=np.int32)
        for k in np.flatnonzero(self.periodic):
            along = centers @ inverse[:, k].astype(centers.dtype) - self.cell_origin @ inverse[:, k]
            turns = range(int(np.floor(lowest[k])), int(np.ceil(highest[k])))
            kept = [
                np.flatnonzero((along >= lowest[k] - n) & (along <= highest[k] - n)) for n in turns
            ]
            shifts = np.multiply.outer(turns, cell[k]).astype(centers.dtype)
            centers = np.concatenate([centers[i] + s for i, s in zip(kept, shifts, strict=True)])
            originals = originals[np.concatenate(kept)]
        return centers, originals

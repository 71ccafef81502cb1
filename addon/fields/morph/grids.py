"""Morphs through cube files, which are cross-faded as by Naka et al."""

from dataclasses import replace

import numpy as np

from ... import progress
from ...model.grid import Grid, Lattice
from ...model.system import System
from ...model.units import BOHR, Floats
from ..grid import EDGE, GridField
from ..lookup import field_named
from .base import POOR
from .keyed import SeriesMorph
from .matching import Follow
from .series import Series

MOST_POINTS = 16_000_000  # of the lattice that keys with different lattices are put on


class GridMorph(SeriesMorph):
    def __init__(self, series: Series, first: GridField, follow: Follow) -> None:
        super().__init__(series, first.name, follow)
        self._given = first
        for index, frame in enumerate(series.frames):
            if not frame.grids:
                cure = "Pick only cube files, or only files with orbitals"
                raise series.refusal(index, "It has no grid, as the first key has", cure)
        self._lattice = self._common_lattice()
        self._values = [self._on_lattice(first.grid, 0)]
        for stop in progress.track(range(1, len(series.stops)), "Matching the grids"):
            self._values.append(self._successor(stop))
        ends = self._values[0], self._values[-1]
        self._reverses = self.coordinate.loops and _cosine(*ends) < 0
        if self._reverses:
            self.notes += ("A full turn reverses the sign, so the loop takes 2 turns.",)

    @property
    def laps(self) -> int:
        return 1 + self._reverses

    def covers(self, t: float) -> bool:
        return True

    def at(self, t: float) -> GridField:
        lap, stop, share = self.coordinate.place(t)
        sign = -1 if self._reverses and lap % 2 else 1
        values = self._values[stop] * (sign * (1 - share))
        if share:
            values += self._values[stop + 1] * (sign * share)
        grid = replace(self._given.grid, lattice=self._lattice, values=values)
        field = GridField(grid, self._given.filter)
        field.signed, field.default_level = self._given.signed, self._given.default_level
        return field

    def system(self, t: float, orbitals: bool = False) -> System:
        system = super().system(t)
        if not orbitals:
            return system
        return replace(system, frames=(replace(system.frames[0], grids=(self.at(t).grid,)),))

    def _successor(self, stop: int) -> Floats:
        """The grid of this key that continues the last one, with the sign that does."""
        index, before = self.series.stops[stop], self._values[-1]
        grids = self.series.frames[index].grids
        if self.follow == "energy" or not self._given.signed or not index:
            rank = self.series.frames[0].grids.index(self._given.grid)
            if rank >= len(grids):
                raise self.series.refusal(
                    index, f"It lacks the grid {self.name!r} of the first key"
                )
            grids = grids[rank : rank + 1]
        choices = [self._on_lattice(grid, index) for grid in grids]
        values = max(choices, key=lambda choice: abs(_cosine(before, choice)))
        cosine = _cosine(before, values)
        # Only an orbital's sign is arbitrary. A potential or a spin density keeps its own.
        volume = abs(np.linalg.det(self._lattice.steps)) / BOHR**3
        if cosine < 0 and (0.5 < np.vdot(values, values) * volume < 1.5 or cosine < -0.5):
            values, cosine = -values, -cosine
        if cosine < POOR:
            start, end = map(self.coordinate.text, self.coordinate.values[stop - 1 : stop + 1])
            self.notes += (
                f"From {start} to {end}, the grids overlap by only {cosine:.2f}; add a key there.",
            )
        return values

    def _common_lattice(self) -> Lattice:
        """The first key's, grown until it holds those of all keys as they are aligned."""
        own = self._given.grid.lattice
        if self._given.grid.periodic:
            return own
        units = np.indices((2, 2, 2)).reshape(3, -1).T
        corners = [
            move(lattice.origin + units * (np.array(lattice.shape) - 1) @ lattice.steps)
            for move, frame in zip(self.series.motions, self.series.frames, strict=True)
            for lattice in [frame.grids[0].lattice]
        ]
        places = (np.vstack(corners) - own.origin) @ np.linalg.inv(own.steps)
        low, high = np.floor(places.min(axis=0) + 10 * EDGE), places.max(axis=0) - 10 * EDGE
        most = max(MOST_POINTS, self._given.grid.values.size)
        coarse = max(1.0, float(np.prod(high - low + 1) / most) ** (1 / 3))
        nx, ny, nz = (np.ceil((high - low) / coarse).astype(int) + 1).tolist()
        return Lattice(own.origin + low @ own.steps, own.steps * coarse, (nx, ny, nz))

    def _on_lattice(self, grid: Grid, index: int) -> Floats:
        """A key's values, where its alignment takes them."""
        from scipy.ndimage import affine_transform

        move, own, common = self.series.motions[index], grid.lattice, self._lattice
        to_index = np.linalg.inv(own.steps @ move.rotation.T)
        matrix, offset = (common.steps @ to_index).T, (common.origin - move(own.origin)) @ to_index
        same = np.allclose(matrix, np.eye(3), atol=1e-5) and np.allclose(offset, 0, atol=10 * EDGE)
        if (same or grid.periodic) and own.shape == common.shape:
            return grid.values
        mode = "grid-wrap" if grid.periodic else "grid-constant"
        return affine_transform(grid.values, matrix, offset, common.shape, np.float32, mode=mode)


def first_grid(series: Series, name: str) -> GridField | None:
    """The field of this name in the first key, if it is one of that key's grids."""
    frame = series.frames[0]
    if not frame.grids:
        return None
    field = field_named(series.atoms, frame, name)
    return field if isinstance(field, GridField) and field.grid in frame.grids else None


def _cosine(one: Floats, other: Floats) -> float:
    norms = float(np.vdot(one, one)) * float(np.vdot(other, other))
    return float(np.vdot(one, other)) / np.sqrt(norms) if norms else 1.0

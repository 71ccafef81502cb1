"""One field's values as the colours of another's surface."""

from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np

from ...fields.base import Field
from ...fields.grid import GridField, as_grid
from ...model.grid import Lattice
from ...model.units import Floats
from ..colors.color_scale import ColorScale, fitting_scale, title_of

SEARCH_POINTS = 100_000  # of the lattice on which the surface is looked for
SURFACE_POINTS = 3_000
GRID_POINTS = 3_000_000
SLACK = 0.5  # Å by which the grid is larger than it need be, so that it outlasts a change of level
OUTLIERS = 0.002  # the share of the surface at either end that may lie outside the range

_last: WeakKeyDictionary[Field, tuple[tuple[object, ...], "SurfaceColors"]] = WeakKeyDictionary()
_grids: WeakKeyDictionary[Field, GridField] = WeakKeyDictionary()


@dataclass(frozen=True, kw_only=True)
class SurfaceColors(ColorScale):
    grid: GridField = field(repr=False)  # the colouring field, around the surface

    def colors(self, points: Floats) -> Floats:
        """sRGB (n, 3) at points on the surface."""
        return self.map_values(self.grid(points))


def surface_colors(
    field: Field,
    level: float,
    color_field: Field,
    color_map: str | None = None,
    color_range: tuple[float, float] | None = None,
) -> SurfaceColors:
    """What is not given is fitted to the values on the surface."""
    color_range = None if color_range is None else (float(color_range[0]), float(color_range[1]))
    # A field that colours itself must not be held by its own entry.
    key = level, color_field is field or color_field, color_map, color_range
    if field not in _last or _last[field][0] != key:
        box = field.box(abs(level))
        grid = _grid_over(color_field, box)
        values = grid(_surface_points(field, abs(level), box))
        low, high = np.quantile(values, [OUTLIERS, 1 - OUTLIERS]) if len(values) else (0, 0)
        name, limits = fitting_scale(color_field, *(color_range or (low, high)))
        title = title_of(color_field)
        _last[field] = (
            key,
            SurfaceColors(color_map or name, color_range or limits, title=title, grid=grid),
        )
    return _last[field][1]


def _grid_over(field: Field, box: Floats) -> GridField:
    if isinstance(field, GridField):
        return GridField(field.grid, field.filter)
    if field in _grids:
        held = _grids[field].grid.lattice.box()
        if (held[0] <= box[0]).all() and (box[1] <= held[1]).all() and np.abs(held - box).max() < 3:
            return _grids[field]
    _grids[field] = as_grid(field, box - [[SLACK], [-SLACK]], most=GRID_POINTS)
    return _grids[field]


def _surface_points(field: Field, level: float, box: Floats) -> Floats:
    """Where the edges of a coarse lattice cross the surface."""
    spacing = max(np.prod(box[1] - box[0]) / SEARCH_POINTS, 1e-9) ** (1 / 3)
    lattice = Lattice.covering(box, spacing)
    # Tails are exponential, so their logarithm is nearly straight along an edge.
    excess = np.log(np.maximum(np.abs(field.sample(lattice)) / level, 0.05))
    places = []
    for step in np.eye(3, dtype=int):
        before = excess[tuple(slice(None, -1 if s else None) for s in step)]
        after = excess[tuple(slice(s, None) for s in step)]
        crossed = (before > 0) != (after > 0)
        shares = before[crossed] / (before[crossed] - after[crossed])
        places.append(np.argwhere(crossed) + shares[:, None] * step)
    found = np.concatenate(places)
    return lattice.origin + found[:: 1 + len(found) // SURFACE_POINTS] @ lattice.steps

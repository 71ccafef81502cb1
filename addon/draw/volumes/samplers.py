"""The ways in which a volume's rays learn the field, apart from how they are integrated."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...fields.gaussian import GaussianField
from ...fields.grid import GridField
from ...model.units import Floats
from ..device.loops import MOST_LOOPS
from ..fields.grid import GridTexture
from ..fields.terms import TermTable
from .field_cache import MOST_POINTS, FieldCache

FINE = 0.125  # Å: a grid of this spacing holds an orbital, but for its nuclei
MARCH_LOOPS = 16  # for each step, besides the sampler's own
NEAR_NUCLEI = 60  # the further steps that a ray takes there, and at surfaces
NEGLIGIBLE = 3e-4  # of the least visible value: a term that small changes no pixel


@dataclass(frozen=True, eq=False)
class Sampler:
    """A shader that defines `field_at` and `span_in_field` and then includes volume.glsl.

    It works in a frame whose origin is the middle of `box`.
    """

    shader: str
    box: Floats
    detail: float  # Å: rays this far apart miss nothing, but where `field_at` shortens their pace
    inputs: dict[str, Any]
    defines: dict[str, Any] = field(default_factory=dict)
    loops: int = 0  # the most loop steps that one `field_at` takes

    def slabs(self, stride: float) -> int:
        """Into how many passes the longest ray must be cut."""
        steps = np.linalg.norm(self.box[1] - self.box[0]) / (2 * self.detail * stride) + NEAR_NUCLEI
        return int(np.ceil(steps * (self.loops + MARCH_LOOPS) / MOST_LOOPS))


def cached_sampler(cache: FieldCache) -> Sampler:
    return Sampler("volumes/volume_cached.glsl", cache.box, 0.7 * cache.spacing, cache.inputs)


def terms_sampler(orbital: GaussianField, floor: float, cache: FieldCache) -> Sampler:
    """The cache only tells its rays where nothing shows, and where to slow down."""
    table = TermTable.over_box(orbital.terms, NEGLIGIBLE * floor, cache.box.mean(axis=0), cache.box)
    inputs = cache.inputs | table.inputs
    detail = 0.7 * cache.spacing
    return Sampler(
        "volumes/volume_terms.glsl", cache.box, detail, inputs, table.defines, table.longest
    )


def cache_spacing(grid: GridField) -> float | None:
    """The spacing at which a cache is true to a grid's filter, if there is one that fits."""
    lattice = grid.grid.lattice
    if not lattice.aligned or grid.filter == "linear":
        return None
    steps = np.abs(np.diag(lattice.steps))
    affordable = float(np.prod(steps * grid.cells) / MOST_POINTS) ** (1 / 3)
    spacing = max(min(steps.min() / 2, FINE), steps.min() / 8, affordable)
    return spacing if spacing <= max(steps.min() / 2, FINE) else None


def grid_sampler(grid: GridField) -> Sampler:
    box = grid.box(0.0)
    uploaded = GridTexture(grid, box.mean(axis=0))
    step = float(np.linalg.norm(grid.grid.lattice.steps, axis=1).min())
    # A linear filter has a kink at every face, and a coarse grid is opaque within one cell.
    step = step / 4 if grid.filter == "linear" else min(step, max(2 * FINE, step / 4))
    inputs = uploaded.inputs | {"grid_step": step}
    return Sampler("volumes/volume_grid.glsl", box, 0.5 * step, inputs, uploaded.defines, loops=24)

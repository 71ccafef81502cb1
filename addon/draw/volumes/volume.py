"""Draws a `Volume`: chooses how its field is sampled, and how closely."""

import numpy as np

from ...fields.approximate.field import ApproximateDensity
from ...fields.gaussian import GaussianField
from ...fields.grid import GridField
from ...look.volumes.volume import Volume
from ...model.units import Floats
from ..device.target import Targets
from ..hybrid.samplers import DensitySamplers
from ..painter import Memo
from ..translucency import MediumPainter
from ..view import View
from .field_cache import cache_field
from .medium import Medium, pixel_sizes
from .samplers import FINE, Sampler, cache_spacing, cached_sampler, grid_sampler, terms_sampler
from .transfer import TransferTable

SPACINGS = (FINE, 0.09)  # Å in the cached grid, for soft and for sharp transfer functions
COARSEST = 2.0  # times those: a larger field's grid is not trusted where its cells show
FUSSY = (0.33, 0.17)  # of the usual step, without and with gradient windows
CLOSE_UP = 50  # pixels a grid spacing, past which the grid could misplace an edge or a cusp visibly
MOST_APART = 8  # pixels between sparse rays
BEND = 10 / 255  # interpolation errs by an eighth of this second difference


class VolumePainter(MediumPainter[Volume]):
    def __init__(self) -> None:
        self._table = Memo(TransferTable)
        self._cache, self._fine_cache = Memo(cache_field), Memo(cache_field)
        self._terms, self._grid = Memo(terms_sampler), Memo(grid_sampler)
        self._densities = DensitySamplers()
        self._targets = Targets()

    def update(self, layer: Volume) -> Floats | None:
        self.table = self._table(layer.transfer())
        # In steps, so that dragging a shape seldom samples the field again.
        least = self.table.least
        self.floor = float(least * 4 ** np.floor(np.log2(self.table.floor / least) / 2))
        sampler = self.sampler(layer) if np.isfinite(self.floor) else None
        return None if sampler is None else sampler.box

    def sampler(self, layer: Volume, pixel: float = np.inf) -> Sampler | None:
        """The quickest that is true to the field where a pixel is this wide, in Å."""
        field, sharp = layer.field, self.table.transfer.is_sharp
        if isinstance(field, ApproximateDensity):
            return self._densities.sampler(layer, self.table.transfer, self.floor)
        spacing = cache_spacing(field) if isinstance(field, GridField) else SPACINGS[sharp]
        if spacing is None:
            return self._grid(field)
        cache = self._cache(field, self.floor, spacing)
        if cache is None:
            return None
        too_coarse = cache.spacing > CLOSE_UP * pixel
        if not isinstance(field, GridField) and pixel < cache.spacing:
            too_coarse |= cache.spacing > COARSEST * spacing
        if layer.method == "grid" or (layer.method == "auto" and not too_coarse):
            return cached_sampler(cache)
        if isinstance(field, GridField):
            return self._grid(field)
        if isinstance(field, GaussianField):
            return self._terms(field, self.floor, cache)
        return cached_sampler(self._fine_cache(field, self.floor, spacing / 2) or cache)

    def medium(self, layer: Volume, view: View, box: Floats, mixed: bool) -> Medium:
        pixel, far_pixel = pixel_sizes(view, box)
        sampler = self.sampler(layer, np.inf if view.draft else pixel)
        assert sampler is not None
        stride = self._stride(layer, view.draft)
        if mixed and view.draft:  # they have no sparse rays to save time with
            stride *= 2
        slabs = sampler.slabs(stride)
        if mixed and slabs > 1:  # longer steps add noise, where a cut loop would drop the far side
            stride, slabs = stride * slabs, 1

        apart = min(sampler.detail / far_pixel / max(layer.quality, 1), MOST_APART)
        if slabs > 1 or (layer.method == "exact" and not view.draft):
            apart = 1
        elif view.draft:
            apart = max(apart, 2)
        origin = sampler.box.mean(axis=0)
        return Medium(
            sampler.shader,
            sampler.defines | self.table.defines(layer),
            sampler.inputs | self.table.inputs(layer) | {"clip_plane": clip_plane(layer, origin)},
            view.shifted(origin),
            sampler.box - origin,
            stride,
            slabs,
            max(int(apart), 1),
            np.inf if view.draft else BEND / min(layer.quality, 1),
            self._targets,
        )

    def _stride(self, layer: Volume, draft: bool) -> float:
        # Thin shells and styles respond to the gradient's every turn, which no table integrates.
        styled = layer.silhouette or layer.edge or self.table.transfer.uses_gradient
        fussy = self.table.has_medium and (styled or self.table.transfer.is_sharp)
        fussy = fussy and not isinstance(layer.field, ApproximateDensity)  # smooth, and vast
        windowed = any(shape.gradient != (0, 1) for shape in layer.shapes)
        stride = (FUSSY[windowed] if fussy and not draft else 1) / layer.quality
        # Surfaces are sought at the full pace whatever the quality, so they are always clean.
        return min(stride, 1) if self.table.surfaces else stride


def clip_plane(layer: Volume, origin: Floats) -> Floats:
    """For `span_behind_plane`, in a frame with this origin."""
    return np.array([0.0, 0.0, 0.0, -1.0]) if layer.clip is None else layer.clip.equation(origin)

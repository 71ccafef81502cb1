"""Draws isosurfaces: a guide leads each ray near, and the field itself settles the hit."""

import numpy as np
from gpu.types import GPUBatch, GPUTexture

from ...look.colors.color import to_linear
from ...look.surfaces.isosurface import Isosurface
from ...model.units import Floats
from ..device.context import state
from ..device.program import program
from ..painter import Memo, Painter
from ..silhouette import silhouette_of_balls
from ..view import View
from .surface import Surface, upload_paint, upload_surface

TILE = 4  # pixels a side that share a first, coarse ray
FAR = 1e30  # as in guide.glsl


class IsosurfacePainter(Painter[Isosurface]):
    def __init__(self) -> None:
        self._upload = Memo(upload_surface)
        self._paint = Memo(upload_paint)

    def update(self, layer: Isosurface) -> Floats | None:
        surface = self._upload(layer.field, abs(layer.level))
        if surface is None or not layer.opacity:
            return None
        layer.color_scale()  # slow the first time, and here it can show its progress
        return surface.box

    def draw_opaque(self, layer: Isosurface, view: View) -> None:
        if layer.opacity == 1:
            self._draw(layer, view, None)

    def sheets(self, layer: Isosurface) -> int:
        if layer.opacity == 1:
            return 0
        # Until a fiftieth of the light is left; a lobe has two faces.
        return 2 * int(np.clip(np.ceil(np.log(0.02) / np.log(1 - layer.opacity)), 1, 4))

    def draw_sheet(self, layer: Isosurface, view: View, front: GPUTexture) -> None:
        if layer.opacity < 1:
            self._draw(layer, view, front)

    def _draw(self, layer: Isosurface, view: View, front: GPUTexture | None) -> None:
        surface = self._upload(layer.field, abs(layer.level))
        assert surface
        view = view.shifted(surface.origin)
        rectangle = view.rectangle(surface.box - surface.origin)
        if not (rectangle[2:] > rectangle[:2]).all():
            return
        positive, negative = to_linear(layer.lobe_colors())
        colors = layer.color_scale()
        area = silhouette_of_balls(view, *surface.cover, margin=TILE)
        inputs = {
            "rectangle": view.rectangle(),
            "tiles": self._tiles(surface, view, area),
            "tile_offset": np.mod(view.region[:2], TILE),
            "front": front,
            "positive": (*positive, layer.opacity),
            "negative": (*negative, layer.opacity),
            "clip_plane": layer.clip and layer.clip.equation(surface.origin),
            **surface.inputs,
            **(self._paint(colors, surface) if colors else {}),
            **view.inputs,
        }
        sheet = {"SHEET": front is not None, "TILE": TILE}
        looks = {"PAINTED": colors is not None, "CLIPPED": layer.clip is not None}
        hits = view.scratch("isosurface", "RGBA8", "R32F", depth=True)
        with hits.bound():
            with state(depth_test="ALWAYS"):
                program("surfaces/isosurface_mask.glsl", **sheet).draw(area, **inputs)
            with state(depth_test="LESS"):
                program("surfaces/isosurface.glsl", **sheet, **looks, **surface.defines).draw(
                    area, **inputs
                )
        program("screen/merge.glsl").draw(area, picture=hits.color, depths=hits.colors[1], **inputs)

    @staticmethod
    def _tiles(surface: Surface, view: View, area: GPUBatch) -> GPUTexture:
        width, height = (length // TILE + 2 for length in view.size)
        tiles = view.targets.get("isosurface tiles", (width, height), "R32F")
        corner = np.mod(view.region[:2], TILE)
        region = np.array([corner, corner + view.size]) / TILE / tiles.size * 2 - 1
        gaussian = surface.defines.get("GAUSSIAN", False)
        with tiles.bound(clear=(FAR,) * 4), state():
            program("surfaces/isosurface_tiles.glsl", TILE=TILE, GAUSSIAN=gaussian).draw(
                area, rectangle=region.ravel(), **surface.inputs, **view.inputs
            )
        return tiles.color

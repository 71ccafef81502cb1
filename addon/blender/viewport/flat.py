"""What lies flat in a view: overlays, the background, the progress line."""

from collections.abc import Hashable, Sequence

import blf
import numpy as np
from bpy.types import Context
from gpu.types import GPUTexture

from ...draw.device.buffers import texture
from ...draw.device.context import state
from ...draw.device.program import program
from ...look.layer import Overlay
from ...look.lighting import Look
from .views import camera_of, cropped, open_area, picture_area


class Artwork:
    """One view's overlays as textures, made again only when they or the view change."""

    def __init__(self) -> None:
        self._key: Hashable = None
        self._sprites: list[tuple[GPUTexture, Sequence[float]]] = []

    def draw(self, context: Context, overlays: Sequence[Overlay], look: Look) -> None:
        size, area = (context.region.width, context.region.height), picture_area(context)
        camera = cropped(camera_of(context), size, area)
        seen = camera.view.tobytes(), camera.projection.tobytes(), size, area, look.saturation
        key = seen, tuple(overlay.revision for overlay in overlays)
        if key != self._key:
            self._key, self._sprites = None, []
            for overlay in overlays:
                for sprite in overlay.sprites(camera, area[2:]):
                    pixels = sprite.pixels / 255
                    pixels[..., :3] = look.toned(pixels[..., :3])
                    left, top = area[0] + sprite.left, area[1] + area[3] - sprite.top
                    corners = left, top - len(pixels), left + pixels.shape[1], top
                    if pixels.size:
                        place = 2 * np.divide(corners, size * 2) - 1
                        self._sprites.append((texture(pixels, "16F"), place))
            self._key = key
        with state("ALPHA_PREMULT"):
            for picture, rectangle in self._sprites:
                program("screen/viewport_flat.glsl").draw(picture=picture, rectangle=rectangle)


def draw_background(look: Look) -> None:
    if look.background_color is not None:
        color = texture([[(*look.toned(look.background_color), 1)]])
        with state(depth_test="LESS_EQUAL"):
            program("screen/viewport_flat.glsl").draw(picture=color, rectangle=(-1, -1, 1, 1))


def draw_status(context: Context, text: str) -> None:
    left, bottom, width, _ = open_area(context)
    scale = context.preferences.system.ui_scale
    blf.size(0, 15 * scale)
    blf.position(0, left + (width - blf.dimensions(0, text)[0]) / 2, bottom + 28 * scale, 0)
    blf.color(0, 1, 1, 1, 1)
    blf.enable(0, blf.SHADOW)
    blf.shadow(0, 5, 0, 0, 0, 1)
    blf.draw(0, text)
    blf.disable(0, blf.SHADOW)

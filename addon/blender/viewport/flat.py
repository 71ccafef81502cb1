"""What lies flat in a view: overlays, the background, a line of progress or trouble."""

from collections.abc import Hashable, Sequence

import blf
import numpy as np
from bpy.types import Context
from gpu.types import GPUTexture
from numpy.typing import ArrayLike

from ...draw.device.buffers import texture
from ...draw.device.context import state
from ...draw.device.program import program
from ...draw.painter import Memo
from ...look.layer import Overlay
from ...look.lighting import Look
from ...look.overlays.layout import arranged
from ...model.units import Bytes
from ..ui import wrapped
from .views import camera_of, cropped, open_area, picture_area


class Artwork:
    """One view's overlays and background as textures, uploaded only when their pixels change."""

    def __init__(self) -> None:
        self._key: Hashable = None
        self._sprites: list[tuple[GPUTexture, Sequence[float]]] = []
        self._textures: dict[Hashable, GPUTexture] = {}
        self._ground = Memo(lambda color: texture([[(*color, 1)]]))

    def draw_background(self, look: Look) -> None:
        if look.background_color is not None:
            color = self._ground(tuple(look.toned(look.background_color)))
            with state(depth_test="LESS_EQUAL"):
                draw_flat(color, (-1, -1, 1, 1))

    def draw(self, context: Context, overlays: Sequence[Overlay], look: Look) -> None:
        size, area = (context.region.width, context.region.height), picture_area(context)
        camera = cropped(camera_of(context), size, area)
        seen = camera.view.tobytes(), camera.projection.tobytes(), size, area, look
        key = seen, tuple(overlay.revision for overlay in overlays)
        if key != self._key:
            self._key, self._sprites = None, []
            before, self._textures = self._textures, {}
            for sprite in arranged(overlays, camera, area[2:], look.background_color):
                height, width, _ = sprite.pixels.shape
                left, top = area[0] + sprite.left, area[1] + area[3] - sprite.top
                if height and width:
                    place = 2 * np.divide((left, top - height, left + width, top), size * 2) - 1
                    self._sprites.append((self._texture(sprite.pixels, look, before), place))
            self._key = key
        with state("ALPHA_PREMULT"):
            for picture, rectangle in self._sprites:
                draw_flat(picture, rectangle)

    def _texture(self, pixels: Bytes, look: Look, before: dict[Hashable, GPUTexture]) -> GPUTexture:
        key = pixels.shape, pixels.tobytes(), look.saturation
        if key in before:
            self._textures[key] = before[key]
        elif key not in self._textures:
            colors = pixels / np.float32(255)
            colors[..., :3] = look.toned(colors[..., :3])
            self._textures[key] = texture(colors, "16F")
        return self._textures[key]


def draw_flat(picture: GPUTexture, rectangle: ArrayLike) -> None:
    """`rectangle` is left, bottom, right and top, from −1 to 1 across the region."""
    program("screen/viewport_flat.glsl").draw(picture=picture, rectangle=rectangle)


def draw_status(context: Context, text: str) -> None:
    """At the top of the view, since plots and the editor lie at its bottom."""
    left, bottom, width, height = open_area(context)
    scale = context.preferences.system.ui_scale
    blf.size(0, 15 * scale)
    blf.color(0, 1, 1, 1, 1)
    blf.enable(0, blf.SHADOW)
    blf.shadow(0, 6, 0, 0, 0, 1)
    for row, line in enumerate(wrapped(text, 0.6 * width)):
        x = left + (width - blf.dimensions(0, line)[0]) / 2
        blf.position(0, x, bottom + height - (64 + 20 * row) * scale, 0)
        blf.draw(0, line)
    blf.disable(0, blf.SHADOW)

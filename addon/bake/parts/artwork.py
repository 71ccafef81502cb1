"""Overlays as a card that stands right in front of the camera, and so shows in any engine."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from ...look.camera import Camera
from ...look.colors.color import Color
from ...look.layer import Layer
from ...look.lighting import Look
from ...look.overlays.layout import arranged
from ...model.units import Bytes, Floats
from .part import Geometry, Part, texture_of

CLEARANCE = 1.02  # the card's depth over the camera's near limit


@dataclass(eq=False)
class Artwork(Layer):
    """Its frame is the camera's."""

    pixels: Bytes  # (h, w, 4), top row first
    corners: Floats  # as `Geometry.card` takes them

    def landmarks(self) -> Floats:
        return np.empty((0, 4))


def artwork_of(
    layers: Iterable[Layer], camera: Camera, size: tuple[int, int], ground: Color | None = None
) -> list[Artwork]:
    """The overlays among the layers as one, or none if they draw nothing."""
    if not (sprites := arranged(layers, camera, size, ground)):
        return []
    canvas = Image.new("RGBA", size)
    for sprite in sprites:
        canvas.alpha_composite(Image.fromarray(sprite.pixels), (sprite.left, sprite.top))
    if (box := canvas.getbbox()) is None:
        return []
    left, top, right, bottom = box
    places = np.array([(x, size[1] - y, 1) for x in (left, right) for y in (bottom, top)])
    origins, directions = replace(camera, view=np.eye(4)).rays(size)
    corners = places @ (origins + CLEARANCE * camera.near * directions).T
    return [Artwork(np.array(canvas.crop(box)), corners, transform=np.linalg.inv(camera.view))]


def artwork_parts(layer: Artwork, look: Look) -> list[Part]:
    texture = layer.pixels
    if look.saturation != 1:
        texture = texture_of(texture[..., :3] / 255, texture[..., 3] / 255, look)
    return [Part("", "mesh", Geometry.card(layer.corners), "flat", {}, texture)]

"""A screen makes one picture out of several views of a scene."""

from collections.abc import Iterator
from dataclasses import replace

from ..look.camera import Camera
from ..look.layer import Overlay
from ..look.shot import Shot
from ..model.units import Bytes, Floats


class Screen:
    """The plain, flat one. `Stereo`, `Panorama` and `Wall` build on it."""

    def views(self, shot: Shot) -> list[Shot]:
        return [shot]

    def compose(self, pictures: Iterator[Bytes], size: tuple[int, int]) -> Bytes:
        """Take one picture for each of the views from `pictures`; `size` is the shot's."""
        return next(pictures)


def surround_view(shot: Shot, view: Floats, projection: Floats, size: tuple[int, int]) -> Shot:
    """One of several views that meet at their edges: they share lights, and have no labels."""
    camera = shot.camera
    return replace(
        shot,
        layers=tuple(layer for layer in shot.layers if not isinstance(layer, Overlay)),
        camera=Camera(view, projection, max(camera.near, 1e-3), camera.far, camera.view[:3, :3]),
        size=size,
    )

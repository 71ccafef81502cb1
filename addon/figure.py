"""`Figure`: pictures from Python, with no window."""

from functools import partial
from typing import Any, TypeVar

from numpy.typing import ArrayLike

from .fields.base import Field
from .look.camera import Camera
from .look.color import ColorLike, as_rgba
from .look.framing import best_camera
from .look.isosurface import Isosurface
from .look.layer import Layer
from .look.lighting import Look
from .look.shot import DEFAULT_SAMPLES, Shot
from .model.units import Bytes, Floats

LayerKind = TypeVar("LayerKind", bound=Layer)


class Figure:
    def __init__(
        self,
        size: tuple[int, int] = (1280, 720),
        samples: int = DEFAULT_SAMPLES,
        background: ColorLike | None = None,
    ) -> None:
        self.size, self.samples, self.background = size, samples, background
        self.layers: list[Layer] = []
        self.lighting = Look()
        self._aim: partial[Camera] | None = None

    def add(self, layer: LayerKind) -> LayerKind:
        layer.check()
        self.layers.append(layer)
        return layer

    def add_isosurface(self, field: Field, level: float = 0.05, **options: Any) -> Isosurface:
        return self.add(Isosurface(field, level, **options))

    def look(
        self,
        eye: ArrayLike,
        target: ArrayLike,
        up: ArrayLike = (0, 1, 0),
        fov: float = 30,
        ortho: float | None = None,
    ) -> None:
        self._aim = partial(Camera.looking, eye, target, up, fov=fov, ortho=ortho)

    def shot(self) -> Shot:
        aspect = self.size[0] / self.size[1]
        camera = self._aim(aspect=aspect) if self._aim else best_camera(self.layers, aspect)
        background = (0.0, 0.0, 0.0, 0.0) if self.background is None else as_rgba(self.background)
        return Shot(tuple(self.layers), camera, self.size, self.lighting, self.samples, background)

    def render(self, engine: str = "viewport") -> Bytes:
        from .draw.offscreen import render_pixels

        return render_pixels(self.shot())

    def depth(self) -> Floats:
        from .draw.offscreen import render_depth

        return render_depth(self.shot())

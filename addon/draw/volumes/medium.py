"""One volume made ready for one view, and the passes of volume.glsl that draw it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from gpu.types import GPUTexture

from ...model.units import Floats, Ints
from ..device.context import state
from ..device.program import program
from ..device.target import Target, Targets
from ..view import View, box_corners

MARGIN = 2  # sparse rays beyond the region, so that tiles judge their borders alike


@dataclass(frozen=True)
class Interval:
    """The depths between which to draw, pixel by pixel."""

    front_depth: GPUTexture
    back_depth: GPUTexture
    opaque_depth: GPUTexture


@dataclass(frozen=True, eq=False)
class Medium:
    """A soft picture needs few rays: one is cast every `apart` pixels, and the pixels between get
    their own only where the picture bends by more than `tolerance` or something cuts into it."""

    shader: str
    defines: dict[str, Any]
    inputs: dict[str, Any]
    view: View
    box: Floats  # in the view's frame
    stride: float  # scales the steps along a ray
    slabs: int  # passes among which a ray is shared out, where one would loop for too long
    apart: int
    tolerance: float
    targets: Targets  # its own, as several media may be waiting to be drawn

    def draw_over(self, interval: Interval, picture: Target) -> None:
        """Lay it over a picture, whose depth buffer it uses as it likes."""
        if self.apart == 1:
            with picture.bound(), state(blend="ALPHA_PREMULT"):
                for slab in reversed(range(self.slabs)):
                    self.march(interval, share=(slab / self.slabs, (slab + 1) / self.slabs))
            return
        rays, verdicts = self._sparse
        with picture.bound():
            with state(blend="ALPHA_PREMULT", depth_test="ALWAYS"):
                program("volumes/sparse_fill.glsl").draw(
                    colors=rays.color, verdicts=verdicts.color, **self._inputs(interval)
                )
            # The depth test drops the pixels that are done before their shader runs.
            with state(blend="ALPHA_PREMULT", depth_test="LESS"):
                self.march(interval)

    def march(self, interval: Interval, variant: str | None = None, **inputs: Any) -> None:
        """A ray for every pixel, into the bound target."""
        defines = self.defines | ({variant: True} if variant else {})
        program(self.shader, **defines).draw(**self._inputs(interval) | inputs)

    def _inputs(self, interval: Interval) -> dict[str, Any]:
        return self._shared | vars(interval)

    @cached_property
    def _shared(self) -> dict[str, Any]:
        return {
            **self.inputs,
            **self.view.inputs,
            "rectangle": self.view.rectangle(self.box),
            "share": (0.0, 1.0),
            "spacing": (self.stride, self.apart, *self._first_ray.tolist()),
        }

    @cached_property
    def _first_ray(self) -> Ints:
        """Sparse rays are counted from the whole picture's corner."""
        return np.array(self.view.region[:2]) // self.apart - MARGIN

    @cached_property
    def _sparse(self) -> tuple[Target, Target]:
        corner, size = np.array(self.view.region[:2]), np.array(self.view.size)
        counts = size // self.apart + 2 * MARGIN + 3
        pixels = corner + (self._shared["rectangle"].reshape(2, 2) + 1) / 2 * size
        nodes = pixels / self.apart - self._first_ray + [[-MARGIN - 1], [MARGIN + 2]]
        rectangle = (2 * nodes / counts - 1).ravel()
        rays = self.targets.get("rays", tuple(counts.tolist()), "RGBA32F", "RGBA32F")
        verdicts = self.targets.get("verdicts", rays.size, "RGBA32F")
        with rays.bound(), state():
            program(self.shader, SPARSE=True, **self.defines).draw(
                **self._shared | {"rectangle": rectangle}
            )
        with verdicts.bound(), state():
            program("volumes/sparse_judge.glsl").draw(
                colors=rays.color, met=rays.colors[1], tolerance=self.tolerance, rectangle=rectangle
            )
        return rays, verdicts


def pixel_sizes(view: View, box: Floats) -> tuple[float, float]:
    """The width of a pixel in the view's frame, at a box's middle and at its far end."""
    origin, direction = view.rays
    depths = np.maximum(box_corners(box) @ -view.to_view[2], view.near)
    middle, far = (
        float(np.linalg.norm(origin[:, :2] + depth * direction[:, :2], axis=0).max())
        for depth in (depths.mean(), depths.max())
    )
    return middle, far

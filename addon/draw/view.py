"""One pass over the picture, as a painter sees it: rays, depth range and lights."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..look.camera import Camera
from ..look.shot import Shot
from ..model.units import Floats
from .device.buffers import uniforms
from .device.target import Target, Targets
from .lighting import lighting_uniforms

Region = tuple[int, int, int, int]  # left, bottom, width, height, in the whole picture's pixels
CORNERS = np.indices((2, 2, 2)).reshape(3, -1).T


@dataclass(frozen=True, eq=False)
class View:
    shot: Shot
    region: Region  # the part of the picture that is being drawn
    near: float  # the depths that `encode_depth` maps to 0 and 1
    far: float
    targets: Targets
    transform: Floats  # the frame that the shader works in → the world
    sample: int = 0  # which of the rays through each pixel; 0 goes through its centre
    draft: bool = False  # the view is moving, so a painter may trade accuracy for speed

    @property
    def camera(self) -> Camera:
        return self.shot.camera

    @property
    def size(self) -> tuple[int, int]:
        return self.region[2:]

    def within(self, transform: Floats) -> "View":
        return replace(self, transform=self.transform @ transform)

    def shifted(self, origin: ArrayLike) -> "View":
        """Put the frame's origin here: float32 is exact enough only near zero."""
        shift = np.eye(4)
        shift[:3, 3] = origin
        return self.within(shift)

    def scratch(self, name: str, *formats: str, depth: bool = False) -> Target:
        return self.targets.get(name, self.size, *formats, depth=depth)

    @cached_property
    def to_view(self) -> Floats:
        return self.camera.view @ self.transform

    @cached_property
    def to_clip(self) -> Floats:
        """This frame → the region's clip space. Its z is 0: fragments write their own depth."""
        picture, corner, size = np.array(self.shot.size), np.array(self.region[:2]), self.size
        crop = np.diag([*picture / size, 0, 1])
        crop[:2, 3] = (picture - 2 * (corner + jitter(self.sample))) / size - 1
        return crop @ self.camera.projection @ self.to_view

    @cached_property
    def rays(self) -> tuple[Floats, Floats]:
        """As `Camera.rays`, in this frame."""
        origin, direction = self.camera.rays(self.shot.size)
        inverse = np.linalg.inv(self.transform)
        origin = inverse[:3, :3] @ origin
        origin[:, 2] += inverse[:3, 3]
        return origin, inverse[:3, :3] @ direction

    def rectangle(self, box: Floats | None = None) -> Floats:
        """Left, bottom, right and top in clip space around a box (2, 3), for rectangle.glsl."""
        whole = np.array([-1.0, -1.0, 1.0, 1.0])
        if box is None:
            return whole
        clip = box_corners(box) @ self.to_clip.T
        if (clip[:, 3] <= 0).any():
            return whole
        flat, pixel = clip[:, :2] / clip[:, 3:], 2 / np.array(self.size)
        return np.clip(np.append(flat.min(axis=0) - pixel, flat.max(axis=0) + pixel), -1, 1)

    @cached_property
    def inputs(self) -> dict[str, Any]:
        """The uniforms of view.glsl and lighting.glsl."""
        camera = self.camera
        light_frame = camera.view[:3, :3] if camera.light_frame is None else camera.light_frame
        to_light = light_frame @ self.transform[:3, :3]
        view = uniforms(
            self.to_clip.T,
            *self.rays[0].T,
            *self.rays[1].T,
            -self.to_view[2],
            (self.near, self.far, 1 / (self.far - self.near), camera.perspective),
            (*np.add(self.region[:2], jitter(self.sample)), *self.region[:2]),
            (*self.shot.size, self.sample, self.shot.samples),
        )
        return {"view": view, "lighting": lighting_uniforms(self.shot.look, to_light)}


def box_corners(box: Floats) -> Floats:
    """The eight corners (8, 4) of a box (2, 3), with w = 1."""
    return np.column_stack([np.where(CORNERS, box[1], box[0]), np.ones(8)])


def jitter(sample: int) -> Floats:
    """Where in the pixel a sample lies. Any first few of this sequence (R2) are spread evenly."""
    place = (0.5 + sample * np.array([0.7548776662466927, 0.5698402909980532])) % 1 - 0.5
    return np.round(place * 64) / 64  # exact beside any pixel's number, so tiles match to the bit

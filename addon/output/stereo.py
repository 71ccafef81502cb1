"""A picture for each eye, and the ways to join the two."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..checks import check_choice, check_positive
from ..look.camera import Camera
from ..look.framing import world_landmarks
from ..look.shot import Shot
from ..model.units import Bytes
from .images import on_white
from .screen import Screen

Mode = Literal["side-by-side", "cross-eyed", "anaglyph", "interlaced"]
LUMA = np.array([0.299, 0.587, 0.114], np.float32)


@dataclass(frozen=True)
class Stereo(Screen):
    mode: Mode = "side-by-side"
    convergence: float | None = None  # Å to the plane of the screen; None: the scene's middle
    separation: float | None = None  # Å between the eyes; None: a thirtieth of the convergence

    def __post_init__(self) -> None:
        check_choice("mode", self.mode, Mode)
        for name in ("convergence", "separation"):
            if (length := getattr(self, name)) is not None:
                check_positive(name, length)

    def views(self, shot: Shot) -> list[Shot]:
        convergence = self.convergence or _middle_depth(shot)
        half = (self.separation or convergence / 30) / 2
        return [replace(shot, camera=_eye(shot.camera, x, convergence)) for x in (-half, half)]

    def compose(self, pictures: Iterator[Bytes], size: tuple[int, int]) -> Bytes:
        return join_eyes(next(pictures), next(pictures), self.mode)


def join_eyes(left: Bytes, right: Bytes, mode: Mode) -> Bytes:
    if mode in ("side-by-side", "cross-eyed"):
        return np.hstack([left, right] if mode == "side-by-side" else [right, left])
    if mode == "interlaced":
        return np.where(np.arange(len(left))[:, None, None] % 2, right, left)
    # Red against cyan. The left eye gets brightness, not red, or it would miss all that is blue.
    joined = np.array(on_white(right).convert("RGBA"))
    joined[..., 0] = np.round(np.asarray(on_white(left)) @ LUMA)
    return joined


def _eye(camera: Camera, offset: float, convergence: float) -> Camera:
    """Moved sideways, not turned: both eyes keep one window, so no point shifts vertically."""
    view, projection = camera.view.copy(), camera.projection.copy()
    view[0, 3] -= offset
    projection[0, 2] -= projection[0, 0] * offset / convergence
    return replace(camera, view=view, projection=projection)


def _middle_depth(shot: Shot) -> float:
    depths = shot.camera.project(world_landmarks(shot.layers)[:, :3], shot.size)[:, 2]
    ahead = depths[depths > 0]
    return float(ahead.min() + ahead.max()) / 2 if len(ahead) else 10.0

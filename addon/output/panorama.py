"""All that surrounds the camera, from the faces of a cube."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..checks import check_choice
from ..look.camera import Camera, view_matrix
from ..look.shot import Shot
from ..model.units import Bools, Bytes, Floats, Ints
from .screen import Screen, surround_view

Mode = Literal["equirectangular", "dome"]
# In the camera's frame. A dome has no use for the last, which looks back.
GAZES = np.array([(0, 0, -1), (1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1)])
FACES = np.array([view_matrix((0, 0, 0), gaze, (0, 1, 0)) for gaze in GAZES])
REACH = 1.05  # faces overlap, so that filtering has neighbours at their edges
BAND = 1 << 20  # pixels at a time


@dataclass(frozen=True)
class Panorama(Screen):
    """360° × 180° around the gaze, or a dome master: a 180° fisheye with the gaze overhead."""

    mode: Mode = "equirectangular"

    def __post_init__(self) -> None:
        check_choice("mode", self.mode, Mode)

    def views(self, shot: Shot) -> list[Shot]:
        per_radian = (min(shot.size) if self.mode == "dome" else shot.size[0] / 2) / np.pi
        side = int(np.ceil(2 * REACH * per_radian)) + 8
        fov = 2 * np.degrees(np.arctan(REACH))
        lens = Camera.looking((0, 0, 0), GAZES[0], aspect=1, fov=fov).projection
        return [
            surround_view(shot, face @ shot.camera.view, lens, (side, side))
            for face in self._faces()
        ]

    def compose(self, pictures: Iterator[Bytes], size: tuple[int, int]) -> Bytes:
        faces = np.array([next(pictures) for _ in self._faces()])
        picture = np.zeros((*size[::-1], 4), np.uint8)
        for rows in np.array_split(np.arange(size[1]), 1 + size[0] * size[1] // BAND):
            directions, seen = self.directions(*np.meshgrid(np.arange(size[0]), rows), size)
            picture[rows] = _look_up(faces, directions) * seen[..., None]
        return picture

    def directions(self, x: Ints, y: Ints, size: tuple[int, int]) -> tuple[Floats, Bools]:
        """Where pixels look, in the camera's frame, and whether each is part of the picture."""
        right, up = x + 0.5 - size[0] / 2, size[1] / 2 - y - 0.5
        if self.mode == "dome":
            angle, around = np.hypot(right, up) * np.pi / min(size), np.arctan2(up, right)
            parts = np.sin(angle) * np.cos(around), np.sin(angle) * np.sin(around), -np.cos(angle)
            return np.stack(parts, axis=-1), angle <= np.pi / 2
        turn, tilt = right * 2 * np.pi / size[0], up * np.pi / size[1]
        parts = np.cos(tilt) * np.sin(turn), np.sin(tilt), -np.cos(tilt) * np.cos(turn)
        return np.stack(parts, axis=-1), np.ones(x.shape, bool)

    def _faces(self) -> Floats:
        return FACES[:5] if self.mode == "dome" else FACES


def _look_up(faces: Bytes, directions: Floats) -> Bytes:
    """Bilinear, weighing colours by their alpha so that edges get no fringe."""
    face, side = np.argmax(directions @ GAZES[: len(faces)].T, axis=-1), faces.shape[1]
    local = np.einsum("...ij,...j->...i", FACES[face, :3, :3], directions)
    places = (local[..., :2] * (-1, 1) / (REACH * local[..., 2:]) + 1) * side / 2 - 0.5
    places = np.clip(places, 0, side - 1.001)
    first = places.astype(int)
    total = np.zeros((*face.shape, 4), np.float32)
    for corner in np.ndindex(2, 2):
        texels = faces[face, first[..., 1] + corner[1], first[..., 0] + corner[0]]
        weight = np.prod(1 - np.abs(places - first - corner), axis=-1) * texels[..., 3]
        total[..., :3] += weight[..., None] * texels[..., :3]
        total[..., 3] += weight
    total[..., :3] /= np.maximum(total[..., 3:], 1e-6)
    return np.round(total).astype(np.uint8)

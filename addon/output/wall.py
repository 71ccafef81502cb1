"""A wall of display panels, each a window seen from the viewer's head (Reda et al.)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib import resources
from pathlib import Path
from typing import Literal

import numpy as np

from .. import limits
from ..checks import as_numbers, check_between, check_choice, check_positive
from ..errors import ReadError, UsageError
from ..files import PathLike
from ..formats.text import read_text
from ..look.presets import blaming, parse_versioned
from ..look.presets.settings import build, options_for
from ..look.shot import Shot, check_size
from ..model.units import Bytes, Floats
from .screen import Screen, surround_view
from .stereo import join_eyes

Mode = Literal["interlaced", "anaglyph"]
Point = tuple[float, float, float]  # metres in the room: x right, y up, and −z straight ahead


@dataclass(frozen=True)
class Panel:
    lower_left: Point
    lower_right: Point
    upper_left: Point
    pixels: tuple[int, int]
    place: tuple[int, int]  # of its top left pixel, in the picture of the whole wall

    def __post_init__(self) -> None:
        check_size(self.pixels, "pixels")
        right, up = self.edges()
        if not abs(right @ up) < 1e-2 * np.linalg.norm(right) * np.linalg.norm(up):
            raise UsageError("upper_left must make a right angle with the lower edge.")
        if min(self.place) < 0:
            raise UsageError("place counts pixels from the top left, so it cannot be negative.")

    def edges(self) -> Floats:
        return np.subtract([self.lower_right, self.upper_left], self.lower_left)

    def axes(self) -> Floats:
        """Rows: right, up, and out of its face."""
        right, up = self.edges()
        axes = np.array([right, np.cross(np.cross(right, up), right), np.cross(right, up)])
        return axes / np.linalg.norm(axes, axis=1, keepdims=True)

    def projection(self, eye: Floats) -> Floats:
        corner = self.axes() @ (self.lower_left - eye)
        if corner[2] >= 0:
            raise UsageError(
                f"The head is behind the panel at {self.place}. Move it into the room, or swap "
                "that panel's left and right corners."
            )
        size = np.linalg.norm(self.edges(), axis=1)
        projection = np.diag([*(-2 * corner[2] / size), 0, 0])
        projection[:2, 2] = 2 * corner[:2] / size + 1
        projection[3, 2] = -1
        return projection


@dataclass(frozen=True)
class Wall(Screen):
    """The room stands in the scene so that `head` is at the camera and −z is the camera's gaze."""

    panels: tuple[Panel, ...]
    head: Point = (0.0, 1.6, 0.0)
    eye_separation: float = 0.063
    scale: float = 10.0  # Å of the scene for each metre of the room
    stereo: Mode | None = None
    # Where the head has moved to in the scene, in Å, while the room stays with the camera.
    tracked_head: Point | None = None

    def __post_init__(self) -> None:
        if not self.panels:
            raise UsageError("panels must list at least one panel.")
        check_positive("scale", self.scale)
        check_between("eye_separation", self.eye_separation, 0)
        as_numbers("head", self.head, 3)
        if self.tracked_head is not None:
            as_numbers("tracked_head", self.tracked_head, 3)
        if self.stereo is not None:
            check_choice("stereo", self.stereo, Mode)
        check_size(self.size, "The wall")

    @property
    def size(self) -> tuple[int, int]:
        width, height = np.max([np.add(p.place, p.pixels) for p in self.panels], axis=0).tolist()
        return width, height

    def views(self, shot: Shot) -> list[Shot]:
        head = np.array(self.head)
        if self.tracked_head is not None:
            head = head + (shot.camera.view @ (*self.tracked_head, 1))[:3] / self.scale
        offsets = (-self.eye_separation / 2, self.eye_separation / 2) if self.stereo else (0,)
        # The eyes lie parallel to each panel, so that people may look anywhere.
        return [
            self._view(shot, panel, head + offset * panel.axes()[0])
            for panel in self.panels
            for offset in offsets
        ]

    def compose(self, pictures: Iterator[Bytes], size: tuple[int, int]) -> Bytes:
        whole = np.zeros((*self.size[::-1], 4), np.uint8)
        for panel in self.panels:
            picture = next(pictures)
            if self.stereo:
                picture = join_eyes(picture, next(pictures), self.stereo)
            self.part(whole, panel)[...] = picture
        return whole

    @staticmethod
    def part(whole: Bytes, panel: Panel) -> Bytes:
        (left, top), (width, height) = panel.place, panel.pixels
        return whole[top : top + height, left : left + width]

    def _view(self, shot: Shot, panel: Panel, eye: Floats) -> Shot:
        view = np.eye(4)
        view[:3, :3] = panel.axes()
        view[:3, 3] = panel.axes() @ (self.head - eye) * self.scale
        return surround_view(shot, view @ shot.camera.view, panel.projection(eye), panel.pixels)


def read_wall(source: PathLike = "cave2", **changes: object) -> Wall:
    """The bundled wall of that name, or the one in a TOML file."""
    bundled = resources.files(f"{__name__.rsplit('.', 2)[0]}.presets") / "walls" / f"{source}.toml"
    if not Path(source).suffix and bundled.is_file():
        text = bundled.read_text(encoding="utf-8")
    else:
        text = read_text(Path(source), limits.SETTINGS_BYTES)
    with blaming(str(source), text):
        table = parse_versioned(text, str(source))
        table.pop("description", None)
        if "panels" not in table:
            raise ReadError(source, "It lists no panels", "Describe each under [[panels]]")
        wall = build(Wall, options_for(Wall, table, ()), ())
    return replace(wall, **changes)

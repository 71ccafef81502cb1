"""Parts over a run of frames, gathered before anything in Blender is touched."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from .. import progress
from ..draw.view import box_corners
from ..files import png_bytes
from ..look.layer import Layer
from ..look.lighting import Look
from ..model.units import Floats
from .files import write_voxels
from .nodes.haze import haze_settings
from .parts import named_layers, parts_of
from .parts.digest import digest
from .parts.part import Finish, Form, Geometry, Part, Settings, Voxels


@dataclass(frozen=True, eq=False)
class State:
    """A part at one frame. Equal contents are one object, and voxels wait in a file."""

    form: Form
    finish: Finish
    content: Geometry | Path
    box: Floats
    settings: Settings
    texture: bytes | None  # a PNG


@dataclass
class Track:
    """One part through time; it has no entry for frames at which it is absent."""

    states: dict[int, State] = field(default_factory=dict)
    transforms: dict[int, Floats] = field(default_factory=dict)

    @property
    def sample(self) -> State:
        return next(iter(self.states.values()))

    def nearest(self, count: int) -> list[int]:
        """For each of so many frames, the last one at which it was present, or else its first."""
        present = np.array(list(self.states))
        return present[(np.searchsorted(present, range(count), "right") - 1).clip(0)].tolist()


class Recording:
    """What one parent object shows, from the frame `first` on."""

    def __init__(self, first: int = 1) -> None:
        self.first = first
        self.tracks: dict[str, Track] = {}
        self.digests: list[str] = []  # one for each frame
        self._contents: dict[str, Geometry | Path] = {}
        self._last: dict[str, tuple[str, dict[str, State]]] = {}

    def __len__(self) -> int:
        return len(self.digests)

    def add(self, layers: Iterable[Layer], look: Look, parent: Floats | None = None) -> None:
        """The next frame. `parent` is the matrix of the object that the parts will hang from."""
        named = named_layers(layers)
        for done, (name, layer) in enumerate(named.items()):
            mark = digest(layer, _finish_of(look))
            if name not in self._last or self._last[name][0] != mark:
                with progress.part("Baking", done, len(named)):
                    parts = parts_of(layer, look)
                states = {f"{name} {part.name}".strip(): self._state(part) for part in parts}
                self._last[name] = mark, states
            for key, state in self._last[name][1].items():
                track = self.tracks.setdefault(key, Track())
                track.states[len(self)] = state
                track.transforms[len(self)] = _relative(layer, parent)
        self._add_haze(look)
        self.digests.append(frame_digest(named.values(), look, parent))

    def corners(self, frame: int, form: Form | None = None) -> Floats:
        """(n, 4), with w = 1, of the boxes of a frame's parts, or of its parts of one form."""
        corners = [
            box_corners(track.states[frame].box) @ track.transforms[frame].T
            for track in self.tracks.values()
            if frame in track.states and form in (None, track.sample.form)
        ]
        return np.concatenate([np.empty((0, 4)), *corners])

    def _add_haze(self, look: Look) -> None:
        frame, corners = len(self), self.corners(len(self))
        for track in self.tracks.values():
            if state := track.states.get(frame):
                own = corners @ np.linalg.pinv(track.transforms[frame])[:3].T
                # As in the viewport, what is translucent stays clear of it.
                opaque = state.settings.get("Opacity", 1) == 1
                haze = haze_settings(look if opaque else replace(look, depth_cue=0.0), own)
                track.states[frame] = replace(state, settings=state.settings | haze)

    @cached_property
    def spool(self) -> TemporaryDirectory[str]:
        return TemporaryDirectory(prefix="molumen-")

    def _state(self, part: Part) -> State:
        mark = digest(part.content)
        if mark not in self._contents:
            if isinstance(part.content, Voxels):
                self._contents[mark] = path = Path(self.spool.name, f"{mark}.vdb")
                write_voxels(part.content, path)
            else:
                self._contents[mark] = part.content
        texture = None if part.texture is None else png_bytes(part.texture)
        content, box = self._contents[mark], part.content.box()
        return State(part.form, part.finish, content, box, part.settings, texture)


def frame_digest(layers: Iterable[Layer], look: Look, parent: Floats | None = None) -> str:
    """Changes whenever a bake of these layers would."""
    shown = named_layers(layers).values()
    return digest(_finish_of(look), *((layer, _relative(layer, parent)) for layer in shown))


def _relative(layer: Layer, parent: Floats | None) -> Floats:
    if parent is None:
        return layer.transform
    # Rounded, so that moving the parent changes nothing.
    return (np.linalg.pinv(parent) @ layer.transform).round(4) + 0.0


def _finish_of(look: Look) -> dict[str, object]:
    """Those settings of a look that parts depend on."""
    others = ("shadows", "occlusion", *["background_color"] * (not look.depth_cue))
    return {name: value for name, value in vars(look).items() if name not in others}

"""Sets layers to one place along a morph: for the viewport, the film and the bake alike."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from ..dataset import Dataset
from ..fields.base import Field
from ..fields.morph import Morph
from ..model.units import Floats
from .camera import Camera
from .colors.color import as_color, is_dark
from .framing import WHOLE, best_axes, frame_spheres, world_landmarks
from .layer import Layer, Overlay, Sprite
from .overlays.color_bar import Scaled
from .overlays.energy_plot import EnergyPlot, has_energies, plot_share
from .overlays.lettering import Annotation, text_sprite
from .surfaces.isosurface import Isosurface
from .survey import survey
from .volumes.volume import Volume

Maker = Callable[..., Layer]  # (key, kind, **attributes) → a layer, which may be one kept before

REACH = 1.7  # Å: how far lobes stand out from the nuclei
SLENDER = 1.4  # the length over the width beyond which copies lie one above the other


@dataclass(frozen=True, eq=False)
class Moment:
    """Morphs of one dataset, such as its HOMO and its LUMO, at one t."""

    morphs: Sequence[Morph]
    t: float

    @cached_property
    def data(self) -> Dataset:
        """The atoms alone, which is quick."""
        return Dataset(self.morphs[0].system(self.t))

    @cached_property
    def solved(self) -> Dataset:
        """The atoms with all their orbitals."""
        return Dataset(self.morphs[0].system(self.t, orbitals=True))

    @cached_property
    def fields(self) -> list[Field | None]:
        return [morph.at(self.t) if morph.covers(self.t) else None for morph in self.morphs]

    @cached_property
    def captions(self) -> list[str]:
        return [
            morph.label(self.t) + " (approximate)" * bool(morph.approximate)
            if morph.covers(self.t)
            else "No orbitals at this step"
            for morph in self.morphs
        ]

    @cached_property
    def shifts(self) -> list[Floats]:
        """A matrix for each morph, which puts its copy beside the one before."""
        step = np.zeros(3)
        if len(self.morphs) > 1 and (swept := self.morphs[0].swept).size:
            axes = _best_side(self.morphs[0])[:2]
            length, width = np.ptp(swept @ axes.T, axis=0) + 2 * REACH
            step = -(width + 1) * axes[1] if length > SLENDER * width else (length + 0.5) * axes[0]
        shifts = np.tile(np.eye(4), (len(self.morphs), 1, 1))
        shifts[:, :3, 3] = np.outer(np.arange(len(shifts)), step)
        return list(shifts)


@dataclass(eq=False)
class Caption(Annotation):
    """A line of text under some points."""

    text: str
    points: Floats  # (n, 3) in the layer's own frame

    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]:
        points = self.points @ self.transform[:3, :3].T + self.transform[:3, 3]
        down = -np.linalg.inv(camera.view)[:3, 1] * np.linalg.norm(self.transform[:3, :3], 2)
        x, y, depth = camera.project(points + 0.8 * REACH * down, size).T
        if not len(depth) or depth.min() <= 0:
            return []
        height = max(self.size * size[1], 9)
        middle, under = (x.min() + x.max()) / 2, min(y.max() + height / 2, size[1] - height)
        letters = text_sprite(self.text, middle, under, height, self.color, role="note")
        paper = 255 if is_dark(as_color(self.color)) else 20
        return [_pill(middle, under, letters.pixels.shape[1], 1.6 * height, paper), letters]


def _pill(x: float, y: float, length: int, height: float, paper: int) -> Sprite:
    """A grey level behind text, which shows only where the picture's own ground differs."""
    rows, columns = np.ogrid[: round(height), : round(length + height / 2)]
    across = np.abs(columns + 0.5 - columns.size / 2) - (columns.size - rows.size) / 2
    distance = np.hypot(np.maximum(across, 0), rows + 0.5 - rows.size / 2)
    pixels = np.full((*distance.shape, 4), paper, np.uint8)
    pixels[..., 3] = 235 * np.clip(rows.size / 2 + 0.5 - distance, 0, 1)
    return Sprite(round(x - columns.size / 2), round(y - rows.size / 2), pixels, "note")


def _new(key: Hashable, kind: type[Layer], /, **attributes: Any) -> Layer:
    return kind(**attributes)


def posed(
    layers: Sequence[Layer],
    moment: Moment,
    *,
    plot: bool = True,
    captions: bool = True,
    ready: bool = False,
    make: Maker = _new,
) -> list[Layer]:
    """Copies of the layers, one set for each morph, with its atoms and its field at that moment.

    The given layers are left as they are. Overlays among them go with the first set. `ready`
    says that they show the first morph at this moment already, as those of a Blender object do.
    """
    found: list[Layer] = []
    bodies = [layer for layer in layers if not isinstance(layer, Overlay)]
    place = bodies[0].transform if bodies else np.eye(4)
    for index, (morph, shift) in enumerate(zip(moment.morphs, moment.shifts, strict=True)):
        copies: dict[Layer, Layer] = {}
        for slot, layer in enumerate(bodies):
            if (changes := _changes(layer, moment, index, ready)) is not None:
                changes["transform"] = layer.transform @ shift
                copies[layer] = make((index, slot), type(layer), **_attributes(layer) | changes)
        found += copies.values()
        for slot, layer in enumerate(layers):
            if isinstance(layer, Overlay) and not index:
                found += _relinked(layer, copies, make, slot)
        if captions:
            text, points = moment.captions[index], morph.swept
            found.append(make(index, Caption, text=text, points=points, transform=place @ shift))
    if plot:
        found.append(make("plot", EnergyPlot, morphs=tuple(moment.morphs), t=moment.t))
    return found


def aim(
    layers: Sequence[Layer], morphs: Sequence[Morph], size: tuple[int, int], plot: bool = True
) -> tuple[Floats, Floats, Floats]:
    """Eye, target and up with which the whole way stays in the picture, and clear of the plot."""
    moments = (Moment(morphs, t) for t in morphs[0].times(7, laps=1))
    spheres = np.vstack(
        [world_landmarks(posed(layers, each, plot=False, captions=False)) for each in moments]
    )
    covered = plot_share(size) if plot and has_energies(morphs) else 0
    room = WHOLE - [[0, 0], [2 * covered, 0]]
    return frame_spheres(spheres, size[0] / size[1], _best_side(morphs[0]), room)


def _best_side(morph: Morph) -> Floats:
    return best_axes(morph.positions(0))


def _attributes(layer: Layer) -> dict[str, Any]:
    return {each.name: getattr(layer, each.name) for each in fields(layer) if each.init}


def _changes(layer: Layer, moment: Moment, index: int, ready: bool) -> dict[str, Any] | None:
    """None for a layer that has nothing to show at this moment."""
    if hasattr(layer, "data"):
        return {} if ready else {"data": moment.data}
    if not hasattr(layer, "field"):
        return {}
    field, first = moment.fields[index], moment.morphs[index].first
    if field is None or first is None:
        return None
    if ready and not index and layer.field is not field:  # a difference or a gradient of it
        return {}
    changes: dict[str, Any] = {"field": field}
    if isinstance(layer, Volume) and layer.range is None:  # or the cloud would pulse
        changes["range"] = survey(first).range
    if isinstance(layer, Isosurface) and (lead := moment.morphs[0].first):
        # A density may stand beside an orbital.
        changes["level"] = layer.level * (first.default_level / lead.default_level)
    if not ready and isinstance(layer, Isosurface) and layer.color_field:
        changes["color_field"] = moment.solved.field(layer.color_field.name)
    if not ready and isinstance(layer, Scaled) and (scale := layer.color_scale()):
        changes |= {"color_map": scale.map, "color_range": scale.limits}  # one key for all the way
    return changes


def _relinked(overlay: Overlay, copies: dict[Layer, Layer], make: Maker, slot: int) -> list[Layer]:
    """Labels, measures and colour bars, tied to the copies; nothing if theirs is not shown."""
    attributes = _attributes(overlay)
    for name, value in attributes.items():
        if isinstance(value, Layer):
            if value not in copies:
                return []
            attributes[name] = copies[value]
    return [make(("overlay", slot), type(overlay), **attributes)]

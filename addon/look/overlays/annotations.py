"""Atom labels, distances and angles, and the scale bar."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...errors import UsageError
from ...fields.morph.coordinate import measure
from ...model.elements import SYMBOLS
from ...model.units import Floats, Ints
from ..camera import Camera
from ..colors.color import ColorLike, as_rgba
from ..framing import world_landmarks
from ..layer import Layer, Overlay, Sprite
from ..particles.atoms import AtomsLayer
from .lettering import INK, line_sprite, rimmed, text_sprite

MOST_LABELS = 500


@dataclass(eq=False, kw_only=True)
class Annotation(Overlay):
    size: float = 0.032  # the letters' height, as a share of the picture's
    color: ColorLike = INK

    def check(self) -> None:
        as_rgba(self.color)
        if not 0 < self.size <= 0.5:
            raise UsageError(f"size is a share of the picture's height; it cannot be {self.size}.")


@dataclass(eq=False)
class Labels(Annotation):
    """Names on those atoms of a layer that can be seen."""

    atoms: AtomsLayer
    selection: str | Sequence[int] | None = None  # MDAnalysis's language, or indices from 0
    # "C1", "C", "1", or the file's own name; or any text for each of some indices
    text: Literal["numbered", "element", "number", "name"] | Mapping[int, str] = "numbered"

    def check(self) -> None:
        super().check()
        if isinstance(self.text, str) and self.text not in (
            "numbered",
            "element",
            "number",
            "name",
        ):
            raise UsageError(f"text cannot be {self.text!r}: numbered, element, number or name.")
        if (count := len(self._indices())) > MOST_LABELS:
            raise UsageError(
                f"{count:,} labels cannot be read. Select at most {MOST_LABELS} atoms."
            )

    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]:
        indices = self._indices()
        places = camera.project(_world_positions(self.atoms, indices), size)
        shown = _on_picture(places, size) & self._in_sight(indices, camera)
        inks = self._inks(indices[shown])
        return [
            text_sprite(self._text(int(atom)), x, y, self.size * size[1], inks[atom])
            for atom, (x, y, _) in zip(indices[shown], places[shown], strict=True)
        ]

    def _inks(self, indices: Ints) -> dict[int, ColorLike]:
        """Unless another colour is chosen, the letters on a dark ball are white."""
        spheres = self.atoms.shapes().spheres
        rows = np.flatnonzero(np.isin(spheres.atoms, indices))
        dark = spheres.colors[rows] @ (0.3, 0.59, 0.11) < 0.55
        dark &= np.allclose(as_rgba(self.color)[:3], INK)
        pairs = zip(spheres.atoms[rows].tolist(), dark, strict=True)
        return {atom: "white" if is_dark else self.color for atom, is_dark in pairs}

    def _indices(self) -> Ints:
        data = self.atoms.data
        if isinstance(self.selection, str):
            return np.flatnonzero(data.select(self.selection))
        if self.selection is None and isinstance(self.text, str):
            return np.arange(len(data.numbers))
        return _atom_indices(self.atoms, list(self.selection or self.text))  # type: ignore[arg-type]

    def _text(self, atom: int) -> str:
        data = self.atoms.data
        if not isinstance(self.text, str):
            return self.text.get(atom, "")
        if self.text == "name" and "name" in data.attribute_names:
            return str(data.attribute("name")[atom])
        symbol = SYMBOLS[data.numbers[atom]]
        return {"element": symbol, "number": f"{atom + 1}"}.get(self.text, f"{symbol}{atom + 1}")

    def _in_sight(self, indices: Ints, camera: Camera) -> np.ndarray:
        """A label over the ball that hides its own atom would name the wrong one."""
        spheres = self.atoms.shapes().spheres
        to_layer = np.linalg.inv(camera.view @ self.atoms.transform)
        seen = np.isin(indices, spheres.atoms)
        for row, point in enumerate(_positions(self.atoms)[indices]):
            to_eye = to_layer[:3, 3] - point if camera.perspective else to_layer[:3, 2] * 1e6
            reach = np.linalg.norm(to_eye)
            offsets = spheres.centers - point
            along = offsets @ (to_eye / reach)
            across = np.einsum("nk,nk->n", offsets, offsets) - along**2
            seen[row] &= not np.any((along > 1e-3) & (along < reach) & (across < spheres.radii**2))
        return seen


@dataclass(eq=False)
class Measure(Annotation):
    """The distance of two atoms, the angle of three or the dihedral of four, counted from 0."""

    atoms: AtomsLayer
    indices: Sequence[int]

    def check(self) -> None:
        super().check()
        if not 2 <= len(self.indices) <= 4 or len(set(self.indices)) < len(self.indices):
            raise UsageError("A measure takes two, three or four different atoms.")
        _atom_indices(self.atoms, self.indices)

    def value(self) -> float:
        """In Å or degrees, in the file's own frame."""
        return float(measure(_positions(self.atoms), np.array([self.indices]))[0])

    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]:
        points, height = _world_positions(self.atoms, self.indices), self.size * size[1]
        places = camera.project(points, size)
        if not _on_picture(places, size, slack=0.5).all():
            return []
        flat, width = places[:, :2], max(height / 11, 1)
        sprites = [line_sprite(flat, width, self.color, dash=height / 3.5)]
        if len(points) == 3:
            arc = camera.project(_arc(points), size)[:, :2]
            sprites.append(line_sprite(arc, width, self.color))
            spot, outward = arc[len(arc) // 2], arc[len(arc) // 2] - flat[1]
        else:
            start, end = flat[len(flat) // 2 - 1 :][:2]
            spot, outward = (start + end) / 2, (end - start)[::-1] * (1, -1)
            outward *= -1 if outward[1] > 0 else 1
        outward = outward / max(np.linalg.norm(outward), 1e-9)
        text = f"{self.value():.3f} Å" if len(points) == 2 else f"{self.value():.1f}°"
        x, y = spot + outward * height * (2.1, 1.0)
        return [*sprites, text_sprite(text.replace("-", "−"), x, y, height, self.color)]


@dataclass(eq=False)
class ScaleBar(Annotation):
    """In perspective it is true at the depth of the middle of `layers`."""

    layers: Sequence[Layer]
    length: float | None = None  # Å; None: a round length near a sixth of the picture's width

    def check(self) -> None:
        super().check()
        if self.length is not None and not self.length > 0:
            raise UsageError(f"length is in Å and must be above zero, not {self.length}.")

    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]:
        depths = camera.project(world_landmarks(self.layers)[:, :3], size)[:, 2]
        depth = (depths.min() + depths.max()) / 2 if camera.perspective else 1.0
        if depth <= 0:
            return []
        # An Å of a scaled object is no longer a unit of the world.
        scale = np.cbrt(abs(np.linalg.det(self.layers[0].transform))) if self.layers else 1.0
        per_angstrom = scale * camera.projection[0, 0] * size[0] / (2 * depth)
        length = self.length or _round_length(size[0] / 6 / per_angstrom)
        height, span = self.size * size[1], length * per_angstrom
        if span > size[0]:
            return []
        left, y, thickness = round(1.5 * height), round(size[1] - 1.5 * height), round(height / 5)
        color = np.round(255 * np.array(as_rgba(self.color))).astype(np.uint8)
        bar = Sprite(left, y, np.tile(color, (max(thickness, 1), max(round(span), 1), 1)))
        text = f"{length:g} Å" if length < 50 else f"{length / 10:g} nm"
        caption = text_sprite(text, left + span / 2, y - 0.4 * height, height, self.color, "ms")
        return [rimmed(bar), caption]


def _positions(atoms: AtomsLayer) -> Floats:
    return atoms.data.positions if atoms.positions is None else np.asarray(atoms.positions)


def _world_positions(atoms: AtomsLayer, indices: Sequence[int] | Ints) -> Floats:
    points = _positions(atoms)[np.asarray(indices, int)]
    return points @ atoms.transform[:3, :3].T + atoms.transform[:3, 3]


def _atom_indices(atoms: AtomsLayer, indices: Sequence[int]) -> Ints:
    array, count = np.asarray(indices, int), len(atoms.data.numbers)
    if ((array < 0) | (array >= count)).any():
        raise UsageError(f"An atom is named that is not among the {count} that there are.")
    return array


def _on_picture(places: Floats, size: tuple[int, int], slack: float = 0.0) -> np.ndarray:
    return (places[:, 2] > 0) & (np.abs(places[:, :2] / size - 0.5) <= 0.5 + slack).all(axis=1)


def _arc(points: Floats) -> Floats:
    arms = points[[0, 2]] - points[1]
    lengths = np.linalg.norm(arms, axis=1, keepdims=True)
    chord = np.linspace(arms[0] / lengths[0], arms[1] / lengths[1], 17)
    chord /= np.maximum(np.linalg.norm(chord, axis=1, keepdims=True), 1e-9)
    return points[1] + 0.55 * lengths.min() * chord


def _round_length(length: float) -> float:
    choices = np.array([1, 2, 5, 10]) * 10.0 ** np.floor(np.log10(length))
    return float(choices[np.argmin(np.abs(np.log(choices / length)))])

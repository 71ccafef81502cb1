"""Atom labels, distances and angles, and the scale bar."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Literal

import numpy as np

from ...checks import check_choice, check_kind, check_positive
from ...errors import UsageError
from ...fields.morph.coordinate import measure
from ...model.elements import SYMBOLS
from ...model.units import Floats, Ints
from ..camera import Camera
from ..colors.color import ColorLike, as_rgba, is_dark
from ..framing import skeleton
from ..layer import Layer, Overlay, Sprite
from ..particles.atoms import AtomsLayer, chosen_atoms
from .layout import Corner, in_corner
from .lettering import Annotation, font, line_sprite, rimmed, text_sprite

Text = Literal["numbered", "element", "number", "name"]  # C1, C, 1, or the file's own name

MOST_LABELS = 500
STRAIGHT = 179.0  # degrees: a wider angle has no plane to draw its arc in


@dataclass(eq=False)
class Labels(Annotation):
    """Names on those atoms of a layer that can be seen."""

    atoms: AtomsLayer
    selection: str | Sequence[int] | None = None  # as a rule's; None: all that have a text
    text: Text | Mapping[int, str] = "numbered"  # or any text for each of some indices

    def check(self) -> None:
        super().check()
        _check_atoms(self.atoms)
        if not isinstance(self.text, Mapping):
            check_choice("text, unless it is like {0: 'Cα'},", self.text, Text)
        if (count := len(self._indices())) > MOST_LABELS:
            raise UsageError(
                f"{count:,} labels cannot be read. Select at most {MOST_LABELS} atoms."
            )

    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]:
        indices = self._indices()
        places = camera.project(_world_positions(self.atoms, indices), size)
        shown = _on_picture(places, size) & self._in_sight(indices, camera)
        inks, height = self._inks(indices[shown]), self.size * size[1]
        # The nearest come first, since a label that would cover an earlier one is left out.
        order = np.flatnonzero(shown)[np.argsort(places[shown, 2], kind="stable")]
        return [
            text_sprite(self._text(atom), x, y, height, inks[atom], role="label")
            for atom, (x, y, _) in zip(indices[order].tolist(), places[order], strict=True)
        ]

    def _inks(self, indices: Ints) -> dict[int, ColorLike]:
        """Unless another colour is chosen, the letters on a dark ball are white."""
        spheres = self.atoms.shapes().spheres
        rows = np.flatnonzero(np.isin(spheres.atoms, indices))
        inks = self.color, self.on_dark().color
        dark = is_dark(spheres.colors[rows]).tolist()
        return {atom: inks[k] for atom, k in zip(spheres.atoms[rows].tolist(), dark, strict=True)}

    def _indices(self) -> Ints:
        everyone, selection = np.arange(len(self.atoms.data.numbers)), self.selection
        if selection is None and isinstance(self.text, Mapping):
            selection = list(self.text)
        return everyone if selection is None else everyone[chosen_atoms(self.atoms.data, selection)]

    def _text(self, atom: int) -> str:
        data = self.atoms.data
        if not isinstance(self.text, str):
            return str(self.text.get(atom, ""))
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
        _check_atoms(self.atoms)
        indices, count = np.atleast_1d(self.indices).tolist(), len(self.atoms.data.numbers)
        is_whole = all(isinstance(index, Integral) for index in indices)
        if not (is_whole and 2 <= len(set(indices)) == len(indices) <= 4):
            raise UsageError("A measure takes two, three or four different atoms.")
        if not 0 <= min(indices) <= max(indices) < count:
            raise UsageError(f"A measure names an atom that is not among the {count} there are.")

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
        if len(points) == 3 and self.value() < STRAIGHT:
            arc = camera.project(_arc(points), size)[:, :2]
            sprites.append(line_sprite(arc, width, self.color))
            spot, outward = arc[len(arc) // 2], arc[len(arc) // 2] - flat[1]
        else:
            start, end = flat[len(flat) // 2 - 1 :][:2]
            spot, outward = (start + end) / 2, (end - start)[::-1] * (1, -1)
            outward *= -1 if outward[1] > 0 else 1
        outward = outward / max(np.linalg.norm(outward), 1e-9)
        text = f"{self.value():.3f} Å" if len(points) == 2 else f"{self.value():.1f}°"
        text = text.replace("-180.0°", "180.0°").replace("-0.0°", "0.0°").replace("-", "−")
        half = np.array([font(max(round(height), 1)).getlength(text), height]) / 2
        x, y = spot + outward * (np.abs(outward) @ half + 0.5 * height)
        return [*sprites, text_sprite(text, x, y, height, self.color, role="note")]


@dataclass(eq=False)
class ScaleBar(Annotation):
    """In perspective it is true at the depth of the middle of `layers`."""

    layers: Sequence[Layer]
    length: float | None = None  # Å; None: a round length near a sixth of the picture's width
    _: KW_ONLY
    corner: Corner = "bottom-left"

    def check(self) -> None:
        super().check()
        check_choice("corner", self.corner, Corner)
        if self.length is not None:
            check_positive("length", self.length)

    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]:
        depths = camera.project(skeleton(self.layers)[:, :3], size)[:, 2]
        depth = (depths.min() + depths.max()) / 2 if camera.perspective else 1.0
        if depth <= 0:
            return []
        # An Å of a scaled object is no longer a unit of the world.
        bodies = (layer.transform for layer in self.layers if not isinstance(layer, Overlay))
        scale = np.cbrt(abs(np.linalg.det(next(bodies, np.eye(4))))) or 1.0
        per_angstrom = scale * camera.projection[0, 0] * size[0] / (2 * depth)
        length = self.length or _round_length(size[0] / 6 / per_angstrom)
        height, span = self.size * size[1], length * per_angstrom
        if span > size[0]:
            return []
        color = np.round(255 * np.array(as_rgba(self.color))).astype(np.uint8)
        bar = Sprite(0, 0, np.tile(color, (max(round(height / 5), 1), max(round(span), 1), 1)))
        text = f"{length:g} Å" if length < 50 else f"{length / 10:g} nm"
        caption = text_sprite(text, span / 2, -0.4 * height, height, self.color, "ms")
        return in_corner([rimmed(bar), caption], self.corner, round(1.3 * height), size)


def _positions(atoms: AtomsLayer) -> Floats:
    return atoms.data.positions if atoms.positions is None else np.asarray(atoms.positions)


def _world_positions(atoms: AtomsLayer, indices: Sequence[int] | Ints) -> Floats:
    points = _positions(atoms)[np.asarray(indices, int)]
    return points @ atoms.transform[:3, :3].T + atoms.transform[:3, 3]


def _check_atoms(atoms: AtomsLayer) -> None:
    check_kind("atoms", atoms, AtomsLayer, "the layer that add_atoms returns")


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

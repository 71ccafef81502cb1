"""Shapes packed for shape.glsl: 16 bytes a sphere, and 32 a stick or a dipole glyph."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ...look.colors.color import to_linear
from ...look.particles.dipoles import Glyphs
from ...look.particles.shapes import MOST_COLORS, Spheres, Sticks
from ...model.cells import bounds_of
from ...model.units import Bools, Floats, Ints
from ..device.buffers import table


@dataclass(frozen=True, eq=False)
class Records:
    kind: Literal["SPHERES", "STICKS", "GLYPHS"]
    origin: Floats  # centres count from here, where float32 is at its finest
    palette: Floats  # (k, 3) sRGB
    places: Floats  # (n, 4), and the two below, as shape.glsl describes them
    axes: Floats | None = None
    sizes: Floats | None = None
    balls_too: bool = False  # among STICKS, as those with no axis

    def __len__(self) -> int:
        return len(self.places)

    @cached_property
    def centers_box(self) -> Floats:
        return bounds_of(self.places)

    @cached_property
    def reach(self) -> float:
        """How far from its centre any shape extends."""
        return float(self.places[:, 3].max())

    @cached_property
    def thinnest(self) -> float:
        """The least radius of a ball or a stick."""
        radii = self.places[:, 3]
        if self.axes is not None:
            radii = np.where(self.axes[:, 3] > 0, self.axes[:, 3], radii)
        return float(radii.min())

    @cached_property
    def box(self) -> Floats:
        """Around the shapes, counted from `origin`."""
        margin = 1.001 * self.reach + 1e-5 * np.abs(self.centers_box).max()
        return self.centers_box + np.array([[-margin], [margin]])

    def take(self, which: Bools) -> "Records":
        axes = None if self.axes is None else self.axes[which]
        return replace(self, places=self.places[which], axes=axes)

    def textures(self, order: Ints | None = None) -> dict[str, Any]:
        rows = {"places": self.places, "axes": self.axes}
        textures = {
            name: table(array if order is None else array.take(order, axis=0))
            for name, array in rows.items()
            if array is not None
        }
        if self.sizes is not None:
            textures["sizes"] = table(self.sizes)
        return {**textures, "palette": table(np.pad(to_linear(self.palette), ((0, 0), (0, 1))))}


def sphere_records(spheres: Spheres) -> Records:
    origin, places = _places(spheres.centers, spheres.radii, spheres.shades)
    return Records("SPHERES", origin, spheres.palette, places)


def stick_records(sticks: Sticks) -> Records:
    halves = (sticks.ends - sticks.starts) / 2
    reaches = np.sqrt(np.einsum("ij,ij->i", halves, halves) + sticks.radii**2) * 1.001
    origin, places = _places(sticks.starts + halves, reaches, sticks.shades[:, 0])
    axes = _rows(halves, _with_shades(sticks.radii, sticks.shades[:, 1]))
    return Records("STICKS", origin, sticks.palette, places, axes)


def joined_records(balls: Records, sticks: Records) -> Records:
    """Balls become sticks with no axis, so that one grid holds both."""
    assert sticks.axes is not None
    places = np.concatenate([balls.places, sticks.places])
    places[: len(balls), :3] += (balls.origin - sticks.origin).astype(np.float32)
    axes = np.concatenate([np.zeros_like(balls.places), sticks.axes])
    return replace(sticks, places=places, axes=axes, balls_too=True)


def glyph_records(glyphs: Glyphs) -> Records:
    reaches = (glyphs.reaches() * 1.001).astype(np.float32)
    origin, places = _places(glyphs.centers, reaches[glyphs.kinds], glyphs.shades)
    half_lengths = np.maximum(glyphs.sizes[:, 4] / 2, 1e-4).astype(np.float32)
    axes = _rows(glyphs.axes * half_lengths[glyphs.kinds, None], glyphs.kinds)
    sizes = glyphs.sizes[:, :4] * (0.5, 1, 1, 1)
    return Records("GLYPHS", origin, glyphs.palette, places, axes, sizes)


def _places(centers: Floats, radii: Floats, shades: Ints) -> tuple[Floats, Floats]:
    origin = np.median(centers[:: 1 + len(centers) // 1000], axis=0).astype(np.float32)
    places = np.empty((len(centers), 4), np.float32)
    for axis in range(3):
        np.subtract(centers[:, axis], origin[axis], out=places[:, axis])
    places[:, 3] = _with_shades(radii, shades)
    return origin.astype(float), places


def _rows(vectors: Floats, last: NDArray[Any]) -> Floats:
    rows = np.empty((len(vectors), 4), np.float32)
    rows[:, :3], rows[:, 3] = vectors, last
    return rows


def _with_shades(radii: Floats, shades: Ints) -> Floats:
    """The nearest floats whose last bits are the shades."""
    bits = np.maximum(radii, 1e-9, dtype=np.float32).view(np.int32)
    bits -= shades
    bits += MOST_COLORS // 2
    bits &= -MOST_COLORS
    bits += shades
    return bits.view(np.float32)

"""Which atom lies under a pixel. One ray is cast at the layers' own shapes, with no GPU."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...model.units import Floats, Ints
from ..camera import Camera
from ..layer import Layer
from .layer import ParticlesLayer
from .shapes import Spheres, Sticks

CHUNK = 1 << 18  # shapes at a time, to keep memory small


@dataclass(frozen=True)
class Pick:
    layer: ParticlesLayer
    atom: int  # its index in the layer's dataset; each half of a bond stands for its atom
    depth: float  # Å along the view axis


def pick(
    layers: Iterable[Layer], camera: Camera, size: tuple[int, int], pixel: tuple[float, float]
) -> Pick | None:
    """The nearest particle at the centre of a pixel, counted from the top left."""
    place = np.array([np.floor(pixel[0]) + 0.5, size[1] - np.floor(pixel[1]) - 0.5, 1])
    start, heading = (matrix @ place for matrix in camera.rays(size))
    best = None
    for layer in layers:
        if not (isinstance(layer, ParticlesLayer) and layer.visible):
            continue
        if not np.linalg.det(layer.transform):
            continue
        inverse = np.linalg.inv(layer.transform)
        origin, direction = inverse[:3] @ np.append(start, 1), inverse[:3, :3] @ heading
        pace = np.linalg.norm(direction)
        shapes = layer.shapes()
        for parts in (shapes.spheres, shapes.sticks):
            for first in range(0, len(parts), CHUNK):
                chunk = parts.take(slice(first, first + CHUNK))
                with np.errstate(invalid="ignore", divide="ignore"):
                    distances, atoms = _enter(chunk, origin, direction / pace)
                depths = distances / pace
                depths = np.where((depths >= camera.near) & (depths <= camera.far), depths, np.inf)
                nearest = np.argmin(depths)
                if depths[nearest] < (best.depth if best else np.inf):
                    best = Pick(layer, int(atoms[nearest]), float(depths[nearest]))
    return best


def _enter(parts: Spheres | Sticks, origin: Floats, direction: Floats) -> tuple[Floats, Ints]:
    """The distance to each, which is NaN for a miss, and the atom that it shows."""
    if isinstance(parts, Spheres):
        return _enter_spheres(parts, origin, direction)
    return _enter_sticks(parts, origin, direction)


def _enter_spheres(spheres: Spheres, origin: Floats, direction: Floats) -> tuple[Floats, Ints]:
    offsets = spheres.centers - origin
    closest = offsets @ direction
    chords = spheres.radii**2 + (closest**2 - np.einsum("ij,ij->i", offsets, offsets))
    return closest - np.sqrt(chords), spheres.atoms


def _enter_sticks(sticks: Sticks, origin: Floats, direction: Floats) -> tuple[Floats, Ints]:
    halves = (sticks.ends - sticks.starts.astype(float)) / 2
    offsets = sticks.starts + halves - origin
    closest = offsets @ direction
    offsets -= closest[:, None] * direction
    lengths = np.linalg.norm(halves, axis=1)
    heights, slants = np.einsum("ij,ij->i", offsets, halves) / lengths, halves @ direction / lengths
    slants[slants == 0] = 1e-12
    across = np.maximum(1 - slants**2, 1e-12)
    middles = -heights * slants / across
    gaps = np.einsum("ij,ij->i", offsets, offsets) - heights**2 - sticks.radii**2
    sides, caps = np.sqrt(middles**2 - gaps / across), lengths / np.abs(slants)
    enter = np.maximum(middles - sides, heights / slants - caps)
    leave = np.minimum(middles + sides, heights / slants + caps)
    atoms = np.where(enter * slants > heights, sticks.atoms[:, 1], sticks.atoms[:, 0])
    return np.where(enter < leave, closest + enter, np.nan), atoms

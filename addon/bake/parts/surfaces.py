"""Isosurfaces and slices."""

from weakref import WeakKeyDictionary

import numpy as np

from ...fields.base import Field
from ...look.clip import Plane
from ...look.lighting import Look
from ...look.surfaces.isosurface import Isosurface
from ...look.surfaces.slice import Slice
from .mesher import Mesher
from .part import Geometry, Part, gloss, linear_rgba, texture_of
from .triangles import Mesh

SLICE_PIXELS = 1536

# A change of colour or opacity, from frame to frame or from engine to engine, needs no new mesh.
_last: WeakKeyDictionary[Field, tuple[tuple[float, Plane | None], list[Mesh]]] = WeakKeyDictionary()


def isosurface_parts(layer: Isosurface, look: Look) -> list[Part]:
    level, paint = abs(layer.level), layer.color_scale()
    lobes = zip(
        ("Positive", "Negative"),
        (level, -level),
        _lobes(layer.field, level, layer.clip),
        layer.lobe_colors(),
        strict=True,
    )
    parts = []
    for name, value, mesh, color in lobes:
        if not len(mesh.points) or not layer.opacity:
            continue
        attributes = {
            "value": np.full(len(mesh.points), value, np.float32),
            "Color": np.tile(linear_rgba(color, look), (len(mesh.points), 1)),
        }
        if paint and layer.color_field:
            mapped = layer.color_field(mesh.points)
            attributes["mapped"] = mapped.astype(np.float32)
            attributes["Color"] = linear_rgba(paint.map_values(mapped), look)
        settings = {"Opacity": layer.opacity, **gloss(look)}
        part = Part(name, "mesh", Geometry.of(mesh, **attributes), "film", settings)
        parts += part.outlined(look) if layer.opacity == 1 else [part]
    return parts


def slice_parts(layer: Slice, look: Look) -> list[Part]:
    pixels = layer.image(SLICE_PIXELS)[::-1]
    texture = texture_of(pixels[..., :3], pixels[..., 3], look)
    return [Part("", "mesh", Geometry.card(layer.sheet().points()), "flat", {}, texture)]


def _lobes(field: Field, level: float, clip: Plane | None) -> list[Mesh]:
    if field not in _last or _last[field][0] != (level, clip):
        mesher = Mesher(field, level)
        _last[field] = (level, clip), [mesher.mesh(value, clip) for value in (level, -level)]
    return _last[field][1]

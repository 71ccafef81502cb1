"""Layers → meshes, points, voxels and textures. Nothing here needs Blender."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ...errors import UsageError
from ...look.layer import Layer, Overlay
from ...look.lighting import Look
from ...look.particles.layer import ShapesLayer
from ...look.surfaces.isosurface import Isosurface
from ...look.surfaces.slice import Slice
from ...look.volumes.volume import Volume
from .artwork import Artwork, artwork_parts
from .part import Part
from .shapes import shapes_parts
from .surfaces import isosurface_parts, slice_parts
from .volume import volume_parts

MAKERS: dict[type, Callable[[Any, Look], list[Part]]] = {
    Isosurface: isosurface_parts,
    Slice: slice_parts,
    Volume: volume_parts,
    ShapesLayer: shapes_parts,
    Artwork: artwork_parts,
}


def parts_of(layer: Layer, look: Look) -> list[Part]:
    layer.check()
    for kind, make in MAKERS.items():
        if isinstance(layer, kind):
            return make(layer, look)
    raise UsageError(f"A {type(layer).__name__} cannot be baked. Use the viewport engine.")


def named_layers(layers: Iterable[Layer]) -> dict[str, Layer]:
    """Those that show, but for overlays, under names that last: "Atoms", "Isosurface 2"."""
    counts, named = Counter[str](), {}
    for layer in layers:
        kind = type(layer).__name__.removesuffix("Layer")
        counts[kind] += 1
        if layer.visible and not isinstance(layer, Overlay) and np.linalg.det(layer.transform):
            named[kind if counts[kind] == 1 else f"{kind} {counts[kind]}"] = layer
    return named

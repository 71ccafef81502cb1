"""Which painter draws which layer."""

from collections.abc import Callable
from typing import Any

from ..errors import UsageError
from ..look.layer import Layer
from ..look.particles.atoms import AtomsLayer
from ..look.particles.cell import CellLayer
from ..look.particles.dipoles import DipolesLayer
from ..look.surfaces.isosurface import Isosurface
from ..look.surfaces.slice import Slice
from ..look.volumes.volume import Volume
from .painter import Painter
from .particles.atoms import AtomsPainter
from .particles.dipoles import DipolesPainter
from .particles.shapes import ShapesPainter
from .surfaces.isosurface import IsosurfacePainter
from .surfaces.slice import SlicePainter
from .volumes.volume import VolumePainter

PAINTERS: dict[type, Callable[[], Painter[Any]]] = {
    AtomsLayer: AtomsPainter,
    CellLayer: ShapesPainter,
    DipolesLayer: DipolesPainter,
    Isosurface: IsosurfacePainter,
    Slice: SlicePainter,
    Volume: VolumePainter,
}


def new_painter(layer: Layer) -> Painter[Any]:
    for kind, painter in PAINTERS.items():
        if isinstance(layer, kind):
            return painter()
    raise UsageError(f"{type(layer).__name__} is no kind of layer that Molumen can draw.")

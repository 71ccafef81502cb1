"""Morphs: their settings, panel and rings, and Hückel orbitals."""

from bpy.types import Object

from ...dataset import Dataset
from ...errors import MolumenError
from ...fields.morph.series import Series
from ..feature import Feature
from . import operators, panels, showing
from .gizmo import MOLUMEN_GGT_bonds
from .settings import BondSettings, MorphSettings


def _imported(obj: Object, data: Dataset) -> None:
    """A scan, or a series of orbitals or grids, morphs at once; a simulation only plays."""
    frames = data.system.frames
    if len(frames) < 2 or not isinstance(frames, tuple | list):
        return
    solved = [bool(frame.wavefunction or frame.grids) for frame in frames]
    if not any(solved) and not frames[0].problem:
        return
    try:
        coordinate = Series.of(data.system).coordinate
    except MolumenError:  # too large for a morph
        return
    if all(solved) or coordinate.atoms:
        settings = obj.molumen.morph
        settings.set_value(coordinate, coordinate.values[solved.index(any(solved))])
        settings.show = True


FEATURE = Feature(
    classes=(BondSettings, *operators.CLASSES, *panels.CLASSES, MOLUMEN_GGT_bonds),
    object_settings=MorphSettings,
    imported=_imported,
    dataset=showing.dataset,
    show=showing.show,
    arrange=showing.arrange,
)

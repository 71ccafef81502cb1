"""The volume: its settings, panels, presets and transfer function editor."""

from collections.abc import Iterator

from bpy.types import Object

from ...dataset import Dataset
from ...look.volumes.volume import CLOUD, Volume
from ..feature import Feature
from ..molecule import Molecule
from . import editor, operators, panels
from .settings import VolumeSettings, volume_of
from .shape import ShapeSettings


def _imported(obj: Object, data: Dataset) -> None:
    obj.molumen.volume.set_shapes(CLOUD)


def _layers(molecule: Molecule) -> Iterator[Volume]:
    if molecule.settings.volume.show and (volume := volume_of(molecule)):
        yield volume


FEATURE = Feature(
    classes=(ShapeSettings, *operators.CLASSES, *editor.CLASSES, *panels.CLASSES),
    object_settings=VolumeSettings,
    imported=_imported,
    layers=_layers,
)

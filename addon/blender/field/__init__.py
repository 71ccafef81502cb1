"""Which field the surface, the volume and the slice show."""

from bpy.types import Object

from ...dataset import Dataset
from ..feature import Feature
from ..molecule import Molecule
from . import lists, panel
from .choices import chosen_field, field_name, kinds_of, orbital_named
from .settings import FieldSettings


def choose_defaults(obj: Object, data: Dataset) -> None:
    """Show the HOMO, or else the first grid. Call it too after giving an object new data."""
    settings, kind = obj.molumen.field, kinds_of(data)[0]
    if kind == "ORBITAL":
        first = orbital_named(data, "HOMO") or orbital_named(data, "LUMO") or data.orbitals[0]
        settings.orbital, settings.spin = first.number, first.spin.upper()
    obj.molumen.surface.show = False  # until the field is chosen, so that no other is made
    settings.kind = kind
    obj.molumen.surface.show = kind != "APPROXIMATE"


def _show(molecule: Molecule) -> None:
    molecule.field_name = field_name(molecule)
    molecule.make_field = lambda: chosen_field(molecule)


FEATURE = Feature(
    classes=(*lists.CLASSES, *panel.CLASSES),
    object_settings=FieldSettings,
    installed=[lists.blank_rows],
    imported=choose_defaults,
    show=_show,
)

"""`obj.molumen.field`."""

from contextlib import suppress
from functools import cache
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, IntProperty, PointerProperty, StringProperty
from bpy.types import Context, Object, PropertyGroup

from ...dataset import Dataset
from ...errors import MolumenError
from ..stage import dataset_of, live
from .choices import is_other_molecule, kinds_of, orbital_row, suggest_fields

# A .blend stores these numbers, so they never change.
KINDS = {
    "ORBITAL": ("Molecular Orbital", "One of the calculation's orbitals", 0),
    "ATOMIC": ("Atomic Orbitals", "Any set of basis functions", 1),
    "GRID": ("Grid", "Values that the file holds on a grid", 2),
    "DENSITY": ("Electron Density", "The density of all the electrons", 3),
    "SPIN": ("Spin Density", "The density of α electrons less that of β electrons", 4),
    "ESP": ("Electrostatic Potential", "The potential of the nuclei and the electrons", 5),
    "APPROXIMATE": ("Approximate Density", "One Gaussian on each atom; it needs no orbitals", 6),
}


@cache  # Blender needs the strings of a menu to stay alive
def _kind_items(kinds: tuple[str, ...]) -> list[tuple[str, str, str, int]]:
    return [(kind, *KINDS[kind]) for kind in kinds]


@cache
def _grid_items(names: tuple[str, ...]) -> list[tuple[str, str, str]]:
    return [(name, name, "A set of values in the file") for name in names or ("grid",)]


def _stored(settings: PropertyGroup) -> Dataset | None:
    with suppress(MolumenError):
        return dataset_of(settings.id_data)
    return None


def _kinds(settings: Any, context: Context) -> list[tuple[str, str, str, int]]:
    data = _stored(settings)
    return _kind_items(tuple(kinds_of(data) if data else KINDS))


def _grids(settings: Any, context: Context) -> list[tuple[str, str, str]]:
    data = _stored(settings)
    return _grid_items(tuple(grid.name for grid in data.frame.grids) if data else ())


def fit_level(settings: Any, context: Context) -> None:
    """Another kind of field has other magnitudes, so the level goes back to its default."""
    obj = settings.id_data
    if not obj.molumen.surface.show:  # the field may be slow to make, so wait until it is needed
        obj.molumen.surface.property_unset("level")
        return
    with suppress(MolumenError):  # the panel says why
        if field := live.molecule(obj, context.scene).field:
            obj.molumen.surface.level = field.default_level


def _shown(settings: Any) -> Dataset | None:
    with suppress(MolumenError):
        return live.bare(settings.id_data, bpy.context.scene).listed
    return None


def _get_row(settings: Any) -> int:
    data = _shown(settings)
    row = orbital_row(settings, data) if data else None
    return -1 if row is None else row


def _set_row(settings: Any, row: int) -> None:
    data = _shown(settings)
    if data and 0 <= row < len(orbitals := data.orbitals):
        settings.orbital, settings.spin = orbitals[row].number, orbitals[row].spin.upper()


def _get_atomic_row(settings: Any) -> int:
    text = settings.atomic_orbitals
    return int(text) - 1 if text.isdecimal() and len(text) < 9 else -1


def _set_atomic_row(settings: Any, row: int) -> None:
    settings.atomic_orbitals = str(row + 1)


class FieldSettings(PropertyGroup):
    """Which field is shown"""

    kind: EnumProperty(
        name="Field", description="What kind of field to show", items=_kinds, update=fit_level
    )
    orbital: IntProperty(
        name="Orbital", description="The orbital's number, as in the file", default=1, min=1
    )
    spin: EnumProperty(
        name="Spin",
        description="Which of an unrestricted calculation's two sets of orbitals",
        items=[("ALPHA", "α", "Alpha orbitals"), ("BETA", "β", "Beta orbitals")],
    )
    orbital_row: IntProperty(
        name="Orbital",
        description="Click an orbital to show it",
        get=_get_row,
        set=_set_row,
        options=set(),
    )
    atomic_orbitals: StringProperty(
        name="Ticked", description="The numbers of the basis functions, as in 1,3-5", default="1"
    )
    atomic_orbital_row: IntProperty(
        name="Atomic Orbital",
        description="Click one to show it alone, or tick several",
        get=_get_atomic_row,
        set=_set_atomic_row,
        options=set(),
    )
    weighted: BoolProperty(
        name="As Part of an Orbital",
        description="Weight each by its coefficient in the molecular orbital",
    )
    grid: EnumProperty(
        name="Values", description="Which of the file's grids", items=_grids, update=fit_level
    )
    filter: EnumProperty(
        name="Filter",
        description="How values between the grid's points are found",
        items=[
            ("LINEAR", "Linear", "Shows the grid's cells as facets"),
            ("B_SPLINE", "B-Spline", "The smoothest; it blurs sharp peaks a little"),
            ("CATMULL_ROM", "Catmull-Rom", "Smooth, and exact at the grid's points"),
            ("BOUNDED", "Smooth", "Catmull-Rom, kept from ringing beside a nucleus"),
        ],
        default="BOUNDED",
    )
    widths: StringProperty(
        name="Widths",
        description="Widths in Å by element, or width/weight, as in C=0.8, O=0.7/1.2. "
        "The word fit fits them to the file's density. Empty uses the atoms' radii",
    )
    minus: StringProperty(
        name="Minus",
        description="A field to subtract, such as LUMO, 12, density or grid",
        search=lambda self, context, text: suggest_fields(self.minus_object or self.id_data),
        search_options={"SUGGESTION"},
        update=fit_level,
    )
    minus_object: PointerProperty(
        name="Of",
        description="Take the subtracted field from this molecule's file instead",
        type=Object,
        poll=is_other_molecule,
        update=fit_level,
    )
    gradient: BoolProperty(
        name="Gradient Magnitude",
        description="Show how steeply the field changes, in place of its value",
        update=fit_level,
    )

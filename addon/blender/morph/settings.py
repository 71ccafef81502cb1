"""A morph as Blender's properties."""

from math import degrees, radians
from typing import Any

from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    IntVectorProperty,
    StringProperty,
)
from bpy.types import Context, PropertyGroup

from ...errors import MolumenError
from ...fields.morph.coordinate import Coordinate
from ...fields.morph.series import Series
from ..field import choose_defaults
from ..stage import dataset_of

DRAG_STEP = 100  # hundredths of a degree for each click of a slider's arrow


def _pick(bond: "BondSettings", context: Context) -> None:
    settings = bond.id_data.molumen.morph
    settings.active_bond = settings.bonds.find(bond.name)


class BondSettings(PropertyGroup):
    """A bond that can turn"""

    atoms: IntVectorProperty(
        name="Atoms", description="Its two atoms, counted from 0", size=2, min=0, options=set()
    )
    angle: FloatProperty(
        name="Angle",
        description="Its dihedral angle",
        subtype="ANGLE",
        step=DRAG_STEP,
        precision=1,
        update=_pick,
    )


def _keep_within_keys(settings: "MorphSettings", context: Context) -> None:
    data = dataset_of(settings.id_data)
    if not settings.show or len(data) < 2:
        return
    try:
        coordinate = Series.of(data.system).coordinate
    except MolumenError:  # the main panel says why
        return
    value = settings.value_of(coordinate)
    kept = coordinate.value(coordinate.time(value))
    if abs(kept - value) > 0.01:
        settings.set_value(coordinate, kept)


def _show_homo(settings: "MorphSettings", context: Context) -> None:
    """Other orbitals have other numbers."""
    choose_defaults(settings.id_data, dataset_of(settings.id_data))


def _orbital_names(settings: "MorphSettings", context: Context, text: str) -> list[str]:
    """From the frontier outwards."""
    orbitals = dataset_of(settings.id_data).orbitals
    return sorted((each.label or each.name for each in orbitals), key=len)[:200]


class MorphSettings(PropertyGroup):
    """Orbitals that follow the atoms as a bond turns"""

    show: BoolProperty(
        name="Morph",
        description="Move smoothly through the geometries, with the orbitals following",
        options=set(),
        update=_keep_within_keys,
    )
    angle: FloatProperty(
        name="Angle",
        description="The angle that the series scans. A full turn may go on for ever",
        subtype="ANGLE",
        step=DRAG_STEP,
        precision=1,
        update=_keep_within_keys,
    )
    value: FloatProperty(
        name="Value",
        description="The distance in Å that the series scans, or else its step",
        step=1,
        precision=3,
        update=_keep_within_keys,
    )
    follow: EnumProperty(
        name="Follow",
        description="Which orbital is shown after two have crossed",
        items=(
            ("OVERLAP", "Shape", "The one that overlaps it most, whatever its energy"),
            ("ENERGY", "Energy", "The one that takes its place in the order of energies"),
        ),
    )
    side_by_side: BoolProperty(name="Beside It", description="Show a second orbital, in step")
    second: StringProperty(
        name="Second Orbital",
        description="The orbital that is shown beside the first",
        default="LUMO",
        search=_orbital_names,
        search_options={"SUGGESTION"},
    )
    captions: BoolProperty(
        name="Captions", description="Name each orbital, and what it has become", default=True
    )
    plot: BoolProperty(
        name="Energy Plot", description="Plot the orbital and total energies", default=True
    )
    plot_corner: EnumProperty(
        name="Corner",
        description="Where the plot lies in the picture",
        items=[
            (name.upper().replace(" ", "_"), name, f"In the {name.lower()} corner")
            for name in ("Bottom Left", "Bottom Right", "Top Left", "Top Right")
        ],
    )
    huckel: BoolProperty(
        name="Extended Hückel",
        description="Use approximate orbitals, which need only the geometry",
        options=set(),
        update=_show_homo,
    )
    charge: IntProperty(
        name="Charge",
        description="The molecule's charge, which decides how far its Hückel orbitals are filled",
        soft_min=-4,
        soft_max=4,
        update=_show_homo,
        options=set(),
    )
    bonds: CollectionProperty(
        type=BondSettings, name="Bonds", description="The bonds that can turn"
    )
    active_bond: IntProperty(
        name="Active Bond",
        description="The bond that is plotted and animated",
        min=0,
        options=set(),
    )

    @property
    def bond(self) -> BondSettings | None:
        """The active bond, while bonds are turned with Hückel orbitals."""
        if not self.huckel or not self.bonds:
            return None
        return self.bonds[min(self.active_bond, len(self.bonds) - 1)]

    def control(self, coordinate: Coordinate) -> tuple[Any, str]:
        """The one property that moves the morph: its owner and its name."""
        return self.bond or self, "angle" if coordinate.unit == "°" else "value"

    def value_of(self, coordinate: Coordinate) -> float:
        value = getattr(*self.control(coordinate))
        return degrees(value) if coordinate.unit == "°" else value

    def set_value(self, coordinate: Coordinate, value: float) -> None:
        setattr(*self.control(coordinate), radians(value) if coordinate.unit == "°" else value)

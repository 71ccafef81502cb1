"""Atoms and bonds: their settings, their layer and their panel."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty
from bpy.types import Context, Object, Panel, PropertyGroup

from ..dataset import Dataset
from ..errors import MolumenError
from ..look.layer import Layer
from ..look.overlays.color_bar import Scaled
from ..look.particles.atoms import AtomsLayer
from .color_scale import ColorScaleSettings, color_bar, draw_scale, scale_attributes
from .feature import Feature
from .molecule import Molecule
from .properties import plain_choice
from .stage import dataset_of
from .ui import SwitchedPanel

STYLES = (
    ("BALL_AND_STICK", "Ball and Stick", "Small balls, joined by two-colored sticks"),
    ("CPK", "Space Filling", "Spheres of the van der Waals radii (CPK)"),
    ("STICKS", "Sticks", "The bonds alone"),
)
CATEGORIES = ("element", "type", "chain", "residue", "segment", "name")
CROWD = 2_000  # atoms from which sticks are too fine to read, and bonds slow to find


def _attributes(settings: Any, context: Context, text: str) -> tuple[str, ...]:
    with suppress(MolumenError):
        return dataset_of(settings.id_data).attribute_names
    return ()


def _matcaps(settings: Any, context: Context, text: str) -> list[str]:
    from ..draw.matcaps import matcap_paths

    return list(matcap_paths())


def _scale_property(name: str, description: str) -> Any:
    return FloatProperty(name=name, description=description, default=1, min=0, soft_max=3, step=2)


class AtomsSettings(ColorScaleSettings, PropertyGroup):
    """How atoms and bonds are drawn"""

    show: BoolProperty(name="Atoms", description="Show the atoms and bonds", default=True)
    style: EnumProperty(name="Style", description="How to draw atoms and bonds", items=STYLES)
    atom_scale: _scale_property("Atom Size", "Scales the radii of the atoms")
    bond_scale: _scale_property("Bond Size", "Scales the radius of the sticks; 0 hides them")
    multiple_bonds: BoolProperty(
        name="Bond Orders", description="Draw double, triple and aromatic bonds as such"
    )
    color_by: StringProperty(
        name="Color By",
        description="The element, the chain, the residue, the type, or any number that atoms have",
        default="element",
        search=_attributes,
        search_options=set(),
    )
    shading: EnumProperty(
        name="Shading",
        description="How the spheres are shaded",
        items=[
            ("LIT", "Lit", "By the look's lights"),
            ("STAMP", "Stamp", "From one picture of a sphere, such as a matcap"),
        ],
    )
    matcap: StringProperty(
        name="Matcap",
        description="One of Blender's matcaps, or the path of a picture of a lit sphere. "
        "Empty makes the stamp from the look's lights",
        search=_matcaps,
        search_options={"SUGGESTION", "SORT"},
    )


def _imported(obj: Object, data: Dataset) -> None:
    if len(data.numbers) >= CROWD:
        obj.molumen.atoms.style = "CPK"


def _is_numeric(settings: Any) -> bool:
    return bool(settings.color_by) and settings.color_by not in CATEGORIES


def _layers(molecule: Molecule) -> Iterator[Layer]:
    settings = molecule.settings.atoms
    if not settings.show or not len(molecule.data.numbers):
        return
    atoms = molecule.layer(
        "atoms",
        AtomsLayer,
        data=molecule.data,
        style=plain_choice(settings.style),
        atom_scale=settings.atom_scale,
        bond_scale=settings.bond_scale,
        multiple_bonds=settings.multiple_bonds,
        color_by=settings.color_by or "element",
        clip=molecule.clip if molecule.settings.clip.atoms else None,
        shading=settings.shading.lower(),
        matcap=bpy.path.abspath(settings.matcap) or None,
        **scale_attributes(settings),
    )
    yield atoms
    if _is_numeric(settings) and isinstance(atoms, Scaled):
        yield from color_bar(molecule, "atoms", atoms)


class MOLUMEN_PT_atoms(SwitchedPanel, Panel):
    bl_label = "Atoms"
    feature = "atoms"

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return len(molecule.whole.numbers) > 0

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        layout, settings = self.layout, molecule.settings.atoms
        layout.prop(settings, "style")
        sizes = layout.column(align=True)
        if settings.style != "STICKS":
            sizes.prop(settings, "atom_scale")
        if settings.style != "CPK":
            sizes.prop(settings, "bond_scale")
            layout.prop(settings, "multiple_bonds")
        layout.prop(settings, "color_by", placeholder="element")
        if _is_numeric(settings):
            draw_scale(layout, settings)
        layout.row().prop(settings, "shading", expand=True)
        if settings.shading == "STAMP":
            layout.prop(settings, "matcap", placeholder="From lights")


FEATURE = Feature(
    classes=(MOLUMEN_PT_atoms,), object_settings=AtomsSettings, imported=_imported, layers=_layers
)

"""Atom labels, measures and the scale bar: their settings, layers and panel."""

import re
from typing import Any

from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    StringProperty,
)
from bpy.types import Context, Operator, Panel, PropertyGroup

from ..errors import UsageError
from ..look.layer import Layer, Overlay
from ..look.overlays.annotations import Labels, Measure, ScaleBar
from ..look.overlays.lettering import INK, Annotation
from ..look.particles.atoms import AtomsLayer
from .feature import Feature
from .molecule import Molecule
from .operators import MoleculeOperator
from .properties import color_property
from .ui import MoleculePanel


class MeasureSettings(PropertyGroup):
    """A distance, an angle or a dihedral"""

    atoms: StringProperty(
        name="Atoms",
        description="Two atoms for a distance, three for an angle or four for a dihedral, by the "
        "numbers on their labels: 1 2 3",
    )


class AnnotationSettings(PropertyGroup):
    """Text and lines over the molecule, in the viewport and in renders"""

    labels: BoolProperty(name="Labels", description="Write a name on each atom that can be seen")
    label_text: EnumProperty(
        name="Text",
        description="What a label says",
        items=[
            ("NUMBERED", "Numbered", "The element and the number: C1, C2, O3"),
            ("ELEMENT", "Element", "C, C, O"),
            ("NUMBER", "Number", "The atom's place in the file, from 1"),
            ("NAME", "Name", "The atom's name in the file, where it has one"),
        ],
    )
    label_selection: StringProperty(
        name="Atoms", description="Which atoms get labels, such as: not element H"
    )
    measures: CollectionProperty(
        name="Measures", description="Distances and angles to show", type=MeasureSettings
    )
    scale_bar: BoolProperty(
        name="Scale Bar", description="Show a bar whose length is true at the molecule's middle"
    )
    scale_length: FloatProperty(
        name="Length", description="Of the scale bar, in Å; 0 chooses a round one", min=0
    )
    size: FloatProperty(
        name="Size",
        description="The letters' height, as a share of the picture's",
        default=Annotation.size,
        min=0.005,
        max=0.2,
        step=0.1,
        precision=3,
    )
    color: color_property("Color", "Of the letters and the lines", INK)


def _annotated(molecule: Molecule, layers: list[Layer]) -> list[Layer]:
    """The layers, and the annotations of their atoms."""
    settings = molecule.settings.annotations
    style: dict[str, Any] = {"size": settings.size, "color": tuple(settings.color)}
    added: list[Layer] = []
    atoms = next((layer for layer in layers if isinstance(layer, AtomsLayer)), None)
    for place, measure in enumerate(settings.measures):
        if atoms and (indices := _indices(measure.atoms)):
            key = "measure", place
            added.append(molecule.layer(key, Measure, atoms=atoms, indices=indices, **style))
    if atoms and settings.labels:  # after the measures, whose lines would strike them through
        text, selection = settings.label_text.lower(), settings.label_selection.strip() or None
        added.append(
            molecule.layer("labels", Labels, atoms=atoms, text=text, selection=selection, **style)
        )
    if settings.scale_bar:
        bodies = tuple(layer for layer in layers if not isinstance(layer, Overlay))
        length = settings.scale_length or None
        added.append(molecule.layer("scale", ScaleBar, layers=bodies, length=length, **style))
    for layer in added:
        layer.check()
    return layers + added


def _indices(text: str) -> tuple[int, ...]:
    """From numbers or whole labels: "1, 2" or "C1-O2"."""
    numbers = re.findall(r"\d{1,9}", text)
    if text.strip() and not numbers:
        raise UsageError(f"{text!r} names no atoms. Type their numbers, such as 1 2.")
    return tuple(int(number) - 1 for number in numbers)


class MOLUMEN_OT_add_measure(MoleculeOperator, Operator):
    """Show a distance, an angle or a dihedral"""

    bl_idname = "molumen.add_measure"
    bl_label = "Add Measure"

    def act(self, molecule: Molecule) -> None:
        molecule.settings.annotations.measures.add().atoms = "1 2"


class MOLUMEN_OT_remove_measure(MoleculeOperator, Operator):
    """Take this measure away"""

    bl_idname = "molumen.remove_measure"
    bl_label = "Remove Measure"

    index: IntProperty(name="Index", description="Its place in the list, from 0", min=0)

    def act(self, molecule: Molecule) -> None:
        molecule.settings.annotations.measures.remove(self.index)


class MOLUMEN_PT_annotations(MoleculePanel, Panel):
    bl_label = "Labels and Measures"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        layout, settings = self.layout, molecule.settings.annotations
        layout.prop(settings, "labels")
        if settings.labels:
            layout.prop(settings, "label_text")
            layout.prop(settings, "label_selection", placeholder="all")
        layout.prop(settings, "scale_bar")
        if settings.scale_bar:
            layout.prop(settings, "scale_length")
        for place, measure in enumerate(settings.measures):
            row = layout.row(align=True)
            row.use_property_decorate = False
            row.prop(measure, "atoms", text="Measure", placeholder="1 2 3")
            row.operator("molumen.remove_measure", text="", icon="X").index = place
        layout.operator("molumen.add_measure", icon="DRIVER_DISTANCE")
        layout.prop(settings, "size")
        layout.prop(settings, "color")


FEATURE = Feature(
    classes=(
        MeasureSettings,
        MOLUMEN_OT_add_measure,
        MOLUMEN_OT_remove_measure,
        MOLUMEN_PT_annotations,
    ),
    object_settings=AnnotationSettings,
    arrange=_annotated,
)

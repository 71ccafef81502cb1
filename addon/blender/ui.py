"""What the panels share."""

from typing import Any

import blf
from bpy.props import FloatVectorProperty
from bpy.types import Context, UILayout

from ..errors import MolumenError
from ..look.color import Color
from . import storage
from .molecule import Molecule
from .stage import live

ICON_WIDTH, MARGINS = 22, 62  # pixels at a scale of 1


class SidebarPanel:
    """A mix-in for panels in the 3D view's Molumen tab."""

    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Molumen"


class MoleculePanel(SidebarPanel):
    """A panel about the active molecule. Subclasses write `draw_molecule`, and maybe `suits`."""

    layout: UILayout

    @classmethod
    def poll(cls, context: Context) -> bool:
        molecule = active_molecule(context)
        return molecule is not None and cls.suits(molecule)

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return True

    def draw(self, context: Context) -> None:
        self.layout.use_property_split = True
        if molecule := active_molecule(context):
            self.draw_molecule(context, molecule)

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        raise NotImplementedError


def active_molecule(context: Context) -> Molecule | None:
    """With the original object's settings, which panels and operators may change."""
    obj = context.view_layer.objects.active
    if not storage.is_molecule(obj):
        return None
    try:
        return live.molecule(obj, context.scene)
    except MolumenError:  # the main panel says why
        return None


def color_property(name: str, description: str, default: Color) -> Any:
    """A colour in sRGB, as layers take it: pass them `tuple(value)`."""
    return FloatVectorProperty(
        name=name, description=description, default=default, subtype="COLOR_GAMMA", min=0, max=1
    )


def paragraph(layout: UILayout, context: Context, text: str, icon: str = "NONE") -> None:
    """Text that wraps to the panel's width, as Blender's labels do not."""
    scale = context.preferences.system.ui_scale or 1
    blf.size(0, context.preferences.ui_styles[0].widget.points * scale)
    room = context.region.width - scale * (MARGINS + ICON_WIDTH * (icon != "NONE"))
    column = layout.column(align=True)
    column.scale_y = 0.8
    for index, line in enumerate(_wrap(text, room)):
        column.label(
            text=line, icon="BLANK1" if index and icon != "NONE" else icon, translate=False
        )


def _wrap(text: str, room: float) -> list[str]:
    lines = [""]
    for word in text.split():
        joined = f"{lines[-1]} {word}".lstrip()
        if blf.dimensions(0, joined)[0] <= room:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:  # a path may be wider than the panel
            if lines[-1] and blf.dimensions(0, lines[-1] + letter)[0] > room:
                lines.append("")
            lines[-1] += letter
    return lines

"""What the panels share."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

import blf
from bpy.types import Context, Object, UILayout

from ..errors import MolumenError
from . import storage
from .molecule import Molecule
from .stage import live

ICON_WIDTH, MARGINS = 30, 62  # pixels at a scale of 1


class SidebarPanel:
    """A mix-in for panels in the 3D view's Molumen tab."""

    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Molumen"
    bl_options: set[str] = set()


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


class SwitchedPanel(MoleculePanel):
    """A panel with a feature's `show` in its header.

    One that starts open is empty while it is off, to leave the room to what the file does have.
    """

    feature: str

    def draw_header(self, context: Context) -> None:
        if obj := active_object(context):
            self.layout.prop(attrgetter(self.feature)(obj.molumen), "show", text="")

    def draw(self, context: Context) -> None:
        if obj := active_object(context):
            self.layout.active = attrgetter(self.feature)(obj.molumen).show
            if self.layout.active or "DEFAULT_CLOSED" in self.bl_options:
                super().draw(context)


class RowList:
    """A mix-in for lists. Subclasses write `draw_row`."""

    def draw_item(
        self,
        context: Context,
        layout: UILayout,
        data: Any,
        item: Any,
        icon: int,
        active_data: Any,
        active_property: str,
        index: int,
    ) -> None:
        layout.use_property_split = False
        self.draw_row(context, layout, item, index)

    def draw_row(self, context: Context, layout: UILayout, item: Any, index: int) -> None:
        raise NotImplementedError


def active_object(context: Context) -> Object | None:
    """The active molecule, or the one that the active object is a child of, as a clip plane is."""
    obj = context.view_layer.objects.active
    while obj is not None and not storage.is_molecule(obj):
        obj = obj.parent
    return obj


def active_molecule(context: Context) -> Molecule | None:
    """With the original object's settings, which panels and operators may change."""
    obj = active_object(context)
    if obj is None:
        return None
    try:
        return live.molecule(obj, context.scene)
    except MolumenError:  # the main panel says why
        return None


def together(layout: UILayout, settings: Any, *names: str) -> None:
    column = layout.column(align=True)
    for name in names:
        column.prop(settings, name)


def remark(layout: UILayout, text: str) -> None:
    """A quiet line under the setting that it explains."""
    row = layout.row()
    row.alignment, row.active = "RIGHT", False
    row.label(text=text, translate=False)
    row.label(icon="BLANK1")


def columns(layout: UILayout, cells: Sequence[str], widths: Sequence[float]) -> None:
    """One row of a table: a number, a name, then more numbers."""
    for index, cell in enumerate(cells):
        if index < len(cells) - 1:
            layout = layout.split(factor=widths[index] / sum(widths[index:]), align=True)
        row = layout.row()
        row.alignment = "LEFT" if index < 2 else "RIGHT"
        row.label(text=cell, translate=False)


def paragraph(
    layout: UILayout, context: Context, text: str, icon: str = "NONE", dim: bool = False
) -> None:
    """Text that wraps to the panel's width, as Blender's labels do not."""
    scale = context.preferences.system.ui_scale or 1
    blf.size(0, context.preferences.ui_styles[0].widget.points * scale)
    room = context.region.width - scale * (MARGINS + ICON_WIDTH * (icon != "NONE"))
    column = layout.column(align=True)
    column.scale_y, column.active = 0.8, not dim
    for index, line in enumerate(wrapped(text, room)):
        column.label(
            text=line, icon="BLANK1" if index and icon != "NONE" else icon, translate=False
        )


def wrapped(text: str, room: float) -> list[str]:
    """Lines at most `room` pixels wide, at the size that `blf` was last given."""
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

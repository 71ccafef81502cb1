"""The Volume panel and those within it."""

from contextlib import suppress
from typing import Any

from bpy.types import Context, Panel, UILayout, UIList

from ...errors import MolumenError
from ...look.transfer import SPIKE, Transfer
from ..molecule import Molecule
from ..ui import MoleculePanel, paragraph
from .settings import KINDS, volume_of

ICONS = {kind[0]: kind[3] for kind in KINDS}


class MOLUMEN_UL_shapes(UIList):
    def draw_item(self, context: Context, layout: UILayout, data: Any, item: Any, *_: Any) -> None:
        row = layout.row()
        icon = "SHADING_SOLID" if item.width <= SPIKE else ICONS[item.kind]
        row.prop(item, "name", text="", emboss=False, icon=icon)
        row.prop(item, "opacity", text="", emboss=False)


class MOLUMEN_PT_volume(MoleculePanel, Panel):
    bl_label = "Volume"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return bool(molecule.field_name)

    def draw_header(self, context: Context) -> None:
        self.layout.prop(context.view_layer.objects.active.molumen.volume, "show", text="")

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        settings, layout = molecule.settings.volume, self.layout
        layout.menu("MOLUMEN_MT_volume_presets", icon="PRESET")
        column = layout.column()
        column.active = settings.show
        column.prop(settings, "density")
        colors = column.column(align=True)
        colors.prop(settings, "positive_color")
        colors.prop(settings, "negative_color")
        column.prop(settings, "flip")


class VolumePart(MoleculePanel):
    bl_parent_id = "MOLUMEN_PT_volume"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        self.layout.active = molecule.settings.volume.show
        self.draw_part(context, molecule, molecule.settings.volume)

    def draw_part(self, context: Context, molecule: Molecule, settings: Any) -> None:
        raise NotImplementedError


class MOLUMEN_PT_volume_shapes(VolumePart, Panel):
    bl_label = "Transfer Function"
    bl_options = set()  # noqa: RUF012

    def draw_part(self, context: Context, molecule: Molecule, settings: Any) -> None:
        top = self.layout.column()
        top.use_property_split = False
        top.prop(settings, "show_editor", text="Edit in View", toggle=True, icon="SEQ_HISTOGRAM")
        if settings.show_editor and not context.space_data.show_gizmo:
            paragraph(top, context, "Turn this view's gizmos on to see the editor.", "INFO")
        row = self.layout.row()
        row.template_list(
            "MOLUMEN_UL_shapes", "", settings, "shapes", settings, "active_index", rows=3
        )
        buttons = row.column(align=True)
        buttons.operator_menu_enum("molumen.add_shape", "kind", text="", icon="ADD")
        buttons.operator("molumen.remove_shape", text="", icon="REMOVE")
        if settings.active is not None:
            _draw_shape(self.layout, settings.active, _transfer(molecule))


class MOLUMEN_PT_volume_range(VolumePart, Panel):
    bl_label = "Range"

    def draw_part(self, context: Context, molecule: Molecule, settings: Any) -> None:
        self.layout.prop(settings, "scale")
        self.layout.prop(settings, "automatic_range")
        if not settings.automatic_range:
            _draw_together(self.layout, settings, "low", "high")
            _draw_together(self.layout, settings, "gradient_low", "gradient_high")
        elif transfer := _transfer(molecule):
            _draw_note(self.layout, f"{transfer.values.low:.3g} to {transfer.values.high:.3g}")


class MOLUMEN_PT_volume_style(VolumePart, Panel):
    bl_label = "Style"

    def draw_part(self, context: Context, molecule: Molecule, settings: Any) -> None:
        self.layout.prop(settings, "lighting")
        _draw_together(self.layout, settings, "boundary", "silhouette", "edge")
        if settings.edge:
            self.layout.prop(settings, "edge_color")
        self.layout.prop(settings, "method")
        self.layout.prop(settings, "quality")


def _draw_shape(layout: UILayout, shape: Any, transfer: Transfer | None) -> None:
    surface = shape.width <= SPIKE
    if not surface:
        layout.prop(shape, "kind")
    _draw_together(layout, shape, "center", "width", "opacity")
    if transfer:
        ends = (max(min(shape.center + side * shape.width / 2, 1), -1) for side in (-1, 1))
        first, last = (f"{transfer.values.value(end):.3g}" for end in ends)
        _draw_note(layout, f"Isosurface at {first}" if surface else f"Values {first} to {last}")
    if not surface and shape.kind == "SINUSOIDAL":
        layout.prop(shape, "waves")
    if not surface and shape.kind in ("SINUSOIDAL", "POWER"):
        layout.prop(shape, "exponent")
    _draw_together(layout, shape, "gradient_from", "gradient_to")
    layout.prop(shape, "mirror")
    layout.prop(shape, "coloring")
    if name := {"COLOR": "color", "MAP": "color_map", "FILE": "color_file"}.get(shape.coloring):
        layout.prop(shape, name)


def _draw_together(layout: UILayout, settings: Any, *names: str) -> None:
    column = layout.column(align=True)
    for name in names:
        column.prop(settings, name)


def _draw_note(layout: UILayout, text: str) -> None:
    row = layout.row()
    row.alignment, row.active = "RIGHT", False
    row.label(text=text, translate=False)


def _transfer(molecule: Molecule) -> Transfer | None:
    """Only of a volume that is shown, as the field may be slow to make."""
    with suppress(MolumenError):  # the main panel says why
        if molecule.settings.volume.show and (volume := volume_of(molecule)):
            volume.check()
            return volume.transfer()
    return None


CLASSES = (
    MOLUMEN_UL_shapes,
    MOLUMEN_PT_volume,
    MOLUMEN_PT_volume_shapes,
    MOLUMEN_PT_volume_range,
    MOLUMEN_PT_volume_style,
)

"""The Volume panel and those within it."""

from typing import Any

from bpy.types import Context, Panel, UILayout, UIList

from ...look.volumes.transfer import SPIKE, Transfer
from ..molecule import Molecule
from ..ui import MoleculePanel, RowList, SwitchedPanel, paragraph, remark, together
from .settings import shown_transfer
from .shape import KINDS

ICONS = {kind[0]: kind[3] for kind in KINDS}


class MOLUMEN_UL_shapes(RowList, UIList):
    def draw_row(self, context: Context, layout: UILayout, item: Any, index: int) -> None:
        row = layout.split(factor=0.7)
        symbol = "SHADING_SOLID" if item.width <= SPIKE else ICONS[item.kind]
        row.prop(item, "name", text="", emboss=False, icon=symbol)
        row.prop(item, "opacity", text="", emboss=False)


class MOLUMEN_PT_volume(SwitchedPanel, Panel):
    bl_label = "Volume"
    feature = "volume"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        settings, layout = molecule.settings.volume, self.layout
        layout.menu("MOLUMEN_MT_volume_presets", icon="PRESET")
        surface = molecule.settings.surface
        if settings.show and surface.show and surface.opacity == 1:
            box = layout.box()
            paragraph(box, context, "The opaque surface hides the volume's inside.", "INFO")
            box.prop(surface, "show")
        layout.prop(settings, "density")
        together(layout, settings, "positive_color", "negative_color")
        layout.prop(settings, "flip")


class VolumePart(MoleculePanel):
    bl_parent_id = "MOLUMEN_PT_volume"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        self.layout.active = molecule.settings.volume.show
        self.draw_part(context, molecule, molecule.settings.volume)

    def draw_part(self, context: Context, molecule: Molecule, settings: Any) -> None:
        raise NotImplementedError


class MOLUMEN_PT_volume_shapes(VolumePart, Panel):
    bl_label = "Transfer Function"
    bl_options = set()

    def draw_part(self, context: Context, molecule: Molecule, settings: Any) -> None:
        top = self.layout.column()
        top.use_property_split = False
        top.prop(settings, "show_editor", text="Edit in View", toggle=True, icon="SEQ_HISTOGRAM")
        if settings.show_editor and not context.space_data.show_gizmo:
            paragraph(top, context, "Turn this view's gizmos on to see the editor.", "INFO")
        row = self.layout.row()
        row.template_list(
            "MOLUMEN_UL_shapes", "", settings, "shapes", settings, "active_shape", rows=3
        )
        buttons = row.column(align=True)
        buttons.operator_menu_enum("molumen.add_shape", "kind", text="", icon="ADD")
        buttons.operator("molumen.remove_shape", text="", icon="REMOVE")
        if settings.active is not None:
            _draw_shape(self.layout, settings.active, shown_transfer(molecule))


class MOLUMEN_PT_volume_range(VolumePart, Panel):
    bl_label = "Range"

    def draw_part(self, context: Context, molecule: Molecule, settings: Any) -> None:
        self.layout.prop(settings, "scale")
        self.layout.prop(settings, "automatic_range")
        if not settings.automatic_range:
            together(self.layout, settings, "low", "high")
            together(self.layout, settings, "gradient_low", "gradient_high")
        elif transfer := shown_transfer(molecule):
            remark(self.layout, f"{transfer.values.low:.3g} to {transfer.values.high:.3g}")


class MOLUMEN_PT_volume_style(VolumePart, Panel):
    bl_label = "Style"

    def draw_part(self, context: Context, molecule: Molecule, settings: Any) -> None:
        self.layout.prop(settings, "lighting")
        together(self.layout, settings, "boundary", "silhouette", "edge")
        if settings.edge:
            self.layout.prop(settings, "edge_color")
        self.layout.prop(settings, "method")
        if molecule.field_name.startswith("approximate-density"):
            self.layout.prop(settings, "filter")
        self.layout.prop(settings, "quality")


def _draw_shape(layout: UILayout, shape: Any, transfer: Transfer | None) -> None:
    surface = shape.width <= SPIKE
    if not surface:
        layout.prop(shape, "kind")
    together(layout, shape, "center", "width", "opacity")
    if transfer:
        ends = (max(min(shape.center + side * shape.width / 2, 1), -1) for side in (-1, 1))
        first, last = (f"{transfer.values.value(end):.3g}" for end in ends)
        remark(layout, f"Isosurface at {first}" if surface else f"Values {first} to {last}")
    if not surface and shape.kind == "SINUSOIDAL":
        layout.prop(shape, "waves")
    if not surface and shape.kind in ("SINUSOIDAL", "POWER"):
        layout.prop(shape, "exponent")
    together(layout, shape, "gradient_from", "gradient_to")
    layout.prop(shape, "mirror")
    layout.prop(shape, "coloring")
    if name := {"COLOR": "color", "MAP": "color_map", "FILE": "color_file"}.get(shape.coloring):
        layout.prop(shape, name)


CLASSES = (
    MOLUMEN_UL_shapes,
    MOLUMEN_PT_volume,
    MOLUMEN_PT_volume_shapes,
    MOLUMEN_PT_volume_range,
    MOLUMEN_PT_volume_style,
)

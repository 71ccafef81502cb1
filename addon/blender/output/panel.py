"""The Output panel."""

from bpy.types import Context, Panel

from ..molecule import Molecule
from ..ui import MoleculePanel, remark, together
from ..viewport.views import picture_size


class MOLUMEN_PT_output(MoleculePanel, Panel):
    bl_label = "Output"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        layout, settings = self.layout, context.scene.molumen.output
        layout.use_property_decorate = False
        layout.prop(settings, "screen")
        if settings.screen == "WALL":
            layout.prop(settings, "wall", placeholder="CAVE2")
            layout.prop(settings, "head")
        else:
            together(layout, settings, "width", "height", "dpi")
            remark(layout, "{} × {} pixels".format(*picture_size(context.scene)))
        layout.prop(context.scene.render, "film_transparent")
        layout.operator("molumen.save_picture", text="Save Picture…", icon="IMAGE_DATA")
        column, sheet = layout.column(align=True), "molumen.save_sheet"
        column.operator(sheet, text="Orbital Sheet…", icon="IMGDISPLAY").levels = False
        column.operator(sheet, text="Level Diagram…", icon="ALIGN_CENTER").levels = True

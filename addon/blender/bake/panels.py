"""The Render panel in the sidebar, and the Molumen engine's own settings."""

from bpy.types import Context, Menu, Panel

from ..molecule import Molecule
from ..ui import MoleculePanel, paragraph
from .engine import NAME
from .settings import baked_objects


class MOLUMEN_PT_bake(MoleculePanel, Panel):
    bl_label = "Render"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        layout, settings = self.layout, molecule.settings.bake
        layout.use_property_decorate = False
        layout.prop(context.scene.render, "engine", text="Engine")
        if context.scene.render.engine != NAME:
            layout.operator("molumen.add_studio", icon="LIGHT_SUN")
        layout.operator("render.render", text="Render Image", icon="RENDER_STILL")
        layout.separator()
        row = layout.row(align=True)
        row.operator("molumen.bake", icon="MESH_ICOSPHERE")
        row.operator("molumen.bake", text="This Frame").frames = "CURRENT"
        row.operator("molumen.delete_bake", text="", icon="TRASH")
        if not baked_objects(molecule.obj):
            text = "F12 needs no bake. Bake to use your own materials, or a render farm."
            paragraph(layout, context, text, dim=True)
        else:
            layout.prop(settings, "show")
            if settings.outdated:
                text = "Settings have changed. F12 follows them; a render farm needs a new bake."
                paragraph(layout.box(), context, text, "INFO")
        layout.operator("molumen.export_gltf", text="Export glTF…", icon="EXPORT")


class MOLUMEN_PT_engine(Panel):
    bl_label = "Molumen"
    bl_space_type = "PROPERTIES"
    bl_region_type = "WINDOW"
    bl_context = "render"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return context.engine == NAME

    def draw(self, context: Context) -> None:
        layout = self.layout
        layout.use_property_split, layout.use_property_decorate = True, False
        layout.prop(context.scene.molumen.look, "samples")
        layout.prop(context.scene.render, "film_transparent", text="Transparent")
        layout.prop(context.view_layer, "use_pass_z", text="Depth Pass")
        text = "Draws molecules only. Use Cycles or EEVEE to include other objects."
        paragraph(layout, context, text, dim=True)


def draw_export_item(menu: Menu, context: Context) -> None:
    menu.layout.operator("molumen.export_gltf", text="Molecules as glTF (.glb)")


CLASSES = (MOLUMEN_PT_bake, MOLUMEN_PT_engine)

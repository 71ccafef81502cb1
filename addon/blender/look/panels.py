"""The Look panel and those within it."""

from typing import Any

from bpy.types import Context, Panel, UILayout

from .. import storage
from ..ui import SidebarPanel, together


class _LookPanel(SidebarPanel):
    bl_options = {"DEFAULT_CLOSED"}
    layout: UILayout

    @classmethod
    def poll(cls, context: Context) -> bool:
        return storage.anything_loaded()

    def draw(self, context: Context) -> None:
        self.layout.use_property_split = True
        self.draw_look(self.layout, context.scene.molumen.look)

    def draw_look(self, layout: UILayout, settings: Any) -> None:
        raise NotImplementedError


class MOLUMEN_PT_look(_LookPanel, Panel):
    bl_label = "Look"

    def draw_look(self, layout: UILayout, settings: Any) -> None:
        layout.menu("MOLUMEN_MT_look_presets", icon="PRESET")
        together(layout, settings, "occlusion", "depth_cue")
        together(layout, settings, "outline", *["outline_color"] * bool(settings.outline))
        layout.prop(settings, "saturation")
        layout.prop(settings, "use_background")
        if settings.use_background:
            layout.prop(settings, "background_color", text="Color")
        layout.prop(settings, "samples")


class MOLUMEN_PT_lights(_LookPanel, Panel):
    bl_label = "Lights and Finish"
    bl_parent_id = "MOLUMEN_PT_look"

    def draw_look(self, layout: UILayout, settings: Any) -> None:
        lights = layout.row()
        lights.use_property_split = False
        for light in ("key", "fill"):
            column = lights.column()
            column.prop(settings, f"{light}_direction", text="")
            column.prop(settings, f"{light}_strength")
        together(layout, settings, "ambient", "rim")
        together(layout, settings, "specular", "roughness")
        layout.prop(settings, "shadows")


CLASSES = (MOLUMEN_PT_look, MOLUMEN_PT_lights)

"""Applies and saves presets of the look."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import StringProperty
from bpy.types import Context, Event, Menu, Operator
from bpy_extras.io_utils import ExportHelper

from ...errors import MolumenError
from ...look.colors.color import as_color
from ...look.lighting import Look
from ...look.presets import Preset, bundled_presets, read_preset, save_preset
from .. import storage
from .settings import look_of, set_look

# What a look's preset may say about layers, by its table: the feature, and the settings.
LAYER_SETTINGS = {
    "isosurface": ("surface", ("level", "opacity", "flip", "color_map")),
    "atoms": ("atoms", ("atom_scale", "bond_scale", "multiple_bonds", "color_by", "matcap")),
}


class MOLUMEN_OT_apply_look(Operator):
    """Take the look from a preset file"""

    bl_idname = "molumen.apply_look"
    bl_label = "Apply Look"
    bl_options = {"UNDO"}  # noqa: RUF012

    preset: StringProperty(
        name="Preset", description="A bundled preset's name", options={"SKIP_SAVE", "HIDDEN"}
    )
    filepath: StringProperty(
        name="File", description="A preset file", subtype="FILE_PATH", options={"SKIP_SAVE"}
    )
    filter_glob: StringProperty(
        description="The files to list", default="*.toml", options={"HIDDEN"}
    )

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        bundled = bundled_presets("look").get(properties.preset)
        return bundled.description if bundled else cls.__doc__ or ""

    def invoke(self, context: Context, event: Event) -> set[str]:
        if self.preset:
            return self.execute(context)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def execute(self, context: Context) -> set[str]:
        try:
            preset = read_preset(self.preset or Path(bpy.path.abspath(self.filepath)))
            look = preset.apply([], Look())
        except MolumenError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        set_look(context.scene, look)
        for obj in filter(storage.is_molecule, context.scene.objects):
            if obj.is_editable:
                _apply_to_layers(preset, obj.molumen)
        return {"FINISHED"}


def _apply_to_layers(preset: Preset, settings: Any) -> None:
    for table, (feature, names) in LAYER_SETTINGS.items():
        group, given = getattr(settings, feature), preset.tables.get(table, {})
        for name in names:
            if given.get(name) is not None:
                setattr(group, name, given[name])
        for name in {"style", "shading"} & given.keys():
            setattr(group, name, given[name].upper().replace("-", "_"))
        if "colors" in given:
            group.positive_color, group.negative_color = map(as_color, given["colors"])


class MOLUMEN_OT_save_look(Operator, ExportHelper):
    """Save the look as a preset file, to share or to use with molumen render"""

    bl_idname = "molumen.save_look"
    bl_label = "Save Look"
    filename_ext = ".toml"

    filter_glob: StringProperty(
        description="The files to list", default="*.toml", options={"HIDDEN"}
    )

    def execute(self, context: Context) -> set[str]:
        try:
            save_preset(bpy.path.abspath(self.filepath), look_of(context.scene))
        except MolumenError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


class MOLUMEN_MT_looks(Menu):
    """Ready-made looks, and your own"""

    bl_label = "Presets"

    def draw(self, context: Context) -> None:
        self.layout.operator_context = "INVOKE_DEFAULT"
        for name in bundled_presets("look"):
            self.layout.operator("molumen.apply_look", text=name.title()).preset = name
        self.layout.separator()
        self.layout.operator("molumen.apply_look", text="Open…", icon="FILEBROWSER")
        self.layout.operator("molumen.save_look", text="Save As…", icon="FILE_TICK")


CLASSES = (MOLUMEN_OT_apply_look, MOLUMEN_OT_save_look, MOLUMEN_MT_looks)

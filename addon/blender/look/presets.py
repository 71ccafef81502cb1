"""Applies and saves presets of the look."""

from typing import Any

from bpy.types import Context, Menu, Operator, Scene

from ...look.colors.color import as_color
from ...look.lighting import Look
from ...look.presets import Preset, bundled_presets
from .. import storage
from ..operators import reported
from ..presets import PresetLoader, PresetSaver, draw_menu
from ..properties import identifier_of
from .settings import look_of, set_look

# What a look's preset may say about layers, by its table: the feature, and the settings.
LAYER_SETTINGS = {
    "isosurface": ("surface", ("level", "opacity", "flip", "color_map")),
    "atoms": ("atoms", ("atom_scale", "bond_scale", "multiple_bonds", "color_by", "matcap")),
}


class MOLUMEN_OT_load_look_preset(PresetLoader, Operator):
    """Take the look from a preset file"""

    bl_idname = "molumen.load_look_preset"
    bl_label = "Load Look"
    table = "look"

    def execute(self, context: Context) -> set[str]:
        return reported(self, lambda: _apply(self.read(), context.scene))


def _apply(preset: Preset, scene: Scene) -> None:
    set_look(scene, preset.apply([], Look()))
    for obj in filter(storage.is_molecule, scene.objects):
        if obj.is_editable:
            _apply_to_layers(preset, obj.molumen)


def _apply_to_layers(preset: Preset, settings: Any) -> None:
    for table, (feature, names) in LAYER_SETTINGS.items():
        group, given = getattr(settings, feature), preset.tables.get(table, {})
        for name in names:
            if given.get(name) is not None:
                setattr(group, name, given[name])
        for name in {"style", "shading"} & given.keys():
            setattr(group, name, identifier_of(given[name]))
        if "colors" in given:
            group.positive_color, group.negative_color = map(as_color, given["colors"])


class MOLUMEN_OT_save_look_preset(PresetSaver, Operator):
    """Save the look as a preset file, to share or to use with molumen render"""

    bl_idname = "molumen.save_look_preset"
    bl_label = "Save Look"
    table = "look"

    def execute(self, context: Context) -> set[str]:
        return reported(self, lambda: self.save(look_of(context.scene)))


class MOLUMEN_MT_look_presets(Menu):
    """Ready-made looks, and your own"""

    bl_label = "Presets"

    def draw(self, context: Context) -> None:
        draw_menu(self.layout, "look", bundled_presets("look"))


CLASSES = (MOLUMEN_OT_load_look_preset, MOLUMEN_OT_save_look_preset, MOLUMEN_MT_look_presets)

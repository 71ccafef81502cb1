"""Adding and removing shapes, and loading and saving presets."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import EnumProperty, StringProperty
from bpy.types import Context, Event, Menu, Operator
from bpy_extras.io_utils import ExportHelper

from ...errors import UsageError
from ...look.presets import bundled_presets, read_preset, save_preset
from ...look.volumes.transfer import Shape
from ...look.volumes.volume import MOST_SHAPES, Volume
from ..molecule import Molecule
from ..ui import MoleculeOperator, active_molecule
from .properties import plain_choice
from .settings import volume_of
from .shape import KINDS

ADDON = __package__.rsplit(".", 2)[0]


def user_folder(create: bool = False) -> Path:
    """Where the presets that the menu lists are kept."""
    try:
        return Path(bpy.utils.extension_path_user(ADDON, path="presets", create=create))
    except ValueError:  # installed as a Python package, not as an extension
        return Path(bpy.utils.user_resource("SCRIPTS", path="presets/molumen", create=create))


class MOLUMEN_OT_add_shape(MoleculeOperator, Operator):
    """Add a shape to the transfer function"""

    bl_idname = "molumen.add_shape"
    bl_label = "Add Shape"

    kind: EnumProperty(
        name="Shape",
        description="How opacity varies across it",
        items=(*KINDS, ("SURFACE", "Isosurface", "A spike at one value", "SHADING_SOLID", 6)),
        default="GAUSSIAN",
    )

    def act(self, molecule: Molecule) -> None:
        settings = molecule.settings.volume
        if len(settings.shapes) >= MOST_SHAPES:
            raise UsageError(f"A volume holds {MOST_SHAPES} shapes at most. Remove one first.")
        if self.kind == "SURFACE":
            settings.add_shape(Shape(width=0.0))
        else:
            width = 0.8 if self.kind in ("SINUSOIDAL", "POWER") else Shape.width
            settings.add_shape(Shape(plain_choice(self.kind), width=width))


class MOLUMEN_OT_remove_shape(MoleculeOperator, Operator):
    """Remove the active shape from the transfer function"""

    bl_idname = "molumen.remove_shape"
    bl_label = "Remove Shape"

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return molecule.settings.volume.active is not None

    def act(self, molecule: Molecule) -> None:
        settings = molecule.settings.volume
        settings.remove_shape(settings.active_index)


class MOLUMEN_OT_load_volume_preset(MoleculeOperator, Operator):
    """Take the volume's settings from a preset file"""

    bl_idname = "molumen.load_volume_preset"
    bl_label = "Load Volume Preset"

    filepath: StringProperty(
        name="Preset",
        description="A bundled preset's name, or a file",
        subtype="FILE_PATH",
        options={"SKIP_SAVE"},
    )
    filter_glob: StringProperty(
        default="*.toml", description="The files to list", options={"HIDDEN"}
    )

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        bundled = bundled_presets("volume").get(properties.filepath)
        return bundled.description if bundled else ""

    def invoke(self, context: Context, event: Event) -> set[str]:
        if self.filepath:
            return self.execute(context)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def act(self, molecule: Molecule) -> None:
        preset = read_preset(bpy.path.abspath(self.filepath))
        if "volume" not in preset:
            raise UsageError(f"{preset.source} has no [volume] table. Choose a volume's preset.")
        volume = Volume(_shown(molecule.field))
        preset.apply([volume])
        molecule.settings.volume.set_volume(volume)
        molecule.settings.volume.show = True
        kind, _, widths = (preset.field or "").partition("(")
        if kind == "approximate-density":  # its range holds only for these widths
            molecule.settings.field.widths = widths.removesuffix(")")
        if others := [f"[{name}]" for name in preset.tables if name not in ("volume", "field")]:
            self.report({"INFO"}, f"Only its volume was taken, not {', '.join(others)}")


class MOLUMEN_OT_save_volume_preset(MoleculeOperator, Operator, ExportHelper):
    """Save the volume's settings as a file that others can load"""

    bl_idname = "molumen.save_volume_preset"
    bl_label = "Save Volume Preset"
    bl_options = {"REGISTER"}  # noqa: RUF012
    filename_ext = ".toml"

    filter_glob: StringProperty(
        default="*.toml", description="The files to list", options={"HIDDEN"}
    )
    summary: StringProperty(name="Description", description="A line that says what it is for")

    def invoke(self, context: Context, event: Event) -> set[str]:
        self.filepath = str(user_folder(create=True) / "my volume.toml")
        return ExportHelper.invoke(self, context, event)

    def act(self, molecule: Molecule) -> None:
        volume = _shown(volume_of(molecule))
        volume.check()
        save_preset(bpy.path.abspath(self.filepath), volume, description=self.summary)
        self.report({"INFO"}, f"Saved {self.filepath}")


class MOLUMEN_MT_volume_presets(Menu):
    """Ready transfer functions and styles"""

    bl_label = "Presets"

    def draw(self, context: Context) -> None:
        layout, load = self.layout, MOLUMEN_OT_load_volume_preset.bl_idname
        layout.operator_context = "INVOKE_DEFAULT"
        molecule = active_molecule(context)
        for name, preset in bundled_presets("volume").items():
            if molecule and molecule.field_name.startswith((preset.field or "").partition("(")[0]):
                layout.operator(load, text=name.title()).filepath = name
        layout.separator()
        for path in sorted(user_folder().glob("*.toml")):
            layout.operator(load, text=path.stem, translate=False).filepath = str(path)
        layout.operator(load, text="Load…", icon="FILEBROWSER")
        layout.operator(MOLUMEN_OT_save_volume_preset.bl_idname, text="Save As…", icon="FILE_TICK")


def _shown(thing: Any) -> Any:
    if thing is None:
        raise UsageError("This molecule shows no field. Choose an orbital or a field first.")
    return thing


CLASSES = (
    MOLUMEN_OT_add_shape,
    MOLUMEN_OT_remove_shape,
    MOLUMEN_OT_load_volume_preset,
    MOLUMEN_OT_save_volume_preset,
    MOLUMEN_MT_volume_presets,
)
